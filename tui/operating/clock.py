"""The logger's clock. A Pi has no battery for its own, so the operator may know better."""

import os
import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from datetime import datetime, timedelta
from pathlib import Path
from typing import Any, NamedTuple

from logs.logbook import Clock, system_time

JUMP = 30.0
"""Seconds. A smaller correction hardly moves a QSO to another minute."""

_UNSYNCHRONISED = 16_000_000  # microseconds of possible error; timedatectl's own rule


class Correction(NamedTuple):
    stretch: str
    by: timedelta


def uptime() -> float:
    return time.clock_gettime(time.CLOCK_BOOTTIME)


def is_synchronised() -> bool:
    import ctypes

    # In struct timex each of the first fields takes the room of a long; maxerror is the fourth.
    timex = (ctypes.c_long * 64)()
    return bool(ctypes.CDLL(None).adjtimex(timex) >= 0 and timex[3] < _UNSYNCHRONISED)


def _boot() -> str:
    with suppress(OSError):
        return Path("/proc/sys/kernel/random/boot_id").read_text().strip()
    return ""


class FieldClock:
    """The system's time plus what the operator has added, which needs no root.

    A stretch is a time through which the clock ran evenly, right or wrong. QSOs logged by this
    clock have ids that begin with its name, which is how a correction finds them again.
    """

    def __init__(self, system: Clock = system_time, steady: Callable[[], float] = uptime) -> None:
        self._system, self._steady, self._boot = system, steady, _boot()
        self._offset = 0.0
        self._started = self._system_start()
        self.stretch = _new_stretch()
        self.is_vouched_for = False
        self.correction: Correction | None = None
        """What the QSOs of the last stretch are out by, until the operator has decided."""

    def __call__(self) -> datetime:
        self._watch()
        return self._system() + timedelta(seconds=self._offset)

    def set(self, time: datetime) -> None:
        by = time - self()
        self._offset += by.total_seconds()
        self._begin_stretch(by)
        self.is_vouched_for = True

    def vouch(self) -> None:
        self.stretch, self.correction, self.is_vouched_for = _new_stretch(), None, True

    def _watch(self) -> None:
        """Notice a step of the system's clock."""
        started = self._system_start()
        step, self._started = started - self._started, started
        if self._offset and abs(step) > 1:
            self._offset -= step  # the operator's time runs on evenly
        elif abs(step) >= JUMP:
            self._begin_stretch(timedelta(seconds=step))

    def to_state(self) -> dict[str, Any]:
        correction = self.correction and [self.correction[0], self.correction[1].total_seconds()]
        return {
            "boot": self._boot,
            "started": round(self._started),
            "offset": self._offset,
            "stretch": self.stretch,
            "vouched": self.is_vouched_for,
            "correction": correction,
        }

    def restore(self, state: Mapping[str, Any]) -> None:
        if correction := state["correction"]:
            self.correction = Correction(str(correction[0]), timedelta(seconds=correction[1]))
        if state["boot"] == self._boot:  # a restart loses the time afresh
            self._started, self._offset = float(state["started"]), float(state["offset"])
            self.stretch, self.is_vouched_for = str(state["stretch"]), bool(state["vouched"])
            self._watch()

    def _begin_stretch(self, by: timedelta) -> None:
        whole_seconds = timedelta(seconds=round(by.total_seconds()))
        is_large = abs(by.total_seconds()) >= JUMP
        self.correction = Correction(self.stretch, whole_seconds) if is_large else None
        self.stretch = _new_stretch()

    def _system_start(self) -> float:
        return self._system().timestamp() - self._steady()


def _new_stretch() -> str:
    return os.urandom(4).hex()
