"""Kenwood's text CAT, and Elecraft's dialect of it."""

from typing import NamedTuple

from radio.cat.ascii import COMMON_MODES, AsciiCat, match_end
from radio.cat.base import TextBufferSpec, unsupported
from radio.cat.transport import logged_mode, mode_code, refused
from radio.errors import RefusedError
from radio.ports.channel import Channel
from radio.rig_models import RigModel
from radio.spec import RadioOptions
from radio.status import RigState

STATUS = r"IF(?P<hz>\d{11}).{15}[01](?P<mode>\w)(?P<vfo>\d).{6}"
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


ELECRAFT = KenwoodDialect(
    cw="KY {};",
    stop_cw="KY \x04;RX;",
    prosigns="+*=(",
    play=("SWT21;", "SWT31;", "SWT35;", "SWT39;"),
    # Not the REC key: tapped while nothing plays, it gets ready to record over a memory.
    stop_voice="RX;",
    modes=COMMON_MODES | {"6": "DATA", "9": "DATA"},
)
DIALECTS = {
    "480": KenwoodDialect(stop_cw="KY0;RX;"),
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


class Driver(AsciiCat):
    """The CAT driver for Kenwood and Elecraft rigs."""

    id_digits = 3

    def __init__(self, channel: Channel, model: RigModel, options: RadioOptions) -> None:
        super().__init__(channel, model, options)
        self._dialect = DIALECTS[model.dialect]
        self._vfo = "A"
        prosigns = zip(("<AR>", "<SK>", "<BT>", "<KN>"), self._dialect.prosigns, strict=True)
        self.text_buffer = TextBufferSpec(24, dict(prosigns), joins=self._dialect.cw != PADDED_CW)

    async def identify(self) -> None:
        await super().identify()
        if self.rig_id == TS_590S:
            self._dialect = self._dialect._replace(cw=FRONT_PADDED_CW)
            self.text_buffer = self.text_buffer._replace(joins=True, leading_space=False)

    def parse_status(self, frame: bytes) -> RigState | None:
        found = match_end(STATUS, frame)
        if not found or not int(found["hz"]) or found["mode"] not in self._dialect.modes:
            return None
        self._vfo = "B" if found["vfo"] == "1" else "A"
        return RigState(int(found["hz"]), logged_mode(self._dialect.modes[found["mode"]]))

    async def read(self) -> RigState:
        state = await super().read()
        if state.mode in ("SSB", "FM") and await self._data_flag():
            return RigState(state.hz, "DATA")
        return state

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
        self.register_stop("cw", self._dialect.stop_cw.encode())
        await self.set(self._dialect.cw.format(text))

    async def play(self, memory: int, limit: float) -> None:
        self.register_stop("voice", self._dialect.stop_voice.format(memory).encode(), limit)
        await self.set(self._dialect.play[memory - 1])

    async def transmitting(self) -> bool:
        return await self.get("IF;", r"IF\d{11}.{15}([01]).{8}") == "1"

    async def _data_flag(self) -> bool:
        try:
            return self._dialect.data_flag and await self.get("DA;", r"DA([01])") == "1"
        except RefusedError:
            return False
