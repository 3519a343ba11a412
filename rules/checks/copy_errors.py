"""Finds likely copying errors by comparing a log's QSOs with each other."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from rules.checks.findings import Finding, Level, Wording
from rules.common.i18n import N_
from rules.model.calls import home_call
from rules.model.entry import Entry
from rules.model.exchange import one_edit_apart
from rules.model.qso import Qso

# The parts of a number that a station sends alike in every QSO, with their values.
_FixedParts = tuple[tuple[str, str], ...]

_MOST_COMPARED = 10
_NUMBER_CHANGED = Wording(
    N_("The station's number changes within the log."),
    N_("Correct a typing error. If it really sent both, leave them as received."),
    N_("but '{number}' at {time}"),
)
_MISCOPIED_CALL = Wording(
    N_("The call may be miscopied: a very similar one sent the same number."),
    N_("Correct it if it is a typing error. They may also be two stations."),
    N_("compare {call} at {time}"),
)


def changed_numbers(entry: Entry, qsos: Sequence[Qso]) -> Iterator[Finding]:
    """Find the QSOs in which a station sent another number than it mostly did."""
    # Numbers are compared only where they have the same form, which may go by the band.
    stations: dict[object, list[tuple[Qso, _FixedParts]]] = {}
    exchange = entry.contest.exchange
    for qso in qsos:
        if number := exchange.number(qso.rcvd, qso.band):
            fixed = (("", number.station_class.id), *exchange.fixed_fields(number).items())
            key = entry.contest.station_key(qso.call), number.format.bands
            stations.setdefault(key, []).append((qso, fixed))
    for heard in (heard for heard in stations.values() if len(heard) > 1):
        usual = Counter(fixed for _qso, fixed in heard).most_common(1)[0][0]
        other = next(qso for qso, fixed in heard if fixed == usual)
        for qso in (qso for qso, fixed in heard if fixed != usual):
            values = {"number": other.rcvd, "time": short_time(other)}
            yield Finding(Level.WARNING, "number_changed", _NUMBER_CHANGED, values, qso, "rcvd")


def miscopied_calls(entry: Entry, qsos: Sequence[Qso]) -> Iterator[Finding]:
    """Find the calls that are logged once, one typo away from another with the same number."""
    exchange, counts = entry.contest.exchange, Counter(home_call(qso.call) for qso in qsos)
    by_number: dict[str, dict[str, Qso]] = {}
    for qso in qsos:
        if number := exchange.number(qso.rcvd, qso.band):
            senders = by_number.setdefault(number.text, {})
            senders.setdefault(home_call(qso.call), qso)
    found: dict[Qso, Qso] = {}
    for text, senders in by_number.items():
        for call, other in _near_pairs(senders):
            qso, seen = senders[call], senders[other]
            # Two calls logged once each are suspect only across bands, and with a real number.
            is_later = text and seen.band != qso.band and seen.order < qso.order
            if counts[call] == 1 and (counts[other] > 1 or is_later):
                found.setdefault(qso, seen)
    for qso in sorted(found, key=lambda qso: qso.order):
        values = {"call": found[qso].call, "time": short_time(found[qso])}
        yield Finding(Level.WARNING, "miscopied_call", _MISCOPIED_CALL, values, qso, "call")


def _near_pairs(calls: Iterable[str]) -> Iterator[tuple[str, str]]:
    """Yield the pairs of calls that are one typo apart, both ways round.

    Such calls are alike once a character is dropped, so few pairs need be tried.
    """
    alike: dict[str, list[str]] = {}
    for call in calls:
        for stem in dict.fromkeys([call, *[call[:n] + call[n + 1 :] for n in range(len(call))]]):
            others = alike.setdefault(stem, [])
            for other in others[-_MOST_COMPARED:]:
                if one_edit_apart(call, other):
                    yield from ((call, other), (other, call))
            others.append(call)
    while alike:  # freeing it all at once would keep other threads waiting
        alike.popitem()


def short_time(qso: Qso) -> str:
    """Return a QSO's day and minute in JST, by which a finding refers to it."""
    return f"{qso.jst:%m-%d %H:%M}"
