"""Follows a rig's frequency and mode and moves it on request, whatever its protocol."""

import asyncio
import importlib
from collections.abc import Callable, Coroutine
from typing import TYPE_CHECKING

from radio.cat.base import Cat
from radio.cat.models import Model
from radio.errors import NoReplyError, PortLostError, RadioError, RefusedError
from radio.i18n import _
from radio.spec import RadioOptions
from radio.status import MODES, DeviceStatus, RigState, StatusEvents

if TYPE_CHECKING:
    from radio.ports.channel import Channel

PATIENCE = 1.5  # seconds without a good reading before the rig counts as down
SETTLING = 0.8  # a band change can take half a second to show in the rig's answers
STEP_HZ = 10  # the coarsest tuning step that any rig rounds a frequency to
HIGHEST_HZ = 10**12


class Rig:
    def __init__(self, model: Model, options: RadioOptions, bulletin: StatusEvents) -> None:
        self.model = model
        self.link = DeviceStatus(False, _("Connecting to the rig."))
        self.reading: RigState | None = None
        self.cat: Cat | None = None
        self.on_down: list[Callable[[], None]] = []
        self._options = options
        self._bulletin = bulletin
        self._wanted: tuple[int | None, str | None] | None = None
        self._wanted_wpm: int | None = None
        self._problem = ""  # why the latest poll failed
        self._watchdog: asyncio.TimerHandle | None = None
        self._wake = asyncio.Event()

    def tune(self, hz: int | None, mode: str | None) -> None:
        if not self.link.ok or (hz is None and mode is None):
            return
        if (hz is not None and not 0 < hz < HIGHEST_HZ) or mode not in (None, *MODES):
            self._refused()
            return
        earlier_hz, earlier_mode = self._wanted or (None, None)
        self._wanted = (hz or earlier_hz, mode or earlier_mode)
        self._wake.set()

    def set_speed(self, wpm: int) -> None:
        self._wanted_wpm = wpm
        self._wake.set()

    def pretend(self) -> Coroutine[None, None, None]:
        """Be the `sim` rig, which is up at once."""
        from radio.cat.sim import SimCat

        self.cat = cat = SimCat()
        self.link, self.reading = DeviceStatus(True), cat.reading
        return self._follow(cat)

    async def serve(self, channel: "Channel") -> None:
        driver = importlib.import_module(f"radio.cat.{self.model.protocol}").Driver
        await self._follow(driver(channel, self.model, self._options))

    def down(self, problem: str) -> None:
        self._wanted = self._wanted_wpm = None
        was_up, self.link = self.link.ok, DeviceStatus(False, problem)
        if was_up:
            for callback in self.on_down:
                callback()
        self._bulletin.changed()

    async def _follow(self, cat: Cat) -> None:
        # A silent rig keeps its port: every reopening would pulse DTR and RTS.
        loop = asyncio.get_running_loop()
        self.cat = cat
        self._alive(cat)
        try:
            while True:
                self._wake.clear()
                alarm = loop.call_later(cat.poll_seconds, self._wake.set)
                try:
                    await self._poll(cat)
                    await self._wake.wait()
                finally:
                    alarm.cancel()
        finally:
            self.cat = None
            if self._watchdog:
                self._watchdog.cancel()

    async def _poll(self, cat: Cat) -> None:
        try:
            if not self.link.ok:
                await cat.identify()
            await self._obey(cat)
            reading = await cat.read()
        except PortLostError:
            raise
        except RadioError as error:
            self._problem = str(error)
            if not self.link.ok:
                self.down(self._problem)
            return
        self._alive(cat)
        # With a tune waiting, this reading is already out of date.
        if self._wanted is None and (reading != self.reading or not self.link.ok):
            self.link, self.reading = DeviceStatus(True), reading
            self._bulletin.changed()

    def _alive(self, cat: Cat) -> None:
        self._problem = ""
        if self._watchdog:
            self._watchdog.cancel()
        if cat.poll_seconds < PATIENCE:
            self._watchdog = asyncio.get_running_loop().call_later(PATIENCE, self._give_up)

    def _give_up(self) -> None:
        self.down(self._problem or _("The rig does not answer."))

    async def _obey(self, cat: Cat) -> None:
        if self._wanted_wpm:
            wpm, self._wanted_wpm = self._wanted_wpm, None
            await cat.set_speed(wpm)
        if self._wanted:
            (hz, mode), self._wanted = self._wanted, None
            try:
                try:
                    await self._move(cat, hz, mode)
                except NoReplyError:  # one frame lost to RF or a collision
                    if not self.link.ok:
                        raise
                    await self._move(cat, hz, mode)
            except RefusedError:
                self._refused()
            except NoReplyError:
                self._bulletin.post(_("The rig did not confirm the new frequency or mode."))

    async def _move(self, cat: Cat, hz: int | None, mode: str | None) -> None:
        # Frequency first, since a band change may recall that band's own mode.
        if hz:
            await cat.set_hz(hz)
        now = await self._settle(cat, hz, None)
        # Setting the present mode again would reset the filter and CW-R.
        if mode is None or (mode == now.mode and mode != "SSB"):
            return
        sideband = "LSB" if now.hz < 10_000_000 else "USB"
        await cat.set_mode(sideband if mode == "SSB" else mode)
        if hz:  # some rigs shift the dial by the CW pitch when the mode changes
            await cat.set_hz(hz)
        await self._settle(cat, hz, mode)

    async def _settle(self, cat: Cat, hz: int | None, mode: str | None) -> RigState:
        """Read until the rig shows the change; some refuse only by staying where they are."""
        loop = asyncio.get_running_loop()
        deadline = loop.time() + SETTLING
        while True:
            last_chance = loop.time() > deadline
            try:
                now = await cat.read()
            except RefusedError:  # busy changing band
                if last_chance:
                    raise
            else:
                self._alive(cat)
                if abs(now.hz - (hz or now.hz)) < STEP_HZ and mode in (None, now.mode):
                    return now
                if last_chance:
                    raise RefusedError
            await asyncio.sleep(0.05)

    def _refused(self) -> None:
        self._bulletin.post(_("The rig refused that frequency or mode."))
