"""Parses dates and times, in the spellings of loggers, spreadsheets and people."""

import re
from contextlib import suppress
from copy import copy
from datetime import UTC, date, datetime, time, timedelta, timezone, tzinfo
from functools import lru_cache

from logs.importers.parsed_log import RowError, quoted
from rules.common.i18n import _
from rules.common.text import narrow
from rules.model.contest import Contest, Edition
from rules.model.qso import JST, YEARS

SPREADSHEET_EPOCH = date(1899, 12, 30)

_MONTHS = ("JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC")
_MONTH = rf"(?:{'|'.join(_MONTHS)})[A-Z]{{0,6}}\.?"
_ERAS = {"R": 2018, "令和": 2018, "H": 1988, "平成": 1988, "S": 1925, "昭和": 1925}
_WEEKDAY = r"(?:(?:MON|TUE|WED|THU|FRI|SAT|SUN)[A-Z]{0,6}\.?|[日月火水木金土]曜日?)"
_NTH = "(?:ST|ND|RD|TH)?"

DATE = (
    rf"(?:{_WEEKDAY},? )?"
    rf"(?:(?:{'|'.join(_ERAS)})?(?:[0-9]{{1,4}}|元)[-/.年] ?[0-9]{{1,2}}[-/.月] ?[0-9]{{1,4}}日?"
    r"|[0-9]{1,2}[-/月] ?[0-9]{1,2}日?|[0-9]{8}"
    rf"|(?:[0-9]{{4}}[-/ ])?{_MONTH}[-/ ][0-9]{{1,2}}{_NTH}(?:,? [0-9]{{4}}|-[0-9]{{2,4}})?"
    rf"|[0-9]{{1,2}}{_NTH}\.?[-/ ]?{_MONTH}(?:,?[-/ ]?[0-9]{{2}}(?:[0-9]{{2}})?)?)"
    rf"(?: ?\((?:{_WEEKDAY}|.|..祝)\)| {_WEEKDAY})?"
)
CLOCK = (
    r"(?:午[前後] ?)?"
    r"(?:[0-9]{1,2}[:時][0-9]{1,2}分?(?::?[0-9]{2}(?:\.[0-9]{1,9})?秒?)?|[0-9]{6}|[0-9]{3,4})"
)
ZONE = r"(?:JST|UTC|GMT|[JUZ]|[+-][01][0-9]:?[0-5][0-9])"

_DATE = re.compile(DATE)
_TIME = re.compile(
    r"(?P<before>午前|午後|AM|PM)? ?"
    r"(?:(?P<hour>[0-9]{1,2})[:時.H](?P<minute>[0-9]{2}|(?<=[:時])[0-9])分?"
    r"(?::?(?P<second>[0-9]{2})(?:\.[0-9]{1,9})?秒?)?|(?P<digits>[0-9]{1,6})(?:\.0)?)"
    rf" ?(?P<after>AM|PM)? ?\(?(?P<zone>{ZONE})?\)?"
)
_BOTH = re.compile(rf"({DATE})(?:T|,? )({CLOCK}(?: ?[AP]M)?(?: ?{ZONE})?)")
_SERIAL = re.compile(r"([2-9][0-9]{4})(\.[0-9]{1,20})?")


def zone_named(text: str) -> tzinfo | None:
    """Return the time zone that a word or an offset names, or None."""
    word = _plain(text)
    if found := re.fullmatch("([+-])([01][0-9]):?([0-5][0-9])", word):
        offset = timedelta(hours=int(found[2]), minutes=int(found[3]))
        return timezone(-offset if found[1] == "-" else offset)
    if word in ("J", "JST"):
        return JST
    return UTC if word in ("U", "Z", "UTC", "GMT") else None


