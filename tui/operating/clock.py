"""The logger's clock, which the operator can set, since a Pi loses the time when it is off."""

import os
import time
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from datetime import datetime, timedelta
from pathlib import Path
from typing import Any

from logs.journal.logbook import Clock, system_time
from rules.model.qso import Qso

JUMP = 30.0
"""Seconds. A smaller correction hardly moves a QSO to another minute."""
STRETCH_LENGTH = 8

_UNSYNCHRONISED = 16_000_000  # microseconds of possible error; timedatectl's own rule


def uptime() -> float:
    return time.clock_gettime(time.CLOCK_BOOTTIME)


def is_synchronised() -> bool:
    """Whether the kernel says that the system clock follows a time source."""
    import ctypes

    # In struct timex each of the first fields takes the room of a long; maxerror is the fourth.
    timex = (ctypes.c_long * 64)()
    return bool(ctypes.CDLL(None).adjtimex(timex) >= 0 and timex[3] < _UNSYNCHRONISED)


class AdjustableClock:
    """The system's time plus what the operator has added, which needs no root.

    A stretch is a time through which the clock ran evenly, right or wrong. QSOs timed by this
    clock have ids that begin with its name, which is how a correction finds them again.
    """

    def __init__(self, system: Clock = system_time, steady: Callable[[], float] = uptime) -> None:
        self._system, self._steady, self._boot = system, steady, _boot()
        self._started, self._offset = self._system_start(), 0.0
        self._confirmed_at = 0.0
        self.stretch = _new_stretch()
        self.errors: dict[str, int] = {}
        """The seconds to add to the QSOs of earlier stretches, until the operator has decided."""
        self.last_jump: timedelta | None = None

    def __call__(self) -> datetime:
        self._watch()
        return self._system() + timedelta(seconds=self._offset)

    @property
    def is_confirmed(self) -> bool:
        return self._confirmed_at > 0

    def set(self, time: datetime) -> None:
        """Make the clock show `time` now. The system clock is left alone."""
        self._move((time - self()).total_seconds())
        self._confirmed_at = self._steady()

    def confirm(self) -> None:
        """Accept the clock, and the times of the QSOs logged so far, as right."""
        self.stretch, self.errors, self._confirmed_at = _new_stretch(), {}, self._steady()

    def misdated(self, qsos: Iterable[Qso]) -> dict[Qso, timedelta]:
        """Return the QSOs that a wrong clock timed, each with the shift that corrects it."""
        found = [qso for qso in qsos if qso.id[:STRETCH_LENGTH] in self.errors]
        stretches = [qso.id[:STRETCH_LENGTH] for qso in found]
        self.errors = {stretch: self.errors[stretch] for stretch in stretches}
        return {q: timedelta(seconds=self.errors[s]) for q, s in zip(found, stretches, strict=True)}

    def to_state(self) -> dict[str, Any]:
        return {
            "boot": self._boot,
            "started": round(self._started),
            "offset": self._offset,
            "vouched": self._confirmed_at,
            "stretch": self.stretch,
            "errors": self.errors,
        }

    def restore(self, state: Mapping[str, Any]) -> None:
        self.errors = {str(name): int(seconds) for name, seconds in dict(state["errors"]).items()}
        if state["boot"] == self._boot:  # a restart loses the time afresh
            self._started, self._offset = float(state["started"]), float(state["offset"])
            self.stretch, self._confirmed_at = str(state["stretch"]), float(state["vouched"])
            self._watch()

    def learn_from(self, state: Mapping[str, Any]) -> None:
        """Take the time that was set later, at another log or position of this Pi."""
        if state["boot"] == self._boot and state["vouched"] > self._confirmed_at:
            offset = state["offset"] and state["started"] + state["offset"] - self._started
            self._move(offset - self._offset)
            self._confirmed_at = float(state["vouched"])

    def _watch(self) -> None:
        """Notice a step of the system's clock."""
        started = self._system_start()
        step, self._started = started - self._started, started
        if self._offset and abs(step) > 1:
            self._offset -= step  # the operator's time runs on evenly
        elif abs(step) >= JUMP:
            self.last_jump = timedelta(seconds=step)
            self._begin_stretch(step)

    def _move(self, seconds: float) -> None:
        self._offset += seconds
        self._begin_stretch(seconds)

    def _begin_stretch(self, step: float) -> None:
        errors = {name: by + round(step) for name, by in (self.errors | {self.stretch: 0}).items()}
        self.errors = {name: by for name, by in errors.items() if abs(by) >= JUMP}
        self.stretch = _new_stretch()

    def _system_start(self) -> float:
        return self._system().timestamp() - self._steady()


def _boot() -> str:
    with suppress(OSError):
        return Path("/proc/sys/kernel/random/boot_id").read_text().strip()
    return ""


def _new_stretch() -> str:
    return os.urandom(STRETCH_LENGTH // 2).hex()
