"""A contest's rules for awards, the club competition and disqualification."""

from typing import NamedTuple

from rules.common.i18n import Name

_NO_NAME = Name("", "")


class Award(NamedTuple):
    """One award: which places win it, and among whom."""

    top: tuple[tuple[int, int], ...]
    """Pairs of a minimum number of entrants and the places awarded then, in rising order."""
    places: tuple[int, ...]
    """Single places, such as the 33rd."""
    categories: tuple[str, ...]
    """Empty for all."""
    among: str = "category"
    """Who is ranked together: each `category`, the whole `contest`, or the `clubs`."""
    per: str = ""
    """`call_area` or `country`, where each has winners of its own."""
    top_percent: int = 100
    members_only: bool = False
    name: Name = _NO_NAME
    note: Name = _NO_NAME
    unconfirmed: Name = _NO_NAME

    def last_place(self, entrants: int) -> int:
        """Return the lowest place that wins when there are so many entrants, or 0."""
        return next(
            (last for min_entrants, last in reversed(self.top) if min_entrants <= entrants), 0
        )


class Clubs(NamedTuple):
    """How a club's score is made up of its entries' scores."""

    multi_operator: int | None = None
    """How many multi-operator entries count, the best first. None for all."""
    single_operator: int | None = None


class Disqualify(NamedTuple):
    """The grounds on which an entry is disqualified."""

    two_entries: bool = False
    dupes_percent: int | None = None
    """The share of a band's QSOs that may be dupes claimed for points."""
    unconfirmed: Name = _NO_NAME
