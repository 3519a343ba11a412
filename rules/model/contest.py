"""A contest's rules, as read from its rule file."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from typing import NamedTuple

from rules.common.errors import NoroshiError, suggestion
from rules.common.i18n import Name, _
from rules.common.text import code_text
from rules.model.awards import Award, Clubs, CrossCheck, Disqualify
from rules.model.bands import Segment, mode_group
from rules.model.calls import call_with_place, home_call
from rules.model.coefficient import Coefficient
from rules.model.conditions import CodeSet, Conditions
from rules.model.dates import DatePattern
from rules.model.exchange import Exchange
from rules.model.exchange_fields import ExchangeField
from rules.model.log_layout import LogLayout
from rules.model.qso import JST, YEARS

DIFFERENT = ("call", "band", "mode", "call_area")
"""What a log may be required to have several of, besides the values of an exchange field."""
ASSISTANCE = ("cluster", "rbn", "self_spotting")
"""The kinds of help from spotting networks that a contest may forbid."""


class Period(NamedTuple):
    """An operating period, from `begins` up to but not including `ends`.

    Both count from midnight JST at the start of the first day.
    """

    begins: timedelta
    ends: timedelta
    conditions: Conditions


class Points(NamedTuple):
    """One row of a contest's points table."""

    step: str
    """`points` or `invalid`, of which the first that matches holds; or `plus` or `times`."""
    amount: int
    conditions: Conditions
    years: range = YEARS

    def spans(self, years: range) -> bool:
        """Whether the row holds in all these years."""
        return years[0] in self.years and years[-1] in self.years


class Multiplier(NamedTuple):
    """One kind of multiplier: what it is taken from, and within what each value counts once."""

    name: Name
    of: str
    """The id of an exchange field, or a key of `rules.scoring.qso_value.SOURCES`."""
    per: tuple[str, ...]
    conditions: Conditions
    group: int = 1
    """Multipliers are added within a group, and the groups are multiplied."""
    counts: int = 1
    without: CodeSet | None = None
    """The values that are no multiplier."""
    by_prefecture: bool = False
    """Whether a city number counts as its prefecture, so that 3601 gives 36."""
    years_since: int = 0
    """If set, a value is a year's last two digits, and counts from this year to the contest's."""

    def in_year(self, year: int) -> "Multiplier":
        """Return the multiplier as it is in one year, without the years that are still to come."""
        if not self.years_since:
            return self
        future = frozenset(f"{y % 100:02}" for y in range(year + 1, self.years_since + 100))
        without = self.without or CodeSet((), (), (), ())
        return self._replace(without=replace(without, sets=(*without.sets, future)))

    def value_of(self, field: ExchangeField, code: str) -> str:
        """Return the multiplier that a code of its exchange field gives."""
        return code[:2] if self.by_prefecture else field.multiplier(code)

    @property
    def is_marked(self) -> bool:
        """Whether it belongs in a log's multiplier column, as days and bands do not."""
        return self.of not in ("day", "band")


class RequiredQsos(NamedTuple):
    """A minimum number of QSOs of some kind that a log must have."""

    at_least: int
    conditions: Conditions
    years: range
    different: str = ""
    """One of `DIFFERENT` or an exchange field, if its values are counted in place of QSOs."""


class Declaration(NamedTuple):
    """A fact that the organiser wants on the summary sheet."""

    key: str
    name: Name | None = None
    choices: tuple[str, ...] = ()
    statement: str = ""
    """What goes into the comments if the answer is yes."""
    comment: str = ""
    """What goes into the comments, around `{value}`."""
    mentions: tuple[str, ...] = ()
    optional: bool = False
    years: range = YEARS
    bonus: int = 0
    """What the answer yes adds."""
    bonus_to: str = "score"
    """`score`, or `points` if the bonus is added before multiplying."""


