"""K1EL WinKeyer 2 and 3, and their clones, in host mode."""

import asyncio
import contextlib

from radio.cat.base import TextBufferSpec
from radio.errors import NoReplyError
from radio.i18n import _
from radio.keyers.base import PortKeyer
from radio.keyers.paced import PacedKeyer
from radio.ports.channel import Channel
from radio.ports.serial_port import open_serial

NO_OP, CLEAR, ASK_STATUS = b"\x13", b"\x0a", b"\x15"
HOST_OPEN, HOST_CLOSE, ECHO_TEST = b"\x00\x02", b"\x00\x03", b"\x00\x04"
SILENCE = CLEAR + b"\x0b\x00"  # empty the buffer; key up
FULL, BREAK_IN, BUSY = 0x01, 0x02, 0x04
OUTPUT_1, SIDETONE = 0x04, 0x02
ANSWER_SECONDS = 0.7
# 1B joins the next two letters. A clone's buffer counts as full at 20 bytes.
FEED = TextBufferSpec(14, {sign: "\x1b" + sign[1:3] for sign in ("<AR>", "<SK>", "<BT>", "<KN>")})


def parse_status(byte: int) -> int | None:
    """The flags of a status byte. Other bytes are the speed pot or echoed text."""
    return byte & 0x1F if byte & 0xE0 == 0xC0 else None


class WinKeyer(PacedKeyer, PortKeyer):
    _channel: Channel | None = None  # set once the device has proved to be a WinKeyer
    _status = 0

    async def open(self) -> Channel:
        return await open_serial(self._spec.device or "", 1200, 2, dtr=self._options.winkeyer_dtr)

    async def serve(self, channel: Channel) -> None:
        # The port stays open between tries: Arduino clones restart each time that it opens.
        try:
            while True:
                with contextlib.suppress(TimeoutError):
                    await self._greet(channel)
                    await self._keep_in_touch(channel)
                self.down(_("The WinKeyer does not answer."))
                self._channel = None
        finally:
            if self._channel:
                self._channel.write_if_possible(SILENCE + HOST_CLOSE)  # back to its own settings
            self._channel = None

    async def _greet(self, channel: Channel) -> None:
        heard: asyncio.Queue[int] = asyncio.Queue()

        def collect(data: bytes) -> None:
            for byte in data:
                heard.put_nowait(byte)

        channel.on_data = collect
        async with asyncio.timeout(ANSWER_SECONDS):
            # The no-ops complete any command that was cut off.
            channel.write(NO_OP * 3 + HOST_CLOSE + ECHO_TEST + b"U")
            while await heard.get() != ord("U"):
                pass
        async with asyncio.timeout(ANSWER_SECONDS):
            channel.write(HOST_OPEN)
            while not 9 <= await heard.get() < 0x40:  # its version
                pass
        options = self._options
        pins = bytes([0x09, OUTPUT_1 | SIDETONE | options.ptt])
        delays = bytes([0x04, -(-options.ptt_lead_ms // 10), -(-options.ptt_tail_ms // 10)])
        channel.write(SILENCE + pins + (delays if options.ptt else b"\x04\x00\x00"))
        self._channel, self._status = channel, 0
        self._tell_speed()
        self.up()

    async def _keep_in_touch(self, channel: Channel) -> None:
        answered = asyncio.Event()

        def listen(data: bytes) -> None:
            for status in map(parse_status, data):
                if status is not None:
                    answered.set()
                    self._status = status
                    if status & BREAK_IN:
                        self._cut_short(_("The paddle took over."))

        channel.on_data = listen
        while True:
            answered.clear()
            channel.write(ASK_STATUS)
            async with asyncio.timeout(2 * ANSWER_SECONDS):
                await answered.wait()
            await asyncio.sleep(0.5)

    def _feed(self) -> TextBufferSpec:
        return FEED

    async def _hand_over(self, text: str, first: bool) -> None:
        while self._status & FULL and self._channel:
            await asyncio.sleep(0.02)
        if self._channel is None:
            raise NoReplyError(_("The WinKeyer does not answer."))
        self._channel.guard.on_exit(SILENCE + HOST_CLOSE)
        self._channel.write(text.encode("ascii"))

    def _busy(self) -> bool:
        return bool(self._status & BUSY)

    def _abort(self) -> None:
        if self._channel:
            self._channel.write_if_possible(SILENCE)

    def _tell_speed(self) -> None:
        if self._channel:
            self._channel.write_if_possible(bytes([0x02, self.wpm]))
