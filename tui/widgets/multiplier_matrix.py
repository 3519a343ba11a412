"""The multipliers on all bands, as one matrix."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from typing import NamedTuple

from rich.cells import cell_len

from rules.common.i18n import _
from rules.model.bands import in_band_order
from rules.model.contest import Multiplier
from rules.scoring.scorer import Scorer
from tui.operating.band_scopes import bands_in_use, separate_scopes
from tui.operating.call_lookup import DupeScope
from tui.text.cells import fit, pad_left
from tui.text.lines import Line, TextStyle, join, line
from tui.widgets.dividers import title_rule, with_left_rule
from tui.widgets.screen_state import StatePanel

_LONGEST_NAME = 20
_LONGEST_FOUND_NAME = 36
_USUAL_BANDS = 9  # up to 430 MHz; the higher ones appear once they are in use
_GAP = 3
_WORKED = line(".", TextStyle.FADED)


class _Matrix(NamedTuple):
    """One multiplier: the name of each value, and the values worked under each band's label."""

    title: str
    names: dict[str, str]
    worked: dict[str, frozenset[str]]
    needed_marks: dict[str, Line]
    longest_name: int

    def mark(self, value: str, label: str) -> Line:
        return _WORKED if value in self.worked[label] else self.needed_marks[label]


def matrix_legend() -> str:
    return _("+ needed   . worked")


def matrix_lines(
    scorer: Scorer,
    here: DupeScope,
    width: int,
    page: int,
    only: Mapping[Multiplier, Sequence[str]] | None = None,
) -> list[Line]:
    """Lay out the matrix for scrolling, with the headings again on each page of rows.

    With `only`, it has just those values, whether they have been worked or not.
    """
    for bands in _band_choices(scorer, here):
        matrices = _matrices(scorer, here, bands, only)
        if all(_table_row(m, "", _name_cells(m)).cells <= width for m in matrices):
            break
    return [one for matrix in matrices for one in (*_table(matrix, width, page), Line())]


class MatrixPanel(StatePanel):
    """The matrix that a wide screen always shows, in the most readable form that fits."""

    def depends_on(self) -> Hashable:
        return self.multipliers_version, len(self.book.scorer.bands), self.session.entry.scope

    def draw(self, width: int, height: int) -> list[Line]:
        name = _("Multipliers on all bands")
        with_legend = f"{name}   {matrix_legend()}"
        title = title_rule(with_legend if cell_len(with_legend) < width - 3 else name, width - 1)
        room, rows = width - 2, height - 1
        for lines in self._forms(room):
            if len(lines) <= rows and all(one.cells <= room for one in lines):
                break
        else:
            lines[rows - 1 :] = [line(_("... :mults shows them all"), TextStyle.HEADING)]
        return with_left_rule([title, *(join(" ", one) for one in lines)], height)

    def _forms(self, room: int) -> Iterator[list[Line]]:
        scorer, scope = self.book.scorer, self.session.entry.scope
        choices = [_matrices(scorer, scope, bands) for bands in _band_choices(scorer, scope)]
        unnamed = [
            [m._replace(title="", names={v: v for v in m.names}) for m in one] for one in choices
        ]
        for layout, band_choices in ((_table, choices), (_table, unnamed), (_sideways, choices)):
            for matrices in band_choices:
                yield [one for matrix in matrices for one in (*layout(matrix, room), Line())][:-1]


def _band_choices(scorer: Scorer, here: DupeScope) -> Iterator[list[str]]:
    """Yield the bands in use with ever fewer of the category's other bands."""
    used = bands_in_use(scorer, here)
    unused = [band for band in in_band_order(scorer.entry.bands) if band not in used]
    for count in range(max(min(len(unused), _USUAL_BANDS - len(used)), 0), -1, -1):
        yield in_band_order({*used, *unused[:count]})


