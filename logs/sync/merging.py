"""Unites journals that were carried from one Pi to another."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from logs.importers.duplicates import identity
from logs.journal.events import Event
from logs.journal.line_parser import Line
from logs.journal.line_set import LineSet
from logs.journal.logbook import Logbook
from rules.common.errors import NoroshiError
from rules.common.i18n import _


@dataclass
class Merged:
    path: Path
    warnings: list[str]
    events: int = 0
    """How many were new here."""
    qsos: int = 0
    """How many of those logged a QSO."""


def merge(book: Logbook, paths: Sequence[Path]) -> list[Merged]:
    """The others are only read, and nothing is written unless all of them belong to this log."""
    offers = [_offer(book, path) for path in paths]
    own = LineSet(book.path, book.log_id)
    known = [event for event, _line in own.news()]
    for report, lines in offers:
        accepted = [line for line in lines if own.accepts(line[0])]
        if len(accepted) < len(lines):
            message = _("Events that cannot be of this log were skipped: {count}.")
            report.warnings.append(message.format(count=len(lines) - len(accepted)))
        added = own.add(accepted, via="merge")
        report.events = sum(event.type != "commit" for event in added)
        report.qsos = sum(event.type == "logged" for event in added)
        known += added
        book.refresh()
        if kept := _keep_standing_imports(book, known, {event.qso for event in added}):
            message = _("QSOs stay whose import was undone in only one of the copies: {count}.")
            report.warnings.append(message.format(count=kept))
    return [report for report, _lines in offers]


def _keep_standing_imports(book: Logbook, events: list[Event], touched: set[str]) -> int:
    """Two imports of one row make one QSO, and to undo one of them is not to undo the other."""
    undone = {event.undoes for event in events}
    standing = {e.qso for e in events if e.type == "logged" and (e.step or e.id) not in undone}
    records = (book.records[qso_id] for qso_id in standing & touched & book.records.keys())
    lost = [record.qso for record in records if record.qso and record.gone == "undone"]
    # One that was imported again after the undo is there under another id.
    there = {identity(book.records[qso.id].first or qso) for qso in book.qsos if lost}
    lost = [qso for qso in lost if identity(book.records[qso.id].first or qso) not in there]
    if lost:
        book.restore(lost)
    return len(lost)


def _offer(book: Logbook, path: Path) -> tuple[Merged, list[Line]]:
    other = Logbook(path)
    report, lines = Merged(path, other.warnings), LineSet(path, other.log_id).news()
    if other.log_id == book.log_id:
        return report, lines
    if _entry_of(other) != _entry_of(book):
        message = _(
            "{path} is a different log: {theirs}, not {ours}. Nothing was merged. "
            "To copy its QSOs anyway, export them and import that file."
        )
        raise NoroshiError(message.format(path=path, theirs=_title(other), ours=_title(book)))
    # A crew with no network may well have run `new` on each Pi.
    report.warnings.append(_("It was made separately, so its QSOs are taken but not its settings."))
    return report, [line for line in lines if line[0].type != "entry"]


def _entry_of(book: Logbook) -> tuple[object, ...]:
    setup = book.setup
    return setup.contest, book.entry.edition.start, setup.call, setup.category, setup.practice


def _title(book: Logbook) -> str:
    contest, start, call, category, practice = _entry_of(book)
    title = f"{contest} {start} {call} {category}"
    return _("{log} (practice)").format(log=title) if practice else title
