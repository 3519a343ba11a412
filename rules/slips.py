"""Copying errors that show when a log's QSOs are set against each other."""

from collections import Counter
from collections.abc import Iterator, Sequence

from rules.calls import home_call
from rules.entry import Entry
from rules.exchange import one_slip_apart
from rules.findings import Finding, Level
from rules.qso import Qso
from rules.words import _

Lasting = tuple[tuple[str, str], ...]


def changed_numbers(entry: Entry, qsos: Sequence[Qso]) -> Iterator[Finding]:
    """QSOs in which a station sent another number than it mostly did."""
    # Numbers are compared only where they have the same form, which may go by the band.
    stations: dict[object, list[tuple[Qso, Lasting]]] = {}
    exchange = entry.contest.exchange
    for qso in qsos:
        if number := exchange.number(qso.rcvd, qso.band):
            lasting = (("", number.station_class.id), *exchange.lasting(number).items())
            key = home_call(qso.call), number.form.bands
            stations.setdefault(key, []).append((qso, lasting))
    problem = _("The station's number changes within the log.")
    remedy = _("Correct a typing error. If it really sent both, leave them as received.")
    for heard in (heard for heard in stations.values() if len(heard) > 1):
        usual = Counter(lasting for _qso, lasting in heard).most_common(1)[0][0]
        other = next(qso for qso, lasting in heard if lasting == usual)
        for qso in (qso for qso, lasting in heard if lasting != usual):
            detail = _("but '{number}' at {time}").format(number=other.rcvd, time=_time(other))
            yield Finding(Level.WARNING, "number_changed", problem, remedy, qso, detail)


def miscopied_calls(entry: Entry, qsos: Sequence[Qso]) -> Iterator[Finding]:
    """A call logged once, one slip away from another that sent the same number."""
    exchange, counts = entry.contest.exchange, Counter(home_call(qso.call) for qso in qsos)
    first: dict[str, tuple[Qso, Lasting]] = {}
    for qso in qsos:
        number = exchange.number(qso.rcvd, qso.band)
        if number and home_call(qso.call) not in first:
            first[home_call(qso.call)] = qso, tuple(exchange.lasting(number).items())
    # Two calls one slip apart are alike once a character is dropped, so no pairs need be tried.
    alike: dict[tuple[str, Lasting], list[str]] = {}
    for call, (_qso, lasting) in first.items():
        for stem in _stems(call):
            alike.setdefault((stem, lasting), []).append(call)
    problem = _("The call may be miscopied: a very similar one sent the same number.")
    remedy = _("Correct it if it is a typing error. They may also be two stations.")
    for call, (qso, lasting) in first.items():
        if counts[call] > 1:
            continue
        for other in (other for stem in _stems(call) for other in alike[stem, lasting]):
            seen = first[other][0]
            # Two calls logged once each are suspect only across bands, and with a real number.
            is_likelier = counts[other] > 1 or (
                lasting and seen.band != qso.band and seen.order < qso.order
            )
            if is_likelier and one_slip_apart(call, other):
                detail = _("compare {call} at {time}").format(call=seen.call, time=_time(seen))
                yield Finding(Level.WARNING, "miscopied_call", problem, remedy, qso, detail)
                break


def _stems(call: str) -> list[str]:
    return list(dict.fromkeys([call, *(call[:n] + call[n + 1 :] for n in range(len(call)))]))


def _time(qso: Qso) -> str:
    return f"{qso.jst:%m-%d %H:%M}"