@dataclass(frozen=True)
class Category:
    """An entry category: who may enter it, on which bands and modes, and its limits."""

    code: str
    name: Name
    classes: tuple[str, ...]
    bands: frozenset[str]
    modes: frozenset[str]
    periods: tuple[Period, ...] = ()
    summary_code: str = ""
    """What the summary sheet has in place of `code`, where categories share one."""
    multi_operator: bool = False
    club_operators: bool = False
    """Whether a club station may have several operators, though an individual's has one."""
    licensed_since_last_contest: bool = False
    """Whether the first licence has to date from the first day of last year's contest or later."""
    swl: bool = False
    both_calls: bool = False
    """Whether a listener's dupes and multipliers go by both calls of a line."""
    check_log: bool = False
    coefficient: Decimal = Decimal(1)
    stations: str = ""
    """`individual` or `club`, where only one kind may enter."""
    needs: tuple[RequiredQsos, ...] = ()
    declare: tuple[str, ...] = ()
    sent: tuple[tuple[str, CodeSet], ...] = ()
    also: tuple[str, ...] = ()
    """The categories that the same station may enter besides."""
    number_may_change: bool = False
    """Whether the entrant may rightly send another number after moving."""
    forbids: tuple[str, ...] = ()
    """The kinds of `ASSISTANCE` that the entrant may not use."""
    not_within: tuple[frozenset[str], ...] = ()
    """Groups of bands, none of which may hold all of the entry's QSOs."""
    moves_to: tuple[str, ...] = ()
    """The narrower categories to which the committee moves an entry that fits one."""
    rank_by: str = "score"
    """`score`, or `completion` for the time at which the log has all that `needs` asks for."""
    # Limits; 0 sets none.
    min_bands: int = 0
    max_bands: int = 0
    max_entries: int = 0
    min_age: int = 0
    max_age: int = 0
    max_power: int = 0
    licensed_within_years: int = 0
    stay_minutes: int = 0
    transmitters: int = 0

    def allows_entries(self, count: int) -> bool:
        """Whether a station in this category may have so many entries in all."""
        return not 0 < self.max_entries < count

    def may_be_among(self, codes: list[str]) -> bool:
        """Whether a station that enters this category may enter all of `codes`."""
        return self.allows_entries(len(codes)) and {self.code, *self.also}.issuperset(codes)


@dataclass(frozen=True)
class Edition:
    """One year's running of a contest."""

    year: int
    number: int | None
    start: date
    deadline: date | None
    confirmed: bool
    """False where the dates follow only from the pattern of other years."""
    deadline_confirmed: bool

    @property
    def midnight(self) -> datetime:
        """Midnight JST at the start of the first day, from which the periods count."""
        return datetime.combine(self.start, time(), JST)


@dataclass(frozen=True)
class SubmissionRules:
    """Where a log is sent, and in what format."""

    format: str
    email: str
    subject: str
    post: Name
    note: Name
    organiser: str
    """Whose rules the oath names."""
    layout: LogLayout
    format_abroad: str = ""
    """The format for an entrant outside Japan, where it differs."""
    cabrillo_name: str = ""
    dupe_sheet_from: int = 0
    """A paper entry needs a dupe-check sheet from so many QSOs on a band; 0 for never."""


class Unconfirmed(NamedTuple):
    """A note on a rule that no source from the organiser confirms."""

    text: Name
    years: range
    swl: bool = False
    """Whether it concerns listeners alone."""


class RulesSource(NamedTuple):
    """A published text from which a rule file was written."""

    publisher: Name
    title: Name
    year: int
    url: str = ""


@dataclass(frozen=True)
class ContestOutline:
    """What a list of contests needs of one: its name, where it is held, and when."""

    id: str
    name: Name
    prefectures: tuple[str, ...]
    """JARL's numbers of the prefectures whose contest it is. Empty for a nationwide contest."""
    search_words: tuple[str, ...]
    years: range
    start: DatePattern | None
    deadline: DatePattern | None
    editions: Mapping[int, Edition]
    periods: tuple[Period, ...]

    def has_edition(self, year: int) -> bool:
        """Whether the contest's dates in that year are listed or follow from a pattern."""
        return year in self.editions or (self.start is not None and year in self.years)

    def edition(self, year: int, start: date | None = None) -> Edition:
        """Return that year's edition, moved to `start` if one is given."""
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

    def begins(self, edition: Edition) -> datetime:
        return edition.midnight + min(period.begins for period in self.periods)

    def ends(self, edition: Edition) -> datetime:
        return edition.midnight + max(period.ends for period in self.periods)

    def is_on(self, edition: Edition, now: datetime) -> bool:
        """Whether `now` is between the first minute and the last, breaks included."""
        return self.begins(edition) <= now < self.ends(edition)

    def next_edition(self, now: datetime) -> Edition | None:
        """Return the edition now running, else the next, else None."""
        years = {*self.editions, now.year - 1, now.year, now.year + 1, self.years[0]}
        editions = (self.edition(year) for year in sorted(years) if self.has_edition(year))
        return next((edition for edition in editions if now < self.ends(edition)), None)

    def _number_in(self, year: int) -> int | None:
        """Work out an edition's ordinal number from the nearest edition that has one."""
        numbered = [(e.year, e.number) for e in self.editions.values() if e.number]
        if not numbered:
            return None
        nearest, number = min(numbered, key=lambda pair: abs(pair[0] - year))
        return max(0, number + year - nearest) or None


