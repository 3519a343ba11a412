"""The `sim` rig: no port, and it does as it is told."""

import time

from radio.cat.base import Cat
from radio.status import RigState

VOICE_SECONDS = 2.0


class SimCat(Cat):
    poll_seconds = 3600.0  # nobody turns its dial

    def __init__(self) -> None:
        self.reading = RigState(7_012_500, "CW")
        self._voice_ends = 0.0

    async def identify(self) -> None:
        """It cannot be mistaken for another rig."""

    async def read(self) -> RigState:
        return self.reading

    async def set_hz(self, hz: int) -> None:
        self.reading = RigState(hz, self.reading.mode)

    async def set_mode(self, mode: str) -> None:
        self.reading = RigState(self.reading.hz, "SSB" if mode in ("LSB", "USB") else mode)

    async def set_speed(self, wpm: int) -> None:
        """The keyer does the timing."""

    async def send_cw(self, text: str) -> None:
        """The keyer shows the text going out."""

    async def play(self, memory: int, limit: float) -> None:
        self._voice_ends = time.monotonic() + VOICE_SECONDS

    def played(self) -> None:
        self._voice_ends = 0.0

    async def transmitting(self) -> bool:
        return time.monotonic() < self._voice_ends

    def abort(self, what: str) -> None:
        self.played()
