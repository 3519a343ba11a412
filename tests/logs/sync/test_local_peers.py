"""Several positions on one Pi, with no set-up."""

import subprocess
import sys
from dataclasses import replace
from datetime import timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from logs.journal.logbook import Logbook, system_time
from logs.sync.peers import Peers, PositionInfo
from logs.sync.presence import PeerStatus, clock_warning, parse_status
from rules.common.errors import NoroshiError
from tests.logs.helpers import calls, until
from tests.support import MIE, ROOT, make_book, qso


@pytest.fixture
def book(tmp_path):
    return make_book(tmp_path / "logs", replace(MIE, category="XA4"))


@pytest.fixture
async def open_position(monkeypatch):
    """With no periodic look, so that only the kernel's reports can bring news."""
    monkeypatch.setattr("logs.sync.peers.TICK", 999)
    started = []

    def start(book, band="7", on_change=lambda: None):
        started.append(Peers(book, None, on_change))
        started[-1].start()
        started[-1].announce("JA2OP", band, "CW")
        return started[-1]

    yield start
    for peers in started:
        await peers.close()


@pytest.mark.parametrize("inotify", [True, False])
async def test_a_qso_an_edit_and_a_delete_reach_the_screen(
    book, open_position, monkeypatch, inotify
):
    if not inotify:
        monkeypatch.setattr("logs.journal.file_watcher._inotify", lambda folder: None)
    drawn, other = [[]], Logbook(book.path, "vhf")
    peers = open_position(book, on_change=lambda: drawn.append(calls(book)))
    for _round in range(2):
        logged = other.log(qso("JA1AAA"))
        await until(lambda: drawn[-1] == ["JA1AAA"])
        other.change({logged.id: {"call": "JA1AAB"}})
        await until(lambda: drawn[-1] == ["JA1AAB"])
        other.delete([logged])
        await until(lambda: drawn[-1] == [])
    assert peers.sync_status is None and peers.take_notices() == []


async def test_an_import_arrives_whole(book, open_position):
    sizes = set()
    open_position(book, on_change=lambda: sizes.add(len(book.qsos)))
    Logbook(book.path).log_many(lambda: [qso() for _ in range(500)])
    await until(lambda: 500 in sizes)
    assert sizes <= {0, 500}


async def test_positions_see_each_other_and_leave_nothing_behind(book, open_position):
    a, b = open_position(book), open_position(Logbook(book.path, "vhf"), "144")
    elsewhere = open_position(make_book(book.path.parent, name="other.jsonl"))
    await until(lambda: a.others == [PositionInfo("vhf", "JA2OP", "144", "CW")] and b.others)
    assert a.warnings == b.warnings == elsewhere.others == []
    b.announce("JA2OP", "7", "SSB")
    assert "main is on this band" in b.warnings[0]
    await until(lambda: a.warnings)
    await b.close()
    await until(lambda: a.others == a.warnings == [])
    await a.close()
    await elsewhere.close()
    assert sorted(path.name for path in book.path.parent.iterdir()) == ["other.jsonl", "test.jsonl"]


async def test_a_single_operator_is_warned_of_a_second_transmitter(tmp_path, open_position):
    book = make_book(tmp_path)
    a, b = open_position(book), open_position(Logbook(book.path, "vhf"), "")
    await until(lambda: a.others)
    assert a.warnings == b.warnings == []
    b.announce("JA2OP", "144", "FM")
    await until(lambda: a.warnings)
    assert a.warnings == ["Single-operator entry: do not transmit while vhf does."]


async def test_a_namesake_and_a_wrong_clock_are_told(book, open_position):
    open_position(book)
    fast = open_position(
        Logbook(book.path, clock=lambda: system_time() + timedelta(seconds=95)), "21"
    )
    assert fast.warnings == [
        "Another position is also named main. Use --position.",
        "Your clock is 0:01:35 ahead of the other positions.",
    ]


def test_only_the_odd_clock_out_is_told():
    assert clock_warning([]) == clock_warning([3.0]) == clock_warning([1.0, 600.0]) == []
    assert clock_warning([600.0, 600.2]) == ["Your clock is 0:10:00 behind the other positions."]


async def test_a_message_is_heard_once_by_those_present(book, open_position):
    a = open_position(book)
    with pytest.raises(NoroshiError, match="not sent"):
        a.say("anyone?")
    b, heard = open_position(Logbook(book.path, "vhf"), "144"), []
    await until(lambda: a.others)
    a.say("JA1AAA is coming to 144")
    a.say("\x1b[2J了解")
    await until(lambda: heard.extend(b.take_notices()) or len(heard) == 2)
    assert heard == ["main: JA1AAA is coming to 144", "main: [2J了解"]
    latecomer = open_position(Logbook(book.path, "uhf"), "430")
    await until(lambda: len(a.others) == len(b.others) == 2)
    assert latecomer.take_notices() == a.take_notices() == b.take_notices() == []
    with pytest.raises(NoroshiError, match="200"):
        a.say("x" * 201)


async def test_killing_a_position_only_takes_it_off_the_list(book, open_position, monkeypatch):
    monkeypatch.setattr("logs.sync.peers.TICK", 0.1)
    peers = open_position(book)
    command = [sys.executable, ROOT / "tests/logs/headless_position.py", book.path, "uhf", "1"]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as victim:
        try:
            await until(lambda: peers.others and book.qsos)
        finally:
            victim.kill()
    await until(lambda: not peers.others)
    book.log(qso("JA1AAA"))
    assert calls(book) == ["JA1AAA", "JK0K"]
    assert len(list(book.path.parent.glob(".position-*"))) == 1


async def test_damage_that_appears_later_reaches_the_screen(book, open_position):
    drawn = []
    peers = open_position(book, on_change=lambda: drawn.extend(book.warnings))
    with book.path.open("ab", buffering=0) as file:
        file.write(b"junk\n")
        await until(lambda: drawn)
        assert "Line 3" in drawn[0]
        file.write(b'{"format":"noroshi-journal","version":2}\n')
    heard = []
    await until(lambda: heard.extend(peers.take_notices()) or heard)
    assert len(heard) == 1 and "format 2" in heard[0]


ANY_TEXT = st.text([*map(chr, range(0xA2)), "あ"], max_size=40)


@given(ANY_TEXT, ANY_TEXT)
def test_no_status_brings_a_control_character(name, text):
    note = parse_status(PeerStatus(name, PositionInfo(name, name, "7", text), text=text).to_line())
    assert not [c for c in "".join([*note.at, note.text]) if c < " " or "\x7f" <= c <= "\x9f"]


def test_one_pi_does_not_load_the_network_client(book):
    script = """
import asyncio, pathlib, sys
from logs.sync.peers import Peers, Logbook
async def main():
    crew = Peers(Logbook(pathlib.Path(sys.argv[1])), None, print)
    crew.start()
    await crew.close()
asyncio.run(main())
sys.exit("nats" in sys.modules)
"""
    assert subprocess.run([sys.executable, "-c", script, book.path], cwd=ROOT).returncode == 0
