"""Dates as rule sheets word them: `5 May`, `3rd Saturday of January`, `day 2 12:00`."""

import re
from dataclasses import dataclass
from datetime import date, timedelta

from rules.text import half_width
from rules.words import _

_MONTHS = (
    *("january", "february", "march", "april", "may", "june", "july"),
    *("august", "september", "october", "november", "december"),
)
_WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_WEEKS = ("1st", "2nd", "3rd", "4th", "last")
_PATTERN = re.compile(
    rf"(?:start|(?:(?P<day>[0-9]{{1,2}})|(?P<week>{'|'.join(_WEEKS)}) "
    rf"(?P<weekday>{'|'.join(_WEEKDAYS)}) of) (?P<month>{'|'.join(_MONTHS)}))"
    r"(?: (?P<sign>[+-]) (?P<days>[0-9]{1,3}) days?)?"
)
_TIME = re.compile(r"(?:day ([1-9][0-9]{0,2}) +)?([0-9]{1,2}):([0-5][0-9])")


@dataclass(frozen=True)
class DatePattern:
    """A day in any year. With no month, it counts from the contest's first day."""

    month: int | None
    day: int | None
    week: int
    weekday: int
    shift: timedelta

    def in_year(self, year: int) -> date:
        assert self.month is not None
        if self.day is not None:
            return date(year, self.month, self.day) + self.shift
        first = date(year, self.month, 1)
        first += timedelta((self.weekday - first.weekday()) % 7)
        days = [day for n in range(5) if (day := first + timedelta(weeks=n)).month == self.month]
        return days[min(self.week, len(days) - 1)] + self.shift

    def after(self, start: date) -> date:
        """The first such day on or after `start`."""
        if self.month is None:
            return start + self.shift
        day = self.in_year(start.year)
        return day if day >= start else self.in_year(start.year + 1)


def date_pattern(text: str) -> DatePattern:
    found = _PATTERN.fullmatch(" ".join(text.lower().split()))
    if not found:
        if re.match("[0-9]{4}-", text):
            raise ValueError(_("Write one year's date without quotes, like 2027-01-16."))
        raise ValueError(
            _("Write a date like '5 May', '3rd Saturday of January' or 'start + 10 days'.")
        )
    pattern = DatePattern(
        month=_MONTHS.index(found["month"]) + 1 if found["month"] else None,
        day=int(found["day"]) if found["day"] else None,
        week=_WEEKS.index(found["week"] or "1st"),
        weekday=_WEEKDAYS.index(found["weekday"] or "monday"),
        shift=timedelta(int(found["sign"] + found["days"]) if found["days"] else 0),
    )
    if pattern.month:
        try:
            pattern.in_year(2001)
        except ValueError:
            raise ValueError(_("That day is not in every year.")) from None
    return pattern


def contest_time(text: str) -> timedelta:
    """`day 2 12:00` as the time since midnight JST at the start of the first day."""
    found = _TIME.fullmatch(half_width(text).strip().lower())
    if not found or (int(found[2]), int(found[3])) > (24, 0):
        raise ValueError(_("Write a time in JST like 'day 1 21:00' or 'day 2 12:00'."))
    return timedelta(days=int(found[1] or 1) - 1, hours=int(found[2]), minutes=int(found[3]))
