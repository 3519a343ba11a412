"""The QSO rate."""

from bisect import bisect_left
from collections.abc import Sequence
from datetime import datetime, timedelta
from operator import attrgetter

from rules.model.qso import Qso


def hourly_rate(qsos: Sequence[Qso], now: datetime, minutes: int) -> int:
    """Return the QSOs per hour over the last `minutes`. `qsos` must be in time order.

    The window is of whole minutes, the current one included, so that the rate changes no more
    often than the clock on the screen.
    """
    end = now.replace(second=0, microsecond=0) + timedelta(minutes=1)
    first, last = (
        bisect_left(qsos, time, key=attrgetter("time"))
        for time in (end - timedelta(minutes=minutes), end)
    )
    return (last - first) * 60 // minutes
