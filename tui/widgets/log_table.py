"""The log: the latest QSOs, or those around the cursor, and a QSO that is being edited."""

from collections.abc import Hashable, Sequence
from functools import lru_cache

from rich.cells import cell_len

from rules.common.i18n import _
from rules.model.qso import Qso
from rules.scoring.scorer import ZeroReason
from tui.operating.row_editor import RowEditor
from tui.text.cells import drawable
from tui.text.lines import Line, TextStyle, join, line
from tui.widgets.fields import draw_field
from tui.widgets.screen_state import ScreenState, StatePanel

Row = dict[str, str]
"""The text of each column."""

# Each column's usual width, so that it seldom moves. It grows for a longer text.
_USUAL_WIDTHS = {"number": 3, "time": 5, "band": 4, "mode": 4, "call": 9, "rcvd": 6, "points": 2}
_USUAL_WIDTHS |= {"mult": 5, "sent": 6, "notes": 8}
_LEFT_OUT_FIRST = ("mode", "number", "time", "band", "points")
_FLUSH_RIGHT = ("number", "band", "points")
_HEADING_FROM = 6  # rows


class LogTable(StatePanel):
    """It draws only the rows in view, so a long log costs no more than a short one."""

    def __init__(self, state: ScreenState) -> None:
        super().__init__(state)
        self._top: int | None = None

    def depends_on(self) -> Hashable:
        return object() if self.state.browser else self.book.revision

    def draw(self, width: int, height: int) -> list[Line]:
        browser, editor = self.state.browser, self.state.editor
        qsos = browser.qsos if browser else self.book.qsos
        has_heading = height >= _HEADING_FROM
        details, details_cursor = _other_fields(editor, width, height - has_heading - 1)
        shown = self._rows_in_view(len(qsos), height - has_heading - len(details))
        rows = [self._texts(qsos[index]) for index in shown]
        widths = _column_widths(rows, width - 1, has_heading)
        lines = [_heading(tuple(widths.items()), tuple(_headings().items()))] if has_heading else []
        # The last QSO belongs directly above the entry line, however few there are.
        lines += [Line()] * (height - len(lines) - len(rows) - len(details))
        self.cursor = None
        for index, row in zip(shown, rows, strict=True):
            if editor and browser and index == browser.row:
                edited, column = _edited_row(editor, row, widths, width)
                x, below = (column, 0) if column is not None else details_cursor
                self.cursor = None if self.state.command_line else (x, len(lines) + below)
                lines += [edited, *details]
            elif browser and index in browser.selected_rows:
                mark = ">" if index == browser.row else "*"
                lines.append(_row(row, widths, mark).fit(width).restyled(TextStyle.SELECTED))
            else:
                lines.append(_row(row, widths))
        return lines

    def _rows_in_view(self, count: int, room: int) -> range:
        """Scroll no further than it takes to keep the cursor in view."""
        top = last_page = max(count - room, 0)
        if browser := self.state.browser:
            top = last_page if self._top is None else self._top
            top = max(0, min(max(top, browser.row - room + 1), browser.row, last_page))
        self._top = top if browser else None
        return range(top, min(top + room, count))

    def _texts(self, qso: Qso) -> Row:
        verdict = self.book.scorer.verdict(qso)
        zero = verdict.zero_reason and (
            _("dupe") if verdict.zero_reason is ZeroReason.DUPE else _("zero")
        )
        notes = (qso.working and f"> {qso.working}", qso.operator, qso.memo)
        return {
            "number": str(self.book.index(qso) + 1),
            "time": f"{qso.jst:%H:%M}",
            "band": qso.band,
            "mode": qso.mode,
            "call": drawable(qso.call),
            "rcvd": drawable(qso.rcvd),
            "points": str(verdict.points),
            "mult": zero or " ".join(verdict.multipliers),
            "sent": drawable(qso.sent),
            "notes": drawable(" ".join(filter(None, notes))),
            "is_zero": "yes" if zero else "",
        }


def _headings() -> Row:
    words = ("#", _("Time"), _("Band"), _("Mode"), _("Call"), _("Rcvd"), _("Pt"), _("Mult"))
    return dict(zip(_USUAL_WIDTHS, (*words, _("Sent"), _("Notes")), strict=True))


