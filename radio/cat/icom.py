"""Icom CI-V: FE FE, to, from, command, data, FD."""

import contextlib
from collections.abc import Callable
from functools import partial
from typing import TypeVar

from radio.cat.base import TextBufferSpec
from radio.cat.transport import CatTransport, logged_mode, mode_code, refused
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
    0x17: "DV",
    0x22: "DATA",
    0x23: "DATA",
}
WITH_DATA_FLAG = ("LSB", "USB", "AM", "FM")


def parse_hz(data: bytes) -> int | None:
    """Decode a frequency in little-endian BCD, or return None."""
    if data == b"\xff":  # a blank memory channel
        raise refused()
    digits = data[::-1].hex()
    return (int(digits) or None) if len(data) in (5, 6) and digits.isdigit() else None


def parse_mode(data: bytes) -> str | None:
    return MODES.get(data[0]) if len(data) in (1, 2) else None


def parse_mode_and_flag(data: bytes) -> str | None:
    """Decode the reply to command 26, in which a flag turns a voice mode into DATA."""
    mode = parse_mode(data[:1]) if len(data) == 3 else None
    return "DATA" if mode in WITH_DATA_FLAG and data[1] else mode


def parse_flag(data: bytes) -> bool | None:
    return data[0] > 0 if len(data) in (1, 2) and data[0] <= 3 else None


class Driver(CatTransport):
    """The CAT driver for Icom rigs."""

    text_buffer = TextBufferSpec(30, {"<AR>": "^AR", "<SK>": "^SK", "<BT>": "^BT", "<KN>": "^KN"})

    def __init__(self, channel: Channel, model: RigModel, options: RadioOptions) -> None:
        super().__init__(channel, model, options)
        self._address = options.civ_address or model.address
        self._has_command_26 = True  # mode and data flag in one request; old firmware lacks it

    @staticmethod
    def split(data: bytes) -> tuple[list[bytes], bytes]:
        *chunks, rest = data.split(b"\xfd")
        frames = [chunk.rpartition(b"\xfe\xfe")[2] for chunk in chunks if b"\xfe\xfe" in chunk]
        return [frame for frame in frames if b"\xfc" not in frame], rest  # FC marks a collision

    def probe(self) -> tuple[bytes, Callable[[bytes], object]]:
        return self._frame(b"\x03"), partial(self._parse_reply, b"\x03", parse_hz)

    async def identify(self) -> None:
        """Do nothing: every frame carries the address, so only the configured rig obeys."""

    async def read(self) -> RigState:
        hz = await self._get(b"\x03", parse_hz)
        return RigState(hz, logged_mode(await self._mode()))

    async def _mode(self) -> str:
        if self._has_command_26:
            with contextlib.suppress(RefusedError):
                return await self._get(b"\x26\x00", parse_mode_and_flag)
            self._has_command_26 = False
        mode = await self._get(b"\x04", parse_mode)
        return "DATA" if mode in WITH_DATA_FLAG and await self._data_flag() else mode

    async def set_hz(self, hz: int) -> None:
        digits = f"{hz:010d}" if hz < 10**10 else f"{hz:012d}"
        await self._set(b"\x05" + bytes.fromhex(digits)[::-1])

    async def set_mode(self, mode: str) -> None:
        await self._set(bytes([0x06, mode_code("USB" if mode == "DATA" else mode, MODES)]))
        if mode == "DATA":
            await self._set(b"\x1a\x06\x01\x01")
        elif mode in WITH_DATA_FLAG and await self._data_flag():
            await self._set(b"\x1a\x06\x00\x00")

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
        try:
            return await self._get(b"\x1a\x06", parse_flag)
        except RefusedError:
            return False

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
