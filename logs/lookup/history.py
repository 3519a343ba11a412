"""The call history: who was in earlier logs and what they sent. The journals can rebuild it."""

from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from logs.journal.logbook import Logbook
from logs.lookup.callsign_index import CallsignIndex
from logs.storage.database import open_store
from logs.storage.folders import SUFFIX, data_folder, logs_folder
from rules.common.errors import NoroshiError
from rules.model.calls import home_call

VERSION = 1

_SHAPE = {"path": str, "size": int, "contest": str, "year": int, "practice": bool, "calls": dict}
Record = dict[str, Any]


class Sent(NamedTuple):
    call: str
    number: str
    year: int


class History:
    def __init__(self, calls: Iterable[str] = (), numbers: Iterable[Sent] = ()) -> None:
        """`numbers` come oldest first."""
        self.calls = CallsignIndex(calls)
        self._by_call = {sent.call: sent for sent in numbers}
        self._by_station = {home_call(sent.call): sent for sent in self._by_call.values()}

    def sent_by(self, call: str) -> Sent | None:
        """In this contest. JA1ABC/3 is looked up as itself before it is as JA1ABC."""
        home = home_call(call)
        return self._by_call.get(call) or self._by_call.get(home) or self._by_station.get(home)


def history_path() -> Path:
    return data_folder() / "history.json"


def read_history(path: Path, contest: str, practice: bool) -> History:
    """What the logs other than `path` know, brought up to date with their journals first.

    The invented QSOs of practice logs serve only other practice logs.
    """
    records = [
        record
        for record in sorted(_updated(path.resolve()), key=lambda r: (r["year"], r.get("last", 0)))
        if record["path"] != str(path.resolve()) and (practice or not record["practice"])
    ]
    return History(
        (call for record in records for call in record["calls"]),
        (
            Sent(call, number, record["year"])
            for record in records
            if record["contest"] == contest
            for call, number in record["calls"].items()
            if number is not None
        ),
    )


def _updated(open_now: Path) -> list[Record]:
    stored = _stored()
    records = dict(stored)
    paths = {*map(Path, stored), *(path.resolve() for path in logs_folder().glob("*" + SUFFIX))}
    for path in paths - {open_now}:
        # A journal that is away or unreadable keeps the history that it gave.
        with suppress(OSError, NoroshiError):
            size = path.stat().st_size
            if size != stored.get(str(path), {}).get("size"):
                records[str(path)] = _record(Logbook(path), size)
    # The open log is only noted, so that it is found later even outside the logs folder.
    blank = {key: kind() for key, kind in _SHAPE.items()}
    records.setdefault(str(open_now), blank | {"version": VERSION, "path": str(open_now)})
    if records != stored:
        with suppress(OSError, NoroshiError), open_store(history_path()) as store:
            store.storage.write({"logs": {str(n): r for n, r in enumerate(records.values(), 1)}})
    return list(records.values())


def _stored() -> dict[str, Record]:
    """Whatever is damaged, or in another version's format, is made anew from the journals."""
    try:
        with open_store(history_path()) as store:
            return {record["path"]: dict(record) for record in store.table("logs") if _fits(record)}
    except NoroshiError:
        return {}


def _fits(record: Record) -> bool:
    return (
        record.get("version") == VERSION
        and all(isinstance(record.get(key), kind) for key, kind in _SHAPE.items())
        and isinstance(record.get("last", 0), int)
        and all(isinstance(number, str | None) for number in record["calls"].values())
    )


def _record(book: Logbook, size: int) -> Record:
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
