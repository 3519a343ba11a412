"""Edge error of line keying at 35 WPM while the screen is being typed on.

    python benchmarks/keying.py [--seconds 60] [--ordinary]

The real `noroshi` runs on a pty and keys a simulated port. The error of an edge is the time at
which the guard had set the line, less the time that ideal Morse gives for that edge. Beside it,
in the same run, an otherwise idle process sleeps from one dit's deadline to the next: that is
what this machine does to any program.
"""

import argparse
import contextlib
import fcntl
import json
import multiprocessing
import os
import select
import statistics
import struct
import subprocess
import sys
import tempfile
import termios
import time
from collections.abc import Callable, Iterator
from itertools import cycle
from pathlib import Path

from radio import morse
from radio.sim import Device, KeyLines

WPM = 35
DIT = 1.2 / WPM
TARGET_MS = 1.0
MESSAGE = "CQ ME TEST JA2ZZZ JA2ZZZ TEST JA1ABC 5NN25ME TU"
TYPING = b"JA1ABC" + b"\x7f" * 6
KEYS_PER_SECOND = 20
NOROSHI = str(Path(sys.executable).with_name("noroshi"))
NEW_LOG = "--contest all-mie-33 --call JA2ZZZ --category XA1 --exchange 25ME --practice"
# Without this capability and limit, as for an ordinary user, real-time priority is refused.
ORDINARY = ["prlimit", "--rtprio=0", "setpriv", "--bounding-set=-sys_nice"]


def ideal_edges(text: str) -> list[float]:
    """Seconds from the first edge to each edge."""
    edges: list[float] = []
    dits = 0
    for letter in morse.letters(text):
        for mark in morse.CODE.get(letter, ""):
            length = 3 if mark == "-" else 1
            edges += [dits * DIT, (dits + length) * DIT]
            dits += length + 1
        dits += 4 if letter == " " else 2
    return edges


def idle_loop(seconds: float) -> list[float]:
    start, errors = time.monotonic(), []
    for beat in range(1, int(seconds / DIT)):
        time.sleep(max(0.0, start + beat * DIT - time.monotonic()))
        errors.append(time.monotonic() - start - beat * DIT)
    return errors


@contextlib.contextmanager
def screen(
    folder: Path, keyer: str, lines: KeyLines, prefix: list[str]
) -> Iterator[Callable[[bytes, float], None]]:
    """Run the logger. Yields a function that types keys and then reads the screen for a while."""
    homes = ("HOME", "XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_STATE_HOME")
    environment = os.environ | dict.fromkeys(homes, str(folder)) | lines.environment
    environment |= {"TERM": "xterm-256color", "LC_ALL": "C.UTF-8"}
    (folder / "noroshi").mkdir()
    (folder / "noroshi/settings.toml").write_text(f"[radio]\nwpm = {WPM}\n")
    log = str(folder / "keying.jsonl")
    subprocess.check_output([NOROSHI, "new", log, *NEW_LOG.split()], env=environment)
    terminal, tty = os.openpty()
    fcntl.ioctl(tty, termios.TIOCSWINSZ, struct.pack("4H", 24, 80, 0, 0))
    command = [*prefix, NOROSHI, "open", log, "--keyer", keyer]

    def press(keys: bytes, seconds: float) -> None:
        os.write(terminal, keys)
        deadline = time.monotonic() + seconds
        while (left := deadline - time.monotonic()) > 0:
            if select.select([terminal], [], [], left)[0]:
                os.read(terminal, 65536)

    with subprocess.Popen(
        command, stdin=tty, stdout=tty, stderr=tty, env=environment, start_new_session=True
    ) as logger:
        try:
            press(b"", 3.0)
            yield press
        finally:
            logger.kill()
            os.close(terminal)
            os.close(tty)


def keying_errors(
    press: Callable[[bytes, float], None], lines: KeyLines, seconds: float
) -> list[float]:
    ideal = ideal_edges(MESSAGE)
    errors: list[float] = []
    deadline = time.monotonic() + seconds
    while time.monotonic() < deadline:
        press(f":cw {MESSAGE}\r".encode(), 0.0)
        # Whole rounds of typing, so that the entry line is empty for the next command.
        rounds = int((ideal[-1] + 1) * KEYS_PER_SECOND / len(TYPING)) + 1
        for _count, key in zip(range(rounds * len(TYPING)), cycle(TYPING)):
            press(bytes([key]), 1 / KEYS_PER_SECOND)
        edges = lines.edges()[len(errors) :]
        if len(edges) != len(ideal):
            sys.exit(f"The logger keyed {len(edges)} edges instead of {len(ideal)}.")
        errors += [
            abs(edge.at - edges[0].due - offset) for edge, offset in zip(edges, ideal, strict=True)
        ]
    return errors


def summary(errors: list[float]) -> dict[str, float]:
    return {
        "edges": len(errors),
        "median_ms": round(statistics.median(errors) * 1000, 3),
        "p99_ms": round(statistics.quantiles(errors, n=100, method="inclusive")[98] * 1000, 3),
        "max_ms": round(max(errors) * 1000, 3),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description="Edge error of line keying at 35 WPM.")
    parser.add_argument("--seconds", type=float, default=60)
    parser.add_argument("--ordinary", action="store_true", help="as root: no real-time priority")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as name, multiprocessing.Pool(1) as pool:
        folder = Path(name)
        lines = KeyLines(folder / "trace")
        with (
            Device("dtr", folder / "port") as port,
            screen(folder, port.spec, lines, ORDINARY if arguments.ordinary else []) as press,
        ):
            idle = pool.apply_async(idle_loop, [arguments.seconds])
            keying = summary(keying_errors(press, lines, arguments.seconds))
        results = {"keying": keying, "idle_loop": summary(idle.get()), "target_p99_ms": TARGET_MS}
    print(json.dumps(results, indent=2))


if __name__ == "__main__":
    main()
