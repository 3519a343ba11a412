"""What the entry check finds in each kind of faulty log."""

import pytest

from logs.journal.entry_settings import EntrySettings
from logs.journal.snapshot import LogSnapshot
from logs.storage.folders import config_folder
from logs.submission import checking
from logs.submission.submission import Submission
from tests.logs.submission.helpers import (
    ALL_JA,
    AOMORI,
    FIELD,
    JLRS,
    MIE,
    MIYAGI,
    PROFILE,
    book_of,
    but,
    check,
    seen,
)
from tests.support import jst


@pytest.mark.parametrize(
    "setup", [MIE, AOMORI, MIYAGI, JLRS, ALL_JA, FIELD], ids=lambda s: s.contest
)
def test_a_clean_log_has_nothing_to_mend(tmp_path, setup):
    assert seen(book_of(tmp_path, setup), PROFILE | {"place": "Takao"}) == []


@pytest.mark.parametrize(
    ("setup", "qso", "finding"),
    [
        (MIE, {"hours": 12}, "error period JE8VWX"),
        (MIE, {"band": "18"}, "error band JE8VWX"),
        (MIE, {"mode": "FT8"}, "error mode JE8VWX"),
        (MIE, {"rcvd": "5ME"}, "error number JE8VWX"),
        (MIE, {"rcvd": "5ME", "unclaimed": True}, "note unclaimed JE8VWX"),
        (MIE, {"call": "JH1KLM/2"}, "note dupe JH1KLM/2"),
        (AOMORI, {"hz": 7_041_000}, "error segment JE8VWX"),
        (MIE, {"hz": 7_041_000}, "warning segment JE8VWX"),
        (MIE, {"hz": 7_040_000}, None),
        (MIE, {"hz": 7_000_000}, None),
        (MIE, {"mode": "FM"}, "warning segment JE8VWX"),
        (MIE, {"band": "144", "hz": 145_100_000}, "warning segment JE8VWX"),
        (MIE, {"band": "1200", "mode": "FM", "hz": 1_295_200_000}, None),
        (MIE, {"band": "430", "mode": "FM", "hz": 433_000_000}, "warning calling_frequency JE8VWX"),
        (MIE, {"call": "JH1KLM", "band": "21", "rcvd": "45ME"}, "warning number_changed JH1KLM"),
        (MIE, {"call": "JH1KLM", "band": "21", "rcvd": "54"}, "warning number_changed JH1KLM"),
        (MIE, {"call": "JH1KLN", "band": "21"}, "warning miscopied_call JH1KLN"),
        (MIE, {"call": "JH1KLN", "band": "21", "rcvd": "33"}, None),
        (MIE, {"call": "JH1KLN"}, None),
        (MIE, {"call": "JA1ABCD"}, "warning odd_call JA1ABCD"),
        (MIE, {"call": "JA2ABC/2"}, "warning own_call JA2ABC/2"),
        (MIE, {"call": "K6STU"}, None),
        (MIE, {"rst_rcvd": ""}, "error report JE8VWX"),
        (MIE, {"rst_rcvd": "55"}, "warning odd_report JE8VWX"),
        (MIE, {"mode": "SSB", "rst_sent": "599"}, "warning odd_report JE8VWX"),
        (MIE, {"rst_rcvd": "690"}, "warning odd_report JE8VWX"),
        (MIE, {"sent": "25"}, "error sent JE8VWX"),
        (MIE, {"sent": "26ME"}, "warning sent_changed JE8VWX"),
        (but(MIE, {"operators": "JA2AAA"}, category="XA4"), {"sent": "26ME"}, None),
        (but(MIE, category="XA2-7"), {"band": "21"}, "note category JE8VWX"),
        (but(MIE, category="XD1", exchange="45"), {"rcvd": "33"}, "warning class JE8VWX"),
        (but(MIE, category="CHECKLOG"), {"hours": 12}, "warning period JE8VWX"),
        (MIE, {"operator": "JA2XYZ"}, "warning guest"),
        (MIYAGI, {"operator": "JA7XYZ"}, "error guest"),
        (MIYAGI, {"operator": "JA7ABC"}, None),
        (AOMORI, {"call": "K6STU"}, "error abroad K6STU"),
        (AOMORI, {"sent": "0202"}, "error sent_changed JE8VWX"),
        (but(MIE, practice=True), {}, "warning practice"),
        (but(MIE, practice=True), {"hours": 30}, "error practice"),
        (ALL_JA, {"call": "JH1KLM", "band": "21", "rcvd": "20P", "sent": "10L"}, None),
        (ALL_JA, {"sent": "10H"}, "error sent JE8VWX"),
        (FIELD, {"call": "JH1KLM", "band": "2400", "rcvd": "2002P"}, "error sent JH1KLM"),
    ],
)
def test_a_fault_in_one_qso(tmp_path, setup, qso, finding):
    found = seen(book_of(tmp_path, setup, qso), PROFILE | {"place": "Takao"})
    assert found == ([finding] if finding else [])


