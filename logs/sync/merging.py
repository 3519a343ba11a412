"""Merges copies of a journal that were carried from one Pi to another."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from logs.importers.duplicates import identity
from logs.journal.events import Event
from logs.journal.journal_file import damage_warnings
from logs.journal.line_parser import EventLine
from logs.journal.line_set import LineSet
from logs.journal.logbook import Logbook
from logs.journal.lost_settings import may_belong
from logs.journal.stored_settings import SettingsLostError
from logs.sync.conflicts import merge_conflicts
from rules.common.errors import NoroshiError
from rules.common.i18n import _


@dataclass
class MergeReport:
    """What merging one other journal added to the log."""

    path: Path
    warnings: list[str]
    events: int = 0
    """How many were new here."""
    qsos: int = 0
    """How many of those logged a QSO."""
    conflicts: list[str] = field(default_factory=list)
    """A line for each edit, of either copy, that lost to an edit of the other."""


class _Copy:
    """One journal as a merge reads it. `book` is None if it has lost its settings."""

    def __init__(self, path: Path, book: Logbook | None = None) -> None:
        self.path, self.book, self.line_set = path, book, LineSet(path)
        self.lines = self.line_set.read_new()
        try:
            self.book = book or Logbook(path)
            self.qsos, self.warnings = self.book.qsos, self.book.warnings
        except SettingsLostError as lost:
            self.qsos, self.warnings = lost.qsos, damage_warnings(self.line_set.journal.damaged)

    @property
    def has_identity(self) -> bool:
        """Whether it has the settings, and so the id, that the log was made with."""
        return bool(self.book) and not self.line_set.journal.is_stand_in

    def is_copy_of(self, other: "_Copy") -> bool:
        """Whether both are the same log. Where one has lost its id, the events have to tell."""
        if self.book and other.book and self.book.log_id == other.book.log_id:
            return True
        if self.has_identity and other.has_identity:
            return False
        if not {e.id for e, _line in self.lines}.isdisjoint(e.id for e, _line in other.lines):
            return True
        if self.book and other.book:
            return _entry_key(self.book) == _entry_key(other.book)
        if other.book:
            return may_belong(self.qsos, other.book)
        return self.book is not None and may_belong(other.qsos, self.book)


def merge(book: Logbook, paths: Sequence[Path]) -> list[MergeReport]:
    """Add the events of other journals to a log, and return a report for each.

    The others are only read, and nothing is written unless all of them belong to this log.
    """
    return _merge(_Copy(book.path, book), [_Copy(path) for path in paths])[1]


def repair(path: Path, paths: Sequence[Path]) -> tuple[Logbook, list[MergeReport]]:
    """Like `merge`, for a log that cannot be opened because it has lost its settings."""
    return _merge(_Copy(path), [_Copy(other) for other in paths])


def _merge(target: _Copy, others: list[_Copy]) -> tuple[Logbook, list[MergeReport]]:
    origin = _with_the_settings(target, others)
    sources = [_lines_to_take(other, origin) for other in others]
    if origin is not target:
        _take_settings(target, origin)
    book = target.book or Logbook(target.path)
    book.refresh()
    own = LineSet(book.path, book.log_id)
    known = [event for event, _line in own.read_new()]
    for report, lines in sources:
        accepted = [line for line in lines if own.accepts(line[0])]
        if len(accepted) < len(lines):
            message = _("Events that cannot be of this log were skipped: {count}.")
            report.warnings.append(message.format(count=len(lines) - len(accepted)))
        exchange = book.settings.exchange
        added = own.add(accepted, via="merge")
        report.events = sum(event.type != "commit" for event in added)
        report.qsos = sum(event.type == "logged" for event in added)
        known += added
        book.refresh()
        lost = merge_conflicts(book, {event.id for event in added})
        report.conflicts = [edit.describe(book) for edit in lost]
        if book.settings.exchange != exchange:
            message = _("The entry's number is now {new}. Positions that sent {old} keep it.")
            report.warnings.append(message.format(new=book.settings.exchange, old=exchange))
        if kept := _restore_imports(book, known, {event.qso for event in added}):
            message = _("QSOs stay whose import was undone in only one of the copies: {count}.")
            report.warnings.append(message.format(count=kept))
    return book, [report for report, _lines in sources]


def _restore_imports(book: Logbook, events: list[Event], touched: set[str]) -> int:
    """Restore the QSOs whose import was undone in one copy only; return how many.

    Two imports of one row make one QSO, and to undo one of them is not to undo the other.
    """
    undone = {event.undoes for event in events}
    not_undone = {e.qso for e in events if e.type == "logged" and (e.step or e.id) not in undone}
    states = (book.qso_states[qso_id] for qso_id in not_undone & touched & book.qso_states.keys())
    lost = [state.qso for state in states if state.qso and state.gone == "undone"]
    # One that was imported again after the undo is there under another id.
    present = {identity(book.qso_states[qso.id].first or qso) for qso in book.qsos if lost}
    lost = [qso for qso in lost if identity(book.qso_states[qso.id].first or qso) not in present]
    if lost:
        book.restore(lost)
    return len(lost)


def _with_the_settings(target: _Copy, others: list[_Copy]) -> _Copy:
    """Return the copy whose settings the merged log will have. It is the target, unless damaged."""
    copies = [target, *(c for c in others if not target.has_identity and c.is_copy_of(target))]
    if usable := [copy for copy in copies if copy.book]:
        return next((copy for copy in usable if copy.has_identity), usable[0])
    message = _(
        "{path} has lost its entry settings, and no file given is a copy of it that has them. "
        "Nothing was merged. `noroshi entry {path}` shows how to give them again."
    )
    raise NoroshiError(message.format(path=target.path))


def _take_settings(target: _Copy, origin: _Copy) -> None:
    """Append the settings and the id of `origin` to a journal that has lost its own."""
    lines = [line for line in origin.lines if line[0].type == "entry"]
    target.line_set.add(lines, via="merge")
    if not any("log" in event.set for event, _line in lines):
        with target.line_set.journal.locked() as journal:
            journal.append(origin.line_set.header()[1])


def _lines_to_take(other: _Copy, origin: _Copy) -> tuple[MergeReport, list[EventLine]]:
    """Return another journal's lines, or raise NoroshiError if it is a different log."""
    assert origin.book
    report = MergeReport(other.path, list(other.warnings))
    if other is origin:
        report.warnings.append(_("The log's entry settings were restored from this copy."))
    if other.is_copy_of(origin):
        return report, other.lines
    if not other.book or _entry_key(other.book) != _entry_key(origin.book):
        message = _(
            "{path} is a different log: {theirs}, not {ours}. Nothing was merged. "
            "To copy its QSOs anyway, export them and import that file."
        )
        theirs = _title(other.book) if other.book else _("one that has lost its settings")
        raise NoroshiError(message.format(path=other.path, theirs=theirs, ours=_title(origin.book)))
    # A team with no network may well have run `new` on each Pi.
    report.warnings.append(_("It was made separately, so its QSOs are taken but not its settings."))
    return report, [line for line in other.lines if line[0].type != "entry"]


def _entry_key(book: Logbook) -> tuple[object, ...]:
    settings = book.settings
    return (
        settings.contest,
        book.entry.edition.start,
        settings.call,
        settings.category,
        settings.practice,
    )


def _title(book: Logbook) -> str:
    contest, start, call, category, practice = _entry_key(book)
    title = f"{contest} {start} {call} {category}"
    return _("{log} (practice)").format(log=title) if practice else title
