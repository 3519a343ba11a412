"""Checks that each operator of a multi-operator entry kept to one number."""

import re
from collections.abc import Iterator, Sequence

from rules.checks.copy_errors import short_time
from rules.checks.declarations import operator_identity
from rules.checks.findings import Finding, Level, Wording
from rules.common.i18n import N_
from rules.common.text import half_width
from rules.model.calls import home_call, is_club
from rules.model.entry import Entry
from rules.model.qso import Qso

# The QSOs in which each number was sent. The key is the number's parts that may not vary.
_ByNumber = dict[tuple[tuple[str, str], ...], list[Qso]]

_CHANGED = Wording(
    N_("One operator sent two different numbers."),
    N_("Correct the number or the operator. If both were really sent, leave them."),
    N_("{operator} sent {number}, but {usual} at {time}"),
)
_TOO_MANY = Wording(
    N_("More numbers were sent than operators are listed: {numbers}."),
    N_("Correct the sent numbers, or list every operator."),
)
_MOST_NAMED = 12


def changed_operator_numbers(entry: Entry, qsos: Sequence[Qso], listed: str) -> Iterator[Finding]:
    """Find the QSOs in which an operator sent another number than they mostly did.

    A JARL log has no column for the operator. There the fault shows only when the log has more
    numbers than `listed`, the summary sheet's list of operators, has names.
    """
    is_recorded = any(qso.operator for qso in qsos)
    people = _most_operators(entry, listed)
    for operator, by_number in _numbers_by_operator(entry, qsos):
        if operator and len(by_number) > 1:
            usual = max(by_number.values(), key=len)
            values = {"operator": operator, "usual": usual[0].sent, "time": short_time(usual[0])}
            for qso in (qso for sent in by_number.values() if sent is not usual for qso in sent):
                more = values | {"number": qso.sent}
                yield Finding(Level.WARNING, "sent_changed", _CHANGED, more, qso, "sent")
        elif not is_recorded and 0 < people < len(by_number):
            numbers = ", ".join([sent[0].sent for sent in by_number.values()][:_MOST_NAMED])
            values = {"numbers": numbers}
            yield Finding(Level.WARNING, "sent_changed", _TOO_MANY, values, field="operators")


def qso_with_other_number(entry: Entry, qsos: Sequence[Qso], planned: Qso) -> Qso | None:
    """Return the last QSO of the operator of `planned`, if they sent another number in it."""
    who = operator_identity(planned.operator)
    for operator, by_number in _numbers_by_operator(entry, [*qsos, planned]):
        latest = [sent[-1] for sent in by_number.values()]
        if operator == who and planned in latest:
            earlier = [qso for sent in by_number.values() for qso in sent if qso is not planned]
            last = max(earlier, key=lambda qso: qso.order, default=None)
            return last if last in latest else None
    return None


def _most_operators(entry: Entry, listed: str) -> int:
    """Return how many people a list may name. It errs high, as a name may be several words."""
    words = re.findall(r"\w+", re.sub(r"\([^()]*\)|/\w+", "", half_width(listed).upper()))
    # A personal station's licensee need not be on the list.
    has_licensee = bool(words) and not is_club(entry.call) and home_call(entry.call) not in words
    return len(words) + has_licensee


def _numbers_by_operator(entry: Entry, qsos: Sequence[Qso]) -> list[tuple[str, _ByNumber]]:
    """Sort the claimed QSOs by operator and number. Bands with another format are kept apart."""
    if entry.category.number_may_change:
        return []
    exchange, class_id = entry.contest.exchange, entry.station_class.id
    identities = {name: operator_identity(name) for name in {qso.operator for qso in qsos}}
    groups: dict[tuple[str, object], _ByNumber] = {}
    for qso in qsos:
        if not qso.unclaimed and (number := exchange.sent_by(qso.sent, class_id, qso.band)):
            by_number = groups.setdefault((identities[qso.operator], number.format.bands), {})
            by_number.setdefault(tuple(exchange.fixed_fields(number).items()), []).append(qso)
    return [(operator, by_number) for (operator, _bands), by_number in groups.items()]
