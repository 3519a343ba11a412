"""The current band, mode and frequency, from the rig or from the keyboard."""

import time
from collections.abc import Mapping
from typing import Any, NamedTuple

from radio.controller import RadioController
from radio.status import RigState
from rules.common.errors import NoroshiError
from rules.common.i18n import _
from rules.model.bands import (
    BANDS,
    DIGITAL_VOICE_MODES,
    MODES,
    band_at,
    band_edge,
    band_label,
    band_named,
    frequency_named,
    in_band_order,
    mode_named,
)
from rules.model.entry import Entry
from rules.model.starting_frequency import starting_frequency

_FM_FROM = 28_000_000
# The modes that a rig does not report, and what it may show for each. It is set to the first.
_RIG_MODES = {
    "C4FM": ("DV",),
    "DMR": ("DV", "FM"),
    "SSTV": ("SSB", "FM", "DATA"),
    "FT8": ("DATA",),
    "FT4": ("DATA",),
}
_RIG_DELAY = 1.5  # seconds for a rig to follow, before the difference is worth a warning


class Qsy(NamedTuple):
    """A change of band, mode or frequency. What is None stays as it is."""

    band: str | None = None
    mode: str | None = None
    hz: int | None = None


def typed_qsy(text: str) -> Qsy | None:
    """Read `7`, `430`, `7025`, `cw` or `144 fm`. Returns None for any other text."""
    move = Qsy()
    for word in text.split():
        if band := band_named(word):
            move = move._replace(band=band, hz=None)
        elif mode := mode_named(word):
            move = move._replace(mode=mode)
        elif hz := frequency_named(word):
            move = move._replace(band=band_at(hz), hz=hz)
        else:
            return None
    return move if any(move) else None


def frequency_text(hz: int) -> str:
    return f"{hz // 1_000_000}.{hz % 1_000_000 // 100:04}"


def exact_frequency_text(hz: int) -> str:
    """Like `frequency_text`, but with every digit that is not zero, for a segment's edge."""
    return frequency_text(hz) + f"{hz % 100:02}".rstrip("0")


