"""Yaesu's five-byte CAT: four parameter bytes and an opcode, with no framing either way.

One slipped byte turns data into an opcode, and some opcodes transmit or write the EEPROM.
So only three opcodes are ever used, each command is one write, and nothing is sent out of turn.
"""

import asyncio
from collections.abc import Callable

from radio.cat.base import unsupported
from radio.cat.transport import CatTransport, garbled, logged_mode, mode_code, mode_name
from radio.status import RigState

READ = bytes([0, 0, 0, 0, 0x03])
MODES = {
    0x00: "LSB",
    0x01: "USB",
    0x02: "CW",
    0x03: "CW",
    0x04: "AM",
    0x08: "FM",
    0x06: "FM",
    0x0A: "DATA",
    0x0C: "DATA",
    0x7C: "DATA",  # FC: packet at 9600 baud
}
COVERAGE = range(100_000, 470_000_001)
JUMP_HZ = 20_000  # more than a hand turns the dial between two polls
PAUSE = 0.06  # for the acknowledge byte, which some of these rigs send and some do not


def parse_state(frame: bytes) -> RigState | None:
    """Decode the five-byte frequency and mode, or return None if they are not plausible."""
    digits = frame[:4].hex()
    if len(frame) != 5 or not digits.isdigit() or int(digits) * 10 not in COVERAGE:
        return None
    mode = mode_name(frame[4] & 0x7F, MODES)  # the top bit only says "narrow"
    return RigState(int(digits) * 10, logged_mode(mode))


class Driver(CatTransport):
    """The CAT driver for the FT-817, FT-818, FT-857 and FT-897."""

    _confirmed: RigState | None = None

    @staticmethod
    def split(data: bytes) -> tuple[list[bytes], bytes]:
        # Input is emptied before each request. Extra bytes stay in, and spoil the reply.
        return [data] if len(data) >= 5 else [], data

    def probe(self) -> tuple[bytes, Callable[[bytes], object]]:
        return READ, parse_state

    async def identify(self) -> None:
        """Do nothing: these rigs cannot report their model."""

    async def read(self) -> RigState:
        # A reply shifted by a stray byte can look valid, so a jump has to be seen twice.
        previous = self._confirmed
        for _try in range(3):
            state = await self.request(READ, parse_state)
            if previous and previous.mode == state.mode and abs(previous.hz - state.hz) < JUMP_HZ:
                self._confirmed = state
                return state
            previous = state
            await asyncio.sleep(0.01)  # the tail of a shifted reply
        raise garbled()

    async def set_hz(self, hz: int) -> None:
        if hz not in COVERAGE:
            raise unsupported()
        await self._set(bytes.fromhex(f"{(hz + 5) // 10:08d}01"))

    async def set_mode(self, mode: str) -> None:
        await self._set(bytes([mode_code(mode, MODES), 0, 0, 0, 0x07]))

    async def _set(self, command: bytes) -> None:
        async with self._request_lock:
            self._channel.write(command)
            await asyncio.sleep(PAUSE)
