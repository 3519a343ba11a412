"""Finds blocks of columns that stand side by side, each with QSOs of its own."""

from itertools import pairwise

from logs.importers import band_mode
from logs.importers.columns.sample import Column, Sample, is_clock
from logs.importers.columns.station_columns import is_own_call
from rules.common.text import code_text

_SHARED = ("date", "month", "day", "band", "frequency", "mode", "sent")


def blocks_of(sample: Sample) -> list[set[int]]:
    """Return the columns of each block, from left to right. Most tables are one block.

    A block that has no date, band, mode or sent number of its own shares that of the first.
    """
    columns = sample.columns
    calls = [
        column.index
        for column in columns
        if (column.name == "call" and not column.heading.is_vague)
        or (column.kind == "call" and not column.name and not is_own_call(sample, column))
    ]
    cuts = [0]
    for left, right in pairwise(calls):
        cut = _cut(columns, cuts[-1], left, right)
        if _has_times(columns[cuts[-1] : cut]) and _has_times(columns[cut:]):
            cuts.append(cut)
    first, *others = (columns[start:end] for start, end in pairwise([*cuts, len(columns)]))
    blocks = [first]
    for block in others:
        own = {_field(column) for column in block}
        own |= {"band", "frequency"} if own & {"band", "frequency"} else set()
        blocks.append([*block, *(c for c in first if _field(c) in set(_SHARED) - own)])
    return [{column.index for column in block} for block in blocks]


def _cut(columns: list[Column], start: int, left: int, right: int) -> int:
    """Return where a block begins whose calls are at `right`, after one with them at `left`."""
    width = right - left
    signs = [_sign(column) for column in columns] + [""] * width

    def repeats(cut: int) -> int:
        pairs = zip(signs[cut - width : cut], signs[cut : cut + width], strict=True)
        return sum(one == two != "" for one, two in pairs)

    cuts = range(max(left + 1, start + width), right + 1)
    best = max(cuts, key=repeats, default=None)
    between = range(left + 1, right + 1)
    if best and repeats(best) >= 0.8 * sum(map(bool, signs[best - width : best])):
        return best
    # The blocks differ: cut at a gap, or else where a field comes for the second time.
    gaps = (at for at in reversed(between) if not signs[at])
    seen = [_field(column) for column in columns]
    again = (at for at in between if seen[at] and seen[at] in seen[start:at])
    return next(gaps, None) or next(again, right)


def _sign(column: Column) -> str:
    """Return what tells whether two columns are alike: the heading, else the kind of cells."""
    heading = code_text(column.heading.text).rstrip("0123456789._")
    return heading or _field(column) or ("text" if column.filled else "")


def _field(column: Column) -> str:
    if column.name or column.kind:
        return column.name or column.kind
    return "band" if column.share(band_mode.parse_band) > 0.9 else ""


def _has_times(block: list[Column]) -> bool:
    return any(
        _field(column) in ("time", "minute")
        or (not column.name and column.share(lambda text: len(text) > 2 and is_clock(text)) > 0.9)
        for column in block
    )
