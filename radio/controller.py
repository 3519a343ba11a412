"""The one interface through which the rest of Noroshi reads and controls the rig and keyer."""

import asyncio
import contextlib
from collections.abc import Callable
from typing import TYPE_CHECKING

from radio.errors import RadioError
from radio.factory import Job, build_devices
from radio.i18n import _
from radio.rig_clocks import CLOCKS
from radio.spec import KeyerSpec, RadioOptions, RigSpec
from radio.status import DeviceStatus, RigState, StatusEvents

if TYPE_CHECKING:
    from radio.time_sources.reading import TimeReading


class RadioController:
    """Controls the rig, the CW keyer and the voice memories, and reports their state.

    Use it from one asyncio loop, on which `on_change` is called when the state changes. No method
    blocks. Missing hardware shows as a status, and as an exception only in reading the time.
    """

    def __init__(
        self,
        rig: RigSpec | None,
        keyer: KeyerSpec | None,
        options: RadioOptions,
        on_change: Callable[[], None],
    ) -> None:
        self._on_change = on_change
        self._loop: asyncio.AbstractEventLoop | None = None
        self._notify_pending = False
        self._tasks: list[asyncio.Task[None]] = []
        self._closing: set[asyncio.Task[None]] = set()
        self._events = StatusEvents(self._changed)
        self._rig, self._keyer, self._voice, self._background_jobs = build_devices(
            rig, keyer, options, self._events
        )
        self._notified_state = self._state()

    def start(self) -> None:
        """Start connecting to the devices. It needs a running loop."""
        if self._loop is None:
            self._loop = asyncio.get_running_loop()
            runs = (
                self._run_later(job) if self._closing else job() for job in self._background_jobs
            )
            self._tasks = list(map(self._loop.create_task, runs))
            self._changed()

    async def close(self) -> None:
        """Stop transmitting and close the ports."""
        self._disconnect()
        await self._closed()

    def replace_devices(
        self, rig: RigSpec | None, keyer: KeyerSpec | None, options: RadioOptions
    ) -> None:
        """Stop transmitting and use other devices, whose ports open once the old have closed."""
        devices, was_started = build_devices(rig, keyer, options, self._events), bool(self._loop)
        self._disconnect()
        self._rig, self._keyer, self._voice, self._background_jobs = devices
        if was_started:
            self.start()

    def release(self) -> None:
        """Stop transmitting at once. Safe in a signal handler, and after the loop has ended."""
        for device in (self._keyer, self._voice):
            with contextlib.suppress(Exception):  # one failing must not keep the other keyed
                if device:
                    device.stop()

    @property
    def rig_status(self) -> DeviceStatus | None:
        """The rig's connection status, or None if no rig is configured."""
        return self._rig.status if self._rig else None

    @property
    def keyer_status(self) -> DeviceStatus | None:
        """The keyer's connection status, or None if no keyer is configured."""
        return self._keyer.status

    @property
    def rig_state(self) -> RigState | None:
        """The frequency and mode last read from the rig. They are kept while it is down."""
        return self._rig.state if self._rig else None

    @property
    def can_play(self) -> bool:
        """Whether the configured rig has voice memories, connected or not."""
        return self._voice is not None

    @property
    def wpm(self) -> int:
        return self._keyer.wpm

    @property
    def sending(self) -> bool:
        """Whether CW or a voice memory is going out."""
        return self._keyer.sending or (self._voice is not None and self._voice.playing)

    @property
    def interruptions(self) -> int:
        """A count that grows when a message is cut short or the operator touches the paddle."""
        return self._events.interruptions

    @property
    def sent_text(self) -> str:
        """The part of the latest CW message that has gone out. It stays after the message ends."""
        return self._keyer.sent_text

    @property
    def unsent_text(self) -> str:
        """The CW that is queued and has not gone out yet. Empty when nothing is being sent."""
        return self._keyer.unsent_text

    @property
    def is_sending_call(self) -> bool:
        """Whether the call named by `mark_call` is going out, or waits to."""
        return self._keyer.is_sending_call

    @property
    def joins_letters(self) -> bool:
        """Whether the keyer can add a letter to a word that it has begun."""
        return self._keyer.joins_letters

    def tune(self, hz: int | None, mode: str | None) -> None:
        """Ask the rig to change frequency, mode or both. None leaves that one as it is."""
        if self._rig:
            self._rig.tune(hz, mode)

    def send(self, text: str) -> None:
        """Queue CW. It follows any that is going out after a word gap."""
        self._stop_voice()
        self._keyer.send(text)

    def mark_call(self, call: str) -> None:
        """Name the call in the message that was just sent, so that `extend_call` can add to it."""
        self._keyer.mark_call(call)

    def extend_call(self, ending: str) -> bool:
        """Key `ending` straight after the marked call. Returns False if the keyer cannot."""
        return self._keyer.extend_call(ending)

    def send_typed(self, text: str) -> bool:
        """Queue keyboard CW, with a word gap only if it begins with a space. False if refused."""
        self._stop_voice()
        return self._keyer.send_typed(text)

    def take_back(self) -> list[str]:
        """Undo the last `send_typed` and return its letters, or none if it is too late."""
        return self._keyer.take_back()

    def clear_text(self) -> None:
        """Forget the CW that has gone out, unless more is to follow it."""
        if not self._keyer.sending:
            self._keyer.clear_text()

    def play(self, memory: int) -> None:
        """Play a voice memory, counted from 1, in place of whatever is going out."""
        if self._voice is None:
            self._events.post(_("There is no rig with voice memories to play."))
            return
        if self.sending:
            self.stop()
        self._keyer.clear_text()
        self._voice.play(memory)

    def stop(self) -> None:
        """Stop the CW or voice memory that is going out, and drop what is queued."""
        self.release()

    def set_speed(self, wpm: int) -> None:
        self._keyer.set_speed(wpm)

    @property
    def has_clock(self) -> bool:
        """Whether the configured rig has a clock that can be read, connected or not."""
        return self._rig is not None and self._rig.model.name in CLOCKS

    def require_clock(self, connected: bool = False) -> None:
        """Raise RadioError unless the rig has such a clock, and if `connected`, answers."""
        if not (self._rig and self.has_clock):
            problem = _("Only these rigs' clocks can be read: {models}.")
            raise RadioError(problem.format(models=", ".join(CLOCKS).upper()))
        if connected and not self._rig.status.ok:
            raise RadioError(self._rig.status.problem)

    async def read_time(self) -> "TimeReading":
        """Return the time by the rig's GPS or clock, within about a minute. Raises RadioError."""
        from radio.time_sources.icom_clock import read_time

        self.require_clock(connected=True)
        rig = self._rig
        assert rig

        async def query(command: bytes) -> bytes:
            if not rig.cat:
                raise RadioError(rig.status.problem)
            return await rig.cat.query(command)

        return await read_time(query, CLOCKS[rig.model.name])

    def take_notice(self) -> str:
        """Return the latest one-off message for the operator, if any, and clear it."""
        notice, self._events.notice = self._events.notice, ""
        return notice

    def _stop_voice(self) -> None:
        if self._voice and self._voice.playing:
            self._voice.stop()

    def _disconnect(self) -> None:
        self._loop = None
        self.release()
        tasks, self._tasks = self._tasks, []
        for task in tasks:
            task.cancel()
            task.add_done_callback(self._closing.discard)
        self._closing.update(tasks)

    async def _closed(self) -> None:
        # Not gather, which would pass a cancellation on and cut the closing short.
        if self._closing:
            await asyncio.wait(self._closing)

    async def _run_later(self, job: Job) -> None:
        await self._closed()
        await job()

    def _state(self) -> tuple[object, ...]:
        devices = self.rig_status, self.keyer_status, self.rig_state, self.wpm, self.interruptions
        return *devices, self.sending, self.sent_text, self.unsent_text

    def _changed(self) -> None:
        # Deferred, so that on_change never runs inside one of our methods or a signal handler.
        if self._loop and not self._notify_pending and not self._loop.is_closed():
            self._notify_pending = True
            self._loop.call_soon_threadsafe(self._notify)

    def _notify(self) -> None:
        self._notify_pending = False
        state = self._state()
        if self._loop and (state != self._notified_state or self._events.has_new_notice):
            self._notified_state, self._events.has_new_notice = state, False
            self._on_change()