@lru_cache(maxsize=4096)
def clock_time(text: str) -> tuple[timedelta, tzinfo | None]:
    """Parse a time of day into the time since midnight, and the zone if one is written with it."""
    plain = _plain(text)
    if re.fullmatch(r"0\.[0-9]{1,20}", plain):  # a spreadsheet's share of a day
        return timedelta(seconds=round(float(plain) * 86_400)), None
    if found := _TIME.fullmatch(plain):
        if digits := found["digits"]:
            digits = digits.zfill(6) if len(digits) > 4 else digits.zfill(4) + "00"
            hour, minute, second = int(digits[:2]), int(digits[2:4]), int(digits[4:])
        else:
            hour, minute, second = (int(found[p] or 0) for p in ("hour", "minute", "second"))
        if (half := found["before"] or found["after"]) and hour <= 12:
            hour = hour % 12 + (12 if half in ("PM", "午後") else 0)
        if hour <= 24 and minute < 60 and second < 60:
            since = timedelta(hours=hour, minutes=minute, seconds=second)
            return since, zone_named(found["zone"] or "")
    if not plain:
        raise RowError(_("The row has no time."))
    raise RowError(_("'{text}' is not a time. Write it like 08:01.").format(text=quoted(text)))


def date_and_time(cell: str) -> tuple[str, str] | None:
    """Split a cell that holds both a date and a time, or return None."""
    plain = _plain(cell)
    if found := _BOTH.fullmatch(plain):
        return found[1], found[2]
    serial = _SERIAL.fullmatch(plain)
    return (serial[1], "0" + (serial[2] or "")) if serial else None


def has_date_shape(cell: str) -> bool:
    """Tell whether a cell is written like a date, whether or not there is such a day."""
    plain = _plain(cell)
    return bool(_DATE.fullmatch(plain) or _SERIAL.fullmatch(plain))


def date_in(text: str) -> date | None:
    """Return the first whole date in a text, written year first or with its month's name."""
    plain = re.sub(r"(?<=[年月和成]) | (?=[年月日])", "", _plain(text))
    for found in _DATE.finditer(plain):
        numbers, orders = _parts(found[0])
        if len(numbers) == 3 and (order := orders[0]) and len(numbers[order.index("y")]) == 4:
            named = dict(zip(order, map(int, numbers), strict=True))
            with suppress(ValueError):
                return date(named["y"], named["m"], named["d"])
    return None


