"""Playback of the rig's voice memories."""

import asyncio

from radio.cat.base import CatDriver
from radio.cat.rig import Rig
from radio.errors import RadioError
from radio.i18n import _
from radio.spec import RadioOptions
from radio.status import StatusEvents

START_SECONDS = 1.5  # a rig still receiving after this long is not going to play


class VoiceMemory:
    """Plays a voice memory, polls the rig to see when it ends, and enforces a time limit."""

    def __init__(self, rig: Rig, options: RadioOptions, events: StatusEvents) -> None:
        self._rig = rig
        self._limit = options.voice_limit_s
        self._events = events
        self._task: asyncio.Task[None] | None = None
        rig.on_down.append(self._interrupt)

    @property
    def playing(self) -> bool:
        return self._task is not None

    def play(self, memory: int) -> None:
        cat, count = self._rig.cat, self._rig.model.voice_memories
        if not 1 <= memory <= count:
            self._events.post(_("The rig has voice memories 1 to {count}.").format(count=count))
        elif cat is None or not self._rig.status.ok:
            self._events.post(_("Not played: {problem}").format(problem=self._rig.status.problem))
        else:
            self._task = asyncio.create_task(self._play(cat, memory))
            self._events.changed()

    def stop(self) -> None:
        task, self._task = self._task, None
        if self._rig.cat:
            self._rig.cat.abort("voice")
        if task:
            task.cancel()
        self._events.changed()

    def _interrupt(self) -> None:
        if self.playing:
            self.stop()
            self._events.interrupted(_("Voice memory stopped: the rig was lost."))

    async def _play(self, cat: CatDriver, memory: int) -> None:
        try:
            async with asyncio.timeout(self._limit):
                await cat.play(memory, self._limit)
                if not await self._wait_for_end(cat):
                    self._events.interrupted(
                        _("The rig shows no transmission. Is the memory empty?")
                    )
                    # It may be playing all the same, so the time limit stays in force.
                    return
            cat.cancel_voice_limit()
        except TimeoutError:
            cat.abort("voice")
            notice = _("Voice memory stopped at the limit of {seconds} s.")
            self._events.interrupted(notice.format(seconds=self._limit))
        except RadioError as error:
            cat.abort("voice")
            self._events.interrupted(_("Not played: {problem}").format(problem=error))
        finally:
            if self._task is asyncio.current_task():
                self._task = None
                self._events.changed()

    async def _wait_for_end(self, cat: CatDriver) -> bool:
        """Wait for the rig to transmit and then stop. Return False if it never starts."""
        loop = asyncio.get_running_loop()
        deadline = loop.time() + START_SECONDS
        started = False
        while started or loop.time() < deadline:
            try:
                on_air = await cat.transmitting()
            except RadioError:  # a rig that stays unreadable is given up by the poll
                on_air = started
            if started and not on_air:
                return True
            started = on_air
            await asyncio.sleep(0.1)
        return False
