"""Noroshi beside Tlf, through a pty, with the same log and the same keys.

    python benchmarks/screen.py [--qsos 60] [--idle 60]

Needs the Debian packages tlf and hamradio-files. docs/performance.md explains each figure.
"""

import argparse
import json
import os
import statistics
import subprocess
import tempfile
import time
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from measure import (
    NOROSHI,
    Program,
    home_in,
    invented_calls,
    invented_qsos,
    make_log,
    percentile,
)

from logs.lookup.callsign_index import DEBIAN_MASTER
from radio.sim import simulate

SMALL, LARGE = 2_000, 20_000
STARTS = 5
METRES = {"3.5": 80, "7": 40, "14": 20, "21": 15, "28": 10}


class Logger(NamedTuple):
    """How to start one of the two loggers, and where it shows what."""

    command: Sequence[str]
    folder: Path
    entry_line: tuple[int, int]
    """The row of the entry line, and the column at which its fields begin."""
    log_key: bytes
    first_number: int
    shows_qso: Callable[[Program, int], bool]
    """Whether the screen shows the QSO with this serial number as logged."""

    def typed_on(self, program: Program) -> str:
        row, column = self.entry_line
        return program.row(row)[column:]

    @contextmanager
    def running(self, *options: str) -> Iterator[tuple[Program, float]]:
        """Ready means that the last QSO of the log is on the screen."""
        with Program(
            [*self.command, *options], home_in(self.folder), folder=self.folder
        ) as program:
            came, _bytes = program.wait_for(
                lambda: self.shows_qso(program, self.first_number - 1), 0.005
            )
            yield program, came - program.started


def noroshi(folder: Path, count: int) -> Logger:
    log = make_log(folder / "log.jsonl", invented_qsos(count))

    def shows_qso(program: Program, number: int) -> bool:
        return program.row(11).lstrip().startswith(f"{number} ")

    return Logger([NOROSHI, "open", str(log)], folder, (13, 0), b"\r", count + 1, shows_qso)


def tlf(folder: Path, count: int) -> Logger:
    folder.mkdir()
    (folder / "logcfg.dat").write_text("RULES=wpx\nCALL=JA2ZZZ\nPARTIALS\nCHECKWINDOW\n")
    # Without this file Tlf shows its licence, and waits.
    (folder / ".paras").write_text("# Call  ----\nJA2ZZZ\n")
    rows = (
        f"{METRES[q.band]:3}CW  {q.time:%d-%b-%y %H:%M} {n:04}  {q.call:15}599  599  {n % 999:03}"
        for n, q in enumerate(invented_qsos(count), 1)
    )
    (folder / "wpx.log").write_text("".join(f"{row:76}1{'':10}\n" for row in rows))

    def shows_qso(program: Program, number: int) -> bool:
        return f" {number + 1:04} " in program.row(12)

    return Logger(["tlf", "-n", "-r"], folder, (12, 26), b"\\", count + 1, shows_qso)


def work(
    logger: Logger, program: Program, call: str, number: int, into: dict[str, list[float]]
) -> None:
    """One QSO, a key at a time. Space moves the cursor only, and so has no echo to time."""
    exchange = f"{10 + number % 80}"
    for text in (call, exchange):
        for length in range(1, len(text) + 1):
            before = logger.typed_on(program)

            def is_echoed(shown: str = text[:length], before: str = before) -> bool:
                return logger.typed_on(program).count(shown) > before.count(shown)

            response = program.press(text[length - 1].lower().encode(), is_echoed)
            into["key"].append(response.seconds)
            if text == call and length >= 5:
                into["late_key"].append(response.seconds)
            into["bytes"].append(response.bytes)
        if text == call:
            program.write(b" ")
            into["bytes"].append(program.listen(0.03))
    response = program.press(logger.log_key, lambda: logger.shows_qso(program, number))
    into["enter"].append(response.seconds)
    into["bytes"].append(response.bytes + program.listen(0.1))


def first_qso(logger: Logger, program: Program, call: str) -> float:
    """Send a whole QSO the moment that the program looks ready, and time it until it is logged."""
    keys = f"{call} 54".encode() + logger.log_key
    return program.press(keys, lambda: logger.shows_qso(program, logger.first_number)).seconds


def during(command: str, done: str, logger: Logger, program: Program) -> dict[str, float]:
    """Run a slow command, and time letters and the stop key until it shows that it is done."""

    def is_sending() -> bool:
        return any(program.row(row).startswith(" TX ") for row in range(20, 25))

    def has_letter() -> bool:
        return any("Call J " in program.row(row) for row in range(12, 24))

    start, keys, stops = time.perf_counter(), [], []
    program.write(f":{command}\r".encode())
    is_done = False
    while not is_done:
        is_done = program.shows(done)  # one more round, for the drawing of the result
        keys.append(program.press(b"j", has_letter, 0.005).seconds)
        keys.append(program.press(b"\x7f", lambda: not has_letter(), 0.005).seconds)
        program.press(b"\x1bOP", is_sending, 0.005)
        stops.append(program.press(b"\x03", lambda: not is_sending(), 0.005).seconds)
    seconds = time.perf_counter() - start
    program.press(b"\x03", lambda: not program.shows(done))
    return {
        f"{command}_seconds": seconds,
        f"{command}_worst_key_ms": max(keys) * 1000,
        f"{command}_worst_stop_ms": max(stops) * 1000,
    }


