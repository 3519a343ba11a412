"""cwdaemon: one request in each UDP datagram, and no acknowledgements."""

import asyncio

from radio.cat.base import TextBufferSpec
from radio.errors import PortLostError
from radio.i18n import _
from radio.keyers.base import PortKeyer
from radio.keyers.paced import PacedKeyer
from radio.ports.channel import Channel
from radio.ports.network import connect

SILENCE = (b"\x1b4", b"\x1ba0")  # abort; PTT off
LONGEST_LEAD_MS = 50
# To cwdaemon a hyphen means "slower", so it cannot be sent.
FEED = TextBufferSpec(40, {"<AR>": "*", "<SK>": "<", "<BT>": "=", "<KN>": "(", "-": ""})


class Cwdaemon(PacedKeyer, PortKeyer):
    _channel: Channel | None = None
    _pieces = 0
    _awaited = b""  # what the daemon will say when it has keyed the latest piece

    async def open(self) -> Channel:
        return await connect("cwdaemon", self._spec.host, self._spec.port, datagrams=True)

    async def serve(self, channel: Channel) -> None:
        # Its absence shows only as a refused datagram, so the speed is repeated as a ping.
        self._channel, channel.on_data = channel, self._hear
        lead = min(self._options.ptt_lead_ms, LONGEST_LEAD_MS)
        try:
            if self._options.ptt:
                channel.write(b"\x1bd%d" % lead)
            while True:
                self._tell_speed()
                await asyncio.sleep(0.1)
                if not channel.lost.done():
                    self.up()
                await asyncio.sleep(0.9)
        finally:
            self._channel = None

    def _hear(self, data: bytes) -> None:
        if data.strip() == self._awaited:
            self._awaited = b""

    def _feed(self) -> TextBufferSpec:
        return FEED

    async def _hand_over(self, text: str, first: bool) -> None:
        if self._channel is None:
            raise PortLostError(_("The port is closed."))
        self._channel.guard.on_exit(*SILENCE)
        self._pieces += 1
        self._awaited = b"h%d" % self._pieces
        self._channel.write(b"\x1b" + self._awaited)
        self._channel.write(text.encode("ascii"))

    def _busy(self) -> bool:
        return bool(self._awaited)

    def _abort(self) -> None:
        self._awaited = b""
        if self._channel and self._pieces:
            self._channel.write_if_possible(*SILENCE)

    def _tell_speed(self) -> None:
        if self._channel:
            self._channel.write_if_possible(b"\x1b2%d" % self.wpm)
