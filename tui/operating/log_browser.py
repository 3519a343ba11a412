"""Moving through the log: the cursor, the marked run and the search."""

from bisect import bisect_left
from collections.abc import Sequence
from operator import attrgetter

from logs.journal.logbook import Logbook
from rules.common.text import half_width
from rules.model.qso import Qso
from tui.operating.text_field import TextField


class LogBrowser:
    """The state of the log while the cursor is in it.

    It remembers QSOs and not row numbers, which another position's changes would shift.
    """

    def __init__(self, book: Logbook, start: Qso | None, search: str = "") -> None:
        self._book = book
        self.search = TextField(search, limit=40)
        self._current = start
        self._mark: Qso | None = None
        self._found: Sequence[Qso] = ()
        self._found_for = ("", -1)

    @property
    def qsos(self) -> Sequence[Qso]:
        """The QSOs that match the search, or all of them."""
        wanted, revision = half_width(self.search.text).upper(), self._book.revision
        if not wanted:
            return self._book.qsos
        if self._found_for != (wanted, revision):
            before, old_revision = self._found_for
            narrows = before in wanted and revision == old_revision
            candidates = self._found if narrows else self._book.qsos
            self._found = [qso for qso in candidates if wanted in _searchable(qso)]
            self._found_for = wanted, revision
        return self._found

    @property
    def row(self) -> int:
        """The cursor's index in `qsos`."""
        return self._row_of(self._current)

    @property
    def has_mark(self) -> bool:
        return self._mark is not None

    @property
    def selected_rows(self) -> range:
        """The cursor's row, or the rows from the mark to it."""
        row = self.row
        other = self._row_of(self._mark) if self._mark else row
        return range(min(row, other), min(max(row, other) + 1, len(self.qsos)))

    def selected(self) -> list[Qso]:
        rows = self.selected_rows
        return list(self.qsos[rows.start : rows.stop])

    def move(self, rows: int) -> None:
        """Move the cursor down by so many rows, or up, as far as the log goes."""
        qsos = self.qsos
        self._current = qsos[max(0, min(self.row + rows, len(qsos) - 1))] if qsos else None

    def toggle_mark(self) -> None:
        self._mark = None if self._mark or not self.qsos else self.qsos[self.row]

    def clear_mark(self) -> None:
        self._mark = None

    def edit_search(self, key: str) -> bool:
        """Type into the search, and go to its last match. False for a key that does not edit."""
        if not self.search.press(key):
            return False
        self._current = self._mark = None
        self.move(0)
        return True

    def _row_of(self, qso: Qso | None) -> int:
        qsos = self.qsos
        if qso is None:
            return max(len(qsos) - 1, 0)
        order = (self._book.get(qso.id) or qso).order
        return max(min(bisect_left(qsos, order, key=attrgetter("order")), len(qsos) - 1), 0)


def _searchable(qso: Qso) -> str:
    text = f"{qso.call} {qso.rcvd} {qso.working} {qso.operator} {qso.mode} {qso.band} {qso.memo}"
    return (text if text.isascii() else half_width(text)).upper()
