"""The one place that decides what a QSO is worth."""

from bisect import bisect_left, insort
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from decimal import Decimal
from enum import Enum
from operator import attrgetter
from typing import NamedTuple

from rules.bands import BANDS, mode_group
from rules.calls import home_call, home_prefix, wpx_prefix
from rules.contest import Multiplier
from rules.entry import Entry
from rules.exchange import Number
from rules.qso import Qso
from rules.words import N_, _

CALL_MULTIPLIERS: dict[str, Callable[[str], str]] = {
    "home_prefix": home_prefix,
    "wpx_prefix": wpx_prefix,
}

_ORDER = attrgetter("order")


class Zero(Enum):
    """Why a QSO scores nothing. The value is the word for it in a rule file's examples."""

    UNCLAIMED = "unclaimed"
    BAND = "band"
    MODE = "mode"
    PERIOD = "period"
    CATEGORY = "category"
    NUMBER = "number"
    CLASS = "class"
    DUPE = "dupe"

    @property
    def reason(self) -> str:
        return _(_REASONS[self])


_REASONS = {
    Zero.UNCLAIMED: N_("not claimed"),
    Zero.BAND: N_("not a band of this contest"),
    Zero.MODE: N_("not a mode of this contest"),
    Zero.PERIOD: N_("outside the contest period"),
    Zero.CATEGORY: N_("outside your category"),
    Zero.NUMBER: N_("unknown or missing number"),
    Zero.CLASS: N_("a station that you may not work"),
    Zero.DUPE: N_("dupe"),
}


class Verdict(NamedTuple):
    points: int = 0
    multipliers: tuple[str, ...] = ()
    """Those that this QSO is the first to bring."""
    zero: Zero | None = None
    dupe_of: Qso | None = None


@dataclass
class Tally:
    qsos: int = 0
    points: int = 0
    multipliers: int = 0


# The part of a log within which something counts once: a band and a mode group, or "" for all.
Scope = tuple[str, str]


class _Worth(NamedTuple):
    """What a valid QSO brings, unless an earlier one makes it a dupe."""

    points: int
    multipliers: tuple[tuple[int, Scope, str], ...]


