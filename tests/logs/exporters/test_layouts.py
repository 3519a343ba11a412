"""The organisers' own forms of log, and that Noroshi reads each of them back."""

import random
import re
from datetime import date

import pytest

from logs.exporters.exporting import export
from logs.importers.detect import read_log
from logs.importers.read_options import ReadOptions
from logs.submission.submission import Submission
from rules.checks.qso_checks import qso_findings
from rules.model.log_layout import COLUMNS
from rules.scoring.scorer import Scorer
from tests.rules.helpers import BASE, at, own_entry

ROBOT = ["date", "time", "call", "sent", "received", "multiplier", "band", "mode", "points"]
SERIALS = """
parts = { serial = { digits = "1-4", serial = "log" } }
classes = { any = { sends = "{serial}" } }
multipliers = [{ of = "home_prefix" }]
"""


def exported(entry, qsos, name="jarl-r2.1", **declared):
    submission = Submission("JA9ZZZ", Scorer(entry, qsos), qsos, declared, date(2027, 3, 20))
    return export(submission, name).text


def rows(text):
    return text.partition('TYPE="Noroshi">\n')[2].splitlines()[1:-1]


def read_back(text, entry, tmp_path):
    (tmp_path / "sent.txt").write_text(text, "utf-8")
    parsed = read_log(tmp_path / "sent.txt", entry.contest, entry.edition, ReadOptions())
    assert parsed.unreadable == []
    return parsed


def facts(qsos):
    names = ("time", "band", "mode", "call", "sent", "rcvd", "unclaimed", "working", "memo")
    return [[getattr(qso, name) for name in names] for qso in qsos]


def test_a_robots_columns_have_three_digit_serials_and_no_stray_words():
    entry = own_entry(f"{SERIALS}submit.columns = {ROBOT}", sent="7")
    qsos = [
        at(entry, 9, "JA0AAA/9", "4", "3.5"),
        at(entry, 10, "JA0BBB", "1004", "3.5", "SSB"),
        at(entry, 11, "JA1CCC", "12", unclaimed=True),
    ]
    text = exported(entry, qsos, name="jarl-r1.0", comments="ｶﾞﾝﾊﾞﾘﾏｼﾀ")
    assert [row.split() for row in rows(text)] == [
        ["2027-03-13", "09:00", "JA0AAA/9", "599", "007", "599", "004", "JA0", "3.5", "CW", "1"],
        ["2027-03-13", "10:00", "JA0BBB", "59", "007", "59", "1004", "3.5", "SSB", "1"],
        ["2027-03-13", "11:00", "JA1CCC", "599", "007", "599", "012", "7", "CW", "0", "UNCLAIMED"],
    ]
    assert "ガンバリマシタ" in text


@pytest.mark.parametrize("seed", range(16))
def test_any_order_of_columns_is_read_back(seed, tmp_path):
    chance, is_listener = random.Random(seed), seed % 4 == 3
    others = [c for c in COLUMNS[2:] if c not in ("multiplier", "points") or chance.random() < 0.7]
    columns = ROBOT if seed in (0, 3) else ["date", "time", *chance.sample(others, len(others))]
    category = f'categories = [{{ code = "ALL", swl = {str(is_listener).lower()} }}]'
    entry = own_entry(f"{category}\nsubmit.columns = {columns}", sent="14")
    heard = {"working": "JR3STU", "sent": "", "rst_sent": ""} if is_listener else {}
    qsos = [
        at(entry, 9, "JA1AAA", "14", "14", **heard),
        at(entry, 10, "JA1BBB", "14", "14", "SSB", **heard),
        at(entry, 11, "JA1CCC", "", "21", **heard),
        at(entry, 12, "JA9DDD", "A1", "10.1G", "FM", unclaimed=True, **heard),
    ]
    parsed = read_back(exported(entry, qsos), entry, tmp_path)
    assert facts(parsed.qsos) == facts(qsos)
    assert list(parsed.claimed_points.values()) == ([1, 1, 0, 0] if "points" in columns else [])


def test_rows_are_grouped_by_band_and_other_bands_left_out(tmp_path):
    rules = 'categories = [{ code = "ALL", bands = "7-50" }]\nsubmit.order = "band"\n'
    bands = ("50", "7", "144", "21", "7")
    for more, written in (("", "7 7 21 50 144"), ("submit.other_bands = false", "7 7 21 50")):
        entry = own_entry(rules + more)
        qsos = [at(entry, 9 + n, f"JA{n}AAA", "10", band) for n, band in enumerate(bands)]
        parsed = read_back(exported(entry, qsos), entry, tmp_path)
        assert [qso.band for qso in parsed.qsos] == written.split()
        assert parsed.qsos[0].time < parsed.qsos[1].time
        for name in ("cabrillo", "paper"):
            assert ("JA2AAA" in exported(entry, qsos, name)) == (not more)
        assert "JA2AAA" in exported(entry, qsos, "adif")


def test_the_paper_summary_frames_the_entered_band_among_all_worked():
    entry = own_entry('categories = [{ code = "ALL", bands = "50" }]\nsubmit.mark_band = true')
    qsos = [at(entry, 9, "JA1AAA", "10", "21"), at(entry, 10, "JA1AAA", "10", "50")]
    summary = exported(entry, qsos, "paper").partition("</section>")[0]
    found = re.findall(r'<tr(?: class="(\w+)")?><td>([^<]+)</td><td class="number">(\d+)', summary)
    assert found == [("", "21 MHz", "1"), ("entered", "50 MHz", "1"), ("total", "合計 Total", "1")]