def _column_widths(rows: Sequence[Row], room: int, has_heading: bool) -> dict[str, int]:
    """Choose the columns and their widths. A column is left out before any text is cut."""
    needed = {name: _widest([row[name] for row in rows]) for name in _USUAL_WIDTHS}
    needed["notes"] = 0
    usual = {name: max(needed[name], _USUAL_WIDTHS[name]) for name in needed}
    headings = _headings()
    roomy = {name: max(usual[name], cell_len(headings[name]) * has_heading) for name in needed}

    def total(widths: dict[str, int]) -> int:
        return sum(widths.values()) + len(widths) - 1

    def without(widths: dict[str, int], *names: str) -> dict[str, int]:
        return {name: cells for name, cells in widths.items() if name not in names}

    if total(roomy) <= room:
        return roomy | {"notes": roomy["notes"] + room - total(roomy)}
    for widths in (without(roomy, "notes"), without(roomy, "notes", "sent")):
        if total(widths) <= room:
            return widths
    widths = without(needed, "notes", "sent")
    for name in _LEFT_OUT_FIRST:
        if total(widths) > room:
            del widths[name]
    for wanted in (usual, roomy):
        for name in ("points", "mult", "band", "mode", "call", "rcvd", "number"):
            if name in widths and 0 < wanted[name] - widths[name] <= room - total(widths):
                widths[name] = wanted[name]
    return widths


def _widest(texts: list[str]) -> int:
    return max([1, *map(len if "".join(texts).isascii() else cell_len, texts)])


def _cell(name: str, text: str, cells: int, style: TextStyle = TextStyle.PLAIN) -> Line:
    cell = line(text, style)
    return join(" " * (cells - cell.cells), cell) if name in _FLUSH_RIGHT else cell.fit(cells)


@lru_cache(maxsize=4)
def _heading(widths: tuple[tuple[str, int], ...], words: tuple[tuple[str, str], ...]) -> Line:
    """Put each heading over its column. A wide one, as in Japanese, pushes the next one along."""
    headings, text, start = dict(words), Line(), 1
    room = sum(cells + 1 for _name, cells in widths)
    for name, cells in widths:
        word = line(headings[name], TextStyle.HEADING)
        column = max(start + (cells - word.cells) * (name in _FLUSH_RIGHT), text.cells + 1)
        if column < start + cells and column + word.cells <= room:
            text = join(text.fit(column), word)
        start += cells + 1
    return text


def _row(row: Row, widths: dict[str, int], mark: str = " ") -> Line:
    cells = tuple((name, row[name], width) for name, width in widths.items())
    return _joined_row(cells, mark, TextStyle.WARNING if row["is_zero"] else TextStyle.GOOD)


@lru_cache(maxsize=128)  # after a QSO, all but one of the rows have only moved up
def _joined_row(cells: tuple[tuple[str, str, int], ...], mark: str, mult_style: TextStyle) -> Line:
    parts = list[Line | str]()
    for name, text, width in cells:
        cell = _cell(name, text, width, mult_style if name == "mult" else TextStyle.PLAIN)
        parts += [" " if parts else mark, cell]
    return join(*parts)


def _edited_row(
    editor: RowEditor, row: Row, widths: dict[str, int], width: int
) -> tuple[Line, int | None]:
    """Draw the fields that have a column, in that column. Returns the cursor if it is in one."""
    text, cursor = line(">", TextStyle.STRONG), None
    for name in ("number", "time", "band", "mode", "call", "rcvd"):
        if name == "number" and name in widths:
            text = join(text, _cell(name, row[name], widths[name]), " ")
        elif name in widths or name == editor.focus:
            field = editor.fields[name]
            spare = 2 if name == "rcvd" else 0  # the points are not shown meanwhile
            cells = max(widths.get(name, 0) + spare, line(field.text).cells)
            drawn, column = draw_field(field, max(1, min(cells, width - text.cells - 1)))
            cursor = text.cells + column if name == editor.focus else cursor
            text = join(text, drawn, " ")
    return text, cursor


def _other_fields(
    editor: RowEditor | None, width: int, room: int
) -> tuple[list[Line], tuple[int, int]]:
    """Draw the fields that have no column, for under the edited row, with the cursor's place."""
    if not editor:
        return [], (0, 0)
    labels = {
        "working": (_("With"), 9),
        "freq": ("kHz", 8),
        "rst_rcvd": (_("RST in"), 3),
        "rst_sent": (_("RST out"), 3),
        "sent": (_("Sent"), 7),
        "operator": ("OP", 7),
        "memo": (_("Memo"), 16),
        "claimed": (_("Claimed"), 6),
    }
    lines, cursor = [line("  ")], (0, 0)
    for name in (name for name in editor.fields if name in labels):
        label = line(f"{labels[name][0]} ", TextStyle.HEADING)
        cells = max(labels[name][1], line(editor.fields[name].text).cells)
        field, column = draw_field(editor.fields[name], min(cells, width - label.cells - 3))
        if lines[-1].cells + label.cells + field.cells >= width:
            lines.append(line("  "))
        if name == editor.focus:
            cursor = lines[-1].cells + label.cells + column, len(lines)
        lines[-1] = join(lines[-1], label, field, " ")
    skipped = max(0, cursor[1] - room)
    return lines[skipped : skipped + room], (cursor[0], cursor[1] - skipped)
