"""The base class of keyers whose device turns text into Morse itself.

Text is written a chunk at a time, just ahead of the keying. Buffers therefore never overflow, and
little is left in one if the cable is pulled before it can be cleared.
"""

import asyncio

from radio.cat.base import TextBufferSpec
from radio.errors import RadioError
from radio.keyers import morse
from radio.keyers.base import Keyer
from radio.spec import RadioOptions
from radio.status import StatusEvents

LEAD_LETTERS = 3  # letters still unsent when the next chunk is sent
MAX_OVERRUN = 3.0  # seconds that a device may stay busy beyond the estimate


def next_chunk(letters: list[str], text_buffer: TextBufferSpec) -> tuple[int, str]:
    """Return the next chunk's length in letters, and its text. Chunks end between words."""
    chunk: list[str] = []
    boundary = 0
    for letter in letters:
        encoded = text_buffer.substitutions.get(letter, letter)
        if sum(map(len, chunk)) + len(encoded) > text_buffer.size:
            chunk = chunk[: boundary or None]
            break
        chunk.append(encoded)
        if letter == " " and len(chunk) > 1:
            boundary = len(chunk)
        if letter == " " and not text_buffer.buffered:
            break
    return len(chunk), "".join(chunk)


class PacedKeyer(Keyer):
    """Sends text to a device in chunks, and estimates its progress from the speed."""

    _task: asyncio.Task[None] | None = None

    def stop(self) -> None:
        super().stop()
        task, self._task = self._task, None
        if task:
            task.cancel()

    def _text_buffer(self) -> TextBufferSpec:
        return TextBufferSpec(24, {})

    async def _send_chunk(self, text: str, first: bool) -> None:
        """Send the device one chunk. `first` is true when it begins a transmission."""

    def _is_busy(self) -> bool:
        """Whether the device says that it is still keying."""
        return False

    def _queue(self, letters: list[str]) -> None:
        if self._task is None:
            self._task = asyncio.create_task(self._transmit())

    async def _transmit(self) -> None:
        try:
            await self._pace()
        except RadioError as error:
            self._interrupt(str(error))
        else:
            self._task, self.sending = None, False
            self._events.changed()

    async def _pace(self) -> None:
        loop = asyncio.get_running_loop()
        text_buffer = self._text_buffer()
        lead = LEAD_LETTERS if text_buffer.buffered else 0
        submitted, due = 0, loop.time()
        while self._sent_count < len(self._letters):
            unsent = submitted - self._sent_count
            if submitted < len(self._letters) and unsent <= lead:
                count, text = next_chunk(self._letters[submitted:], text_buffer)
                if text.strip():  # some rigs take a blank chunk as a command to stop
                    await self._send_chunk(text, first=submitted == 0)
                submitted += count
                if not unsent:
                    due = loop.time()
            due += morse.seconds(self._letters[self._sent_count], self.wpm)
            await asyncio.sleep(due - loop.time())
            self._sent_count += 1
            self._events.changed()
            while self._sent_count == len(self._letters) and self._is_busy():
                if loop.time() > due + MAX_OVERRUN:
                    break
                await asyncio.sleep(0.02)


class SimKeyer(PacedKeyer):
    """The `sim` keyer, which takes as long as real Morse and keys nothing."""

    def __init__(self, options: RadioOptions, events: StatusEvents) -> None:
        super().__init__(options, events)
        self.up()
