import pytest
from hypothesis import given
from hypothesis import strategies as st

from rules.common.errors import NoroshiError
from rules.model.exchange import one_edit_apart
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
    assert EXCHANGES["miyagi"].similar_numbers(slip, frozenset(("inside", "outside")))[0] == meant


def test_one_slip():
    others = ("JA1ABD", "JA1AB", "JA1BAC", "JA1ABCD", "JA1ABC", "JA1CBA", "JA2ABD")
    assert [one_edit_apart("JA1ABC", other) for other in others] == [True] * 4 + [False] * 3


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
