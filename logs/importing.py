"""Adds the QSOs of other files to a log, never twice."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from datetime import tzinfo
from pathlib import Path

from logs.formats.readers.detect import read_sheet
from logs.formats.sheet import Sheet
from logs.formats.spellings import WAVELENGTHS
from logs.logbook import Logbook
from rules.bands import mode_group, usual_report
from rules.calls import home_call
from rules.entry import Entry
from rules.qso import Qso
from rules.words import _


@dataclass
class Imported:
    path: Path
    sheet: Sheet
    added: int = 0
    present: int = 0
    deleted: int = 0
    """Rows that the operator has deleted from this log, and which stay deleted."""

    def counts(self) -> str:
        message = _("{path}: {added} added, {present} already present, {unreadable} unreadable")
        return message.format(
            path=self.sheet.source,
            added=self.added,
            present=self.present,
            unreadable=len(self.sheet.unreadable),
        )


def import_files(
    book: Logbook, paths: Sequence[Path], zone: tzinfo | None = None
) -> list[Imported]:
    """All the files together are one step, which applies whole and is undone whole."""
    entry = book.entry
    reports = [Imported(p, read_sheet(p, entry.contest, entry.edition, zone)) for p in paths]
    for report in reports:
        _complete(report.sheet, entry, book.setup.call)
    book.log_many(lambda: _not_yet_logged(book, reports))
    return reports


def _complete(sheet: Sheet, entry: Entry, own_call: str) -> None:
    """Many files leave out what is the same in every QSO, which the organiser still wants."""
    if sheet.call and home_call(sheet.call) != home_call(own_call):
        message = _("This is the log of {theirs}, and yours is that of {own}.")
        sheet.note(message.format(theirs=sheet.call, own=own_call))
    for index, qso in enumerate(sheet.qsos):
        sends, usual = not (entry.category.swl or qso.working), usual_report(qso.mode)
        if not qso.rst_rcvd or (sends and not qso.rst_sent):
            sheet.note(_("A missing report was logged as 59 or 599."), sheet.lines[qso.id])
            qso = qso._replace(
                rst_rcvd=qso.rst_rcvd or usual, rst_sent=qso.rst_sent or usual * sends
            )
        # A serial number cannot be made up afterwards.
        if sends and not qso.sent and not entry.serial_part and (own := entry.sent_on(qso.band)):
            sheet.note(_("A missing sent number was logged as your own."), sheet.lines[qso.id])
            qso = qso._replace(sent=own)
        sheet.qsos[index] = qso


def _not_yet_logged(book: Logbook, reports: list[Imported]) -> Iterator[Qso]:
    known: defaultdict[Hashable, list[str]] = defaultdict(list)
    deleted = {qso_id for qso_id, record in book.records.items() if record.gone == "deleted"}
    for qso_id, record in sorted(book.records.items(), key=lambda item: bool(item[1].gone)):
        if record.first and record.qso and record.gone != "undone":
            # Both as it is and as it came, so that a corrected QSO is still recognised.
            for key in {_identity(record.first), _identity(record.qso)}:
                known[key].append(qso_id)
    for report in reports:
        # One logged QSO answers for one row, so a file's own repeated rows are all kept.
        matched: set[str] = set()
        unmatched = {key: iter(list(ids)) for key, ids in known.items()}
        for qso in report.sheet.qsos:
            candidates = unmatched.get(_identity(qso), iter(()))
            twin = next((qso_id for qso_id in candidates if qso_id not in matched), None)
            if twin is None:
                known[_identity(qso)].append(qso.id)
                report.added += 1
                yield qso
            else:
                matched.add(twin)
                report.deleted += twin in deleted
                report.present += twin not in deleted


def _identity(qso: Qso) -> Hashable:
    """Only what every format keeps: Cabrillo has no AM or 10.4 GHz, a spreadsheet no zeros."""
    minute, band = qso.time.replace(second=0, microsecond=0), WAVELENGTHS[qso.band]
    return minute, band, mode_group(qso.mode), qso.call, qso.rcvd.lstrip("0")
