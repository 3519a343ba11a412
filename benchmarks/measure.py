"""What the benchmarks share: a program on a pty, invented logs, and statistics."""

import contextlib
import fcntl
import os
import random
import select
import statistics
import struct
import subprocess
import sys
import termios
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from datetime import UTC, datetime, timedelta
from pathlib import Path
from string import ascii_uppercase
from typing import NamedTuple, Self

import pyte

from logs.journal.entry_settings import EntrySettings
from logs.journal.events import new_id
from logs.journal.logbook import Logbook
from rules.model.qso import Qso

NOROSHI = os.environ.get("NOROSHI_PROGRAM", str(Path(sys.executable).with_name("noroshi")))
"""The program to measure. scripts/armhf names an emulated one."""
SETUP = EntrySettings("all-mie-33", 2027, "JA2ZZZ", "XA1", "25ME", practice=True)
BANDS = ("3.5", "14", "21", "28", "7")
PATIENCE = 120


def home_in(folder: Path) -> dict[str, str]:
    """An environment in which nothing of the user's is read or written."""
    homes = ("HOME", "XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_STATE_HOME")
    terminal = {"TERM": "xterm-256color", "LC_ALL": "C.UTF-8"}
    # An installed program does not compile its source at every start.
    bytecode = {"PYTHONDONTWRITEBYTECODE": ""}
    clock = {"NOROSHI_CLOCK_FOLDER": str(folder / "clock")}
    return os.environ | dict.fromkeys(homes, str(folder)) | terminal | bytecode | clock


def invented_calls(seed: int) -> Iterator[str]:
    dice, seen = random.Random(seed), set[str]()
    while True:
        call = f"J{dice.choice('AEFGHIJKLMNOPQRS')}{dice.randrange(10)}"
        call += "".join(dice.choices(ascii_uppercase, k=3))
        if call not in seen:
            seen.add(call)
            yield call


def invented_qsos(count: int) -> list[Qso]:
    """A fifth of them on each band, ending an hour ago on 7 MHz."""
    dice, calls = random.Random(1), invented_calls(1)
    first = datetime.now(UTC).replace(microsecond=0) - timedelta(hours=1, seconds=4 * count)
    return [
        Qso(
            new_id(),
            first + timedelta(seconds=4 * n),
            BANDS[n * len(BANDS) // count],
            "CW",
            next(calls),
            f"{dice.randrange(15, 90)}{dice.choice(('ME', 'MEJ', ''))}",
            *("25ME", "599", "599"),
        )
        for n in range(count)
    ]


def make_log(path: Path, qsos: Sequence[Qso], setup: EntrySettings = SETUP) -> Path:
    Logbook.create(path, setup).log_many(lambda: qsos)
    return path


def percentile(values: Sequence[float], percent: int) -> float:
    return statistics.quantiles(values, n=100, method="inclusive")[percent - 1]


class Response(NamedTuple):
    """How long the answer to a key took, and how many bytes it was."""

    seconds: float
    bytes: int


class Program:
    """Output is timed as it arrives and interpreted afterwards, so pyte's time is not counted."""

    def __init__(
        self,
        command: Sequence[str],
        environment: Mapping[str, str],
        size: tuple[int, int] = (80, 25),
        folder: Path | None = None,
    ) -> None:
        self.screen = pyte.Screen(*size)
        self._stream = pyte.ByteStream(self.screen)
        self._stream.use_utf8 = NOROSHI in command  # Tlf draws lines in the DEC character set
        # Noroshi asks how wide its lines are, and draws them in ASCII if there is no answer.
        self.screen.write_process_input = lambda answer: self.write(answer.encode())
        self._terminal, tty = os.openpty()
        fcntl.ioctl(tty, termios.TIOCSWINSZ, struct.pack("4H", size[1], size[0], 0, 0))
        self.started = time.perf_counter()
        self.process = subprocess.Popen(
            ["setsid", "--ctty", *command],
            stdin=tty,
            stdout=tty,
            stderr=tty,
            env=environment,
            cwd=folder,
        )
        os.close(tty)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self.process.kill()
        self.process.wait()
        os.close(self._terminal)

    def shows(self, text: str) -> bool:
        return any(text in line for line in self.screen.display)

    def row(self, number: int) -> str:
        cells = self.screen.buffer[number]
        return "".join(cells[column].data for column in range(self.screen.columns))

    def write(self, keys: bytes) -> None:
        os.write(self._terminal, keys)

    def listen(self, seconds: float) -> int:
        """Read for so long. Returns the number of bytes."""
        chunks = self._chunks(seconds)
        self._stream.feed(data := b"".join(data for _when, data in chunks))
        return len(data)

    def wait_for(self, has_come: Callable[[], bool], step: float = 0.03) -> tuple[float, int]:
        """When the output arrived that made `has_come` true, and the bytes read in all."""
        deadline, count, came = time.perf_counter() + PATIENCE, 0, None
        while came is None:
            if time.perf_counter() > deadline or self.process.poll() is not None:
                sys.exit("The program did not answer:\n" + "\n".join(self.screen.display))
            for when, data in self._chunks(step):
                self._stream.feed(data)
                count += len(data)
                came = came or (when if has_come() else None)
        return came, count

    def press(self, keys: bytes, has_come: Callable[[], bool], pause: float = 0.03) -> Response:
        start = time.perf_counter()
        self.write(keys)
        came, count = self.wait_for(has_come, pause)
        return Response(came - start, count)

    def cpu_seconds(self) -> float:
        """Of every thread, as the scheduler counts it."""
        tasks = Path(f"/proc/{self.process.pid}/task")
        with contextlib.suppress(OSError):
            return sum(int((t / "schedstat").read_text().split()[0]) for t in tasks.iterdir()) / 1e9
        ticks = Path(f"/proc/{self.process.pid}/stat").read_text().rpartition(")")[2].split()
        return (int(ticks[11]) + int(ticks[12])) / os.sysconf("SC_CLK_TCK")

    def megabytes(self) -> float:
        pages = Path(f"/proc/{self.process.pid}/statm").read_text().split()[1]
        return int(pages) * os.sysconf("SC_PAGE_SIZE") / 2**20

    def _chunks(self, seconds: float) -> list[tuple[float, bytes]]:
        chunks, deadline = [], time.perf_counter() + seconds
        while (left := deadline - time.perf_counter()) > 0:
            if select.select([self._terminal], [], [], left)[0]:
                try:
                    data = os.read(self._terminal, 1 << 16)
                except OSError:
                    break
                chunks.append((time.perf_counter(), data))
        return chunks
