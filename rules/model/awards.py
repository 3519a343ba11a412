"""What a rule file says of awards, clubs and disqualification."""

from typing import NamedTuple

from rules.common.i18n import Name

_NOTHING = Name("", "")


class Award(NamedTuple):
    top: tuple[tuple[int, int], ...]
    """From so many entrants, so many places; the fewest entrants first."""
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
    name: Name = _NOTHING
    note: Name = _NOTHING
    unconfirmed: Name = _NOTHING

    def last_place(self, entrants: int) -> int:
        return next((last for least, last in reversed(self.top) if least <= entrants), 0)


class Clubs(NamedTuple):
    """How a club's score is made up of its entries' scores."""

    multi_operator: int | None = None
    """How many multi-operator entries count, the best first. None for all."""
    single_operator: int | None = None


class Disqualify(NamedTuple):
    two_entries: bool = False
    dupes_percent: int | None = None
    """The share of a band's QSOs that may be dupes claimed for points."""
    unconfirmed: Name = _NOTHING
