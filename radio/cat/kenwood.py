"""Kenwood's text CAT, and Elecraft's dialect of it."""

import re
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from radio.cat.ascii import COMMON_MODES, AsciiCat, first_group, match_end
from radio.cat.base import TextBufferSpec, unsupported
from radio.cat.transport import logged_mode, mode_code, mode_name, refused
from radio.status import RigState

STATUS = r"IF(?P<hz>\d{11}).{15}(?P<sending>[01])(?P<mode>\w)(?P<vfo>\d).(?P<split>.).{4}"
PADDED_CW = "KY {:<24};"  # the padding is keyed as a word gap
# This model skips the spaces before a text, so padding in front is silent. Nobody has reported
# whether the TS-590SG and the TS-480 do the same.
TS_590S, FRONT_PADDED_CW = "021", "KY {:>24};"


class KenwoodDialect(NamedTuple):
    """The commands in which one family of Kenwood or Elecraft rigs differs."""

    cw: str = PADDED_CW
    stop_cw: str = "KY0;"
    prosigns: str = "_>[]"  # AR, SK, BT, KN
    play: tuple[str, ...] = ("PB1;", "PB2;", "PB3;", "PB4;")
    stop_voice: str = "PB0;"
    modes: dict[str, str] = COMMON_MODES
    data_flag: bool = False  # DATA is a switch on top of the mode
    stops_on_blank: bool = False  # a text of spaces may be what stops its CW
    reports_transmit_vfo: bool = True  # while it transmits in split
    has_status: bool = True  # its answer to `IF;` can be relied on


ELECRAFT = KenwoodDialect(
    cw="KY {};",
    stop_cw="KY \x04;RX;",
    prosigns="+*=(",
    play=("SWT21;", "SWT31;", "SWT35;", "SWT39;"),
    # Not the REC key: tapped while nothing plays, it gets ready to record over a memory.
    stop_voice="RX;",
    modes=COMMON_MODES | {"6": "DATA", "9": "DATA"},
    reports_transmit_vfo=False,
)
DIALECTS = {
    "480": KenwoodDialect(stop_cw="KY0;RX;", stops_on_blank=True),
    "qmx": KenwoodDialect(modes=ELECRAFT.modes, has_status=False),
    "590": KenwoodDialect(data_flag=True),
    "890": KenwoodDialect(
        cw="KY2{};",
        play=tuple(f"PB01;PB1{memory}5;" for memory in range(1, 7)),
        stop_voice="PB1{}0;",
        modes=COMMON_MODES | dict.fromkeys("DCEFAB", "DATA"),
    ),
    "k3": ELECRAFT,
    "kx": ELECRAFT._replace(play=("SWT11;SWT19;", "SWT11;SWT27;")),  # MSG, then 1 or 2
}


def _parse_status(frame: bytes) -> re.Match[str] | None:
    found = match_end(STATUS, frame)
    return found if found and int(found["hz"]) else None


class Driver(AsciiCat):
    """The CAT driver for Kenwood and Elecraft rigs."""

    id_digits = 3

    _vfo = "A"  # the one that receives

    @property
    def _dialect(self) -> KenwoodDialect:
        dialect = DIALECTS[self.model.dialect]
        return dialect._replace(cw=FRONT_PADDED_CW) if self.rig_id == TS_590S else dialect

    def probe(self) -> tuple[bytes, Callable[[bytes], object]]:
        if self._dialect.has_status:
            return b"IF;", _parse_status
        return b"FA;", partial(first_group, r"FA(\d{11})")

    async def identify(self) -> None:
        await super().identify()
        dialect = self._dialect
        prosigns = zip(("<AR>", "<SK>", "<BT>", "<KN>"), dialect.prosigns, strict=True)
        self.text_buffer = TextBufferSpec(
            24,
            dict(prosigns),
            joins=dialect.cw != PADDED_CW,
            leading_space=dialect.cw != FRONT_PADDED_CW,
        )

    async def read(self) -> RigState:
        if not self._dialect.has_status:
            return await self._read_piecemeal()
        found = await self.request(b"IF;", _parse_status)
        hz, mode = int(found["hz"]), logged_mode(mode_name(found["mode"], self._dialect.modes))
        if mode in ("SSB", "FM") and await self._data_flag():
            mode = "DATA"
        shown, other = ("B", "A") if found["vfo"] == "1" else ("A", "B")
        self._vfo = shown
        if found["split"] != "1":
            return RigState(hz, mode)
        if found["vfo"] not in "01":  # a memory channel
            return RigState(hz, mode, is_split=True)
        if found["sending"] == "1" and self._dialect.reports_transmit_vfo:
            self._vfo = other
            return RigState(await self._hz_of(other), mode, True, hz)
        return RigState(hz, mode, True, await self._hz_of(other))

    async def _read_piecemeal(self) -> RigState:
        mode = logged_mode(mode_name(await self.get("MD;", r"MD(\w)"), self._dialect.modes))
        self._vfo = "B" if await self.get_optional("FR") == "1" else "A"
        transmit_vfo = "B" if await self.get_optional("FT") == "1" else "A"
        hz = await self._hz_of(self._vfo)
        if transmit_vfo == self._vfo:
            return RigState(hz, mode)
        return RigState(hz, mode, True, await self._hz_of(transmit_vfo))

    async def _hz_of(self, vfo: str) -> int:
        return int(await self.get(f"F{vfo};", rf"F{vfo}(?!0{{11}})(\d{{11}})"))

    async def set_hz(self, hz: int) -> None:
        if hz >= 10**11:
            raise unsupported()
        await self.set(f"F{self._vfo}{hz:011d};")

    async def set_mode(self, mode: str) -> None:
        if mode == "DATA" and self._dialect.data_flag:
            await self.set("MD2;DA1;")
            return
        await self.set(f"MD{mode_code(mode, self._dialect.modes)};")
        if mode in ("LSB", "USB", "FM") and await self._data_flag():
            await self.set("DA0;")

    async def send_cw(self, text: str) -> None:
        if await self.get("KY;", r"KY(\d)") == "1":  # no room
            raise refused()
        blank = PADDED_CW.format("") * self._dialect.stops_on_blank
        self.register_stop("cw", (blank + self._dialect.stop_cw).encode())
        await self.set(self._dialect.cw.format(text))

    async def play(self, memory: int, limit: float) -> None:
        self.register_stop("voice", self._dialect.stop_voice.format(memory).encode(), limit)
        await self.set(self._dialect.play[memory - 1])

    async def transmitting(self) -> bool:
        return await self.get("IF;", r"IF\d{11}.{15}([01]).{8}") == "1"

    async def _data_flag(self) -> bool:
        return self._dialect.data_flag and await self.get_optional("DA") == "1"
