"""Takes the time from gpsd, and offers that of the rig for the operator to confirm."""

import asyncio
from collections import deque
from collections.abc import Callable
from typing import TYPE_CHECKING

from radio.controller import RadioController
from radio.errors import RadioError
from rules.common.errors import NoroshiError
from rules.common.i18n import _
from tui.operating.clock import AdjustableClock
from tui.operating.clock_correction import GPSD
from tui.operating.clock_monitor import ClockMonitor
from tui.operating.clock_text import rig_time_text
from tui.operating.notifier import Notifier

if TYPE_CHECKING:
    from radio.time_sources.gpsd import GpsdClient
    from radio.time_sources.reading import TimeReading

_TOLERANCE = 2.0
"""Seconds. A receiver's report comes up to a second after the time in it."""
_AGREEING_REPORTS = 3
"""How many reports in a row must agree before a clock that GPS has set is moved again."""


class TimeSources:
    """Gets the time for an open log from gpsd or from the rig.

    gpsd sets the clock by itself. A rig's clock may be wrong, so it is only ever offered.
    """

    def __init__(
        self,
        gpsd: tuple[str, int] | None,
        hardware: RadioController,
        clock: AdjustableClock,
        monitor: ClockMonitor,
        notifier: Notifier,
    ) -> None:
        self._address, self._hardware = gpsd, hardware
        self._clock, self._monitor, self._notifier = clock, monitor, notifier
        self._gpsd: GpsdClient | None = None
        self._gps_time: TimeReading | None = None
        self._gps_errors: deque[float] = deque(maxlen=_AGREEING_REPORTS)
        self._tasks: dict[str, asyncio.Task[None]] = {}
        self._on_rig_time: Callable[[], None] | None = None
        self.rig_time: TimeReading | None = None
        """The rig's time, from when it has been read until the operator has answered."""
        self._offered_at = 0.0
        """The `set_at` of the correction that was in force then. A later one ends the offer."""

    def start(self) -> None:
        self._monitor.on_tick = self._tick
        if self._address:
            from radio.time_sources.gpsd import GpsdClient

            self._gpsd = GpsdClient(*self._address, self._on_gps_time)
            self._tasks["gpsd"] = asyncio.create_task(self._gpsd.run())

    async def close(self) -> None:
        for task in self._tasks.values():
            task.cancel()
        if self._tasks:
            await asyncio.wait(self._tasks.values())

    def gps_time(self) -> "TimeReading":
        """Return gpsd's last report, or raise NoroshiError with the reason why there is none."""
        if not self._gpsd:
            raise NoroshiError(_("No gpsd is set. Give --gpsd HOST:PORT, or gpsd in the settings."))
        if not self._gps_time:
            raise NoroshiError(self._gpsd.problem)
        return self._gps_time

    def read_rig(self, then: Callable[[], None] | None = None) -> None:
        """Read the rig's time in the background. With `then`, a failure is reported."""
        self._on_rig_time = then
        if "rig" not in self._tasks or self._tasks["rig"].done():
            self._tasks["rig"] = asyncio.create_task(self._read_rig())

    def warnings(self) -> list[str]:
        found = []
        if self.rig_time:
            found.append(f"{rig_time_text(self.rig_time)} {_(':time rig takes it.')}")
        if self._gpsd and not self._gps_time and not self._clock.is_confirmed:
            found.append(self._gpsd.problem)
        return found

    def _tick(self) -> None:
        """Read the rig's clock once, without being asked, if the time has no better source."""
        if self._clock.correction.set_at != self._offered_at:
            self.rig_time = None
        status = self._hardware.rig_status
        can_read = status and status.ok and self._hardware.has_clock
        if can_read and "rig" not in self._tasks and not self._monitor.is_trusted:
            self.read_rig()

    async def _read_rig(self) -> None:
        try:
            reading = await self._hardware.read_time()
        except RadioError as error:
            if self._on_rig_time:
                self._notifier.error(str(error))
            return
        if self._on_rig_time or not self._monitor.is_trusted:
            self.rig_time, self._offered_at = reading, self._clock.correction.set_at
            self._notifier.changed()
        if self._on_rig_time:
            self._on_rig_time()

    def _on_gps_time(self, reading: "TimeReading") -> None:
        self._gps_time, correction, errors = reading, self._clock.correction, self._gps_errors
        if correction.overrules_gps:
            return
        errors.append((reading.now() - self._clock()).total_seconds())
        is_steady = len(errors) == errors.maxlen and max(errors) - min(errors) < _TOLERANCE
        if correction.source != GPSD or (is_steady and min(map(abs, errors)) > _TOLERANCE):
            errors.clear()
            self._monitor.set(reading.now(), GPSD)
            self._monitor.announce()
