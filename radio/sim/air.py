"""What a simulated transmitter puts on the air, in real time."""

import threading
import time
from collections.abc import Iterable

from radio.keyers import morse


class Air:
    """A simulated transmitter's output: the CW, voice memories and PTT, in real time."""

    def __init__(self) -> None:
        self.wpm = 20
        self.voice_seconds = 0.6
        self.played: list[int] = []
        self.ptt = False
        self._lock = threading.Lock()
        self._schedule: list[tuple[float, str]] = []  # each letter with the time it begins
        self._cw_ends = self._voice_ends = 0.0

    @property
    def keyed(self) -> str:
        """Every letter that has at least been begun, with single spaces between words."""
        now = time.monotonic()
        with self._lock:
            return " ".join("".join(text for at, text in self._schedule if at <= now).split())

    @property
    def waiting(self) -> int:
        """The number of queued letters that have not been begun."""
        now = time.monotonic()
        with self._lock:
            return sum(at > now for at, _text in self._schedule)

    @property
    def transmitting(self) -> bool:
        return self.ptt or time.monotonic() < max(self._cw_ends, self._voice_ends)

    def key(self, letters: Iterable[str]) -> None:
        """Queue letters after those that are already going out."""
        with self._lock:
            at = max(time.monotonic(), self._cw_ends)
            if at - self._cw_ends > 2.4 / self.wpm:  # the pause was heard as a word gap
                self._schedule.append((at, " "))
            for letter in letters:
                self._schedule.append((at, letter))
                at += morse.seconds(letter if letter in morse.CODE else " ", self.wpm)
            self._cw_ends = at

    def stop_cw(self) -> None:
        with self._lock:
            self._cw_ends = now = min(time.monotonic(), self._cw_ends)
            self._schedule = [entry for entry in self._schedule if entry[0] <= now]

    def play(self, memory: int) -> None:
        """Start a voice memory, or stop it with memory 0."""
        self._voice_ends = time.monotonic() + self.voice_seconds if memory else 0.0
        if memory:
            self.played.append(memory)
