"""Finds the categories that a log could enter in place of its own, or besides it."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from rules.checks.declarations import Declared, recorded_operators
from rules.checks.eligibility import entry_findings
from rules.checks.findings import Level
from rules.checks.shared_bands import forbidden_shared_bands
from rules.model.entry import Entry
from rules.model.qso import Qso
from rules.scoring.scorer import Scorer


class CategoryOption(NamedTuple):
    """Describes a category that a log could enter, and its score there."""

    entry: Entry
    score: int
    to_declare: tuple[str, ...]
    """The keys of the declarations that it would still need."""


def category_options(
    entry: Entry, qsos: Sequence[Qso], declared: Declared, step: Callable[[], None] = lambda: None
) -> list[CategoryOption]:
    """Return every category in which the log scores and nothing known bars it, the best first.

    `step` is called once for each category of the contest.
    """
    by_band_and_mode: dict[tuple[str, str], list[Qso]] = {}
    for qso in qsos:
        by_band_and_mode.setdefault((qso.band, qso.mode), []).append(qso)
    # Many categories differ only in who may enter; one scoring serves them all.
    scored_alike: dict[object, tuple[tuple[tuple[str, str], ...], list[Entry]]] = {}
    candidates = _candidates(entry, qsos, declared)
    for other in candidates:
        category = other.category
        used = tuple(k for k in by_band_and_mode if k[0] in other.bands and k[1] in category.modes)
        key = used, category.periods, other.coefficient, other.bonuses, other.station_class.id
        scored_alike.setdefault(key, (used, []))[1].append(other)
    for _skipped in range(len(entry.contest.categories) - len(candidates)):
        step()
    found = []
    # Only one scorer is kept at a time, as freeing many at once would stall other threads.
    for used, entries in scored_alike.values():
        scorer = Scorer(entries[0], (qso for key in used for qso in by_band_and_mode[key]))
        for other in entries:
            step()
            findings = entry_findings(other, scorer, declared)
            if scorer.total.qsos and not any(f.level is Level.ERROR for f in findings):
                needed = (d.key for d in other.declarations if not d.optional)
                missing = tuple(key for key in needed if declared.get(key, "no") == "no")
                found.append(CategoryOption(other, scorer.score, missing))
    place = {other.category.code: n for n, other in enumerate(candidates)}
    return sorted(found, key=lambda o: (-o.score, len(o.to_declare), place[o.entry.category.code]))


def further_entries(entry: Entry, qsos: Sequence[Qso]) -> list[Entry]:
    """Return the entries that the log makes besides its own.

    They are those declared in `also`, else the only other that is allowed and in which it scores.
    """
    declared = entry.declared.get("also")
    if declared:
        return [entry.in_category(c) for c in declared.split(",") if c in entry.category.also]
    possible = possible_further_entries(entry, qsos)
    return possible if len(possible) == 1 else []


def possible_further_entries(entry: Entry, qsos: Sequence[Qso]) -> list[Entry]:
    """Return the entries that the rules allow besides this one, and in which a QSO counts."""
    others = [o for o in map(entry.in_category, entry.category.also) if _scores(o, qsos)]
    if entry.contest.also_overlap in ("any", "none"):
        return others
    own = entry, Scorer(entry, qsos).bands
    return [o for o in others if not forbidden_shared_bands(own, (o, Scorer(o, qsos).bands))]


def _scores(entry: Entry, qsos: Sequence[Qso]) -> bool:
    scorer = Scorer(entry)
    return any(not scorer.preview(qso)[0].zero_reason for qso in qsos if qso.band in entry.bands)


def _candidates(entry: Entry, qsos: Sequence[Qso], declared: Declared) -> list[Entry]:
    """Return the entry in each category that is open to its kind of station and its operators."""
    is_team = len(recorded_operators(qsos)) > 1 or (
        entry.category.multi_operator and bool(declared.get("operators"))
    )
    return [
        entry.in_category(category.code)
        for category in entry.contest.categories.values()
        if not category.check_log
        and category.swl == entry.category.swl
        and entry.station_class.id in category.classes
        and (category.multi_operator or not is_team)
    ]
