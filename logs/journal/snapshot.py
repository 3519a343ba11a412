"""Copies an open log, so that a worker thread can check or export it while logging goes on."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from pathlib import Path
from typing import Self

from logs.journal.entry_settings import EntrySettings
from logs.journal.logbook import Logbook
from logs.journal.practice import PracticeQsos, practice_qsos
from rules.model.entry import Entry
from rules.model.qso import Qso
from rules.scoring.scorer import Scorer


@dataclass
class LogSnapshot:
    """Holds a log as it was at one moment. It is for one thread at a time."""

    path: Path
    settings: EntrySettings
    entry: Entry
    qsos: Sequence[Qso]
    """In time order."""
    time: datetime
    """When it was taken, by the log's clock."""
    practice: PracticeQsos
    """The QSOs that are left from when it was a practice log."""
    _scorer: Scorer | None = field(default=None, repr=False)
    positions: Mapping[str, str] = field(default_factory=dict, repr=False)
    """Which position logged each QSO, by id. Filled in only for a multi-operator entry."""

    @classmethod
    def of(cls, book: Logbook, scorer: Scorer | None = None) -> Self:
        """Copy a log without scoring it. Call this on the thread that changes the log.

        A caller that will not change the log may pass `book.scorer`, to save scoring it again.
        """
        settings = replace(book.settings, declared=dict(book.settings.declared))
        contest = book.entry.contest
        # An Exchange remembers the numbers that it has parsed, so each thread has its own.
        exchange = type(contest.exchange)(contest.exchange.parts, contest.exchange.classes)
        contest = replace(contest, exchange=exchange)
        entry = replace(book.entry, contest=contest, declared=settings.declared)
        positions = book.positions() if entry.category.multi_operator else {}
        qsos, practice = tuple(book.qsos), practice_qsos(book)
        return cls(book.path, settings, entry, qsos, book.clock(), practice, scorer, positions)

    @property
    def scorer(self) -> Scorer:
        """Return the log scored in its own category. The first use does the scoring."""
        if self._scorer is None:
            self._scorer = Scorer(self.entry, self.qsos)
        return self._scorer

    def scorer_in(self, category: str | None) -> Scorer:
        """Return the log scored in another category, or with None in its own."""
        entry = self.entry if category is None else self.entry.in_category(category)
        return self.scorer if entry.category is self.entry.category else Scorer(entry, self.qsos)
