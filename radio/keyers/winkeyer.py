"""K1EL WinKeyer 2 and 3, and their clones, in host mode."""

import asyncio
import contextlib
from itertools import count

from radio.cat.base import TextBufferSpec
from radio.errors import NoReplyError
from radio.guard.guard_process import NO_LINE, OutputLines
from radio.i18n import _
from radio.keyers.base import PortKeyer
from radio.keyers.paced import PacedKeyer
from radio.ports.channel import Channel
from radio.ports.serial_port import open_serial

NO_OP, CLEAR, ASK_STATUS = b"\x13", b"\x0a", b"\x15"
HOST_OPEN, HOST_CLOSE, ECHO_TEST = b"\x00\x02", b"\x00\x03", b"\x00\x04"
STOP = CLEAR + b"\x0b\x00"  # empty the buffer; key up
FULL, BREAK_IN, BUSY = 0x01, 0x02, 0x04
OUTPUT_1, SIDETONE = 0x04, 0x02
ANSWER_SECONDS = 0.7
POWER_UP_SECONDS = 0.5
POWERED_TRIES = 4  # an Arduino clone takes two seconds to start
KNOB_SPEEDS = range(10, 51)
# 1B joins the next two letters. A clone's buffer counts as full at 20 bytes.
TEXT_BUFFER = TextBufferSpec(
    14, {sign: "\x1b" + sign[1:3] for sign in ("<AR>", "<SK>", "<BT>", "<KN>")}
)


def parse_status(byte: int) -> int | None:
    """Return the flags of a status byte, or None for the speed pot or echoed text."""
    return byte & 0x1F if byte & 0xE0 == 0xC0 else None


def parse_knob(byte: int) -> int | None:
    """Return the speed that a byte from the speed knob stands for, or None for another byte."""
    return KNOB_SPEEDS[0] + (byte & 0x3F) if byte & 0xC0 == 0x80 else None


class WinKeyer(PacedKeyer, PortKeyer):
    """Sends CW to a WinKeyer on a serial port, and polls it to see that it is there."""

    _channel: Channel | None = None  # set once the device has proved to be a WinKeyer
    _flags = 0

    async def open(self) -> Channel:
        return await open_serial(self._spec.device or "", 1200, 2, dtr=self._options.winkeyer_dtr)

    async def serve(self, channel: Channel) -> None:
        # The port stays open between tries: Arduino clones restart each time that it opens.
        has_answered = False
        try:
            await asyncio.sleep(POWER_UP_SECONDS * self._options.winkeyer_dtr)
            for tries in count(1):
                with contextlib.suppress(TimeoutError):
                    await self._handshake(channel)
                    has_answered = True
                    await self._poll_status(channel)
                self.down(_("The WinKeyer does not answer."))
                self._channel = None
                if tries == POWERED_TRIES and not has_answered:
                    # This may be the wrong port, on which DTR is a rig's key.
                    with contextlib.suppress(OSError):
                        OutputLines(channel.fd, "dtr", NO_LINE).drop()
        finally:
            if self._channel:
                self._channel.write_if_possible(STOP + HOST_CLOSE)  # back to its own settings
            self._channel = None

    async def _handshake(self, channel: Channel) -> None:
        """Check that the device is a WinKeyer, enter host mode and configure it."""
        received: asyncio.Queue[int] = asyncio.Queue()

        def collect(data: bytes) -> None:
            for byte in data:
                received.put_nowait(byte)

        channel.on_data = collect
        async with asyncio.timeout(ANSWER_SECONDS):
            # The no-ops complete any command that was cut off.
            channel.write(NO_OP * 3 + HOST_CLOSE + ECHO_TEST + b"U")
            while await received.get() != ord("U"):
                pass
        async with asyncio.timeout(ANSWER_SECONDS):
            channel.write(HOST_OPEN)
            while not 9 <= await received.get() < 0x40:  # its version
                pass
        options = self._options
        pins = bytes([0x09, OUTPUT_1 | SIDETONE | options.ptt])
        delays = bytes([0x04, -(-options.ptt_lead_ms // 10), -(-options.ptt_tail_ms // 10)])
        knob = bytes([0x05, KNOB_SPEEDS[0], len(KNOB_SPEEDS) - 1, 0x00])
        channel.write(STOP + pins + (delays if options.ptt else b"\x04\x00\x00") + knob)
        self._channel, self._flags = channel, 0
        self._send_speed()
        self.up()

    async def _poll_status(self, channel: Channel) -> None:
        """Poll the status until the device stops answering, which raises TimeoutError."""
        answered, is_started = asyncio.Event(), False

        def on_data(data: bytes) -> None:
            nonlocal is_started
            for byte in data:
                if (flags := parse_status(byte)) is not None:
                    answered.set()
                    self._take_status(flags)
                    is_started = True
                # The knob's position at the start is not a turn: a WKmini has no knob at all.
                elif (wpm := parse_knob(byte)) and is_started:
                    self.set_speed(wpm)

        channel.on_data = on_data
        while True:
            answered.clear()
            channel.write(ASK_STATUS)
            async with asyncio.timeout(2 * ANSWER_SECONDS):
                await answered.wait()
            await asyncio.sleep(0.5)

    def _take_status(self, flags: int) -> None:
        self._flags = flags
        if flags & BREAK_IN:
            self._interrupt(_("The paddle took over."))
            self._events.interrupted()  # also between two messages

    def _text_buffer(self) -> TextBufferSpec:
        return TEXT_BUFFER

    async def _send_chunk(self, text: str, first: bool) -> None:
        while self._flags & FULL and self._channel:
            await asyncio.sleep(0.02)
        if self._channel is None:
            raise NoReplyError(_("The WinKeyer does not answer."))
        self._channel.guard.on_exit(STOP + HOST_CLOSE)
        self._channel.write(text.encode("ascii"))

    def _is_busy(self) -> bool:
        return bool(self._flags & BUSY)

    def _abort(self) -> None:
        if self._channel:
            self._channel.write_if_possible(STOP)

    def _send_speed(self) -> None:
        if self._channel:
            self._channel.write_if_possible(bytes([0x02, self.wpm]))
