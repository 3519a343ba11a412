"""Saves the state of a position after every key, and restores it at the next start."""

from collections.abc import Mapping
from contextlib import suppress
from datetime import datetime
from typing import Any

from rules.model.qso import Qso
from tui.operating.clock import AdjustableClock
from tui.operating.open_log import OpenLog
from tui.operating.operator_state import LOGGED_KEPT, OperatorState
from tui.operating.position_lock import PositionLock
from tui.operating.qso_entry import QsoEntry
from tui.operating.radio_control import RadioControl

_WRONG_SHAPE = (LookupError, TypeError, ValueError, OverflowError)


class ResumeStore:
    """Keeps the band, the half-typed QSO and the clock setting in the position's resume file.

    The keys of that file are a stored format. A demo has no lock, and so saves nothing.
    """

    def __init__(
        self,
        lock: PositionLock | None,
        log: OpenLog,
        radio: RadioControl,
        operator: OperatorState,
        entry: QsoEntry,
        clock: AdjustableClock,
    ) -> None:
        self._lock, self._book, self._radio = lock, log.book, radio
        self._own_edits = log.own_edits
        self._operator, self._entry, self._clock = operator, entry, clock
        self._saved: Mapping[str, Any] = {}

    def save(self) -> None:
        entry, operator = self._entry, self._operator
        state = {
            "dial": self._radio.tuning.to_state(),
            "clock": self._clock.to_state(),
            "draft": entry.draft.to_state(),
            "sender": self._radio.sender.to_state(),
            "operator": [operator.call, operator.own_number],
            "own_number": operator.number.to_state(),
            "paper": entry.paper_time and entry.paper_time.isoformat(),
            "logged": operator.logged_here,
            "seen": self._book.logical_clock,
            "log": self._book.log_id,
            "serial": entry.next_number.to_state(),
            "told": self._own_edits.told,
        }
        if self._lock and state != self._saved:
            self._lock.save(state)
            self._saved = state

    def restore(self) -> None:
        """Take up the saved state, as far as it is usable. The journal wins where it is newer."""
        state = self._lock.state if self._lock else {}
        if state.get("log", self._book.log_id) != self._book.log_id:
            # An earlier log had this name. Only what belongs to the Pi and the rig still holds.
            state = {key: state[key] for key in ("clock", "sender") if key in state}
        self._own_edits.told = self._book.event_count
        with suppress(*_WRONG_SHAPE):
            self._own_edits.told = min(int(state["told"]), self._book.event_count)
        with suppress(*_WRONG_SHAPE):
            self._entry.next_number.restore(state["serial"])
        with suppress(*_WRONG_SHAPE):
            self._operator.logged_here = list(map(str, state["logged"]))
        if last := self._last_own_qso() or self._operator.last_qso:
            self._tune_to(last)
        with suppress(*_WRONG_SHAPE):
            self._restore_position(state)

    def change_radio(self, rig: str, keyer: str) -> None:
        """Resume with these options from now on, in place of those that the log was opened with."""
        if self._lock:
            self._lock.change_radio(rig, keyer, self._radio.settings.devices)
        self._saved = {}
        self.save()

    def forget_cluster(self) -> None:
        """Resume with the cluster of the settings from now on."""
        if self._lock:
            self._lock.forget_cluster()
        self._saved = {}
        self.save()

    def follow_recovery(self) -> None:
        """Resume with the file that the log is in now."""
        if self._lock:
            self._lock.move(self._book.path)
            self._lock.save(self._saved or self._lock.state)

    def release(self) -> None:
        if self._lock:
            self._lock.release()

    def _restore_position(self, state: Mapping[str, Any]) -> None:
        entry, operator, tuning = self._entry, self._operator, self._radio.tuning
        self._clock.restore(state["clock"])
        self._radio.sender.restore(state["sender"])
        operator.call, number = map(str, state["operator"])
        operator.number.restore(number, state.get("own_number"), state["seen"])
        entry.paper_time = state["paper"] and datetime.fromisoformat(state["paper"])
        tuning.is_detached = bool(entry.paper_time)
        tuning.restore(state["dial"])
        if number and "serial" not in state and not self._book.qsos:  # saved by version 0.1
            entry.next_number.count_from_own(tuning.band)
        # After a power cut the file may be older than the journal, and its draft already logged.
        if not any(qso_id.endswith(state["draft"]["token"]) for qso_id in self._book.qso_states):
            entry.draft.restore(state["draft"])
        for qso in self._book.logged_since(state["seen"])[-LOGGED_KEPT:]:
            entry.note_logged(qso)
            self._tune_to(qso)
            if qso.operator != operator.call:
                operator.change_operator(qso.operator)

    def _last_own_qso(self) -> Qso | None:
        """Return the last QSO that was logged here, as against merged, synced or imported."""
        book = self._book
        logged = (e for e in reversed(book.events_from(0)) if e.type == "logged" and not e.step)
        return next(filter(None, (book.get(e.qso) for e in logged if book.is_own(e))), None)

    def _tune_to(self, qso: Qso) -> None:
        self._radio.tuning.restore({"band": qso.band, "mode": qso.mode, "hz": None})
