"""Rates the ways to read a table's dates and times, by how many fall in the contest."""

import re
from collections.abc import Iterator
from datetime import UTC, datetime, timedelta
from itertools import pairwise, product

from logs.importers.cell_values import DOTTED, MINUTES, RowClock
from logs.importers.column_mapping import ColumnMapping
from logs.importers.columns.sample import CUSTOMARY, Candidate, Column, Sample, is_clock
from logs.importers.exchange import whole_number
from logs.importers.headings import HEADED, zone_of
from logs.importers.parsed_log import RowError
from logs.importers.times import clock_time, date_and_time, has_date_shape
from rules.common.text import narrow

_MOST_TRIED = 4
_TO_CHANGE_ZONE = 0.25
"""The share of the rows that the other zone must bring into the contest."""
_NEAR = timedelta(minutes=5)
_OTHER_ZONE = {"JST": "UTC", "UTC": "JST"}

Times = list[datetime | None]


def candidates(sample: Sample) -> list[Candidate]:
    """Return the readings of the date and the time."""
    clocks = _clock_columns(sample)
    fixed = {}
    if zone := sample.named("zone_column"):
        fixed["zone_column"] = zone.index
    found = []
    for (day_rating, day), clock in product(_dates(sample), [*clocks, None]):
        columns, rating = fixed | day, day_rating
        if clock is None:
            if not _has_time_without_column(sample, columns):
                continue
            rating += HEADED * ("minute" in columns)
        elif clock.index in day.values() or (day and _has_dates(clock)):
            continue
        else:
            columns["time"] = clock.index
            rating += clock.heading_rating("time", fit=_clock_share(clock))
            rating += clock.heading_rating("date", "time", fit=1) * _has_dates(clock)
        for style_rating, style in _styles(sample, clock):
            settings = _zones(sample, columns, clocks) | style | dict(sample.given.settings)
            mapping, times = _in_best_zone(sample, ColumnMapping(columns, settings), clocks)
            fit = sample.confidence * _rating(sample, times)
            if any(times) or rating > 0:
                found.append(Candidate(rating + style_rating + fit, mapping))
    return found


def _has_dates(column: Column) -> bool:
    return column.kind == "time" and column.share(date_and_time) > 0.5


def _clock_share(column: Column) -> float:
    return column.share(
        lambda text: is_clock(text) or DOTTED.fullmatch(narrow(text)) or date_and_time(text)
    )


def _clock_columns(sample: Sample) -> list[Column]:
    """Return the columns that may hold the time of day, but not the time at which a QSO ended."""
    columns = [
        column
        for column in sample.allowed("time")
        if column.name == "time"
        or sample.is_given("time")
        or (column.kind == "time" and column.share(_is_midnight) < 1)
        or (not column.kind and _may_be_bare_times(column))
    ]
    columns.sort(key=lambda column: (column.name != "time", column.kind != "time"))
    del columns[_MOST_TRIED:]
    return [
        column
        for at, column in enumerate(columns)
        if not any(_is_later(column, other, 0, 30) for other in columns[:at])
    ]


def _may_be_bare_times(column: Column) -> bool:
    """Tell whether plain figures may be times, as 0805 and 805 may, but not the serial 005."""
    is_serial = column.share(lambda text: len(text) == 3 and text[0] == "0") > 0.5
    return not is_serial and column.share(_is_short) < 1 and _clock_share(column) > 0.7


def _is_short(text: str) -> bool:
    return len(text) < 3 or text == "599"


def _is_midnight(text: str) -> bool:
    """Tell whether a cell is a date to which a spreadsheet has added 00:00."""
    both = date_and_time(text)
    return both is not None and not both[1].strip("0:")


def _is_later(column: Column, other: Column, least: int, most: int) -> bool:
    """Tell whether a column's times are those of another, later by so many minutes."""
    gaps = [
        (clock_time(late)[0] - clock_time(early)[0]).seconds // 60
        for late, early in zip(column.cells, other.cells, strict=True)
        if is_clock(late) and is_clock(early)
    ]
    return sum(least <= gap <= most for gap in gaps) > 0.8 * len(gaps)


def _dates(sample: Sample) -> Iterator[tuple[float, dict[str, int]]]:
    """Yield each set of columns that may hold the date, with its heading's rating."""
    parser = sample.context.date_parser
    parts = {name: column for name in ("year", "month", "day") if (column := sample.named(name))}
    day = parts.get("day")
    # A column headed Day may name the day of the week.
    has_day = day is not None and not sample.is_given("date") and day.share(_has_digit) > 0.5
    if has_day:
        yield HEADED, {name: column.index for name, column in parts.items()}
    is_certain, count = has_day, 0
    for column in () if sample.is_given("day") else sample.allowed("date"):
        shaped = column.share(lambda text: has_date_shape(text) or date_and_time(text))
        is_plain = (
            sample.is_given("date")
            or column.kind == "date"
            or (column.name == "date" and not _is_other_field(column, shaped))
            or column.share(lambda text: re.fullmatch("(19|20)[0-9]{2}[01][0-9]{3}", text)) > 0.5
        )
        if (is_plain or (shaped > 0.5 and column.share(parser.is_contest_day))) and (
            count := count + 1
        ) <= _MOST_TRIED:
            is_certain = is_certain or not _has_dates(column)
            yield column.heading_rating("date", fit=shaped), {"date": column.index}
    # A date outside the contest is a fact, which reading the times without it would hide.
    if not is_certain or any(map(_has_dates, sample.allowed("time"))):
        yield 0, {}


