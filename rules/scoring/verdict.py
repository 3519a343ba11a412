"""What the scorer says of a QSO, and of the QSOs of a band."""

from dataclasses import dataclass
from enum import Enum
from typing import NamedTuple

from rules.common.i18n import N_, _
from rules.model.qso import Qso


class ZeroReason(Enum):
    """Why a QSO scores nothing. The value is the word for it in a rule file's examples."""

    UNCLAIMED = "unclaimed"
    BAND = "band"
    MODE = "mode"
    PERIOD = "period"
    CATEGORY = "category"
    NUMBER = "number"
    CLASS = "class"
    POINTS = "points"
    WORKING = "working"
    DUPE = "dupe"

    @property
    def reason(self) -> str:
        """The reason as a phrase in the user's language."""
        return _(_REASONS[self])


_REASONS = {
    ZeroReason.UNCLAIMED: N_("not claimed"),
    ZeroReason.BAND: N_("not a band of this contest"),
    ZeroReason.MODE: N_("not a mode of this contest"),
    ZeroReason.PERIOD: N_("outside the contest period"),
    ZeroReason.CATEGORY: N_("outside your category"),
    ZeroReason.NUMBER: N_("unknown or missing number"),
    ZeroReason.CLASS: N_("a station that you may not work"),
    ZeroReason.POINTS: N_("no points row of the rule file fits"),
    ZeroReason.WORKING: N_("the call that it was working is missing"),
    ZeroReason.DUPE: N_("dupe"),
}


class Verdict(NamedTuple):
    """What a QSO scores within its log, or why it scores nothing."""

    points: int = 0
    multipliers: tuple[str, ...] = ()
    """The multipliers that are new with this QSO."""
    zero_reason: ZeroReason | None = None
    dupe_of: Qso | None = None


@dataclass
class Tally:
    """The scoring QSOs, points and multipliers of a band or of a whole log."""

    qsos: int = 0
    points: int = 0
    multipliers: int = 0