CLUB = but(AOMORI, call="JA7YAA", category="AMS")


@pytest.mark.parametrize(
    ("setup", "findings"),
    [
        (but(AOMORI, call="JA7YAA"), ["error station"]),
        (but(MIE, call="JA2YAA"), ["warning station"]),
        (but(MIYAGI, call="8J7ABC"), ["error station"]),
        (but(MIYAGI, call="8J7ABC", category="CHKLOG"), []),
        (but(MIYAGI, call="K6ABC"), ["error station"]),
        (but(JLRS, call="JA1YAA"), ["error station"]),
        (but(JLRS, call="K6ABC"), []),
        (but(JLRS, {"guest": "JA1XYZ"}), ["error guest"]),
        (CLUB, ["error missing"]),
        (but(CLUB, {"operators": "JA7AAA 青森 一郎"}), ["warning incomplete"]),
        (but(CLUB, {"operators": "JA7AAA 青森 一郎 2級"}), []),
        (but(CLUB, {"operators": "JA7AAA 2級"}, call="JA7ABC"), ["error station"]),
        (but(AOMORI, category="AMN"), ["error missing"]),
        (but(AOMORI, {"licence_date": "2021-07-27"}, category="AMN"), []),
        (but(AOMORI, {"licence_date": "2021-07-26"}, category="AMN"), ["error licence_date"]),
        (but(AOMORI, {"age": "70"}, category="ACS"), []),
        (but(AOMORI, {"age": "69"}, category="ACS"), ["error age"]),
        (but(AOMORI, {"birth_date": "1954-07-27"}, category="ACS"), []),
        (but(AOMORI, {"birth_date": "1954-07-28"}, category="ACS"), ["error age"]),
        (but(AOMORI, {"yl": "no"}, category="AYL"), ["error missing"]),
        (but(AOMORI, {"yl": "Y"}, category="AYL"), []),
        (but(AOMORI, {"club_number": "02-1-1"}), ["warning club"]),
        (but(MIYAGI, {"age": "22"}, category="Jr"), []),
        (but(MIYAGI, {"age": "23"}, category="Jr"), ["error age"]),
        (but(MIYAGI, {"age": "22"}, category="Jr", year=2025), ["error missing"]),
        (but(MIE, call="JA2ABC/2"), ["warning place"]),
        (but(MIE, practice=True), ["warning practice"]),
        (but(ALL_JA, {"power": "101"}), ["error power"]),
        (but(FIELD, {"coefficient": "2"}), ["error missing"]),
        (but(FIELD, {"coefficient": "2", "place": "Takao"}), []),
        (but(FIELD, {"coefficient": "2", "place": "Takao"}, call="JA1ABC"), ["error coefficient"]),
    ],
)
def test_a_fault_in_the_entry(tmp_path, setup, findings):
    found = seen(book_of(tmp_path, setup))
    assert [finding for finding in found if not finding.startswith("note")] == findings


def test_a_log_of_cw_alone_is_sent_to_the_cw_categories(tmp_path):
    book = book_of(tmp_path, AOMORI)
    book.delete([qso for qso in book.qsos if qso.mode == "SSB"])
    assert seen(book) == ["error needs"]
    assert {o.entry.category.code for o in check(book, PROFILE).options} == {"CMO", "CMH", "C7"}
    assert seen(book, category="CMO") == []


@pytest.mark.parametrize(("year", "findings"), [(2024, ["error needs"]), (2025, [])])
def test_a_member_was_required_until_2024(tmp_path, year, findings):
    book = book_of(tmp_path, but(JLRS, year=year), {"rcvd": "Y"})
    book.change({book.qsos[0].id: {"unclaimed": True}})
    assert seen(book)[:-1] == findings


def test_every_option_has_the_score_of_that_category(tmp_path):
    more = (
        {"band": "144", "mode": "FM"},
        {"band": "50", "rcvd": "0240"},
        {"band": "21", "rcvd": "10"},
    )
    book = book_of(tmp_path, AOMORI, *more)
    options = {o.entry.category.code: o for o in check(book, PROFILE).options}
    assert set(options) == {
        *("AMO", "AMH", "AMV", "A7", "A144", "AMN", "ACS", "AYL"),
        *("CMO", "CMH", "CMV", "C7", "C21", "C50"),
    }
    assert all(option.score == book.scorer_in(code).score for code, option in options.items())
    assert (options["ACS"].to_declare, options["AMO"].to_declare) == (("age",), ())