def _matrices(
    scorer: Scorer,
    here: DupeScope,
    bands: Sequence[str],
    only: Mapping[Multiplier, Sequence[str]] | None = None,
) -> list[_Matrix]:
    entry, found = scorer.entry, []
    on_band = {band: entry.multipliers_on(band) for band in bands}
    for multiplier in entry.multipliers if only is None else only:
        own = [band for band in bands if multiplier in on_band[band]]
        if only and not own:
            # What was searched for is shown even if it counts only on bands not yet in use.
            all_bands = in_band_order(entry.bands)
            own = [band for band in all_bands if multiplier in entry.multipliers_on(band)][:1]
        if own:
            scopes = separate_scopes(entry, multiplier.per, own, here)
            worked = {label: scorer.worked(multiplier, *one) for label, one in scopes.items()}
            values = list(entry.multiplier_values(multiplier))
            values += sorted(frozenset[str]().union(*worked.values()).difference(values))
            shown = only[multiplier] if only else values
            names = {value: _name(scorer, multiplier, value) for value in shown}
            marks = {label: _needed_mark(scorer, one, here) for label, one in scopes.items()}
            longest = _LONGEST_FOUND_NAME if only else _LONGEST_NAME
            found.append(_Matrix(str(multiplier.name), names, worked, marks, longest))
    return found


def _needed_mark(scorer: Scorer, scope: DupeScope, here: DupeScope) -> Line:
    """The current band stands out, and a band with no QSO yet stays in the background."""
    if scope.band == here.band:
        return line("+", TextStyle.GOOD)
    return line("+", TextStyle.PLAIN if scope.band in scorer.bands else TextStyle.FADED)


def _name(scorer: Scorer, multiplier: Multiplier, value: str) -> str:
    entry = scorer.entry
    name = entry.multiplier_name(multiplier, value) or entry.multiplier_group(multiplier, value)
    return f"{value} {name}".strip()


def _name_cells(matrix: _Matrix) -> int:
    return min(max(map(cell_len, [matrix.title, *matrix.names.values()])), matrix.longest_name)


def _table_row(matrix: _Matrix, value: str, name_cells: int) -> Line:
    """Draw a value's name and its mark under each band, or with no value the heading."""
    if not value:
        return line(
            " ".join([fit(matrix.title, name_cells), *(pad_left(one, 2) for one in matrix.worked)]),
            TextStyle.HEADING,
        )
    parts: list[Line | str] = [fit(matrix.names[value], name_cells)]
    for label in matrix.worked:
        parts += [" " * max(cell_len(label), 2), matrix.mark(value, label)]
    return join(*parts)


def _table(matrix: _Matrix, width: int, page: int | None = None) -> Iterator[Line]:
    """Lay out one row for each value, in as many columns as fit."""
    name_cells, values = _name_cells(matrix), list(matrix.names)
    heading = _table_row(matrix, "", name_cells)
    count = max(1, (width + _GAP) // (heading.cells + _GAP))
    each_page = max(page * count if page else len(values), 1)
    for start in range(0, max(len(values), 1), each_page):
        chunk = values[start : start + each_page]
        depth = max(-(-len(chunk) // count), 1)
        for row in (
            [""] * max(-(-len(chunk) // depth), 1),
            *(chunk[n::depth] for n in range(depth)),
        ):
            cells = (part for v in row for part in (" " * _GAP, _table_row(matrix, v, name_cells)))
            yield join(*list(cells)[1:])


def _sideways(matrix: _Matrix, width: int) -> Iterator[Line]:
    """Lay out one row for each band and one cell for each value, which is written downwards."""
    values, label_cells = list(matrix.names), max(map(cell_len, matrix.worked))
    tens = [values[start : start + 10] for start in range(0, len(values), 10)]
    count = max(1, (width - label_cells) // 11)
    for block in (tens[start : start + count] for start in range(0, len(tens), count)):
        digits = max(len(value) for ten in block for value in ten)
        for place in range(digits):
            heads = ("".join(value.rjust(digits)[place] for value in ten) for ten in block)
            yield line(" ".join([" " * label_cells, *heads]), TextStyle.HEADING)
        for label in matrix.worked:
            marks = (join(" ", *(matrix.mark(v, label) for v in ten)) for ten in block)
            yield join(" " * (label_cells - cell_len(label)), label, *marks)
