"""Checks a log's operators against its category and the contest's rule on guest operators."""

import re
from collections.abc import Iterator, Sequence

from rules.checks.declarations import (
    Declared,
    declares_guest,
    how_to_declare,
    operator_identity,
    recorded_operators,
)
from rules.checks.findings import Finding, Level, Wording
from rules.checks.operator_numbers import changed_operator_numbers
from rules.common.i18n import N_
from rules.common.text import half_width
from rules.model.calls import calls_in, home_call
from rules.model.entry import Entry
from rules.model.qso import Qso

_UNLISTED = Wording(
    N_("These made QSOs, but are not among the declared operators: {calls}."), how_to_declare
)
_SEVERAL = Wording(
    N_("Category {code} is for a single operator, and the log names: {calls}."),
    N_("Choose a multi-operator category, or correct the QSOs' operator."),
)
_UNDECLARED_GUEST = Wording(N_("The QSOs name {call} as operator."), how_to_declare)
_FORBIDDEN_GUEST = _UNDECLARED_GUEST._replace(
    remedy=N_("This contest allows no guest operator. Correct them, or send a check log.")
)


def operator_findings(entry: Entry, qsos: Sequence[Qso], declared: Declared) -> Iterator[Finding]:
    """Find operators who are not allowed or not listed, or who changed their number."""
    if entry.category.check_log:
        return
    logged = list(dict.fromkeys(map(operator_identity, recorded_operators(qsos))))
    if entry.allows_several_operators:
        yield from _unlisted(entry, logged, declared.get("operators", ""))
        yield from changed_operator_numbers(entry, qsos, declared.get("operators", ""))
    else:
        yield from _single_operator(entry, logged, declared)


def _unlisted(entry: Entry, logged: list[str], declared: str) -> Iterator[Finding]:
    listed = {home_call(entry.call), *re.findall("[A-Z0-9]+", half_width(declared).upper())}
    unlisted = [call for call in logged if call.isascii() and call.upper() not in listed]
    if declared and unlisted:
        values = {"calls": ", ".join(unlisted), "key": "operators"}
        yield Finding(Level.WARNING, "operators", _UNLISTED, values, field="operators")


def _single_operator(entry: Entry, logged: list[str], declared: Declared) -> Iterator[Finding]:
    own, allows_guests = home_call(entry.call), entry.contest.guests
    calls = calls_in(" ".join([*logged, declared.get("operators", "")]))
    if len(logged) > 1 or len(calls) > 1:
        # A summary sheet may name a guest beside the station's own call. Two in the QSOs are two.
        may_be_guest = allows_guests and len(logged) < 2 and len(calls) == 2 and own in calls
        named = ", ".join(dict.fromkeys([*logged, *calls]))
        level = Level.WARNING if may_be_guest else Level.ERROR
        values = {"code": entry.category.code, "calls": named}
        yield Finding(level, "operators", _SEVERAL, values, field="category")
    # An operator who is logged by name may well be the licensee.
    elif logged and logged == calls != [own] and not declares_guest(entry, declared):
        values = {"call": logged[0], "key": "guest"}
        if allows_guests:
            yield Finding(Level.WARNING, "guest", _UNDECLARED_GUEST, values, field="guest")
        else:
            yield Finding(Level.ERROR, "guest", _FORBIDDEN_GUEST, values, field="category")
