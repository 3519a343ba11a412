"""A contest's rules for its results: cross-check, ties, awards, clubs and disqualification."""

from typing import NamedTuple

from rules.common.i18n import Name
from rules.model.conditions import Conditions
from rules.model.qso import YEARS

TIE_BREAKS = (
    *("earlier_last_qso", "later_last_qso", "earlier_first_qso"),
    *("more_qsos", "shorter_time", "lower_power"),
)
REMOVABLE = ("not_in_log", "miscopied_call", "miscopied_number")
"""The findings of the cross-check that can take a QSO out of a score."""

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
    """`call_area`, `country`, `prefecture` or an exchange field: each has its own winners."""
    top_percent: int = 100
    members_only: bool = False
    name: Name = _NO_NAME
    note: Name = _NO_NAME
    unconfirmed: Name = _NO_NAME
    conditions: Conditions = Conditions()
    """Who competes, by `my`, `my_call` and `sent`."""
    prefectures: tuple[str, ...] = ()
    """Where those who compete operate. Empty for anywhere."""
    without_winners: bool = False
    """Whether those who have won an earlier award are passed over."""
    min_entrants: int = 1
    """How many must be ranked together for the award to be given at all."""
    count_apart: bool = False
    """Whether each place of `per` has its own number of entrants, in place of the whole field's."""
    code_endings: tuple[str, ...] = ()
    """Categories whose codes differ only in these endings are ranked together."""
    years: range = YEARS

    def field_of(self, code: str) -> str:
        """Return the name of the categories with which a category is ranked."""
        ending = next((ending for ending in self.code_endings if code.endswith(ending)), "")
        return code.removesuffix(ending) + "/".join(self.code_endings)

    def last_place(self, entrants: int) -> int:
        """Return the lowest place that wins when there are so many entrants, or 0."""
        return next(
            (last for min_entrants, last in reversed(self.top) if min_entrants <= entrants), 0
        )


class CrossCheck(NamedTuple):
    """How the comparison with the other stations' logs changes a score."""

    remove: tuple[str, ...] = ()
    """The findings that take a QSO out of the score."""
    only_confirmed: bool = False
    confirmed_plus: int = 0
    """The points that a confirmed QSO earns besides its own."""
    no_log_deduction: int | None = 0
    """The points lost for each QSO with a station that sent no log. None if no size is stated."""
    unconfirmed: Name = _NO_NAME

    @property
    def looks_for_logs(self) -> bool:
        """Whether it matters to a score that the other station's log has the QSO."""
        return bool(self.only_confirmed or self.confirmed_plus or self.no_log_deduction != 0)


class Clubs(NamedTuple):
    """How a club's score is made up of its entries' scores."""

    multi_operator: int | None = None
    """How many multi-operator entries count, the best first. None for all."""
    single_operator: int | None = None
    listeners: bool = True
    """Whether a listener's entry counts."""


class Disqualify(NamedTuple):
    """The grounds on which an entry is disqualified."""

    two_entries: bool = False
    dupes_percent: int | None = None
    """The share of a band's QSOs that may be dupes claimed for points."""
    unconfirmed: Name = _NO_NAME
