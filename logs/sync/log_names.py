"""Decides which log a name on the server stands for, so that all positions end up in one log.

A rehearsal often leaves a log of the same name behind, on a Pi or on the server.
"""

import hashlib
import json
import os
from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple, Self

from nats.aio.msg import Msg
from nats.errors import NoRespondersError
from nats.js import api
from nats.js.errors import NotFoundError

from logs.journal.logbook import Logbook
from logs.sync.bookmark import Bookmark
from logs.sync.nats_client import NatsConnection, traffic
from logs.sync.nats_stream import STREAM_PREFIX, stream_name
from logs.sync.presence import MAX_NAME
from rules.common.errors import NoroshiError
from rules.common.i18n import _
from rules.common.text import one_line

_NAMES = "noroshi_names"
_REPLY_SECONDS = 3


class NamedLog(NamedTuple):
    """What the server notes of the log that has a name."""

    stream: str
    practice: bool
    edition: str
    """The contest and its year."""

    @classmethod
    def of(cls, book: Logbook) -> Self:
        settings = book.settings
        edition = f"{settings.contest} {settings.year}"
        return cls(stream_name(book.log_id), settings.practice, edition)

    def is_rehearsal_for(self, other: "NamedLog") -> bool:
        """Whether this is a practice log, and the other a real log of the same contest."""
        is_same_contest = self.edition == other.edition and self.stream != other.stream
        return is_same_contest and self.practice and not other.practice


class LogName:
    """One name on the server, such as `mie`."""

    def __init__(self, connection: NatsConnection, name: str) -> None:
        self._name, self._answer = name, connection.answer
        self._client, self._jetstream = connection.client, connection.jetstream
        self._subject = f"{_NAMES}.{hashlib.sha256(os.fsencode(name)).hexdigest()[:24]}"

    async def holder(self) -> NamedLog | None:
        """Return the log that has been given this name, if one has."""
        with suppress(NotFoundError, ValueError, TypeError, KeyError):
            # nats-server 2.9 crashes if it is asked for a message of a stream that another
            # position is still making. A stream that has a message has been made.
            if not (await self._answer(self._jetstream.stream_info(_NAMES))).state.messages:
                return None
            message = await self._answer(self._jetstream.get_last_msg(_NAMES, self._subject))
            fields = json.loads(message.data or b"")
            return NamedLog(str(fields["stream"]), bool(fields["practice"]), str(fields["edition"]))
        return None

    async def find(self) -> str:
        """Return the stream of the log with this name, or raise NoroshiError."""
        holder, logs = await self.holder(), await self._logs()
        streams = [holder.stream] if holder and holder.stream in logs else self._made_as(logs)
        if len(streams) == 1:
            return streams[0]
        if streams:
            message = _("The server has several logs named {name}. Copy the right journal here.")
        elif logs:
            message = _("The server has no log named {name}. It has: {names}.")
        else:
            message = _("The server has no log named {name}. Open it with --sync on the first Pi.")
        names = ", ".join(sorted({one_line(other)[:40] for other in logs.values()})[:20])
        raise NoroshiError(message.format(name=self._name, names=names))

    async def claim(self, log: NamedLog, position: str) -> None:
        """Make sure that `log` has the name, or raise NoroshiError and warn the other log."""
        holder = await self.holder()
        if holder == log:
            return
        if not holder or holder.stream != log.stream:
            logs = await self._logs()
            if holder and holder.stream in logs:
                await self._succeed(holder, log, log.stream not in logs, position)
            elif self._made_as(logs) and log.stream not in logs:
                raise self._refusal(False)  # a stream of version 0.1, which gave out no names
        await self.give_to(log)

    async def give_to(self, log: NamedLog) -> None:
        """Give the name to a log, whichever had it before."""
        traffic.debug("the name %s goes to %s", self._name, log)
        config = api.StreamConfig(name=_NAMES, subjects=[f"{_NAMES}.*"], max_msgs_per_subject=1)
        await self._answer(self._jetstream.add_stream(config))
        data = json.dumps(log._asdict()).encode()
        await self._answer(self._jetstream.publish(self._subject, data))

    async def subscribe_refusals(self, stream: str, on_refusal: Callable[[str], None]) -> None:
        """Have `on_refusal` called with each position that comes with another log of this name."""

        async def deliver(message: Msg) -> None:
            on_refusal(one_line(message.data.decode(errors="replace"))[:MAX_NAME])
            if message.reply:
                await message.respond(b"")

        await self._client.subscribe(f"{stream}.refused", cb=deliver, pending_msgs_limit=16)

    async def _succeed(self, holder: NamedLog, log: NamedLog, is_new: bool, position: str) -> None:
        """Raise NoroshiError unless `log` is clearly meant to take the place of `holder`."""
        if holder.practice and not log.practice:
            return
        is_rehearsal = log.is_rehearsal_for(holder)
        try:
            with suppress(TimeoutError):
                data = position.encode(errors="replace")
                await self._client.request(f"{holder.stream}.refused", data, _REPLY_SECONDS)
        except NoRespondersError:
            # Nobody has the old log open, and this Pi has given it up for a new one.
            if is_new and not is_rehearsal and Bookmark.load(holder.stream):
                return
        raise self._refusal(is_rehearsal)

    def _refusal(self, is_rehearsal: bool) -> NoroshiError:
        message = (
            _("This is a practice log, and the server has the real {name}. Open it with --join.")
            if is_rehearsal
            else _("The server has a different log named {name}. Open with --join or --replace.")
        )
        return NoroshiError(message.format(name=one_line(self._name)))

    def _made_as(self, logs: dict[str, str]) -> list[str]:
        return [stream for stream, name in logs.items() if name == self._name]

    async def _logs(self) -> dict[str, str]:
        """Return the name under which each log on the server was made, by its stream."""
        found: list[api.StreamInfo] = []
        while page := await self._answer(self._jetstream.streams_info(offset=len(found))):
            found += page
        names = {str(info.config.name): info.config.description or "" for info in found}
        return {stream: name for stream, name in names.items() if stream.startswith(STREAM_PREFIX)}