class Scorer:
    """Keeps a log's verdicts and score current as QSOs come and go, in any order.

    Each station and each multiplier has a queue of the QSOs that claim it, earliest first, and
    the head of the queue has it. A change therefore touches only its own queues.
    """

    def __init__(self, entry: Entry, qsos: Iterable[Qso] = ()) -> None:
        self.entry = entry
        self._points = [p for p in entry.contest.points if p.when.is_for(entry.station_class.id)]
        self._worth: dict[str, _Worth | Zero] = {}
        self._shared: dict[Hashable, _Worth] = {}
        self._stations: dict[Scope, dict[str, list[Qso]]] = {}
        self._multipliers: dict[tuple[int, Scope], dict[str, list[Qso]]] = {}
        self._bands: dict[str, Tally] = {}
        for qso in qsos:
            self.add(qso)

    def add(self, qso: Qso) -> None:
        worth = self._worth[qso.id] = self._assess(qso)
        if isinstance(worth, _Worth):
            self._pass_on(*_join(self._stations_for(qso), home_call(qso.call), qso))

    def remove(self, qso: Qso) -> None:
        if isinstance(self._worth[qso.id], _Worth):
            self._pass_on(*_leave(self._stations_for(qso), home_call(qso.call), qso))
        del self._worth[qso.id]

    def verdict(self, qso: Qso) -> Verdict:
        worth = self._worth[qso.id]
        if isinstance(worth, Zero):
            return Verdict(zero=worth)
        first = self._stations_for(qso)[home_call(qso.call)][0]
        if first.id != qso.id:
            return Verdict(zero=Zero.DUPE, dupe_of=first)
        new = tuple(
            value
            for rule, scope, value in worth.multipliers
            if self._multipliers[rule, scope][value][0].id == qso.id
        )
        return Verdict(worth.points, new)

    def preview(self, qso: Qso) -> tuple[Verdict, int]:
        """The verdict that a QSO would get, and what it would add to the score."""
        before = self.score
        self.add(qso)
        try:
            return self.verdict(qso), self.score - before
        finally:
            self.remove(qso)

    def worked_before(self, call: str, band: str, mode: str) -> Qso | None:
        """The QSO that makes this station a dupe here."""
        queue = self._stations.get(_scope(self.entry.contest.once_per, band, mode), {})
        found = queue.get(home_call(call))
        return found[0] if found else None

    def dupe_sheet(self, band: str, mode: str) -> list[Qso]:
        """The counting QSO of every station that would be a dupe here."""
        queues = self._stations.get(_scope(self.entry.contest.once_per, band, mode), {})
        return [queue[0] for queue in queues.values()]

    def worked(self, multiplier: Multiplier, band: str, mode: str) -> frozenset[str]:
        """The values of a multiplier that are no longer new here."""
        rule = self.entry.multipliers.index(multiplier)
        return frozenset(self._multipliers.get((rule, _scope(multiplier.per, band, mode)), ()))

    @property
    def bands(self) -> dict[str, Tally]:
        """The bands that score, lowest first."""
        return {b: self._bands[b] for b in BANDS if b in self._bands and self._bands[b].qsos}

    @property
    def total(self) -> Tally:
        tallies = self._bands.values()
        return Tally(
            sum(tally.qsos for tally in tallies),
            sum(tally.points for tally in tallies),
            sum(tally.multipliers for tally in tallies),
        )

    @property
    def factors(self) -> tuple[int | Decimal, ...]:
        """The numbers whose product is the score."""
        total = self.total
        return total.points, total.multipliers

    def next_sent(self, band: str) -> str:
        """The number to send in the next QSO on a band, with its serial if it has one."""
        return self.entry.sent_on(band)

    @property
    def score(self) -> int:
        total = self.total
        return 0 if self.entry.category.check_log else total.points * total.multipliers

    def excluded(self, qso: Qso) -> Zero | None:
        """Why this band, mode or time scores nothing, whoever is worked."""
        entry, band, mode = self.entry, qso.band, qso.mode
        if band not in entry.contest.bands:
            return Zero.BAND
        if mode not in entry.contest.modes:
            return Zero.MODE
        if not entry.in_contest_period(qso.time, band, mode):
            return Zero.PERIOD
        if band not in entry.category.bands or mode not in entry.category.modes:
            return Zero.CATEGORY
        return None if entry.in_category_period(qso.time, band, mode) else Zero.CATEGORY

    def _assess(self, qso: Qso) -> _Worth | Zero:
        if zero := Zero.UNCLAIMED if qso.unclaimed else self.excluded(qso):
            return zero
        exchange = self.entry.contest.exchange
        number = exchange.number(qso.rcvd)
        if number is None:
            return Zero.NUMBER
        if number.station_class.id not in self.entry.station_class.works:
            return Zero.CLASS
        points = next((p.points for p in self._points if p.when.matches(qso, number, exchange)), 0)
        worth = _Worth(points, tuple(self._multipliers_in(qso, number)))
        # Thousands of QSOs are worth the same; one copy serves them all.
        return self._shared.setdefault(worth, worth)

    def _multipliers_in(self, qso: Qso, number: Number) -> Iterable[tuple[int, Scope, str]]:
        for index, rule in enumerate(self.entry.multipliers):
            from_call = CALL_MULTIPLIERS.get(rule.of)
            value = from_call(qso.call) if from_call else number.parts.get(rule.of)
            if value and rule.when.matches(qso, number, self.entry.contest.exchange):
                yield index, _scope(rule.per, qso.band, qso.mode), value

    def _stations_for(self, qso: Qso) -> dict[str, list[Qso]]:
        scope = _scope(self.entry.contest.once_per, qso.band, qso.mode)
        return self._stations.setdefault(scope, {})

    def _pass_on(self, loser: Qso | None, winner: Qso | None) -> None:
        """A station's points and multipliers go from one QSO to another."""
        for qso, sign, move in ((loser, -1, _leave), (winner, 1, _join)):
            if qso is None:
                continue
            worth = self._worth[qso.id]
            assert isinstance(worth, _Worth)
            tally = self._bands.setdefault(qso.band, Tally())
            tally.qsos += sign
            tally.points += sign * worth.points
            for rule, scope, value in worth.multipliers:
                had, has = move(self._multipliers.setdefault((rule, scope), {}), value, qso)
                if had:
                    self._bands[had.band].multipliers -= 1
                if has:
                    self._bands[has.band].multipliers += 1


def _scope(per: tuple[str, ...], band: str, mode: str) -> Scope:
    return band if "band" in per else "", mode_group(mode) if "mode" in per else ""


def _join(queues: dict[str, list[Qso]], key: str, qso: Qso) -> tuple[Qso | None, Qso | None]:
    """Queue a QSO. Returns the old and the new head if the head changed."""
    queue = queues.get(key)
    if queue is None:
        queues[key] = [qso]
        return None, qso
    head = queue[0]
    if queue[-1].order < qso.order:
        queue.append(qso)
    else:
        insort(queue, qso, key=_ORDER)
    return (None, None) if queue[0] is head else (head, qso)


def _leave(queues: dict[str, list[Qso]], key: str, qso: Qso) -> tuple[Qso | None, Qso | None]:
    """Take a QSO from its queue. Returns the old and the new head if the head changed."""
    queue = queues[key]
    index = bisect_left(queue, qso.order, key=_ORDER)
    del queue[index]
    if not queue:
        del queues[key]
    return (None, None) if index else (qso, queue[0] if queue else None)
