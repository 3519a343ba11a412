"""Reads the clock or the GPS of an Icom by CI-V. No command here has data, which would set it."""

import asyncio
import time
from collections.abc import Awaitable, Callable
from contextlib import suppress
from datetime import UTC, datetime, timedelta

from radio.errors import NoReplyError, RadioError, RefusedError
from radio.i18n import _
from radio.rig_clocks import ClockItems
from radio.time_sources.reading import TimeReading

Query = Callable[[bytes], Awaitable[bytes]]
"""Sends a command, and returns what follows it in the reply."""

POLL_SECONDS = 0.4
GPS_SECONDS = 3.0
"""A GPS time that stands still for so long is that of an old fix."""
CLOCK_SECONDS = 130.0
"""Two turns of the minute, in case a lost reply hides the first."""

_MENU, _POSITION = b"\x1a\x05", b"\x23\x00"
_POSITION_SIZE, _COORDINATES_SIZE, _GPS_TIME_SIZE = 27, 11, 7
_LONGEST_GAP = 3.0  # seconds between the two replies that show the turn of the minute
_RESET_YEAR = 2000


async def read_time(query: Query, items: ClockItems) -> TimeReading:
    """Return the GPS time if there is a fix, else the clock's, which takes up to a minute."""
    return (items.has_gps and await _read_gps(query)) or await _read_clock(query, items)


def parse_position(data: bytes) -> datetime | None:
    """Return the UTC at the end of a GPS position, or None if there is no fix."""
    if len(data) == _POSITION_SIZE and data[:_COORDINATES_SIZE].hex().isdigit():
        return _parse_bcd(data[-_GPS_TIME_SIZE:], _GPS_TIME_SIZE)
    return None


def parse_offset(data: bytes) -> timedelta | None:
    """Decode the UTC offset: hours, minutes, and 00 for plus or 01 for minus."""
    digits = data.hex()
    if len(data) == 3 and digits.isdigit() and data[2] <= 1:
        hours, minutes = int(digits[:2]), int(digits[2:4])
        if hours <= 14 and minutes < 60:
            return timedelta(hours=hours, minutes=minutes) * (-1 if data[2] else 1)
    return None


def _parse_bcd(data: bytes, size: int) -> datetime | None:
    """Decode a year of two bytes, then month, day, hour, minute and perhaps second."""
    digits = data.hex()
    if len(data) == size and digits.isdigit():
        year = int(digits[:4])
        month, day, hour, minute, second = (int(digits[n : n + 2] or 0) for n in range(4, 14, 2))
        with suppress(ValueError):
            if _RESET_YEAR < year < 2100:
                return datetime(year, month, day, hour, minute, second, tzinfo=UTC)
    return None


async def _read_gps(query: Query) -> TimeReading | None:
    deadline = time.monotonic() + GPS_SECONDS
    with suppress(RefusedError, NoReplyError):
        first = parse_position(await query(_POSITION))
        while first and time.monotonic() < deadline:
            await asyncio.sleep(POLL_SECONDS)
            if (utc := parse_position(await query(_POSITION))) and utc > first:
                return TimeReading(utc, time.monotonic(), is_gps=True)
    return None


async def _read_clock(query: Query, items: ClockItems) -> TimeReading:
    offset = await _read_offset(query, items)
    before, before_at = await query(_MENU + items.time), time.monotonic()
    await _local_time(query, items, before)  # so that nobody waits a minute for an unset clock
    deadline = before_at + CLOCK_SECONDS
    # The clock has no seconds, so the moment at which its minute changes gives them.
    while time.monotonic() < deadline:
        await asyncio.sleep(POLL_SECONDS)
        with suppress(NoReplyError):
            minute, at = await query(_MENU + items.time), time.monotonic()
            if minute != before and at - before_at <= _LONGEST_GAP:
                local = await _local_time(query, items, minute)
                return TimeReading(local - offset, (before_at + at) / 2, is_gps=False)
            before, before_at = minute, at
    raise RadioError(_("The rig's clock stands still, or the rig has stopped answering."))


async def _local_time(query: Query, items: ClockItems, minute: bytes) -> datetime:
    """Add the date to a time. It is read after the time, in case midnight has just passed."""
    date = await query(_MENU + items.date)
    if len(date) == 4 and (local := _parse_bcd(date + minute, 6)):
        return local
    raise RadioError(_("The rig's clock has not been set."))


async def _read_offset(query: Query, items: ClockItems) -> timedelta:
    found = set()
    for item in items.offsets:
        with suppress(RefusedError):
            found.add(parse_offset(await query(_MENU + item)))
    offsets = [offset for offset in found if offset is not None]
    if len(offsets) != 1:
        raise RadioError(_("The rig does not tell the UTC offset of its clock."))
    return offsets[0]
