"""Adds the QSOs of other files to a log, never twice."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import UTC
from hashlib import sha256
from itertools import count
from pathlib import Path

from logs.importers.detect import read_log
from logs.importers.duplicates import DuplicateFinder, QsoIdentity, identity
from logs.importers.parsed_log import ParsedLog
from logs.importers.read_options import ReadOptions
from logs.journal.logbook import Logbook
from rules.common.i18n import _
from rules.model.bands import default_rst
from rules.model.calls import home_call
from rules.model.entry import Entry
from rules.model.qso import Qso


@dataclass
class ImportReport:
    """Counts what became of the rows of one imported file."""

    path: Path
    log: ParsedLog
    new: list[Qso] = field(default_factory=list)
    """The QSOs that the log lacked."""
    present: int = 0
    deleted: int = 0
    """Rows that the operator has deleted from this log, and which stay deleted."""

    @property
    def added(self) -> int:
        return len(self.new)

    def counts(self, dry_run: bool = False) -> str:
        """Return the line that reports the counts."""
        message = _("{path}: {added} added, {present} already present, {unreadable} unreadable")
        if dry_run:
            message = _(
                "{path}: {added} to add, {present} already present, {unreadable} unreadable"
            )
        return message.format(
            path=self.log.source,
            added=self.added,
            present=self.present,
            unreadable=len(self.log.unreadable),
        )


def import_files(
    book: Logbook, paths: Sequence[Path], options: ReadOptions, dry_run: bool = False
) -> list[ImportReport]:
    """Add the files' new QSOs to the log as one step, which applies and is undone whole.

    With `dry_run`, only report what would be added.
    """
    entry, reports = book.entry, []
    options = replace(options, entry=replace(entry, call=book.settings.call))
    for path in paths:
        options.progress(_("Reading {source}").format(source=path))
        reports.append(ImportReport(path, read_log(path, entry.contest, entry.edition, options)))
        _complete(reports[-1].log, entry, book.settings.call)

    def new_qsos() -> list[Qso]:
        options.progress(_("Comparing with the log"))
        qsos = list(_not_yet_logged(book, reports))
        status = _("Scoring {count} QSOs") if dry_run else _("Scoring and saving {count} QSOs")
        options.progress(status.format(count=f"{len(qsos):,}"))
        return qsos

    if dry_run:
        new_qsos()
    else:
        book.log_many(new_qsos)
    return reports


def _complete(log: ParsedLog, entry: Entry, own_call: str) -> None:
    """Fill in the reports and sent numbers that a file leaves out, and note what looks wrong."""
    if log.call and home_call(log.call) != home_call(own_call):
        message = _("This is the log of {theirs}, and yours is that of {own}.")
        log.note(message.format(theirs=log.call, own=own_call))
    if log.fitting_zone:
        message = _(
            "If the times are {zone}, take this import back with :undo on the screen, "
            "and repeat it with --zone {zone}. If the file names a zone, correct it there."
        )
        log.note(message.format(zone=log.fitting_zone))
    for index, qso in enumerate(log.qsos):
        sends, usual = not (entry.category.swl or qso.working), default_rst(qso.mode)
        if entry.contest.reports and (not qso.rst_rcvd or (sends and not qso.rst_sent)):
            log.note(_("A missing report was logged as 59 or 599."), log.lines[qso.id])
            qso = qso._replace(
                rst_rcvd=qso.rst_rcvd or usual, rst_sent=qso.rst_sent or usual * sends
            )
        # A serial number cannot be made up afterwards.
        if sends and not qso.sent and not entry.serial_field and (own := entry.sent_on(qso.band)):
            log.note(_("A missing sent number was logged as your own."), log.lines[qso.id])
            qso = qso._replace(sent=own)
        log.qsos[index] = qso


def _not_yet_logged(book: Logbook, reports: list[ImportReport]) -> Iterator[Qso]:
    """Yield the files' QSOs that the log lacks, under their final ids, and count the rest."""
    known: defaultdict[QsoIdentity, list[str]] = defaultdict(list)
    deleted = {qso_id for qso_id, record in book.qso_states.items() if record.gone == "deleted"}
    for qso_id, record in sorted(book.qso_states.items(), key=lambda item: bool(item[1].gone)):
        if record.first and record.qso and record.gone != "undone":
            # Both as it is and as it came, so that a corrected QSO is still recognised.
            for key in {identity(record.first), identity(record.qso)}:
                known[key].append(qso_id)
    logged, ids = list(book.qsos), dict[QsoIdentity, Iterator[str]]()
    for report in reports:
        # One logged QSO answers for one row, so a file's own repeated rows are all kept.
        matched: set[str] = set()
        unmatched = {key: iter(list(ids_alike)) for key, ids_alike in known.items()}
        fresh = []
        for qso in report.log.qsos:
            candidates = unmatched.get(identity(qso), iter(()))
            logged_id = next((qso_id for qso_id in candidates if qso_id not in matched), None)
            if logged_id is None:
                fresh.append(qso)
            else:
                matched.add(logged_id)
                report.deleted += logged_id in deleted
                report.present += logged_id not in deleted
        others = DuplicateFinder(qso for qso in logged if fresh and qso.id not in matched)
        for qso in fresh:
            message, is_same = others.compare(qso)
            if message:
                report.log.note(message, report.log.lines[qso.id])
            if is_same:
                report.present += 1
                continue
            key = identity(qso)
            # An id that has been used stays with its QSO, even one that was undone.
            new_id = next(
                one for one in ids.setdefault(key, _ids(key)) if one not in book.qso_states
            )
            logged.append(qso._replace(id=new_id))
            known[key].append(new_id)
            report.new.append(logged[-1])
            yield logged[-1]


def _ids(key: QsoIdentity) -> Iterator[str]:
    """Yield ids for a QSO that are the same on every Pi, so that merged copies have it once."""
    text = "|".join(map(str, (key.minute.astimezone(UTC).isoformat(), *key[1:])))
    return (sha256(f"{text}|{n}".encode()).hexdigest()[:24] for n in count())
