"""The rig and the keyer as the rest of the program sees them: state to show and orders to give."""

import asyncio
import contextlib
from collections.abc import Callable

from radio.factory import wire
from radio.i18n import _
from radio.spec import KeyerSpec, RadioOptions, RigSpec
from radio.status import DeviceStatus, RigState, StatusEvents


class RadioController:
    """Used from one asyncio loop. Nothing blocks, and absent hardware is only a status."""

    def __init__(
        self,
        rig: RigSpec | None,
        keyer: KeyerSpec | None,
        options: RadioOptions,
        on_change: Callable[[], None],
    ) -> None:
        self._on_change = on_change
        self._loop: asyncio.AbstractEventLoop | None = None
        self._announcing = False
        self._tasks: list[asyncio.Task[None]] = []
        self._bulletin = StatusEvents(self._changed)
        self._rig, self._keyer, self._voice, self._jobs = wire(rig, keyer, options, self._bulletin)
        self._announced = self._state()

    def start(self) -> None:
        if self._loop is None:
            self._loop = asyncio.get_running_loop()
            self._tasks = [self._loop.create_task(job()) for job in self._jobs]
            self._changed()

    async def close(self) -> None:
        self._loop = None
        self.release()
        tasks, self._tasks = self._tasks, []
        for task in tasks:
            task.cancel()
        await asyncio.gather(*tasks, return_exceptions=True)

    def release(self) -> None:
        """Get off the air now. Safe in a signal handler, and after the loop has ended."""
        for part in (self._keyer, self._voice):
            with contextlib.suppress(Exception):  # one failing must not keep the other keyed
                if part:
                    part.stop()

    @property
    def rig_link(self) -> DeviceStatus | None:
        return self._rig.link if self._rig else None

    @property
    def keyer_link(self) -> DeviceStatus | None:
        return self._keyer.link

    @property
    def reading(self) -> RigState | None:
        """The last good frequency and mode. They stay while the rig is down."""
        return self._rig.reading if self._rig else None

    @property
    def can_play(self) -> bool:
        """Whether the configured rig has voice memories, be it up or down."""
        return self._voice is not None

    @property
    def wpm(self) -> int:
        return self._keyer.wpm

    @property
    def sending(self) -> bool:
        return self._keyer.sending or (self._voice is not None and self._voice.playing)

    @property
    def sent_text(self) -> str:
        """The part of the latest CW message that has gone out. It stays after the message ends."""
        return self._keyer.sent_text

    @property
    def unsent_text(self) -> str:
        """The CW that is queued and has not gone out yet. Empty when nothing is being sent."""
        return self._keyer.unsent_text

    def tune(self, hz: int | None, mode: str | None) -> None:
        if self._rig:
            self._rig.tune(hz, mode)

    def send(self, text: str) -> None:
        """Queue CW, a word gap after whatever is going out."""
        if self._voice and self._voice.playing:
            self._voice.stop()
        self._keyer.send(text)

    def play(self, memory: int) -> None:
        """Play a voice memory, counted from 1, in place of whatever is going out."""
        if self._voice is None:
            self._bulletin.post(_("There is no rig with voice memories to play."))
            return
        if self.sending:
            self.stop()
        self._keyer.forget()
        self._voice.play(memory)

    def stop(self) -> None:
        self.release()

    def set_speed(self, wpm: int) -> None:
        self._keyer.set_speed(wpm)

    def take_notice(self) -> str:
        notice, self._bulletin.notice = self._bulletin.notice, ""
        return notice

    def _state(self) -> tuple[object, ...]:
        devices = self.rig_link, self.keyer_link, self.reading, self.wpm
        return *devices, self.sending, self.sent_text, self.unsent_text

    def _changed(self) -> None:
        # Deferred, so that on_change never runs inside a caller's order or a signal handler.
        if self._loop and not self._announcing and not self._loop.is_closed():
            self._announcing = True
            self._loop.call_soon_threadsafe(self._announce)

    def _announce(self) -> None:
        self._announcing = False
        state = self._state()
        if self._loop and (state != self._announced or self._bulletin.fresh):
            self._announced, self._bulletin.fresh = state, False
            self._on_change()
