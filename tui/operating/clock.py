"""The logger's clock, which the operator can set, since a Pi loses the time when it is off."""

import os
import time
import zlib
from collections.abc import Callable, Mapping
from contextlib import suppress
from datetime import datetime, timedelta
from pathlib import Path
from typing import Any, NamedTuple

from logs.journal.logbook import Clock, Logbook, system_time
from rules.model.qso import Qso, from_timestamp
from tui.operating.clock_correction import GPSD, TYPED, Correction, read_corrections

JUMP = 30.0
"""Seconds. A smaller correction hardly moves a QSO to another minute."""
STRETCH_LENGTH = 8

_HELD_UP = 0.25  # seconds between two readings, past which they cannot be compared
_ROUNDING = 2
_ERRORS_KEPT = 50
_UNSYNCHRONISED = 16_000_000  # microseconds of possible error; timedatectl's own rule


class Misdated(NamedTuple):
    """The QSOs that a wrong clock timed."""

    shifts: dict[Qso, timedelta]
    """Those that still need correcting, each with the shift that does it."""
    edited: list[Qso]
    """Those whose time an operator has mended by hand, and which must not be moved again."""


def uptime() -> float:
    return time.clock_gettime(time.CLOCK_BOOTTIME)


def is_synchronised() -> bool:
    """Whether the kernel says that the system clock follows a time source."""
    import ctypes

    # In struct timex each of the first fields takes the room of a long; maxerror is the fourth.
    timex = (ctypes.c_long * 64)()
    return bool(ctypes.CDLL(None).adjtimex(timex) >= 0 and timex[3] < _UNSYNCHRONISED)


def machine_clock() -> "AdjustableClock":
    """Return a clock with the correction that holds on this machine, for use without a log."""
    clock = AdjustableClock()
    clock.follow_others()
    return clock


def machine_time() -> datetime:
    return machine_clock()()


