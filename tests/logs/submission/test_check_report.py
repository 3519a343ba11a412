"""What a screen takes from the entry check: groups, lines, fields to mend, and progress."""

import gc

import pytest

from logs.journal.snapshot import LogSnapshot
from logs.journal.summary_fields import STATION_FIELDS
from logs.submission import checking
from rules.checks.declarations import PROFILE_KEYS
from rules.checks.findings import Level
from tests.logs.submission.helpers import (
    ALL_JA,
    AOMORI,
    FIELD,
    MIE,
    MIYAGI,
    PROFILE,
    book_of,
    but,
    check,
)
from tui.language import choose_language


def fields(report):
    return {finding.kind: finding.field for finding in report.entries[0].findings}


@pytest.mark.parametrize(
    ("setup", "qso", "kind", "field"),
    [
        (MIE, {"hours": 12}, "period", "time"),
        (MIE, {"band": "18"}, "band", "band"),
        (MIE, {"mode": "FT8"}, "mode", "mode"),
        (MIE, {"rcvd": "5ME"}, "number", "rcvd"),
        (MIE, {"unclaimed": True}, "unclaimed", "claimed"),
        (MIE, {"call": "JH1KLM"}, "dupe", ""),
        (MIE, {"hz": 7_041_000}, "segment", "freq"),
        (MIE, {"mode": "FM"}, "segment", "mode"),
        (MIE, {"call": "JH1KLM", "band": "21", "rcvd": "45ME"}, "number_changed", "rcvd"),
        (MIE, {"call": "JH1KLN", "band": "21"}, "miscopied_call", "call"),
        (MIE, {"call": "JA1ABCD"}, "odd_call", "call"),
        (MIE, {"rst_rcvd": ""}, "report", "rst_rcvd"),
        (MIE, {"rst_sent": ""}, "report", "rst_sent"),
        (MIE, {"sent": "25"}, "sent", "sent"),
        (MIE, {"sent": "26ME"}, "sent_changed", "sent"),
        (MIE, {"operator": "JA2XYZ"}, "guest", "guest"),
        (but(MIE, practice=True), {}, "practice", "practice"),
        (but(MIE, call="JA2ABC/2"), {}, "place", "place"),
        (but(AOMORI, call="JA7YAA"), {}, "station", "category"),
        (but(AOMORI, category="ACS"), {}, "missing", "age"),
        (but(AOMORI, {"club_number": "02-1-1"}), {}, "club", "club_name"),
        (but(ALL_JA, {"power": "101"}), {}, "power", "power"),
        (but(FIELD, {"coefficient": "2"}, call="JA1ABC"), {}, "coefficient", "call"),
        (but(MIYAGI, category="7"), {"band": "1200"}, "also", "also"),
        (MIE, {}, "deadline", ""),
    ],
)
def test_a_finding_names_the_field_that_mends_it(tmp_path, setup, qso, kind, field):
    assert fields(check(book_of(tmp_path, setup, qso)))[kind] == field


def test_a_gap_in_the_profile_is_mended_there(tmp_path):
    findings = check(book_of(tmp_path, MIE), {"name": "A", "power": "5"}).entries[0].findings
    missing = [finding for finding in findings if finding.kind == "missing"]
    assert [finding.field for finding in missing] == ["address", "email"]
    assert all(":profile" in finding.remedy for finding in missing)
    assert set(PROFILE_KEYS) == set(STATION_FIELDS)


def test_the_parts_of_the_report(tmp_path):
    late = ({"hours": 13 + n / 60} for n in range(102))
    report = check(book_of(tmp_path, MIE, *late, {"call": "JH1KLM"}))
    (entry,) = report.entries
    assert entry.heading == "All Mie 33 2024  JA2ABC  XA1  score 6"
    period, *notes = entry.groups
    assert (period.level, period.heading) == (Level.ERROR, "Error: Outside the contest period.")
    assert (len(period.findings), len(period.listed)) == (102, 100)
    assert period.more_line == "... and 2 more"
    assert period.remedy.startswith("Correct the date and time")
    assert [report.qso_line(finding) for group in notes for finding in group.listed] == [
        "#1 05-05 09:00 7 CW JH1KLM 54ME (54ME is in area 2)",
        "#2 05-05 09:01 7 SSB JR6STU 54ME (54ME is in area 2)",
        "#3 05-05 10:44 7 CW JH1KLM 54ME (first worked 05-05 09:00)",
    ]
    assert {group.more_line for group in notes} == {""}
    heading, *categories = report.category_lines()
    assert heading == "Categories that this log could enter:"
    assert [line.split()[1] for line in categories if line.startswith("*")] == ["XA1"]
    assert report.totals_line() == "Entry check: 102 errors, 0 warnings."


def test_findings_are_worded_in_the_language_in_which_they_are_shown(tmp_path):
    faults = {"band": "18"}, {"sent": "25"}, {"rcvd": "5ME"}, {"hz": 7_041_000}
    book = book_of(tmp_path, but(MIE, category="XA4"), *faults)
    checked_in_english = check(book, {})
    english = checked_in_english.lines()
    choose_language("ja")
    assert checked_in_english.lines() == check(book, {}).lines() != english


def test_progress_rises_to_its_total_with_a_call_for_each_category(tmp_path):
    book, calls = book_of(tmp_path, but(MIYAGI, category="7"), {"band": "1200"}), []
    checking.check(LogSnapshot.of(book), PROFILE, progress=lambda *call: calls.append(call))
    (total,) = {total for _done, total in calls}
    done = [done for done, _total in calls]
    assert sorted(done) == done and set(done) == set(range(total + 1))
    assert total > len(book.entry.contest.categories)


def test_progress_can_cancel_the_check(tmp_path):
    def cancel(done, _total):
        assert not gc.isenabled()
        if done == 3:
            raise InterruptedError

    with pytest.raises(InterruptedError):
        checking.check(LogSnapshot.of(book_of(tmp_path, MIE)), PROFILE, progress=cancel)
    assert gc.isenabled()
