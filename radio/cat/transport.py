"""Question and answer over a port, one request at a time."""

import asyncio
import time
from abc import abstractmethod
from collections.abc import Callable
from typing import TypeVar

from radio.cat.base import Cat, unsupported
from radio.cat.models import Model
from radio.errors import NoReplyError, RadioError, RefusedError
from radio.i18n import _
from radio.ports.channel import Channel
from radio.spec import RadioOptions

T = TypeVar("T")


def refused() -> RefusedError:
    return RefusedError(_("The rig answers with an error."))


def garbled() -> NoReplyError:
    return NoReplyError(_("The rig's answers are garbled. Check baud rate and model."))


def code_for(mode: str, codes: dict[T, str]) -> T:
    """The first of a protocol's codes for a mode."""
    for code, name in codes.items():
        if name == mode:
            return code
    raise unsupported()


def plain_mode(name: str) -> str:
    return "SSB" if name in ("LSB", "USB") else name


class CatTransport(Cat):
    """A driver names its framing in `split` and gives `ask` a parser for each reply.

    A parser returns None for a frame that is not the reply, such as an echo, an unasked
    report or noise, and raises RefusedError for the protocol's "no".
    """

    reply_seconds = 0.7
    longest_reply = 256

    def __init__(self, channel: Channel, model: Model, options: RadioOptions) -> None:
        self.model = model
        self._options = options
        self._channel = channel
        self._turn = asyncio.Lock()
        self._listener: Callable[[bytes], None] | None = None
        self._unread = b""
        self._heard = b""
        self._aborts: dict[str, bytes] = {}
        self._repeat: dict[str, bytes] = {}
        self._in_step = True
        channel.on_data = self._receive

    @staticmethod
    @abstractmethod
    def split(data: bytes) -> tuple[list[bytes], bytes]:
        """The complete frames in data, and what is left over."""

    @abstractmethod
    def probe(self) -> tuple[bytes, Callable[[bytes], object]]:
        """A read whose reply is like no other. Whatever arrives before that reply is stale."""

    async def ask(self, request: bytes, parse: Callable[[bytes], T | None]) -> T:
        async with self._turn:
            while not self._in_step:
                await self._catch_up()
            return await self._exchange(request, parse)

    def arm(self, what: str, abort: bytes, limit: float | None = None) -> None:
        """Before transmitting: say how to stop, for us and for the guard."""
        self._aborts[what] = abort
        self._channel.guard.on_exit(*self._aborts.values())
        if limit:  # a little late, as it is meant for a logger that hangs
            self._channel.guard.keep("limit", f"{time.monotonic() + limit + 0.5} {abort.hex()}")
        else:
            self.played()

    def played(self) -> None:
        self._channel.guard.cancel("limit")

    def abort(self, what: str) -> None:
        if command := self._aborts.get(what):
            self._channel.write_if_possible(command)
            self._repeat[what], self._in_step = command, False
            if what == "voice":
                self.played()

    async def _catch_up(self) -> None:
        # A stop written out of turn may have collided with a reply, so it is said again.
        request, parse = self.probe()
        stops, self._repeat = b"".join(self._repeat.values()), {}
        self._in_step = True
        await self._exchange(stops + request, parse, past_refusals=True)

    async def _exchange(
        self, request: bytes, parse: Callable[[bytes], T | None], past_refusals: bool = False
    ) -> T:
        loop = asyncio.get_running_loop()
        outcome: asyncio.Future[T | RadioError] = loop.create_future()
        refusal: RadioError | None = None

        def listen(frame: bytes) -> None:
            nonlocal refusal
            try:
                settle(parse(frame))
            except RefusedError as error:
                refusal = error
                if not past_refusals:
                    settle(error)

        def settle(result: T | RadioError | None) -> None:
            if result is not None and not outcome.done():
                outcome.set_result(result)

        def time_out() -> None:
            self._in_step = False
            settle(refusal or self._silence(request))

        self._unread = self._heard = b""
        self._channel.write(request)
        self._listener = listen
        timer = loop.call_later(self.reply_seconds, time_out)
        try:
            result = await outcome
        except asyncio.CancelledError:
            self._in_step = False
            raise
        finally:
            self._listener = None
            timer.cancel()
        if isinstance(result, RadioError):
            raise result
        return result

    def _silence(self, request: bytes) -> NoReplyError:
        if self._heard.replace(request, b""):
            return garbled()
        return NoReplyError(_("The rig does not answer."))

    def _receive(self, data: bytes) -> None:
        if self._listener:
            self._heard = (self._heard + data)[: self.longest_reply]
            frames, rest = self.split(self._unread + data)
            self._unread = rest[-self.longest_reply :]
            for frame in frames:
                self._listener(frame)
