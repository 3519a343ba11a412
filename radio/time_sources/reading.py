"""A time that a device has reported."""

import time
from datetime import datetime, timedelta
from typing import NamedTuple


class TimeReading(NamedTuple):
    """A time in UTC, and the value of `time.monotonic` at which it was right."""

    utc: datetime
    at: float
    is_gps: bool

    def now(self) -> datetime:
        """Return the time that the device has now."""
        return self.utc + timedelta(seconds=time.monotonic() - self.at)
