"""CW through cwdaemon, which takes one request in each UDP datagram."""

import asyncio

from radio.cat.base import TextBufferSpec
from radio.errors import PortLostError
from radio.i18n import _
from radio.keyers.base import PortKeyer
from radio.keyers.paced import PacedKeyer
from radio.ports.channel import Channel
from radio.ports.network import connect

STOP_COMMANDS = (b"\x1b4", b"\x1ba0")  # abort; PTT off
MAX_LEAD_MS = 50
# To cwdaemon a hyphen means "slower", so it cannot be sent.
TEXT_BUFFER = TextBufferSpec(40, {"<AR>": "*", "<SK>": "<", "<BT>": "=", "<KN>": "(", "-": ""})


class CwdaemonKeyer(PacedKeyer, PortKeyer):
    """Sends CW to a cwdaemon over the network."""

    _channel: Channel | None = None
    _chunk_count = 0
    _expected_reply = b""  # sent by the daemon when it has keyed the latest chunk

    async def open(self) -> Channel:
        return await connect("cwdaemon", self._spec.host, self._spec.port, datagrams=True)

    async def serve(self, channel: Channel) -> None:
        # Its absence shows only as a refused datagram, so the speed is repeated as a ping.
        self._channel, channel.on_data = channel, self._on_data
        lead = max(1, min(self._options.ptt_lead_ms, MAX_LEAD_MS))  # to cwdaemon, 0 is "no PTT"
        try:
            if self._options.ptt:
                channel.write(b"\x1bd%d" % lead)
            while True:
                self._send_speed()
                await asyncio.sleep(0.1)
                if not channel.lost.done():
                    self.up()
                await asyncio.sleep(0.9)
        finally:
            self._channel = None

    def _on_data(self, data: bytes) -> None:
        if data.strip() == self._expected_reply:
            self._expected_reply = b""

    def _text_buffer(self) -> TextBufferSpec:
        return TEXT_BUFFER

    async def _send_chunk(self, text: str, first: bool) -> None:
        if self._channel is None:
            raise PortLostError(_("The port is closed."))
        self._channel.guard.on_exit(*STOP_COMMANDS)
        self._chunk_count += 1
        self._expected_reply = b"h%d" % self._chunk_count
        self._channel.write(b"\x1b" + self._expected_reply)
        self._channel.write(text.encode("ascii"))

    def _is_busy(self) -> bool:
        return bool(self._expected_reply)

    def _abort(self) -> None:
        self._expected_reply = b""
        if self._channel and self._chunk_count:
            self._channel.write_if_possible(*STOP_COMMANDS)

    def _send_speed(self) -> None:
        if self._channel:
            self._channel.write_if_possible(b"\x1b2%d" % self.wpm)
