"""A contest's rules, as read from its rule file."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from typing import NamedTuple

from rules.bands import Segment
from rules.dates import DatePattern
from rules.errors import NoroshiError, suggestion
from rules.exchange import Exchange, Number
from rules.qso import JST, Qso
from rules.text import code_text
from rules.words import Name, _


@dataclass(frozen=True)
class When:
    """The QSOs that a rule applies to. An empty set sets no limit."""

    bands: frozenset[str] = frozenset()
    modes: frozenset[str] = frozenset()
    my: frozenset[str] = frozenset()
    their: frozenset[str] = frozenset()
    their_kind: frozenset[str] = frozenset()

    def allows(self, band: str, mode: str) -> bool:
        return (not self.bands or band in self.bands) and (not self.modes or mode in self.modes)

    def is_for(self, my_class: str) -> bool:
        return not self.my or my_class in self.my

    def matches(self, qso: Qso, number: Number, exchange: Exchange) -> bool:
        if not self.allows(qso.band, qso.mode):
            return False
        if self.their and number.station_class.id not in self.their:
            return False
        codes = (exchange.parts[part].codes.get(value) for part, value in number.parts.items())
        return not self.their_kind or any(c and c.kind in self.their_kind for c in codes)


class Period(NamedTuple):
    """From `begins` up to, not including, `ends`; both count from the first day's midnight."""

    begins: timedelta
    ends: timedelta
    when: When


class Points(NamedTuple):
    points: int
    when: When


class Multiplier(NamedTuple):
    name: Name
    of: str
    """A part of the number, or one of the CALL_MULTIPLIERS."""
    per: tuple[str, ...]
    when: When


@dataclass(frozen=True)
class Category:
    code: str
    name: Name
    classes: tuple[str, ...]
    bands: frozenset[str]
    modes: frozenset[str]
    periods: tuple[Period, ...] = ()
    multi_operator: bool = False
    swl: bool = False
    check_log: bool = False


@dataclass(frozen=True)
class Edition:
    year: int
    number: int | None
    start: date
    deadline: date | None
    confirmed: bool
    """False where the dates follow only from the pattern of other years."""
    deadline_confirmed: bool

    @property
    def midnight(self) -> datetime:
        return datetime.combine(self.start, time(), JST)


@dataclass(frozen=True)
class Submission:
    """Where a log goes, and in what form."""

    format: str
    email: str
    subject: str
    post: Name
    note: Name
    organiser: str
    """Whose rules the oath names."""
    format_abroad: str = ""
    """The format for an entrant outside Japan, where it differs."""
    cabrillo_name: str = ""
    dupe_sheet_from: int = 0
    """A paper entry needs a dupe-check sheet from so many QSOs on a band; 0 for never."""


class Unconfirmed(NamedTuple):
    """Something in the rule file that the organiser has not been seen to say."""

    text: Name
    years: range


@dataclass(frozen=True)
class Contest:
    id: str
    name: Name
    years: range
    start: DatePattern | None
    deadline: DatePattern | None
    editions: Mapping[int, Edition]
    bands: frozenset[str]
    modes: frozenset[str]
    segments: Mapping[str, tuple[Segment, ...]]
    periods: tuple[Period, ...]
    exchange: Exchange
    points: tuple[Points, ...]
    once_per: tuple[str, ...]
    multipliers: tuple[Multiplier, ...]
    categories: Mapping[str, Category]
    submission: Submission
    unconfirmed: tuple[Unconfirmed, ...]

    def category(self, code: str) -> Category:
        for category in self.categories.values():
            if code_text(category.code) == code_text(code):
                return category
        message = _("{contest} has no category '{code}'.").format(contest=self.name, code=code)
        listed = _("Its categories: {codes}").format(codes=" ".join(self.categories))
        raise NoroshiError(f"{message}{suggestion(code, self.categories)}\n{listed}")

    def has_edition(self, year: int) -> bool:
        return year in self.editions or (self.start is not None and year in self.years)

    def edition(self, year: int, start: date | None = None) -> Edition:
        """That year's edition, moved to `start` if one is given."""
        known = self.editions.get(year)
        if known and start in (None, known.start):
            return known
        if start is None:
            if self.start is None or year not in self.years:
                raise NoroshiError(
                    _("The dates of {contest} in {year} are not known; give --start.").format(
                        contest=self.name, year=year
                    )
                )
            start = self.start.in_year(year)
        deadline = self.deadline.after(start) if self.deadline else None
        return Edition(year, self._number_in(year), start, deadline, False, False)

    def ends(self, edition: Edition) -> datetime:
        return edition.midnight + max(period.ends for period in self.periods)

    def is_on(self, edition: Edition, now: datetime) -> bool:
        """From the first minute to the last, breaks included."""
        begins = edition.midnight + min(period.begins for period in self.periods)
        return begins <= now < self.ends(edition)

    def next_edition(self, now: datetime) -> Edition | None:
        """The edition now running, else the next."""
        years = {*self.editions, now.year - 1, now.year, now.year + 1, self.years[0]}
        editions = (self.edition(year) for year in sorted(years) if self.has_edition(year))
        return next((edition for edition in editions if now < self.ends(edition)), None)

    def in_segment(self, band: str, mode: str, hz: int) -> bool:
        segments = self.segments.get(band)
        return not segments or any(mode in s.modes and s.low <= hz <= s.high for s in segments)

    def _number_in(self, year: int) -> int | None:
        numbered = [(e.year, e.number) for e in self.editions.values() if e.number]
        if not numbered:
            return None
        nearest, number = min(numbered, key=lambda pair: abs(pair[0] - year))
        return max(0, number + year - nearest) or None
