"""Eight positions on a log of 20,000 QSOs: on one Pi, and on eight through nats-server.

    python benchmarks/positions.py [--positions 8] [--qsos 20000] [--rounds 150]

Every position is the real `noroshi` on a pty. The eight "Pis" are eight home folders on this
machine, so they share its cores and its disk, and the network is loopback. While keys are timed
at one position, the others log two QSOs a second between them. A lone position is timed before
and after, so that a drift in the machine's speed does not pass for a difference. Keys with several
Pis are timed twice: with all processes alike, and with the others giving way to the timed one,
since a real Pi does not share its processor with seven others.
"""

import argparse
import json
import os
import random
import shutil
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from statistics import median

from measure import (
    NOROSHI,
    PATIENCE,
    SETUP,
    Program,
    home_in,
    invented_calls,
    invented_qsos,
    make_log,
    percentile,
)

from logs.journal.events import new_id
from logs.journal.logbook import Logbook

BANDS = ("7", "21", "3.5", "14", "28", "50", "144", "1.9")
TOKEN = "benchmark"
BACKLOG = 0.1
"""The share of the log that one position works while the server is down."""
CALLS = invented_calls(2)


class Server:
    """A NATS server on loopback, which the benchmark starts and stops."""

    def __init__(self, folder: Path) -> None:
        program = shutil.which("nats-server", path=os.environ["PATH"] + ":/usr/sbin")
        self._program = program or sys.exit("This needs the Debian package nats-server.")
        self._folder, self._port, self.pid = folder, -1, 0

    @property
    def url(self) -> str:
        return f"nats://{TOKEN}@127.0.0.1:{self._port}"

    @contextmanager
    def running(self) -> Iterator[None]:
        where = ("-a", "127.0.0.1", "-p", self._port, "--ports_file_dir", self._folder)
        command = (self._program, "-js", "-sd", self._folder / "store", "--auth", TOKEN, *where)
        self._folder.mkdir(exist_ok=True)
        with subprocess.Popen(list(map(str, command)), stderr=subprocess.DEVNULL) as process:
            try:
                wait(partial(self._read_port, process.pid))
                self.pid = process.pid
                yield
            finally:
                process.kill()

    def lose_store(self) -> None:
        shutil.rmtree(self._folder / "store")

    def _read_port(self, pid: int) -> bool:
        with suppress(OSError, ValueError):
            ports = json.loads((self._folder / f"nats-server_{pid}.ports").read_text())
            self._port = int(ports["nats"][0].rpartition(":")[2])
            return True
        return False


def wait(has_come: Callable[[], bool]) -> None:
    deadline = time.perf_counter() + PATIENCE
    while not has_come():
        if time.perf_counter() > deadline:
            sys.exit("Waited in vain.")
        time.sleep(0.01)


def when_shown(program: Program, text: str) -> float:
    if program.shows(text):
        return time.perf_counter()
    return program.wait_for(partial(program.shows, text), step=0.01)[0]


def when_linked(program: Program) -> float:
    """With nothing unsent."""

    def linked() -> bool:
        return program.shows("sync ok") and not program.shows("sync ok +")

    return time.perf_counter() if linked() else program.wait_for(linked, step=0.01)[0]


def journal_in(home: Path) -> Path:
    return home / "contest-logs" / "club.jsonl"


def sit(stack: ExitStack, home: Path, number: int, *options: str) -> Program:
    home.mkdir(exist_ok=True)
    command = [NOROSHI, "open", "club", "--position", f"p{number}", *options]
    program = stack.enter_context(Program(command, home_in(home)))
    when_shown(program, "RST 599")
    program.write(BANDS[number % len(BANDS)].encode() + b"\r")
    return program


@contextmanager
def others_logging(others: Sequence[Program]) -> Iterator[None]:
    done, dice, calls = threading.Event(), random.Random(3), invented_calls(3)

    def work() -> None:
        while others and not done.wait(dice.expovariate(2)):
            dice.choice(others).write(f"{next(calls)} 54ME\r".encode())

    thread = threading.Thread(target=work)
    thread.start()
    try:
        yield
    finally:
        done.set()
        thread.join()


@contextmanager
def giving_way(pids: Sequence[int]) -> Iterator[None]:
    """Let some processes run only while no other wants the core. Only root can undo that."""

    def schedule(policy: int) -> None:
        for task in (task for pid in pids for task in Path(f"/proc/{pid}/task").iterdir()):
            with suppress(ProcessLookupError, PermissionError):
                os.sched_setscheduler(int(task.name), policy, os.sched_param(0))

    schedule(os.SCHED_IDLE)
    try:
        yield
    finally:
        schedule(os.SCHED_OTHER)


def key_times(programs: Sequence[Program], rounds: int) -> list[float]:
    typist, *others = programs
    typist.listen(2)  # the lists for partial check load in the background
    times = []
    with others_logging(others):
        for _round in range(rounds):
            call = next(CALLS)
            for length, key in enumerate(call, 1):
                echoed = partial(typist.shows, f"Call {call[:length]} ")
                times.append(typist.press(key.encode(), echoed).seconds)
            typist.press(b"\x7f" * len(call), partial(typist.shows, "Call   "))
            for other in others:
                other.listen(0.001)
    return times


