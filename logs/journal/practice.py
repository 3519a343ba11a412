"""Finds the QSOs that a real log still has from when it was a practice log."""

from bisect import bisect_left
from typing import NamedTuple

from logs.journal.logbook import Logbook
from rules.model.qso import Qso


class PracticeQsos(NamedTuple):
    """The QSOs that were logged while practice was on, in time order."""

    outside: tuple[Qso, ...] = ()
    """Those timed outside the contest, which cannot be real."""
    inside: tuple[Qso, ...] = ()
    """Those timed in it. They are real if practice was switched off only after the start."""


def practice_qsos(book: Logbook) -> PracticeQsos:
    """Return the practice QSOs of a log. One that is still for practice has none."""
    switches = [
        (e.clock, bool(e.set["practice"])) for e in book.entry_events if "practice" in e.set
    ]
    if book.settings.practice or not any(is_on for _clock, is_on in switches):
        return PracticeQsos()
    clocks = [clock for clock, _is_on in switches]
    found: tuple[list[Qso], list[Qso]] = ([], [])
    for qso in book.qsos:
        before = bisect_left(clocks, qso.sequence)
        if before and switches[before - 1][1]:
            found[book.entry.contest.is_on(book.entry.edition, qso.time)].append(qso)
    return PracticeQsos(*map(tuple, found))
