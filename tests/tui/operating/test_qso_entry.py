"""The RST field, and what the frame says that Enter will do."""

import json
import shutil

import pytest

from logs.journal.entry_settings import EntrySettings
from logs.storage.folders import state_folder
from tests.support import JLRS, ROOT, qso
from tests.terminal import ESC, UP

BACK_TAB = "\x1b[Z"


@pytest.mark.parametrize(
    ("keys", "logged"),
    [
        ("ja1abc 54me", "JA1ABC 599 54ME"),
        ("ja1abc\t579\t54me", "JA1ABC 579 54ME"),
        ("ja1abc\t57n 54me", "JA1ABC 579 54ME"),
        ("ja1abc\t 54me", "JA1ABC 599 54ME"),
        ("ja1abc 54me\t\t449", "JA1ABC 449 54ME"),
        ("ssb\rja1abc\t57\t54", "JA1ABC 57 54"),
        # Tab and then the number, with no thought of the RST field.
        ("ja1abc\t54me", "JA1ABC 599 54ME"),
        ("ja1abc\t54", "JA1ABC 599 54"),
        ("ja1abc\t71", "JA1ABC 599 71"),
        ("ja1abc\t25 me", "JA1ABC 599 25ME"),
        ("ja1abc\t57954me", "JA1ABC 579 54ME"),
        ("ja1abc\t54\t\x7fd", "JA1ABD 599 54"),
        (f"ja1abc 54{BACK_TAB}\x7fd", "JA1ABD 599 54"),
        ("ssb\rja1abc\t54", "JA1ABC 59 54"),
        ("ssb\rja1abc\t54 me", "JA1ABC 59 54ME"),
    ],
)
def test_tab_visits_the_rst_field_and_space_skips_it(start, keys, logged):
    op = start().type(keys)
    assert op.enter == "log it"
    assert op.type("\r").logged("call", "rst_rcvd", "rcvd") == [logged]


def test_the_rst_field_shows_a_report_that_was_typed_with_the_number(start):
    assert start().type("ja1abc 57954me").entry == "Call JA1ABC RST 579 Rcvd 57954ME"


def test_a_typed_report_is_not_run_together_with_a_valid_number(start):
    op = start(EntrySettings("acag", 2026, "JA1ZZZ", "XAM", "1001M", practice=True))
    assert op.type("ssb\rja1abc\t45\t1002m\r").logged("rst_rcvd", "rcvd") == ["45 1002M"]


def test_a_report_goes_with_a_prefilled_or_an_empty_number(start):
    op = start(qsos=[qso("JA2AAA", "71ME", band="21")]).type("7\rja2aaa\t559\r")
    assert op.logged("rst_rcvd", "rcvd")[1] == "559 71ME"
    op = start(JLRS, at="2024-10-05 13:00").type("ja1aaa\t559\r")
    assert op.logged("rst_rcvd", "rcvd") == ["559 "]


def test_space_skips_the_rst_field_in_the_zlog_preset_too(start):
    assert start(settings='keys.preset = "zlog"').type("ja1abc ").draft.focus == "rcvd"


@pytest.mark.parametrize(
    ("keys", "label", "sent", "qsos"),
    [
        ("", "call CQ", ["CQ ME TEST JA2ZZZ JA2ZZZ"], 1),
        ("ja1abc", "send the exchange", ["JA1ABC 5NN 25ME"], 1),
        ("ja1?", "ask for the call", ["JA1?"], 1),
        ("ssv", "check the call", [], 1),
        ("ja1abc\r", "ask again", ["NR?"], 1),
        ("ja1abc\r5x", "ask again", ["NR?"], 1),
        ("ja1abc\r5x\r", "log it and send TU", ["TU JA2ZZZ"], 2),
        ("ja1abc 54", "log it and send TU", ["TU JA2ZZZ"], 2),
        ("+", "send your call", ["JA2ZZZ"], 1),
        ("+ja2aaa", "send nothing", [], 1),
        ("+ja1abc 54", "log it and send your number", ["5NN 25ME"], 2),
        (":esm off\r", "wait for a call", [], 1),
        (":esm off\rja1abc", "wait for a number", [], 1),
        (":esm off\rja1abc 54", "log it", [], 2),
        ("50", "go to 50 MHz CW", [], 1),
        ("144 fm\r7", "go to 7 MHz SSB", [], 1),
        (":nu", "run :number", ["5NN 25ME"], 1),
        ("?", "close this", [], 1),
        (UP, "edit this QSO", [], 1),
        (UP + "\r", "save the QSO", [], 1),
    ],
)
def test_enter_does_what_the_frame_says(start, keys, label, sent, qsos):
    op = start(qsos=[qso()], keyer="sim").ready().type(keys)
    assert op.enter == label
    op.sent.clear()
    assert (op.type("\r").sent, len(op.book.qsos)) == (sent, qsos)


@pytest.mark.parametrize(
    ("keys", "colour"),
    [
        ("ja1abc 54", "default"),
        ("ja1abc 71", "green"),
        ("ja2aaa", "brightred"),
        ("ja1abc 5x", "brown"),
    ],
)
def test_the_frame_takes_the_colour_of_the_verdict(start, keys, colour):
    assert start(qsos=[qso()]).type(keys).cell_at("╭").fg == colour


def test_everything_queued_for_the_keyer_is_shown(start):
    op = start(keyer="sim", size=(40, 12), settings="radio.wpm = 5").ready()
    op.type("\rja1abc\r:cw pse qsl via bureau\r")
    queued = "CQ ME TEST JA2ZZZ JA2ZZZ JA1ABC 5NN 25ME PSE QSL VIA BUREAU"
    assert "".join(op.text.split()).endswith("TX" + queued.replace(" ", ""))
    assert "TX" not in op.type(ESC).text


def test_a_resume_file_of_format_1_is_taken_up_whole(start, tmp_path):
    fixtures = ROOT / "tests/tui/format-1"
    path = shutil.copy(fixtures / "mie.jsonl", tmp_path)
    start(path=tmp_path / "mie.jsonl").quit()
    (file,) = state_folder().glob("seats/*.json")
    saved = json.loads((fixtures / "resume.json").read_text())
    saved["seat"]["path"] = str(path)
    saved["state"]["clock"]["boot"] = "an earlier one"
    file.write_text(json.dumps(saved))
    op = start(path=tmp_path / "mie.jsonl")
    assert (op.title.startswith("21.0250 CW  S&P"), op.entry) == (
        True,
        "Call JA1BBB RST 599 Rcvd 5",
    )
    assert op.type("5\r").logged("call", "rcvd", "operator", "sent", "rst_sent", "memo")[1] == (
        "JA1BBB 55 JA2ONE 61ME 579 山頂"
    )