class DateParser:
    """Reads one file's dates. The contest's own days settle what a date leaves open."""

    def __init__(self, contest: Contest, edition: Edition) -> None:
        self.epoch = SPREADSHEET_EPOCH
        self.only_zone: tzinfo | None = None
        """The zone of every time, whatever the file says."""
        self.only_order = ""
        """The order of year, month and day, such as `dmy`, where the format has only one."""
        self._start = edition.start
        self._periods = [
            (edition.midnight + period.begins, edition.midnight + period.ends)
            for period in contest.periods
        ]
        # From the day before, which is where a morning in Japan falls in UTC.
        days = (contest.ends(edition).date() - edition.start).days
        self._days = [edition.start + timedelta(n) for n in range(-1, days + 1)]
        self._midnights: dict[tuple[str, tzinfo], datetime] = {}
        self._order = ""

    def copy(self) -> "DateParser":
        """Return a parser that starts with what this one has learnt, and learns apart from it."""
        other = copy(self)
        other._midnights = dict(self._midnights)
        return other

    def parse(self, day: str, clock: str, zone: tzinfo) -> datetime:
        """Return a row's time in UTC, or raise RowError. `zone` is for a time that names none."""
        since, own_zone = clock_time(clock)
        zone = self.only_zone or own_zone or zone
        if not day:
            return self._only_day(since, zone)
        midnight = self._midnights.get((day, zone))
        if midnight is None:
            midnight = datetime.combine(self._date(day), time(), zone).astimezone(UTC)
            self._midnights[day, zone] = midnight
        return midnight + since

    def in_contest(self, moment: datetime) -> bool:
        return any(begins <= moment < ends for begins, ends in self._periods)

    def is_contest_day(self, cell: str) -> bool:
        """Tell whether a cell can be read as a day of the contest, in JST or in UTC."""
        day = both[0] if (both := date_and_time(cell)) else _plain(cell)
        return any(meaning in self._days for meaning in self._interpretations(day).values())

    def days_on(self, moment: datetime, above: datetime) -> int:
        """Return by how many days to move a row that has only the date of the row above."""
        day, step = timedelta(1), moment - above
        if abs(step) <= timedelta(hours=1):
            return 0
        way = 1 if moment < above else -1
        here, there = self.in_contest(moment), self.in_contest(moment + way * day)
        if here != there:
            return way * there
        return int(step < -day / 2)

    def _only_day(self, since: timedelta, zone: tzinfo) -> datetime:
        """Put a time without a date on the only day on which it is in the contest."""
        moments = (datetime.combine(day, time(), zone) + since for day in self._days)
        fitting = [moment for moment in moments if self.in_contest(moment)]
        if len(fitting) != 1:
            raise RowError(_("The row has no date, and its time does not tell the day."))
        return fitting[0].astimezone(UTC)

    def _date(self, text: str) -> date:
        meanings = self._interpretations(_plain(text))
        if not meanings:
            message = _("'{text}' is not a date. Write it like 2024-05-05.")
            raise RowError(message.format(text=quoted(text)))
        fitting = {order: day for order, day in meanings.items() if day in self._days} or meanings
        if len(fitting) == 1:
            self._order = next(iter(fitting))
        if len(set(fitting.values())) == 1:
            return next(iter(fitting.values()))
        # With nothing else to go by: as the file's other dates, else as Japanese loggers write.
        for order in (self._order, "md", "ymd" if re.match("[0-9]{2}/", text) else ""):
            if order in fitting:
                return fitting[order]
        message = _("'{text}' could be {dates}. Write it like 2024-05-05.")
        dates = _(" or ").join(map(str, sorted(set(fitting.values()))))
        raise RowError(message.format(text=quoted(text), dates=dates))

    def _interpretations(self, text: str) -> dict[str, date]:
        """Return every day that the text may mean, by the order of year, month and day."""
        if serial := _SERIAL.fullmatch(text):
            return {"ymd": self.epoch + timedelta(int(serial[1]))}
        if not _DATE.fullmatch(text) and not re.fullmatch("[0-9]{6}|[0-9]{1,2} [0-9]{1,2}", text):
            return {}
        numbers, orders = _parts(text)
        if self.only_order in orders and len(numbers[0]) < 3:
            orders = (self.only_order,)
        meanings = {}
        for order in orders:
            named = dict(zip(order, map(int, numbers), strict=True))
            if day := self._day(named.get("y"), named["m"], named["d"]):
                meanings[order] = day
        return meanings

    def _day(self, year: int | None, month: int, day: int) -> date | None:
        """Return the date nearest the contest that has these parts. The year may lack digits."""
        if year is None:
            years = [self._start.year + shift for shift in (0, -1, 1)]
        else:
            years = [year] if year > 99 else [1900 + year, 2000 + year]
        days = []
        for one in years:
            try:
                days.append(date(YEARS[YEARS.index(one)], month, day))
            except ValueError:
                continue
        return min(days, key=lambda one: abs(one - self._start), default=None)


def _parts(text: str) -> tuple[list[str], tuple[str, ...]]:
    """Return a date's numbers, and the orders that they may be in."""
    numbers = re.findall("[0-9]+", text.replace("元", "1"))
    if month := re.search("|".join(_MONTHS), text):
        numbers.insert(0, str(_MONTHS.index(month[0]) + 1))
        return numbers, ("md",) if len(numbers) == 2 else ("myd" if numbers[1][2:] else "mdy",)
    if era := re.match(f"({'|'.join(_ERAS)})[0-9元]", text):
        return [str(_ERAS[era[1]] + int(numbers[0])), *numbers[1:]], ("ymd",)
    if len(numbers) == 1:
        return [numbers[0][:-4], numbers[0][-4:-2], numbers[0][-2:]], ("ymd",)
    if len(numbers) == 2:
        return numbers, ("md", "dm") if re.search("[-/]", text) else ("md",)
    return numbers, ("ymd",) if "年" in text else ("ymd", "mdy", "dmy")


def _plain(text: str) -> str:
    return " ".join(narrow(text[:80]).upper().split())