class Tuning:
    """The band, mode and frequency that the next QSO is logged on."""

    def __init__(
        self, entry: Entry, hardware: RadioController, transverters: Mapping[str, int]
    ) -> None:
        """`transverters` has, by band, the Hz to add to what the rig shows."""
        self._hardware, self._offsets = hardware, transverters
        bands = in_band_order(entry.bands) or ["7"]
        self.band = "7" if "7" in bands else bands[0]
        self.mode = next((mode for mode in MODES if mode in entry.category.modes), "CW")
        self.hz: int | None = None
        """The frequency that the station transmits on, if it is known."""
        self.is_detached = False
        """While a paper log is typed in, the rig is neither followed nor moved."""
        self.previous: Qsy | None = None
        """Where the station was before the last change that came from the keyboard."""
        self.is_just_moved = False
        """Whether no QSO has been logged since that change, which may have been a slip."""
        self._seen: RigState | None = None
        self._last_on: dict[tuple[str, str], int] = {}
        self._moved_at = 0.0

    @property
    def has_rig(self) -> bool:
        """Whether a rig was heard at the last `follow_rig`."""
        return self._seen is not None

    @property
    def is_split(self) -> bool:
        return bool(self._seen and self._seen.is_split)

    @property
    def receive_hz(self) -> int | None:
        """The frequency that the operator listens to, which differs from `hz` in split."""
        return self._on_air(self._seen.hz) if self._seen and self._seen.is_split else self.hz

    def follow_rig(self) -> None:
        """Take the rig's frequency and mode if they have changed. Until then, typed ones hold."""
        reading = self._rig_state()
        if reading and reading != self._seen:
            receive_hz = self._on_air(reading.hz)
            hz = self._on_air(reading.transmit_hz or reading.hz)
            self.band, self.mode = band_at(hz) or self.band, self._mode_of(reading)
            is_known = reading.transmit_hz or not reading.is_split
            self.hz = hz if is_known and band_at(hz) else None
            if band_at(receive_hz) == self.band:
                self._last_on[self.band, self.mode] = receive_hz
        self._seen = reading

    def mode_after(self, to: Qsy) -> str:
        """Return the mode that a QSY leads to. FM becomes SSB on a band that has no FM."""
        leaves_fm = self.mode == "FM" and band_edge(to.band or self.band) < _FM_FROM
        return to.mode or ("SSB" if leaves_fm else self.mode)

    def move(self, to: Qsy, entry: Entry) -> None:
        """Change band, mode or frequency, and tune the rig to match."""
        before, mode = Qsy(self.band, self.mode, self.receive_hz), self.mode_after(to)
        # On another band the rig needs the mode again: SSB may now be the other sideband.
        is_new = to.mode or mode != self.mode or to.band not in (None, self.band)
        new_mode = mode if is_new else None
        band, hz, self.mode = to.band or self.band, to.hz, mode
        reading = self._rig_state()
        if reading and not hz and band != self.band:
            hz = self._last_on.get((band, self.mode)) or starting_frequency(
                entry.contest, band, self.mode
            )
        # In split, this moves only the receiver. The transmit frequency comes from the rig.
        if (hz and not self.is_split) or band != self.band:
            self.band, self.hz = band, hz
        if reading:
            if new_mode in _RIG_MODES:
                new_mode = reading.mode if reading.mode in _RIG_MODES[mode] else _RIG_MODES[mode][0]
            self._hardware.tune(hz and hz - self._offsets.get(band, 0), new_mode)
            self._moved_at = time.monotonic()
        receive_hz = (hz or before.hz) if self.is_split else self.hz
        if before != (self.band, self.mode, receive_hz):
            self.previous, self.is_just_moved = before, True

    def describe(self, to: Qsy) -> str:
        """Say where a QSY leads, like `21 MHz CW` or `7.0250 CW`."""
        where = frequency_text(to.hz) if to.hz else band_label(to.band or self.band)
        return f"{where} {self.mode_after(to)}"

    def next_band(self, entry: Entry, step: int) -> Qsy:
        """Return the entry's next band up, or with -1 down. After the last comes the first."""
        bands = in_band_order(entry.bands | {self.band})
        if not bands[1:]:
            raise NoroshiError(_("Your category has no other band."))
        return Qsy(band=bands[(bands.index(self.band) + step) % len(bands)])

    def next_mode(self, entry: Entry) -> Qsy:
        """Return the entry's next mode that is used on this band."""
        modes = [
            mode
            for mode in MODES
            if mode == self.mode or (mode in entry.category.modes and self._suits(mode, entry))
        ]
        if not modes[1:]:
            raise NoroshiError(_("Your category has no other mode on this band."))
        return Qsy(mode=modes[(modes.index(self.mode) + 1) % len(modes)])

    @property
    def trusted_hz(self) -> int | None:
        """The frequency to log, or None if the rig has refused to go there."""
        return None if self._disagreement() else self.hz

    def warnings(self, entry: Entry) -> list[str]:
        if reading := self._disagreement():
            text = _("The rig is on {mhz} {rig_mode}; QSOs are logged on {band} {mode}.")
            rig = {
                "mhz": frequency_text(reading.transmit_hz or reading.hz),
                "rig_mode": reading.mode,
            }
            return [text.format(band=band_label(self.band), mode=self.mode, **rig)]
        if self.is_split and self.receive_hz and band_at(self.receive_hz) != self.band:
            text = _("Split is on: the rig transmits on {band}, and QSOs are logged there.")
            return [text.format(band=band_label(self.band))]
        if self.hz and not entry.contest.in_segment(self.band, self.mode, self.hz):
            segments = (s for s in entry.contest.segments[self.band] if self.mode in s.modes)
            spans = ", ".join(f"{s.low / 1e6:.3f}-{s.high / 1e6:.3f}" for s in segments)
            text = _("{mhz} is outside the contest's {mode} segment.")
            text = text.format(mhz=exact_frequency_text(self.hz), mode=self.mode)
            return [f"{text} {spans}".strip()]
        return []

    def to_state(self) -> dict[str, Any]:
        return {"band": self.band, "mode": self.mode, "hz": self.hz}

    def restore(self, state: Mapping[str, Any]) -> None:
        if state["band"] in BANDS and state["mode"] in MODES:
            self.band, self.mode = state["band"], state["mode"]
            self.hz = state["hz"] if state["hz"] and band_at(state["hz"]) == self.band else None

    def _suits(self, mode: str, entry: Entry) -> bool:
        if mode in ("FM", *DIGITAL_VOICE_MODES) and band_edge(self.band) < _FM_FROM:
            return False
        # Where it makes no difference, DV stands for every digital voice mode.
        contest = entry.contest
        is_apart = "exact_mode" in contest.once_per or contest.mode_groups
        if mode in DIGITAL_VOICE_MODES[1:] and "DV" in entry.category.modes and not is_apart:
            return False
        return entry.contest.segments_for(self.band, mode) != []

    def _mode_of(self, reading: RigState) -> str:
        """Return the rig's mode, or the current one if that is what the rig shows for it."""
        return self.mode if reading.mode in _RIG_MODES.get(self.mode, ()) else reading.mode

    def _rig_state(self) -> RigState | None:
        link = self._hardware.rig_status
        return self._hardware.rig_state if link and link.ok and not self.is_detached else None

    def _on_air(self, rig_hz: int) -> int:
        """Add the transverter's offset, for as long as the rig stays within its band."""
        converted = rig_hz + self._offsets.get(self.band, 0)
        return converted if band_at(converted) == self.band else rig_hz

    def _disagreement(self) -> RigState | None:
        reading = self._rig_state()
        if not reading or time.monotonic() - self._moved_at < _RIG_DELAY:
            return None
        band = band_at(self._on_air(reading.transmit_hz or reading.hz))
        agrees = (band, self._mode_of(reading)) == (self.band, self.mode)
        return None if agrees else reading
