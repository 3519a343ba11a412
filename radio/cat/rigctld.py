"""Hamlib's rigctld, in the extended form whose replies name their command."""

import contextlib
import re
from collections.abc import Callable
from functools import partial

from radio.cat.base import TextBufferSpec
from radio.cat.kenwood import DIALECTS
from radio.cat.transport import CatTransport, logged_mode, mode_code
from radio.errors import NoReplyError, PortLostError, RadioError, RefusedError
from radio.i18n import _
from radio.status import RigState

MODES = {
    "LSB": "LSB",
    "USB": "USB",
    "ECSSLSB": "LSB",
    "ECSSUSB": "USB",
    "RTTY": "RTTY",
    "RTTYR": "RTTY",
    "PKTUSB": "DATA",
    **dict.fromkeys(("CW", "CWR", "CWN"), "CW"),
    **dict.fromkeys(("FM", "FMN", "WFM"), "FM"),
    **dict.fromkeys(("AM", "AMN", "AMS", "SAM"), "AM"),
    **dict.fromkeys(("D-STAR", "C4FM"), "DV"),
}
DATA_MODE = r"PKT.*|.*-D.*|PSK.*|FAX"
FREQUENCY = r"Frequency: ([1-9]\d{0,11})(?:\.\d+)?\n"
YAESU_MODELS = range(1000, 2000)  # in Hamlib's numbering
# Icom and Elecraft. Hamlib pads the text for most other rigs, and the padding is keyed as a gap.
UNPADDED_MODELS = frozenset((*range(3000, 4000), 2029, 2044, 2045))
# Before 4.6 Hamlib cannot stop these rigs' CW, so their own command is passed through it.
KENWOOD_DIALECTS = {2014: "480", 2028: "480", 2031: "590", 2037: "590", 2041: "890"}
KENWOOD_DIALECTS |= {2029: "k3", 2043: "k3", 2044: "kx", 2045: "kx"}
RIG_OFFLINE_CODES = (b"-5", b"-6", b"-20")  # time-out, I/O error, switched off


def parse_reply(name: str, pattern: str, frame: bytes) -> str | None:
    """Return the first group of `pattern`, if `frame` is the reply to the command `name`."""
    start = frame.rfind(name.encode() + b":")
    if start < 0:
        return None
    body, _rprt, code = frame[start:].rpartition(b"RPRT ")
    if code.strip() in RIG_OFFLINE_CODES:
        raise RefusedError(_("rigctld gets no answer from the rig."))
    if code.strip() != b"0":
        raise RefusedError(_("rigctld reports error {code}.").format(code=int(code)))
    found = re.search(pattern, body.decode("latin-1"), re.ASCII)
    return found[1] if found else None


def stop_cw_commands(model: int) -> bytes:
    """Return the lines that stop the CW of a rig, given by its number in Hamlib."""
    lines = "+\\stop_morse\n+T 0\n"
    if dialect := KENWOOD_DIALECTS.get(model):
        raw = "".join(f"\\0x{byte:02x}" for byte in DIALECTS[dialect].stop_cw.encode())
        lines = f"+W {raw} 0\n{lines}"  # 0: wait for no reply from the rig
    return lines.encode()


class Driver(CatTransport):
    """The CAT driver for any rig behind Hamlib's rigctld."""

    reply_seconds = 20.0  # Hamlib itself takes 13 s to give up on a silent Icom
    # From 4.6 Hamlib cuts a text after 20 characters, and pads each part for a Kenwood.
    text_buffer = TextBufferSpec(
        20, {"<AR>": "+", "<SK>": "SK", "<BT>": "=", "<KN>": "("}, joins=False
    )
    max_reply_bytes = 16384  # dump_state
    _identified = _is_yaesu = False
    _model_number = 0
    _separator = " "  # between the command `b` and its text

    @staticmethod
    def split(data: bytes) -> tuple[list[bytes], bytes]:
        frames = re.findall(rb"(?s).*?RPRT -?\d{1,4}\n", data) if b"RPRT" in data else []
        return frames, data[sum(map(len, frames)) :]

    def probe(self) -> tuple[bytes, Callable[[bytes], object]]:
        # Any reply to it will do, even an error, or a rig that is off would cost a time-out.
        return b"+f\n", lambda frame: b"get_freq:" in frame or None

    async def identify(self) -> None:
        if not self._identified:
            # With --vfo the commands take other arguments, and which depends on the version.
            with contextlib.suppress(RefusedError):  # 4.5 obeys and still reports an error
                await self._run("\\set_vfo_opt 0", "set_vfo_opt")
            number = await self._run("\\dump_state", "dump_state", r":\s*\d+\n(\d+)\n")
            self._model_number = int(number)
            self._identified, self._is_yaesu = True, int(number) in YAESU_MODELS
            self.text_buffer = self.text_buffer._replace(joins=int(number) in UNPADDED_MODELS)
            if self._is_yaesu:  # no buffer and no stop, as with the native driver
                self.text_buffer = self.text_buffer._replace(size=12, buffered=False)

    async def read(self) -> RigState:
        hz = await self._run("f", "get_freq", FREQUENCY)
        name = await self._run("m", "get_mode", r"Mode: (.*)\n")
        mode = "DATA" if re.fullmatch(DATA_MODE, name) else MODES.get(name)
        if mode is None:
            raise RefusedError(_("The rig is in a mode that cannot be logged."))
        ask_split = partial(self._run, "s", "get_split_vfo", r"Split: (\d)")
        if await self.optional("split", ask_split, "0") == "0":
            return RigState(int(hz), logged_mode(mode))
        ask_hz = partial(self._run, "i", "get_split_freq", FREQUENCY)
        transmit_hz = int(await self.optional("tx", ask_hz, "0")) or None
        return RigState(int(hz), logged_mode(mode), True, transmit_hz)

    async def set_hz(self, hz: int) -> None:
        await self._run(f"F {hz}", "set_freq")

    async def set_mode(self, mode: str) -> None:
        await self._run(f"M {mode_code(mode, MODES)} -1", "set_mode")

    async def set_speed(self, wpm: int) -> None:
        await self._run(f"L KEYSPD {wpm}", "set_level")

    async def send_cw(self, text: str) -> None:
        if self._is_yaesu and not self._options.overwrite_keyer_memory:
            raise RadioError(_("CW erases a Yaesu's keyer memory 1: set overwrite_keyer_memory."))
        self.register_stop("cw", stop_cw_commands(self._model_number))
        if self._is_yaesu:
            text = text.ljust(2)  # Hamlib takes one character for the number of a memory to play
        echo = await self._run(f"b{self._separator}{text}", "send_morse", r": (.*)\n")
        if echo == f" {text}" and self.text_buffer.joins:
            self._separator = ""  # Hamlib 4.5 keys it, which would split a word

    async def play(self, memory: int, limit: float) -> None:
        # Before 4.6 there is no stop_voice_mem, but memory 0 stops most rigs.
        self.register_stop("voice", b"+\\stop_voice_mem\n+\\send_voice_mem 0\n+T 0\n", limit)
        await self._run(f"\\send_voice_mem {memory}", "send_voice_mem")

    async def transmitting(self) -> bool:
        return await self._run("t", "get_ptt", r"PTT: (\d)") != "0"

    async def _run(self, command: str, name: str, pattern: str = "()") -> str:
        try:
            return await self.request(f"+{command}\n".encode(), partial(parse_reply, name, pattern))
        except NoReplyError as error:
            raise PortLostError(_("rigctld does not answer.")) from error