def _has_digit(text: str) -> bool:
    return any(map(str.isdigit, text))


def _is_other_field(column: Column, shaped: float) -> bool:
    return not shaped and (bool(column.kind) or len(column.counts) > 2)


def _has_time_without_column(sample: Sample, columns: dict[str, int]) -> bool:
    """Tell whether the time is in the date's column, or add those of the hour and the minute."""
    hour, minute = sample.named("hour"), sample.named("minute")
    if sample.is_given("time"):
        return False
    if hour and minute:
        columns |= {"hour": hour.index, "minute": minute.index}
        return True
    date = sample.columns[columns["date"]] if "date" in columns else None
    return date is not None and 0 < date.share(date_and_time) > date.share(_is_midnight)


def _styles(sample: Sample, clock: Column | None) -> Iterator[tuple[float, dict[str, str]]]:
    """Yield the ways in which a column's times may be written."""
    if clock is None or "clock" in sample.given.settings:
        yield 0, {}
        return
    texts = set(map(narrow, clock.every_cell()))
    short = [text for text in texts if len(text) < 6 and ":" not in text[1:]]
    has_dots = any(DOTTED.fullmatch(t) and not t.isdigit() and t[:2] != "0." for t in short)
    has_minutes = any(map(MINUTES.fullmatch, short))
    # Among 8:05 and 9:10, a bare 12 is no 00:12. Among 2355 and 110 it may well be.
    is_odd = has_minutes and not all(whole_number(text).isdigit() for text in texts)
    yield 0, {}
    if has_dots or (has_minutes and all(map(DOTTED.fullmatch, texts))):
        yield (2 if has_dots else -1) * CUSTOMARY, {"clock": "hh.mm"}
    if has_minutes and not all(map(MINUTES.fullmatch, texts)):
        yield CUSTOMARY * is_odd, {"clock": "minutes"}


def _stated_zone(sample: Sample, at: int | None, clocks: list[Column]) -> str:
    """Return the zone that a column's heading names, or that a second clock beside it shows."""
    if at is None:
        return ""
    column = sample.columns[at]
    for other in clocks if column in clocks else ():
        if _is_later(other, column, 540, 540):
            return "UTC"
        if _is_later(column, other, 540, 540):
            return "JST"
    zone = zone_of(column.heading.text)
    return "" if zone is None else "UTC" if zone is UTC else "JST"


def _zones(sample: Sample, columns: dict[str, int], clocks: list[Column]) -> dict[str, str]:
    """Return the zones of the time and the date, as the table states them or else as is usual."""
    of_time = _stated_zone(sample, columns.get("time"), clocks)
    of_date = _stated_zone(sample, columns.get("date"), clocks)
    context = sample.context
    if context.date_parser.only_zone:
        return {"zone": "UTC" if context.date_parser.only_zone is UTC else "JST"}
    zone = of_time or of_date or ("UTC" if context.zone(context.usual_zone) is UTC else "JST")
    return {"zone": zone} | ({"date_zone": of_date} if of_date not in ("", zone) else {})


def _in_best_zone(
    sample: Sample, mapping: ColumnMapping, clocks: list[Column]
) -> tuple[ColumnMapping, Times]:
    """Return the mapping with other zones, if they bring many more rows into the contest."""
    best = mapping, _times(sample, mapping)
    context, zone, rows = sample.context, mapping.settings["zone"], len(sample.rows)
    most = usual = _in_contest(sample, best[1])
    if usual == rows or context.has_fixed_zone or context.date_parser.only_zone:
        return best
    other = _OTHER_ZONE[zone]
    is_stated = any(_stated_zone(sample, mapping.columns.get(n), clocks) for n in ("time", "date"))
    trials = [({"date_zone": other}, 1.0)] if zone == "UTC" else []
    if context.given_zone is None and not is_stated:
        gain = max(2, rows * _TO_CHANGE_ZONE)
        trials += [({"zone": other}, gain), ({"zone": other, "date_zone": zone}, gain)]
    for settings, gain in trials:
        if settings.keys().isdisjoint(sample.given.settings) and usual + gain <= rows:
            trial = mapping | ColumnMapping(settings=settings)
            times = _times(sample, trial)
            if usual + gain <= (count := _in_contest(sample, times)) > most:
                best, most = (trial, times), count
    return best


def _times(sample: Sample, mapping: ColumnMapping) -> Times:
    """Return the time of each sampled row under a mapping, or None where it has none."""
    clock, times = RowClock(sample.context.trial(), mapping), Times()
    cells = [(name, sample.columns[at].cells) for name, at in mapping.columns.items()]
    for row in range(len(sample.rows)):
        try:
            times.append(clock.time(row, {name: one[row] for name, one in cells if one[row]}))
        except RowError:
            times.append(None)
    return times


def _in_contest(sample: Sample, times: Times) -> int:
    """Count the times in the contest, or so near it that the clock or the operator was early."""
    inside = sample.context.date_parser.in_contest
    return sum(
        inside(time) or inside(time - _NEAR) or inside(time + _NEAR) for time in times if time
    )


def _rating(sample: Sample, times: Times) -> float:
    """Rate times by being in the contest, and less by being readable, in order and different."""
    read = list(filter(None, times))
    steps = [later - earlier for earlier, later in pairwise(read)]
    onward = sum(step >= timedelta() for step in steps)
    backward = sum(step <= timedelta() for step in steps)
    order = max(onward, backward / 2) / len(steps) if any(steps) else 0
    shares = (0.6 * _in_contest(sample, times) + 0.2 * len(read)) / (len(times) or 1)
    return shares + 0.2 * order
