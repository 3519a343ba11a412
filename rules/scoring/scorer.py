"""The scorer, which decides every QSO's points, multipliers and dupe status."""

from bisect import bisect_left, insort
from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import datetime
from decimal import Decimal
from itertools import chain
from math import ceil, floor, prod

from rules.model.bands import BANDS
from rules.model.calls import home_call
from rules.model.contest import Multiplier
from rules.model.entry import Entry, sent_number
from rules.model.qso import Qso
from rules.scoring.claim_queue import BY_TIME, Rank, dequeue, enqueue
from rules.scoring.heard_pairs import HeardPairs
from rules.scoring.qso_value import QsoEvaluator, QsoValue, Scope
from rules.scoring.verdict import Tally, Verdict, ZeroReason

__all__ = ["Scorer", "Tally", "Verdict", "ZeroReason"]


class Scorer:
    """Keeps a log's verdicts and score current as QSOs are added and removed, in any order.

    Each station and each multiplier has a queue of the QSOs that claim it, earliest first, and
    the head of the queue has it. A change therefore touches only its own queues. Where the rules
    let the best of a station's QSOs count, its queue has the best first.

    The look-ups take a `time` for contests that start afresh each day or period. Without one
    they answer for the time of the latest QSO. Likewise `place` is an `Entry.own_place`.
    """

    def __init__(self, entry: Entry, qsos: Iterable[Qso] = ()) -> None:
        self.entry = entry
        self._evaluator = QsoEvaluator(entry)
        self._evaluate = self._evaluator.evaluate
        self._values: dict[str, QsoValue | ZeroReason] = {}
        self._stations: dict[Scope, dict[str, list[Qso]]] = {}
        self._station_key = (
            entry.contest.station_key if "their_place" in entry.contest.once_per else home_call
        )
        self._rank: Rank = BY_TIME if entry.contest.counting_qso == "first" else self._best_first
        self._pairs: dict[Scope, HeardPairs] = {}
        self._multipliers: dict[tuple[int, Scope], dict[str, list[Qso]]] = {}
        self._bands: dict[str, Tally] = {}
        self._groups = dict.fromkeys(sorted(m.group for m in entry.multipliers), 0)
        self._serials: dict[str, list[int]] = {}
        self._latest: datetime | None = None
        if self._rank is BY_TIME and not entry.category.both_calls:
            self._start_with(sorted(qsos, key=BY_TIME))
        else:
            for qso in qsos:
                self.add(qso)

    def add(self, qso: Qso) -> None:
        if self._latest is None or self._latest < qso.time:
            self._latest = qso.time
        self._add_serial(qso)
        qso_value = self._values[qso.id] = self._evaluate(qso)
        if isinstance(qso_value, ZeroReason):
            return
        if self.entry.category.both_calls:
            pairs = self._pairs.setdefault(qso_value.scope, HeardPairs())
            self._stations[qso_value.scope] = pairs.holders
            self._move_credits(*pairs.add(qso))
        else:
            stations = self._stations.setdefault(qso_value.scope, {})
            self._move_credit(*enqueue(stations, self._station_key(qso.call), qso, self._rank))

    def remove(self, qso: Qso) -> None:
        if serial := self.entry.serial_in(qso):
            serials = self.serials_on(qso.band)
            del serials[bisect_left(serials, serial)]
        qso_value = self._values[qso.id]
        if isinstance(qso_value, QsoValue) and self._pairs:
            self._move_credits(*self._pairs[qso_value.scope].remove(qso))
        elif isinstance(qso_value, QsoValue):
            stations = self._stations[qso_value.scope]
            self._move_credit(*dequeue(stations, self._station_key(qso.call), qso, self._rank))
        del self._values[qso.id]

    def verdict(self, qso: Qso) -> Verdict:
        """Return the verdict of a QSO that has been added."""
        qso_value = self._values[qso.id]
        if isinstance(qso_value, ZeroReason):
            return Verdict(zero_reason=qso_value)
        if self._pairs:
            first = self._pairs[qso_value.scope].holder(qso) or qso
        else:
            first = self._stations[qso_value.scope][self._station_key(qso.call)][0]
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
        if pairs and self.dupe_of(qso):
            return ()
        return tuple(pair for pair in pairs if pair[0].is_marked)

    def is_in_dupe_scope(
        self, qso: Qso, band: str, mode: str, time: datetime | None, place: str = ""
    ) -> bool:
        """Whether a QSO is in the part of the log that decides the dupes of this band and mode."""
        per = self.entry.contest.once_per
        own = self._scope(per, qso.band, qso.mode, qso.time, self._place_of(qso))
        return own == self._scope(per, band, mode, time, place)

    def worked_before(
        self, call: str, band: str, mode: str, time: datetime | None = None, place: str = ""
    ) -> Qso | None:
        """Return the QSO that makes a station a dupe on this band and mode, or None."""
        found = self._stations_at(band, mode, time, place).get(self._station_key(call))
        return found[0] if found and not self._is_beaten(found[0], band, mode) else None

    def dupe_of(self, qso: Qso) -> Qso | None:
        """Return the QSO that would make one more QSO a dupe, whatever its number, or None."""
        where = qso.band, qso.mode, qso.time, self._place_of(qso)
        calls = (qso.call, qso.working) if self._pairs and qso.working else (qso.call,)
        return next(filter(None, (self.worked_before(call, *where) for call in calls)), None)

    def replaced_by(self, qso: Qso) -> Qso | None:
        """Return the QSO that counts now and would become a dupe of this better one, or None."""
        if self._rank is BY_TIME:
            return None
        stations = self._stations_at(qso.band, qso.mode, qso.time, self._place_of(qso))
        found = stations.get(self._station_key(qso.call))
        return found[0] if found and self._is_beaten(found[0], qso.band, qso.mode) else None

    def dupe_sheet(
        self, band: str, mode: str, time: datetime | None = None, place: str = ""
    ) -> list[Qso]:
        """Return the scoring QSO of every station that is a dupe on this band and mode."""
        heads = self._heads(self._stations_at(band, mode, time, place))
        if self._rank is BY_TIME:
            return list(heads)
        return [qso for qso in heads if not self._is_beaten(qso, band, mode)]

    def worked(
        self,
        multiplier: Multiplier,
        band: str,
        mode: str,
        time: datetime | None = None,
        place: str = "",
    ) -> frozenset[str]:
        """Return the values of a multiplier that are no longer new on this band and mode."""
        scope = self._scope(multiplier.per, band, mode, time, place)
        rule = self.entry.multipliers.index(multiplier)
        return frozenset(self._multipliers.get((rule, scope), ()))

    def counted_qsos(self) -> Iterator[Qso]:
        """Yield every QSO that counts, in no particular order."""
        return chain.from_iterable(map(self._heads, self._stations.values()))

    def serials_on(self, band: str) -> list[int]:
        """Return the sent serials of the series that a band counts in, in rising order."""
        field = self.entry.serial_field
        return self._serials.setdefault(band if field and field.serial == "band" else "", [])

    @property
    def highest_serials(self) -> dict[str, int]:
        """The highest sent serial on each band, or under "" if they count through the log."""
        return {scope: serials[-1] for scope, serials in self._serials.items() if serials}

    def next_sent(self, band: str, own: str = "") -> str:
        """Return the number for the next QSO on a band, with any serial filled in.

        `own` is the operator's own number or numbers, to be sent in place of the entry's.
        """
        entry = replace(self.entry, sent=own) if own else self.entry
        serials = self.serials_on(band)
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
        points += self.entry.bonuses[0]
        return points, *self._groups.values(), *([coefficient] if coefficient != 1 else [])

    def working(self, times: str = "x", number_format: str = "") -> str:
        """Write how the score is worked out, like `89 x 33` or `(89 + 100) x 33 + 1000`."""
        (to_points, to_score), (points, *others) = self.entry.bonuses, self.factors
        first = format(points - to_points, number_format)
        terms = [f"({first} + {to_points:{number_format}})" if to_points else first]
        terms += [format(factor, number_format) for factor in others]
        return f" {times} ".join(terms) + (f" + {to_score:{number_format}}" if to_score else "")

    @property
    def score(self) -> int:
        return self.score_from(self.factors)

    def score_from(self, factors: Iterable[int | Decimal]) -> int:
        """Return the score that `factors` give. A committee may have changed their points."""
        if self.entry.category.check_log:
            return 0
        exact = prod(factors) + self.entry.bonuses[1]
        rounding = self.entry.contest.coefficient.rounding
        if rounding == "nearest":
            return floor(exact + Decimal("0.5"))
        return ceil(exact) if rounding == "up" else floor(exact)

    def exclusion_reason(self, qso: Qso) -> ZeroReason | None:
        """Return why a QSO's band, mode or time scores nothing, whoever is worked, or None."""
        return self._evaluator.exclusion_reason(qso)

    def _start_with(self, qsos: list[Qso]) -> None:
        """Add a whole log in time order. That is faster than `add`, since no credit ever moves."""
        self._latest = qsos[-1].time if qsos else None
        for qso in qsos if self.entry.serial_field else ():
            self._add_serial(qso)
        for qso in qsos:
            value = self._values[qso.id] = self._evaluate(qso)
            if not isinstance(value, QsoValue):
                continue
            stations = self._stations.get(value.scope) or self._stations.setdefault(value.scope, {})
            queue = stations.setdefault(self._station_key(qso.call), [qso])
            if queue[0] is not qso:
                queue.append(qso)
                continue
            self._count(qso, value, 1)
            for rule, scope, text in value.multipliers:
                try:
                    self._multipliers[rule, scope][text].append(qso)
                except KeyError:
                    self._multipliers.setdefault((rule, scope), {})[text] = [qso]
                    self._count_multiplier(rule, qso, 1)

    def _add_serial(self, qso: Qso) -> None:
        if serial := self.entry.serial_in(qso):
            insort(self.serials_on(qso.band), serial)

    def _heads(self, stations: dict[str, list[Qso]]) -> Iterable[Qso]:
        heads = (queue[0] for queue in stations.values())
        return dict.fromkeys(heads) if self._pairs else heads  # a line stands under both calls

    def _best_first(self, qso: Qso) -> tuple[int, tuple[datetime, int, str]]:
        return -self._worth(qso.mode, self._values[qso.id]), qso.order

    def _worth(self, mode: str, qso_value: QsoValue | ZeroReason) -> int:
        """Rate a QSO against others with the same station, by the rules' `counting_qso`."""
        if isinstance(qso_value, ZeroReason):
            return -1
        return qso_value.points if self.entry.contest.counting_qso == "best" else mode == "CW"

    def _is_beaten(self, counting: Qso, band: str, mode: str) -> bool:
        """Whether the same exchange on this band and mode would count in place of a QSO."""
        if self._rank is BY_TIME or (band, mode) == (counting.band, counting.mode):
            return False
        if band not in self.entry.bands or mode not in self.entry.category.modes:
            return False
        again = self._evaluator.exchange_value(counting._replace(band=band, mode=mode))
        return self._worth(mode, again) > self._worth(counting.mode, self._values[counting.id])

    def _place_of(self, qso: Qso) -> str:
        return self.entry.own_place(qso.band, qso.sent, qso.operator)

    def _stations_at(
        self, band: str, mode: str, time: datetime | None, place: str
    ) -> dict[str, list[Qso]]:
        scope = self._scope(self.entry.contest.once_per, band, mode, time, place)
        return self._stations.get(scope, {})

    def _scope(
        self, per: tuple[str, ...], band: str, mode: str, time: datetime | None, place: str
    ) -> Scope:
        time = time or self._latest or self.entry.edition.midnight
        place = place or self.entry.own_place(band, "", "")
        return self._evaluator.scope(per, band, mode, time, place)

    def _move_credits(self, losers: list[Qso], winners: list[Qso]) -> None:
        for qso in losers:
            self._move_credit(qso, None)
        for qso in winners:
            self._move_credit(None, qso)

    def _move_credit(self, old: Qso | None, new: Qso | None) -> None:
        """Move a station's points and multipliers from one QSO to another."""
        for qso, sign, update_queue in ((old, -1, dequeue), (new, 1, enqueue)):
            if qso is None:
                continue
            qso_value = self._values[qso.id]
            assert isinstance(qso_value, QsoValue)
            self._count(qso, qso_value, sign)
            for rule, scope, value in qso_value.multipliers:
                old_head, new_head = update_queue(
                    self._multipliers.setdefault((rule, scope), {}), value, qso
                )
                if old_head:
                    self._count_multiplier(rule, old_head, -1)
                if new_head:
                    self._count_multiplier(rule, new_head, 1)

    def _count(self, qso: Qso, qso_value: QsoValue, sign: int) -> None:
        tally = self._bands.get(qso.band) or self._bands.setdefault(qso.band, Tally())
        tally.qsos += sign
        tally.points += sign * qso_value.points

    def _count_multiplier(self, rule: int, holder: Qso, sign: int) -> None:
        multiplier = self.entry.multipliers[rule]
        self._groups[multiplier.group] += sign * multiplier.counts
        self._bands[holder.band].multipliers += sign * multiplier.counts * multiplier.is_marked
