"""Bytes into keys."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tui.terminal.key_decoder import NAMED_KEYS, STOP, KeyDecoder


def keys(*reads, stall=False):
    decoder, found = KeyDecoder(), []
    for data in reads:
        found += decoder.feed(data, 0)
        while stall and decoder.timeout:
            found += decoder.expire()
    return found


def typed(found):
    """What would be left in a field, and the named keys that did anything else."""
    text, named = "", []
    for key in found:
        if key == "backspace":
            text = text[:-1]
        elif len(key) == 1:
            text += key
        elif key not in (STOP, "escape"):
            named.append(key)
    return text, named


@pytest.mark.parametrize(
    ("data", "key"),
    [
        *((b"\x1bOP", "f1"), (b"\x1b[11~", "f1"), (b"\x1b[[A", "f1"), (b"\x1b[15~", "f5")),
        *(
            (b"\x1b[24~", "f12"),
            (b"\x1b[A", "up"),
            (b"\x1b[Z", "shift+tab"),
            (b"\x1b[6~", "pagedown"),
        ),
    ],
)
@pytest.mark.parametrize("stall", [False, True])
def test_a_sequence_split_anywhere_is_still_its_key(data, key, stall):
    assert keys(data) == [key]
    for cut in range(1, len(data)):
        assert typed(keys(b"J", data[:cut], data[cut:], b"A", stall=stall)) == ("JA", [key])


def test_a_lone_esc_stops_before_anything_else_is_known():
    decoder = KeyDecoder()
    assert decoder.feed(b"\x1b", 0) == [STOP]
    assert decoder.expire() == ["escape"]
    assert decoder.feed(b"j", 1) == ["j"]


@pytest.mark.parametrize("after", [b"j", b"b", b"f", b"7", b"\r", b"OK", b"\x1b[A"])
def test_esc_and_what_follows_both_take_effect(after):
    assert keys(b"\x1b" + after) == [STOP, "escape", *keys(after)]


def test_a_call_that_begins_with_o_can_follow_esc():
    assert typed(keys(b"\x1b", b"O", b"H", b"2", stall=True)) == ("OH2", [])
    assert typed(keys(b"\x1bO", b"H", b"2", stall=True)) == ("OH2", [])


def test_unknown_sequences_leave_nothing():
    assert keys(b"\x1b[1;5R\x1b[200~a\x1b[201~\x1b[?62;4c\x1b[<0;3;4M") == ["a"]


def test_a_line_end_of_any_kind_is_one_enter():
    assert keys(b"a\r\nb\nc\r", b"\n\r") == ["a", "enter", "b", "enter", "c", "enter", "enter"]


@pytest.mark.parametrize("encoding", ["utf-8", "cp932"])
def test_japanese_arrives_whole_even_a_byte_at_a_time(encoding):
    text = "山頂のソ表\u3000ＪＡ１"
    data = text.encode(encoding)
    assert "".join(keys(*(data[n : n + 1] for n in range(len(data))))) == text


def test_a_stray_byte_does_not_swallow_enter():
    assert keys(b"\x82\r\xe3\r\xff\r\xc3\r") == ["enter"] * 4


@given(st.lists(st.binary(max_size=8) | st.sampled_from([b"\x1b", b"[", b"O"])), st.booleans())
def test_any_bytes_give_only_keys_and_never_jam(reads, stall):
    found = keys(*reads, b"\r\rja1", stall=stall)
    assert all(len(key) == 1 or key in {*NAMED_KEYS, STOP, "escape"} for key in found)
    assert found[-3:] == ["j", "a", "1"]
