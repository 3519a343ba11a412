"""Copying errors that show when a log's QSOs are set against each other."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from rules.checks.findings import Finding, Level
from rules.common.i18n import _
from rules.model.calls import home_call
from rules.model.entry import Entry
from rules.model.exchange import one_slip_apart
from rules.model.qso import Qso

Lasting = tuple[tuple[str, str], ...]

_MOST_COMPARED = 10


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
    by_number: dict[Lasting, dict[str, Qso]] = {}
    for qso in qsos:
        if number := exchange.number(qso.rcvd, qso.band):
            senders = by_number.setdefault(tuple(exchange.lasting(number).items()), {})
            senders.setdefault(home_call(qso.call), qso)
    problem = _("The call may be miscopied: a very similar one sent the same number.")
    remedy = _("Correct it if it is a typing error. They may also be two stations.")
    found: dict[Qso, Qso] = {}
    for lasting, senders in by_number.items():
        for call, other in _near_pairs(senders):
            qso, seen = senders[call], senders[other]
            # Two calls logged once each are suspect only across bands, and with a real number.
            is_later = lasting and seen.band != qso.band and seen.order < qso.order
            if counts[call] == 1 and (counts[other] > 1 or is_later):
                found.setdefault(qso, seen)
    for qso in sorted(found, key=lambda qso: qso.order):
        detail = _("compare {call} at {time}").format(call=found[qso].call, time=_time(found[qso]))
        yield Finding(Level.WARNING, "miscopied_call", problem, remedy, qso, detail)


def _near_pairs(calls: Iterable[str]) -> Iterator[tuple[str, str]]:
    """Calls one slip apart are alike once a character is dropped, so few pairs need be tried."""
    alike: dict[str, list[str]] = {}
    for call in calls:
        for stem in dict.fromkeys([call, *[call[:n] + call[n + 1 :] for n in range(len(call))]]):
            others = alike.setdefault(stem, [])
            for other in others[-_MOST_COMPARED:]:
                if one_slip_apart(call, other):
                    yield from ((call, other), (other, call))
            others.append(call)


def _time(qso: Qso) -> str:
    return f"{qso.jst:%m-%d %H:%M}"
