"""The scorer, which decides every QSO's points, multipliers and dupe status."""

from bisect import bisect_left, insort
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import datetime
from decimal import Decimal
from enum import Enum
from math import ceil, floor, prod
from typing import NamedTuple

from rules.common.i18n import N_, _
from rules.model.bands import BANDS
from rules.model.calls import home_call
from rules.model.contest import Multiplier
from rules.model.entry import Entry, sent_number
from rules.model.qso import Qso
from rules.scoring.claim_queue import dequeue, enqueue
from rules.scoring.qso_value import QsoEvaluator, QsoValue, Scope


class ZeroReason(Enum):
    """Why a QSO scores nothing. The value is the word for it in a rule file's examples."""

    UNCLAIMED = "unclaimed"
    BAND = "band"
    MODE = "mode"
    PERIOD = "period"
    CATEGORY = "category"
    NUMBER = "number"
    CLASS = "class"
    POINTS = "points"
    WORKING = "working"
    DUPE = "dupe"

    @property
    def reason(self) -> str:
        """The reason as a phrase in the user's language."""
        return _(_REASONS[self])


_REASONS = {
    ZeroReason.UNCLAIMED: N_("not claimed"),
    ZeroReason.BAND: N_("not a band of this contest"),
    ZeroReason.MODE: N_("not a mode of this contest"),
    ZeroReason.PERIOD: N_("outside the contest period"),
    ZeroReason.CATEGORY: N_("outside your category"),
    ZeroReason.NUMBER: N_("unknown or missing number"),
    ZeroReason.CLASS: N_("a station that you may not work"),
    ZeroReason.POINTS: N_("no points row of the rule file fits"),
    ZeroReason.WORKING: N_("the call that it was working is missing"),
    ZeroReason.DUPE: N_("dupe"),
}


class Verdict(NamedTuple):
    """What a QSO scores within its log, or why it scores nothing."""

    points: int = 0
    multipliers: tuple[str, ...] = ()
    """The multipliers that are new with this QSO."""
    zero_reason: ZeroReason | None = None
    dupe_of: Qso | None = None


@dataclass
class Tally:
    """The scoring QSOs, points and multipliers of a band or of a whole log."""

    qsos: int = 0
    points: int = 0
    multipliers: int = 0


