"""Where the station is: band, mode and frequency, from the rig or from the keyboard."""

import time
from collections.abc import Mapping
from typing import Any, NamedTuple

from radio.controller import RadioController
from radio.status import RigState
from rules.common.i18n import _
from rules.model.bands import (
    BANDS,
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
from rules.model.jarl_tables import contest_segments

_FM_FROM = 28_000_000
# kHz, for the bands on which Japan's allocation does not begin at the lower edge.
_JAPAN_FROM = {"135k": 136, "475k": 475, "3.8": 3_710, "1200": 1_294_100, "2400": 2_424_100}
_JAPAN_FROM |= {"5600": 5_760_100, "10.1G": 10_240_100, "10.4G": 10_450_100}
_JAPAN_FROM |= {"77G": 77_500_100, "249G": 248_000_100}
_RIG_TAKES = 1.5  # seconds for a rig to follow, before the difference is worth a warning


class Move(NamedTuple):
    band: str | None = None
    mode: str | None = None
    hz: int | None = None


def typed_move(text: str) -> Move | None:
    """`7`, `430`, `7025`, `cw` or `144 fm`."""
    move = Move()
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


class Dial:
    def __init__(
        self, entry: Entry, station: RadioController, transverters: Mapping[str, int]
    ) -> None:
        """`transverters` has, by band, the Hz to add to what the rig shows."""
        self._station, self._offsets = station, transverters
        bands = in_band_order(entry.bands) or ["7"]
        self.band = "7" if "7" in bands else bands[0]
        self.mode = next((mode for mode in MODES if mode in entry.category.modes), "CW")
        self.hz: int | None = None
        self.is_detached = False
        """While a paper log is typed in, the rig is neither followed nor moved."""
        self._seen: RigState | None = None
        self._last_on: dict[tuple[str, str], int] = {}
        self._moved_at = 0.0

    @property
    def is_on_its_own(self) -> bool:
        """Whether no rig was heard at the last `follow`."""
        return self._seen is None

    def follow(self) -> None:
        """Take the rig's word when it changes; until then, what was typed stands."""
        reading = self._reading()
        if reading and reading != self._seen:
            hz = self._on_air(reading)
            self.band, self.mode = band_at(hz) or self.band, reading.mode
            self.hz = hz if band_at(hz) else None
            if self.hz:
                self._last_on[self.band, self.mode] = hz
        self._seen = reading

    def move(self, move: Move, entry: Entry) -> None:
        band, self.mode = move.band or self.band, move.mode or self.mode
        if not move.mode and self.mode == "FM" and band_edge(band) < _FM_FROM:
            self.mode, move = "SSB", move._replace(mode="SSB")
        hz = move.hz
        reading = self._reading()
        if reading and not hz and band != self.band:
            hz = self._last_on.get((band, self.mode)) or _place_to_start(entry, band, self.mode)
        if hz or band != self.band:
            self.band, self.hz = band, hz
        if reading:
            self._station.tune(hz and hz - self._offsets.get(band, 0), move.mode)
            self._moved_at = time.monotonic()

    @property
    def trusted_hz(self) -> int | None:
        """No frequency is logged that the rig has refused to go to."""
        return None if self._disagreement() else self.hz

    def warnings(self, entry: Entry) -> list[str]:
        if reading := self._disagreement():
            text = _("The rig is on {mhz} {rig_mode}; QSOs are logged on {band} {mode}.")
            rig = {"mhz": frequency_text(reading.hz), "rig_mode": reading.mode}
            return [text.format(band=band_label(self.band), mode=self.mode, **rig)]
        if self.hz and not entry.contest.in_segment(self.band, self.mode, self.hz):
            segments = (s for s in entry.contest.segments[self.band] if self.mode in s.modes)
            spans = ", ".join(f"{s.low / 1e6:.3f}-{s.high / 1e6:.3f}" for s in segments)
            text = _("{mhz} is outside the contest's {mode} segment.")
            return [f"{text.format(mhz=frequency_text(self.hz), mode=self.mode)} {spans}".strip()]
        return []

    def to_state(self) -> dict[str, Any]:
        return {"band": self.band, "mode": self.mode, "hz": self.hz}

    def restore(self, state: Mapping[str, Any]) -> None:
        if state["band"] in BANDS and state["mode"] in MODES:
            self.band, self.mode = state["band"], state["mode"]
            self.hz = state["hz"] if state["hz"] and band_at(state["hz"]) == self.band else None

    def _reading(self) -> RigState | None:
        link = self._station.rig_link
        return self._station.reading if link and link.ok and not self.is_detached else None

    def _on_air(self, reading: RigState) -> int:
        """A transverter is in use for as long as the rig stays within its band."""
        converted = reading.hz + self._offsets.get(self.band, 0)
        return converted if band_at(converted) == self.band else reading.hz

    def _disagreement(self) -> RigState | None:
        reading = self._reading()
        if not reading or time.monotonic() - self._moved_at < _RIG_TAKES:
            return None
        agrees = (band_at(self._on_air(reading)), reading.mode) == (self.band, self.mode)
        return None if agrees else reading


def _place_to_start(entry: Entry, band: str, mode: str) -> int:
    """A little inside the mode's segment, so that no sideband is outside it."""
    segments = entry.contest.segments.get(band) or contest_segments().get(band, ())
    for segment in sorted(segments, key=lambda s: (mode not in s.modes, len(s.modes))):
        return segment.low + min(
            20_000 if mode == "FM" else 5_000, (segment.high - segment.low) // 2
        )
    return _JAPAN_FROM[band] * 1000 if band in _JAPAN_FROM else band_edge(band) + 10_000