@pytest.fixture
def log_under(noroshi, tmp_path):
    """Makes a log under the reference's base rules with changes, from rows of a text log."""

    def make(top, categories, code, *qsos, call="JA9ZZZ/9"):
        rules, text, log = (tmp_path / name for name in ("rules.toml", "rows.txt", "log.jsonl"))
        base = BASE.replace('[[categories]]\ncode = "ALL"', "")
        rules.write_text(f"{top}\ncategories = [{categories}]\n{base}", "utf-8")
        text.write_text("".join(f"2027-03-13 {qso} 599 A1 599 10\n" for qso in qsos))
        entry = ("--call", call, "--category", code, "--exchange", "A1", "--year", "2027")
        noroshi("new", log, "--contest", rules, *entry)
        noroshi("import", log, text)
        (tmp_path / "sent").mkdir()
        return log, ("results", tmp_path / "sent", "--contest", rules, "--json")

    return make


def kinds(noroshi, log):
    return {f["kind"] for f in noroshi("check", log, "--json", status=1).json["findings"]}


def test_a_second_entry_is_numbered_and_is_still_the_same_station(log_under, noroshi, tmp_path):
    top = """submit = { number_entries = true, email = "a@example.org", subject = "{call_lower}" }
    declare = "entry_number"
    declarations.entry_number = { name = "Entry", choices = [1, 2], optional = true }"""
    categories = '{ code = "S{band}", each_band = [7, 21], also = "*" }'
    log, results = log_under(top, categories, "S21", "09:00 7 CW JA1AAA", "09:05 21 CW JA1AAA")
    advice = noroshi("export", log, "-o", tmp_path / "sent" / "a.txt").err
    assert re.findall("Subject: (.*)", advice) == ["ja9zzz/9", "ja9zzz-2/9"]
    assert "<CALLSIGN>JA9ZZZ-2/9<" in (tmp_path / "sent" / "a-S7.txt").read_text("cp932")
    entries = noroshi(*results).json["entries"]
    assert [(e["call"], e["rank"]) for e in entries] == [("JA9ZZZ/9", 1)] * 2
    noroshi("entry", log, "--declare", "also=none", "--declare", "entry_number=2")
    assert "<CALLSIGN>JA9ZZZ-2/9<" in noroshi("export", log).out


def test_an_entry_by_completion_is_a_sheet_of_its_own(log_under, noroshi, tmp_path):
    needs = '{ different = "call_area", at_least = 2 }'
    qsos = ("09:00 7 CW JA1AAA", "09:05 7 CW JA1BBB", "09:10 21 CW JA2CCC", "09:15 7 CW JA3DDD")
    log, results = log_under(
        "", f'{{ code = "AJD", rank_by = "completion", needs = {needs} }}', "AJD", *qsos
    )
    text = noroshi("export", log).out
    assert [row.split()[4] for row in rows(text)] == ["JA1AAA", "JA2CCC"]
    assert "<TOTALSCORE>09:10<" in text
    assert "<b>09:10</b>" in noroshi("export", log, "--format", "paper").out
    (tmp_path / "sent" / "a.txt").write_text(text, "utf-8")
    other = text.replace("JA9ZZZ/9", "JA1BBB").replace("JA1AAA", "JA9ZZZ")
    (tmp_path / "sent" / "b.txt").write_text(other, "utf-8")
    for entry in noroshi(*results).json["entries"]:
        assert entry["completed"] == "2027-03-13 09:10 JST"
        assert "not_in_log" not in {finding["kind"] for finding in entry["findings"]}


def test_the_check_tells_of_a_move_and_of_entries_that_share_a_band(log_under, noroshi, tmp_path):
    categories = """{ code = "ALL", also = "*", moves_to = "HF" },
    { code = "HF", bands = "3.5-28" }, { code = "S7", bands = 7 }"""
    qsos = ("09:00 7 CW JA1AAA", "09:05 21 CW JA1AAA")
    log, _results = log_under('also_overlap = "single_band"', categories, "ALL", *qsos)
    report = noroshi("check", log, "--json", status=1).json
    assert [entry["category"] for entry in report["entries"]] == ["ALL", "S7"]
    assert kinds(noroshi, log) & {"moved", "two_entries"} == {"moved"}
    noroshi("entry", log, "--declare", "also=HF")
    assert "two_entries" in kinds(noroshi, log)
    assert "may not share" in noroshi("export", log, "-o", tmp_path / "a.txt").err


@pytest.mark.parametrize(
    ("name", "ending"),
    [("cabrillo", "JA9ZZZ PM64 JA1AAA PM95"), ("jarl-r2.1", "JA1AAA - PM64 - PM95 PM95 1")],
)
def test_a_contest_without_reports_exports_none(name, ending, tmp_path):
    rules = """reports = false\nmodes = ["ft8", "ft4"]\nmultipliers = [{ of = "grid" }]
    parts.grid.characters = 4\nclasses.any.sends = "{grid}" """
    entry = own_entry(rules, sent="PM64")
    qsos = [at(entry, 9, "JA1AAA", "PM95", mode="FT8")]
    text = exported(entry, qsos, name)
    assert " ".join(text.splitlines()[-2].split()).endswith(ending)
    parsed = read_back(text, entry, tmp_path)
    assert facts(parsed.qsos) == facts(qsos)
    assert "report" not in {f.kind for f in qso_findings(Scorer(entry, parsed.qsos), parsed.qsos)}
