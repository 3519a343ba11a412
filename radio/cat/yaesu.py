"""Yaesu's text CAT. It has no free-text CW: each word is stored in keyer memory 1 and played."""

import re
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from radio.cat.ascii import COMMON_MODES, AsciiCat, match_end
from radio.cat.base import TextBufferSpec, unsupported
from radio.cat.transport import logged_mode, mode_code, mode_name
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
FTX_1_MODES = {"H": "DV", "I": "DV"}
# The memory channel has 3 characters, or 5 on the FTX-1, and the FT-450's frequency has 8 digits.
# Five more characters follow the mode, or 18 with one FT-991 firmware.
STATUS = r"(?:.{3}|.{5}(?=\d{9}))(?P<hz>\d{8,9})[-+]\d{6}(?P<mode>\w).{5}(?:.{13})?"


class YaesuDialect(NamedTuple):
    """The commands and mode codes in which one family of Yaesu rigs differs."""

    play_text: str = "KY6;"
    stop_cw: str = "TX0;"
    modes: dict[str, str] = MODES
    vfo_query: str = ""  # answered with 1 while VFO-B or SUB is in use
    split_query: str = "ST"  # answered with 0 unless split is on
    is_other_vfo_for_transmit: bool = True


DIALECTS = {
    "991": YaesuDialect(modes=MODES | {"E": "DV"}, split_query="FT"),
    "891": YaesuDialect(),
    "dx10": YaesuDialect(vfo_query="VS"),
    "450": YaesuDialect(vfo_query="VS", split_query="FT"),  # its ST is the tuning step
    "710": YaesuDialect("KY01;", "KY00;TX0;", vfo_query="VS"),
    # Nobody has reported which side it transmits on in split.
    "x1": YaesuDialect("KY01;", "KY00;TX0;", MODES | FTX_1_MODES, "FT", "ST", False),
}


class Driver(AsciiCat):
    """The CAT driver for Yaesu rigs with text commands."""

    id_digits = 4
    _is_on_b = False
    _hz_digits = 0  # as in the first status since the rig was identified
    # Short chunks, because most of these rigs cannot be stopped in the middle of one.
    text_buffer = TextBufferSpec(
        12, {"<AR>": "+", "<SK>": "SK", "<BT>": "=", "<KN>": "("}, buffered=False, joins=False
    )

    @property
    def _dialect(self) -> YaesuDialect:
        return DIALECTS[self.model.dialect]

    def probe(self) -> tuple[bytes, Callable[[bytes], object]]:
        return b"IF;", partial(self._parse_status, "IF")

    async def identify(self) -> None:
        await super().identify()
        self._hz_digits = 0

    async def read(self) -> RigState:
        dialect = self._dialect
        if dialect.vfo_query:
            self._is_on_b = await self.get_optional(dialect.vfo_query) == "1"
        name = "OI" if self._is_on_b else "IF"
        found = await self.request(f"{name};".encode(), partial(self._parse_status, name))
        mode = logged_mode(mode_name(found["mode"], FTX_1_MODES | dialect.modes))
        if await self.get_optional(dialect.split_query) == "0":
            return RigState(int(found["hz"]), mode)
        transmit_hz = None
        if dialect.is_other_vfo_for_transmit:
            other = "FA" if self._is_on_b else "FB"
            transmit_hz = int(await self.get(f"{other};", rf"{other}(\d{{{self._hz_digits}}})"))
        return RigState(int(found["hz"]), mode, True, transmit_hz)

    def _parse_status(self, name: str, frame: bytes) -> re.Match[str] | None:
        found = match_end(name + STATUS, frame)
        if not found or not int(found["hz"]):
            return None
        # A reply that has lost a digit must not pass for an FT-450's.
        self._hz_digits = self._hz_digits or len(found["hz"])
        return found if len(found["hz"]) == self._hz_digits else None

    async def set_hz(self, hz: int) -> None:
        digits = self._hz_digits or 9
        if hz >= 10**digits:
            raise unsupported()
        await self.set(f"F{'B' if self._is_on_b else 'A'}{hz:0{digits}d};")

    async def set_mode(self, mode: str) -> None:
        code = mode_code(mode, self._dialect.modes)
        if not self._is_on_b:
            await self.set(f"MD0{code};")
            return
        # Sources differ on whether MD1 is VFO-B or the VFO that is not in use. If it turns out
        # to have changed VFO-A, that is put back.
        mode_of_a = await self._mode_code("IF")
        await self.set(f"MD1{code};")
        if await self._mode_code("OI") != code:
            await self.set(f"MD1{mode_of_a};MD0{code};")

    async def _mode_code(self, name: str) -> str:
        found = await self.request(f"{name};".encode(), partial(self._parse_status, name))
        return found["mode"]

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
