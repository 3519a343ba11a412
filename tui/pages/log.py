"""The whole log, to scroll, search, and choose QSOs from."""

from bisect import bisect_left
from collections.abc import Callable, Sequence
from operator import attrgetter

from logs.journal.logbook import Logbook
from rules.common.i18n import _
from rules.common.text import half_width
from rules.model.qso import Qso
from tui.drawing import Frame, Line, Look, bar, join, line
from tui.operating.field import Field, ascii_twin
from tui.pages import qso_rows
from tui.pages.dialogs import draw_field, moved, scrolled
from tui.pages.stack import Page, Stack


class LogPage(Page):
    """Letters only ever search here, so that a call typed by habit can do no harm."""

    def __init__(
        self, stack: Stack, book: Logbook, run: Callable[[str], None], search: str = ""
    ) -> None:
        self._stack, self._book, self._run = stack, book, run
        self._search = Field(search, limit=40)
        self._found: tuple[object, Sequence[Qso]] = (None, ())
        # QSOs and not row numbers, which another position's changes would shift.
        self._at: Qso | None = None
        self._mark: Qso | None = None
        self._top, self._rows = 0, 1

    def go_to(self, qso: Qso | None) -> None:
        self._at = qso

    def chosen(self) -> list[Qso]:
        """The QSO under the cursor, or the run from the mark to it."""
        return [self._shown()[place] for place in self._run_of_places()]

    def press(self, key: str) -> bool:
        shown, place, twin = self._shown(), self._place(self._at), ascii_twin(key)
        if key == "down" and place >= len(shown) - 1 and not (self._mark or self._search.text):
            self._stack.close(self)
        elif (target := moved(key, place, len(shown), self._rows)) is not None:
            self._at = shown[target] if shown else None
        elif twin == " ":
            self._mark = None if self._mark or not shown else shown[place]
        elif key in ("enter", "delete") or twin == "-":
            self._run("edit" if key == "enter" else "delete")
            self._mark = None
        elif key in ("escape", "tab") or (key == "backspace" and not self._search.text):
            self._stack.close(self)
        elif twin in (":", ",", "?") or not self._search.press(key):
            return False
        else:
            self._at = self._mark = None
        return True

    def draw(self, width: int, height: int) -> Frame:
        book, shown, run = self._book, self._shown(), self._run_of_places()
        self._rows, place = height - 4, self._place(self._at)
        self._at = shown[place] if shown else None
        self._top = scrolled(self._top, place, len(shown), self._rows)
        digits = max(len(str(len(book.qsos))), 3)
        count = _("{count} chosen").format(count=len(run)) if self._mark else ""
        lines = [
            bar(_("Log"), f"{count}  {len(shown)}/{len(book.qsos)}", width),
            join("  ", qso_rows.heading(width, digits)),
        ]
        for n in range(self._top, min(self._top + self._rows, len(shown))):
            row = qso_rows.row(book.scorer, shown[n], book.index(shown[n]) + 1, width, digits)
            row = join("> " if n == place else "* " if n in run else "  ", row).fit(width)
            lines.append(Line(row.text, Look.BAR * width) if n in run else row)
        lines += [Line()] * (height - 2 - len(lines))
        label = line(" " + _("Search:") + " ")
        text, column = draw_field(self._search, 40)
        lines += [line(" " + self._details()), join(label, text)]
        return Frame(lines, (label.cells + column, height - 1))

    def hints(self) -> str:
        return _("Enter Edit   Space Mark a run   - Delete   Type to search   Tab or Esc Back")

    def _details(self) -> str:
        if not self._at:
            return _("No QSO matches.") if self._search.text else _("The log is empty.")
        verdict = self._book.scorer.verdict(self._at)
        return qso_rows.details(self._at, verdict, lambda qso: self._book.index(qso) + 1)

    def _shown(self) -> Sequence[Qso]:
        wanted = half_width(self._search.text).upper()
        if not wanted:
            return self._book.qsos
        if self._found[0] != (wanted, self._book.revision):
            found = [qso for qso in self._book.qsos if wanted in _searchable(qso)]
            self._found = (wanted, self._book.revision), found
        return self._found[1]

    def _place(self, qso: Qso | None) -> int:
        shown = self._shown()
        if qso is None:
            return max(len(shown) - 1, 0)
        order = (self._book.get(qso.id) or qso).order
        return max(min(bisect_left(shown, order, key=attrgetter("order")), len(shown) - 1), 0)

    def _run_of_places(self) -> range:
        place = self._place(self._at)
        other = self._place(self._mark) if self._mark else place
        return range(min(place, other), min(max(place, other) + 1, len(self._shown())))


def _searchable(qso: Qso) -> str:
    parts = (qso.call, qso.rcvd, qso.working, qso.operator, qso.mode, qso.band, qso.memo)
    return half_width(" ".join(parts)).upper()