def test_two_operators_in_a_single_operator_log(tmp_path):
    book = book_of(tmp_path, MIE, {"operator": "JA2AAA"}, {"operator": "JA2BBB", "band": "21"})
    assert seen(book) == ["error operators"]
    assert {o.entry.category.code for o in check(book, PROFILE).options} == {"XA4", "CA4"}
    assert seen(book, category="XA4") == []
    book.change_settings(but(book.settings, {"operators": "JA2AAA"}, category="XA4"))
    assert seen(book) == ["warning operators"]


@pytest.mark.parametrize(
    ("bands_by_minute", "offending"),
    [
        ({1: "21", 9: "14", 10: "14"}, [9]),
        ({1: "21", 5: "7", 6: "21", 10: "14", 11: "28", 12: "7"}, [12]),
        # At minute 20 either may move; only what follows shows which did.
        ({1: "21", 20: "14", 21: "7", 22: "7", 23: "28"}, []),
        ({1: "21", 20: "14", 21: "21", 22: "28", 23: "7"}, [23]),
    ],
)
def test_two_transmitters_each_stay_ten_minutes(tmp_path, bands_by_minute, offending):
    setup = but(ALL_JA, {"operators": "JA1AAA"}, category="XM2M")
    qsos = [
        {"hours": 22 + minute / 60, "band": band, "call": f"JA3A{chr(65 + minute) * 2}"}
        for minute, band in bands_by_minute.items()
    ]
    findings = check(book_of(tmp_path, setup, *qsos), PROFILE).entries[0].findings
    assert [f.qso.time.minute for f in findings if f.kind == "stay"] == offending


def test_a_listener_needs_the_other_call_and_no_power(tmp_path):
    setup = but(MIYAGI, call="JA7-1234", category="XSWL", exchange="")
    book = book_of(tmp_path, setup, {"working": "JA1AAA", "rst_sent": ""})
    profile = {key: value for key, value in PROFILE.items() if key != "power"}
    assert seen(book, profile) == ["error working JH1KLM", "error working JR6STU"]
    assert [o.entry.category.code for o in check(book, profile).options] == ["XSWL"]
    assert "Unconfirmed: A listener" in "\n".join(check(book, profile).lines())


@pytest.mark.parametrize(
    ("now", "words"),
    [
        ("2024-05-30 23:59", "Note: The deadline is 2024-05-31, in 1 day."),
        ("2024-05-31 23:59", "Note: The deadline is today, 2024-05-31."),
        ("2024-06-01 00:00", "Warning: The deadline, 2024-05-31, has passed."),
    ],
)
def test_the_deadline_goes_by_the_day_in_japan(tmp_path, now, words):
    book = book_of(tmp_path, MIE)
    book.clock = lambda: jst(now)
    assert words in check(book, PROFILE).lines()


def test_a_city_list_gives_names_and_queries_but_not_the_score(tmp_path):
    config_folder().mkdir(parents=True)
    (config_folder() / "cities.txt").write_bytes("2002 豊橋市\r\n1002 八王子市".encode("cp932"))
    (config_folder() / "cities-old.txt").write_text("nothing here")
    book = book_of(
        tmp_path, EntrySettings("acag", 2026, "JA1ABC", "XAM", "1002M"), {"rcvd": "2099M"}
    )
    exchange = book.entry.contest.exchange
    assert exchange.place_name(exchange.number("2002M")).startswith("豊橋市")
    assert seen(book) == ["warning city_list", "warning unlisted JE8VWX"]
    assert book.scorer.score == 6


def test_the_report_says_which_qso_and_how_to_mend_it(tmp_path):
    book = book_of(tmp_path, MIYAGI, {"rcvd": "2"})
    lines = check(book, PROFILE).lines()
    first = lines.index("Error: The received number is unknown or missing.")
    assert lines[first + 1].startswith("  #3 01-17 19:02 7 CW JE8VWX 2 (perhaps 02")
    assert lines[first + 2].startswith("  -> Correct")
    assert lines[-1] == "Entry check: 1 error, 0 warnings."


def test_the_summary_at_export_is_short(tmp_path):
    book = book_of(tmp_path, MIE, *({"hours": 13 + n / 60} for n in range(200)))
    submission = Submission.of(LogSnapshot.of(book), {"name": "A"})
    assert checking.check_submission(submission).short_lines() == [
        "Missing from the summary: Postal address, E-mail, Power in watts.",
        "Error: Outside the contest period. (200 QSOs)",
        "Entry check: 203 errors, 0 warnings. See `noroshi check`, or :check on the screen.",
    ]


@pytest.mark.parametrize(
    ("setup", "calls"), [(MIE, "JA2AAA JA1BBB/2"), (ALL_JA, "JA2AAA"), (AOMORI, "JA7AAA K1AB/7")]
)
def test_a_number_from_another_call_area_is_noted(tmp_path, setup, calls):
    book = book_of(tmp_path, setup, *({"call": call} for call in calls.split()))
    findings = check(book).entries[0].findings
    assert [f.qso.call for f in findings if f.kind == "call_area"] == ["JH1KLM", "JR6STU"]
