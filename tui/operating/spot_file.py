"""Keeps the spots beside the resume file, so that they come back after a dropped link.

It is a stored format: JSON lines, each with some spots and the time at which they were written.
Nothing is synced, and a line that is damaged only costs its spots.
"""

import json
import os
from collections.abc import Iterable, Iterator
from contextlib import suppress

from logs.journal.logbook import Logbook
from radio.spots.spot import Spot, spot_from_row
from tui.operating.clock import AdjustableClock
from tui.operating.position_lock import PositionLock

_MAX_READ_BYTES = 1 << 20


class SpotFile:
    """Reads and writes one position's file of spots. A demo has no lock, and so keeps nothing."""

    def __init__(self, lock: PositionLock | None, book: Logbook, clock: AdjustableClock) -> None:
        self._lock, self._book, self._clock = lock, book, clock

    def read(self) -> Iterator[Spot]:
        lines: list[bytes] = []
        if self._lock:
            with suppress(OSError), self._lock.spots_path.open("rb") as file:
                file.seek(max(file.seek(0, os.SEEK_END) - _MAX_READ_BYTES, 0))
                lines = file.read(_MAX_READ_BYTES).split(b"\n")
        for line in lines:
            with suppress(ValueError, LookupError, TypeError, OverflowError, RecursionError):
                yield from self._spots_in(line)

    def append(self, spots: Iterable[Spot]) -> None:
        clock, now = self._clock, self._clock.uptime()
        if self._lock and (rows := [spot.to_row(now) for spot in spots]):
            stamp = {"boot": clock.correction.boot, "uptime": now, "time": clock().timestamp()}
            line = json.dumps({"log": self._book.log_id, **stamp, "spots": rows})
            with suppress(OSError), self._lock.spots_path.open("a", encoding="ascii") as file:
                file.write(f"\n{line}")

    def replace(self, spots: Iterable[Spot]) -> None:
        """Keep only these spots. With none, no file is left for the next start to read."""
        if self._lock:
            with suppress(OSError):
                self._lock.spots_path.unlink()
            self.append(spots)

    def _spots_in(self, line: bytes) -> list[Spot]:
        fields, clock = json.loads(line), self._clock
        if fields["log"] != self._book.log_id:
            return []
        # The uptime is the better measure, since the clock may have been set meanwhile.
        if fields["boot"] == clock.correction.boot:
            passed = clock.uptime() - fields["uptime"]
        else:
            passed = clock().timestamp() - fields["time"]
        written_at = clock.uptime() - (passed if passed > 0 else 0)
        return [spot for row in fields["spots"] if (spot := spot_from_row(row, written_at))]
