"""The real program through a pty: bytes in, a terminal's picture out, and a link that fails."""

import os
import signal
import socket
import subprocess
import time
from base64 import b64decode
from dataclasses import replace
from pathlib import Path
from string import ascii_uppercase

import pytest

from logs.journal.logbook import Logbook
from logs.storage.folders import config_folder, logs_folder
from logs.submission.profile import read_profile
from radio.sim import Device, KeyLines, simulate
from tests.support import MIE, MIYAGI, make_book, qso
from tests.terminal import ESC, F1, NOROSHI, UP, Terminal

PRACTICE = replace(MIE, practice=True)
BURST = [
    (f"JA{n % 10}{ascii_uppercase[n // 26]}{ascii_uppercase[n % 26]}X", f"{n % 100:02}ME")
    for n in range(200)
]


@pytest.fixture
def log():
    return make_book(logs_folder(), PRACTICE).path


def logged(path):
    return [(qso.call, qso.rcvd) for qso in Logbook(path).qsos]


def settings(text):
    config_folder().mkdir(parents=True, exist_ok=True)
    (config_folder() / "settings.toml").write_text(text)


@pytest.fixture
def keyed(tmp_path, log):
    """A logger that keys a simulated DTR line, slowly, and the record of that line."""
    settings("[radio]\nwpm = 10")
    lines = KeyLines(tmp_path / "trace")
    with (
        Device("dtr", tmp_path / "port") as port,
        Terminal(["open", log, "--keyer", port.spec], env=lines.environment) as terminal,
    ):
        start_keying(terminal, lines)
        yield terminal, lines


def start_keying(terminal, lines):
    before = len(lines.edges())

    def is_keying():
        if " TX " not in terminal.text:
            terminal.type(":cw 0000000000\r")
            terminal.read(0.2)
        return len(lines.edges()) > before

    terminal.wait_until(is_keying)


def has_stopped(terminal, lines):
    """Key up for longer than any gap within the message."""
    terminal.wait_until(lambda: not lines.is_on("key"))
    edges = len(lines.edges())
    time.sleep(0.6)
    return len(lines.edges()) == edges < 90


def test_200_qsos_typed_before_the_screen_is_up_all_log_in_order(log):
    with Terminal(["open", log, "--keyer", "sim"], ready="") as terminal:
        terminal.type("".join(f"{call.lower()} {number}\r" for call, number in BURST))
        terminal.wait_for("600 x 100 = 60,000")
    assert logged(log) == BURST


def test_awkward_bytes_neither_end_it_nor_get_into_a_call(log):
    with Terminal(["open", log]) as terminal:
        terminal.type(
            "あ".encode("cp932") + b"\xff\x00\x1c\x13\x1b[1;2R" + "ｊａ１".encode("cp932")
        )
        terminal.type(b"\x1b[1")
        terminal.read(0.2)
        terminal.type("5~ａａ\x1ba\u3000５４ｍｅ\r:memo 山頂\r")
        terminal.wait_for("Changed JA1AAA")
        terminal.type(bytes(b for b in range(256) if b not in b"\r\n") + b"\x03\x03\x15")
        terminal.type(":quit\r")
        assert terminal.wait_for_exit() == 0
        assert b"\x1b[?1049l" in terminal.raw
    assert [(q.call, q.rcvd, q.memo) for q in Logbook(log).qsos] == [("JA1AAA", "54ME", "山頂")]


def test_esc_and_a_letter_stop_the_key_and_type_the_letter(keyed):
    terminal, lines = keyed
    terminal.type(f"ja{ESC}b")
    terminal.wait_for("Call JAB ")
    assert has_stopped(terminal, lines)


@pytest.mark.parametrize("end", ["hang up", "quit", signal.SIGTERM, signal.SIGKILL])
def test_however_it_ends_the_key_goes_up_and_noroshi_alone_comes_back(keyed, end):
    terminal, lines = keyed
    terminal.type("21\rja1aaa 5")
    terminal.wait_for("Rcvd 5 ")
    terminal.type("\t")
    terminal.wait_until(lambda: terminal.screen.cursor.x < 20)
    if end == "hang up":
        terminal.hang_up()
    elif end == "quit":
        terminal.type(":quit\r")
    else:
        terminal.process.send_signal(end)
    assert terminal.wait_for_exit() == (-9 if end == signal.SIGKILL else 0)
    assert has_stopped(terminal, lines)
    with Terminal([], env=lines.environment) as again:
        again.wait_for("21 MHz CW  RUN  10 wpm", "Call JA1AAA ", "Rcvd 5 ")
        assert not lines.is_on("key")


