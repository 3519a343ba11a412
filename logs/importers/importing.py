"""Adds the QSOs of other files to a log, never twice."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import UTC, tzinfo
from hashlib import sha256
from itertools import count
from pathlib import Path

from logs.importers.detect import read_sheet
from logs.importers.duplicates import DuplicateFinder, Identity, identity
from logs.importers.parsed_log import ParsedLog
from logs.journal.logbook import Logbook
from rules.common.i18n import _
from rules.model.bands import usual_report
from rules.model.calls import home_call
from rules.model.entry import Entry
from rules.model.qso import Qso


@dataclass
class Imported:
    path: Path
    sheet: ParsedLog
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


def _complete(sheet: ParsedLog, entry: Entry, own_call: str) -> None:
    """Many files leave out what is the same in every QSO, which the organiser still wants."""
    if sheet.call and home_call(sheet.call) != home_call(own_call):
        message = _("This is the log of {theirs}, and yours is that of {own}.")
        sheet.note(message.format(theirs=sheet.call, own=own_call))
    if sheet.fitting_zone:
        message = _(
            "If the times are {zone}, take this import back with :undo on the screen, "
            "and repeat it with --zone {zone}. If the file names a zone, correct it there."
        )
        sheet.note(message.format(zone=sheet.fitting_zone))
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
    known: defaultdict[Identity, list[str]] = defaultdict(list)
    deleted = {qso_id for qso_id, record in book.records.items() if record.gone == "deleted"}
    for qso_id, record in sorted(book.records.items(), key=lambda item: bool(item[1].gone)):
        if record.first and record.qso and record.gone != "undone":
            # Both as it is and as it came, so that a corrected QSO is still recognised.
            for key in {identity(record.first), identity(record.qso)}:
                known[key].append(qso_id)
    logged, ids = list(book.qsos), dict[Identity, Iterator[str]]()
    for report in reports:
        # One logged QSO answers for one row, so a file's own repeated rows are all kept.
        matched: set[str] = set()
        unmatched = {key: iter(list(twins)) for key, twins in known.items()}
        fresh = []
        for qso in report.sheet.qsos:
            candidates = unmatched.get(identity(qso), iter(()))
            twin = next((qso_id for qso_id in candidates if qso_id not in matched), None)
            if twin is None:
                fresh.append(qso)
            else:
                matched.add(twin)
                report.deleted += twin in deleted
                report.present += twin not in deleted
        others = DuplicateFinder(qso for qso in logged if fresh and qso.id not in matched)
        for qso in fresh:
            remark, is_same = others.compare(qso)
            if remark:
                report.sheet.note(remark, report.sheet.lines[qso.id])
            if is_same:
                report.present += 1
                continue
            key = identity(qso)
            # An id that has been used stays with its QSO, even one that was undone.
            new_id = next(one for one in ids.setdefault(key, _ids(key)) if one not in book.records)
            logged.append(qso._replace(id=new_id))
            known[key].append(new_id)
            report.added += 1
            yield logged[-1]


def _ids(key: Identity) -> Iterator[str]:
    """The same on every Pi, so that copies of a log which import one file unite to one."""
    text = "|".join(map(str, (key.minute.astimezone(UTC).isoformat(), *key[1:])))
    return (sha256(f"{text}|{n}".encode()).hexdigest()[:24] for n in count())
