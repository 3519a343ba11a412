"""Warnings about the points table: rows that no QSO reaches, and QSOs that no row fits.

Every combination of class, band, mode and listed code is tried. Calls and open-ended values cannot
be, so a row that depends on them counts as one that may fit.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import reduce
from itertools import product
from operator import and_
from typing import NamedTuple

from rules.common.i18n import _
from rules.model.bands import MODES, band_label, in_band_order
from rules.model.conditions import WHOLE_NUMBER, Conditions
from rules.model.contest import Contest, Points
from rules.model.exchange import ExchangeFormat

_MAX_LOOKUPS = 1_000_000
_MAX_CASES = 50_000

RowMask = int
"""A set of rows, one bit for each."""


class _Case(NamedTuple):
    """An example QSO: the two classes, the received number, the band and the mode."""

    mine: str
    theirs: str
    number: str
    band: str
    mode: str


def lint_points(contest: Contest, year: int) -> Iterator[str]:
    """Yield a warning for each unreachable or misplaced row, and for a gap in the table."""
    cases = _cases(contest)
    if cases is None:
        yield _("The points rows make too many cases to try. Check their order with examples.")
        return
    rules = contest.points
    untried = [_untried(rule.conditions, contest) for rule in rules]
    base_rows = [n for n, rule in enumerate(rules) if rule.step in ("points", "invalid")]
    for n, rule in enumerate(rules):
        earlier = [m for m in base_rows if m < n and n in base_rows and rules[m].spans(rule.years)]
        shadowing = sum(1 << m for m in earlier if untried[m].covers(untried[n]))
        fitting = [rows for rows in cases if rows >> n & 1]
        wider = (m for m in earlier if _is_wider(rules[m], rule))
        if not fitting:
            yield _("No QSO of this contest fits points row {row}.").format(row=n + 1)
        elif all(rows & shadowing for rows in fitting):
            warning = _("Earlier rows take every QSO of points row {row}. Move it up.")
            yield warning.format(row=n + 1)
        elif shared := [m for m in wider if any(rows >> m & 1 for rows in fitting)]:
            warning = _(
                "A QSO that fits points rows {first} and {row} gets the points of row {first}. "
                "If row {row} is the exception, move it up."
            )
            yield warning.format(first=shared[0] + 1, row=n + 1)
    sure = sum(1 << n for n in base_rows if untried[n] == Conditions() and year in rules[n].years)
    if case := next((case for rows, case in cases.items() if not rows & sure), None):
        warning = _(
            "No points row fits some QSOs, such as {mine} with {theirs} sending '{number}' on "
            '{band} {mode}. End with a row without conditions: points = 1, or points = "invalid".'
        )
        yield warning.format(**case._replace(band=band_label(case.band))._asdict())


def _is_wider(earlier: Points, later: Points) -> bool:
    """Whether `later` names calls or codes and so is probably an exception to `earlier`."""

    def narrowness(conditions: Conditions) -> int:
        return 2 if conditions.their_call else bool(conditions.received)

    differs = earlier.step == "points" and earlier[:2] != later[:2]
    return differs and narrowness(earlier.conditions) < narrowness(later.conditions)


def _untried(conditions: Conditions, contest: Contest) -> Conditions:
    """Return only those of the conditions that cannot be tried out."""
    fields, none = contest.exchange.parts, frozenset[str]()
    open_values = tuple(
        p for p in conditions.received if p[0] == WHOLE_NUMBER or not fields[p[0]].values
    )
    return replace(conditions, bands=none, modes=none, my=none, their=none, received=open_values)


def _cases(contest: Contest) -> dict[RowMask, _Case] | None:
    """Return an example QSO for each set of rows that can fit together; None if too many."""
    all_conditions, classes = [rule.conditions for rule in contest.points], contest.exchange.classes
    entering = {
        cls.id: _row_mask(conditions.is_for(cls.id) for conditions in all_conditions)
        for cls in classes.values()
    }
    by_band_and_mode = {
        (band, mode): _row_mask(conditions.allows(band, mode) for conditions in all_conditions)
        for band, mode in product(in_band_order(contest.bands), MODES)
        if mode in contest.modes
    }
    lookups = sum(
        len(contest.exchange.parts[field_id].values) * len(codes.written)
        for conditions in all_conditions
        for field_id, codes in conditions.received
        if field_id != WHOLE_NUMBER
    )
    if lookups > _MAX_LOOKUPS:
        return None
    values = {field_id: _distinct_values(field_id, contest) for field_id in contest.exchange.parts}
    cases: dict[RowMask, _Case] = {}
    tried = 0
    for theirs, fmt in ((cls.id, fmt) for cls in classes.values() for fmt in cls.formats):
        of_class = _row_mask(
            theirs in (c.their or [theirs]) and _has_fields(fmt, c) for c in all_conditions
        )
        situations = {
            of_class & my_rows & rows: (mine, band, mode)
            for mine, my_rows in reversed(entering.items())
            for (band, mode), rows in reversed(by_band_and_mode.items())
            if theirs in classes[mine].works and fmt.is_used_on(band)
        }
        for choice in product(*(values[field_id].items() for field_id in fmt.parts)):
            tried += len(situations) or 1
            if tried > _MAX_CASES:
                return None
            number = fmt.fill(dict(zip(fmt.parts, (v for _r, v in choice), strict=True)))
            of_number = reduce(and_, (rows for rows, _value in choice), -1)
            for rows, (mine, band, mode) in situations.items():
                cases.setdefault(rows & of_number, _Case(mine, theirs, number, band, mode))
    return cases


def _distinct_values(field_id: str, contest: Contest) -> dict[RowMask, str]:
    """Return one value of a field for each set of rows that its values fit."""
    field = contest.exchange.parts[field_id]
    wanted = [dict(rule.conditions.received).get(field_id) for rule in contest.points]
    if not any(wanted):
        return {-1: field.sample}
    found = {
        _row_mask(codes is None or value in codes for codes in wanted): value
        for value in reversed(field.values)
    }
    return found or {-1: field.sample}


def _has_fields(fmt: ExchangeFormat, conditions: Conditions) -> bool:
    return all(field_id in (*fmt.parts, WHOLE_NUMBER) for field_id, _values in conditions.received)


def _row_mask(fits: Iterable[bool]) -> RowMask:
    return sum(1 << n for n, fit in enumerate(fits) if fit)
