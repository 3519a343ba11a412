"""Cross-checks the logs: finds the QSOs that the other station's log does not bear out."""

from collections import Counter
from collections.abc import Hashable, Iterator, Mapping, Sequence
from operator import attrgetter

from logs.results.duplicate_logs import by_station
from logs.results.entrant import Entrant, EntryStatus
from logs.results.matching import (
    LoggedQso,
    correct_clocks,
    grouped,
    logged_qsos_of,
    nearest,
    pair_off,
    same_number,
)
from rules.checks.copy_errors import short_time
from rules.checks.findings import Finding, Level, Wording
from rules.common.i18n import N_
from rules.model.awards import REMOVABLE
from rules.model.bands import band_label
from rules.model.calls import home_call
from rules.scoring.scorer import ZeroReason

MINUTES = 10

_PROBLEMS = {
    "not_in_log": N_("The QSO is not in the other station's log."),
    "miscopied_call": N_("The call is miscopied."),
    "miscopied_number": N_("The number is miscopied."),
    "other_band": N_("The other log has another band or mode."),
    "other_time": N_("The other log has another time."),
    "unverified": N_("The QSO is not among the rows that could be read of the other log."),
    "no_log": N_("The other station has sent no log."),
    "not_covered": N_("The other station's log leaves out this band or mode."),
}
_FEWEST_COPIERS = 3


def cross_check(
    entrants: Sequence[Entrant], minutes: int, every_unconfirmed: bool = False
) -> Iterator[tuple[Entrant, Finding]]:
    """Yield findings on every row, even one that scores nothing. Times may differ by `minutes`.

    With `every_unconfirmed`, a row has no finding only if the other station's log confirms it.
    """
    logs = [log for logs in by_station(entrants).values() for log in logs]
    senders = by_station(log for log in logs if not log.is_listener)
    records, repeats = _records(senders)
    for log, error in correct_clocks(records, minutes).items():
        problem = N_("The log's times are {minutes} minutes off from the other logs'.")
        yield log, Finding(Level.WARNING, "clock", Wording(problem), {"minutes": f"{error:+}"})
    pair_off(records, minutes)
    misstated = _misstated_numbers(records)
    for (log, stated), copied in misstated.items():
        problem = N_("The log says that it sent '{stated}', but most stations copied '{copied}'.")
        values = {"stated": stated, "copied": copied}
        yield log, Finding(Level.WARNING, "misstated", Wording(problem), values)
    evidence = _CrossChecker(senders, records, misstated, minutes, every_unconfirmed)
    for record in records:
        for finding in evidence.against(record):
            yield record.log, finding
            for repeat in repeats.get(record, ()):
                yield repeat.log, finding._replace(qso=repeat.qso)
    if listeners := [log for log in logs if log.is_listener]:
        made = grouped(records, lambda r: (r.log.station, _partner(r), r.band_mode))
        for log in listeners:
            for heard in logged_qsos_of(log):
                yield from ((log, finding) for finding in evidence.against_listener(heard, made))


