"""The driver of the `sim` rig."""

import time

from radio.cat.base import CatDriver
from radio.status import RigState

VOICE_SECONDS = 2.0


class SimCat(CatDriver):
    """A rig that needs no port and accepts every command."""

    poll_seconds = 3600.0  # nobody turns its dial

    def __init__(self) -> None:
        self.state = RigState(7_012_500, "CW")
        self._voice_ends = 0.0

    async def identify(self) -> None:
        """Do nothing: it cannot be mistaken for another rig."""

    async def read(self) -> RigState:
        return self.state

    async def set_hz(self, hz: int) -> None:
        self.state = RigState(hz, self.state.mode)

    async def set_mode(self, mode: str) -> None:
        self.state = RigState(self.state.hz, "SSB" if mode in ("LSB", "USB") else mode)

    async def set_speed(self, wpm: int) -> None:
        """Do nothing: the keyer does the timing."""

    async def send_cw(self, text: str) -> None:
        """Do nothing: the keyer shows the text going out."""

    async def play(self, memory: int, limit: float) -> None:
        self._voice_ends = time.monotonic() + VOICE_SECONDS

    def cancel_voice_limit(self) -> None:
        self._voice_ends = 0.0

    async def transmitting(self) -> bool:
        return time.monotonic() < self._voice_ends

    def abort(self, kind: str) -> None:
        self.cancel_voice_limit()
