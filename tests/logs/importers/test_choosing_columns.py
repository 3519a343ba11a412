"""The mapping of columns on the command line: printed, tied, given, and tried with --dry-run."""

import re
import shutil

import pytest

from logs.importers import context
from logs.journal.logbook import Logbook
from tests.logs.importers.test_ordinary_files import FOLDER, SETUP, table
from tests.logs.importers.test_workbook import make_workbook
from tests.support import make_book
from tui.cli import progress

TIED = table("A,B", "54,37", "61,72", "48,66")


@pytest.fixture
def log(tmp_path):
    (tmp_path / "tied.csv").write_text(TIED)
    return make_book(tmp_path, SETUP).path


def received(log):
    return [qso.rcvd for qso in Logbook(log).qsos]


def test_a_dry_run_shows_the_qsos_and_the_mapping_and_writes_nothing(noroshi, log):
    before = log.read_bytes()
    shown = noroshi("import", log, FOLDER / "my-his.csv", "--dry-run").out
    assert "2025-05-05 08:33 7 CW JE2QRR 599 45ME 579 71ME 3" in " ".join(shown.split())
    assert "3 to add" in shown and "sent=My No,rst_rcvd=His RST,rcvd=His No" in shown
    assert log.read_bytes() == before
    assert "rcvd=His No" in noroshi("import", log, FOLDER / "my-his.csv").err
    again = noroshi("import", log, FOLDER / "my-his.csv", "--dry-run").out
    assert "0 to add, 3 already present" in again


def test_a_tie_stops_the_import_and_each_choice_that_it_names_works(noroshi, log):
    said = noroshi("import", log, FOLDER / "control.csv", "tied.csv", status=1).err
    choices = re.findall("--columns '(.*)'", said)
    assert choices == ["rcvd=A", "rcvd=B"] and "received 37" in said and received(log) == []
    noroshi("import", log, "tied.csv", "--columns", choices[1])
    assert received(log) == ["37", "72", "66"]


def test_two_columns_that_give_the_same_qsos_are_no_tie(noroshi, tmp_path, log):
    (tmp_path / "twice.csv").write_text(table("A,B", "54,54", "61,61", "48,48"))
    noroshi("import", log, "twice.csv")
    assert received(log) == ["54", "61", "48"]


@pytest.mark.parametrize(
    ("name", "columns", "numbers"),
    [
        ("row-numbers.csv", "rcvd=No.", ["01", "02", "03"]),
        ("row-numbers.csv", "ＲＣＶＤ＝７", ["01", "02", "03"]),
        ("row-numbers.csv", "rcvd=g, sent=-", ["01", "02", "03"]),
        ("state-and-comment.adi", "rcvd=state", ["21", "10", "25", "06"]),
        ("side-by-side.csv", "rcvd=5;rcvd=-,call=10", ["62ME", "35", "", ""]),
        ("hidden-sheet.xlsx", "sheet=1,rcvd=-", ["", "", ""]),
    ],
)
def test_the_users_mapping_outweighs_the_rules(noroshi, log, name, columns, numbers):
    noroshi("import", log, FOLDER / name, "--columns", columns)
    assert received(log) == numbers


@pytest.mark.parametrize(
    ("name", "columns", "cause"),
    [
        ("control.csv", "rcvd=Nr", "no column 'Nr'. Its columns: Date, Time"),
        ("control.csv", "rcvd=10", "no column '10'"),
        ("control.csv", "rcv=9", "rcvd"),
        ("control.csv", "9", "FIELD=COLUMN"),
        ("control.csv", "rcvd=9,rcvd=8", "given twice"),
        ("control.csv", "rcvd=9,sent=9", "both"),
        ("control.csv", "call=-", "has no callsigns"),
        ("side-by-side.csv", "call=Call", "several columns headed 'Call'"),
        ("hidden-sheet.xlsx", "sheet=9", "'9'"),
        ("xml.adx", "call=2", "For ADIF"),
        ("tlf.log", "rcvd=8", "no columns to choose from"),
    ],
)
def test_a_wrong_mapping_is_refused(noroshi, log, name, columns, cause):
    assert cause in noroshi("import", log, FOLDER / name, "--columns", columns, status=1).err
    assert received(log) == []


def test_results_take_no_qso_counter_for_a_sent_number(noroshi, tmp_path):
    folder = tmp_path / "received"
    folder.mkdir()
    shutil.copy(FOLDER / "n1mm-counter.adi", folder)
    other = "Date,Time,Band,Mode,Call,Sent,Rcvd\n2025-05-05,08:06,7,CW,JA2QQQ,599 58,599 45ME"
    (folder / "JA1QRF.csv").write_text(other)
    rulings = ("--set", "JA2QQQ", "category=XA1", "--set", "JA1QRF", "category=XD1")
    run = noroshi(
        "results", folder, "--contest", "all-mie-33", "--remove", "all", "--json", *rulings
    )
    entries = {entry["call"]: entry for entry in run.json["entries"]}
    assert {call: entry["qsos"] for call, entry in entries.items()} == {"JA2QQQ": 4, "JA1QRF": 1}
    notes = [finding["problem"] for finding in entries["JA2QQQ"]["findings"]]
    assert any("rcvd=APP_N1MM_EXCHANGE1" in note for note in notes)


def test_results_name_a_tie_and_take_a_ruling(noroshi, log):
    command = ("results", "tied.csv", "--contest", "all-mie-33", "--year", "2025")
    assert "--set tied.csv 'columns=rcvd=B'" in noroshi(*command, status=1).err
    run = noroshi(*command, "--json", "--set", "tied.csv", "columns=rcvd=B")
    assert run.json["entries"][0]["logged"] == 3


def test_progress_goes_to_standard_error_once_it_is_due(noroshi, log, monkeypatch):
    monkeypatch.setattr(progress, "DELAY", 0)
    run = noroshi("import", log, FOLDER / "control.csv")
    assert re.match(r"\[\d+ s\] Reading ", run.err) and "Reading" not in run.out


ROW = "2025-05-05,09:01,7,CW,JA1AAA,54\n"


@pytest.mark.parametrize(
    "content",
    [
        "Title\nDate,Time,Band,Mode,Call,Rcvd\n" + ROW * 12_001 + "Total,12001\n",
        "<QSO_DATE:8>20250505<Eor>" * 12_001,
        "<ADX>" + "<RECORD></RECORD>" * 12_001,
    ],
    ids=["csv", "adif", "adx"],
)
def test_a_file_one_row_over_the_limit_is_refused_unread(noroshi, log, monkeypatch, content):
    monkeypatch.setattr(context, "MAX_ROWS", 12_000)
    monkeypatch.delattr(context.ImportContext, "show_progress")  # which reading a row would call
    log.with_name("big").write_text(content)
    assert "limit of 12,000 rows" in noroshi("import", log, "big", status=1).err


def test_so_is_a_workbook(noroshi, log, monkeypatch):
    monkeypatch.setattr(context, "MAX_ROWS", 0)
    monkeypatch.delattr("openpyxl.load_workbook")
    log.with_name("big").write_bytes(make_workbook())
    assert "limit of 0 rows" in noroshi("import", log, "big", status=1).err