class Scorer:
    """Keeps a log's verdicts and score current as QSOs are added and removed, in any order.

    Each station and each multiplier has a queue of the QSOs that claim it, earliest first, and
    the head of the queue has it. A change therefore touches only its own queues.

    The look-ups take a `time` for contests that start afresh each day or period. Without one
    they answer for the time of the latest QSO.
    """

    def __init__(self, entry: Entry, qsos: Iterable[Qso] = ()) -> None:
        self.entry = entry
        self._evaluator = QsoEvaluator(entry)
        self._values: dict[str, QsoValue | ZeroReason] = {}
        self._stations: dict[Scope, dict[str, list[Qso]]] = {}
        self._multipliers: dict[tuple[int, Scope], dict[str, list[Qso]]] = {}
        self._bands: dict[str, Tally] = {}
        self._groups = dict.fromkeys(sorted(m.group for m in entry.multipliers), 0)
        self._hours: dict[tuple[str, str], list[tuple[datetime, datetime]]] = {}
        self._serials: dict[str, list[int]] = {}
        self._latest: datetime | None = None
        for qso in qsos:
            self.add(qso)

    def add(self, qso: Qso) -> None:
        if self._latest is None or self._latest < qso.time:
            self._latest = qso.time
        if serial := self.entry.serial_in(qso):
            insort(self._serials_on(qso.band), serial)
        qso_value = self._values[qso.id] = self._evaluate(qso)
        if isinstance(qso_value, QsoValue):
            stations = self._stations.setdefault(qso_value.scope, {})
            self._move_credit(*enqueue(stations, home_call(qso.call), qso))

    def remove(self, qso: Qso) -> None:
        if serial := self.entry.serial_in(qso):
            serials = self._serials_on(qso.band)
            del serials[bisect_left(serials, serial)]
        qso_value = self._values[qso.id]
        if isinstance(qso_value, QsoValue):
            self._move_credit(*dequeue(self._stations[qso_value.scope], home_call(qso.call), qso))
        del self._values[qso.id]

    def verdict(self, qso: Qso) -> Verdict:
        """Return the verdict of a QSO that has been added."""
        qso_value = self._values[qso.id]
        if isinstance(qso_value, ZeroReason):
            return Verdict(zero_reason=qso_value)
        first = self._stations[qso_value.scope][home_call(qso.call)][0]
        if first.id != qso.id:
            return Verdict(zero_reason=ZeroReason.DUPE, dupe_of=first)
        new = tuple(
            value
            for rule, scope, value in qso_value.multipliers
            if self._multipliers[rule, scope][value][0].id == qso.id
            and self.entry.multipliers[rule].is_marked
        )
        return Verdict(qso_value.points, new)

    def preview(self, qso: Qso) -> tuple[Verdict, int]:
        """Return the verdict that one more QSO would get, and what it would add to the score."""
        while qso.id in self._values:
            qso = qso._replace(id=qso.id + "+")
        before, latest = self.score, self._latest
        self.add(qso)
        try:
            return self.verdict(qso), self.score - before
        finally:
            self.remove(qso)
            self._latest = latest

    def multipliers_of(self, qso: Qso) -> tuple[tuple[Multiplier, str], ...]:
        """Return each multiplier that a QSO gives, with its value, whether it is new or not."""
        qso_value = self._evaluate(qso)
        found = qso_value.multipliers if isinstance(qso_value, QsoValue) else ()
        pairs = ((self.entry.multipliers[rule], value) for rule, _scope, value in found)
        return tuple(pair for pair in pairs if pair[0].is_marked)

    def new_multipliers(self, qso: Qso) -> tuple[tuple[Multiplier, str], ...]:
        """Return those of `multipliers_of` that are still needed. A dupe gives none."""
        qso_value = self._evaluate(qso)
        if isinstance(qso_value, ZeroReason):
            return ()
        pairs = [
            (self.entry.multipliers[rule], value)
            for rule, scope, value in qso_value.multipliers
            if value not in self._multipliers.get((rule, scope), ())
        ]
        if pairs and self.worked_before(qso.call, qso.band, qso.mode, qso.time):
            return ()
        return tuple(pair for pair in pairs if pair[0].is_marked)

    def is_in_dupe_scope(self, qso: Qso, band: str, mode: str, time: datetime | None) -> bool:
        """Whether a QSO is in the part of the log that decides the dupes of this band and mode."""
        per = self.entry.contest.once_per
        return self._scope(per, qso.band, qso.mode, qso.time) == self._scope(per, band, mode, time)

    def worked_before(
        self, call: str, band: str, mode: str, time: datetime | None = None
    ) -> Qso | None:
        """Return the QSO that makes a station a dupe on this band and mode, or None."""
        found = self._stations_at(band, mode, time).get(home_call(call))
        return found[0] if found else None

    def dupe_sheet(self, band: str, mode: str, time: datetime | None = None) -> list[Qso]:
        """Return the scoring QSO of every station that is a dupe on this band and mode."""
        return [queue[0] for queue in self._stations_at(band, mode, time).values()]

    def worked(
        self, multiplier: Multiplier, band: str, mode: str, time: datetime | None = None
    ) -> frozenset[str]:
        """Return the values of a multiplier that are no longer new on this band and mode."""
        scope = self._scope(multiplier.per, band, mode, time)
        rule = self.entry.multipliers.index(multiplier)
        return frozenset(self._multipliers.get((rule, scope), ()))

    def counted_qsos(self) -> Iterator[Qso]:
        """Yield every QSO that counts, in no particular order."""
        return (queue[0] for queues in self._stations.values() for queue in queues.values())

    def next_sent(self, band: str, own: str = "") -> str:
        """Return the number for the next QSO on a band, with any serial filled in.

        `own` is the operator's own number or numbers, to be sent in place of the entry's.
        """
        entry = replace(self.entry, sent=own) if own else self.entry
        serials = self._serials_on(band)
        return entry.sent_on(band, serials[-1] + 1 if serials else None)

    def numbers_after_change(self, own: str, typed: str) -> str:
        """Return the operator's own numbers after they change from `own` to the one `typed`.

        On bands where the new number has the wrong format, the old one stays. The result is in
        the form that `next_sent` takes. Raises NoroshiError if the category cannot send `typed`.
        """
        entry, exchange = self.entry, self.entry.contest.exchange
        new = sent_number(entry.contest, entry.category, typed)
        named = [item.rpartition("=")[0] for item in new.split(",")]
        if all(named):  # `430=10L` says nothing of the other bands
            old = (own or entry.sent).split(",")
            return ",".join([new, *(item for item in old if item.rpartition("=")[0] not in named)])

        def valid_on(band: str, numbers: str) -> str:
            number = self.next_sent(band, numbers)
            return number if exchange.is_sent_by(number, entry.station_class.id, band) else ""

        kept = {valid_on(band, own) for band in entry.bands if not valid_on(band, new)}
        return ",".join([new, *sorted(kept - {""})])

    @property
    def bands(self) -> dict[str, Tally]:
        """The tally of each band that has a scoring QSO, lowest first."""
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
        """The factors of the score: points, each group of multipliers, and any coefficient."""
        points, coefficient = sum(t.points for t in self._bands.values()), self.entry.coefficient
        return points, *self._groups.values(), *([coefficient] if coefficient != 1 else [])

    @property
    def score(self) -> int:
        if self.entry.category.check_log:
            return 0
        exact, rounding = prod(self.factors), self.entry.contest.coefficient.rounding
        if rounding == "nearest":
            return floor(exact + Decimal("0.5"))
        return ceil(exact) if rounding == "up" else floor(exact)

    def exclusion_reason(self, qso: Qso) -> ZeroReason | None:
        """Return why a QSO's band, mode or time scores nothing, whoever is worked, or None."""
        entry, band, mode = self.entry, qso.band, qso.mode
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

    def _evaluate(self, qso: Qso) -> QsoValue | ZeroReason:
        if zero := ZeroReason.UNCLAIMED if qso.unclaimed else self.exclusion_reason(qso):
            return zero
        number = self.entry.contest.exchange.number(qso.rcvd, qso.band)
        if number is None:
            return ZeroReason.NUMBER
        qso_value = self._evaluator.evaluate(qso, number)
        if qso_value is None:
            lacks_row = self._evaluator.lacks_points_row(qso, number)
            return ZeroReason.POINTS if lacks_row else ZeroReason.CLASS
        return ZeroReason.WORKING if self.entry.category.swl and not qso.working else qso_value

    def _stations_at(self, band: str, mode: str, time: datetime | None) -> dict[str, list[Qso]]:
        return self._stations.get(self._scope(self.entry.contest.once_per, band, mode, time), {})

    def _scope(self, per: tuple[str, ...], band: str, mode: str, time: datetime | None) -> Scope:
        time = time or self._latest or self.entry.edition.midnight
        return self._evaluator.scope(per, band, mode, time)

    def _serials_on(self, band: str) -> list[int]:
        field = self.entry.serial_field
        return self._serials.setdefault(band if field and field.serial == "band" else "", [])

    def _move_credit(self, old: Qso | None, new: Qso | None) -> None:
        """Move a station's points and multipliers from one QSO to another."""
        for qso, sign, update_queue in ((old, -1, dequeue), (new, 1, enqueue)):
            if qso is None:
                continue
            qso_value = self._values[qso.id]
            assert isinstance(qso_value, QsoValue)
            tally = self._bands.get(qso.band) or self._bands.setdefault(qso.band, Tally())
            tally.qsos += sign
            tally.points += sign * qso_value.points
            for rule, scope, value in qso_value.multipliers:
                old_head, new_head = update_queue(
                    self._multipliers.setdefault((rule, scope), {}), value, qso
                )
                multiplier = self.entry.multipliers[rule]
                counts = multiplier.counts
                for holder, change in ((old_head, -counts), (new_head, counts)):
                    if holder:
                        self._groups[multiplier.group] += change
                        self._bands[holder.band].multipliers += change * multiplier.is_marked
