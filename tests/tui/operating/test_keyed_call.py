"""Letters that are typed while the call is being keyed."""

from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from logs.journal.entry_settings import EntrySettings
from radio.sim import simulate
from tests.support import AOMORI, JLRS, MIE, make_book
from tests.terminal import ESC
from tui.operating.call_ending import ending_length

ALL_JA = EntrySettings("all-ja", 2026, "JA1ZZZ", "CAM", "10M")
ACAG = replace(ALL_JA, contest="acag", exchange="100110M")
SLOW = "[radio]\nwpm = 6"
F5 = "\x1b[15~"


@pytest.fixture(scope="module")
def exchanges(tmp_path_factory):
    folder = tmp_path_factory.mktemp("logs")
    setups = {"mie": MIE, "ja": ALL_JA, "acag": ACAG, "aomori": AOMORI, "jlrs": JLRS}
    books = {name: make_book(folder, one, name=f"{name}.jsonl") for name, one in setups.items()}
    return {name: book.entry.contest.exchange for name, book in books.items()}


@pytest.mark.parametrize(
    ("contest", "call", "ending", "number"),
    [
        ("mie", "JA2CC", "D", ""),
        ("mie", "JA2C", "CD", "25ME"),
        ("mie", "JA2CC", "T", "25ME"),
        ("mie", "JA2CC", "E", "59925ME"),
        ("mie", "JA2CC", "D/2", "25ME"),
        ("mie", "JA2CCC", "", "25ME"),
        ("mie", "JA2CCC", "", "D"),
        ("mie", "JA2CCC", "/2", "25"),
        ("mie", "JA2CCC", "/P", "25ME"),
        ("mie", "JA2CCC", "/MM", "25ME"),
        ("mie", "JA2CCC", "/JD1", "25ME"),
        ("mie", "JA2CCC", "/2QRP", ""),
        ("mie", "JA2CCC/2", "", "ENN25ME"),
        ("mie", "8J2MIE", "JARL", "25ME"),
        ("mie", "KH0/K1A", "BC", "25"),
        ("ja", "JA2CC", "", "EN"),
        ("ja", "JA2CC", "", "ENN20M"),
        ("ja", "JA2CC", "", "TNM"),
        ("ja", "JA2CC", "", "T9M"),
        ("ja", "JA2CC", "D", "ENN20M"),
        ("ja", "JA2C", "C", "TNM"),
        ("ja", "JA2CC", "A", "10M"),
        ("aomori", "JA7AA", "", "HIROSAKI"),
        ("aomori", "JA7AA", "A", "HIROSAKI"),
        ("acag", "JA0AA", "", "NAGANOM"),
        ("jlrs", "JA1AB", "", "M"),
        ("jlrs", "JA1AB", "C", ""),
        ("jlrs", "JA1AB", "C", "Y"),
    ],
)
def test_what_is_typed_in_one_burst_is_shared_out(exchanges, contest, call, ending, number):
    typed = ending + number
    assert ending_length(call, typed, len(typed), exchanges[contest], "7") == len(ending)


@pytest.mark.parametrize(
    ("typed", "ending"), [("T2", "T"), ("DEN", "D"), ("ENN25ME", ""), ("/2", "/2"), ("D/", "D")]
)
def test_only_the_first_key_came_before_the_call_had_gone_out(exchanges, typed, ending):
    assert ending_length("JA2CC", typed, 1, exchanges["mie"], "7") == len(ending)


@settings(derandomize=True, max_examples=60, deadline=None, database=None)
@given(data=st.data(), call=st.sampled_from(["JA1A", "JA1AB", "JA1ABC", "8J1ABC"]))
def test_a_valid_number_never_joins_the_call(exchanges, data, call):
    exchange = exchanges[data.draw(st.sampled_from(sorted(exchanges)))]
    formats = [fmt for name in exchange.classes for fmt in exchange.formats(name, "7")]
    fmt = data.draw(st.sampled_from(formats))
    number = data.draw(st.sampled_from([exchange.sample(fmt), *exchange.numbers_in(fmt)]))
    assert ending_length(call, number, len(number), exchange, "7") == 0


def test_an_added_letter_is_keyed_shown_and_not_sent_again_as_a_correction(start):
    op = start(keyer="sim", settings=SLOW).ready().type("ja2cc\r").type("d")
    assert op.entry == "Call JA2CCD RST 599 Rcvd"
    assert "TX JA2CCD 5NN 25ME" in op.text and op.notice.startswith("D joins the call")
    assert "TX JA2CC 5NN" in op.type("\x7f").text
    assert "TX JA2CCE/2 5NN" in op.type("e/2").text
    assert op.type("54me\r").sent[-1] == "TU JA2ZZZ"

    op.type(ESC).type("ja2cc\renn54me\rja2ccc\r25me\rja2dd\r d")
    assert op.logged("call", "rcvd") == ["JA2CCE/2 54ME", "JA2CC 54ME", "JA2CCC 25ME"]
    assert "JA2CC 5NN 25ME TU JA2ZZZ JA2CCC 5NN 25ME TU JA2ZZZ" in op.hardware.unsent_text
    assert (op.draft.call, op.draft.rcvd) == ("JA2DD", "D")

    op.type(f"*\x15ja2e{F5}").type("ee")
    assert op.hardware.unsent_text == "JA2EEE"
    op.type("*\x15ja2ff\r*g")
    assert (op.draft.call, op.draft.rcvd, op.hardware.sending) == ("JA2FF", "G", False)


def test_once_the_call_has_gone_out_a_letter_goes_to_the_number(start):
    op = start(keyer="sim", settings="[radio]\nwpm = 60").ready().type("e5e\r")
    op.until(lambda: op.hardware.sent_text.startswith("E5E")).type("e")
    assert (op.draft.call, op.draft.rcvd) == ("E5E", "E")


def test_where_the_keyer_cannot_add_the_letter_tu_corrects_the_call(start, tmp_path):
    with simulate("ts-480", tmp_path / "rig") as rig:
        op = start(rig=rig.spec, keyer="rig", settings=SLOW).ready().type("ja2cc\r")
        op.until(lambda: rig.keyed).type("d")
        assert "could not change JA2CC" in op.notice and "TX JA2CC 5NN" in op.text
        assert op.type("54me\r").sent[-1] == "JA2CCD TU JA2ZZZ"
