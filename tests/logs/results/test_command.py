"""`noroshi results` with the files that a committee receives, and what it writes."""

import csv
import io
import os
import re
import subprocess
import sys
from dataclasses import replace

import pytest

from logs.results.crosscheck import _PROBLEMS
from logs.results.entrant import EntryStatus
from logs.results.overrides import KEYS
from tests import support
from tests.logs.results.helpers import JLRS, MIYAGI
from tests.support import ROOT, SAMPLES, make_book, needs_samples, qso
from tui.cli.results import command

HOSTILE = "=1+1<img src=x>\x1b[2J"


@pytest.mark.parametrize("name", ["jarl-r1.0", "jarl-r2.0", "jarl-r2.1", "cabrillo", "adif", "csv"])
def test_every_export_is_scored_and_checked_alike(committee, noroshi, tmp_path, name):
    qsos = [qso(), qso("JA1BBB", "40", band="144", mode="FM"), qso("JA1CCC", "07", band="21")]
    book = make_book(tmp_path, qsos=qsos)
    noroshi("export", book.path, "--format", name, "-o", committee.folder / "ja2zzz mie.log")
    committee.receive("JA1BBB", "XD1", "41", "08:30 144 FM JA2ZZZ 25ME")
    has_summary = name not in ("adif", "csv")
    entry = next(e for e in committee.results()["entries"] if e["call"] == "JA2ZZZ")
    assert (entry["score"], entry["claimed"]) == (15, 15 if has_summary else None)
    assert entry["status"] == ("ranked" if has_summary else "unplaced")
    override = ("--set", "ja2zzz mie.log", "category=XA1")
    assert committee.each("rank", *override) == {"JA2ZZZ": 1, "JA1BBB": 1}
    assert committee.each("score", *override, "--remove", "all") == {"JA2ZZZ": 8, "JA1BBB": 3}


def test_the_two_files_that_miyagi_allows_are_both_ranked(committee, noroshi, tmp_path):
    committee.event = MIYAGI
    qsos = [qso("JA1BBB", "10", "2027-01-16 19:00", band, sent="03W") for band in ("7", "1200")]
    book = make_book(tmp_path, replace(support.MIYAGI, category="7"), qsos)
    noroshi("export", book.path, "-o", committee.folder / "log.txt")
    entries = committee.results()["entries"]
    assert [(e["category"], e["score"], e["rank"]) for e in entries] == [
        ("7", 1, 1),
        ("1200UP", 3, 1),
    ]
    (committee.folder / "log-1200UP.txt").unlink()
    entries = committee.results("--set", "JA7ZZZ", "category=7,1200UP")["entries"]
    assert [(e["category"], e["claimed"]) for e in entries] == [("7", 1), ("1200UP", None)]


@needs_samples
def test_other_loggers_files_are_all_listed(noroshi):
    files = [path for path in SAMPLES.iterdir() if path.is_file()]
    results = noroshi("results", SAMPLES, "--contest", "all-ja", "--year", 2026, "--json").json
    unread = [row["file"] for row in results["unreadable"]]
    assert unread == [str(SAMPLES / name) for name in ("SOURCES.md", "zlog-cfg")]
    assert len(results["entries"]) == len(files) - 1
    entry = next(e for e in results["entries"] if e["file"].endswith("ja8.em"))
    assert (entry["claimed"], entry["logged"], entry["status"]) == (108402, 205, "unplaced")


def test_an_unreadable_file_is_reported_and_stops_nothing(committee):
    (committee.folder / "empty.txt").write_bytes(b"")
    (committee.folder / "scan.pdf").write_bytes(b"%PDF-1.4")
    assert "No log could be read" in committee.run(status=1).err
    committee.scoring("JA1AAA", "XD1", "40", 1)
    run = committee.run("absent.txt", "--json")
    assert [entry["rank"] for entry in run.json["entries"]] == [1]
    assert len(run.json["unreadable"]) == len(run.err.splitlines()) == 3
    assert "scan.pdf is a PDF" in run.err and "Files not read: 2" in committee.run().out


def test_a_log_with_no_call_or_category_is_listed_until_it_is_placed(committee):
    committee.scoring("", "XD1", "40", 1, name="first.txt")
    committee.scoring("JA1BBB", "XD11", "40", 2)
    committee.scoring("JA1CCC", "", "40", 3)
    assert committee.each("score") == {"": 3, "JA1BBB": 6, "JA1CCC": 9}
    assert set(committee.each("status").values()) == {"unplaced"}
    assert "Did you mean XD1?" in committee.each("findings")["JA1BBB"][0]["problem"]
    overrides = ("--set", "first.txt", "call=ja1aaa", "--set", "JA1BBB", "category=XD1")
    assert committee.each("rank", *overrides) == {"JA1BBB": 1, "JA1AAA": 2, "JA1CCC": None}


