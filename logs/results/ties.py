"""Orders entrants: by score or time of completion, and then by the contest's tie-breaks."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from itertools import pairwise
from math import inf

from logs.results.award_text import tie_break_in_words
from logs.results.entrant import Entrant
from rules.checks.findings import Finding, Level, Values, Wording
from rules.common.i18n import _

Standing = tuple[float, ...]
"""The lower, the better. Entrants with the same standing share a rank."""


def _power(entrant: Entrant) -> float:
    with suppress(ValueError):
        return float(entrant.entry.declared.get("power", ""))
    return inf


_TIE_BREAKS: dict[str, Callable[[Entrant], float]] = {
    "earlier_last_qso": lambda entrant: entrant.last_minute,
    "later_last_qso": lambda entrant: -entrant.last_minute,
    "earlier_first_qso": lambda entrant: entrant.first_minute,
    "more_qsos": lambda entrant: -entrant.total.qsos,
    "shorter_time": lambda entrant: entrant.last_minute - entrant.first_minute,
    "lower_power": _power,
}


def standing(entrant: Entrant) -> Standing:
    """Return the key by which an entrant is ranked."""
    if entrant.is_ranked_by_time:
        return (entrant.completed.timestamp() // 60 if entrant.completed else inf,)
    ties = entrant.entry.contest.ties if entrant.score else ()
    return -entrant.score, *(_TIE_BREAKS[name](entrant) for name in ties)


def note_broken_ties(best_first: Iterable[Entrant]) -> None:
    """Tell each entrant who is ranked below an equal score what has decided it."""
    for above, entrant in pairwise(best_first):
        (score, *theirs), (own_score, *own) = standing(above), standing(entrant)
        if score == own_score and theirs != own:
            steps = zip(entrant.entry.contest.ties, theirs, own, strict=True)
            values = {"call": above.call, "tie_break": next(n for n, a, b in steps if a != b)}
            entrant.add(Finding(Level.NOTE, "tie", Wording(_tie_in_words), values))


def _tie_in_words(values: Values) -> str:
    problem = _("{call} has the same score, and is ranked higher for {reason}.")
    return problem.format(call=values["call"], reason=tie_break_in_words(values["tie_break"]))
