"""Works out the points and multipliers of one QSO, before dupes are considered."""

from collections.abc import Callable, Iterator
from datetime import datetime
from typing import NamedTuple

from rules.common.i18n import Name
from rules.model.bands import MODES, scored_mode
from rules.model.calls import call_area, home_call, home_prefix, letter_pair, suffix, wpx_prefix
from rules.model.conditions import WHOLE_NUMBER, ParsedQso
from rules.model.continents import continent_abroad
from rules.model.entry import Entry
from rules.model.exchange import Number
from rules.model.qso import JST, Qso
from rules.scoring.verdict import ZeroReason


class MultiplierSource(NamedTuple):
    """A kind of multiplier that is not an exchange field, such as the call's prefix."""

    name: Name
    value: Callable[[Qso], str]


_PREFIX = Name("Prefix", "プリフィックス")
SOURCES = {
    "number": MultiplierSource(Name("Number", "ナンバー"), lambda qso: qso.rcvd),
    "home_prefix": MultiplierSource(_PREFIX, lambda qso: home_prefix(qso.call)),
    "wpx_prefix": MultiplierSource(_PREFIX, lambda qso: wpx_prefix(qso.call)),
    "first_letter": MultiplierSource(
        Name("First letter", "トップレター"), lambda q: suffix(q.call)[:1]
    ),
    "last_letter": MultiplierSource(
        Name("Last letter", "テールレター"), lambda q: suffix(q.call)[-1:]
    ),
    "call_area": MultiplierSource(
        Name("Call area", "エリア"), lambda qso: call_area(qso.call) or ""
    ),
    "call": MultiplierSource(Name("Station", "局"), lambda qso: home_call(qso.call)),
    "day": MultiplierSource(Name("Day", "運用日"), lambda qso: f"{qso.jst:%m-%d}"),
    "band": MultiplierSource(Name("Band", "バンド"), lambda qso: qso.band),
    "letter_pair": MultiplierSource(
        Name("Letter pair", "文字の組"), lambda qso: letter_pair(qso.call)
    ),
    "continent": MultiplierSource(Name("Continent", "大陸"), lambda q: continent_abroad(q.call)),
}
# Older rule files may have parts with the other two names, and such a part hides the source.
RESERVED_NAMES = tuple(name for name in SOURCES if name not in ("letter_pair", "continent"))

# The part of a log within which something counts once: one text for each word of `per`.
Scope = tuple[str, ...]


class QsoValue(NamedTuple):
    """The points and multipliers that a QSO gives if it is not a dupe."""

    points: int
    scope: Scope
    """The part of the log within which the station counts once."""
    multipliers: tuple[tuple[int, Scope, str], ...]
    """For each: its index in the entry's multipliers, its scope and its value."""