def background_work(logger: Logger) -> dict[str, float]:
    with logger.running("--keyer", "sim") as (program, _seconds):
        program.listen(2)
        figures = during("check", "Entry check: ", logger, program)
        return figures | during("export", "Wrote ", logger, program)


def bare_append(path: Path) -> float:
    with path.open("ab", buffering=0) as file:
        start = time.perf_counter()
        file.write(b"x" * 299 + b"\n")
        os.fdatasync(file.fileno())
        return time.perf_counter() - start


def idle(programs: dict[str, Program], seconds: float) -> dict[str, dict[str, float]]:
    """All at once, so that each sees the same minute go by."""
    used = {name: program.cpu_seconds() for name, program in programs.items()}
    output, start = dict.fromkeys(programs, 0), time.perf_counter()
    while (spent := time.perf_counter() - start) < seconds:
        for name, program in programs.items():
            output[name] += program.listen(0.1)
    return {
        name: {
            "idle_bytes_per_s": output[name] / spent,
            "idle_cpu_percent": 100 * (program.cpu_seconds() - used[name]) / spent,
            "memory_mb": program.megabytes(),
        }
        for name, program in programs.items()
    }


def command_seconds(logger: Logger, name: str) -> float:
    start = time.perf_counter()
    command = [NOROSHI, name, logger.command[-1]]
    subprocess.run(command, env=home_in(logger.folder), capture_output=True, check=True)
    return time.perf_counter() - start


def measure(folder: Path, qsos: int, idle_seconds: float) -> dict[str, dict[str, float]]:
    """Return the figures of each logger, and their ratios."""
    loggers = {
        "tlf": tlf(folder / "tlf", SMALL),
        "noroshi": noroshi(folder / "small", SMALL),
        "noroshi_20000": noroshi(folder / "large", LARGE),
    }
    samples: dict[str, dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
    for call in islice(invented_calls(3), STARTS):
        for name, logger in loggers.items():
            with logger.running() as (program, seconds):
                samples[name]["start"].append(seconds)
                if name != "tlf":
                    samples[name]["first_qso"].append(first_qso(logger, program, call))
                    loggers[name] = logger._replace(first_number=logger.first_number + 1)
            for command in ("score", "export") if name != "tlf" else ():
                samples[name][command].append(command_seconds(logger, command))
    with ExitStack() as stack:
        programs = {name: stack.enter_context(one.running())[0] for name, one in loggers.items()}
        rig = stack.enter_context(simulate("ic-705", folder / "rig"))
        polling = stack.enter_context(noroshi(folder / "radio", SMALL).running("--rig", rig.spec))[
            0
        ]
        for program in (*programs.values(), polling):
            program.listen(1)
        # QSO by QSO in turn, so that a slow moment of the machine falls on all alike.
        for n, call in enumerate(islice(invented_calls(2), qsos)):
            for name, logger in loggers.items():
                work(logger, programs[name], call, logger.first_number + n, samples[name])
            samples["disk"]["append"].append(bare_append(folder / "bare"))
        results = idle(programs | {"noroshi_with_rig": polling}, idle_seconds)
    for name, kinds in samples.items():
        figures = results.setdefault(name, {})
        for kind, values in kinds.items():
            if kind == "bytes":
                figures["bytes_per_key"] = statistics.mean(values)
            else:
                figures[f"{kind}_median_ms"] = statistics.median(values) * 1000
        if "key" in kinds:
            figures["key_p99_ms"] = percentile(kinds["key"], 99) * 1000
    results["noroshi_20000_busy"] = background_work(noroshi(folder / "busy", LARGE))
    ours = results["noroshi"]
    results["noroshi_over_tlf"] = {
        k: ours[k] / value for k, value in results["tlf"].items() if value
    }
    return results


def main() -> None:
    parser = argparse.ArgumentParser(description="Noroshi beside Tlf.")
    parser.add_argument("--qsos", type=int, default=60, help="QSOs to type into each")
    parser.add_argument("--idle", type=float, default=60, help="seconds to watch them idle")
    arguments = parser.parse_args()
    if not DEBIAN_MASTER.exists():
        parser.error("install hamradio-files, so that both search a master list")
    # Not in /tmp, which may be in memory.
    with tempfile.TemporaryDirectory(prefix=".benchmark-", dir=Path.cwd()) as folder:
        results = measure(Path(folder), arguments.qsos, arguments.idle)
    rounded = {name: {k: round(v, 2) for k, v in one.items()} for name, one in results.items()}
    print(json.dumps(rounded, indent=2))


if __name__ == "__main__":
    main()
