"""Setting up through a pty: the first run, what is remembered, and completion in real bash."""

from pathlib import Path

from logs.journal.logbook import Logbook
from logs.storage.folders import logs_folder
from radio.sim import simulate
from tests.support import make_book, require
from tests.terminal import NOROSHI, Terminal
from tui.settings import settings_path

CTRL_S, CTRL_T = "\x13", "\x14"


def test_a_newcomer_sets_up_in_japanese_and_finds_it_all_again(tmp_path):
    with simulate("ic-705", tmp_path / "rig") as rig:
        with Terminal([], ready="language") as terminal:
            terminal.type(f"ja\rほかのリグ\r705\rCAT\r{rig.path}{CTRL_T}")
            terminal.wait_for("7010.00 kHz", "ok  キーヤー")
            terminal.type("\rall-aomori\rAMO\rJA7AAA\r弘前")
            terminal.wait_for("0202 = 弘前市")
            terminal.type(f"{CTRL_S}{CTRL_T}hachinohe")
            terminal.wait_for("送信 0202", "検索: hachinohe", "0203 八戸市")
            terminal.type("\r:theme\r:lang en\r:quit\r")
            assert terminal.wait_for_exit() == 0
        with Terminal([], ready="rig ok") as terminal:
            terminal.wait_for("sending 0202", "7.0100 CW")
            assert terminal.screen.buffer[5][5].bg == "brightwhite"
        assert (rig.keyed, rig.air.played, rig.transmitting) == ("", [], False)
    (log,) = logs_folder().glob("*.jsonl")
    assert Logbook(log).settings.exchange == "0202"
    assert 'theme = "light"' in settings_path().read_text()


def test_bash_completes_log_names_and_contest_ids():
    make_book(logs_folder(), name="Ken's log.jsonl")
    bash = (require("bash", "bash"), "--norc")
    environment = {"PATH": f"{Path(NOROSHI).parent}:/usr/bin:/bin", "PS1": "ready> "}
    with Terminal([], bash, env=environment, ready="ready>") as terminal:
        terminal.type('eval "$(_NOROSHI_COMPLETE=bash_source noroshi)"; echo LOADED$?\r')
        terminal.wait_for("LOADED0")
        terminal.type("noroshi score Ke\t")
        terminal.wait_for(r"noroshi score Ken\'s\ log ")
        terminal.type("\x15noroshi new --contest field\t")
        terminal.wait_for("noroshi new --contest field-day ")
        terminal.type("\x15noroshi new --contest=fi\t--category=che\t")
        terminal.wait_for("noroshi new --contest=field-day --category=CHECKLOG ")