class QsoEvaluator:
    """Applies an entry's points and multiplier rules to single QSOs, with a cache."""

    def __init__(self, entry: Entry) -> None:
        self._entry = entry
        contest = entry.contest
        rows = contest.points_in(entry.edition.year)
        self._points = [p for p in rows if p.conditions.is_for(entry.station_class.id, entry.call)]
        conditions = [p.conditions for p in self._points] + [
            m.conditions for m in entry.multipliers
        ]
        scopes = {*contest.once_per, *(word for m in entry.multipliers for word in m.per)}
        self._needs_sent = any(condition.depends_on_sent for condition in conditions)
        self._is_cacheable = not (
            self._needs_sent
            or entry.category.swl
            or any(condition.depends_on_call for condition in conditions)
            or any(
                m.of not in (*contest.exchange.parts, WHOLE_NUMBER, "band")
                for m in entry.multipliers
            )
            or scopes & {"day", "period", "my_place"}
        )
        self._cache: dict[tuple[str, str, str], QsoValue | ZeroReason] = {}
        self._hours: dict[tuple[str, str], list[tuple[datetime, datetime]]] = {}
        self._interned: dict[QsoValue, QsoValue] = {}

    def evaluate(self, qso: Qso) -> QsoValue | ZeroReason:
        """Return a QSO's value, or why it has none."""
        if qso.mode not in MODES:
            qso = qso._replace(mode=scored_mode(qso.mode))
        zero = ZeroReason.UNCLAIMED if qso.unclaimed else self.exclusion_reason(qso)
        return zero or self._cache.get((qso.rcvd, qso.band, qso.mode)) or self.exchange_value(qso)

    def exclusion_reason(self, qso: Qso) -> ZeroReason | None:
        """Return why a QSO's band, mode or time scores nothing, whoever is worked, or None."""
        entry, band, mode = self._entry, qso.band, qso.mode
        if band in entry.bands and mode in entry.category.modes:
            if (band, mode) not in self._hours:
                self._hours[band, mode] = entry.hours(band, mode)
            for begins, ends in self._hours[band, mode]:
                if entry.practice or begins <= qso.time < ends:
                    return None
        if band not in entry.contest.bands:
            return ZeroReason.BAND
        if mode not in entry.contest.modes:
            return ZeroReason.MODE
        return (
            ZeroReason.CATEGORY
            if entry.in_contest_period(qso.time, band, mode)
            else ZeroReason.PERIOD
        )

    def exchange_value(self, qso: Qso) -> QsoValue | ZeroReason:
        """Like `evaluate`, for a QSO that is claimed and whose band, mode and time count."""
        entry = self._entry
        number = entry.contest.exchange.number_from(qso.call, qso.rcvd, qso.band)
        if number is None:
            return ZeroReason.NUMBER
        value: QsoValue | ZeroReason | None = self._compute(qso, number)
        if value is None:
            value = ZeroReason.POINTS if self._lacks_points_row(qso, number) else ZeroReason.CLASS
        elif entry.category.swl and not qso.working:
            value = ZeroReason.WORKING
        if self._is_cacheable and not number.station_class.abroad:
            self._cache[qso.rcvd, qso.band, qso.mode] = value
        return value

    def _lacks_points_row(self, qso: Qso, number: Number) -> bool:
        """Whether the station may be worked, and yet no row of the points table fits."""
        entry = self._entry
        parsed = ParsedQso(qso, number, entry.own_number(qso), entry.call)
        return number.station_class.id in entry.station_class.works and not any(
            rule.step in ("points", "invalid") and rule.conditions.matches(parsed)
            for rule in self._points
        )

    def scope(
        self, per: tuple[str, ...], band: str, mode: str, time: datetime, place: str = ""
    ) -> Scope:
        """Return the scope that a band, mode, time and own place fall in, for a rule's `per`."""
        return tuple([self._scope_text(word, band, mode, time, place) for word in per])

    def _scope_text(self, word: str, band: str, mode: str, time: datetime, place: str) -> str:
        contest = self._entry.contest
        if word == "band":
            return contest.bands_as_one.get(band, band)
        if word == "day":
            return time.astimezone(JST).date().isoformat()
        if word == "period":
            since = time - self._entry.edition.midnight
            begun = (
                p for p in contest.periods if p.begins <= since and p.conditions.allows(band, mode)
            )
            return str(max((period.begins for period in begun), default=""))
        if word in ("my_place", "their_place"):
            return place if word == "my_place" else ""  # theirs is in the station's key
        return contest.mode_group(mode) if word == "mode" else mode

    def _compute(self, qso: Qso, number: Number) -> QsoValue | None:
        entry = self._entry
        if number.station_class.id not in entry.station_class.works:
            return None
        mine = entry.own_number(qso) if self._needs_sent else None
        parsed = ParsedQso(qso, number, mine, entry.call)
        points = self._points_for(parsed)
        if points is None:
            return None
        place = entry.own_place(qso.band, qso.sent, qso.operator)
        scope = self.scope(entry.contest.once_per, qso.band, qso.mode, qso.time, place)
        multipliers = tuple(self._multipliers_in(parsed))
        if entry.category.both_calls and qso.working:
            other = self._multipliers_in(parsed._replace(qso=qso._replace(call=qso.working)))
            multipliers = tuple(dict.fromkeys((*multipliers, *other)))
        value = QsoValue(points, scope, multipliers)
        # Thousands of QSOs have the same value; one copy serves them all.
        return self._interned.setdefault(value, value)

    def _points_for(self, parsed: ParsedQso) -> int | None:
        first, plus, times = None, 0, 1
        for rule in self._points:
            if rule.step == "plus":
                plus += rule.amount if rule.conditions.matches(parsed) else 0
            elif rule.step == "times":
                times *= rule.amount if rule.conditions.matches(parsed) else 1
            elif first is None and rule.conditions.matches(parsed):
                first = rule
        return (first.amount + plus) * times if first and first.step == "points" else None

    def _multipliers_in(self, parsed: ParsedQso) -> Iterator[tuple[int, Scope, str]]:
        qso, contest = parsed.qso, self._entry.contest
        for index, rule in enumerate(self._entry.multipliers):
            if rule.of == WHOLE_NUMBER:
                # Not as typed, where a separator may have been left out.
                code = value = parsed.theirs.text
            elif rule.of not in contest.exchange.parts:
                code = SOURCES[rule.of].value(qso)
                value = contest.bands_as_one.get(code, code) if rule.of == "band" else code
            else:
                code = parsed.theirs.parts.get(rule.of, "")
                value = rule.value_of(contest.exchange.parts[rule.of], code)
            if value and code not in (rule.without or ()) and rule.conditions.matches(parsed):
                yield index, self.scope(rule.per, qso.band, qso.mode, qso.time), value
