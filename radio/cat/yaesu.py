"""Yaesu's text CAT. It has no free-text CW: each word is stored in keyer memory 1 and played."""

from typing import NamedTuple

from radio.cat.ascii import COMMON_MODES, AsciiCat, find
from radio.cat.base import TextBufferSpec, unsupported
from radio.cat.transport import code_for, plain_mode
from radio.status import RigState

MODES = COMMON_MODES | {
    "B": "FM",
    "C": "DATA",
    "8": "DATA",
    "A": "DATA",
    "D": "AM",
    "E": "DATA",
    "F": "DATA",
}


class Dialect(NamedTuple):
    play_text: str
    stop_cw: str
    modes: dict[str, str]


DIALECTS = {
    "991": Dialect("KY6;", "TX0;", MODES | {"E": "DV"}),
    "891": Dialect("KY6;", "TX0;", MODES),
    "710": Dialect("KY01;", "KY00;TX0;", MODES),
}


class Driver(AsciiCat):
    id_digits = 4
    # Short pieces, because most of these rigs cannot be stopped in the middle of one.
    feed = TextBufferSpec(12, {"<AR>": "+", "<SK>": "SK", "<BT>": "=", "<KN>": "("}, buffered=False)

    @property
    def _dialect(self) -> Dialect:
        return DIALECTS[self.model.dialect]

    def parse_status(self, frame: bytes) -> RigState | None:
        # Five more characters follow the mode, or 18 with one FT-991 firmware.
        found = find(r"IF.{3}(\d{9})[-+]\d{6}(\w).{5}(?:.{13})?", frame)
        if not found or not int(found[1]) or found[2] not in self._dialect.modes:
            return None
        return RigState(int(found[1]), plain_mode(self._dialect.modes[found[2]]))

    async def set_hz(self, hz: int) -> None:
        if hz >= 10**9:
            raise unsupported()
        await self.set(f"FA{hz:09d};")

    async def set_mode(self, mode: str) -> None:
        await self.set(f"MD0{code_for(mode, self._dialect.modes)};")

    async def send_cw(self, text: str) -> None:
        self.arm("cw", self._dialect.stop_cw.encode())
        # Apart, so that a refused store never plays what the memory held before.
        await self.set(f"KM1{text.strip()};")
        await self.set(self._dialect.play_text)

    async def play(self, memory: int, limit: float) -> None:
        self.arm("voice", b"PB00;", limit)
        await self.set(f"PB0{memory};")

    async def transmitting(self) -> bool:
        return await self.get("TX;", r"TX(\d)") != "0"
