"""The operating page: panels, the entry line and its verdict."""

from collections.abc import Callable, Hashable

from rules.common.i18n import _
from rules.model.bands import band_label
from tui.diagnostics import record
from tui.drawing import Frame, Line, Look, block, join, line
from tui.operating import entering
from tui.operating.desk import Desk
from tui.operating.dial import frequency_text
from tui.operating.field import ascii_twin
from tui.pages import grid, panels
from tui.pages.dialogs import draw_field
from tui.pages.stack import Page

Panel = Callable[[Desk, int, int], list[Line]]

_GRID_WIDTHS = (31, 50)
_SCORE_ROWS = 5


class OperatingPage(Page):
    def __init__(
        self, desk: Desk, is_bound: Callable[[str], bool], hints: Callable[[], str]
    ) -> None:
        self._desk, self._is_bound, self._hints = desk, is_bound, hints
        self._drawn: dict[Panel, tuple[Hashable, list[Line]]] = {}

    def press(self, key: str) -> bool:
        desk, key = self._desk, ascii_twin(key)
        if key == "enter":
            entering.enter(desk)
            return True
        # In a call, ? stands for a letter that was missed; by itself it asks for help.
        if self._is_bound(key) and not (
            key == "?" and desk.draft.focus == "call" and desk.draft.call
        ):
            return False
        return entering.edit(desk, key)

    def hints(self) -> str:
        return self._hints()

    def draw(self, width: int, height: int) -> Frame:
        desk, now = self._desk, self._desk.clock()
        right = max(_GRID_WIDTHS[0], min((width - 49) // 2, _GRID_WIDTHS[1]))
        left, rows = width - right - 2, height - 3
        spare = rows - 19
        dupes, partial = 4 + spare // 3, 3 + spare // 6
        recent = rows - dupes - partial - _SCORE_ROWS
        log, spot = desk.book.revision, desk.spot
        here, minute = (log, spot), now.replace(second=0, microsecond=0)
        typed = (here, desk.draft.call, id(desk.known.history), id(desk.known.master))
        status = (here, minute, desk.station.rig_link, desk.crew.link, desk.own_number)
        top = self._panel(panels.top_bar, status, width, 1)
        lefts = [
            *self._panel(panels.recent, log, left, recent),
            *self._panel(panels.dupe_sheet, typed, left, dupes),
            *self._panel(panels.partial_check, typed, left, partial),
            *self._panel(panels.score_table, (here, minute), left, _SCORE_ROWS),
        ]
        crew = min(len(desk.crew.others), 2 + spare // 3)
        rights = [
            *self._panel(grid.band_grid, here, right, rows - crew),
            *self._panel(panels.other_positions, tuple(desk.crew.others), right, crew),
        ]
        body = [
            Line(f" {a.text} {b.text}", f" {a.looks} {b.looks}")
            for a, b in zip(lefts, rights, strict=True)
        ]
        entry, column = self._entry_line()
        verdict = self._panel(panels.verdict, object(), width, 1)
        return Frame([*top, *body, entry, *verdict], (column, height - 2))

    def _panel(self, draw: Panel, shows: Hashable, width: int, height: int) -> list[Line]:
        """Drawn again only when what it shows has changed. A fault in one spares the others."""
        key = (shows, width, height)
        if draw not in self._drawn or self._drawn[draw][0] != key:
            try:
                lines = draw(self._desk, width, height)
            except Exception as error:
                lines = [line(record(error), Look.BAD)]
            self._drawn[draw] = key, block(lines, width, height)
        return self._drawn[draw][1]

    def _entry_line(self) -> tuple[Line, int]:
        desk, draft = self._desk, self._desk.draft
        names = entering.field_names(desk)
        labels = {"time": _("Time"), "call": _("Call"), "working": _("With"), "rcvd": _("Rcvd")}
        text, cursor = line(f" {self._status()} ").fit({2: 26, 3: 21, 4: 12}[len(names)]), 0
        for name in names:
            guess = entering.prefill(desk) if name == "rcvd" == draft.focus else None
            room = 6 if name == "time" else {2: 13, 3: 10, 4: 9}[len(names)]
            field, column = draw_field(draft.fields[name], room)
            if guess:
                field = line(f"{guess.number}?", Look.GUESS).fit(room)
            text = join(text, f" {labels[name]} [")
            if name == draft.focus:
                cursor = text.cells + column
            text = join(text, field, "]")
        esm = _("ESM off") if desk.sender.could_use_esm and not desk.sender.esm else ""
        notes = (
            esm,
            draft.rst_sent,
            _("memo") if draft.memo else "",
            desk.operator or self._position(),
        )
        return join(text, " ", " ".join(filter(None, notes))), cursor

    def _position(self) -> str:
        return self._desk.book.position if self._desk.crew.others else ""

    def _status(self) -> str:
        desk, dial = self._desk, self._desk.dial
        if desk.paper and not desk.book.entry.category.swl:
            return f"{dial.band} {dial.mode} {desk.paper:%m-%d %H:%M}"
        if desk.paper:
            return f"{dial.band} {dial.mode}"
        where = frequency_text(dial.hz) if dial.hz else band_label(dial.band)
        if desk.book.entry.category.swl:
            return f"{where} {dial.mode}"
        style = _("RUN") if desk.sender.is_running else _("S&P")
        speed = f"{desk.station.wpm} wpm" if dial.mode == "CW" and desk.sender.is_able else ""
        return f"{where} {dial.mode} {style} {speed}"
