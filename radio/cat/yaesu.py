"""Yaesu's text CAT. It has no free-text CW: each word is stored in keyer memory 1 and played."""

from typing import NamedTuple

from radio.cat.ascii import COMMON_MODES, AsciiCat, match_end
from radio.cat.base import TextBufferSpec, unsupported
from radio.cat.transport import logged_mode, mode_code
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


class YaesuDialect(NamedTuple):
    """The commands and mode codes in which one family of Yaesu rigs differs."""

    play_text: str
    stop_cw: str
    modes: dict[str, str]


DIALECTS = {
    "991": YaesuDialect("KY6;", "TX0;", MODES | {"E": "DV"}),
    "891": YaesuDialect("KY6;", "TX0;", MODES),
    "710": YaesuDialect("KY01;", "KY00;TX0;", MODES),
}


class Driver(AsciiCat):
    """The CAT driver for Yaesu rigs with text commands."""

    id_digits = 4
    # Short chunks, because most of these rigs cannot be stopped in the middle of one.
    text_buffer = TextBufferSpec(
        12, {"<AR>": "+", "<SK>": "SK", "<BT>": "=", "<KN>": "("}, buffered=False, joins=False
    )

    @property
    def _dialect(self) -> YaesuDialect:
        return DIALECTS[self.model.dialect]

    def parse_status(self, frame: bytes) -> RigState | None:
        # Five more characters follow the mode, or 18 with one FT-991 firmware.
        found = match_end(r"IF.{3}(\d{9})[-+]\d{6}(\w).{5}(?:.{13})?", frame)
        if not found or not int(found[1]) or found[2] not in self._dialect.modes:
            return None
        return RigState(int(found[1]), logged_mode(self._dialect.modes[found[2]]))

    async def set_hz(self, hz: int) -> None:
        if hz >= 10**9:
            raise unsupported()
        await self.set(f"FA{hz:09d};")

    async def set_mode(self, mode: str) -> None:
        await self.set(f"MD0{mode_code(mode, self._dialect.modes)};")

    async def send_cw(self, text: str) -> None:
        self.register_stop("cw", self._dialect.stop_cw.encode())
        # Two requests, so that a refused store never plays what the memory held before.
        await self.set(f"KM1{text.strip()};")
        await self.set(self._dialect.play_text)

    async def play(self, memory: int, limit: float) -> None:
        self.register_stop("voice", b"PB00;", limit)
        await self.set(f"PB0{memory};")

    async def transmitting(self) -> bool:
        return await self.get("TX;", r"TX(\d)") != "0"
