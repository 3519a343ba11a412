"""Merges copies of a journal that were carried from one Pi to another."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from logs.importers.duplicates import identity
from logs.journal.events import Event
from logs.journal.line_parser import EventLine
from logs.journal.line_set import LineSet
from logs.journal.logbook import Logbook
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


def merge(book: Logbook, paths: Sequence[Path]) -> list[MergeReport]:
    """Add the events of other journals to a log, and return a report for each.

    The others are only read, and nothing is written unless all of them belong to this log.
    """
    sources = [_read_other(book, path) for path in paths]
    own = LineSet(book.path, book.log_id)
    known = [event for event, _line in own.read_new()]
    for report, lines in sources:
        accepted = [line for line in lines if own.accepts(line[0])]
        if len(accepted) < len(lines):
            message = _("Events that cannot be of this log were skipped: {count}.")
            report.warnings.append(message.format(count=len(lines) - len(accepted)))
        added = own.add(accepted, via="merge")
        report.events = sum(event.type != "commit" for event in added)
        report.qsos = sum(event.type == "logged" for event in added)
        known += added
        book.refresh()
        if kept := _restore_imports(book, known, {event.qso for event in added}):
            message = _("QSOs stay whose import was undone in only one of the copies: {count}.")
            report.warnings.append(message.format(count=kept))
    return [report for report, _lines in sources]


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


def _read_other(book: Logbook, path: Path) -> tuple[MergeReport, list[EventLine]]:
    """Read another journal's lines, or raise NoroshiError if it is a different log."""
    other = Logbook(path)
    report, lines = MergeReport(path, other.warnings), LineSet(path, other.log_id).read_new()
    if other.log_id == book.log_id:
        return report, lines
    if _entry_key(other) != _entry_key(book):
        message = _(
            "{path} is a different log: {theirs}, not {ours}. Nothing was merged. "
            "To copy its QSOs anyway, export them and import that file."
        )
        raise NoroshiError(message.format(path=path, theirs=_title(other), ours=_title(book)))
    # A team with no network may well have run `new` on each Pi.
    report.warnings.append(_("It was made separately, so its QSOs are taken but not its settings."))
    return report, [line for line in lines if line[0].type != "entry"]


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
