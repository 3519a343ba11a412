"""Sends this position's status to the other Pis, and passes theirs on. Runs on the sync thread."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from logs.journal.logbook import Clock
from logs.sync.presence import PeerStatus, parse_status
from rules.common.i18n import _

if TYPE_CHECKING:
    from logs.sync.nats_stream import LogStream


class RemoteStatuses:
    """Queues this position's statuses. It sends the latest, and each with a chat line or spots."""

    def __init__(
        self,
        clock: Clock,
        on_status: Callable[[PeerStatus], None],
        on_notice: Callable[[str], None],
    ) -> None:
        self._clock, self._on_status, self._on_notice = clock, on_status, on_notice
        self._latest: PeerStatus | None = None
        self._once: list[PeerStatus] = []
        self._is_due = self._has_reported = False

    def queue(self, status: PeerStatus) -> None:
        self._latest, self._is_due = status._replace(text="", spots=()), True
        if status.text or status.spots:
            self._once.append(status)

    def repeat(self) -> None:
        self._is_due = True

    def link_broke(self) -> None:
        if any(status.text for status in self._once):
            self._on_notice(_("The link broke; your message may not have reached the others."))
        self._once = []

    async def send(self, stream: "LogStream") -> None:
        while self._once:
            await self._publish(stream, self._once[0])
            del self._once[0]
        if self._is_due and self._latest:
            self._is_due = False
            await self._publish(stream, self._latest)

    async def send_goodbye(self, stream: "LogStream") -> None:
        if self._latest:
            await self._publish(stream, self._latest._replace(leaving=True))

    def receive(self, data: bytes) -> None:
        try:
            status = parse_status(data)
        except ValueError:
            if not self._has_reported:
                self._on_notice(_("A malformed message from the network was skipped."))
            self._has_reported = True
        else:
            if self._latest and status.sender != self._latest.sender:
                self._on_status(status)

    async def _publish(self, stream: "LogStream", status: PeerStatus) -> None:
        # A chat line that has waited must not bring back a serial that has since changed.
        serial = self._latest.serial if self._latest else None
        status = status._replace(time=self._clock().timestamp(), serial=serial)
        await stream.publish_status(status.to_line())
