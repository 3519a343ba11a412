"""Asks the scorer what a QSO with a spotted station would be worth."""

from enum import Enum, auto
from typing import NamedTuple

from radio.spots.spot import Spot
from rules.checks.call_checks import is_barred_abroad
from rules.common.i18n import _
from rules.model.bands import MODES
from rules.model.entry import Entry
from rules.model.qso import Qso
from rules.scoring.scorer import ZeroReason
from tui.operating.entry_hints import call_multipliers
from tui.operating.qso_entry import QsoEntry
from tui.text.lines import TextStyle

_KEPT = 500
_ABOUT_THE_STATION = (ZeroReason.CLASS, ZeroReason.POINTS)


class Need(Enum):
    """Whether a spotted station is worth calling."""

    MULTIPLIER = auto()
    NEEDED = auto()
    WORKED = auto()
    NO_POINTS = auto()


class SpotVerdict(NamedTuple):
    """A station's worth, the number that it is expected to send, and its new multipliers."""

    need: Need
    number: str = ""
    multipliers: tuple[str, ...] = ()

    @property
    def is_wanted(self) -> bool:
        return self.need in (Need.MULTIPLIER, Need.NEEDED)

    @property
    def word(self) -> str:
        """The verdict as it fits a column of the map."""
        if self.need is Need.MULTIPLIER:
            return _("NEW {values}").format(values=" ".join(self.multipliers))
        if self.need is Need.NO_POINTS:
            return _("0 points")
        return _("needed") if self.is_wanted else _("worked")

    @property
    def style(self) -> TextStyle:
        if self.need is Need.MULTIPLIER:
            return TextStyle.GOOD
        return TextStyle.PLAIN if self.is_wanted else TextStyle.FADED


def modes_at(entry: Entry, band: str, hz: int) -> list[str]:
    """Return the modes that an entry may use on a frequency."""
    allowed = (mode for mode in MODES if mode in entry.category.modes)
    return [mode for mode in allowed if entry.contest.in_segment(band, mode, hz)]


class SpotVerdicts:
    """Gives the verdicts of spots on the current band, and keeps them until the log changes."""

    def __init__(self, entry: QsoEntry) -> None:
        self._entry, self._book, self._calls = entry, entry.book, entry.calls
        self._known: dict[tuple[str, str, str], SpotVerdict] = {}
        self._known_for: object = None
        self._here: Qso | None = None

    def refresh(self, minute: object) -> object:
        """Forget what is out of date. Returns a value that changes whenever a verdict may have."""
        entry = self._entry
        basis = self._book.revision, entry.scope, id(self._calls.history), minute
        if basis != self._known_for or not self._here:
            self._known, self._known_for, self._here = {}, basis, entry.qso_if_timed()
        return basis

    def mode_of(self, spot: Spot) -> str:
        """Return a spot's mode. If it names none: ours, unless the rules have another there."""
        tuning = self._entry.radio.tuning
        modes = [spot.mode] if spot.mode else modes_at(self._book.entry, tuning.band, spot.hz)
        return modes[0] if modes and tuning.mode not in modes else tuning.mode

    def of(self, spot: Spot) -> SpotVerdict:
        key = spot.call, spot.number, self.mode_of(spot)
        if key not in self._known:
            if len(self._known) >= _KEPT:
                self._known.clear()
            self._known[key] = self._judge(spot)
        return self._known[key]

    def _judge(self, spot: Spot) -> SpotVerdict:
        here, scorer = self._here, self._book.scorer
        if not here:
            return SpotVerdict(Need.NEEDED, spot.number)
        previous = None if spot.number else self._calls.previous_exchange(spot.call, here.band)
        number, mode = previous.number if previous else spot.number, self.mode_of(spot)
        qso = here._replace(
            call=spot.call, mode=mode, rcvd=number, unclaimed=False, working=spot.call
        )
        if first := scorer.dupe_of(qso):
            return SpotVerdict(Need.WORKED, first.rcvd)
        excluded = scorer.exclusion_reason(qso)
        zero = self._calls.worked_for_nothing(spot.call, self._entry.scope._replace(mode=mode))
        if zero and zero[1] is excluded:  # as when the map is tried before the contest
            return SpotVerdict(Need.WORKED, zero[0].rcvd)
        verdict, _gain = scorer.preview(qso)
        reasons = verdict.zero_reason, zero and zero[1]
        if (
            excluded not in (None, ZeroReason.PERIOD)
            or any(reason in _ABOUT_THE_STATION for reason in reasons)
            or is_barred_abroad(self._book.entry, spot.call)
        ):
            return SpotVerdict(Need.NO_POINTS, number)
        values = verdict.multipliers
        if verdict.zero_reason is ZeroReason.NUMBER:
            values = call_multipliers(scorer, qso)[1]
        return SpotVerdict(Need.MULTIPLIER if values else Need.NEEDED, number, values)
