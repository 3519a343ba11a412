"""Icom CI-V: FE FE, to, from, command, data, FD."""

import contextlib
from collections.abc import Callable
from functools import partial
from typing import NamedTuple, TypeVar

from radio.cat.base import TextBufferSpec, unsupported
from radio.cat.transport import CatTransport, logged_mode, mode_code, mode_name, refused
from radio.errors import RefusedError
from radio.ports.channel import Channel
from radio.rig_models import RigModel
from radio.spec import RadioOptions
from radio.status import RigState

T = TypeVar("T")
CONTROLLER = 0xE0
OK, NG = b"\xfb", b"\xfa"
MODES = {
    0x00: "LSB",
    0x01: "USB",
    0x02: "AM",
    0x03: "CW",
    0x04: "RTTY",
    0x05: "FM",
    0x06: "FM",
    0x07: "CW",
    0x08: "RTTY",
    0x12: "DATA",
    0x13: "DATA",
    0x17: "DV",
    0x22: "DATA",
    0x23: "DATA",
}
WITH_DATA_FLAG = ("LSB", "USB", "AM", "FM")
TRANSMIT_FREQUENCY, OTHER_VFO = b"\x1c\x03", b"\x25\x01"


class IcomDialect(NamedTuple):
    """The commands in which one family of CI-V rigs differs. An empty one is not used."""

    has_command_26: bool = True  # mode and data flag of the VFO in use, in one request
    data_flag: bytes = b"\x1a\x06"
    reports_split: bool = True
    transmit_frequency: bytes = TRANSMIT_FREQUENCY
    modes: dict[int, str] = MODES


_OLDER = IcomDialect(has_command_26=False, transmit_frequency=b"")
DIALECTS = {
    "": IcomDialect(),
    "7100": IcomDialect(transmit_frequency=OTHER_VFO),
    "9700": IcomDialect(has_command_26=False),  # which would reach only MAIN
    "9100": _OLDER,
    "7200": _OLDER._replace(data_flag=b"\x1a\x04"),
    "7000": _OLDER._replace(data_flag=b""),
    # Its 1A 06 is the RIT. It has no RTTY, and some report FM with that code.
    "910": _OLDER._replace(data_flag=b"", modes={0x05: "FM"} | MODES | {0x04: "FM"}),
    "g90": _OLDER._replace(reports_split=False),
    "x6100": IcomDialect(reports_split=False),
}


def parse_hz(data: bytes) -> int | None:
    """Decode a frequency in little-endian BCD, or return None."""
    if data == b"\xff":  # a blank memory channel
        raise refused()
    digits = data[::-1].hex()
    return (int(digits) or None) if len(data) in (5, 6) and digits.isdigit() else None


def parse_mode(data: bytes) -> int | None:
    """Return the mode's code from the reply to command 04, in which a filter may follow it."""
    return data[0] if len(data) in (1, 2) else None


def parse_mode_and_flag(data: bytes) -> tuple[int, bool] | None:
    """Decode the reply to command 26: the mode's code, and the flag that makes it DATA."""
    return (data[0], data[1] > 0) if len(data) == 3 else None


def parse_split(data: bytes) -> bool | None:
    return data[0] == 0x01 if len(data) == 1 else None  # 10 to 13 are repeater shifts


def parse_flag(data: bytes) -> bool | None:
    return data[0] > 0 if len(data) in (1, 2) and data[0] <= 3 else None


