"""Which rows of `points` the QSOs of a contest can reach, and which QSOs reach none.

Classes, bands, modes and listed codes are tried out. Calls and open values cannot be, so a row
that depends on them only may fit.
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

_MOST_LOOK_UPS = 1_000_000
_MOST_CASES = 50_000

Rows = int
"""A set of rows, one bit for each."""


class _Case(NamedTuple):
    mine: str
    theirs: str
    number: str
    band: str
    mode: str


def points_doubts(contest: Contest) -> Iterator[str]:
    cases = _cases(contest)
    if cases is None:
        yield _("The points rows make too many cases to try. Check their order with examples.")
        return
    rules = contest.points
    untried = [_untried(rule.when, contest) for rule in rules]
    bases = [n for n, rule in enumerate(rules) if rule.step in ("points", "invalid")]
    for n, rule in enumerate(rules):
        earlier = [m for m in bases if m < n and n in bases]
        takers = sum(1 << m for m in earlier if untried[m].covers(untried[n]))
        fitting = [rows for rows in cases if rows >> n & 1]
        wider = (m for m in earlier if _is_wider(rules[m], rule))
        if not fitting:
            yield _("No QSO of this contest fits points row {row}.").format(row=n + 1)
        elif all(rows & takers for rows in fitting):
            doubt = _("Earlier rows take every QSO of points row {row}. Move it up.")
            yield doubt.format(row=n + 1)
        elif shared := [m for m in wider if any(rows >> m & 1 for rows in fitting)]:
            doubt = _(
                "A QSO that fits points rows {first} and {row} gets the points of row {first}. "
                "If row {row} is the exception, move it up."
            )
            yield doubt.format(first=shared[0] + 1, row=n + 1)
    sure = sum(1 << n for n in bases if untried[n] == Conditions())
    if case := next((case for rows, case in cases.items() if not rows & sure), None):
        doubt = _(
            "No points row fits some QSOs, such as {mine} with {theirs} sending '{number}' on "
            '{band} {mode}. End with a row without conditions: points = 1, or points = "invalid".'
        )
        yield doubt.format(**case._replace(band=band_label(case.band))._asdict())


def _is_wider(earlier: Points, later: Points) -> bool:
    """A row that names calls or codes is mostly meant as an exception to one that does not."""

    def narrowness(when: Conditions) -> int:
        return 2 if when.their_call else bool(when.received)

    differs = earlier.step == "points" and earlier[:2] != later[:2]
    return differs and narrowness(earlier.when) < narrowness(later.when)


def _untried(when: Conditions, contest: Contest) -> Conditions:
    parts, none = contest.exchange.parts, frozenset[str]()
    open_values = tuple(p for p in when.received if p[0] == WHOLE_NUMBER or not parts[p[0]].values)
    return replace(when, bands=none, modes=none, my=none, their=none, received=open_values)


def _cases(contest: Contest) -> dict[Rows, _Case] | None:
    """A QSO for each set of rows that may fit together. None if there are too many to try."""
    whens, classes = [rule.when for rule in contest.points], contest.exchange.classes
    entering = {one.id: _rows(when.is_for(one.id) for when in whens) for one in classes.values()}
    channels = {
        (band, mode): _rows(when.allows(band, mode) for when in whens)
        for band, mode in product(in_band_order(contest.bands), MODES)
        if mode in contest.modes
    }
    look_ups = sum(
        len(contest.exchange.parts[part].values) * len(texts.written)
        for when in whens
        for part, texts in when.received
        if part != WHOLE_NUMBER
    )
    if look_ups > _MOST_LOOK_UPS:
        return None
    values = {part: _distinct_values(part, contest) for part in contest.exchange.parts}
    cases: dict[Rows, _Case] = {}
    tried = 0
    for theirs, form in ((one.id, form) for one in classes.values() for form in one.forms):
        of_class = _rows(theirs in (w.their or [theirs]) and _has_parts(form, w) for w in whens)
        places = {
            of_class & my_rows & rows: (mine, band, mode)
            for mine, my_rows in reversed(entering.items())
            for (band, mode), rows in reversed(channels.items())
            if theirs in classes[mine].works and form.is_used_on(band)
        }
        for choice in product(*(values[part].items() for part in form.parts)):
            tried += len(places) or 1
            if tried > _MOST_CASES:
                return None
            number = form.filled(dict(zip(form.parts, (v for _r, v in choice), strict=True)))
            of_number = reduce(and_, (rows for rows, _value in choice), -1)
            for rows, (mine, band, mode) in places.items():
                cases.setdefault(rows & of_number, _Case(mine, theirs, number, band, mode))
    return cases


def _distinct_values(part_id: str, contest: Contest) -> dict[Rows, str]:
    part = contest.exchange.parts[part_id]
    wanted = [dict(rule.when.received).get(part_id) for rule in contest.points]
    if not any(wanted):
        return {-1: part.sample}
    found = {
        _rows(texts is None or value in texts for texts in wanted): value
        for value in reversed(part.values)
    }
    return found or {-1: part.sample}


def _has_parts(form: ExchangeFormat, when: Conditions) -> bool:
    return all(part in (*form.parts, WHOLE_NUMBER) for part, _values in when.received)


def _rows(fits: Iterable[bool]) -> Rows:
    return sum(1 << n for n, fit in enumerate(fits) if fit)
