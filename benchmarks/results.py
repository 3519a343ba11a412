"""Time and memory of `noroshi results` on invented contests of several sizes.

    python benchmarks/results.py [--logs 250 500 1000] [--qsos 300] [--runs 3]

The real command reads JARL logs from disk and writes JSON. One QSO in fifty between entrants has
a planted error, and the findings are compared with those. Time and memory are linear if their
cost for each QSO, beyond that of a run on one log, stays level.
"""

import argparse
import json
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

from measure import NOROSHI, home_in

from tests.logs.results import invented

# A child's peak memory starts at its parent's, so a small process has to start the command.
METER = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True, stderr=subprocess.DEVNULL)
used = resource.getrusage(resource.RUSAGE_CHILDREN)
print(used.ru_utime + used.ru_stime, used.ru_maxrss / 1024)
"""


class Cost(NamedTuple):
    """The time and the memory that one run took."""

    seconds: float
    cpu_seconds: float
    megabytes: float


def run(folder: Path) -> Cost:
    command = [NOROSHI, "results", "logs", "--contest", "all-mie-33", "--year", "2024"]
    started = time.perf_counter()
    used = subprocess.check_output(
        [sys.executable, "-S", "-c", METER, *command, "-o", "results.json"],
        cwd=folder,
        env=home_in(folder),
    )
    return Cost(time.perf_counter() - started, *map(float, used.split()))


def measure(logs: int, qsos: int, runs: int) -> tuple[int, Cost, str]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        planted = invented.write(invented.invent(logs, qsos, error_rate=0.02), folder / "logs")
        costs = [run(folder) for _run in range(runs)]
        entries = json.loads((folder / "results.json").read_text())["entries"]
    found = {(e["call"], f.get("line"), f["kind"]) for e in entries for f in e["findings"]}
    errors = f"{len(found & planted)} of {len(planted)} found, {len(found - planted)} others"
    median = Cost(*map(statistics.median, zip(*costs, strict=True)))
    return sum(entry["logged"] for entry in entries), median, errors


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--logs", type=int, nargs="+", default=[250, 500, 1000])
    parser.add_argument("--qsos", type=int, default=300)
    parser.add_argument("--runs", type=int, default=3)
    given = parser.parse_args()
    base = measure(1, 1, given.runs)[1]
    print(f"One empty log: {base.cpu_seconds:.2f} s of CPU, {base.megabytes:.0f} MB")
    print(" Logs     QSOs  Wall s  CPU s     MB  us/QSO  B/QSO  Planted errors")
    for logs in given.logs:
        qsos, cost, errors = measure(logs, given.qsos, given.runs)
        each = (cost.cpu_seconds - base.cpu_seconds) * 1e6 / qsos
        size = (cost.megabytes - base.megabytes) * 2**20 / qsos
        print(
            f"{logs:5} {qsos:8,} {cost.seconds:7.1f} {cost.cpu_seconds:6.1f} "
            f"{cost.megabytes:6.0f} {each:7.0f} {size:6.0f}  {errors}",
            flush=True,
        )


if __name__ == "__main__":
    main()
