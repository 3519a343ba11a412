"""The whole dupe sheet, by call area."""

from collections.abc import Hashable

from rules.common.i18n import _
from rules.model.entry import Entry
from tui.operating.band_scopes import scope_name
from tui.operating.call_lookup import CallLookup, DupeScope
from tui.text.lines import Line, TextStyle, flow, labelled, line
from tui.widgets.dividers import title_rule
from tui.widgets.screen_state import StatePanel

CALL_CELLS = 7


def call_cell(text: str, style: TextStyle = TextStyle.PLAIN) -> Line:
    """Pad a call to whole columns, so that calls line up."""
    cell = line(text, style)
    return cell.fit((cell.cells // CALL_CELLS + 1) * CALL_CELLS)


def dupe_sheet_title(entry: Entry, calls: CallLookup, scope: DupeScope) -> str:
    title = _("Dupe sheet, {where}").format(where=scope_name(entry, scope))
    return f"{title}: {calls.stations_on(scope)}"


def dupe_sheet_lines(
    areas: dict[str, list[str]], width: int, rows: int | None = None
) -> list[Line]:
    """Lay out the calls of each area. With a limit on rows, the largest areas are cut first."""
    areas = {area: calls for area, calls in areas.items() if calls or area != "DX"}
    each_row = max((width - 4) // CALL_CELLS, 1)
    wanted = sorted(max(1, -(-len(calls) // each_row)) for calls in areas.values())
    most = None
    if rows is not None:
        fitting = (n for n in range(rows, 0, -1) if sum(min(n, one) for one in wanted) <= rows)
        most = min(next(fitting, 1), wanted[-1])
    lines = []
    for area, calls in areas.items():
        label = line(f" {area:3}", TextStyle.HEADING)
        lines += labelled(label, flow(map(call_cell, calls), width - 4, most) or [Line()])
    return lines


class DupeSheetPanel(StatePanel):
    """The dupe sheet that a wide screen always shows."""

    def depends_on(self) -> Hashable:
        return self.book.revision, self.session.entry.scope

    def draw(self, width: int, height: int) -> list[Line]:
        calls, scope = self.session.log.calls, self.session.entry.scope
        title = title_rule(dupe_sheet_title(self.book.entry, calls, scope), width)
        return [title, *dupe_sheet_lines(calls.by_area(scope), width, height - 1)]