def test_a_terminal_that_stops_reading_blocks_neither_keys_nor_the_stop(keyed, log):
    terminal, lines = keyed
    # Each pair of keys redraws the whole screen, until the pty is full.
    for _page in range(120):
        for key in "?\r":
            terminal.type(key, reading=False)
            time.sleep(0.002)
    terminal.type("ja1aaa 54\\\x03", reading=False)
    master, terminal.master = terminal.master, None
    terminal.wait_until(lambda: logged(log))
    assert has_stopped(terminal, lines)
    terminal.master = master
    terminal.wait_for("1 x 1 = 1", "Dupe sheet")


@pytest.mark.parametrize("state", [signal.SIGCONT, signal.SIGSTOP])
def test_a_new_noroshi_takes_the_rig_from_one_that_has_not_noticed_the_drop(log, tmp_path, state):
    with (
        simulate("ic-705", tmp_path / "rig") as rig,
        Terminal(["open", log, "--rig", rig.spec, "--keyer", "rig"], ready="rig ok") as old,
    ):
        old.type("ja1aaa 54\\jh2")
        old.wait_for("Call JH2 ")
        old.process.send_signal(state)
        with Terminal([], ready="rig ok") as new:
            assert old.wait_for_exit() == 0
            assert b"taken over" in old.raw
            new.wait_for("Call JH2 ", "1 x 1 = 1")
            new.type(F1)
            new.wait_until(lambda: "CQ" in rig.keyed)


def test_the_port_is_taken_from_another_log_but_never_from_another_position(log, tmp_path):
    other = make_book(logs_folder(), PRACTICE, name="other.jsonl").path
    with (
        simulate("ic-705", tmp_path / "rig") as rig,
        Terminal(["open", log, "--rig", rig.spec], ready="rig ok") as old,
    ):
        with Terminal(["open", log, "--rig", rig.spec, "--position", "two"], ready="Rig: "):
            assert old.process.poll() is None
        with Terminal([], ready="which log?") as asked:
            asked.wait_for("two", "main")
        with Terminal(["open", other, "--rig", rig.spec], ready="rig ok"):
            assert old.wait_for_exit() == 0


def test_a_resize_loses_nothing_and_no_size_is_blank(log):
    with Terminal(["open", log]) as terminal:
        typed = ""
        for letter, size in zip(
            "JA1ABC", [(60, 20), (40, 12), (20, 3), (12, 1), (200, 50), (80, 24)], strict=True
        ):
            terminal.resize(*size)
            terminal.screen.erase_in_display(2)
            terminal.type(letter)
            typed += letter
            terminal.wait_until(lambda: is_before_cursor(terminal, typed), typed)  # noqa: B023
        terminal.type(" 54\r")
        terminal.wait_for("1 x 1 = 1")


def is_before_cursor(terminal, text):
    cursor = terminal.screen.cursor
    return "".join(terminal.lines[cursor.y : cursor.y + 1])[: cursor.x].endswith(text)


@pytest.mark.parametrize(
    ("answer", "setting", "corner"),
    [
        ("\x1b[1;2R", "auto", "╭─"),
        ("\x1b[1;3R\x1b[1;2R", "auto", "+-"),
        ("", "auto", "+-"),
        ("\x1b[1;2R", "ascii", "+-"),
        ("", "unicode", "╭─"),
    ],
)
def test_real_lines_are_drawn_only_where_they_are_one_cell_wide(log, answer, setting, corner):
    settings(f'line_drawing = "{setting}"')
    with Terminal(["open", log]) as terminal:
        assert (b"\x1b[6n" in terminal.raw) == (setting == "auto")
        terminal.type(answer + "ja1")
        terminal.wait_for("Call JA1 ", f"{corner} 7 MHz CW")
        assert terminal.text.isascii() == (corner == "+-")


