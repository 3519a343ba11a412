"""Starting the real program: what it loads, and what becomes of the keys typed meanwhile."""

import subprocess
import sys
import termios
from dataclasses import replace

import pytest

from logs.journal.entry_settings import EntrySettings
from logs.journal.logbook import Logbook
from logs.storage.folders import logs_folder
from rules.loader.catalog import FOLDER
from tests.support import MIE, make_book, qso
from tests.terminal import F1, Terminal

SERIALS = EntrySettings("all-ja0-7", 2027, "JA0ZZZ", "F7", "001", practice=True)
NOT_NEEDED = (
    *("bz2", "difflib", "email", "hashlib", "lzma", "mimetypes", "platformdirs", "shutil", "ssl"),
    *("gpiod", "nats", "openpyxl", "pygments", "rich.table", "serial", "tomlkit"),
    *("textual.command", "textual.widgets._input", "textual.widgets._option_list"),
    *("logs.contest_list", "logs.exporters", "logs.importers", "logs.results"),
    *("logs.submission.checking", "logs.sync.replicator", "logs.sync.serial_counter"),
    *("radio.cat.icom", "radio.doctor", "radio.guard", "radio.ports", "radio.sim"),
    *("radio.spots", "radio.time_sources", "tui.operating.band_map"),
    *("rules.checks.qso_checks", "rules.loader.contest_index", "rules.loader.lint"),
    *("rules.loader.zlog", "rules.model.place_index", "tui.screens.form", "tui.screens.log_setup"),
)
# Runs Noroshi, and then lists its modules and the files and folders that it has read.
WATCHED = """
import os, sys
paths = set()
reading = "open", "os.listdir", "os.scandir"
sys.addaudithook(lambda event, about: event in reading and paths.add(str(about[0])))
from tui.cli import main
try:
    main()
finally:
    open(os.environ["REPORT"], "w").write("\\n".join([*sys.modules, *paths]))
"""
# Runs Noroshi, but holds up its first slow import until the file GO is there.
HELD = """
import os, sys, time
def hold(event, about):
    if event == "import" and about[0] == "click":
        print("importing", flush=True)
        while not os.path.exists(os.environ["GO"]):
            time.sleep(0.01)
sys.addaudithook(hold)
from tui.cli import main
main()
"""


@pytest.fixture
def log():
    return make_book(logs_folder(), replace(MIE, practice=True), [qso()]).path


def test_opening_a_log_loads_no_other_contest_and_no_feature_that_is_not_in_use(log, tmp_path):
    report = tmp_path / "report"
    program = sys.executable, "-c", WATCHED
    with Terminal(["open", log], program, env={"REPORT": str(report)}) as terminal:
        terminal.type("ja2bbb 33me\r:quit\r")
        assert terminal.wait_for_exit() == 0
    loaded = set(report.read_text().split("\n"))
    assert "tui.screens.operating" in loaded
    assert loaded & {*NOT_NEEDED} == set()
    assert {name for name in loaded if str(FOLDER) in name} == {str(FOLDER / "all-mie-33.toml")}


def test_keys_typed_during_the_start_act_as_they_do_afterwards(tmp_path):
    earlier = qso("JA1AAA", "021", sent="001")
    log = make_book(logs_folder(), SERIALS, [earlier]).path
    arguments, go = ["open", log, "--keyer", "sim"], tmp_path / "go"
    program = sys.executable, "-c", HELD
    with Terminal(arguments, program, env={"GO": str(go)}, ready="") as terminal:
        terminal.type("ja1bbb 022\rja1a")  # Python itself is still starting
        terminal.wait_for("importing")
        # The kernel would erase half of F1, stop the output, and end the program.
        terminal.type(f"ax{F1}\x7fa 023\r\x13\x03\x1c:memo 山頂\rja1ccc 024\r")
        go.touch()
        terminal.wait_until(lambda: len(Logbook(log).qsos) == 4)
    book = Logbook(log)
    assert [(q.call, q.rcvd, q.sent, q.memo) for q in book.qsos[1:]] == [
        ("JA1BBB", "022", "002", ""),
        ("JA1AAA", "023", "003", "山頂"),
        ("JA1CCC", "024", "004", ""),
    ]
    assert book.scorer.verdict(book.qsos[2]).dupe_of == book.qsos[0]


def test_a_start_that_fails_gives_the_terminal_back():
    with Terminal(["open", "absent"], ready="There is no log") as terminal:
        assert terminal.wait_for_exit() == 1
        usual = termios.ECHO | termios.ICANON | termios.ISIG
        assert termios.tcgetattr(terminal.master)[3] & usual == usual


def test_what_textual_was_spared_still_works_when_it_is_called():
    code = """
import sys
from tui.terminal.lean_imports import import_textual
import_textual()
assert "rich.tree" not in sys.modules
from textual.dom import DOMNode
from textual.suggestions import get_suggestion
from rich.tree import Tree
assert isinstance(DOMNode().tree, Tree) and get_suggestion("colr", ["color"]) == "color"
"""
    subprocess.run([sys.executable, "-c", code], check=True)
