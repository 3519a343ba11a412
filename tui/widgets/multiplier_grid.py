"""The grid of the multipliers that are still needed on this band."""

from collections.abc import Hashable, Iterator, Sequence
from enum import IntEnum
from functools import lru_cache
from itertools import groupby
from typing import NamedTuple

from rich.cells import cell_len

from rules.common.i18n import _
from rules.model import jarl_tables
from rules.model.bands import band_label
from rules.model.contest import Multiplier
from rules.model.entry import Entry
from tui.operating.call_lookup import DupeScope
from tui.text.cells import fit
from tui.text.lines import Line, TextStyle, flow, join, line, spread
from tui.widgets.dividers import with_left_rule
from tui.widgets.screen_state import ScreenState, StatePanel

_LONGEST_NAME = 12
_MOST_ROWS = 40


class _Density(IntEnum):
    """How closely the values are set. The loosest that fits is used."""

    NAMED = 0
    ROW_FOR_EACH_AREA = 1
    AREAS_SHARE_ROWS = 2
    PACKED = 3


class _Slot(NamedTuple):
    """A value's place in a row. With no value, it is the label of a call area."""

    value: str
    text: str


_Rows = list[list[_Slot]]


class MultiplierGrid(StatePanel):
    """Needed values are shown, worked ones are dots, and the typed one is in brackets.

    A value never moves, since the layout depends only on the rules, the band and the size.
    """

    def __init__(self, state: ScreenState) -> None:
        super().__init__(state)
        self.spare_rows = 0
        """Rows of the score panel that a large grid may take."""
        self.overflow: list[Line] = []
        self._layouts: dict[Multiplier, _Rows] = {}
        self._laid_out_for: Hashable = None

    def depends_on(self) -> Hashable:
        scope, typed = self.session.entry.scope, self.state.hints.multipliers
        return self.multipliers_version, scope, typed, self.spare_rows

    def draw(self, width: int, height: int) -> list[Line]:
        scorer, scope, room = self.book.scorer, self.session.entry.scope, width - 1
        if (wanted := (scorer.entry, scope.band, width, height)) != self._laid_out_for:
            self._laid_out_for = wanted
            self._layouts = _layouts(scorer.entry, scope.band, room, height)
        lines, all_rows = [], [len(rows) for rows in self._layouts.values()]
        spacing = [Line()] if all(all_rows) and sum(2 * n + 1 for n in all_rows) <= height else []
        for multiplier, rows in self._layouts.items():
            worked = scorer.worked(multiplier, *scope)
            typed = {value for one, value in self.state.hints.multipliers if one == multiplier}
            if rows:
                left = sum(slot.value not in worked for row in rows for slot in row if slot.value)
                count = _("{count} to go").format(count=left)
                lines.append(_heading(_("{multiplier} needed"), multiplier, scope, count, room))
                lines += [one for row in rows for one in (*spacing, _row(row, worked, typed))]
            else:
                count = str(len(worked))
                lines.append(_heading(_("{multiplier} worked"), multiplier, scope, count, room))
                lines += _worked_list(scorer.entry, multiplier, worked, typed, room)
        # A list of worked values has no end, so it must not push out the score table.
        limit = height + self.spare_rows * all(self._layouts.values())
        if len(lines) > limit:
            lines[limit - 1 :] = [line(" " + _("... :mults shows them all"), TextStyle.HEADING)]
        self.overflow = lines[height:]
        return with_left_rule(lines, height)


def _layouts(entry: Entry, band: str, room: int, height: int) -> dict[Multiplier, _Rows]:
    """Lay out every multiplier of a band. One with no fixed list of values has no rows."""
    for density in _Density:
        layouts = {m: _layout(entry, m, band, room, density) for m in entry.multipliers_on(band)}
        if sum(len(rows) + 1 for rows in layouts.values()) <= height:
            break
    return layouts


