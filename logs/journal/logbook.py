"""An open log: its QSOs and score, and the changes that an operator can make to it."""

import gc
from bisect import bisect_left, insort
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from datetime import UTC, datetime
from operator import attrgetter
from pathlib import Path
from typing import Any, Self

from logs.journal import events
from logs.journal.entry_settings import EntrySettings
from logs.journal.events import Event, Fields
from logs.journal.journal_file import Journal
from logs.journal.line_parser import parse
from logs.journal.log_state import STAMP, LogState, QsoState
from logs.journal.undo import Step, undo_and_redo
from rules.common.errors import NoroshiError
from rules.common.i18n import _, ngettext
from rules.common.text import one_line
from rules.model.calls import home_call
from rules.model.entry import Entry
from rules.model.qso import Qso
from rules.scoring.scorer import Scorer

Clock = Callable[[], datetime]
MAIN_POSITION = "main"

_ORDER = attrgetter("time", "sequence", "id")  # Qso.order, without a Python call


def system_time() -> datetime:
    return datetime.now(UTC)


class Logbook:
    """A change is on the disk before it shows here; a WriteError leaves everything as it was."""

    def __init__(
        self, path: Path, position: str = MAIN_POSITION, clock: Clock = system_time
    ) -> None:
        self.path, self.position, self.clock = path, one_line(position), clock
        self.revision = 0
        """Goes up with every change, for those who keep something derived from the log."""
        self.qsos: list[Qso] = []
        """In time order, without the deleted."""
        self.stations: dict[str, list[Qso]] = {}
        """The same QSOs by home call."""
        self._live: dict[str, Qso] = {}
        self._journal, self._replay = Journal(path), LogState()
        self._settings_problem = ""
        with _without_collector():
            fresh = self._replay.take(self._journal.read())
            self._set_up()
            self._show(fresh)
        self._cut_short = set(self._replay.unfinished)

    @classmethod
    def create(cls, path: Path, setup: EntrySettings, clock: Clock = system_time) -> Self:
        Journal.create(path, setup.to_fields(), MAIN_POSITION, clock())
        return cls(path, clock=clock)

    @property
    def log_id(self) -> str:
        """The same in every copy of one log."""
        return self._journal.log_id

    @property
    def behind(self) -> bool:
        """Whether the journal holds more than `refresh` has taken in."""
        return self._journal.has_grown()

    @property
    def records(self) -> Mapping[str, QsoState]:
        """Every QSO that the journal has known, the deleted too."""
        return self._replay.records

    @property
    def warnings(self) -> list[str]:
        """What in the journal could not be used."""
        found = [self._settings_problem] if self._settings_problem else []
        if self._journal.readings > 1:
            found.append(_("Another program has rewritten the journal. Open the log again."))
        if damaged := self._journal.damaged:
            lines = ", ".join(map(str, damaged[:8])) + (", ..." if damaged[8:] else "")
            message = ngettext(
                "Line {lines} of the journal is damaged; it is kept, and the rest was read.",
                "Lines {lines} of the journal are damaged; they are kept, and the rest was read.",
                len(damaged),
            )
            found.append(message.format(lines=lines))
        # A step that was begun since the log was opened is probably still arriving.
        if self._cut_short and not self._cut_short.isdisjoint(self._replay.unfinished):
            found.append(_("A change to many QSOs was cut short, so none of it was applied."))
        return found

    def get(self, qso_id: str) -> Qso | None:
        return self._live.get(qso_id)

    def index(self, qso: Qso) -> int:
        """Where the QSO is in `qsos`, or would be."""
        return bisect_left(self.qsos, qso.order, key=_ORDER)

    def deleted(self) -> list[Qso]:
        gone = (record.qso for record in self.records.values() if record.gone)
        return sorted(filter(None, gone), key=_ORDER)

    @property
    def logical_clock(self) -> int:
        return self._replay.clock

    def logged_since(self, logical_clock: int) -> list[Qso]:
        """What this position has logged, one at a time, since then. Oldest first."""
        later = (e for e in self._replay.applied.values() if e.clock > logical_clock and not e.step)
        own = (e for e in later if e.type == "logged" and e.position == self.position)
        return list(filter(None, (self.get(event.qso) for event in sorted(own, key=STAMP))))

    def scorer_in(self, category: str | None) -> Scorer:
        """This log scored in another category, or in its own."""
        return self.scorer if category is None else Scorer(self.setup.entry(category), self.qsos)

    def refresh(self, limit: int | None = None) -> bool:
        """Take in what others have appended, or about `limit` bytes of it. True on a change."""
        revision = self.revision
        if self._journal.has_grown():
            self._take(self._journal.read(limit))
        return self.revision != revision

    def log(self, qso: Qso) -> Qso:
        """Logging the same id again, after a failure, cannot double the QSO."""
        self._write(lambda: [events.logged(qso)])
        return self.records[qso.id].qso or qso

    def log_many(self, choose: Callable[[], Iterable[Qso]]) -> None:
        """One step. `choose` runs under the journal's lock, and so sees the whole log."""
        self._write(lambda: [events.logged(qso) for qso in choose()], alone=True)

    def change(self, changes: Mapping[str, Fields]) -> None:
        """Set fields, by QSO id, as one step."""

        def differences() -> Iterable[Event]:
            for qso_id, fields in changes.items():
                qso = self.records[qso_id].qso
                new = {name: value for name, value in fields.items() if getattr(qso, name) != value}
                if new:
                    yield Event("changed", qso_id, new, {name: getattr(qso, name) for name in new})

        self._write(lambda: list(differences()))

    def delete(self, qsos: Sequence[Qso]) -> None:
        self._write(lambda: [Event("deleted", qso.id) for qso in qsos if qso.id in self._live])

    def restore(self, qsos: Sequence[Qso]) -> None:
        self._write(lambda: [Event("restored", q.id) for q in qsos if q.id not in self._live])

    def change_setup(self, setup: EntrySettings) -> None:
        old, new = self.setup.to_fields(), setup.checked().to_fields()
        names = sorted(name for name in old | new if old.get(name) != new.get(name))
        event = Event(
            "entry", set={n: new.get(n) for n in names}, was={n: old.get(n) for n in names}
        )
        self._write(lambda: [event] if names else [])

    def undoable(self) -> Step | None:
        return undo_and_redo(self._replay.applied.values(), self.position)[0]

    def redoable(self) -> Step | None:
        return undo_and_redo(self._replay.applied.values(), self.position)[1]

    def reverse(self, step: Step) -> bool:
        """False if some of it stays, because another position has changed it since."""
        whole = True

        def draft() -> list[Event]:
            nonlocal whole
            back, whole = step.reversal(self._replay.applied.values(), self.position)
            return back

        self._write(draft)
        return whole

    def _write(self, draft: Callable[[], list[Event]], alone: bool = False) -> None:
        with self._journal.locked(alone) as journal:
            self._take(journal.read())
            if drafts := draft():
                journal.append(*self._batches(drafts))
                # Read back, so that what is shown is what a restart would show.
                self._take(journal.read())

    def _batches(self, drafts: list[Event]) -> list[bytes]:
        step = events.new_id() if len(drafts) > 1 else ""
        now, lines = self.clock(), []
        for clock, draft in enumerate([*drafts, Event("commit")], self._replay.clock + 1):
            event = draft._replace(
                id=events.new_id(), clock=clock, position=self.position, step=step
            )
            lines.append(_readable_line(event, now))
        *changes, commit = lines
        # The commit stands twice, so that one damaged line cannot take the whole step with it.
        return [b"".join(changes), commit * 2] if step else changes

    def _take(self, read: Iterable[Event]) -> None:
        fresh = self._replay.take(read)
        if any(event.type == "entry" for event in fresh):
            self._set_up()
        self._show(fresh)

    def _set_up(self) -> None:
        self._settings_problem = ""
        try:
            self.setup, self.entry = _read_settings(self._replay.entry)
        except NoroshiError as error:
            if (usable := _usable_settings(self._replay.entry_events)) is None:
                raise NoroshiError(f"{self.path}: {error}") from error
            self.setup, self.entry = usable
            message = _("A change of the entry settings is passed over: {reason}")
            self._settings_problem = message.format(reason=one_line(str(error)))
        self.scorer = Scorer(self.entry, self.qsos)

    def _show(self, fresh: list[Event]) -> None:
        self.revision += len(fresh)
        records, shown = self._replay.records, []
        for qso_id in dict.fromkeys([event.qso for event in fresh if event.type != "entry"]):
            if old := self._live.pop(qso_id, None):
                self._drop(old)
            record = records[qso_id]
            if not record.gone and (qso := record.qso):
                shown.append(qso)
        # In time order nearly all go on the end, however the journals were merged.
        for qso in sorted(shown, key=_ORDER):
            self._live[qso.id] = qso
            _insert(self.qsos, qso)
            _insert(self.stations.setdefault(home_call(qso.call), []), qso)
            self.scorer.add(qso)

    def _drop(self, qso: Qso) -> None:
        del self.qsos[self.index(qso)]
        station = self.stations[home_call(qso.call)]
        station.remove(qso)
        if not station:
            del self.stations[home_call(qso.call)]
        self.scorer.remove(qso)


