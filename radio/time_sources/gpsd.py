"""Takes the time from gpsd, whose protocol is one JSON object on each line (gpsd_json(5))."""

import asyncio
import json
import time
from collections.abc import Callable
from contextlib import suppress
from datetime import UTC, datetime
from functools import partial

from radio.errors import RadioError
from radio.i18n import _
from radio.ports.channel import Channel
from radio.ports.network import connect
from radio.ports.reconnect import keep_open
from radio.time_sources.reading import TimeReading

WATCH = b'?WATCH={"enable":true,"json":true};\n'
MAX_LINE = 16 << 10

_YEARS = range(2000, 2100)


def parse_report(line: bytes) -> datetime | None:
    """Return the time in a position report, if the receiver has a fix."""
    with suppress(ValueError, LookupError, TypeError, OverflowError, RecursionError):
        report = json.loads(line)
        if report["class"] == "TPV" and report["mode"] in (2, 3):
            found = datetime.fromisoformat(report["time"])
            if found.tzinfo and found.year in _YEARS:
                return found.astimezone(UTC)
    return None


class GpsdClient:
    """Stays connected to gpsd, and calls `on_time` for each report that has a fix."""

    def __init__(self, host: str, port: int, on_time: Callable[[TimeReading], None]) -> None:
        self._host, self._port, self._on_time = host, port, on_time
        self.problem = _("The GPS has no fix yet.")
        """Why there is no time. Empty once there has been one on this connection."""
        self._unread = b""

    async def run(self) -> None:
        await keep_open(partial(connect, "gpsd", self._host, self._port), [self])

    async def serve(self, channel: Channel) -> None:
        self.problem, self._unread = _("The GPS has no fix yet."), b""
        channel.on_data = self._receive
        channel.write(WATCH)
        await asyncio.Event().wait()

    def down(self, problem: str) -> None:
        self.problem = problem

    def _receive(self, data: bytes) -> None:
        *lines, rest = (self._unread + data).split(b"\n")
        self._unread = rest if len(rest) <= MAX_LINE else b""
        # Of reports that a slow link delivers together, only the last tells the time now.
        times = (parse_report(line) for line in reversed(lines) if b'"TPV"' in line)
        if utc := next(filter(None, times), None):
            self.problem = ""
            self._on_time(TimeReading(utc, time.monotonic(), is_gps=True))


async def read_once(host: str, port: int, seconds: float) -> TimeReading:
    """Return the first time that gpsd reports, or raise RadioError after `seconds`."""
    readings: asyncio.Queue[TimeReading] = asyncio.Queue()
    client = GpsdClient(host, port, readings.put_nowait)
    task = asyncio.create_task(client.run())
    try:
        return await asyncio.wait_for(readings.get(), seconds)
    except TimeoutError:
        raise RadioError(client.problem) from None
    finally:
        task.cancel()
        await asyncio.wait([task])