def _layout(entry: Entry, multiplier: Multiplier, band: str, room: int, density: _Density) -> _Rows:
    """Lay out one multiplier: ages by tens, prefectures by call area, other codes in order."""
    values = entry.multiplier_values(multiplier, band)
    names = {value: entry.multiplier_name(multiplier, value) for value in values}
    slots = {value: _Slot(value, value) for value in values}
    if not any(names.values()):
        if all(len(value) == 2 and value.isdigit() for value in values):
            return [list(ten) for _tens, ten in groupby(slots.values(), lambda one: one.value[0])]
        return _wrapped(list(slots.values()), room)
    if density is _Density.NAMED:
        cells = max(
            cell_len(v) + 1 + min(cell_len(name), _LONGEST_NAME) for v, name in names.items()
        )
        slots = {v: _Slot(v, fit(f"{v} {name}", cells)) for v, name in names.items()}
    areas = jarl_tables.areas()
    is_areas = all(value in areas and str(areas[value].name) == names[value] for value in values)
    if not is_areas or density is _Density.PACKED:
        # Kanji have no useful order, so words keep that of the rule file.
        ordered = values if is_areas or not values[0].isascii() else sorted(values)
        return _wrapped([slots[value] for value in ordered], room)
    rows: _Rows = []
    for area in "1234567890":
        own = [slots[value] for value in values if jarl_tables.call_areas()[value] == area]
        wrapped = enumerate(_wrapped(own, room - 3))
        group = [[_Slot("", "  " if index else f"{area}:"), *row] for index, row in wrapped]
        shares = density is _Density.AREAS_SHARE_ROWS and rows and group
        if shares and _cells(rows[-1] + group[0]) <= room:
            rows[-1] += group.pop(0)
        rows += group
    return rows


def _cells(row: Sequence[_Slot]) -> int:
    return sum(cell_len(slot.text) + 1 for slot in row) + 1


def _wrapped(slots: Sequence[_Slot], room: int) -> _Rows:
    rows: _Rows = []
    for slot in slots:
        if not rows or _cells([*rows[-1], slot]) > room:
            rows.append([])
        rows[-1].append(slot)
    return rows


def _heading(text: str, multiplier: Multiplier, scope: DupeScope, count: str, room: int) -> Line:
    title, right = text.format(multiplier=multiplier.name), line(f" {count} ", TextStyle.HEADING)
    with_band = [_("{title}, {band}").format(title=title, band=band_label(scope.band))] * (
        "band" in multiplier.per
    )
    fitting = (one for one in (*with_band, title) if cell_len(one) + right.cells < room)
    return spread(line(f" {next(fitting, multiplier.name)}", TextStyle.HEADING), right, room)


def _row(row: Sequence[_Slot], worked: frozenset[str], typed: set[str]) -> Line:
    values = [slot.value for slot in row]
    return _drawn_row(
        tuple(row), worked.intersection(values), frozenset(typed.intersection(values))
    )


@lru_cache(maxsize=64)  # a QSO changes one row at most
def _drawn_row(row: tuple[_Slot, ...], worked: frozenset[str], typed: frozenset[str]) -> Line:
    """Draw one row. The brackets round the typed value take the spaces beside it."""
    parts, before = list[Line](), line(" ")
    for value, text in row:
        if value in typed:
            style = TextStyle.STRONG if value in worked else TextStyle.GOOD_MARK
            parts += [line("[", style), line(text, style)]
            before = line("]", style)
            continue
        if value in worked:
            cell = line(".".rjust(cell_len(value)), TextStyle.FADED).fit(cell_len(text))
        else:
            cell = line(text, TextStyle.PLAIN if value else TextStyle.HEADING)
        parts += [before, cell]
        before = line(" ")
    return join(*parts, before)


def _worked_list(
    entry: Entry, multiplier: Multiplier, worked: frozenset[str], typed: set[str], room: int
) -> list[Line]:
    """List the worked values of a multiplier that has no fixed list, under their prefectures."""

    def items() -> Iterator[Line]:
        groups = groupby(sorted(worked), lambda value: entry.multiplier_group(multiplier, value))
        for group, values in groups:
            heading = line(f"{group} " if group else "", TextStyle.HEADING)
            for value in values:
                text = line(value, TextStyle.SELECTED if value in typed else TextStyle.PLAIN)
                yield join(heading, text, " ")
                heading = Line()

    return [join(" ", one) for one in flow(items(), room - 1, _MOST_ROWS)]