class AdjustableClock:
    """The system's time, or the time that has been set in its place, which needs no root.

    A time that has been set runs on by the uptime, whatever happens to the system clock.

    A stretch is a time through which the clock ran evenly, right or wrong. QSOs timed by this
    clock have ids that begin with its name, which is how a correction finds them again. Positions
    on one machine arrive at the same name, so any of them can shift the QSOs of all.
    """

    def __init__(self, system: Clock = system_time, steady: Callable[[], float] = uptime) -> None:
        self.system_time, self.uptime, self._boot = system, steady, _boot()
        self._system_start = system().timestamp() - steady()
        self.correction = Correction(self._boot)
        self.set_by = ""
        """The Linux account that made the correction, if that is not ours."""
        self.stretch = self._stretch_name()
        self.last_jump: timedelta | None = None
        """A change that this position's operator did not make, until it has been reported."""
        self._errors: dict[str, list[int]] = {}
        """For each earlier stretch, the seconds that it was out by, after each change since."""
        self._before_boot: set[str] = set()
        """The stretches from before a restart. A correction made since says nothing of them."""

    def __call__(self) -> datetime:
        self._watch()
        if self.correction.boot_time is None:
            return self.system_time()
        return from_timestamp(self.correction.boot_time + self.uptime())

    @property
    def is_confirmed(self) -> bool:
        return bool(self.correction.source)

    @property
    def offset(self) -> timedelta:
        """How far this clock is ahead of the system's."""
        self._watch()
        return timedelta(seconds=self._start - self._system_start)

    def set(self, time: datetime | None, source: str, is_synchronised: bool = False) -> None:
        """Make the clock show `time` now, or with None the system's. That clock is left alone."""
        self._watch()
        old, now = self.correction, self.uptime()
        new = Correction(
            self._boot,
            max(now, old.set_at + 0.001),
            time.timestamp() - now if time else None,
            source,
            is_synchronised,
            source != GPSD and (old.source == GPSD or old.overrules_gps),
        )
        self._take(new, "")

    def confirm(self, source: str, is_synchronised: bool = False) -> None:
        """Accept the clock, and the times of the QSOs logged so far, as right."""
        old = self.correction
        set_at = max(self.uptime(), old.set_at + 0.001)
        source = old.source or source
        self._take(old._replace(set_at=set_at, source=source, was_synchronised=is_synchronised), "")
        self.forget_errors()

    def forget_errors(self) -> None:
        self._errors, self.last_jump = {}, None

    def follow_others(self, log_folder: Path | None = None) -> None:
        """Take the latest correction that was made on this machine, if it is news."""
        self._watch()
        if news := [found for found in read_corrections(log_folder) if self._is_news(found[0])]:
            change = self._take(*max(news, key=lambda found: found[0].set_at))
            if abs(change) >= JUMP:
                self.last_jump = timedelta(seconds=change)

    def misdated(self, book: Logbook) -> Misdated:
        """Return the QSOs that a wrong clock timed."""
        found, in_use = Misdated({}, []), set()
        for qso in book.qsos if self._errors else ():
            errors = self._errors.get(stretch := qso.id[:STRETCH_LENGTH])
            if errors and (first := book.qso_states[qso.id].first):
                in_use.add(stretch)
                moved = (qso.time - first.time).total_seconds()
                if abs(errors[-1] - moved) < JUMP:
                    continue
                # Positions may round a change to different seconds.
                if not moved or any(abs(error - moved) <= _ROUNDING for error in errors):
                    found.shifts[qso] = timedelta(seconds=errors[-1] - moved)
                else:
                    found.edited.append(qso)
        self._errors = {name: errors for name, errors in self._errors.items() if name in in_use}
        return found

    def to_state(self) -> dict[str, Any]:
        return {
            "boot": self._boot,
            "started": round(self._system_start),
            # Version 0.1 reads these three, and without them would drop the half-typed QSO too.
            "offset": round(self._start - self._system_start),
            "vouched": self.correction.set_at * self.is_confirmed,
            "errors": {},
            "stretch": self.stretch,
            "correction": self.correction._asdict(),
            "set_by": self.set_by,
            "stretch_errors": self._errors,
            "before_boot": sorted(self._before_boot & self._errors.keys()),
        }

    def restore(self, state: Mapping[str, Any]) -> None:
        state = state if "correction" in state else _from_first_format(state)
        stored = dict(state["stretch_errors"]).items()
        self._errors = {str(name): [*map(int, errors)] for name, errors in stored}
        if state["boot"] != self._boot:  # a restart loses the time afresh
            self._before_boot = {*self._errors}
            return
        self.correction = Correction.from_fields(state["correction"])
        self._system_start, self.stretch = float(state["started"]), str(state["stretch"])
        self._before_boot, self.set_by = {*map(str, state["before_boot"])}, str(state["set_by"])
        self._watch()

    @property
    def _start(self) -> float:
        """When the machine started, by this clock."""
        boot_time = self.correction.boot_time
        return self._system_start if boot_time is None else boot_time

    def _is_news(self, correction: Correction) -> bool:
        is_later = self.correction.set_at < correction.set_at <= self.uptime() + 1
        return is_later and correction.boot == self._boot

    def _watch(self) -> None:
        """Notice a step of the system's clock."""
        before, now, after = self.uptime(), self.system_time(), self.uptime()
        if after - before > _HELD_UP:
            return
        start, self._system_start = self._start, now.timestamp() - after
        if abs(change := self._start - start) >= JUMP:
            self.last_jump = timedelta(seconds=change)
            self._begin_stretch(change)

    def _take(self, correction: Correction, account: str) -> float:
        """Put a correction in force, and return the seconds by which that moves the clock."""
        start, self.correction, self.set_by = self._start, correction, account
        self._begin_stretch(self._start - start)
        return self._start - start

    def _begin_stretch(self, change: float) -> None:
        self._errors = {
            name: errors
            if name in self._before_boot or (len(errors) > 1 and not round(change))
            else [*errors[-_ERRORS_KEPT:], errors[-1] + round(change)]
            for name, errors in ({self.stretch: [0]} | self._errors).items()
            if errors
        }
        self.stretch = self._stretch_name()

    def _stretch_name(self) -> str:
        facts = f"{self._boot or os.getpid()} {self.correction.set_at} {self._start // JUMP}"
        return f"{zlib.crc32(facts.encode()):0{STRETCH_LENGTH}x}"


def _from_first_format(state: Mapping[str, Any]) -> dict[str, Any]:
    """Convert the clock of a resume file of version 0.1, which kept an offset."""
    boot_time = state["started"] + state["offset"] if state["offset"] else None
    source = TYPED if state["vouched"] else ""
    correction = Correction(state["boot"], state["vouched"], boot_time, source, True)
    errors = {name: [0, seconds] for name, seconds in dict(state["errors"]).items()}
    added = {"correction": correction._asdict(), "stretch_errors": errors}
    return {**state, **added, "set_by": "", "before_boot": []}


def _boot() -> str:
    with suppress(OSError):
        return Path("/proc/sys/kernel/random/boot_id").read_text().strip()
    return ""
