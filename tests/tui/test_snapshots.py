"""Every screen, in both languages and at three sizes, against its stored text and styles.

After a deliberate change, run scripts/snapshots and read the difference.
"""

import os
import threading
from pathlib import Path

import pytest
from serial.tools.list_ports_common import ListPortInfo

from logs.journal.entry_settings import EntrySettings
from logs.submission import checking
from tests.support import AOMORI, MIE, ROOT, jst, make_book
from tests.terminal import DOWN, ESC, UP
from tests.tui import snapshot
from tui.app import NoroshiApp
from tui.cli.demo import invented_qsos
from tui.language import choose_language
from tui.operating.position_lock import OpenOptions
from tui.widgets import log_table

FOLDER = Path(__file__).with_name("snapshots")
SIZES = {"40x12": (40, 12), "80x24": (80, 24), "200x50": (200, 50)}
NOW = "2024-05-05 09:42"
WIPE = "\x15"
SPOTS = "".join(
    f":spot {spot}\r"
    for spot in ("7010.5 jg2gsi", "7016 ja2abc 71me", "7018.2 jh1xyz/2", "7024 jr3def 28")
)

# Each scene: the keys that lead to it from the entry line, and those that lead back.
SCENES = {
    "idle": ("", ""),
    "new-multiplier": ("jg2ald" + WIPE + "jg2alb\r71me", ESC + WIPE),
    "partial-check": ("jg2", WIPE),
    "prefill": ("21\rjg2gsi ", WIPE + "7\r"),
    "dupe": ("jg2gsi 58", WIPE),
    "doubtful": ("ja2abc 5x\\", WIPE),
    "command": (":e", ESC),
    "log": (UP * 2 + " " + UP, ESC),
    "edit": (UP * 3 + "\r\t", ESC),
    "edit-run": (":edit 40-44\r21", ESC + "y"),
    "question": (":delete 47\r", "n"),
    "deleted": (":delete 47\ry:deleted\r", "\r"),
    "paper": (":paper\r0830 ja1abc 54", WIPE + ":paper\r"),
    "help": ("?", ESC),
    "dupes": ("\x04ja2", WIPE + ESC),
    "mults": ("\x14", ESC),
    "score": (":score\r", ESC),
    "positions": (":say QSY 21\r:crew\r", ESC),
    "warnings": ("7005\r:warnings\r", ESC + "7012.5\r"),
    "check": (":check\r", ESC),
    "export": (":export\r", ESC),
    "profile": (":profile\rMie Taro\r\rnot a mail\r", ESC + "y"),
    "entry": (":entry\r\t\t", ESC),
    "choose-log": (":logs\r", ""),
    "choose-contest": ("\x1b[F\r", ""),
    "category-question": ("all-mie-33\r", ""),
    "choose-category": ("\x1b[F\r", ""),
    "new-log": ("xa1\r\r", ESC * 5),
    "light": (":theme\rja2abc 71me", WIPE),
    "band-map": (":theme\r" + SPOTS + ":map\r", ESC),
    "spot-offered": (">", "^"),
}
# These are taken at fewer sizes, since a wide screen adds nothing to them.
FURTHER_SCENES = {
    "needed": (":needed\r", ESC),
    "keyboard-cw": ("\x0bpse qrs", ESC),
    "messages": (":messages\r", ESC),
    "choose-rig": (":rig\r", ""),
    "choose-keyer": ("705\r", ""),
    "rig": (DOWN + "\r", ESC * 3),
}


