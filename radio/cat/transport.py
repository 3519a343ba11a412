"""Requests and replies over a CAT port, one request at a time."""

import asyncio
import time
from abc import abstractmethod
from collections import Counter
from collections.abc import Awaitable, Callable, Mapping
from typing import Any, TypeVar

from radio.cat.base import CatDriver, silence_text, unsupported
from radio.errors import NoReplyError, RadioError, RefusedError
from radio.i18n import _
from radio.ports.channel import Channel
from radio.rig_models import RigModel
from radio.spec import RadioOptions

T = TypeVar("T")
_MOST_UNANSWERED = 2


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


def mode_name(code: T, codes: Mapping[T, str]) -> str:
    """Return the mode that a protocol's code stands for, or raise RefusedError that names it."""
    if code not in codes:
        shown = f"{code:02X}" if isinstance(code, int) else code
        raise RefusedError(_("The rig is in an unknown mode ({code}).").format(code=shown))
    return codes[code]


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
        self._optional_answers: dict[str, Any] = {}
        self._unanswered = Counter[str]()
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

    async def optional(self, name: str, ask: Callable[[], Awaitable[T]], default: T) -> T:
        """Ask what not every rig or firmware can tell. Without an answer, return the last one.

        A rig that has only ever ignored the question is soon spared it, since each try is slow.
        """
        if name in self._optional_answers or self._unanswered[name] < _MOST_UNANSWERED:
            try:
                self._optional_answers[name] = await ask()
            except RefusedError:
                pass
            except NoReplyError:
                self._unanswered[name] += 1
        answer: T = self._optional_answers.get(name, default)
        return answer

    def pieces(self, request: bytes) -> list[bytes]:
        """Split a request where a slow model needs its pause."""
        return [request]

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
        *early, last = self.pieces(request) if self.model.pause else [request]
        self._listener = on_frame
        timer = loop.call_later(self.reply_seconds + len(early) * self.model.pause, time_out)
        try:
            for piece in early:
                self._channel.write(piece)
                await asyncio.sleep(self.model.pause)
            self._channel.write(last)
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
        return NoReplyError(silence_text(self.model, self._options))

    def _receive(self, data: bytes) -> None:
        if self._listener:
            self._received = (self._received + data)[: self.max_reply_bytes]
            frames, rest = self.split(self._unread + data)
            self._unread = rest[-self.max_reply_bytes :]
            for frame in frames:
                self._listener(frame)
