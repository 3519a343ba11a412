"""The simulated stations of the demo, worked as a newcomer would: by doing what the hints say."""

import random
import re
from dataclasses import replace
from datetime import date
from itertools import islice

import pytest

from logs.journal.entry_settings import EntrySettings
from rules.checks.call_checks import misfit_areas
from rules.loader.catalog import contest_ids, rule_sets
from rules.model.calls import looks_usual
from rules.model.entry import Entry
from tests.support import JLRS
from tests.terminal import ESC, F2, Terminal
from tui.language import choose_language
from tui.operating.invented_stations import invented_stations
from tui.widgets.demo_panel import DemoPanel

BACK = "\x1b[Z"


@pytest.fixture
def demo(start, demo_stations, monkeypatch):
    """Starts the app with the stations, and with Morse and voice that take next to no time."""
    monkeypatch.setattr("radio.keyers.morse.seconds", lambda letter, wpm: 0)
    monkeypatch.setattr("radio.cat.sim.VOICE_SECONDS", 0.15)
    monkeypatch.setattr("tui.operating.demo_stations.LISTEN_SECONDS", 0.02)
    monkeypatch.setattr("tui.operating.demo_stations.TUNING_SECONDS", 0.3)
    return lambda **more: start(rig="sim", keyer="sim", **more).ready()


def shown(op):
    return " ".join(" ".join(op.rows_of(DemoPanel)).split())


def answer(op, keys):
    """Type, and return the demo's rows once the stations have had their turn."""
    op.type(keys).until(lambda: not (op.hardware.sending or op.session.demo._messages))
    return shown(op)


def test_every_contest_has_stations_with_valid_numbers():
    for contest in (rule_sets(name)[-1] for name in contest_ids()):
        for category in list(contest.categories.values())[::7]:
            entry = Entry(contest, contest.edition(2026, date(2026, 6, 6)), category, "")
            band = min(category.bands)
            for call, text in islice(invented_stations(entry, band, random.Random(1)), 5):
                number = contest.exchange.number_from(call, text, band)
                assert number and not contest.exchange.number_doubt(number), (contest.name, text)
                assert number.station_class.id in entry.station_class.works
                assert looks_usual(call) and not misfit_areas(entry, call, number)


def test_a_run_with_a_partial_call_a_miscopy_and_a_repeat(demo):
    op = demo()
    assert shown(op) == "Press Enter to call CQ."
    assert answer(op, f"\r{ESC}") == "Press Enter to call CQ."
    heard, (call, number) = answer(op, "\r"), op.session.demo.station
    assert heard == f"RX {call} Type {call}, then Enter."
    assert answer(op, f"{call[:3]}?\r").startswith(f"RX {call} {call} Type")
    heard = answer(op, f"\x15{call[:-1]}0\r")
    assert heard == f"RX DE {call} {call} 5NN {number} Wrong call. Shift+Tab goes back."
    assert answer(op, f"{BACK}\x7f{call[-1]} \r").startswith(f"RX NR {number} {number} Type")
    assert answer(op, F2).startswith(f"RX 5NN {number} Type {number}, then Enter")
    assert answer(op, "\x0bagn\r").startswith(f"RX NR {number} {number}")
    heard, (second, _number) = answer(op, f"{number}\r"), op.session.demo.station
    assert heard.startswith(f"RX {second} Type") and second != call
    assert (op.logged("call", "rcvd"), op.notice) == ([f"{call} {number}"], "")
    answer(op, f"{second}\r")
    answer(op, "00\r")
    assert f"you logged {second} 00" in op.notice


@pytest.mark.parametrize(
    "setup", [JLRS, EntrySettings("acag", 2026, "JA1ZZZ", "CAM", "100110M")], ids=["jlrs", "acag"]
)
def test_following_the_hints_logs_valid_qsos_in_other_contests(demo, setup):
    op = demo(setup=replace(setup, practice=True))
    answer(op, "\r")
    for _qso in range(4):
        call = re.search(r"Type (\w+), then Enter", shown(op))[1]
        hint = re.search(r"Type (\w+), then Enter|no number. Press Enter", answer(op, f"{call}\r"))
        answer(op, f"{hint[1] or ''}\r")
        assert op.logged("call", "rcvd")[-1] == f"{call} {hint[1] or ''}"
        assert op.book.scorer.verdict(op.book.qsos[-1]).points


def test_a_station_that_never_called_is_logged_as_before(demo):
    op = demo()
    assert answer(op, "ja2abc\r") == "No answer. Ctrl+U clears the entry."
    assert answer(op, "71me\r").startswith("RX J")
    assert op.logged("call", "rcvd") == ["JA2ABC 71ME"]


def test_searching_on_phone_in_japanese_at_every_size(demo):
    choose_language("ja")
    op = demo().type("ssb\r+").wait_for("RX CQ")
    call, number = op.session.demo.station
    for size in ((30, 6), (40, 12), (72, 20), (200, 50), (80, 24)):
        op.resize(*size)
        assert f"TEST {call} {call} と入力して Enter" in shown(op), size
        assert f"TEST {call}" in op.text
    assert answer(op, f"{call}\r").startswith(f"RX JA2ZZZ 59 {number} Space、{number}")
    op.type(f" {number}\r").wait_for(f"RX TU {call}").wait_for("RX CQ")
    assert op.session.demo.station.call != call
    assert op.logged("call", "mode", "rcvd") == [f"{call} SSB {number}"]


def test_noroshi_demo_as_bytes_through_a_pty():
    with Terminal(["demo"], ready="Press Enter to call CQ.") as terminal:
        terminal.type(":speed 60\r:cw cq\r")
        terminal.wait_for("RX J")
        terminal.type(re.search(r"RX (\w+)", terminal.text)[1] + "\r")
        terminal.wait_for("RX 5NN ", ", then Enter.")
