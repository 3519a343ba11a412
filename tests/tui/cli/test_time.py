"""`noroshi time`, and the time sources that it shares with the screen."""

import operator
import os
import shutil
import subprocess
import threading
import time
from datetime import UTC, datetime, timedelta
from functools import reduce
from tty import setraw

import pytest

from logs.journal.logbook import Logbook
from logs.storage.folders import journal_path
from radio.sim import simulate
from radio.time_sources.gpsd import parse_report
from tests.radio.helpers import free_port, process
from tests.support import jst, require
from tests.terminal import Terminal
from tui.operating.clock import machine_clock, machine_time

MIE = ("--contest", "all-mie-33", "--call", "JA2ZZZ", "--category", "XA1", "--exchange", "25ME")


def is_about(expected):
    return timedelta(0) <= machine_time() - jst(expected) < timedelta(seconds=25)


@pytest.mark.parametrize(
    "typed",
    [
        "2027-01-16T09:05:30Z",
        "2027-01-16T18:05:30+09:00",
        "2027-01-16t04:05:30.25-0500",
        "20270116T090530Z",
        "2027-01-16 09:05:30 UTC",
        "２０２７-０１-１６ １８：０５：３０",
    ],
)
def test_a_whole_time_sets_the_clock(noroshi, typed):
    assert "2027-01-16 18:05:3" in noroshi("time", *typed.split()).out
    assert is_about("2027-01-16 18:05:30")
    assert "set with noroshi time" in noroshi("time").out


@pytest.mark.parametrize(
    "typed", ["1/16-1805", "2027-02-30T09:05:30Z", "9999-01-16T09:05:30Z", "soon", "gps", "rig", ""]
)
def test_anything_else_leaves_the_clock_alone(noroshi, monkeypatch, typed):
    monkeypatch.setattr("tui.cli.time_command.is_synchronised", lambda: False)
    noroshi("time", typed, status=1)
    assert "not synchronised" in noroshi("time").out


def test_the_time_holds_for_new_logs_and_the_screen_until_it_is_given_up(noroshi):
    noroshi("time", "2024-05-04T23:30:00Z")
    noroshi("new", "mie", *MIE)
    with Terminal(["open", "mie"]) as terminal:
        terminal.type("ja1aaa 54\r")
        terminal.wait_for("08:30    7 CW")
        noroshi("time", "2024-05-05 09:30")
        terminal.wait_for("09:30 JST", "The clock changed by")
    assert Logbook(journal_path("mie")).scorer.score == 1
    noroshi("time", "system")
    assert machine_clock().offset == timedelta(0)


def test_the_rigs_gps_is_taken_once_it_is_confirmed(tmp_path):
    start = time.monotonic()
    with simulate("ic-705", tmp_path / "rig") as rig:
        fix = datetime(2027, 1, 16, 9, 5, tzinfo=UTC)
        rig.gps = lambda: fix + timedelta(seconds=time.monotonic() - start)
        with Terminal(["time", "--rig", rig.spec], ready="Set the clock to that?") as terminal:
            assert not machine_clock().is_confirmed
            terminal.type("y\r")
            terminal.wait_for("Source: the rig's GPS.")
    assert is_about("2027-01-16 18:05")


@pytest.mark.parametrize(
    "line",
    [
        b'{"class":"TPV","mode":1,"time":"2026-08-01T03:00:03.000Z"}',
        b'{"class":"TPV","mode":3}',
        b'{"class":"SKY","mode":3,"time":"2026-08-01T03:00:03.000Z"}',
        b'{"class":"TPV","mode":3,"time":"1980-01-06T00:00:00.000Z"}',
        b'{"class":"TPV","mode":3,"time":7}',
        b'["TPV"]',
        b"\xff" + b"[" * 9000,
    ],
    ids=range(7),
)
def test_a_report_without_a_fix_and_a_time_is_passed_over(line):
    assert parse_report(line) is None


def nmea(*bodies):
    return "".join(f"${b}*{reduce(operator.xor, b.encode()):02X}\r\n" for b in bodies)


def fixes():
    """A minute of sentences from a receiver that has a fix, one second at a time."""
    place = "3540.8000,N,13945.0000,E"
    for at in (f"0300{n:02}.00" for n in range(60)):
        course = f"GPRMC,{at},A,{place},0.0,0.0,010826,,,A"
        yield nmea(course, f"GPGGA,{at},{place},1,08,1.0,40,M,39,M,,").encode()


# CI leaves this package out, because it brings GTK and SciPy with it.
@pytest.mark.skipif(not shutil.which("gpsfake"), reason="needs the Debian package gpsd-clients")
def test_the_time_comes_from_gpsfake(noroshi, tmp_path):
    port = free_port()
    (tmp_path / "fix.nmea").write_bytes(b"".join(fixes()))
    command = ["gpsfake", "-1", "-q", "-c", "0.2", "-P", str(port), tmp_path / "fix.nmea"]
    with subprocess.Popen(command, stderr=subprocess.DEVNULL) as daemon:
        try:
            assert "through gpsd" in noroshi("time", "--gpsd", f"127.0.0.1:{port}").out
        finally:
            daemon.terminate()
    assert is_about("2026-08-01 12:00")


@pytest.fixture
def receiver():
    """The serial port of a GPS receiver that has a fix, and reports a new second every 0.4 s."""
    master, tty = os.openpty()
    setraw(tty)
    stop = threading.Event()

    def report():
        for sentences in fixes():
            os.write(master, sentences)
            if stop.wait(0.4):
                return

    os.set_blocking(master, False)
    os.fchmod(tty, 0o666)  # gpsd gives up root
    (sender := threading.Thread(target=report)).start()
    yield os.ttyname(tty)
    stop.set()
    sender.join()
    os.close(master)
    os.close(tty)


def test_the_time_comes_from_a_real_gpsd(noroshi, receiver, monkeypatch):
    gpsd, port = require("gpsd", "gpsd"), free_port()
    monkeypatch.setenv("GPSD_SHM_KEY", "0x4e524f53")  # not the shared memory of a gpsd in real use
    with process(gpsd, "-N", "-n", "-b", "-S", str(port), receiver):
        assert "through gpsd" in noroshi("time", "--gpsd", f"127.0.0.1:{port}").out
    assert is_about("2026-08-01 12:00")
