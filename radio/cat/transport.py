"""Requests and replies over a CAT port, one request at a time."""

import asyncio
import time
from abc import abstractmethod
from collections.abc import Callable
from typing import TypeVar

from radio.cat.base import CatDriver, unsupported
from radio.errors import NoReplyError, RadioError, RefusedError
from radio.i18n import _
from radio.ports.channel import Channel
from radio.rig_models import RigModel
from radio.spec import RadioOptions

T = TypeVar("T")


def refused() -> RefusedError:
    return RefusedError(_("The rig answers with an error."))


def garbled() -> NoReplyError:
    return NoReplyError(_("The rig's answers are garbled. Check baud rate and model."))


def mode_code(mode: str, codes: dict[T, str]) -> T:
    """Return a protocol's first code for a mode, or raise RefusedError if it has none."""
    for code, name in codes.items():
        if name == mode:
            return code
    raise unsupported()


def logged_mode(name: str) -> str:
    """Return a rig's mode as it is logged: LSB and USB are both SSB."""
    return "SSB" if name in ("LSB", "USB") else name


class CatTransport(CatDriver):
    """The base of the drivers that use a port: it matches replies to requests.

    A driver defines its framing in `split` and gives `request` a parser for each reply. A parser
    returns None for a frame that is not the reply, such as an echo, an unsolicited report or noise,
    and raises RefusedError for the protocol's error reply.
    """

    reply_seconds = 0.7
    max_reply_bytes = 256

    def __init__(self, channel: Channel, model: RigModel, options: RadioOptions) -> None:
        self.model = model
        self._options = options
        self._channel = channel
        self._request_lock = asyncio.Lock()
        self._listener: Callable[[bytes], None] | None = None
        self._unread = b""
        self._received = b""
        self._stop_commands: dict[str, bytes] = {}
        self._stops_to_repeat: dict[str, bytes] = {}
        self._in_sync = True
        channel.on_data = self._receive

    @staticmethod
    @abstractmethod
    def split(data: bytes) -> tuple[list[bytes], bytes]:
        """Return the complete frames in `data`, and the bytes that are left over."""

    @abstractmethod
    def probe(self) -> tuple[bytes, Callable[[bytes], object]]:
        """Return a query with an unmistakable reply, and the parser of that reply.

        It is used to resynchronise: whatever arrives before that reply is stale.
        """

    async def request(self, command: bytes, parse: Callable[[bytes], T | None]) -> T:
        """Send a command, and return the first frame that `parse` accepts."""
        async with self._request_lock:
            while not self._in_sync:
                await self._resynchronise()
            return await self._exchange(command, parse)

    def register_stop(self, kind: str, command: bytes, limit: float | None = None) -> None:
        """Register the command that stops "cw" or "voice". Call it before transmitting.

        The guard process sends it if the logger dies, or when `limit` seconds have passed.
        """
        self._stop_commands[kind] = command
        self._channel.guard.on_exit(*self._stop_commands.values())
        if limit:  # a little late, as it is meant for a logger that hangs
            self._channel.guard.set_standing(
                "limit", f"{time.monotonic() + limit + 0.5} {command.hex()}"
            )
        else:
            self.cancel_voice_limit()

    def cancel_voice_limit(self) -> None:
        self._channel.guard.cancel("limit")

    def abort(self, kind: str) -> None:
        if command := self._stop_commands.get(kind):
            self._channel.write_if_possible(command)
            self._stops_to_repeat[kind], self._in_sync = command, False
            if kind == "voice":
                self.cancel_voice_limit()

    async def _resynchronise(self) -> None:
        # A stop written out of turn may have collided with a reply, so it is sent again.
        request, parse = self.probe()
        stops, self._stops_to_repeat = b"".join(self._stops_to_repeat.values()), {}
        self._in_sync = True
        await self._exchange(stops + request, parse, ignore_refusals=True)

    async def _exchange(
        self, request: bytes, parse: Callable[[bytes], T | None], ignore_refusals: bool = False
    ) -> T:
        loop = asyncio.get_running_loop()
        outcome: asyncio.Future[T | RadioError] = loop.create_future()
        refusal: RadioError | None = None

        def on_frame(frame: bytes) -> None:
            nonlocal refusal
            try:
                resolve(parse(frame))
            except RefusedError as error:
                refusal = error
                if not ignore_refusals:
                    resolve(error)

        def resolve(result: T | RadioError | None) -> None:
            if result is not None and not outcome.done():
                outcome.set_result(result)

        def time_out() -> None:
            self._in_sync = False
            resolve(refusal or self._timeout_error(request))

        self._unread = self._received = b""
        self._channel.write(request)
        self._listener = on_frame
        timer = loop.call_later(self.reply_seconds, time_out)
        try:
            result = await outcome
        except asyncio.CancelledError:
            self._in_sync = False
            raise
        finally:
            self._listener = None
            timer.cancel()
        if isinstance(result, RadioError):
            raise result
        return result

    def _timeout_error(self, request: bytes) -> NoReplyError:
        """Return the error for a time-out, which depends on whether anything but an echo came."""
        if self._received.replace(request, b""):
            return garbled()
        return NoReplyError(_("The rig does not answer."))

    def _receive(self, data: bytes) -> None:
        if self._listener:
            self._received = (self._received + data)[: self.max_reply_bytes]
            frames, rest = self.split(self._unread + data)
            self._unread = rest[-self.max_reply_bytes :]
            for frame in frames:
                self._listener(frame)
