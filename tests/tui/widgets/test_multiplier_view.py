"""The search in the view of the multipliers."""

import pytest

from logs.journal.entry_settings import EntrySettings
from tests.support import AOMORI, JLRS, make_book, qso
from tests.terminal import ESC
from tui.operating.multiplier_search import find_multipliers

ACAG = EntrySettings("acag", 2024, "JA1AAA", "XAM", "1002M", practice=True)
CTRL_T = "\x14"


@pytest.mark.parametrize(
    ("setup", "text", "values"),
    [
        (AOMORI, "hirosaki", ["0202"]),
        (AOMORI, "ひろさき", ["0202"]),
        (AOMORI, "東京", ["10"]),
        (AOMORI, "０２４", ["0240"]),
        (AOMORI, "paris", []),
        (ACAG, "fuchu", ["1007", "3509"]),
        (ACAG, "11030", [f"11030{n}" for n in (1, 2, 3, 4, 5, 6, 7)]),
        (ACAG, "1099", ["109999"]),
        (JLRS, "ja", ["JA2"]),
    ],
)
def test_what_a_name_or_the_start_of_a_number_finds(tmp_path, setup, text, values):
    logged = {
        "acag": [qso("JA1BBB", "109999M", sent="1002M")],
        "jlrs-party-cw": [qso("JA2BBB", "Y", "2024-10-05 13:00", sent="Y")],
    }
    scorer = make_book(tmp_path, setup, logged.get(setup.contest, ())).scorer
    assert [v for found in find_multipliers(scorer, text).values() for v in found] == values


def test_a_name_searches_and_a_call_still_goes_to_the_entry_line(start):
    operator = start(ACAG).type(CTRL_T + "hirosaki")
    assert "Search: hirosaki_" in operator.text
    assert "0202 Hirosaki       +   +  +" in operator.text
    assert operator.draft.is_empty
    operator.type("ja7aaa 0202M\r")
    assert operator.logged("call", "rcvd") == ["JA7AAA 0202M"]
    assert "Search: hirosaki " in operator.text
    assert "0202 Hirosaki       +   +  ." in operator.text

    assert "1007 Fuchu (Tokyo)" in operator.type("府中 東京").text
    assert "Hiroshima" not in operator.text
    assert operator.type("7K1AAA").draft.call == "7K1AAA"
    assert "No multiplier has that name" in operator.type("\x15xyzzy").text
    assert "Search" not in operator.type(ESC).lines[2]
    assert "Multipliers on all bands" not in operator.type(ESC).text

    assert "Search: 4701" in operator.type(":mults 4701\r").text
    assert "4701 Naha" in operator.text
    for typed in ("XYZ", "DATA", "SSB"):
        assert operator.type("\x15" + typed).draft.call == typed


def test_no_letter_of_a_call_stays_in_the_search(start):
    operator = start(ACAG, qsos=[qso("JA1OTA", "1002M", sent="1002M")]).type(CTRL_T)
    for name, call in [
        ("himeji", "7K1AAA"),
        ("himeji", "JI7AAA"),
        ("hirosaki", "K1ABC"),
        ("hirosaki", "DL8AAA"),
        ("弘前", "HL1AAA"),
        ("kure", "JA?AAA"),
    ]:
        assert operator.type("\x15" + name + call.lower()).draft.call == call
        assert f"Search: {name} " in operator.text
    for typed in ("JAABC", "OTA"):  # a call that lacks its digit, and a worked station's suffix
        assert operator.type("\x15" + typed).draft.call == typed
    assert "Search: otaru_" in operator.type("ru").text
