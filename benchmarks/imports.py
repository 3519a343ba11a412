"""Measures how long `noroshi import` takes to refuse a file with one row too many."""

import statistics
import subprocess
import tempfile
import time
from itertools import islice
from pathlib import Path

from measure import NOROSHI, home_in, invented_calls, make_log
from openpyxl import Workbook

from logs.importers.parsed_log import MAX_ROWS

HEADINGS = ["Time", "Band", "Mode", "Call", "Rcvd"]
RUNS = 3


def write_files(folder: Path) -> list[Path]:
    """Write the same QSOs as CSV, ADIF, ADX and a workbook."""
    calls = list(islice(invented_calls(1), MAX_ROWS + 1))
    rows = [HEADINGS, *(["09:00", "7", "CW", call, "54ME"] for call in calls)]
    fields = {"QSO_DATE": "20270505", "TIME_ON": "0000", "BAND": "40m", "MODE": "CW"}
    adi = "".join(f"<{name}:{len(value)}>{value}" for name, value in fields.items())
    adx = "".join(f"<{name}>{value}</{name}>" for name, value in fields.items())
    texts = {
        "csv": "\n".join(map(",".join, rows)),
        "adi": "".join(f"<Call:6>{call}{adi}<Eor>\n" for call in calls),
        "adx": "<ADX>" + "".join(f"<RECORD><CALL>{c}</CALL>{adx}</RECORD>\n" for c in calls),
    }
    for suffix, text in texts.items():
        (folder / f"big.{suffix}").write_text(text)
    book = Workbook(write_only=True)
    sheet = book.create_sheet()
    for row in rows:
        sheet.append(row)
    book.save(folder / "big.xlsx")
    return sorted(folder.glob("big.*"))


def seconds_to_refuse(log: Path, file: Path) -> float:
    start, command = time.perf_counter(), [NOROSHI, "import", str(log), str(file)]
    run = subprocess.run(command, env=home_in(log.parent), capture_output=True, text=True)
    assert f"limit of {MAX_ROWS:,} rows" in run.stderr, run.stderr
    return time.perf_counter() - start


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        log = make_log(Path(name) / "log.jsonl", [])
        for file in write_files(Path(name)):
            median = statistics.median(seconds_to_refuse(log, file) for _run in range(RUNS))
            print(f"{file.suffix:6} {median:.2f} s")


if __name__ == "__main__":
    main()
