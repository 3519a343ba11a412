import pytest
from hypothesis import given
from hypothesis import strategies as st

from rules.common.errors import NoroshiError
from rules.model.bands import band_named, band_range, bands_in_words, frequency_named
from rules.model.calls import call_area, home_call, home_prefix, is_club, looks_usual, wpx_prefix
from rules.model.cities import is_city_number, read_city_list
from rules.model.exchange import one_slip_apart
from tests.rules.helpers import entry, own_entry

OPEN = 'parts.n.digits = "1-6"\nclasses.any.sends = "{n}"\nmultipliers = []'
EXCHANGES = {
    "mie": entry("all-mie-33", 2024, "XA1", "25ME").contest.exchange,
    "miyagi": entry("all-miyagi", 2025, "FA", "01W").contest.exchange,
    "jlrs": entry("jlrs-party-cw", 2024, "OM").contest.exchange,
    "field": entry("field-day", 2026, "XA", "10M").contest.exchange,
    "open": own_entry(OPEN, sent="1").contest.exchange,
}


@pytest.mark.parametrize(
    ("contest", "typed", "mode", "band", "split"),
    [
        ("mie", "25me", "CW", "", ("599", "25ME")),
        ("mie", "5NN25ME", "CW", "", ("599", "25ME")),
        ("mie", "579 25 me", "CW", "", ("579", "25ME")),
        ("mie", "５９２５ＭＥ", "SSB", "", ("59", "25ME")),
        ("mie", "59", "SSB", "", ("59", "59")),
        ("mie", "59 ME", "SSB", "", ("59", "59ME")),
        ("mie", "5759", "SSB", "", ("57", "59")),
        ("miyagi", "59106", "SSB", "", ("59", "106")),
        ("miyagi", "5999", "CW", "", ("599", "9")),
        ("jlrs", "579", "CW", "", ("579", "")),
        ("field", "5910L", "SSB", "50", ("59", "10L")),
        ("field", "599120101P", "CW", "2400", ("599", "120101P")),
        ("field", "4510L", "SSB", "50", ("45", "10L")),
        ("field", "4510L", "SSB", "2400", ("59", "4510L")),
        ("open", "599001", "CW", "", ("599", "001")),
        ("open", "599", "CW", "", ("599", "599")),
        ("open", "1234", "CW", "", ("599", "1234")),
    ],
)
def test_what_is_typed_is_split_into_report_and_number(contest, typed, mode, band, split):
    assert EXCHANGES[contest].split(typed, mode, band) == split


@pytest.mark.parametrize("contest", ["mie", "miyagi", "jlrs", "field"])
@pytest.mark.parametrize(("mode", "report"), [("CW", "599"), ("SSB", "59")])
def test_every_listed_number_reads_back_with_or_without_a_report(contest, mode, report):
    exchange = EXCHANGES[contest]
    numbers = [n for class_id in exchange.classes for n in exchange.numbers_of(class_id, "7")]
    assert numbers
    for number in numbers:
        assert exchange.split(number, mode, "7") == (report, number)
        assert exchange.split(f"{report} {number}", mode, "7") == (report, number)


@given(st.text(max_size=40), st.sampled_from(list(EXCHANGES)))
def test_a_number_that_is_read_is_made_of_its_parts(typed, contest):
    exchange = EXCHANGES[contest]
    text = exchange.split(typed, "CW").number
    number = exchange.number(text)
    assert number is None or number.text == text


@pytest.mark.parametrize(("slip", "meant"), [("2", "02"), ("02G0", "02GO"), ("13GX", "13GS")])
def test_the_likeliest_near_number_comes_first(slip, meant):
    assert EXCHANGES["miyagi"].near(slip, frozenset(("inside", "outside")))[0] == meant


def test_one_slip():
    others = ("JA1ABD", "JA1AB", "JA1BAC", "JA1ABCD", "JA1ABC", "JA1CBA", "JA2ABD")
    assert [one_slip_apart("JA1ABC", other) for other in others] == [True] * 4 + [False] * 3


def test_my_number_follows_the_band():
    mine = entry("field-day", 2026, "XA", "599 10m, 100110p, 430-1200=10L")
    assert [mine.sent_on(band) for band in ("7", "430", "2400")] == ["10M", "10L", "100110P"]
    assert "City" in mine.contest.exchange.describe("any", "2400")
    assert "City" not in mine.contest.exchange.describe("any", "7")


@pytest.mark.parametrize(
    ("typed", "words"),
    [("10H", "P=up to 5 W"), ("10M,2400=10M", "not a number"), ("10M,9=10L", "'9' is not a band")],
)
def test_a_wrong_sent_number_is_refused_with_the_right_ones(typed, words):
    with pytest.raises(NoroshiError, match=words):
        entry("field-day", 2026, "XA", typed)


def test_the_form_of_a_city_number():
    assert all(map(is_city_number, ("0102", "47001", "100123")))
    assert not any(map(is_city_number, ("10", "4801", "0002", "1000", "10000", "10101", "100100")))


def test_a_city_list_in_several_layouts():
    text = (
        "A title\n  1002   Hachioji   八王子\n* 1017   Tanashi  田無\n"
        '"10002","西多摩郡",gun\n１００１０１\tオホーツク\x1b\n9901 Nowhere'
    )
    assert read_city_list(text) == {
        "1002": ("Hachioji", "八王子"),
        "10002": ("西多摩郡", "西多摩郡"),
        "100101": ("オホーツク", "オホーツク"),
    }


@pytest.mark.parametrize(
    ("call", "home", "prefix", "wpx", "area"),
    [
        ("JA1ABC/3", "JA1ABC", "JA1", "JA3", "3"),
        ("JA1ABC/JD1", "JA1ABC", "JA1", "JD1", "1"),
        ("7L3ABC/QRP", "7L3ABC", "7L3", "7L3", "1"),
        ("7L3ABC/0", "7L3ABC", "7L3", "7L0", "0"),
        ("8J120TDC", "8J120TDC", "8J1", "8J120", "1"),
        ("KH0/JA1ABC", "JA1ABC", "JA1", "KH0", None),
        ("PA/N8BJQ", "N8BJQ", "N8", "PA0", None),
    ],
)
def test_a_calls_home_prefixes_and_area(call, home, prefix, wpx, area):
    found = [read(call) for read in (home_call, home_prefix, wpx_prefix, call_area)]
    assert found == [home, prefix, wpx, area]
    assert looks_usual(call)


def test_club_calls_and_odd_calls():
    assert [is_club(call) for call in ("JA1YAA/1", "JR2ZAA", "JA1YL", "JA1AYZ")] == [1, 1, 0, 0]
    assert not any(map(looks_usual, ("JA1A", "JAABC", "JA1ABCD", "7K5ABC", "JA1ABC/")))


def test_bands_as_people_write_them():
    assert [band_named(text) for text in ("1.8MHz", "1.2g", "10", "10G")] == [
        *("1.9", "1200", "10", "10.1G")
    ]
    assert band_range("3.5-14") == ("3.5", "7", "14")
    assert bands_in_words(frozenset(("1.9", "3.5", "7", "21"))) == "1.9 MHz - 7 MHz, 21 MHz"
    assert [frequency_named(text) for text in ("7025.5", "433.04", "9")] == [
        *(7_025_500, 433_040_000, None)
    ]
