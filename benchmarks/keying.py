"""Edge error of line keying at 35 WPM while the screen is being typed on.

    python benchmarks/keying.py [--seconds 60] [--ordinary]

The real `noroshi` runs on a pty and keys a simulated port. The error of an edge is the time at
which the guard had set the line, less the time that ideal Morse gives for that edge. Beside it,
in the same run, an otherwise idle process sleeps from one dit's deadline to the next: that is
what this machine does to any program.
"""

import argparse
import json
import multiprocessing
import statistics
import sys
import tempfile
import time
from itertools import cycle
from pathlib import Path

from measure import NOROSHI, Program, home_in, invented_qsos, make_log, percentile

from radio.keyers import morse
from radio.sim import Device, KeyLines

WPM = 35
DIT = 1.2 / WPM
TARGET_MS = 1.0
MESSAGE = "CQ ME TEST JA2ZZZ JA2ZZZ TEST JA1ABC 5NN25ME TU"
TYPING = b"JA1ABC" + b"\x7f" * 6
KEYS_PER_SECOND = 20
QSOS = 2_000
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


def screen(folder: Path, keyer: str, lines: KeyLines, prefix: list[str]) -> Program:
    (folder / "noroshi").mkdir()
    (folder / "noroshi/settings.toml").write_text(f"[radio]\nwpm = {WPM}\n")
    log = make_log(folder / "keying.jsonl", invented_qsos(QSOS))
    command = [*prefix, NOROSHI, "open", str(log), "--keyer", keyer]
    return Program(command, {**home_in(folder), **lines.environment})


def keying_errors(program: Program, lines: KeyLines, seconds: float) -> list[float]:
    ideal = ideal_edges(MESSAGE)
    errors: list[float] = []
    deadline = time.monotonic() + seconds
    while time.monotonic() < deadline:
        program.write(f":cw {MESSAGE}\r".encode())
        # Whole rounds of typing, so that the entry line is empty for the next command.
        rounds = int((ideal[-1] + 1) * KEYS_PER_SECOND / len(TYPING)) + 1
        for _count, key in zip(range(rounds * len(TYPING)), cycle(TYPING)):
            program.write(bytes([key]))
            program.listen(1 / KEYS_PER_SECOND)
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
        "p99_ms": round(percentile(errors, 99) * 1000, 3),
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
            screen(folder, port.spec, lines, ORDINARY if arguments.ordinary else []) as program,
        ):
            program.listen(3)
            idle = pool.apply_async(idle_loop, [arguments.seconds])
            keying = summary(keying_errors(program, lines, arguments.seconds))
        results = {"keying": keying, "idle_loop": summary(idle.get()), "target_p99_ms": TARGET_MS}
    print(json.dumps(results, indent=2))


if __name__ == "__main__":
    main()
