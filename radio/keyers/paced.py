"""Keyers that make their own Morse from text.

Text is handed over a piece at a time, just ahead of the keying. Buffers therefore never
overflow, and little is left in one if the cable is pulled before it can be cleared.
"""

import asyncio

from radio.cat.base import TextBufferSpec
from radio.errors import RadioError
from radio.keyers import morse
from radio.keyers.base import Keyer
from radio.spec import RadioOptions
from radio.status import StatusEvents

AHEAD = 3  # letters still unsent when the next piece is handed over
LONGEST_OVERRUN = 3.0  # seconds that a device may stay busy beyond the estimate


def next_piece(letters: list[str], feed: TextBufferSpec) -> tuple[int, str]:
    """How many letters go into the next piece, and its text. Pieces end between words."""
    spelt: list[str] = []
    boundary = 0
    for letter in letters:
        written = feed.spelling.get(letter, letter)
        if sum(map(len, spelt)) + len(written) > feed.size:
            spelt = spelt[: boundary or None]
            break
        spelt.append(written)
        if letter == " " and len(spelt) > 1:
            boundary = len(spelt)
        if letter == " " and not feed.buffered:
            break
    return len(spelt), "".join(spelt)


class PacedKeyer(Keyer):
    _task: asyncio.Task[None] | None = None

    def stop(self) -> None:
        super().stop()
        task, self._task = self._task, None
        if task:
            task.cancel()

    def _feed(self) -> TextBufferSpec:
        return TextBufferSpec(24, {})

    async def _hand_over(self, text: str, first: bool) -> None:
        """Give the device one piece; `first` when it begins a transmission."""

    def _busy(self) -> bool:
        """Whether the device says that it is still keying."""
        return False

    def _queue(self, letters: list[str]) -> None:
        if self._task is None:
            self._task = asyncio.create_task(self._transmit())

    async def _transmit(self) -> None:
        try:
            await self._pace()
        except RadioError as error:
            self._cut_short(str(error))
        else:
            self._task, self.sending = None, False
            self._bulletin.changed()

    async def _pace(self) -> None:
        loop = asyncio.get_running_loop()
        feed = self._feed()
        given, due = 0, loop.time()
        while self._sent < len(self._letters):
            unsent = given - self._sent
            if given < len(self._letters) and unsent <= (AHEAD if feed.buffered else 0):
                count, text = next_piece(self._letters[given:], feed)
                if text.strip():  # some rigs take a blank piece as an order to stop
                    await self._hand_over(text, first=given == 0)
                given += count
                if not unsent:
                    due = loop.time()
            due += morse.seconds(self._letters[self._sent], self.wpm)
            await asyncio.sleep(due - loop.time())
            self._sent += 1
            self._bulletin.changed()
            while self._sent == len(self._letters) and self._busy():
                if loop.time() > due + LONGEST_OVERRUN:
                    break
                await asyncio.sleep(0.02)


class SimKeyer(PacedKeyer):
    """Takes as long as real Morse and keys nothing."""

    def __init__(self, options: RadioOptions, bulletin: StatusEvents) -> None:
        super().__init__(options, bulletin)
        self.up()
