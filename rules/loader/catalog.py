"""The built-in contests, and the choice of a year's rules."""

import re
from collections.abc import Sequence
from datetime import datetime
from functools import cache
from pathlib import Path
from typing import TypeVar

from rules.common.errors import NoroshiError, suggestion
from rules.common.i18n import _
from rules.common.text import half_width
from rules.loader.rulefile import read_rules
from rules.model.contest import Contest, ContestOutline, Edition
from rules.model.qso import YEARS

FOLDER = Path(__file__).parent.parent / "contests"

_ID = re.compile("[a-z0-9_-]{1,40}")
_Rules = TypeVar("_Rules", bound=ContestOutline)


def builtin_paths() -> list[Path]:
    """List the rule files. A contest's present rules are in `ID.toml`, older in `ID.YEAR.toml`."""
    return sorted(FOLDER.glob("*.toml"))


def contest_ids() -> list[str]:
    return sorted({path.name.partition(".")[0] for path in builtin_paths()})


def rule_paths(contest_id: str) -> list[Path]:
    return [path for path in builtin_paths() if path.name.partition(".")[0] == contest_id]


@cache
def read_builtin(path: Path) -> Contest:
    return read_rules(path.read_text("utf-8"), path.name)


@cache
def rule_sets(contest_id: str) -> tuple[Contest, ...]:
    """Return every set of rules that a built-in contest has had, oldest first."""
    if not (paths := rule_paths(half_width(contest_id).strip().lower())):
        raise NoroshiError(unknown_contest(contest_id, contest_ids()))
    return tuple(sorted(map(read_builtin, paths), key=lambda contest: contest.years[0]))


@cache
def builtin_rules(contest_id: str, year: int) -> Contest:
    """Return a built-in contest's rules for a year. It reads no other contest's file."""
    # Trying the two likely names spares listing the folder, and parsing the other years' rules.
    for name in (f"{contest_id}.{year}.toml", f"{contest_id}.toml"):
        path = FOLDER / name
        if _ID.fullmatch(contest_id) and path.exists() and year in read_builtin(path).years:
            return read_builtin(path)
    return rules_of_year(rule_sets(contest_id), year)


def unknown_contest(typed: str, known: Sequence[str]) -> str:
    """Return the message for an id that no contest has. The ids are too many to list in it."""
    problem = _("Unknown contest '{id}'.").format(id=typed) + suggestion(typed, known)
    return f"{problem} {_('See `noroshi contests`.')}"


def rules_of_year(sets: Sequence[Contest], year: int) -> Contest:
    """Return the rule set that covers a year, or raise NoroshiError."""
    for contest in sets:
        if year in contest.years:
            return contest
    if year not in YEARS:
        raise NoroshiError(_("{year} is not a contest year.").format(year=year))
    problem = _("There are no rules for {contest} in {year}, only for: {years}.").format(
        contest=sets[-1].name, year=year, years=", ".join(years_covered(c) for c in sets)
    )
    hint = _("To use them in that year, change first_year or last_year in the rule file.")
    raise NoroshiError(f"{problem} {hint}")


def current_edition(sets: Sequence[_Rules], now: datetime) -> tuple[_Rules, Edition]:
    """Return the edition now running, else the next, else the last, with its rules."""
    for contest in sets:
        if edition := contest.next_edition(now):
            return contest, edition
    last = sets[-1]
    return last, last.edition(max(filter(last.has_edition, last.years)))


def years_covered(contest: ContestOutline) -> str:
    """Describe the years that a rule set is for."""
    first, last = contest.years[0], contest.years[-1]
    if contest.start is None:
        return ", ".join(map(str, sorted(contest.editions)))
    if contest.years == YEARS:
        return _("any year")
    if first == YEARS[0]:
        return _("up to {year}").format(year=last)
    if last == YEARS[-1]:
        return _("{year} on").format(year=first)
    return str(first) if first == last else f"{first}-{last}"
