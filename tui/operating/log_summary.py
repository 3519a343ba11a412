"""What the list of logs says about each log."""

from datetime import date
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from logs.journal.logbook import Logbook
from rules.common.errors import NoroshiError
from rules.common.i18n import Name
from rules.model.qso import JST


class LogSummary(NamedTuple):
    """A log's contest, date, number of QSOs and score."""

    contest: Name
    day: date
    """The contest's first day; of a practice log, that of its last QSO."""
    qsos: int
    score: int
    is_practice: bool
    is_damaged: bool


def summarise(book: Logbook) -> LogSummary:
    entry, qsos = book.entry, book.qsos
    day = qsos[-1].time.astimezone(JST).date() if entry.practice and qsos else entry.edition.start
    return LogSummary(
        entry.contest.name, day, len(qsos), book.scorer.score, entry.practice, bool(book.warnings)
    )


def read_summary(path: Path) -> LogSummary | None:
    """Read and score a whole journal, unless it is unchanged. None if it cannot be opened."""
    try:
        status = path.stat()
        return _read(path, status.st_size, status.st_mtime_ns)
    except (OSError, NoroshiError):
        return None


@lru_cache(maxsize=1024)
def _read(path: Path, _size: int, _modified: int) -> LogSummary:
    return summarise(Logbook(path))
