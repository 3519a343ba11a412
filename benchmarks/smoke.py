"""The smoke test that scripts/armhf runs: the emulated Noroshi, checked from the host's Python.

NOROSHI_PROGRAM=FOLDER/bin/noroshi python benchmarks/smoke.py FOLDER/kernel.so
"""

import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import replace
from itertools import groupby
from pathlib import Path

from measure import NOROSHI, PATIENCE, SETUP, Program, home_in, invented_qsos, make_log

from logs.exporters.exporting import FORMATS
from logs.journal.events import new_id
from logs.journal.logbook import Logbook
from radio.guard import guard_process
from radio.sim import Device

ARM_PYTHON = str(Path(NOROSHI).with_name("python"))
HOST_NOROSHI = str(Path(sys.executable).with_name("noroshi"))
_TIME_OF_EXPORT = re.compile(rb"<CREATED_TIMESTAMP:15>\d{8} \d{6}")


def with_stand_in_kernel(folder: Path) -> dict[str, str]:
    """Return an environment in which kernel.c answers the requests that a pty cannot."""
    (folder / "trace").touch()
    return home_in(folder) | {
        "QEMU_SET_ENV": f"LD_PRELOAD={sys.argv[1]}",
        "KERNEL_TRACE": str(folder / "trace"),
        "KERNEL_IS_SYNCHRONISED": "1",
    }


def changes(folder: Path) -> list[str]:
    """Return the traced changes of the lines, from the first that raises one."""
    rows = (folder / "trace").read_text().split()
    first = next((n for n, row in enumerate(rows) if row.endswith("=1")), len(rows))
    return [row for row, _repeats in groupby(rows[first:])]


def wait_until(has_come: Callable[[], bool], meanwhile: Callable[[float], object]) -> None:
    deadline = time.monotonic() + PATIENCE
    while not has_come():
        assert time.monotonic() < deadline, "waited in vain"
        meanwhile(0.05)


def check_processor(_folder: Path) -> None:
    code = "import os, sys; print(os.uname().machine, sys.maxsize)"
    assert subprocess.check_output([ARM_PYTHON, "-c", code]).split() == [b"armv7l", b"2147483647"]


def check_logging(folder: Path) -> None:
    log = make_log(folder / "log.jsonl", [])
    with Program([NOROSHI, "open", str(log)], home_in(folder)) as program:
        program.write("ja2aaa 54me\rja2aaa 54me\rja1bbb 33\r:memo 山頂\r".encode())
        program.wait_for(lambda: program.shows("Changed JA1BBB"))
        assert program.shows("dupe") and program.shows("4 x 2 = 8"), program.screen.display
    logged = [(qso.call, qso.memo) for qso in Logbook(log).qsos]
    assert logged == [("JA2AAA", ""), ("JA2AAA", ""), ("JA1BBB", "山頂")], logged


def check_export(folder: Path) -> None:
    """Each format is as on the host, also with a time and a frequency that overflow 32 bits."""
    qsos = [qso._replace(time=qso.time.replace(year=2040)) for qso in invented_qsos(50)]
    qsos[-1] = qsos[-1]._replace(band="10.1G", hz=10_240_000_000)
    log = make_log(folder / "log.jsonl", qsos, replace(SETUP, year=2040))
    for name in FORMATS:
        arm, host = (
            subprocess.run(
                [program, "export", str(log), "--format", name],
                env=home_in(folder),
                capture_output=True,
                check=True,
            ).stdout
            for program in (NOROSHI, HOST_NOROSHI)
        )
        assert qsos[0].call.encode() in arm, name
        assert _TIME_OF_EXPORT.sub(b"", arm) == _TIME_OF_EXPORT.sub(b"", host), name


def check_journal_watch(folder: Path) -> None:
    """Another position's QSO is shown, through inotify, and a deleted journal is written back."""
    log = make_log(folder / "log.jsonl", qsos := invented_qsos(3))
    with Program([NOROSHI, "open", str(log)], home_in(folder)) as program:
        program.wait_for(lambda: program.shows(qsos[-1].call))
        descriptors = Path(f"/proc/{program.process.pid}/fdinfo").iterdir()
        assert any(f"ino:{folder.stat().st_ino:x} " in one.read_text() for one in descriptors)
        Logbook(log, "other").log(qsos[-1]._replace(id=new_id(), call="JA9XYZ"))
        program.wait_for(lambda: program.shows("JA9XYZ"))
        log.unlink()
        program.wait_for(lambda: program.shows("was deleted"))
    assert len(Logbook(log).qsos) == 4


def check_serial_lines(folder: Path) -> None:
    """The whole program keys the letter A on DTR, inside PTT on RTS."""
    log = make_log(folder / "log.jsonl", [])
    (folder / "noroshi").mkdir()
    (folder / "noroshi" / "settings.toml").write_text("[radio]\nptt = true\n")
    with Device("dtr", folder / "port") as port:
        command = [NOROSHI, "open", str(log), "--keyer", port.spec]
        with Program(command, with_stand_in_kernel(folder)) as program:
            program.wait_for(lambda: program.shows("F1 CQ"))
            program.listen(3)
            program.write(b":cw a\r")
            wait_until(lambda: "rts=0" in changes(folder), program.listen)
    assert changes(folder)[:6] == ["rts=1", *["dtr=1", "dtr=0"] * 2, "rts=0"], changes(folder)


def check_gpio_lines(folder: Path) -> None:
    """The keying process keys the letter A on one GPIO line, inside PTT on another."""
    command = [ARM_PYTHON, "-I", "-S", guard_process.__file__, "0"]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.DEVNULL, "bufsize": 0}
    with subprocess.Popen(command, env=with_stand_in_kernel(folder), **pipes) as guard:
        guard.stdin.write(b"lines gpio0 gpio1 0 0\nspeed 30\nkey 1 0 .-\n")
        wait_until(lambda: "gpio1=0" in changes(folder) or guard.poll() is not None, time.sleep)
    expected = ["gpio1=1", *["gpio0=1", "gpio0=0"] * 2, "gpio1=0"]
    assert changes(folder)[:6] == expected, changes(folder)


def check_clock_state(folder: Path) -> None:
    code = "from tui.operating.clock import is_synchronised; print(int(is_synchronised()))"
    for state in "01":
        environment = with_stand_in_kernel(folder) | {"KERNEL_IS_SYNCHRONISED": state}
        answer = subprocess.check_output([ARM_PYTHON, "-c", code], env=environment, text=True)
        assert answer.strip() == state


def check_clock_after_2038(folder: Path) -> None:
    """Setting a year that a 32-bit time_t cannot hold does not break the clock."""
    for arguments in (["time", "2062-05-05 08:42"], ["time"]):
        shown = subprocess.run([NOROSHI, *arguments], env=home_in(folder), capture_output=True)
        assert shown.stdout.startswith(b"2062-05-05 08:4"), shown


def main() -> None:
    for check in (
        check_processor,
        check_logging,
        check_export,
        check_journal_watch,
        check_serial_lines,
        check_gpio_lines,
        check_clock_state,
        check_clock_after_2038,
    ):
        print(check.__name__.removeprefix("check_").replace("_", " "), end=": ", flush=True)
        with tempfile.TemporaryDirectory() as folder:
            check(Path(folder))
        print("ok")


if __name__ == "__main__":
    main()
