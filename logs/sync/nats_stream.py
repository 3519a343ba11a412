"""A log on a NATS server: one JetStream stream, whose messages are lines of the journal."""

import hashlib
import json
import time
import zlib
from collections.abc import Callable
from typing import NamedTuple

from nats.aio.msg import Msg
from nats.js import api
from nats.js.errors import NotFoundError

from logs.sync.bookmark import StreamPlace
from logs.sync.link_speed import Window
from logs.sync.nats_client import NO_TIMEOUT, NatsConnection, traffic

STREAM_PREFIX = "noroshi-"

_PULL_MESSAGES = 1_024
_PULL_BYTES = 1 << 20  # bounds the memory of catching up
_BATCH_BYTES = 1 << 15
_ENVELOPE = 1_024  # more than the subjects and headers of a message


class StreamMessage(NamedTuple):
    """One message of a log's stream, which holds one or more journal lines."""

    data: bytes
    place: StreamPlace
    last: bool


class StreamInfo(NamedTuple):
    """The range of a stream's messages. `last` is the highest sequence number."""

    last: int
    missing: int
    """How many messages up to the last the server no longer has."""


def stream_name(log_id: str) -> str:
    """Return a log's stream name. It comes from the id, so that namesakes cannot share one."""
    return STREAM_PREFIX + hashlib.sha256(log_id.encode(errors="replace")).hexdigest()[:24]


class LogStream:
    """Reads and writes one log's stream, and its positions' statuses, for one connection."""

    def __init__(self, connection: NatsConnection, name: str, wake: Callable[[], None]) -> None:
        """`wake` is called when `take` has something to do."""
        self.name, self._wake, self._answer = name, wake, connection.answer
        self._client, self._jetstream = connection.client, connection.jetstream
        self._sending, self._receiving = Window(_BATCH_BYTES), Window(_PULL_BYTES)
        self._consumer = self._inbox = ""
        self._arrived: list[StreamMessage] = []
        self._pulls = self._pulled = self._last_size = 0
        self._pulled_at: float | None = None
        """When the open request for messages was made, if there is one."""
        self._has_idled = False

    @property
    def largest_message(self) -> int:
        return self._client.max_payload - _ENVELOPE

    @property
    def batch_size(self) -> int:
        """How many bytes of lines to put into the next message."""
        return min(self._sending.size, self.largest_message)

    async def open(self, log_name: str) -> StreamInfo:
        """Make the stream if it is not there."""
        try:
            return await self.info()
        except NotFoundError:
            config = api.StreamConfig(
                name=self.name,
                description=log_name,
                subjects=[f"{self.name}.events"],
                storage=api.StorageType.FILE,
            )
            await self._answer(self._jetstream.add_stream(config))
            return await self.info()

    async def info(self) -> StreamInfo:
        """Ask about the stream. Raises if it, or this reader's place in it, has gone."""
        if self._consumer:
            consumer = await self._answer(self._jetstream.consumer_info(self.name, self._consumer))
            if not consumer.num_waiting:
                self._end_pull()  # the server says nothing when a request is filled to the byte
        state = (await self._answer(self._jetstream.stream_info(self.name))).state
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
        info = await self._answer(self._jetstream.add_consumer(self.name, config))
        traffic.debug("reading %s from message %d, %s to come", self.name, first, info.num_pending)
        self._consumer, self._inbox = info.name, self._client.new_inbox()
        await self._client.subscribe(f"{self._inbox}.*", cb=self._delivered)
        return bool(info.num_pending)

    async def take(self) -> list[StreamMessage]:
        """Return the messages that have arrived, and ask for more. Never waits for them."""
        if self._client.is_closed:
            raise ConnectionResetError
        arrived, self._arrived = self._arrived, []
        if self._pulled_at is None:
            await self._pull()
        return arrived

    async def store(self, data: bytes, missing: int) -> None:
        """Add a message and wait until the server has it. `missing` is from StreamInfo."""
        # Positions on one Pi all send each QSO, and the server keeps one. After a purge it
        # would drop the refill as a repeat too, if the id were still the same.
        headers = {"Nats-Msg-Id": f"{missing}-{hashlib.sha256(data).hexdigest()[:32]}"}
        traffic.debug("> %d bytes: %s", len(data), data)
        began = time.monotonic()
        request = self._jetstream.publish(f"{self.name}.events", data, headers=headers)
        stored = await self._answer(request, len(data))
        traffic.debug("stored as message %d", stored.seq)
        if len(data) > self._sending.size // 2:
            self._sending.took(time.monotonic() - began)

    async def subscribe_statuses(self, on_status: Callable[[bytes], None]) -> None:
        """Have `on_status` called with each status that a position publishes."""

        async def deliver(message: Msg) -> None:
            traffic.debug("< status %s", message.data)
            on_status(message.data)

        await self._client.subscribe(f"{self.name}.crew", cb=deliver, pending_msgs_limit=256)

    async def publish_status(self, data: bytes) -> None:
        """Send a status to the positions that are connected now. The server does not keep it."""
        traffic.debug("> status %s", data)
        await self._client.publish(f"{self.name}.crew", data)
        await self._answer(self._client.flush(NO_TIMEOUT))

    async def _pull(self) -> None:
        # The client's own `fetch` has no limit in bytes, and holds messages back for a full batch.
        request = {
            "batch": _PULL_MESSAGES,
            "max_bytes": max(self._receiving.size, self._last_size + _ENVELOPE),
        }
        self._pulls, self._pulled, self._pulled_at = self._pulls + 1, 0, time.monotonic()
        self._has_idled = False
        await self._client.publish(
            f"{api.DEFAULT_PREFIX}.CONSUMER.MSG.NEXT.{self.name}.{self._consumer}",
            json.dumps(request).encode(),
            reply=f"{self._inbox}.{self._pulls}",
        )

    def _end_pull(self) -> None:
        if self._pulled_at is not None and self._pulled and not self._has_idled:
            self._receiving.took(time.monotonic() - self._pulled_at)
        self._pulled_at = None
        self._wake()

    async def _delivered(self, message: Msg) -> None:
        if message.reply:
            self._keep(message)
        elif message.subject == f"{self._inbox}.{self._pulls}":
            # The server's own word that the request is over: the next message does not fit in it.
            if not self._pulled:
                doubled = 2 * max(self._receiving.size, self._last_size)
                self._last_size = min(doubled, self._client.max_payload)
            self._end_pull()

    def _keep(self, message: Msg) -> None:
        metadata, data = message.metadata, message.data
        place = StreamPlace(metadata.sequence.stream, str(metadata.timestamp), zlib.crc32(data))
        traffic.debug("< message %d, %d bytes: %s", place.sequence, len(data), data)
        self._arrived.append(StreamMessage(data, place, not metadata.num_pending))
        self._pulled, self._last_size = self._pulled + 1, len(data)
        self._has_idled |= not metadata.num_pending
        if self._pulled == _PULL_MESSAGES:
            self._end_pull()
        self._wake()