def test_the_only_category_that_fits_is_taken_and_said(committee):
    committee.event = JLRS
    committee.scoring("K6AAA", "", "Y", 1, rcvd="M")
    committee.scoring("JA1BBB", "OM-CW", "", 1, rcvd="M")
    assert committee.each("category") == {"JA1BBB": "OM", "K6AAA": "YL"}
    assert committee.findings() == {("K6AAA", "category"), ("JA1BBB", "category")}


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (("--set", "JA1XXX", "category=XD1"), "file name or call: JA1XXX"),
        (("--set", "JA1AAA", "category=ZZ"), "no category 'ZZ'"),
        (("--set", "JA1AAA", "categry=XD1"), "Did you mean category?"),
        (("--set", "JA1AAA", "XD1"), "KEY=VALUE"),
        (("--set", "JA1AAA", "status=out"), "disqualified"),
        (("--set", "JA1AAA", "keep=x"), "keep=31,58"),
        (("--cty", "absent.dat"), "Cannot read absent.dat"),
        (("--cty", "received/JA1AAA-XD1.txt"), "not a country file"),
        (("--year", "1900"), "not a contest year"),
        (("-o", "received/JA1AAA-XD1.txt"), "one of the logs"),
    ],
)
def test_a_bad_option_names_its_cause(committee, options, cause):
    committee.scoring("JA1AAA", "XD1", "40", 1)
    assert cause in committee.run(*options, status=1).err


@pytest.mark.parametrize("limit", ["MAX_LOGS", "MAX_QSOS"])
def test_too_much_is_refused(committee, monkeypatch, limit):
    monkeypatch.setattr(f"logs.results.input_files.{limit}", 1)
    for call in ("JA1AAA", "JA1BBB"):
        committee.scoring(call, "XD1", "40", 1)
    assert "The limit is 1 " in committee.run(status=1).err


def test_every_format_has_the_results_and_keeps_text_as_text(committee, tmp_path):
    committee.scoring("JA1AAA", "XD1", "40", 2, regclubname=HOSTILE, totalscore=1234)
    committee.scoring("JA1BBB", HOSTILE, "40", 1, name="=x\x1b[2J<b>.txt")
    table = committee.run().out
    assert re.search(r"1  JA1AAA +2 +6 +1 +1,234 +6  1st place", table)
    committee.run("-o", "results.html")
    page = (tmp_path / "results.html").read_text("utf-8")
    assert "<td>JA1AAA</td>" in page and page.count("&lt;img") == 2
    assert not re.search("<img|<b>|\x1b", page) and "\x1b" not in table

    def rows(name):
        raw = committee.run("--format", name).raw
        assert raw.startswith(b"\xef\xbb\xbf")
        return list(csv.DictReader(io.StringIO(raw.decode("utf-8-sig"))))

    first = rows("csv")[0]
    assert [first[key] for key in ("call", "claimed", "score")] == ["JA1AAA", "1234", "6"]
    assert first["club_name"].startswith("'=1+1")
    assert [(row["name"][:2], row["calls"]) for row in rows("clubs-csv")] == [("'=", "JA1AAA")]
    assert [(row["call"], row["kind"]) for row in rows("findings-csv")] == [("JA1BBB", "category")]


def test_progress_is_shown_on_a_terminal_alone(committee):
    committee.scoring("JA1AAA", "XD1", "40", 1)
    assert committee.run().err == ""
    terminal, tty = os.openpty()
    program = [sys.executable, "-c", "from tui.cli import main; main()", "results"]
    arguments = [committee.folder, "--contest", "all-mie-33", "--json"]
    out = subprocess.check_output([*program, *arguments], stderr=tty)
    shown = os.read(terminal, 10_000)
    os.close(tty)
    os.close(terminal)
    assert b"Reading logs" in shown and b"1/1" in shown and out.startswith(b"{")


def test_the_manual_names_every_option_status_and_finding():
    page = (ROOT / "docs" / "results.md").read_text("utf-8")
    sources = [*ROOT.glob("logs/results/*.py"), ROOT / "rules/checks/operators.py"]
    code = " ".join(path.read_text("utf-8") for path in sources)
    kinds = set(re.findall(r'Finding\(\s*Level\.[\w. ]+,\s+"(\w+)"', code))
    assert len(kinds) > 10
    options = [option.opts[0] for option in command.params[1:]]
    words = {*kinds, *_PROBLEMS, *KEYS, *options, *(status.value for status in EntryStatus)}
    assert [word for word in words if not re.search(f"`{word}[` =]", page)] == []
