"""The guard: a process that times line keying and stops the transmitter when the logger dies.

It runs as `python -I -S guard_process.py FD`, with nothing but the standard library, and
shares the logger's open port as FD. Commands are lines on standard input:

    last HEX...                      commands to write when the logger is gone
    limit WHEN HEX                   write HEX at that monotonic time; bare `limit` cancels
    lines KEY PTT LEAD TAIL          take charge of these lines; answers `ready`
    speed WPM
    key TAG DROP PATTERN...          letters as dots and dashes, `/` for a word gap, in place of
                                     the last DROP that were queued; answers `sent TAG` after
                                     each, or stops and answers `late TAG` if those have begun
    stop

End of input means that the logger is gone, however it went.
"""

import fcntl
import os
import select
import signal
import struct
import sys
import termios
import time
from collections import deque
from collections.abc import Iterator
from contextlib import suppress

TRACE_VARIABLE = "NOROSHI_KEY_TRACE"
GPIO_SET_VALUES = 0xC010B40F  # GPIO_V2_LINE_SET_VALUES_IOCTL in linux/gpio.h
MODEM_BITS = {"dtr": termios.TIOCM_DTR, "rts": termios.TIOCM_RTS}
GPIO_BITS = {"gpio0": 1, "gpio1": 2}
NO_LINE = "-"
MIN_WPM = 5  # caps key-down time at one dah of 0.72 s
SPIN_SECONDS = 0.0015  # waking from sleep is too inexact for the last moment before an edge
REPEAT_AFTER = 0.06  # on a shared wire, a stop can collide with a reply


class OutputLines:
    """The key line and the PTT line of one open port."""

    def __init__(self, fd: int, key: str, ptt: str) -> None:
        self._fd = fd
        self.names = {"key": key, "ptt": ptt}
        self._trace = os.environ.get(TRACE_VARIABLE)

    def set(self, role: str, on: bool, due: float | None = None) -> None:
        """Raise or lower the "key" or "ptt" line. `due` is when it should have, for the trace."""
        name = self.names[role]
        if name == NO_LINE:
            return
        try:
            if name in GPIO_BITS:
                bit = GPIO_BITS[name]
                fcntl.ioctl(self._fd, GPIO_SET_VALUES, struct.pack("QQ", bit * on, bit))
            else:
                request = termios.TIOCMBIS if on else termios.TIOCMBIC
                fcntl.ioctl(self._fd, request, struct.pack("I", MODEM_BITS[name]))
        except OSError:
            if not self._trace:  # a traced port may be a pty, which has no lines
                raise
        if self._trace:
            now = time.monotonic()
            with open(self._trace, "a") as trace:  # noqa: PTH123 (pathlib costs a megabyte)
                trace.write(f"{now:.6f} {due or now:.6f} {role} {name} {on:d}\n")

    def drop(self) -> None:
        """Lower both lines, the key first."""
        try:
            self.set("key", False)
        finally:
            self.set("ptt", False)


class MorseTimer:
    """Keys queued letters on the lines, one edge at a time.

    `due` is the time of the next edge, or None when idle. Each is counted from the one before it,
    so that errors do not add up.
    """

    def __init__(self, lines: OutputLines, lead: float, tail: float) -> None:
        self.lines = lines
        self.dit = 1.2 / MIN_WPM
        self.due: float | None = None
        self._lead, self._tail = lead, tail
        self._quiet_until = 0.0
        self._is_in_word_gap = False
        self._letters: deque[tuple[str, str]] = deque()
        self._steps: Iterator[float] = iter(())

    def add(self, tag: str, drop: int, patterns: list[str]) -> None:
        """Queue letters in place of the last `drop`."""
        if drop == len(self._letters) + 1 and self._is_in_word_gap:
            # The command crossed with the start of the gap, which is silent and can be given up.
            self._letters.clear()
            self._is_in_word_gap = False
            self._steps, self.due = self._transmission(0), time.monotonic()
        elif drop > len(self._letters):
            self.stop()
            report(f"late {tag}")
            return
        else:
            for _letter in range(drop):
                self._letters.pop()
        self._letters.extend((tag, pattern) for pattern in patterns)
        if self.due is None and self._letters:
            self._steps = self._transmission(self._lead)
            self.due = max(time.monotonic(), self._quiet_until)

    def stop(self) -> None:
        if self.due:  # a new message must not run into the broken-off letter
            self._quiet_until = time.monotonic() + 3 * self.dit
        self._letters.clear()
        self.due, self._is_in_word_gap = None, False
        self.lines.drop()

    def step(self) -> None:
        """Busy-wait until the next edge is due, and make it."""
        assert self.due is not None
        while (now := time.monotonic()) < self.due:
            pass
        pause = next(self._steps, None)
        # After a stall, catching up would squeeze the next elements into something else.
        start = now if now - self.due > self.dit / 2 else self.due
        self.due = None if pause is None else start + pause

    def _transmission(self, lead: float) -> Iterator[float]:
        """Switch the lines, yielding the seconds to wait in between."""
        self.lines.set("ptt", True, self.due)
        yield max(lead, SPIN_SECONDS)
        tail_left = 0.0
        while self._letters or tail_left > 0:
            if self._letters:
                yield from self._letter(*self._letters.popleft())
                tail_left = self._tail - 3 * self.dit
            else:  # in short waits, so that a new message need not sit out the tail
                yield min(tail_left, 0.02)
                tail_left -= 0.02
        self.lines.set("ptt", False, self.due)

    def _letter(self, tag: str, pattern: str) -> Iterator[float]:
        dit = self.dit
        if pattern == "/":
            self._is_in_word_gap = True
            yield 4 * dit
            self._is_in_word_gap = False
        else:
            for position, mark in enumerate(pattern, 1):
                self.lines.set("key", True, self.due)
                yield 3 * dit if mark == "-" else dit
                self.lines.set("key", False, self.due)
                yield 3 * dit if position == len(pattern) else dit
        report(f"sent {tag}")


