"""What a polled rig and a flooding DX cluster cost a key, the link and the memory.

    python benchmarks/cluster.py [--qsos 40] [--flood 120] [--rate 100]

Several loggers run at once and take turns, so their figures can be compared on a busy machine.
The cluster is a mock on loopback. Every spot is a new station on the logger's own band and in
the contest's segment, which is the worst case, and a line of junk follows each tenth spot.
The loggers with a cluster are in S&P, where each QSO makes a spot too.
"""

import argparse
import json
import random
import statistics
import tempfile
import threading
import time
from collections import defaultdict
from contextlib import ExitStack
from itertools import count, islice
from pathlib import Path
from string import ascii_uppercase

from measure import Program, home_in, invented_calls, percentile
from screen import SMALL, Logger, idle, noroshi, work

from radio.sim import simulate
from radio.sim.cluster import ClusterSim, spot_line

USUAL, WIDE = (80, 25), (120, 36)
CASES = {
    "plain": (USUAL, False, False),
    "rig": (USUAL, True, False),
    "rig_and_flood": (USUAL, True, True),
    "wide_rig": (WIDE, True, False),
    "wide_rig_and_flood": (WIDE, True, True),
}
"""The size of each logger's terminal, and whether it has a rig and a cluster."""
RATIOS = {"rig_and_flood": "plain", "wide_rig_and_flood": "wide_rig"}
JUNK = (b"\xff\xfb\x01\xff\xfd\x18", b"\x1b[2J\x1b]0;title\x07", b"[bold]{call}[/]", b"x" * 3000)


def flood(cluster: ClusterSim, rate: int, stop: threading.Event) -> None:
    dice, start = random.Random(3), time.monotonic()
    for n in count():
        if stop.wait(start + n / rate - time.monotonic()):
            return
        call = f"J{dice.choice('AEFGHR')}{n % 10}{''.join(dice.choices(ascii_uppercase, k=3))}"
        data = spot_line(call, dice.randrange(70_100, 70_300) / 10, f"JA{n % 7}ZZA-#")
        if n % 10 == 0:
            data += dice.choice(JUNK) + dice.randbytes(40) + b"\r\n"
        cluster.send(data)


def start(stack: ExitStack, folder: Path, case: str, cluster: str) -> tuple[Logger, Program]:
    size, has_rig, has_cluster = CASES[case]
    logger, options = noroshi(folder / case, SMALL), ["--cluster", cluster] * has_cluster
    if has_rig:
        options += ["--rig", stack.enter_context(simulate("ic-705", folder / f"{case}.rig")).spec]
    command, home = [*logger.command, *options], home_in(logger.folder)
    program = stack.enter_context(Program(command, home, size, logger.folder))
    wanted = ["Enter: ", *["rig ok"] * has_rig, *["cluster ok"] * has_cluster]
    program.wait_for(lambda: all(map(program.shows, wanted)))
    # Between the flood's frequencies, so that no offered call is taken for the echo of a key.
    program.write(b"7020.05\r:cw\r:time ok\r" + b"+" * has_cluster + b"JA1ZZZ 50\r")
    program.wait_for(lambda: program.shows("JA1ZZZ"))
    program.listen(1)
    row = next(y for y in range(size[1]) if " Call " in program.row(y) and "RST" in program.row(y))

    def shows_qso(program: Program, number: int) -> bool:
        return program.row(row - 2).lstrip().startswith(f"{number} ")

    return logger._replace(entry_line=(row, 0), shows_qso=shows_qso), program


def measure(folder: Path, qsos: int, seconds: float, rate: int) -> dict[str, dict[str, float]]:
    samples: dict[str, dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
    with ExitStack() as stack:
        cluster, stop = stack.enter_context(ClusterSim()), threading.Event()
        running = {case: start(stack, folder, case, cluster.spec) for case in CASES}
        programs = {case: program for case, (_logger, program) in running.items()}
        stack.callback(stop.set)
        threading.Thread(target=flood, args=(cluster, rate, stop), daemon=True).start()
        idle(programs, 5)  # until the map is full
        for n, call in enumerate(islice(invented_calls(2), qsos)):
            for case, (logger, program) in running.items():
                program.listen(0.03)  # what was drawn during the others' turns is no key's
                work(logger, program, call, logger.first_number + 1 + n, samples[case])
        halfway = idle(programs, seconds / 2)
        results = idle(programs, seconds / 2)
        if not programs["wide_rig_and_flood"].shows("Band map, 7 MHz: 201"):  # with our last QSO
            raise SystemExit("The flood did not fill the map.")
    for case, figures in results.items():
        figures["memory_growth_mb"] = figures["memory_mb"] - halfway[case]["memory_mb"]
        figures["key_median_ms"] = statistics.median(samples[case]["key"]) * 1000
        figures["key_p99_ms"] = percentile(samples[case]["key"], 99) * 1000
        figures["enter_median_ms"] = statistics.median(samples[case]["enter"]) * 1000
        figures["bytes_per_key"] = statistics.mean(samples[case]["bytes"])
    compared = ("key_median_ms", "key_p99_ms", "enter_median_ms", "bytes_per_key", "memory_mb")
    for case, base in RATIOS.items():
        results[f"{case}_over_{base}"] = {k: results[case][k] / results[base][k] for k in compared}
    return results


def main() -> None:
    parser = argparse.ArgumentParser(description="Noroshi under a flood of spots.")
    parser.add_argument("--qsos", type=int, default=40, help="QSOs to type into each")
    parser.add_argument("--flood", type=float, default=120, help="seconds to watch the memory")
    parser.add_argument("--rate", type=int, default=100, help="spots a second")
    arguments = parser.parse_args()
    # Not in /tmp, which may be in memory.
    with tempfile.TemporaryDirectory(prefix=".benchmark-", dir=Path.cwd()) as folder:
        results = measure(Path(folder), arguments.qsos, arguments.flood, arguments.rate)
    rounded = {name: {k: round(v, 2) for k, v in one.items()} for name, one in results.items()}
    print(json.dumps(rounded, indent=2))


if __name__ == "__main__":
    main()