def appearing_times(programs: Sequence[Program], rounds: int) -> list[float]:
    """From Enter at one position to the call on the screen of another; each takes its turn."""
    times = []
    for number in range(min(rounds, 40)):
        typist, watcher = programs[0], programs[1 + number % (len(programs) - 1)]
        call = next(CALLS)
        typist.press(f"{call} 54ME".encode(), partial(typist.shows, "Rcvd 54ME"))
        for program in programs:
            program.listen(0.001)
        start = time.perf_counter()
        typist.write(b"\r")
        times.append(watcher.wait_for(partial(watcher.shows, call), step=0.1)[0] - start)
    return times


def catching_up(programs: Sequence[Program], home: Path, server: Server, count: int) -> float:
    """From the server's start until the last QSO of a backlog is on every screen."""
    for program in programs:
        when_shown(program, "SYNC DOWN")
    book, call = Logbook(journal_in(home), "backlog"), next(CALLS)
    *backlog, last = (qso._replace(id=new_id()) for qso in invented_qsos(count))
    for qso in (*backlog, last._replace(call=call, time=book.clock())):
        book.log(qso)
    when_shown(programs[0], call)
    start = time.perf_counter()
    with server.running():
        for program in programs:
            when_shown(program, call)
            when_linked(program)
        return time.perf_counter() - start


def row(name: str, figure: str) -> None:
    print(f"| {name} | {figure} |", flush=True)


def spread(times: Sequence[float], percent: int = 99) -> str:
    return f"{median(times) * 1e3:.1f} ms, p{percent} {percentile(times, percent) * 1e3:.1f} ms"


def lone(home: Path, rounds: int) -> list[float]:
    with ExitStack() as stack:
        return key_times([sit(stack, home, 0)], rounds)


def one_pi(home: Path, positions: int, rounds: int) -> list[float]:
    with ExitStack() as stack:
        programs = [sit(stack, home, number) for number in range(positions)]
        keys = key_times(programs, rounds)
        row("One Pi: Enter to another screen", spread(appearing_times(programs, rounds), 95))
        return keys


def several_pis(home: Path, positions: int, rounds: int, backlog: int) -> dict[str, list[float]]:
    server = Server(home.with_name("nats"))
    with ExitStack() as stack:
        with server.running():
            first = sit(stack, home, 0, "--sync", server.url)
            when_linked(first)
            row("Start, and send the whole log", f"{time.perf_counter() - first.started:.1f} s")
            programs, joins = [first], []
            for number in range(1, positions):
                programs.append(
                    sit(stack, home.with_name(f"pi{number}"), number, "--sync", server.url)
                )
                joins.append(when_linked(programs[-1]) - programs[-1].started)
            row("A new Pi: start to joined and linked", f"{median(joins):.1f} s")
            keys = {"several Pis": key_times(programs, rounds)}
            with giving_way([server.pid, *(one.process.pid for one in programs[1:])]):
                keys["several Pis, the others giving way"] = key_times(programs, rounds)
            row(
                "Several Pis: Enter to another screen",
                spread(appearing_times(programs, rounds), 95),
            )
        seconds = catching_up(programs, home, server, backlog)
        row(f"All catch up with {backlog:,} QSOs after a break", f"{seconds:.1f} s")
        server.lose_store()
        row("All refill an empty server", f"{catching_up(programs, home, server, 1):.1f} s")
    homes = [home, *(home.with_name(f"pi{number}") for number in range(1, positions))]
    if len({tuple(Logbook(journal_in(each)).qsos) for each in homes}) != 1:
        sys.exit("The positions ended with different logs.")
    return keys


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--positions", type=int, default=8, choices=range(2, 17), metavar="N")
    parser.add_argument("--qsos", type=int, default=20_000)
    parser.add_argument("--rounds", type=int, default=150, help="calls typed for each figure")
    options = parser.parse_args()
    print(f"| {options.positions} positions, {options.qsos:,} QSOs | Result |\n|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        home, rounds = Path(folder) / "pi0", options.rounds
        make_log(journal_in(home), invented_qsos(options.qsos), replace(SETUP, category="XA4"))
        alone = lone(home, rounds)
        backlog = max(1, round(options.qsos * BACKLOG))
        shared = {
            "one Pi": one_pi(home, options.positions, rounds),
            **several_pis(home, options.positions, rounds, backlog),
        }
        alone += lone(home, rounds)
    row("Key to echo, lone position", spread(alone))
    for name, keys in shared.items():
        ratios = median(keys) / median(alone), percentile(keys, 99) / percentile(alone, 99)
        row(f"Key to echo, {name}", "{}; {:.2f} and {:.2f} x lone".format(spread(keys), *ratios))


if __name__ == "__main__":
    main()
