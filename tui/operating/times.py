"""Times as an operator types them, always in JST."""

import re
from datetime import date, datetime, time, timedelta

from rules.entry import Entry
from rules.errors import NoroshiError
from rules.qso import JST, YEARS
from rules.text import half_width
from rules.words import _

_TIME = re.compile(
    r"(?:(?:(?P<year>\d{4})[-/.])?(?P<month>\d\d?)[-/.](?P<day>\d\d?)[-/ T]+)?"
    r"(?P<hour>\d\d?)[:.]?(?P<minute>\d\d)(?::(?P<second>\d\d))?",
    re.ASCII,
)
_SHIFT = re.compile(r"([-+])(?:(\d{1,4})D ?)?(?:(\d{1,4})[:H])?(?:(\d{1,6})M?)?", re.ASCII)


def typed_time(text: str, near: datetime) -> datetime:
    """`0842`, `8:42:30`, `5/5 0842` or `2027-01-16 21:05`; `near` gives what is left out."""
    found, near = _TIME.fullmatch(half_width(text).strip().upper()), near.astimezone(JST)
    try:
        if found:
            given = {name: int(value) for name, value in found.groupdict().items() if value}
            typed = near.replace(second=0, microsecond=0).replace(**given)  # type: ignore[arg-type]
            if typed.year in YEARS:
                return typed
    except ValueError:
        pass
    message = _("'{text}' is not a time. Type it like 0842, 5/5-0842 or 2027-01-16-2105.")
    raise NoroshiError(message.format(text=text))


def paper_time(text: str, last: datetime, entry: Entry, band: str, mode: str) -> datetime:
    """The time of the next line of a paper log. Nothing repeats the last; `42` is a minute."""
    last = last.astimezone(JST)
    if not text:
        return last
    if re.fullmatch("[0-5]?[0-9]", text):
        typed = last.replace(minute=int(text), second=0)
        return typed + timedelta(hours=1) if typed.minute < last.minute else typed
    typed = typed_time(text, last)
    if re.search("[-/]", text):
        return typed
    # With no date: the first day, from the last line's on, on which that time is in the contest.
    hours = entry.hours(band, mode)
    days = [_on(last.date() + timedelta(days=n), typed.time()) for n in (0, 1, -1)]
    days.sort(key=lambda day: day < last - timedelta(hours=6))
    return next((day for day in days if any(a <= day < b for a, b in hours)), typed)


def typed_shift(text: str) -> timedelta:
    """`+5` minutes, `-1:30`, `+9h` or `-2d`."""
    found = _SHIFT.fullmatch(half_width(text).strip().upper())
    if not found or not any(found.groups()[1:]):
        message = _("'{text}' is not a shift. Type it like +5 (minutes), -1:30, +9h or -1d.")
        raise NoroshiError(message.format(text=text))
    days, hours, minutes = (int(part or 0) for part in found.groups()[1:])
    return timedelta(days=days, hours=hours, minutes=minutes) * (-1 if found[1] == "-" else 1)


def duration(length: timedelta) -> str:
    """`3:18`, or `26d` from two days up."""
    hours, minutes = divmod(round(abs(length.total_seconds()) / 60), 60)
    return _("{days}d").format(days=hours // 24) if hours >= 48 else f"{hours}:{minutes:02}"


def signed(length: timedelta) -> str:
    hours, minutes = divmod(round(abs(length.total_seconds()) / 60), 60)
    days = f"{hours // 24}d " if hours >= 24 else ""
    return f"{'-' if length < timedelta(0) else '+'}{days}{hours % 24}:{minutes:02}"


def _on(day: date, at: time) -> datetime:
    return datetime.combine(day, at, JST)
