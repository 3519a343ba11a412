"""A connection to a NATS server, which counts as broken only when nothing at all arrives."""

import asyncio
import logging
import socket
import time
from collections.abc import AsyncIterator, Awaitable
from contextlib import asynccontextmanager, suppress
from typing import Any, TypeVar

from nats.aio.client import Client
from nats.errors import Error, NoRespondersError, NoServersError
from nats.js.errors import APIError, ServiceUnavailableError

from logs.sync.link_speed import LinkSpeed
from logs.sync.sync_url import TOKEN_VARIABLE, ServerAddress, without_secret
from rules.common.errors import NoroshiError
from rules.common.i18n import _
from rules.common.text import one_line

NO_TIMEOUT = 3_600
"""For the client's own time-outs, which cannot tell a slow link from a broken one."""

_JETSTREAM_OFF = (None, 10039, 10076)
_T = TypeVar("_T")

traffic = logging.getLogger("noroshi.sync")


class LinkError(NoroshiError):
    """The connection could not be made, or has broken."""


class NatsConnection:
    """A connected client. Every request goes through `answer`, one at a time."""

    def __init__(self, client: Client, speed: LinkSpeed) -> None:
        self.client, self.speed = client, speed
        self.jetstream = client.jetstream(timeout=NO_TIMEOUT)
        self._silence: asyncio.Timeout | None = None
        self._allowed = 0.0
        # The client reports whole messages only, and one can take many seconds to arrive.
        parser: Any = client._ps
        self._parse, parser.parse = parser.parse, self._bytes_arrived

    async def answer(self, request: Awaitable[_T], size: int = 0) -> _T:
        """Wait for a request of `size` bytes. Raise TimeoutError if the link falls silent."""
        self._allowed, began = self.speed.timeout(size), time.monotonic()
        try:
            async with asyncio.timeout(self._allowed) as self._silence:
                result = await request
        finally:
            self._silence = None
        self.speed.answered_in(time.monotonic() - began)
        return result

    async def _bytes_arrived(self, data: bytes = b"") -> None:
        if self._silence and not self._silence.expired():
            self._silence.reschedule(asyncio.get_running_loop().time() + self._allowed)
        await self._parse(data)


@asynccontextmanager
async def connected(server: ServerAddress, speed: LinkSpeed) -> AsyncIterator[NatsConnection]:
    """Connect to the server. Any network error inside the block becomes a LinkError."""
    client, causes, lifetime = Client(), list[Exception](), asyncio.timeout(None)

    async def failed(error: Exception) -> None:
        causes[:] = [error]

    async def closed() -> None:
        # A request would otherwise wait out its time for an answer that cannot come.
        with suppress(RuntimeError, AssertionError):
            lifetime.reschedule(0)

    try:
        traffic.debug("connecting to %s", server.address)
        async with asyncio.timeout(2 * speed.timeout()):
            # Reconnecting is left to the caller, which must find out what the server still has.
            await client.connect(
                f"{server.scheme}://{server.address}",
                error_cb=failed,
                closed_cb=closed,
                allow_reconnect=False,
                max_reconnect_attempts=1,
                reconnect_time_wait=0,
                connect_timeout=round(speed.timeout()),
                user=server.user or None,
                password=server.secret if server.user else None,
                token=None if server.user else server.secret or None,
            )
        traffic.debug("connected to nats-server %s", client.connected_server_version)
        async with lifetime:
            yield NatsConnection(client, speed)
    except (Error, OSError, ValueError, EOFError) as error:
        cause = causes[0] if causes and isinstance(error, NoServersError) else error
        cause = ConnectionResetError() if lifetime.expired() else cause
        traffic.debug("link failed: %r", cause)
        raise LinkError(_explain(cause, server)) from None
    finally:
        with suppress(Exception):
            async with asyncio.timeout(0.5):
                await client.close()


def _explain(error: Exception, server: ServerAddress) -> str:
    if "authorization" in str(error).lower():
        message = _("The server wants the right token, in the URL or {variable}.")
    elif isinstance(error, NoRespondersError) or (
        isinstance(error, ServiceUnavailableError) and error.err_code in _JETSTREAM_OFF
    ):
        message = _("The server at {address} has no JetStream. Start it with -js.")
    elif isinstance(error, APIError):
        message = _("The server refuses: {reason}.")
    elif isinstance(error, socket.gaierror):
        message = _("The name in {address} is not known on this network.")
    elif isinstance(error, ConnectionRefusedError):
        message = _("No server is running at {address}.")
    elif isinstance(error, TimeoutError):
        message = _("The server at {address} does not answer.")
    else:
        message = _("No link to {address}: {reason}.")
    reason = getattr(error, "description", None) or getattr(error, "strerror", None) or str(error)
    reason = one_line(without_secret(reason))[:100] or _("the connection was closed")
    return message.format(address=server.address, variable=TOKEN_VARIABLE, reason=reason)
