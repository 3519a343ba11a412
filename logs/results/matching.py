"""Pairs each logged QSO with the other station's record of it."""

from bisect import bisect_left
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from math import inf
from operator import attrgetter
from statistics import median_low

from logs.results.entrant import Entrant
from rules.model.bands import mode_group
from rules.model.calls import home_call
from rules.model.exchange import one_edit_apart
from rules.model.exchange_fields import TEXT, ExchangeField
from rules.model.qso import Qso
from rules.model.words import texts_differ

# So many records, on each side of a time, are tried for a miscopied call.
_MOST_TRIED = 20
_FEWEST_FOR_CLOCK = 5

_minute = attrgetter("minute")


@dataclass(slots=True, eq=False)
class LoggedQso:
    """Holds one station's record of a QSO, and the other station's once that is found."""

    log: Entrant
    qso: Qso
    worked: str
    band_mode: tuple[str, str]
    minute: int
    """With the error of the log's clock taken out."""
    counterpart: "LoggedQso | None" = None

    @property
    def counts(self) -> bool:
        return self.qso.id not in self.log.zeros

    @property
    def sent(self) -> str | None:
        """Return the number that was sent, or None where the log does not show a valid one."""
        entry, band = self.log.entry, self.qso.band
        if self.qso.sent:
            return self.qso.sent if entry.contest.exchange.number(self.qso.sent, band) else None
        number = None if entry.serial_field else entry.own_number(self.qso)
        return number.text if number else None


def logged_qsos_of(log: Entrant) -> list[LoggedQso]:
    """Return a log's QSOs, ready to be paired."""
    as_one = log.entry.contest.bands_as_one
    return [
        LoggedQso(
            log,
            qso,
            home_call(qso.call),
            _band_and_mode(as_one.get(qso.band, qso.band), qso.mode),
            int(qso.time.timestamp()) // 60,
        )
        for qso in log.qsos
    ]


def correct_clocks(records: Sequence[LoggedQso], minutes: int) -> dict[Entrant, int]:
    """Correct the logs whose times are steadily off from the others', and return by how much."""
    times = {(r.log.station, r.worked, r.band_mode): r.minute for r in records}
    gaps: dict[Entrant, dict[str, int]] = {}
    for record in records:
        theirs = times.get((record.worked, record.log.station, record.band_mode))
        if theirs is not None:
            gaps.setdefault(record.log, {})[record.worked] = record.minute - theirs
    errors = {}
    for log, by_station in gaps.items():
        usual = median_low(by_station.values())
        agreeing = sum(abs(gap - usual) <= minutes for gap in by_station.values())
        if abs(usual) > minutes and agreeing >= max(_FEWEST_FOR_CLOCK, len(by_station) // 2 + 1):
            errors[log] = usual
    for record in records:
        record.minute -= errors.get(record.log, 0)
    return errors


def pair_off(records: Sequence[LoggedQso], minutes: int) -> None:
    """Set each QSO's counterpart. The surest pairs go first, and guesses take only the rest."""
    band_mode = attrgetter("band_mode")
    _pair((record for record in records if record.counts), band_mode, minutes)
    _pair(records, band_mode, minutes)
    _pair_miscopied(records, minutes)
    _pair(records, lambda record: None, minutes)
    _pair(records, band_mode, inf)


def same_number(record: LoggedQso, sent: str | None) -> bool:
    """Tell whether a record has what the other side sent. A serial's leading zeros are free."""
    rcvd = record.qso.rcvd
    if sent is None or rcvd == sent:
        return rcvd == sent
    exchange = record.log.entry.contest.exchange
    one, other = (exchange.number(text, record.qso.band) for text in (rcvd, sent))
    if not one or not other or one.format != other.format:
        return False
    return all(
        _is_same_value(exchange.parts[part], value, other.parts[part])
        for part, value in one.parts.items()
        if value != other.parts[part]
    )


def _is_same_value(field: ExchangeField, one: str, other: str) -> bool:
    """Tell whether two spellings may be one value: 7 and 007, or a name in kana and in kanji."""
    if field.shape == TEXT:
        return not texts_differ(one, other)
    is_alike = bool(field.serial) or field.multiplier(one) == field.multiplier(other)
    return is_alike and one.lstrip("0") == other.lstrip("0")


def nearest(records: Sequence[LoggedQso], minute: int) -> int:
    """Return the index of the closest in time, in a list that is in time order and not empty."""
    after = bisect_left(records, minute, key=_minute)
    if after == len(records):
        return after - 1
    is_earlier = after and minute - records[after - 1].minute <= records[after].minute - minute
    return after - 1 if is_earlier else after


def grouped(
    records: Iterable[LoggedQso], key: Callable[[LoggedQso], Hashable]
) -> Mapping[Hashable, list[LoggedQso]]:
    """Group records by a key, each group in time order."""
    groups: dict[Hashable, list[LoggedQso]] = {}
    for record in sorted(records, key=_minute):
        groups.setdefault(key(record), []).append(record)
    return groups


def _pair(
    records: Iterable[LoggedQso], alike: Callable[[LoggedQso], Hashable], minutes: float
) -> None:
    """Pair the free records that name each other, have the same key and are near enough in time."""
    free = [record for record in records if record.counterpart is None]
    waiting = grouped(
        (record for record in free if record.worked < record.log.station),
        lambda record: (record.worked, record.log.station, alike(record)),
    )
    for record in free:
        if others := waiting.get((record.log.station, record.worked, alike(record))):
            index = nearest(others, record.minute)
            if abs(others[index].minute - record.minute) <= minutes:
                other = others.pop(index)
                record.counterpart, other.counterpart = other, record


def _pair_miscopied(records: Sequence[LoggedQso], minutes: int) -> None:
    """Pair a record that has a miscopied call with the one that names its station at that time."""
    free = [record for record in records if record.counterpart is None]
    naming = grouped(free, attrgetter("worked", "band_mode"))
    # For each call, the only station that logged it, or nothing.
    only_by: dict[str, str] = {}
    for record in records:
        if only_by.setdefault(record.worked, record.log.station) != record.log.station:
            only_by[record.worked] = ""
    for record in free:
        others = naming.get((record.log.station, record.band_mode))
        if record.counterpart or not others:
            continue
        at = nearest(others, record.minute)
        likely = [
            other
            for other in others[max(0, at - _MOST_TRIED) : at + _MOST_TRIED]
            if other.counterpart is None
            and abs(other.minute - record.minute) <= minutes
            and _is_miscopy(record, other, is_unique=bool(only_by[record.worked]))
        ]
        if likely:
            other = min(likely, key=lambda other: abs(other.minute - record.minute))
            record.counterpart, other.counterpart = other, record


def _is_miscopy(record: LoggedQso, other: LoggedQso, is_unique: bool) -> bool:
    """Tell whether a record's call is a miscopy of the other's station.

    Similar calls are common, so the number, or a call in no other log, has to bear it out.
    """
    logged, real = record.worked, other.log.station
    if real in (logged, record.log.station):
        return False
    number_fits = bool(record.qso.rcvd) and same_number(record, other.sent)
    if one_edit_apart(logged, real):
        return is_unique or number_fits
    two_wrong = len(logged) == len(real) and sum(map(str.__ne__, logged, real)) == 2
    return two_wrong and is_unique and number_fits


@cache
def _band_and_mode(band: str, mode: str) -> tuple[str, str]:
    # Cabrillo and ADIF have one name for both 10 GHz bands.
    return "10.1G" if band == "10.4G" else band, mode_group(mode)
