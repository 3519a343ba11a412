"""The entry line in contests with serials, grid squares, zones and ward numbers."""

import pytest

from logs.journal.entry_settings import EntrySettings
from rules.loader.catalog import rule_sets
from rules.model.typed_exchange import ExchangeReader
from tests.terminal import UP
from tui.language import choose_language

WIPE = "\x15"


def practice(contest, category, number):
    return EntrySettings(contest, 2026, "JA4ZZZ", category, number, practice=True)


@pytest.mark.parametrize(
    ("contest", "mode", "typed", "report", "number"),
    [
        ("all-ja0-7", "CW", "12", "", "012"),
        ("all-ja0-7", "CW", "599 1", "599", "001"),
        ("all-ja0-7", "CW", "5NN7", "599", "007"),
        ("all-ja0-7", "CW", "12 13", "", "013"),
        ("all-ja0-7", "CW", "123 124", "", "124"),
        ("all-ja0-7", "CW", "579 124", "579", "124"),
        ("all-ja0-7", "CW", "1234", "", "1234"),
        ("all-ja0-7", "SSB", "57 12", "57", "012"),
        ("all-ja0-7", "SSB", "59 59", "59", "059"),
        ("all-ja0-7", "SSB", "59", "", None),
        ("all-ja0-7", "CW", "01", "", None),
        ("kcwa", "CW", "TK5", "", "TK005"),
        ("kcwa", "CW", "579 TK 12", "579", "TK012"),
    ],
)
def test_a_serial_may_lack_its_zeros_or_be_typed_again(contest, mode, typed, report, number):
    exchange = rule_sets(contest)[-1].exchange
    reading = ExchangeReader(exchange, exchange.classes, "7", mode).read(typed)
    assert (reading.rst, reading.number if reading.is_valid else None) == (report, number)


def test_a_contest_without_reports_shows_none(start):
    op = start(practice("all-okayama-ft", "L-SD", "PM64")).type("ft8\rja1aaa\tpm")
    assert op.entry == "Call JA1AAA Rcvd PM"
    assert "Could be" not in op.text
    assert op.type("95\r").logged("call", "rcvd") == ["JA1AAA PM95"]
    assert op.type(":sent pm65\r").notice.startswith("JA4ZZZ sends PM65 from now on")
    assert "599" not in op.type(UP).text
    assert "RST" not in op.type("\r").text


def test_a_report_alone_is_queried_before_it_is_logged_as_the_serial(start):
    op = start(practice("all-ja0-7", "F7", "")).type("ja0aaa 5nn\r")
    assert op.notice.startswith("Is 599 the serial, and not the report?")
    op.type(" 12\rja0bbb 599 599\rja0ccc 599\r\r")
    assert op.logged("call", "rcvd") == ["JA0AAA 012", "JA0BBB 599", "JA0CCC 599"]


@pytest.mark.parametrize(
    ("setup", "verdicts"),
    [
        (
            practice("hiroshima-was", "N-M", "3502"),
            {"ja4aaa 3501": "3501 needs two more digits, for the ward."},
        ),
        (
            practice("acag", "XAM", "3502M"),
            {
                "ja1aaa 1201": "1201 needs two more digits, for the ward.",
                "ja1aaa 1002": "Incomplete: Power is missing.",
            },
        ),
        (
            practice("kcj", "CM", "HS"),
            {"k1abc at": "Only stations in Japan send AT.", "k1abc 05": "New multiplier 05!"},
        ),
    ],
)
def test_the_verdict_says_what_is_wrong_with_the_number(start, setup, verdicts):
    op = start(setup)
    for keys, verdict in verdicts.items():
        assert op.type(WIPE + keys).verdict.startswith(verdict)


def test_a_whole_place_is_offered_first_and_its_missing_part_is_named(start):
    op = start(practice("all-ja8", "HX01", "106D")).type("ja1aaa 10")
    assert "Could be 10 Tokyo 101 Soya" in " ".join(op.text.split())
    assert op.verdict.startswith("Incomplete: Age")


def test_a_zone_is_not_offered_for_a_call_in_japan(start):
    op = start(practice("kcj", "CM", "HS")).type("ja1aaa 25")
    assert (op.verdict, "Near" in op.text) == ("Unknown number.", False)


def test_a_condition_on_stations_abroad_is_described_in_japanese():
    choose_language("ja")
    contest = rule_sets("all-ja0-7")[-1]
    assert contest.points[0].conditions.in_words(contest.exchange) == "相手局のエリア: 海外"
