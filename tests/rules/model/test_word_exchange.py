"""Exchanges in words, as they are typed in kanji, kana and romaji."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rules.model.typed_exchange import ExchangeReader
from rules.model.words import texts_differ
from tests.rules.helpers import entry

PLACES = entry("toyama-emergency", 2026, "IN-SM", "富山市 やまだ").contest.exchange
NAMES = entry("qso-party", 2026, "30", "TARO").contest.exchange


def read(exchange, typed, mode="FM"):
    return ExchangeReader(exchange, exchange.classes, "144", mode).read(typed, "JA9AAA")


@pytest.mark.parametrize(
    ("typed", "rst", "number"),
    [
        ("高岡市 山田", "", "高岡市/山田"),
        ("高岡市村田", "", "高岡市/村田"),
        ("57 高岡 ヤマダ", "57", "高岡市/ヤマダ"),
        ("５７たかおかし　やまだ", "57", "高岡市/やまだ"),
        ("たかおか しみず", "", "高岡市/しみず"),
        ("ﾀｶｵｶ・ﾔﾏﾀﾞ", "", "高岡市/ヤマダ"),
        ("takaoka-shi yamada 55", "55", "高岡市/YAMADA"),
        ("nyuuzen sato", "", "入善町/SATO"),
        ("とうきょう さとー", "", "東京都/さとー"),
        ("京都 山田 太郎", "", "京都府/山田太郎"),
    ],
)
def test_a_place_is_read_in_any_spelling(typed, rst, number):
    assert read(PLACES, typed)[:3] == (number, True, rst)


@pytest.mark.parametrize(
    "typed",
    [
        "富山市",
        "toyamashi",
        "山田",
        "富山県 伊藤",
        "富山県伊藤",
        "あさひかわ さとう",
        "あさひかわ/さとう",
        "2802",
    ],
)
def test_a_missing_name_or_an_unknown_place_is_no_number(typed):
    assert not read(PLACES, typed).is_valid


@pytest.mark.parametrize(
    ("typed", "mode", "reading"),
    [
        ("5nn bob", "CW", ("BOB", True, "599", "")),
        ("ジョー", "FM", ("ジョー", True, "", "")),
        ("59太郎", "FM", ("太郎", True, "59", "")),
        ("k.s.", "FM", ("K.S.", True, "", "")),
        ("-12 bob", "FT8", ("BOB", True, "-12", "")),
        ("taro ja9aab", "FM", ("TARO", True, "", "JA9AAB")),
    ],
)
def test_a_name_is_told_from_a_report_and_a_corrected_call(typed, mode, reading):
    assert read(NAMES, typed, mode)[:4] == reading


@settings(max_examples=60)
@given(
    st.lists(st.sampled_from(["59", "高岡", "市", "ひみ", "ー", "SATO", " ", "/", "?"]), max_size=6)
)
def test_what_is_logged_reads_as_itself(pieces):
    for exchange in (PLACES, NAMES):
        if (reading := read(exchange, "".join(pieces))).is_valid:
            assert exchange.number(reading.number).text == reading.number


@pytest.mark.parametrize(
    ("contest", "category", "typed", "stored"),
    [
        ("qso-party", "30", "59 ジョー", "ジョー"),
        ("toyama-emergency", "IN-SM", "たかおか しみず", "高岡市/しみず"),
    ],
)
def test_the_own_number_may_be_in_words(contest, category, typed, stored):
    assert entry(contest, 2026, category, typed).sent == stored


def test_words_go_out_in_cw_as_romaji():
    assert PLACES.in_morse("高岡市/やまだ") == "TAKAOKA YAMADA"


@pytest.mark.parametrize(
    ("other", "differs"), [("ヤマダ", False), ("山田", False), ("YAMADA", False), ("やまの", True)]
)
def test_names_are_compared_only_within_one_script(other, differs):
    assert texts_differ("やまだ", other) is differs
