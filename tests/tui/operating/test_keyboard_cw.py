"""Keyboard CW."""

import random

from radio.sim import Device, KeyLines, simulate
from tests.support import MIE, make_book
from tests.terminal import ESC, F3, UP, Terminal

OPEN = "\x0b"


def test_characters_are_keyed_taken_back_and_refused(start):
    op = start(keyer="sim", settings="[radio]\nwpm = 6").ready().type("ja1abc 5")
    half_typed = op.entry
    op.type(f"{OPEN}0 ｐse?,x\x7f=<sk>")
    assert op.entry == "CW 0 PSE?,<BT><SK>"
    assert op.type("\x7f\x7f").hardware.unsent_text == "0 PSE?,"
    for character in ";:あ>":
        assert op.type(character).notice == f"{character} cannot be sent in CW."
    assert op.type("<x").notice.startswith("The prosigns are <AR>")
    assert op.type("\x15").entry == "CW 0"
    assert "Too late" in op.type("\x7f").notice
    op.type(f"]{F3}k\r")
    assert (op.hardware.unsent_text, op.hardware.wpm) == ("0 TU JA2ZZZ K", 8)
    assert (op.entry, op.book.qsos) == (half_typed, [])
    for stop in (ESC, "\x03", "*"):
        for typed in ("000", ""):
            op.type(f":k\r{typed}{stop}")
            assert (op.hardware.sending, op.entry) == (False, half_typed)


def test_the_zlog_preset_has_its_own_key_which_also_closes_the_line(start):
    op = start(keyer="sim", settings='[radio]\nwpm = 6\n[keys]\npreset = "zlog"').ready()
    assert op.type(f"ja1{OPEN}\x180 k").entry == "CW 0 K"
    assert (op.type("\x18").entry, op.hardware.unsent_text) == ("Call RST 599 Rcvd", "0 K")


def test_a_question_closes_the_line_and_esc_still_stops(start):
    op = start(keyer="sim", settings="[radio]\nwpm = 6").ready().type(f"{OPEN}00\x11")
    assert op.hardware.sending and not op.type(ESC).hardware.sending
    assert op.type(ESC).type("ja1").entry == "Call JA1 RST 599 Rcvd"


def test_it_says_why_nothing_can_be_sent(start):
    assert "no keyer" in start().type(OPEN).notice
    op = start(keyer="sim").ready()
    assert "only in CW mode" in op.type(f"ssb\r{OPEN}").notice
    assert "paper log" in op.type(f":cw\r:paper\r{OPEN}").notice
    assert (op.session.radio.tuning.mode, op.session.radio.sender.keyboard) == ("CW", None)


def test_a_rig_that_cannot_join_letters_gets_whole_words(start, tmp_path):
    with simulate("ts-480", tmp_path / "rig") as rig:
        op = start(rig=rig.spec, keyer="rig", settings="[radio]\nwpm = 60").ready()
        op.type(f"{OPEN}ex\x7fi")
        assert (op.entry, op.verdict) == ("CW EI", "Space sends each word.")
        assert not op.hardware.sending
        op.type(f" te{F3}e\r").until(lambda: rig.keyed == "EI TE TU JA2ZZZ E")


def test_as_bytes_through_a_pty_to_a_key_line(tmp_path):
    book, lines = make_book(tmp_path, MIE), KeyLines(tmp_path / "trace")
    with Device("dtr", tmp_path / "port") as port:
        arguments = ["open", book.path, "--keyer", port.spec]
        with Terminal(arguments, env=lines.environment) as terminal:
            terminal.wait_until(lambda: "Connecting" not in terminal.text)
            terminal.type("]" * 18 + "ja2cc\r")
            terminal.wait_until(lines.edges)
            terminal.type(f"d{OPEN}tq\x7fu")
            terminal.wait_until(lambda: lines.keyed(60) == "JA2CCD 5NN 25ME TU")
            terminal.type(" 0000000000")
            terminal.wait_until(lines.is_on)
            terminal.type(ESC)
            terminal.wait_for("Call JA2CCD ")
            assert not lines.is_on() and "TX " not in terminal.text


def test_esc_stops_after_any_keys(start):
    op, dice = start(keyer="sim", settings="[radio]\nwpm = 6").ready(), random.Random(11)
    keys = [OPEN, OPEN, OPEN, *"0k <>/\r\x7f\x15*[", "ja2cc\r", F3, "\x1b[20~", UP, "\x04", "\x11"]
    for _burst in range(10):
        op.type("".join(dice.choices(keys[:-1], k=8)) + dice.choice(keys) + ESC)
        sender = op.session.radio.sender
        assert not (sender.is_on_air or sender.keyboard)
        op.type(ESC)
