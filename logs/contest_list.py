"""The list of all contests, built in or the user's, in the order in which they come."""

from collections.abc import Mapping, Sequence
from datetime import datetime

from logs.user_rules import UserRules
from rules.loader.catalog import current_edition, years_covered
from rules.loader.contest_index import builtin_outlines
from rules.model.contest import ContestOutline
from rules.model.contest_search import ListedContest


def list_contests(user: UserRules, now: datetime, year: int | None = None) -> list[ListedContest]:
    """Return what is on now, then what comes next, and last the contests that have ended for good.

    With a year, return that year's editions by date. The user's rules hide the built-in ones.
    """
    own = {key: [file.contest for file in files] for key, files in user.files.items()}
    contests: Mapping[str, Sequence[ContestOutline]] = {**builtin_outlines(), **own}
    listed = []
    for sets in contests.values():
        years = ", ".join(map(years_covered, sets))
        if year is None:
            listed.append(ListedContest(*current_edition(sets, now), years))
        else:
            held = (one for one in sets if one.has_edition(year))
            listed += (ListedContest(one, one.edition(year), years) for one in held)

    def order(one: ListedContest) -> tuple[bool, datetime]:
        is_over = year is None and one.contest.ends(one.edition) <= now
        return is_over, one.contest.begins(one.edition)

    return sorted(listed, key=order)
