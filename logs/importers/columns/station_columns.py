"""Rates the columns that may hold the other station's call, the band and the mode."""

import re
from collections.abc import Iterator
from functools import partial

from logs.importers import band_mode
from logs.importers.cell_values import band_in
from logs.importers.column_mapping import ColumnMapping
from logs.importers.columns.sample import CUSTOMARY, Candidate, Column, Sample, kind_of
from rules.common.text import code_text
from rules.model.calls import home_call

_METRES = re.compile(r"[(\[]M[)\]]|MET(?:ER|RE)|WAVE|波長|メ-トル|^M$")
_WITHOUT_COLUMN = 0.3


def call_candidates(sample: Sample) -> list[Candidate]:
    """Return the readings of the call, with a listener's second call."""
    found = []
    columns = [
        column
        for column in sample.allowed("call")
        if column.kind == "call" or column.name == "call" or sample.is_given("call")
    ]
    for column in columns:
        fit = column.share(lambda text: kind_of(text) == "call") * _variety(sample, column)
        rating = sample.confidence * fit * column.filled / (len(sample.rows) or 1)
        rating += column.heading_rating("call", fit=fit) - CUSTOMARY * column.heading.is_vague
        if column.name in ("operator", "own_call", "working", "memo", "memo2", "other"):
            rating -= 0.2
        fields = {"call": column.index}
        if working := _working(sample, column):
            fields["working"] = working.index
            rating += CUSTOMARY
        found.append(Candidate(rating, ColumnMapping(fields)))
    return found


def is_own_call(sample: Sample, column: Column) -> bool:
    """Tell whether a column holds the call of the station whose log this is."""
    stations = {home_call(code_text(text)) for text in column.counts}
    return len(stations) == 1 and (column.filled > 1 or stations == {sample.context.own_call})


def _variety(sample: Sample, column: Column) -> float:
    """Rate calls by being different, as those of the own station and its operators are not."""
    if is_own_call(sample, column):
        return 0.2
    return 0.5 if 2 * len(column.counts) <= column.filled else 1


def _working(sample: Sample, call: Column) -> Column | None:
    """Return the column of the station that a listener heard being worked."""
    column, entry = sample.named("working"), sample.context.options.entry
    if column is None and (entry is None or entry.category.swl):
        column = sample.beside(call, 1)
        if column not in sample.allowed("working") or column is None or column.name:
            return None
        is_full = 2 * column.filled > len(sample.rows)
        return (
            column if column.kind == "call" and is_full and _variety(sample, column) == 1 else None
        )
    return None if column is call else column


def mode_candidates(sample: Sample) -> list[Candidate]:
    """Return the readings of the mode, one of which may be that there is no such column."""
    found = [] if sample.is_given("mode") else [Candidate(0, ColumnMapping())]
    modes = sample.context.contest.modes
    for column in sample.allowed("mode"):
        if column.kind == "mode" or column.name == "mode" or sample.is_given("mode"):
            known = column.share(band_mode.known_mode)
            valid = column.share(lambda text: band_mode.known_mode(text) in modes)
            rating = sample.confidence * (known + valid) / 2
            rating += column.heading_rating("mode", fit=known)
            found.append(Candidate(rating, ColumnMapping({"mode": column.index})))
    return found


def band_candidates(sample: Sample) -> list[Candidate]:
    """Return the readings of the band and the frequency, of which a table may have both."""
    is_given, bands = sample.is_given("band", "frequency"), sample.context.contest.bands
    found = [] if is_given else [Candidate(_WITHOUT_COLUMN * (len(bands) == 1), ColumnMapping())]
    for column in sample.allowed("band", "frequency"):
        is_headed = column.name in ("band", "frequency") or is_given
        for unit in _units(sample, column) if is_headed or not column.kind else ():
            known = column.share(partial(band_in, unit=unit))
            if is_headed or known > 0.7:
                rating = sample.confidence * (known + _valid_share(sample, column, unit)) / 2
                rating += column.heading_rating("band", "frequency", fit=known)
                sides = (sample.beside(column, step) for step in (-1, 1))
                rating += CUSTOMARY * any(side and side.kind == "mode" for side in sides)
                # A figure that never changes may be the power or an age: 50 and 21 are bands too.
                is_figure = len(column.counts) == 1 and column.share(str.isdigit)
                rating -= 2 * CUSTOMARY * (is_figure and not is_headed)
                # Beside a column of bands, a column of frequencies rates as well as that does.
                found.append(Candidate(rating, _with_frequency(sample, column, unit)))
    return found


def _valid_share(sample: Sample, column: Column, unit: str) -> float:
    bands = sample.context.contest.bands
    return column.share(lambda text: (where := band_in(text, unit)) and where.band in bands)


def _units(sample: Sample, column: Column) -> Iterator[str]:
    """Yield the unit of a column's bare numbers: 10 is a band both in MHz and in metres."""
    heading = code_text(column.heading.text)
    if given := sample.given.settings.get("band_unit"):
        yield given
    elif _METRES.search(heading):
        yield "m"
    else:
        in_mhz, in_metres = (_valid_share(sample, column, unit) for unit in ("MHz", "m"))
        gained = round((in_metres - in_mhz) * column.filled)
        bare = column.share(lambda text: text != "10" and text.isdigit() and band_in(text, "MHz"))
        is_sure = gained > 1 or column.share(lambda text: text != "10") > 0
        # One wrong 40 among 7 and 14 is a slip, and no sign of metres.
        yield "m" if gained > 0 and is_sure and bare < in_metres - in_mhz else "MHz"


def _with_frequency(sample: Sample, column: Column, unit: str) -> ColumnMapping:
    """Return the mapping of a column of bands or frequencies, with the other of the two if any."""
    settings = {"band_unit": unit} if unit == "m" else {}
    is_frequency = _is_frequency(sample, column)
    name, other_name = ("frequency", "band") if is_frequency else ("band", "frequency")
    for other in sample.allowed(other_name):
        if other is column or other.kind or _is_frequency(sample, other) == is_frequency:
            continue
        if other.name not in ("", "band", "frequency") and not sample.is_given(other_name):
            continue
        other_unit = next(_units(sample, other)) if is_frequency else "MHz"
        pairs = [
            (band_in(one, unit), band_in(two, other_unit))
            for one, two in zip(column.cells, other.cells, strict=True)
            if one and two
        ]
        agreeing = sum(bool(one and two and one.band == two.band) for one, two in pairs)
        if other.name == other_name or sample.is_given(other_name) or agreeing > 0.8 * len(pairs):
            if is_frequency:
                settings = {"band_unit": other_unit} if other_unit == "m" else {}
            return ColumnMapping({name: column.index, other_name: other.index}, settings)
    return ColumnMapping({name: column.index}, settings)


def _is_frequency(sample: Sample, column: Column) -> bool:
    for name in ("band", "frequency"):
        if sample.given.columns.get(name) == column.index:
            return name == "frequency"
    if column.name in ("band", "frequency"):
        return column.name == "frequency"
    return column.share(lambda text: (where := band_mode.parse_band(text)) and where.hz) > 0.5
