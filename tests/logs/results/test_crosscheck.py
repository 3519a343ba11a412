"""Logs set against each other."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from logs.results.crosscheck import cross_check
from logs.results.entrant import Entrant
from logs.results.single_log import score_and_check
from tests.logs.results import invented
from tests.logs.results.helpers import AOMORI, JLRS, MIYAGI, call_of
from tests.rules.helpers import BASE, at, entry


def test_a_clean_contest_has_no_findings(committee):
    stations = invented.invent(50, 50, seed=2)
    assert invented.write(stations, committee.folder) == set()
    entries = committee.results()["entries"]
    assert [finding for e in entries for finding in e["findings"]] == []
    assert {e["call"]: e["score"] for e in entries} == {s.call: s.score() for s in stations}


@pytest.mark.parametrize("seed", [1, 2])
def test_every_planted_error_is_found_and_nothing_else(committee, seed):
    planted = invented.write(invented.invent(50, 50, 0.1, seed), committee.folder)
    assert {kind for _call, _line, kind in planted} == set(invented.KINDS)
    assert committee.findings() == {(call, kind, line) for call, line, kind in planted}


@pytest.mark.parametrize(
    ("options", "gone"),
    [
        ((), ()),
        (("--remove", "all"), invented.KINDS),
        (("--remove", "not_in_log"), ("not_in_log",)),
    ],
)
def test_qsos_are_removed_only_when_asked(committee, options, gone):
    stations = invented.invent(20, 30, 0.2)
    invented.write(stations, committee.folder)
    assert committee.each("score", *options) == {s.call: s.score(gone) for s in stations}


@pytest.mark.parametrize(
    ("mine", "theirs", "expected"),
    [
        ("09:00 7 CW JA1BBB/3 40", "09:10 7 CW JA2AAA/2 54ME", []),
        ("09:00 50 SSB JA1BBB 40", "09:00 50 FM JA2AAA 54ME", []),
        ("09:00 10.4G FM JA1BBB 40", "09:00 10.1G FM JA2AAA 54ME", []),
        ("09:00 7 CW JA1BBB 40", "09:11 7 CW JA2AAA 54ME", ["A other_time", "B other_time"]),
        ("09:00 7 CW JA1BBB 40", "09:00 21 CW JA2AAA 54ME", ["A other_band", "B other_band"]),
        ("09:00 7 CW JA1BBB 40", "11:00 21 CW JA2AAA 54ME", ["A not_in_log", "B not_in_log"]),
        ("09:00 7 CW JA1BBB 40MEJ", "09:00 7 CW JA2AAA 54ME", ["A miscopied_number"]),
        ("09:00 7 CW JA1BBB 40", "09:00 7 CW JA2AAA 54", ["B miscopied_number", "B empty"]),
        ("09:00 7 CW JA1BDD 40", "09:00 7 CW JA2AAA 54ME", ["A miscopied_call"]),
        ("09:00 7 CW JA1BDD 41", "09:00 7 CW JA2AAA 54ME", ["B not_in_log"]),
        (
            "09:00 7 CW JA1BBD 41",
            "09:00 7 CW JA2AAA 54ME",
            ["A miscopied_call", "A miscopied_number"],
        ),
        ("09:00 7 CW JA2AAA 54ME", "09:00 7 CW JH2XXX 54ME", ["A not_in_log"]),
    ],
)
def test_one_qso_as_two_logs_have_it(committee, mine, theirs, expected):
    committee.receive("JA2AAA", "XA1", "54ME", mine)
    committee.receive("JA1BBB", "XD1", "40", theirs)
    assert {f"{call[-1]} {kind}" for call, kind, *_line in committee.findings()} == set(expected)


LOOKALIKES = [entry("all-mie-33", 2024, "XA1", "54ME", f"JA2AA{letter}") for letter in "ABCD"]


@given(
    st.lists(st.tuples(st.permutations(range(4)), st.integers(0, 30), st.sampled_from(["7", "21"])))
)
def test_logs_that_agree_have_no_findings_whatever_their_dupes_and_lookalikes(contacts):
    logs = [Entrant(one.call, one, []) for one in LOOKALIKES]
    for n, ((one, other, *_rest), minute, band) in enumerate(contacts):
        for mine, theirs in ((logs[one], logs[other]), (logs[other], logs[one])):
            qso = at(mine.entry, 9 + minute / 60, theirs.call, "54ME", band)
            mine.qsos.append(qso._replace(id=str(n)))
    for log in logs:
        score_and_check(log)
    assert list(cross_check(logs[:3], 10)) == []


def test_the_minutes_can_be_widened(committee):
    committee.receive("JA2AAA", "XA1", "54ME", "09:00 7 CW JA1BBB 40")
    committee.receive("JA1BBB", "XD1", "40", "09:20 7 CW JA2AAA 54ME")
    assert committee.findings() and not committee.findings("--minutes", "20")


def test_a_similar_station_that_others_worked_is_no_miscopy(committee):
    committee.receive("JA2AAA", "XA1", "54ME", "09:00 7 CW JA1BBD 61")
    committee.receive("JA2CCC", "XA1", "33ME", "10:00 7 CW JA1BBD 61")
    committee.receive("JA1BBB", "XD1", "40", "09:00 7 CW JA2AAA 54ME")
    assert committee.findings() == {("JA1BBB", "not_in_log", 5)}


def test_a_single_band_log_is_no_evidence_on_other_bands(committee):
    committee.receive("JA2AAA", "XA1", "54ME", "09:00 21 CW JA1BBB 40", "10:00 7 CW JA1BBB 40")
    committee.scoring("JA1BBB", "XD2-7", "40", 1)
    assert committee.findings() == {("JA2AAA", "not_in_log", 6)}


def test_a_log_with_unreadable_rows_takes_no_qso_away(committee):
    committee.receive("JA2AAA", "XA1", "54ME", "09:00 7 CW JA1BBB 40")
    committee.receive("JA1BBB", "XD1", "40", "09:00 8 CW JA2AAA 54ME", "09:05 7 CW JH2XXX 20ME")
    assert committee.findings() == {("JA2AAA", "unverified", 5), ("JA1BBB", "reading")}
    assert committee.each("score", "--remove", "all")["JA2AAA"] == 1


def test_a_log_of_another_contest_is_no_evidence(committee):
    committee.receive("JA2AAA", "XA1", "54ME", "09:00 7 CW JA1BBB 40")
    committee.receive("JA1BBB", "XD1", "40", "21:00 7 CW JH2XXX 20ME")
    assert committee.findings() == {("JA1BBB", "empty")}


def test_a_check_log_is_evidence_and_is_not_ranked(committee):
    committee.receive("JA2AAA", "XA1", "54ME", "09:00 7 CW JA1BBB 41")
    committee.receive("JA1BBB", "CHECKLOG", "40", "09:00 7 CW JA2AAA 55ME")
    assert committee.findings() == {("JA2AAA", "miscopied_number", 5)}
    assert committee.each("rank") == {"JA2AAA": 1, "JA1BBB": None}


def test_a_dupe_takes_over_only_if_it_is_sound(committee):
    rows = [
        f"{time} 7 CW {call} 40" for time in ("09:00", "10:00") for call in ("JA1BBB", "JA3CCC")
    ]
    committee.receive("JA2AAA", "XA1", "54ME", *rows)
    committee.receive("JA1BBB", "XD1", "40", "10:00 7 CW JA2AAA 54ME")
    committee.scoring("JA3CCC", "XD1", "40", 1)
    assert committee.findings() == {("JA2AAA", "not_in_log", line) for line in (5, 6)}
    assert committee.findings("--remove", "all") == {("JA2AAA", "not_in_log", n) for n in (5, 6, 8)}
    assert committee.each("score", "--remove", "all")["JA2AAA"] == 1
    assert committee.each("score", "--remove", "all", "--set", "JA2AAA", "keep=6")["JA2AAA"] == 2


def test_a_wrong_clock_or_sent_number_is_its_own_logs_fault(committee):
    calls = [call_of(n) for n in range(6)]
    committee.receive("JA2AAA", "XA1", "45ME", *(f"09:30 7 CW {call} 40" for call in calls))
    for call in calls:
        number = "64ME" if call == calls[0] else "54ME"
        committee.receive(call, "XD1", "40", f"09:00 7 CW JA2AAA {number}")
    expected = {("JA2AAA", "clock"), ("JA2AAA", "misstated"), (calls[0], "miscopied_number", 5)}
    assert committee.findings() == expected


def test_cw_and_phone_on_one_band_are_two_qsos(committee):
    committee.event = AOMORI
    committee.receive("JA7AAA", "AMO", "0201", "09:00 7 CW JA1BBB 10", "09:01 7 SSB JA1BBB 10")
    committee.receive("JA1BBB", "XMO", "10", "09:00 7 SSB JA7AAA 0201")
    assert committee.findings() == {("JA7AAA", "not_in_log", 5)}


def test_an_empty_number_is_compared_too(committee):
    committee.event = JLRS
    committee.receive("JA1AAA", "YL", "M", "09:00 7 CW JA1BBB Y", "09:01 7 CW JA3CCC M")
    committee.receive("JA1BBB", "OM", "", "09:00 7 CW JA1AAA M")
    committee.receive("JA3CCC", "YL", "M", "09:01 7 CW JA1AAA M")
    assert committee.findings() == {("JA1AAA", "miscopied_number", 5)}


def test_a_serials_leading_zeros_are_free(committee, tmp_path):
    rules = BASE.replace('codes = ["A1", "A2", "B1"]', 'digits = "3-4"\nserial = "log"')
    (tmp_path / "own.toml").write_text(rules)
    committee.event = committee.event._replace(contest="own.toml", day="2027-03-13")
    committee.receive("JA1AAA", "ALL", "001", "09:00 7 CW JA1BBB 0007")
    committee.receive("JA1BBB", "ALL", "007", "09:00 7 CW JA1AAA 002")
    assert committee.findings() == {("JA1BBB", "miscopied_number", 5)}


def test_a_qso_in_both_logs_of_a_station_is_one(committee):
    committee.event = MIYAGI
    rows = ("09:00 7 CW JA1BBB 10", "09:30 1200 FM JA1BBB 11")
    for code in ("7", "1200UP"):
        committee.receive("JA7AAA", code, "03W", *rows)
    committee.receive("JA1BBB", "XFA", "10", "09:00 7 CW JA7AAA 03W", "09:30 1200 FM JA7AAA 03W")
    found = {e["category"]: e["findings"] for e in committee.results()["entries"]}
    kinds = {code: [finding["kind"] for finding in findings] for code, findings in found.items()}
    assert kinds == {"7": [], "1200UP": ["miscopied_number"], "XFA": []}


def test_a_listener_is_checked_and_is_no_evidence(committee):
    committee.receive("JA2AAA", "XA1", "54ME", "09:00 7 CW JA1BBB 40", "09:10 21 CW JA1BBB 40")
    heard = ("09:00 7 CW JA2AAA 54ME", "09:10 21 CW JA2AAA 55ME", "09:20 28 CW JA2AAA 54ME")
    committee.receive("JA1-12345", "XD5", "JA1BBB", *heard)
    assert committee.findings() == {
        ("JA1-12345", "miscopied_number", 6),
        ("JA1-12345", "not_in_log", 7),
    }