def _insert(qsos: list[Qso], qso: Qso) -> None:
    if qsos and _ORDER(qso) < _ORDER(qsos[-1]):
        insort(qsos, qso, key=_ORDER)
    else:
        qsos.append(qso)


def _readable_line(event: Event, now: datetime) -> bytes:
    """What could not be read back is never written."""
    try:
        line = events.encode(event, now)
        parse(line)
    except (ValueError, OverflowError) as error:
        message = _("Not stored: {value} cannot go into a log.")
        raise NoroshiError(message.format(value=one_line(str(error))[:40])) from error
    return line


def _read_settings(fields: Fields) -> tuple[EntrySettings, Entry]:
    setup = EntrySettings.from_fields(fields)
    return setup, setup.entry()


def _usable_settings(changes: list[Event]) -> tuple[EntrySettings, Entry] | None:
    """Without the changes that make no entry: one from elsewhere must not lock the log shut."""
    fields: dict[str, Any] = {}
    usable = None
    for change in changes:
        tried = {name: v for name, v in {**fields, **change.set}.items() if v is not None}
        with suppress(NoroshiError):
            usable, fields = _read_settings(tried), tried
    return usable


@contextmanager
def _without_collector() -> Iterator[None]:
    """Loading makes no garbage, and searching the growing log for some is worse than linear."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()
