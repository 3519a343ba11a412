"""The multiplier grid of a band, and the table of all bands."""

from collections.abc import Iterator
from itertools import groupby

from rules.common.i18n import _
from rules.model.bands import band_label, in_band_order, mode_group
from rules.model.contest import Multiplier
from rules.model.entry import Entry
from rules.scoring.scorer import Scorer
from tui.drawing import Line, Look, flow, join, line, spread
from tui.operating.desk import Desk
from tui.operating.known import Spot
from tui.text.cells import fit
from tui.text.cells import width as cells_in

_ROW_OF_DIGITS = 10


def band_grid(desk: Desk, width: int, height: int) -> list[Line]:
    """A worked value has a star as well as a colour."""
    scorer, spot = desk.book.scorer, desk.spot
    lines, band = list[Line](), spot.band
    for multiplier in scorer.entry.multipliers_on(band):
        worked = scorer.worked(multiplier, *spot)
        values = scorer.entry.multiplier_values(multiplier, band)
        count = f" {len(worked)}/{len(values)}" if values else f" {len(worked)}"
        cells = [_cell(value, value in worked) for value in values]
        is_square = len(values) == _ROW_OF_DIGITS**2 and values[0] == "00"
        room = min(width, 3 * _ROW_OF_DIGITS) if is_square else width
        name = _("{multiplier} on {band}").format(multiplier=multiplier.name, band=band_label(band))
        if "band" not in multiplier.per or cells_in(name + count) >= room:
            name = str(multiplier.name)
        lines.append(spread(line(name, Look.HEADING), line(count, Look.HEADING), room - 1))
        lines += flow(cells, room) if values else _open_set(scorer, multiplier, worked, width)
    if len(lines) > height:
        lines[height - 1 :] = [line(_("... :mults shows them all"))]
    return lines


def _cell(value: str, is_worked: bool) -> Line:
    return line(f"{value}*", Look.WORKED) if is_worked else line(f"{value} ")


def _open_set(
    scorer: Scorer, multiplier: Multiplier, worked: frozenset[str], width: int
) -> Iterator[Line]:
    def group_of(value: str) -> str:
        return scorer.entry.multiplier_group(multiplier, value)

    items = []
    for group, values in groupby(sorted(worked), group_of):
        first, *others = (line(f"{value} ") for value in values)
        items += [join(line(f"{group} " if group else "", Look.HEADING), first), *others]
    yield from flow(items, width)


def all_bands(scorer: Scorer, spot: Spot, width: int) -> list[Line]:
    """Each value with its name, and the bands on which it has been worked."""
    entry, lines = scorer.entry, list[Line]()
    for multiplier in entry.multipliers:
        if not (spots := _columns(scorer, multiplier, spot)):
            continue
        worked = {label: scorer.worked(multiplier, *one) for label, one in spots.items()}
        listed = (entry.multiplier_values(multiplier, one.band) for one in spots.values())
        values = list(dict.fromkeys(value for values in listed for value in values))
        values += sorted(frozenset[str]().union(*worked.values()).difference(values))
        names = {value: f"{value} {_name(entry, multiplier, value)}".strip() for value in values}
        first = min(max(map(cells_in, [str(multiplier.name), *names.values()])), 22)
        head = line(" ".join([fit(str(multiplier.name), first), *worked]), Look.HEADING)
        rows = [join(fit(names[value], first), *_marks(value, worked)) for value in values]
        lines += [*_in_columns(head, rows, width), Line()]
    return [line(_("* worked   . still needed")), *lines]


def _name(entry: Entry, multiplier: Multiplier, value: str) -> str:
    return entry.multiplier_name(multiplier, value) or entry.multiplier_group(multiplier, value)


def _columns(scorer: Scorer, multiplier: Multiplier, spot: Spot) -> dict[str, Spot]:
    entry, per = scorer.entry, multiplier.per
    bands = [
        band for band in in_band_order(entry.bands) if multiplier in entry.multipliers_on(band)
    ]
    if "band" not in per:
        bands = bands[:1]
    elif len(bands) > 13:
        # The highest bands appear once they are in use.
        bands = [b for n, b in enumerate(bands) if n < 10 or b == spot.band or b in scorer.bands]
    modes = {"": spot.mode}
    if "exact_mode" in per:
        modes = {mode: mode for mode in sorted(entry.category.modes)}
    elif "mode" in per:
        modes = {mode_group(mode)[0].upper(): mode for mode in sorted(entry.category.modes)}
    return {
        (band if "band" in per else _("All")) + mark: Spot(band, mode, spot.time)
        for band in bands
        for mark, mode in sorted(modes.items())
    }


def _marks(value: str, worked: dict[str, frozenset[str]]) -> Iterator[Line]:
    for label, values in worked.items():
        yield line(" " * cells_in(label))
        yield line("*", Look.WORKED) if value in values else line(".")


def _in_columns(head: Line, rows: list[Line], width: int) -> list[Line]:
    """Side by side where there is room, with the heading again on every screenful."""
    count = max(1, min((width + 2) // (head.cells + 2), -(-len(rows) // 19)))
    lines = []
    for start in range(0, max(len(rows), 1), 19 * count):
        chunk = rows[start : start + 19 * count]
        depth = -(-len(chunk) // count)
        lines.append(join(*[head.fit(head.cells + 2)] * count))
        lines += [join(*(one.fit(head.cells + 2) for one in chunk[n::depth])) for n in range(depth)]
    return lines