class Driver(CatTransport):
    """The CAT driver for Icom rigs."""

    text_buffer = TextBufferSpec(30, {"<AR>": "^AR", "<SK>": "^SK", "<BT>": "^BT", "<KN>": "^KN"})

    def __init__(self, channel: Channel, model: RigModel, options: RadioOptions) -> None:
        super().__init__(channel, model, options)
        self._address = options.civ_address or model.address
        self._dialect = DIALECTS[model.dialect]
        self._has_command_26 = self._dialect.has_command_26  # old firmware lacks it
        self._last_split: RigState | None = None

    @staticmethod
    def split(data: bytes) -> tuple[list[bytes], bytes]:
        *chunks, rest = data.split(b"\xfd")
        frames = [chunk.rpartition(b"\xfe\xfe")[2] for chunk in chunks if b"\xfe\xfe" in chunk]
        return [frame for frame in frames if b"\xfc" not in frame], rest  # FC marks a collision

    def pieces(self, request: bytes) -> list[bytes]:
        return [bytes([byte]) for byte in request]

    def probe(self) -> tuple[bytes, Callable[[bytes], object]]:
        return self._frame(b"\x03"), partial(self._parse_reply, b"\x03", parse_hz)

    async def identify(self) -> None:
        """Do nothing: every frame carries the address, so only the configured rig obeys."""

    async def read(self) -> RigState:
        hz, mode = await self._get(b"\x03", parse_hz), logged_mode(await self._mode())
        is_split = self._dialect.reports_split and await self.optional(
            "split", partial(self._get, b"\x0f", parse_split), False
        )
        self._last_split = await self._read_split(mode) if is_split else None
        return self._last_split or RigState(hz, mode)

    async def _read_split(self, mode: str) -> RigState:
        """Read both frequencies. While the rig transmits, it reports the transmit VFO as in use."""
        command, last = self._dialect.transmit_frequency, self._last_split
        ask_sending = partial(self.optional, "sending", self.transmitting, False)
        was_sending = await ask_sending()
        hz, transmit_hz = await self._get(b"\x03", parse_hz), None
        if command:
            transmit_hz = await self.optional("tx", partial(self._get, command, parse_hz), None)
        if was_sending or await ask_sending():
            hz = last.hz if last else hz
            if command == OTHER_VFO:
                transmit_hz = last.transmit_hz if last else None
        return RigState(hz, mode, True, transmit_hz)

    async def _mode(self) -> str:
        code, flag = await self._mode_and_flag()
        mode = mode_name(code, self._dialect.modes)
        if mode in WITH_DATA_FLAG and (await self._data_flag() if flag is None else flag):
            return "DATA"
        return mode

    async def _mode_and_flag(self) -> tuple[int, bool | None]:
        if self._has_command_26:
            with contextlib.suppress(RefusedError):
                return await self._get(b"\x26\x00", parse_mode_and_flag)
            self._has_command_26 = False
        return await self._get(b"\x04", parse_mode), None

    async def set_hz(self, hz: int) -> None:
        digits = f"{hz:010d}" if hz < 10**10 else f"{hz:012d}"
        await self._set(b"\x05" + bytes.fromhex(digits)[::-1])

    async def set_mode(self, mode: str) -> None:
        flag, modes = self._dialect.data_flag, self._dialect.modes
        if mode == "DATA" and not flag:
            raise unsupported()
        try:
            await self._set(bytes([0x06, mode_code("USB" if mode == "DATA" else mode, modes)]))
        except RefusedError:
            if modes[0x04] != mode or mode != "FM":
                raise
            await self._set(b"\x06\x04")
        if mode == "DATA":
            await self._set(flag + b"\x01\x01")
        elif mode in WITH_DATA_FLAG and await self._data_flag():
            await self._set(flag + b"\x00\x00")

    async def set_speed(self, wpm: int) -> None:
        level = round((wpm - 6) * 255 / 42)
        await self._set(b"\x14\x0c" + bytes.fromhex(f"{level:04d}"))

    async def send_cw(self, text: str) -> None:
        self.register_stop("cw", self._frame(b"\x17\xff"))
        await self._set(b"\x17" + text.encode("ascii"))

    async def play(self, memory: int, limit: float) -> None:
        self.register_stop("voice", self._frame(b"\x28\x00\x00"), limit)
        await self._set(bytes([0x28, 0x00, memory]))

    async def transmitting(self) -> bool:
        return await self._get(b"\x1c\x00", parse_flag)

    async def query(self, command: bytes) -> bytes:
        return await self._get(command, bytes)

    async def _data_flag(self) -> bool:
        ask = partial(self._get, self._dialect.data_flag, parse_flag)
        return bool(self._dialect.data_flag) and await self.optional("data", ask, False)

    async def _get(self, command: bytes, parse: Callable[[bytes], T | None]) -> T:
        return await self.request(self._frame(command), partial(self._parse_reply, command, parse))

    async def _set(self, body: bytes) -> None:
        await self.request(
            self._frame(body), partial(self._parse_reply, OK, lambda rest: not rest or None)
        )

    def _frame(self, body: bytes) -> bytes:
        return bytes([0xFE, 0xFE, self._address, CONTROLLER]) + body + b"\xfd"

    def _parse_reply(
        self, command: bytes, parse: Callable[[bytes], T | None], frame: bytes
    ) -> T | None:
        # Echoes, transceive reports and other rigs on the bus all have other addresses.
        if frame[:2] != bytes([CONTROLLER, self._address]):
            return None
        body = frame[2:]
        if body == NG:
            raise refused()
        return parse(body[len(command) :]) if body.startswith(command) else None
