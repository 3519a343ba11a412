"""Picks the reading of a whole table under which most of its QSOs are valid."""

from collections.abc import Iterator, Sequence

from logs.importers import band_mode
from logs.importers.cell_values import band_in
from logs.importers.column_mapping import ABSENT, ColumnMapping
from logs.importers.columns import station_columns, time_columns
from logs.importers.columns.number_columns import NumberColumns
from logs.importers.columns.number_source import ModeAndBand
from logs.importers.columns.other_columns import with_other_columns
from logs.importers.columns.sample import Candidate, Sample

_TIE = 0.025
"""Ratings this near are equal: one miscopied number in fifty is no reason to choose."""
_MOST_TIED = 6
_MOST_IN_A_GROUP = 30


def best_mappings(sample: Sample) -> tuple[list[ColumnMapping], NumberColumns]:
    """Return the best reading of a table, or those that tie, and its columns as numbers.

    There is no reading if the table has no calls or no times.
    """
    calls = _ranked(station_columns.call_candidates(sample))
    modes = _ranked(station_columns.mode_candidates(sample))
    bands = _ranked(station_columns.band_candidates(sample))
    likeliest = next(_combined([calls, modes, bands]), Candidate(0, ColumnMapping())).mapping
    numbers = number_columns(sample, likeliest)
    groups = [_ranked(time_columns.candidates(sample)), calls, modes, bands]
    return _best(sample, numbers, groups), numbers


def number_columns(sample: Sample, mapping: ColumnMapping) -> NumberColumns:
    """Return a table's columns as numbers, given those of its calls, modes and bands."""

    def cells(*names: str) -> list[str]:
        at = next((mapping.columns[name] for name in names if name in mapping.columns), ABSENT)
        return [""] * len(sample.rows) if at == ABSENT else sample.columns[at].cells

    unit = mapping.settings.get("band_unit", "MHz")
    where: list[ModeAndBand] = []
    mode, band = min(sample.context.contest.modes), ""
    for mode_text, band_text in zip(cells("mode"), cells("band", "frequency"), strict=True):
        mode = band_mode.known_mode(mode_text) or mode
        band = found.band if (found := band_in(band_text, unit)) else band
        where.append((mode, band))
    return NumberColumns(sample, where, cells("call"))


def best_numbers(sample: Sample, numbers: NumberColumns) -> list[ColumnMapping]:
    """Return the best readings of the numbers alone, where a format fixes the other fields."""
    return _best(sample, numbers, [])


def _best(
    sample: Sample, numbers: NumberColumns, groups: Sequence[list[Candidate]]
) -> list[ColumnMapping]:
    found: list[ColumnMapping] = []
    for _rating, mapping in _combined([*groups, _ranked(numbers.candidates())]):
        mapping = numbers.with_reports(mapping | sample.given)
        mapping = numbers.with_other_sources(with_other_columns(sample, mapping))
        if mapping not in found:
            found.append(mapping)
    return found


def _ranked(candidates: list[Candidate]) -> list[Candidate]:
    return sorted(candidates, key=lambda candidate: -candidate.rating)[:_MOST_IN_A_GROUP]


def _combined(groups: Sequence[list[Candidate]]) -> Iterator[Candidate]:
    """Yield the best combinations of one candidate from each group that use no column twice."""
    found: list[Candidate] = []

    def extend(partial: Candidate, rest: Sequence[list[Candidate]]) -> None:
        at_best = partial.rating + sum(group[0].rating for group in rest)
        if found and at_best < found[0].rating - _TIE:
            return
        if len(found) == _MOST_TIED and at_best <= found[-1].rating:
            return
        if not rest:
            found[:] = _ranked([*found, partial])[:_MOST_TIED]
            return
        used = set(partial.mapping.columns.values())
        for rating, mapping in rest[0]:
            if used.isdisjoint(mapping.columns.values()):
                extend(Candidate(partial.rating + rating, partial.mapping | mapping), rest[1:])

    if all(groups):
        extend(Candidate(0, ColumnMapping()), groups)
    return (candidate for candidate in found if candidate.rating >= found[0].rating - _TIE)
