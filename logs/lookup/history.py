"""The call history: who was in earlier logs and what they sent. The journals can rebuild it."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from logs.journal.logbook import Logbook
from logs.lookup.callsign_index import CallsignIndex
from logs.storage.database import open_database
from logs.storage.folders import SUFFIX, data_folder, logs_folder
from rules.common.errors import NoroshiError
from rules.model.calls import home_call

VERSION = 1

_SUMMARY_TYPES = {
    "path": str,
    "size": int,
    "contest": str,
    "year": int,
    "practice": bool,
    "calls": dict,
}
LogSummary = dict[str, Any]


class PastExchange(NamedTuple):
    """The number that a station sent in an earlier year or log of the same contest."""

    call: str
    number: str
    year: int


class History:
    """The calls of all earlier logs, and the numbers that they sent in this contest."""

    def __init__(self, calls: Iterable[str] = (), numbers: Iterable[PastExchange] = ()) -> None:
        """`numbers` come oldest first."""
        self.calls = CallsignIndex(calls)
        self._by_station: dict[str, tuple[PastExchange, ...]] = {}
        for sent in numbers:
            others = self._by_station.get(home_call(sent.call), ())
            kept = (other for other in others if other.call != sent.call)
            self._by_station[home_call(sent.call)] = (sent, *kept)

    @property
    def calls_with_numbers(self) -> Iterator[str]:
        """The call that each station last signed in this contest."""
        return (sent[0].call for sent in self._by_station.values())

    def sent_by(self, call: str) -> list[PastExchange]:
        """Return what a station last sent under each of its calls: this one, then the latest."""
        return sorted(self._by_station.get(home_call(call), ()), key=lambda sent: sent.call != call)


def history_path() -> Path:
    return data_folder() / "history.json"


def read_history(path: Path, contest: str, practice: bool) -> History:
    """Return the history of the logs other than `path`, after updating it from them.

    The invented QSOs of practice logs serve only other practice logs.
    """
    by_age = sorted(_update_summaries(path.resolve()), key=lambda s: (s["year"], s.get("last", 0)))
    summaries = [
        summary
        for summary in by_age
        if summary["path"] != str(path.resolve()) and (practice or not summary["practice"])
    ]
    return History(
        (call for summary in summaries for call in summary["calls"]),
        (
            PastExchange(call, number, summary["year"])
            for summary in summaries
            if summary["contest"] == contest
            for call, number in summary["calls"].items()
            if number is not None
        ),
    )


def _update_summaries(open_log: Path) -> list[LogSummary]:
    """Summarise the journals that have changed, store the result and return every summary."""
    stored = _read_summaries()
    summaries = dict(stored)
    paths = {*map(Path, stored), *(path.resolve() for path in logs_folder().glob("*" + SUFFIX))}
    for path in paths - {open_log}:
        # A journal that is away or unreadable keeps the history that it gave.
        with suppress(OSError, NoroshiError):
            size = path.stat().st_size
            if size != stored.get(str(path), {}).get("size"):
                summaries[str(path)] = _summarise(Logbook(path), size)
    # The open log is only noted, so that it is found later even outside the logs folder.
    blank = {key: kind() for key, kind in _SUMMARY_TYPES.items()}
    summaries.setdefault(str(open_log), blank | {"version": VERSION, "path": str(open_log)})
    if summaries != stored:
        with suppress(OSError, NoroshiError), open_database(history_path()) as database:
            database.storage.write(
                {"logs": {str(n): s for n, s in enumerate(summaries.values(), 1)}}
            )
    return list(summaries.values())


def _read_summaries() -> dict[str, LogSummary]:
    """Read the stored summaries. A damaged or outdated one is left out, and so is rebuilt."""
    try:
        with open_database(history_path()) as database:
            return {
                summary["path"]: dict(summary)
                for summary in database.table("logs")
                if _is_valid(summary)
            }
    except NoroshiError:
        return {}


def _is_valid(summary: LogSummary) -> bool:
    return (
        summary.get("version") == VERSION
        and all(isinstance(summary.get(key), kind) for key, kind in _SUMMARY_TYPES.items())
        and isinstance(summary.get("last", 0), int)
        and all(isinstance(number, str | None) for number in summary["calls"].values())
    )


def _summarise(book: Logbook, size: int) -> LogSummary:
    exchange = book.entry.contest.exchange
    calls: dict[str, str | None] = dict.fromkeys(qso.call for qso in book.qsos)
    calls |= {qso.call: qso.rcvd for qso in book.qsos if exchange.number(qso.rcvd, qso.band)}
    return {
        "version": VERSION,
        "path": str(book.path),
        "size": size,
        "contest": book.entry.contest.id,
        "year": book.entry.edition.year,
        "last": int(book.qsos[-1].time.timestamp()) if book.qsos else 0,
        "practice": book.entry.practice,
        "calls": calls,
    }