class _CrossChecker:
    """Compares one station's record of a QSO with what the other logs show."""

    def __init__(
        self,
        senders: Mapping[str, list[Entrant]],
        records: Sequence[LoggedQso],
        misstated: Mapping[tuple[Entrant, str], str],
        minutes: int,
        every_unconfirmed: bool,
    ) -> None:
        self._every_unconfirmed = every_unconfirmed
        self._misstated, self._minutes = misstated, minutes
        # A log with no QSO in the period may well be that of another contest.
        self._senders = {
            station: logs
            for station, logs in senders.items()
            if any(
                log.zeros.get(qso.id) is not ZeroReason.PERIOD for log in logs for qso in log.qsos
            )
        }
        # The sheet of an entry that is ranked by time has only the QSOs that complete it.
        self._logged = {
            (r.log.station, r.band_mode) for r in records if not r.log.is_ranked_by_time
        }

    def against(self, record: LoggedQso) -> Iterator[Finding]:
        """Yield the findings on a QSO that has been through the pairing."""
        counterpart = record.counterpart
        if counterpart is None:
            yield from self._missing(record)
            return
        if record.worked != counterpart.log.station:
            yield _finding("miscopied_call", record, N_("it was {call}"), call=counterpart.log.call)
        elif record.band_mode != counterpart.band_mode and not _is_cross_mode(record, counterpart):
            band, mode = band_label(counterpart.qso.band), counterpart.qso.mode
            yield _finding("other_band", record, "{band} {mode}", band=band, mode=mode)
        elif abs(record.minute - counterpart.minute) > self._minutes:
            yield _finding("other_time", record, "{time}", time=short_time(counterpart.qso))
        yield from self._number(record, counterpart)

    def against_listener(
        self, heard: LoggedQso, made: Mapping[Hashable, list[LoggedQso]]
    ) -> Iterator[Finding]:
        """Yield the findings on a listener's line. `made` has the QSOs by both calls and band."""
        working = home_call(heard.qso.working)
        if found := made.get((heard.worked, working, heard.band_mode)):
            record = found[nearest(found, heard.minute)]
            if self._every_unconfirmed and abs(record.minute - heard.minute) > self._minutes:
                yield _finding("other_time", heard, "{time}", time=short_time(record.qso))
            yield from self._number(heard, record)
        elif self._every_unconfirmed or (
            working and (working, heard.worked, heard.band_mode) not in made
        ):
            yield from self._missing(heard)

    def _number(self, record: LoggedQso, counterpart: LoggedQso) -> Iterator[Finding]:
        sent = counterpart.sent
        if sent is None or same_number(record, sent):
            return
        sent = self._misstated.get((counterpart.log, sent), sent)
        if record.qso.rcvd != sent:
            detail = N_("logged '{rcvd}', sent '{sent}'")
            yield _finding("miscopied_number", record, detail, rcvd=record.qso.rcvd, sent=sent)

    def _missing(self, record: LoggedQso) -> Iterator[Finding]:
        """Report a QSO that the other log lacks, unless its category lets it leave that out."""
        logs, qso = self._senders.get(record.worked, []), record.qso
        if not logs:
            if self._every_unconfirmed:
                yield _finding("no_log", record)
            return
        if (record.worked, record.band_mode) in self._logged or any(
            log.status in (EntryStatus.RANKED, EntryStatus.DISQUALIFIED)
            and not log.is_ranked_by_time
            and qso.band in log.entry.bands
            and qso.mode in log.entry.category.modes
            for log in logs
        ):
            kind = "not_in_log" if all(log.is_fully_read for log in logs) else "unverified"
            yield _finding(kind, record)
        elif self._every_unconfirmed:
            yield _finding("not_covered", record)


def _records(
    senders: Mapping[str, list[Entrant]],
) -> tuple[list[LoggedQso], dict[LoggedQso, list[LoggedQso]]]:
    """Return all the logged QSOs, and apart from them the repeats in a station's other logs."""
    records: list[LoggedQso] = []
    repeats: dict[LoggedQso, list[LoggedQso]] = {}
    row = attrgetter("minute", "band_mode", "worked", "qso.rcvd")
    for logs in senders.values():
        every = [record for log in logs for record in logged_qsos_of(log)]
        first: dict[Hashable, LoggedQso] = {}
        for record in sorted(every, key=lambda record: not record.counts):
            original = first.setdefault(row(record), record)
            if original.log is record.log:
                records.append(record)
            else:
                repeats.setdefault(original, []).append(record)
    return records, repeats


def _misstated_numbers(records: Sequence[LoggedQso]) -> dict[tuple[Entrant, str], str]:
    """Find the logs that state another sent number than most stations copied from them."""
    copies: dict[tuple[Entrant, str], dict[str, str]] = {}
    for record in records:
        if record.counterpart and (sent := record.sent) is not None:
            by_copier = copies.setdefault((record.log, sent), {})
            by_copier[record.counterpart.log.station] = record.counterpart.qso.rcvd
    misstated = {}
    for (log, sent), by_copier in copies.items():
        copied, count = Counter(by_copier.values()).most_common(1)[0]
        if copied != sent and count >= _FEWEST_COPIERS and 2 * count > len(by_copier):
            misstated[log, sent] = copied
    return misstated


def _is_cross_mode(record: LoggedQso, counterpart: LoggedQso) -> bool:
    """Whether a record in phone is of a QSO with a station in CW, and the rules allow that."""
    band, group = record.band_mode
    is_allowed = record.log.entry.contest.cross_mode
    return is_allowed and group == "phone" and counterpart.band_mode == (band, "cw")


def _partner(record: LoggedQso) -> str:
    return record.counterpart.log.station if record.counterpart else record.worked


def _finding(kind: str, record: LoggedQso, detail: str = "", **values: str) -> Finding:
    level = Level.WARNING if kind in REMOVABLE else Level.NOTE
    return Finding(level, kind, Wording(_PROBLEMS[kind], detail=detail), values, record.qso)