@pytest.fixture
def show(start, tmp_path, monkeypatch):
    """Starts the app with nothing on its screen that differs from run to run."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("radio.keyers.paced.PacedKeyer._queue", lambda *arguments: None)
    logs = [(jst(NOW).timestamp(), OpenOptions(Path("mie.jsonl")))]
    monkeypatch.setattr("tui.screens.log_setup.known_logs", lambda: logs)
    monkeypatch.setattr("tui.operating.notifier.NOTICE_SECONDS", 999)
    port = ListPortInfo("/dev/ttyACM0", True)  # only listed, and never opened
    port.product = "IC-705"
    monkeypatch.setattr("radio.ports.discovery.comports", lambda: [port])

    def show(language, size, setup=MIE, at=NOW, name="mie.jsonl", **more):
        choose_language(language)
        book = make_book(Path(), setup, name=name)
        qsos = list(invented_qsos(book.entry, ["144", "21", "7", "7"], 48, jst(at)))
        qsos[44] = qsos[44]._replace(call=qsos[40].call, rcvd=qsos[40].rcvd)
        book.log_many(lambda: qsos)
        return start(path=book.path, at=at, size=size, rig="sim", keyer="sim", **more).ready()

    return show


def differs(op, name):
    """Compare the screen with a stored snapshot. Returns nothing if they agree."""
    op.lines  # noqa: B018
    path, taken = FOLDER / f"{name}.txt", snapshot.take(op.screen)
    stored = path.read_text(encoding="utf-8") if path.exists() else ""
    return taken != stored and (taken, stored)


def check(op, name):
    if found := differs(op, name):
        if os.environ.get("NOROSHI_UPDATE_SNAPSHOTS"):
            path = FOLDER / f"{name}.txt"
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(found[0], encoding="utf-8")
        else:
            assert found[0] == found[1], f"{name} has changed; see scripts/snapshots"


def at_rest(op):
    tuning, hardware = op.session.radio.tuning, op.hardware
    return op.finish_jobs().until(
        lambda: (tuning.hz and hardware.rig_state.hz == tuning.hz) or tuning.is_detached
    )


every_way = pytest.mark.parametrize(
    ("language", "size"), [(language, size) for language in ("en", "ja") for size in SIZES]
)
some_ways = pytest.mark.parametrize(
    ("language", "size"), [("en", "80x24"), ("ja", "80x24"), ("ja", "40x12")]
)


def check_scenes(op, scenes, folder):
    for name, (there, back) in scenes.items():
        check(at_rest(op.type(there)), f"{folder}/{name}")
        at_rest(op.type(back)).type("\x0c")
    assert len(op.app.screen_stack) == 2, "a scene's keys have not led back"


@every_way
def test_every_screen(show, language, size):
    check_scenes(show(language, SIZES[size]), SCENES, f"{language}-{size}")


@some_ways
def test_further_screens(show, language, size):
    check_scenes(show(language, SIZES[size]), FURTHER_SCENES, f"{language}-{size}")


@some_ways
def test_the_first_run(show, start, language, size):
    choose_language(language)
    op = start(path="", size=SIZES[size], is_first_run=True).wait_for("language")
    check(op, f"{language}-{size}/first-run")


@some_ways
@pytest.mark.usefixtures("demo_stations")
def test_the_demo_and_the_questions_about_the_clock(show, language, size, monkeypatch):
    monkeypatch.setattr("tui.operating.clock_monitor.is_synchronised", lambda: False)
    op = at_rest(show(language, SIZES[size])).type("+")
    check(op.until(lambda: op.session.demo.heard), f"{language}-{size}/demo")
    check(op.type(":time 2105\r").wait_for("(y/n)"), f"{language}-{size}/clock-question")
    check(op.type("n").wait_for("1/16"), f"{language}-{size}/clock")


@every_way
def test_the_progress_of_a_check(show, language, size, monkeypatch):
    go_on, real = threading.Event(), checking.check

    def held(snapshot, profile, category, progress):
        progress(2, 5)
        go_on.wait()
        return real(snapshot, profile, category, progress)

    monkeypatch.setattr(checking, "check", held)
    try:
        check(
            show(language, SIZES[size]).type(":check\r").wait_for("40%"),
            f"{language}-{size}/progress",
        )
    finally:
        go_on.set()


@every_way
@pytest.mark.parametrize(
    ("setup", "at", "keys"),
    [
        (AOMORI, "2024-07-27 16:42", "ja7abc 0217"),
        (EntrySettings("all-ja", 2026, "JA1ZZZ", "CAM", "10M"), "2026-04-25 22:42", "ja6abc 40m"),
    ],
    ids=["aomori", "all-ja"],
)
def test_grids_of_places(show, language, size, setup, at, keys):
    check(show(language, SIZES[size], setup, at).type(keys), f"{language}-{size}/{setup.contest}")


@pytest.mark.parametrize("language", ["en", "ja"])
def test_a_tiny_terminal_and_ascii_lines(show, language):
    op = show(language, (30, 6), settings='line_drawing = "ascii"').type("jg2gsi 58")
    check(op, f"{language}-30x6/dupe")
    check(op.resize(80, 24), f"{language}-80x24/ascii")


@pytest.mark.parametrize("language", ["en", "ja"])
def test_the_smallest_wide_screen_with_another_position(show, start, language):
    op = show(language, (120, 36))
    start(path=op.book.path, at=NOW, position="vhf").type("430\r:op ja2one\r:say QSY 21\r")
    check(op.wait_for("vhf: QSY 21", "JA2ONE"), f"{language}-120x36/positions")


def test_a_wrong_colour_fails(show, monkeypatch, tmp_path):
    stylesheet = (ROOT / "tui/app.tcss").read_text()
    wrong = stylesheet.replace("text--good { color: ansi_green", "text--good { color: ansi_red")
    (tmp_path / "wrong.tcss").write_text(wrong)
    monkeypatch.setattr(NoroshiApp, "CSS_PATH", tmp_path / "wrong.tcss")
    taken, stored = differs(show("en", (80, 24)), "en-80x24/idle")
    assert taken.partition("== styles")[0] == stored.partition("== styles")[0]


def test_a_shifted_column_fails(show, monkeypatch):
    monkeypatch.setitem(log_table._USUAL_WIDTHS, "call", 8)
    taken, stored = differs(show("en", (80, 24)), "en-80x24/idle")
    assert taken.partition("== styles")[0].split() == stored.partition("== styles")[0].split()
