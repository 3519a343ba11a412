"""A log on a NATS server: one JetStream stream, whose messages are lines of the journal.

This is the only module that imports nats-py.
"""

import asyncio
import hashlib
import socket
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager, suppress
from typing import NamedTuple

from nats.aio.client import Client
from nats.aio.msg import Msg
from nats.errors import Error, NoRespondersError, NoServersError
from nats.js import api
from nats.js.errors import APIError, NotFoundError, ServiceUnavailableError

from logs.sync.sync_url import TOKEN_VARIABLE, ServerAddress, without_secret
from rules.common.errors import NoroshiError
from rules.common.i18n import _
from rules.common.text import one_line

TIMEOUT = 5
"""Seconds of silence after which the connection counts as broken."""

_PREFIX = "noroshi-"
_PULL_BATCH = 256  # messages asked for at once, which bounds the memory of catching up
_JETSTREAM_OFF = (None, 10039, 10076)


class StreamMessage(NamedTuple):
    """One message of a log's stream, which holds one or more journal lines."""

    data: bytes
    sequence: int
    stored: str
    """When the server stored it. A refilled server uses the same sequence numbers again."""
    last: bool


class StreamInfo(NamedTuple):
    """The range of a stream's messages. `last` is the highest sequence number."""

    last: int
    missing: int
    """How many messages up to the last the server no longer has."""


def stream_name(log_id: str) -> str:
    """Return a log's stream name. It comes from the id, so that namesakes cannot share one."""
    return _PREFIX + hashlib.sha256(log_id.encode(errors="replace")).hexdigest()[:24]


@asynccontextmanager
async def connected(
    server: ServerAddress, wake: Callable[[], None]
) -> AsyncIterator["NatsConnection"]:
    """Connect to the server. Any network error inside the block becomes a NoroshiError."""
    client, causes, lifetime = Client(), list[Exception](), asyncio.timeout(None)

    async def failed(error: Exception) -> None:
        causes[:] = [error]

    async def closed() -> None:
        # A request would otherwise wait out its time for an answer that cannot come.
        with suppress(RuntimeError, AssertionError):
            lifetime.reschedule(0)

    try:
        async with asyncio.timeout(2 * TIMEOUT):
            # Reconnecting is left to the caller, which must find out what the server still has.
            await client.connect(
                f"{server.scheme}://{server.address}",
                error_cb=failed,
                closed_cb=closed,
                allow_reconnect=False,
                max_reconnect_attempts=1,
                reconnect_time_wait=0,
                connect_timeout=TIMEOUT,
                user=server.user or None,
                password=server.secret if server.user else None,
                token=None if server.user else server.secret or None,
            )
        async with lifetime:
            yield NatsConnection(client, wake)
    except (Error, OSError, ValueError, EOFError) as error:
        cause = causes[0] if causes and isinstance(error, NoServersError) else error
        raise NoroshiError(
            _explain(ConnectionResetError() if lifetime.expired() else cause, server)
        ) from None
    finally:
        with suppress(Exception):
            async with asyncio.timeout(0.5):
                await client.close()


class NatsConnection:
    """Reads and writes one log's stream, and the positions' statuses, on a NATS server."""

    def __init__(self, client: Client, wake: Callable[[], None]) -> None:
        self._client, self._wake = client, wake
        self._jetstream = client.jetstream(timeout=TIMEOUT)
        self._stream = self._consumer = self._inbox = ""
        self._arrived: list[StreamMessage] = []
        self._requested = 0

    @property
    def largest_message(self) -> int:
        return self._client.max_payload - 1024  # the client adds a header

    async def logs(self) -> dict[str, str]:
        """Return the name of each log on the server, by its stream."""
        found: list[api.StreamInfo] = []
        while page := await self._jetstream.streams_info(offset=len(found)):
            found += page
        names = {str(info.config.name): info.config.description or "" for info in found}
        return {stream: name for stream, name in names.items() if stream.startswith(_PREFIX)}

    async def open(self, stream: str, name: str | None = None) -> StreamInfo:
        """Select a stream. With the log's `name`, the stream is made if it is not there."""
        self._stream = stream
        try:
            return await self.info()
        except NotFoundError:
            if name is None:
                raise
        if any(other != stream and n == name for other, n in (await self.logs()).items()):
            message = _("The server has a different log named {name}. Join it, or rename this.")
            raise NoroshiError(message.format(name=one_line(name)))
        await self._jetstream.add_stream(
            name=stream,
            description=name,
            subjects=[f"{stream}.events"],
            storage=api.StorageType.FILE,
        )
        return await self.info()

    async def info(self) -> StreamInfo:
        if self._consumer:
            await self._jetstream.consumer_info(self._stream, self._consumer)  # raises if gone
        state = (await self._jetstream.stream_info(self._stream)).state
        return StreamInfo(state.last_seq, state.last_seq - state.messages)

    async def follow(self, first: int) -> bool:
        """Start reading at message number `first`. Return whether there is one yet."""
        config = api.ConsumerConfig(
            deliver_policy=api.DeliverPolicy.BY_START_SEQUENCE,
            opt_start_seq=first,
            ack_policy=api.AckPolicy.NONE,
            inactive_threshold=60,
            mem_storage=True,
        )
        info = await self._jetstream.add_consumer(self._stream, config)
        self._consumer, self._inbox = info.name, self._client.new_inbox()
        await self._client.subscribe(self._inbox, cb=self._delivered)
        return bool(info.num_pending)

    async def take(self) -> list[StreamMessage]:
        """Return the messages that have arrived. Never waits; `wake` is called for more."""
        if self._client.is_closed:
            raise ConnectionResetError
        arrived, self._arrived = self._arrived, []
        if self._requested <= _PULL_BATCH:
            # The client's own `fetch` holds messages back until a batch is full or times out.
            self._requested += _PULL_BATCH
            subject = f"{api.DEFAULT_PREFIX}.CONSUMER.MSG.NEXT.{self._stream}.{self._consumer}"
            await self._client.publish(subject, b'{"batch":%d}' % _PULL_BATCH, reply=self._inbox)
        return arrived

    async def store(self, data: bytes, missing: int) -> None:
        """Add a message and wait until the server has it. `missing` is from StreamInfo."""
        # Positions on one Pi all send each QSO, and the server keeps one. After a purge it
        # would drop the refill as a repeat too, if the id were still the same.
        headers = {"Nats-Msg-Id": f"{missing}-{hashlib.sha256(data).hexdigest()[:32]}"}
        await self._jetstream.publish(f"{self._stream}.events", data, headers=headers)

    async def subscribe_statuses(self, on_status: Callable[[bytes], None]) -> None:
        """Have `on_status` called with each status that a position publishes."""

        async def deliver(message: Msg) -> None:
            on_status(message.data)

        await self._client.subscribe(f"{self._stream}.crew", cb=deliver, pending_msgs_limit=256)

    async def publish_status(self, data: bytes) -> None:
        """Send a status to the positions that are connected now. The server does not keep it."""
        await self._client.publish(f"{self._stream}.crew", data)
        await self._client.flush(TIMEOUT)

    async def _delivered(self, message: Msg) -> None:
        if message.reply:  # without one, it is the server's own control message
            metadata = message.metadata
            self._requested -= 1
            self._arrived.append(
                StreamMessage(
                    message.data,
                    metadata.sequence.stream,
                    str(metadata.timestamp),
                    not metadata.num_pending,
                )
            )
            self._wake()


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