@dataclass(frozen=True)
class Contest(ContestOutline):
    """One set of a contest's rules, valid for a range of years."""

    sources: tuple[RulesSource, ...]
    rules_of: tuple[int, ...]
    """The years whose rules the file was written from, in order. Any other is unconfirmed."""
    bands: frozenset[str]
    modes: frozenset[str]
    segments: Mapping[str, tuple[Segment, ...]]
    segments_recommended: range
    """The years in which the segments are only recommended."""
    exchange: Exchange
    points: tuple[Points, ...]
    once_per: tuple[str, ...]
    counting_qso: str
    """Which of the QSOs with a station counts: the `first`, the `best`, or the first in `cw`."""
    mode_groups: Mapping[str, str]
    """The contest's own group for each mode. Empty if it has the usual groups."""
    cross_mode: bool
    """Whether a QSO between phone and CW counts, as one in phone."""
    multipliers: tuple[Multiplier, ...]
    categories: Mapping[str, Category]
    submission: SubmissionRules
    unconfirmed: tuple[Unconfirmed, ...]
    bands_as_one: Mapping[str, str]
    """For dupes and multipliers: the band that another is counted with."""
    coefficient: Coefficient
    needs: tuple[RequiredQsos, ...]
    declarations: Mapping[str, Declaration]
    domestic: bool
    guests: bool
    check_logs_from: tuple[str, ...]
    awards: tuple[Award, ...]
    clubs: Clubs | None
    """None where there is no club competition."""
    disqualify: Disqualify
    cross_check: CrossCheck
    ties: tuple[str, ...]
    """What decides between equal scores, in order. See `awards.TIE_BREAKS`."""
    also_overlap: str
    """Whether a station's entries may share a band: `any`, `none`, `unused` or `single_band`."""
    reports: bool
    """Whether RS(T) is exchanged."""

    @property
    def check_log(self) -> Category:
        return next(category for category in self.categories.values() if category.check_log)

    def category(self, code: str) -> Category:
        """Return the category of a typed code, or raise NoroshiError with the known codes."""
        wanted = code_text(code)
        for category in self.categories.values():
            if code_text(category.code) == wanted:
                return category
        if wanted in ("CHECKLOG", "CHKLOG"):
            return self.check_log
        message = _("{contest} has no category '{code}'.").format(contest=self.name, code=code)
        listed = _("Its categories: {codes}").format(codes=" ".join(self.categories))
        raise NoroshiError(f"{message}{suggestion(code, self.categories)}\n{listed}")

    def with_report(self, number: str) -> str:
        """Spell out all that is sent with a number, as in `RS(T) 10M`."""
        return f"RS(T) {number}" if self.reports else number

    def mode_group(self, mode: str) -> str:
        """Return the name of the group within which a mode counts as the same."""
        return self.mode_groups.get(mode) or mode_group(mode)

    def station_key(self, call: str) -> str:
        """Return what identifies a station for dupes: its home call, and perhaps its place."""
        return call_with_place(call) if "their_place" in self.once_per else home_call(call)

    def points_in(self, year: int) -> tuple[Points, ...]:
        """Return the rows of the points table that hold in a year."""
        return tuple(row for row in self.points if year in row.years)

    def unconfirmed_in(self, year: int, swl: bool = True) -> list[Name]:
        """Return the notes on what is unconfirmed in a year, with or without listeners' notes."""
        notes = [n.text for n in self.unconfirmed if year in n.years and (swl or not n.swl)]
        if not self.rules_of or year in self.rules_of:
            return notes
        nearest = min(self.rules_of, key=lambda known: abs(known - year))
        text = _("The rules of {year} may differ. Those of {known} are used.")
        text = text.format(year=year, known=nearest)
        return [Name(text, text), *notes]

    def segments_bind_in(self, year: int) -> bool:
        """Whether leaving a segment is known to break that year's rules. Band plans change."""
        return year not in self.segments_recommended and year >= min(self.rules_of, default=year)

    def in_segment(self, band: str, mode: str, hz: int) -> bool:
        """Whether a frequency is allowed for a mode. True if the rules set no segments."""
        allowed = self.segments_for(band, mode)
        return allowed is None or any(s.low <= hz <= s.high for s in allowed)

    def segments_for(self, band: str, mode: str) -> list[Segment] | None:
        """Return where on a band a mode may be used, or None if the rules do not say."""
        named = any(mode in s.modes for segments in self.segments.values() for s in segments)
        if not named or band not in self.segments:
            return None
        return [segment for segment in self.segments[band] if mode in segment.modes]