def test_one_burst_goes_through_edits_forms_and_questions_in_order(log):
    with Terminal(["open", log]) as terminal:
        terminal.type(
            f"ja1aaa 54\r{UP}\r\x7fb\rja1ccc 55\r:delete\ry:profile\rTaro\x13ja1ddd\t579\t56\r"
            ":entry\r\t\t\x1526me\rja1eee 57\r?ja1fff 58\r:export\r:quit\r"
        )
        assert terminal.wait_for_exit() == 0
    assert [f"{q.call} {q.rst_rcvd} {q.rcvd} {q.sent}" for q in Logbook(log).qsos] == [
        "JA1AAB 599 54 25ME",
        "JA1DDD 579 56 25ME",
        "JA1EEE 599 57 26ME",
        "JA1FFF 599 58 26ME",
    ]
    exported = log.with_suffix(".txt").read_text("cp932")
    assert ("<NAME>Taro</NAME>" in exported, "JA1FFF" in exported) == (True, True)


def test_shift_jis_and_esc_with_a_letter_work_in_a_form(log):
    with Terminal(["open", log]) as terminal:
        terminal.type(b":profile\r" + "三重".encode("cp932") + b"\x1bn" + "太郎".encode() + b"\x13")
        terminal.wait_for("The profile is saved.")
    assert read_profile()["name"] == "三重太郎"


@pytest.mark.parametrize(
    "env", [{"TERM": "linux", "LANG": "ja_JP.UTF-8"}, {"LC_ALL": "ja_JP.eucJP"}, {"LC_ALL": "C"}]
)
def test_where_kanji_cannot_be_shown_the_screen_is_ascii(env):
    log = make_book(logs_folder(), replace(MIYAGI, practice=True), [qso(memo="山頂")]).path
    with Terminal(["open", log], env=env, size=(132, 30)) as terminal:
        terminal.type("ja7aaa 02c")
        terminal.wait_for("Ishinomaki", "+- 7 MHz")
        assert terminal.raw.isascii()


@pytest.mark.parametrize(
    ("env", "theme", "colours"),
    [({"NO_COLOR": "1"}, "dark", False), ({}, "dark", True), ({}, "light", True)],
)
def test_only_the_16_colours_are_used_and_none_under_no_color(log, env, theme, colours):
    settings(f'theme = "{theme}"')
    with Terminal(["open", log], env=env) as terminal:
        terminal.type("ja1aaa 54\rja1aaa")
        terminal.wait_for("DUPE", "99 to go")
        cells = [cell for row in terminal.screen.buffer.values() for cell in row.values()]
        assert any((cell.fg, cell.bg) != ("default", "default") for cell in cells) == colours
        assert (terminal.screen.buffer[21][70].bg == "brightwhite") == (theme == "light")
        assert b"38;" not in terminal.raw.replace(b"[38;", b"")


def test_copy_sends_the_mail_text_to_the_clipboard(log):
    with Terminal(["open", log]) as terminal:
        terminal.type("ja1aaa 54\r:copy\r")
        terminal.wait_for("clipboard")
    copied = b64decode(terminal.raw.partition(b"\x1b]52;c;")[2].partition(b"\a")[0])
    assert (
        copied == subprocess.run([NOROSHI, "export", log], capture_output=True, check=True).stdout
    )


def test_without_a_terminal_it_says_so(noroshi, log):
    assert "needs a terminal" in noroshi("open", log, status=1).err


def test_commands_without_a_screen_do_not_load_textual(log):
    environment = os.environ | {"PYTHONPROFILEIMPORTTIME": "1"}
    for arguments in (["score", log], ["export", log], ["--help"]):
        run = subprocess.run(
            [NOROSHI, *arguments], env=environment, capture_output=True, check=True
        )
        assert b"click" in run.stderr
        assert b"textual" not in run.stderr


def test_tls_is_loaded_only_where_a_sync_could_need_it(log):
    def has_tls(*arguments):
        with Terminal(arguments) as terminal:
            return "libssl" in Path(f"/proc/{terminal.process.pid}/maps").read_text()

    assert not has_tls("open", log)
    with socket.create_server(("127.0.0.1", 0)) as silent:
        url = f"nats://127.0.0.1:{silent.getsockname()[1]}"
        assert has_tls("open", log, "--sync", url)
        assert has_tls("open", log)  # :logs could lead back to the position that syncs


def test_doctor_tests_the_rig_without_transmitting(noroshi, tmp_path):
    with simulate("ts-590", tmp_path / "rig") as rig:
        out = noroshi("doctor", "--rig", rig.spec, "--keyer", "rig").out
        assert (rig.keyed, rig.transmitting) == ("", False)
    assert all(word in out for word in ("Rig ts-590 answers", "JST", "TERM=xterm-256color"))
    assert "!!" in noroshi("doctor", "--rig", "ts-590:/absent/port", status=1).out
