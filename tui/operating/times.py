"""Times as an operator types them, in JST unless they name a zone."""

import re
from collections.abc import Callable
from contextlib import suppress
from datetime import datetime, timedelta
from typing import Any

from rules.common.errors import NoroshiError
from rules.common.i18n import _
from rules.common.text import half_width
from rules.model.entry import Entry
from rules.model.qso import JST, YEARS

Likely = Callable[[datetime], bool]

A_LITTLE_OUT = timedelta(hours=3)
"""A clock that is out by more than this may be wrong about the date too."""

_OUT_OF_ORDER = timedelta(minutes=10)
_BEFORE_START = (timedelta(0), timedelta(hours=6))
_FAR_OUT = timedelta(days=200)
_TIME = re.compile(
    r"(?:(?:(?P<year>\d{4})[-/.])?(?P<month>\d\d?)[-/.](?P<day>\d\d?)[-/ T]+)?"
    r"(?P<hour>\d\d?)[:.]?(?P<minute>\d\d)(?::(?P<second>\d\d))?",
    re.ASCII,
)
_WITH_ZONE = re.compile(
    r"(\d{4}-?\d\d-?\d\d[T ]\d\d:?\d\d(?::?\d\d(?:[.,]\d+)?)?) ?(Z|UTC|JST|[-+]\d\d(?::?\d\d)?)",
    re.ASCII,
)
_SHIFT = re.compile(r"([-+])(?:(\d{1,4})D ?)?(?:(\d{1,4})[:H])?(?:(\d{1,6})M?)?", re.ASCII)


def typed_time(text: str, near: datetime, is_likely: Likely = lambda time: True) -> datetime:
    """Read a time like `0842`, `8:42:30`, `5/5 0842` or `2027-01-16 21:05`.

    A day or year that is left out is the nearest to `near`, one that `is_likely` before others.
    A whole date and time may end in a time zone, as in `2027-01-16T09:05:30Z`.
    """
    if with_zone := _time_with_zone(text):
        return with_zone
    found, near = _TIME.fullmatch(half_width(text).strip().upper()), near.astimezone(JST)
    given = (
        {name: int(value) for name, value in found.groupdict().items() if value} if found else {}
    )
    readings = []
    for step in (0, 1, -1) if given else ():
        day = near + timedelta(days=step)
        rest = {"year": near.year + step} if "day" in given else {}
        with suppress(ValueError):
            fields: dict[str, Any] = {"second": 0, "microsecond": 0} | rest | given
            readings.append(day.replace(**fields))
    if readings := [time for time in readings if time.year in YEARS]:
        return min(readings, key=lambda time: (not is_likely(time), abs(time - near)))
    message = _("'{text}' is not a time. Type it like 0842, 5/5-0842 or 2027-01-16-2105.")
    raise NoroshiError(message.format(text=text))


def has_year(text: str) -> bool:
    """Whether a typed time has its whole date, so that nothing in it has to be guessed."""
    found = _TIME.fullmatch(half_width(text).strip().upper())
    return bool((found and found["year"]) or _time_with_zone(text))


def _time_with_zone(text: str) -> datetime | None:
    if found := _WITH_ZONE.fullmatch(half_width(text).strip().upper()):
        zone = {"UTC": "Z", "JST": "+09:00"}.get(found[2], found[2])
        with suppress(ValueError):
            if (time := datetime.fromisoformat(found[1] + zone)).year in YEARS:
                return time.astimezone(JST)
    return None


def clock_time(text: str, now: datetime, entry: Entry, is_trusted: bool) -> datetime:
    """Read the time to which the clock is to be set, when it shows `now`.

    Whoever sets the clock is most likely at the contest, or about to begin it. A clock that is not
    trusted may be weeks out, so the contest's own days are then tried as well.
    """

    def is_likely(time: datetime) -> bool:
        return any(entry.contest.is_on(entry.edition, time + early) for early in _BEFORE_START)

    plain = typed_time(text, now)
    if abs(plain - now) <= (A_LITTLE_OUT if is_trusted else _OUT_OF_ORDER):
        return plain
    nearest, start = typed_time(text, now, is_likely), entry.edition.midnight
    if is_trusted or entry.practice or is_likely(nearest) or abs(start - now) > _FAR_OUT:
        return nearest
    at_contest = typed_time(text, start + timedelta(hours=12), is_likely)
    return at_contest if is_likely(at_contest) else nearest


def full_time(time: datetime) -> str:
    """Write a time in JST with its whole date and weekday, like `2027-01-16 (Sat) 18:05`."""
    time, weekdays = time.astimezone(JST), _("Mon Tue Wed Thu Fri Sat Sun").split()
    return f"{time:%Y-%m-%d} ({weekdays[time.weekday()]}) {time:%H:%M}"


def paper_time(text: str, last: datetime, entry: Entry, band: str, mode: str) -> datetime:
    """Read the time of a paper log's next line.

    An empty text gives the time of the last line, and `42` is a minute of its hour.
    """
    last = last.astimezone(JST)
    if not text:
        return last
    if re.fullmatch("[0-5]?[0-9]", text):
        typed = last.replace(minute=int(text), second=0)
        # A few minutes back is a line out of order; further back is the next hour.
        return typed + timedelta(hours=1) if typed < last - _OUT_OF_ORDER else typed
    hours = entry.hours(band, mode)
    # A log runs forwards, so the day is sought from a little before its last line on.
    return typed_time(text, last + timedelta(hours=6), lambda t: any(a <= t < b for a, b in hours))


def typed_shift(text: str) -> timedelta:
    """Read a shift like `+5` minutes, `-1:30`, `+9h` or `-2d`."""
    found = _SHIFT.fullmatch(half_width(text).strip().upper())
    if not found or not any(found.groups()[1:]):
        message = _("'{text}' is not a shift. Type it like +5 (minutes), -1:30, +9h or -1d.")
        raise NoroshiError(message.format(text=text))
    days, hours, minutes = (int(part or 0) for part in found.groups()[1:])
    return timedelta(days=days, hours=hours, minutes=minutes) * (-1 if found[1] == "-" else 1)


def duration(length: timedelta) -> str:
    """Write a length of time as `3:18`, or as `26d` from two days up."""
    hours, minutes = divmod(round(abs(length.total_seconds()) / 60), 60)
    return _("{days}d").format(days=hours // 24) if hours >= 48 else f"{hours}:{minutes:02}"


def signed(length: timedelta) -> str:
    """Write a shift with its sign, like `+1:30` or `-2d 0:05`."""
    hours, minutes = divmod(round(abs(length.total_seconds()) / 60), 60)
    days = f"{hours // 24}d " if hours >= 24 else ""
    return f"{'-' if length < timedelta(0) else '+'}{days}{hours % 24}:{minutes:02}"
