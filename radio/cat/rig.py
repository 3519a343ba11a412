"""Polls a rig's frequency and mode and tunes it on request, whatever its protocol."""

import asyncio
import importlib
from collections.abc import Callable, Coroutine
from typing import TYPE_CHECKING

from radio.cat.base import CatDriver, silence_text
from radio.errors import NoReplyError, PortLostError, RadioError, RefusedError
from radio.i18n import _
from radio.rig_models import RigModel
from radio.spec import RadioOptions
from radio.status import MODES, DeviceStatus, RigState, StatusEvents

if TYPE_CHECKING:
    from radio.ports.channel import Channel

TIMEOUT_SECONDS = 1.5  # seconds without a good reading before the rig counts as down
SETTLE_SECONDS = 0.8  # a band change can take half a second to show in the rig's answers
STEP_HZ = 10  # the coarsest tuning step that any rig rounds a frequency to
MAX_HZ = 10**12


class Rig:
    """A configured rig: its connection status, its last known state and any pending change.

    `cat` is its driver while the port is open. The `on_down` callbacks run when it is lost.
    """

    def __init__(self, model: RigModel, options: RadioOptions, events: StatusEvents) -> None:
        self.model = model
        self.status = DeviceStatus(False, _("Connecting to the rig."))
        self.state: RigState | None = None
        self.cat: CatDriver | None = None
        self.on_down: list[Callable[[], None]] = []
        self._options = options
        self._events = events
        self._pending_tune: tuple[int | None, str | None] | None = None
        self._pending_wpm: int | None = None
        self._problem = ""  # why the latest poll failed
        self._watchdog: asyncio.TimerHandle | None = None
        self._wake = asyncio.Event()

    def tune(self, hz: int | None, mode: str | None) -> None:
        """Request a frequency, a mode or both. It is set before the next poll."""
        if not self.status.ok or (hz is None and mode is None):
            return
        if (hz is not None and not 0 < hz < MAX_HZ) or mode not in (None, *MODES):
            self._report_refusal()
            return
        earlier_hz, earlier_mode = self._pending_tune or (None, None)
        self._pending_tune = (hz or earlier_hz, mode or earlier_mode)
        self._wake.set()

    def set_speed(self, wpm: int) -> None:
        self._pending_wpm = wpm
        self._wake.set()

    def run_simulated(self) -> Coroutine[None, None, None]:
        """Connect the `sim` rig at once, and return the coroutine that polls it."""
        from radio.cat.sim import SimCat

        self.cat = cat = SimCat()
        self.status, self.state = DeviceStatus(True), cat.state
        return self._poll_forever(cat)

    async def serve(self, channel: "Channel") -> None:
        """Poll the rig over an open port until cancelled."""
        driver = importlib.import_module(f"radio.cat.{self.model.protocol}").Driver
        await self._poll_forever(driver(channel, self.model, self._options))

    def down(self, problem: str) -> None:
        """Mark the rig as lost, and drop the pending changes."""
        self._pending_tune = self._pending_wpm = None
        was_up, self.status = self.status.ok, DeviceStatus(False, problem)
        if was_up:
            for callback in self.on_down:
                callback()
        self._events.changed()

    async def _poll_forever(self, cat: CatDriver) -> None:
        # A silent rig keeps its port: every reopening would pulse DTR and RTS.
        loop = asyncio.get_running_loop()
        self.cat = cat
        self._reset_watchdog(cat)
        try:
            while True:
                self._wake.clear()
                timer = loop.call_later(cat.poll_seconds, self._wake.set)
                try:
                    await self._poll(cat)
                    await self._wake.wait()
                finally:
                    timer.cancel()
        finally:
            self.cat = None
            if self._watchdog:
                self._watchdog.cancel()

    async def _poll(self, cat: CatDriver) -> None:
        try:
            if not self.status.ok:
                await cat.identify()
            await self._apply_pending(cat)
            state = await cat.read()
        except PortLostError:
            raise
        except RadioError as error:
            self._problem = str(error)
            if not self.status.ok:
                self.down(self._problem)
            return
        self._reset_watchdog(cat)
        # With a tune waiting, this state is already out of date.
        if self._pending_tune is None and (state != self.state or not self.status.ok):
            self.status, self.state = DeviceStatus(True), state
            self._events.changed()

    def _reset_watchdog(self, cat: CatDriver) -> None:
        self._problem = ""
        if self._watchdog:
            self._watchdog.cancel()
        if cat.poll_seconds < TIMEOUT_SECONDS:
            self._watchdog = asyncio.get_running_loop().call_later(
                TIMEOUT_SECONDS, self._on_timeout
            )

    def _on_timeout(self) -> None:
        self.down(self._problem or silence_text(self.model, self._options))

    async def _apply_pending(self, cat: CatDriver) -> None:
        if self._pending_wpm:
            wpm, self._pending_wpm = self._pending_wpm, None
            await cat.set_speed(wpm)
        if self._pending_tune:
            (hz, mode), self._pending_tune = self._pending_tune, None
            try:
                try:
                    await self._set_frequency_and_mode(cat, hz, mode)
                except NoReplyError:  # one frame lost to RF or a collision
                    if not self.status.ok:
                        raise
                    await self._set_frequency_and_mode(cat, hz, mode)
            except RefusedError:
                self._report_refusal()
            except NoReplyError:
                self._events.post(_("The rig did not confirm the new frequency or mode."))

    async def _set_frequency_and_mode(
        self, cat: CatDriver, hz: int | None, mode: str | None
    ) -> None:
        # Frequency first, since a band change may recall that band's own mode.
        if hz:
            await cat.set_hz(hz)
        state = await self._wait_for_change(cat, hz, None)
        # Setting the present mode again would reset the filter and CW-R.
        if mode is None or (mode == state.mode and mode != "SSB"):
            return
        sideband = "LSB" if state.hz < 10_000_000 else "USB"
        await cat.set_mode(sideband if mode == "SSB" else mode)
        if hz:  # some rigs shift the dial by the CW pitch when the mode changes
            await cat.set_hz(hz)
        await self._wait_for_change(cat, hz, mode)

    async def _wait_for_change(self, cat: CatDriver, hz: int | None, mode: str | None) -> RigState:
        """Read until the rig shows the change. Some refuse only by staying where they are."""
        loop = asyncio.get_running_loop()
        deadline = loop.time() + SETTLE_SECONDS
        while True:
            last_chance = loop.time() > deadline
            try:
                state = await cat.read()
            except RefusedError:  # busy changing band
                if last_chance:
                    raise
            else:
                self._reset_watchdog(cat)
                if abs(state.hz - (hz or state.hz)) < STEP_HZ and mode in (None, state.mode):
                    return state
                if last_chance:
                    raise RefusedError
            await asyncio.sleep(0.05)

    def _report_refusal(self) -> None:
        self._events.post(_("The rig refused that frequency or mode."))
