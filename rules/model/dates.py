"""Dates as rule sheets word them: `5 May`, `3rd Saturday of January`, `day 2 12:00`."""

import re
from dataclasses import dataclass
from datetime import date, timedelta

from rules.common.i18n import _
from rules.common.text import half_width

MONTHS = (
    *("january", "february", "march", "april", "may", "june", "july"),
    *("august", "september", "october", "november", "december"),
)
_WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_WEEKS = ("1st", "2nd", "3rd", "4th", "last")
_FILLERS = ("the", "of", "in")
_PATTERN = re.compile(
    rf"(?:start|(?:(?P<day>[0-9]{{1,2}})|(?P<week>{'|'.join(_WEEKS)}) "
    rf"(?P<weekday>{'|'.join(_WEEKDAYS)}) of) (?P<month>{'|'.join(MONTHS)}))"
    r"(?: (?P<sign>[+-]) (?P<days>[0-9]{1,3}) days?)?"
)
_TIME = re.compile(r"(?:day ([1-9][0-9]{0,2}) +)?([0-9]{1,2}):([0-5][0-9])")


@dataclass(frozen=True)
class DatePattern:
    """A day that recurs each year. With no month, it counts from the contest's first day."""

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
        """Return the first such day on or after `start`."""
        if self.month is None:
            return start + self.shift
        day = self.in_year(start.year)
        return day if day >= start else self.in_year(start.year + 1)


def date_pattern(text: str) -> DatePattern:
    """Parse a day like `31 May` or `start + 10 days`, or raise ValueError."""
    return _parse_pattern(text, _("Write a day like '31 May' or 'start + 10 days'."))


def first_day(text: str) -> DatePattern:
    """Like `date_pattern`, for the contest's first day, which cannot count from `start`."""
    advice = _("Write a day like '5 May' or '3rd Saturday of January'.")
    pattern = _parse_pattern(text, advice)
    if pattern.month is None:
        raise ValueError(advice)
    return pattern


def _normalised(text: str) -> str:
    """Rewrite `May 4th`, `third Monday in July` or `7月第3月曜日` to fit _PATTERN."""
    day, sign, shift = re.split(r"([+-]|$)", half_width(text).lower(), maxsplit=1)
    shift = f" {sign} {shift.strip()}" if sign else ""
    japanese = re.fullmatch(
        "(1[0-2]|0?[1-9])月の?(?:([0-9]+)日|第?([1-4一二三四]|最終)([月火水木金土日])曜日?)",
        "".join(day.split()),
    )
    if japanese:
        month, number, week, weekday = japanese.groups()
        if not number:
            week = _WEEKS["1234最一二三四".index(week[0]) % 5]
            number = f"{week} {_WEEKDAYS['月火水木金土日'.index(weekday)]} of"
        return f"{number} {MONTHS[int(month) - 1]}{shift}"
    spellings = {name[:3]: name for name in (*MONTHS, *_WEEKDAYS)}
    spellings |= zip(("first", "second", "third", "fourth", "final"), _WEEKS, strict=True)
    words = [spellings.get(w, w) for w in re.findall(r"[^\s,.]+", day) if w not in _FILLERS]
    words.sort(key=lambda word: word in MONTHS)
    if len(words) == 2:
        words[0] = re.sub("(?<=[0-9])(st|nd|rd|th)$", "", words[0])
    elif len(words) == 3:
        words.insert(2, "of")
    return " ".join(words) + shift


def _parse_pattern(text: str, advice: str) -> DatePattern:
    found = _PATTERN.fullmatch(text.lower()) or _PATTERN.fullmatch(_normalised(text))
    if not found:
        if re.search(r"\d{4}", text):
            raise ValueError(_("Write one year's date without quotes, like 2027-01-16."))
        raise ValueError(advice)
    pattern = DatePattern(
        month=MONTHS.index(found["month"]) + 1 if found["month"] else None,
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


def end_time(text: str, begins: timedelta) -> timedelta:
    """Parse the end of a period, as `contest_time` does.

    An end with no day is on the day on which the period begins, and `00:00` is that day's end.
    """
    time = contest_time(text)
    if "day" in half_width(text).lower():
        return time
    return timedelta(begins.days) + (time or timedelta(1))


def contest_time(text: str) -> timedelta:
    """Parse `day 2 12:00` to the time since midnight JST at the start of the first day."""
    found = _TIME.fullmatch(half_width(text).strip().lower())
    if not found or (int(found[2]), int(found[3])) > (24, 0):
        raise ValueError(_("Write a time in JST like 'day 1 21:00' or 'day 2 12:00'."))
    return timedelta(days=int(found[1] or 1) - 1, hours=int(found[2]), minutes=int(found[3]))
