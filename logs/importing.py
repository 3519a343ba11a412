"""Adds the QSOs of other files to a log, never twice."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from logs.formats import jarl_reader
from logs.formats.sheet import Sheet
from logs.logbook import Logbook
from rules.entry import Entry
from rules.errors import NoroshiError
from rules.qso import Qso
from rules.text import decode, read_file
from rules.words import _

MAX_FILE = 64 << 20


@dataclass
class Imported:
    path: Path
    sheet: Sheet
    added: int = 0
    present: int = 0
    deleted: int = 0
    """Rows that the operator has deleted from this log, and which stay deleted."""


def read_sheet(path: Path, entry: Entry) -> Sheet:
    sheet = jarl_reader.read(decode(read_file(path, MAX_FILE), str(path)), entry)
    if not sheet.qsos and not sheet.summary:
        raise NoroshiError(_("{path} holds no log that Noroshi can read.").format(path=path))
    return sheet


def import_files(book: Logbook, paths: Sequence[Path]) -> list[Imported]:
    """All the files together are one step, which applies whole and is undone whole."""
    reports = [Imported(path, read_sheet(path, book.entry)) for path in paths]
    book.log_many(lambda: _not_yet_logged(book, reports))
    return reports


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
    return qso.time.replace(second=0, microsecond=0), qso.band, qso.mode, qso.call, qso.rcvd