class GuardLoop:
    """The main loop, which runs the logger's commands and keeps the deadlines."""

    def __init__(self, fd: int) -> None:
        self._fd = fd
        self._morse: MorseTimer | None = None
        self._exit_commands: list[bytes] = []
        self._limit: tuple[float, bytes] | None = None

    def run(self) -> None:
        """Run until standard input ends."""
        unread = b""
        while True:
            if select.select([0], [], [], self._idle_seconds())[0]:
                data = os.read(0, 65536)
                if not data:
                    return
                *commands, unread = (unread + data).split(b"\n")
                for command in commands:
                    self._execute(*command.decode().split())
            elif self._limit and time.monotonic() >= self._limit[0]:
                self._write(self._limit[1])
                self._limit = None
            elif self._morse and self._morse.due and self._idle_seconds() == 0:
                self._morse.step()

    def stop_transmitting(self) -> None:
        """Lower the lines and write the exit commands, twice in case of a collision."""
        if self._morse:
            with suppress(OSError):
                self._morse.stop()
        for pause in (0, REPEAT_AFTER) if self._exit_commands else ():
            time.sleep(pause)
            for command in self._exit_commands:
                self._write(command)

    def _idle_seconds(self) -> float | None:
        times = [self._limit[0]] if self._limit else []
        if self._morse and self._morse.due:
            times.append(self._morse.due - SPIN_SECONDS)
        return max(0.0, min(times) - time.monotonic()) if times else None

    def _execute(self, command: str, *arguments: str) -> None:
        if command == "last":
            self._exit_commands = [bytes.fromhex(word) for word in arguments]
        elif command == "limit":
            self._limit = (float(arguments[0]), bytes.fromhex(arguments[1])) if arguments else None
        elif command == "lines":
            key, ptt, lead, tail = arguments
            self._morse = MorseTimer(OutputLines(self._fd, key, ptt), float(lead), float(tail))
            self._morse.stop()
            with suppress(OSError):  # only where the user's limits allow it
                os.sched_setscheduler(0, os.SCHED_FIFO, os.sched_param(1))
            report("ready")
        elif self._morse and command == "speed":
            self._morse.dit = 1.2 / max(MIN_WPM, int(arguments[0]))
        elif self._morse and command == "key":
            self._morse.add(arguments[0], int(arguments[1]), list(arguments[2:]))
        elif self._morse and command == "stop":
            self._morse.stop()

    def _write(self, command: bytes) -> None:
        with suppress(OSError):
            os.write(self._fd, command)


def report(line: str) -> None:
    """Send one line to the logger."""
    with suppress(OSError):  # a logger that is not listening must not hold up the keying
        os.write(1, line.encode() + b"\n")


def main() -> None:
    os.set_blocking(1, False)
    signals = (signal.SIGTERM, signal.SIGHUP, signal.SIGINT, signal.SIGTSTP)
    for number in signals:
        signal.signal(number, signal.default_int_handler)
    guard = GuardLoop(int(sys.argv[1]))
    try:
        guard.run()
    finally:
        signal.pthread_sigmask(signal.SIG_BLOCK, signals)
        guard.stop_transmitting()


if __name__ == "__main__":
    main()
