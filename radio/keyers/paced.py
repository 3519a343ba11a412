"""The base class of keyers whose device turns text into Morse itself.

Text is written a chunk at a time, just ahead of the keying. Buffers therefore never overflow, and
little is left in one if the cable is pulled before it can be cleared. Letters that the
operator may yet change are held back until the last moment, since a device gives nothing back.
"""

import asyncio

from radio.cat.base import TextBufferSpec
from radio.errors import RadioError
from radio.keyers import morse
from radio.keyers.base import Keyer
from radio.spec import RadioOptions
from radio.status import StatusEvents

LEAD_LETTERS = 3  # letters still unsent when the next chunk is sent
LEAD_SECONDS = 0.3  # the same for letters that were held back: time for a slow CAT port
POLL_SECONDS = 0.02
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
        is_unkeyed_gap = len(chunk) == 1 and not text_buffer.leading_space
        if letter == " " and (is_unkeyed_gap or not text_buffer.buffered):
            break
    return len(chunk), "".join(chunk)


class PacedKeyer(Keyer):
    """Sends text to a device in chunks, and estimates its progress from the speed."""

    _task: asyncio.Task[None] | None = None
    _submitted = 0  # how many of the letters the device has been given
    _is_timing_gap = False  # the last chunk was a word gap, which is made by waiting

    @property
    def joins_letters(self) -> bool:
        return self._text_buffer().joins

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

    def _can_change(self, position: int) -> bool:
        is_in_time = position > self._submitted or (
            position == self._submitted and self.joins_letters
        )
        # A transmission keeps its first letter, even in the moment before the device has it.
        return is_in_time and position > self._sent_count

    def _queue(self, letters: list[str], dropped: int) -> None:
        if self._task is None:
            self._submitted = self._sent_count
            self._task = asyncio.create_task(self._transmit())

    async def _transmit(self) -> None:
        try:
            await self._pace()
        except RadioError as error:
            self._interrupt(str(error))
        else:
            self._task = None
            self._finish()

    async def _pace(self) -> None:
        loop = asyncio.get_running_loop()
        first, due = self._sent_count, loop.time()
        while self._sent_count < len(self._letters):
            unsent = self._submitted - self._sent_count
            if not unsent:
                await self._submit_chunk(is_first=self._submitted == first)
                due = loop.time()
            elif unsent <= LEAD_LETTERS and self._can_submit_early and not self._is_holding:
                await self._submit_chunk()
            due += morse.seconds(self._letters[self._sent_count], self.wpm)
            await self._wait_for_letter(due)
            self._sent_count += 1
            self._events.changed()
            while self._sent_count == len(self._letters) and self._is_busy():
                if loop.time() > due + MAX_OVERRUN:
                    break
                await asyncio.sleep(POLL_SECONDS)

    async def _wait_for_letter(self, due: float) -> None:
        """Wait for the current letter's end, and meanwhile keep the device from running dry."""
        loop = asyncio.get_running_loop()
        while loop.time() < due:
            following = self._letters[self._sent_count + 1 : self._submitted]
            runs_dry = due + sum(morse.seconds(letter, self.wpm) for letter in following)
            wait = runs_dry - LEAD_SECONDS - loop.time()
            if wait <= 0 and self._can_submit_early:
                await self._submit_chunk()
            else:
                await asyncio.sleep(min(max(wait, POLL_SECONDS), due - loop.time()))

    @property
    def _can_submit_early(self) -> bool:
        has_more = self._submitted < len(self._letters)
        return has_more and self._text_buffer().buffered and not self._is_timing_gap

    @property
    def _is_holding(self) -> bool:
        return self.joins_letters and self._may_change_at(self._submitted)

    async def _submit_chunk(self, is_first: bool = False) -> None:
        """Give the device the next chunk. It ends where the letters may yet change."""
        start, text_buffer = self._submitted, self._text_buffer()
        later = range(start + 1, len(self._letters)) if text_buffer.joins else ()
        end = next(filter(self._may_change_at, later), len(self._letters))
        count, text = next_chunk(self._letters[start:end], text_buffer)
        self._submitted += count
        self._is_timing_gap = not text.strip()
        if not self._is_timing_gap:  # some rigs take a blank chunk as a command to stop
            await self._send_chunk(text, is_first)


class SimKeyer(PacedKeyer):
    """The `sim` keyer, which takes as long as real Morse and keys nothing."""

    def __init__(self, options: RadioOptions, events: StatusEvents) -> None:
        super().__init__(options, events)
        self.up()
