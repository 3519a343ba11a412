"""The Morse alphabet, the cutting of text into chunks, and WinKeyer status bytes."""

import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from radio.cat.base import TextBufferSpec
from radio.keyers import morse
from radio.keyers.paced import next_chunk
from radio.keyers.winkeyer import parse_status

few = settings(derandomize=True, max_examples=15, deadline=None, database=None)


def test_winkeyer_status_is_told_from_pot_and_echo() -> None:
    statuses = {byte: parse_status(byte) for byte in range(256) if parse_status(byte) is not None}
    assert statuses == {0xC0 + flags: flags for flags in range(32)}


@few
@given(st.binary().map(lambda data: data.decode("latin-1")) | st.text("<>ARSK ;；あ\n\x1b"))
def test_only_morse_survives_the_filter(text: str) -> None:
    sendable = "".join(morse.letters(text))
    assert re.fullmatch(r"([-A-Z0-9/?., ]|<(AR|SK|BT|KN)>)*", sendable)
    assert sendable == " ".join(sendable.split())


def test_letters_and_their_timing() -> None:
    assert morse.letters(" ｔｕ　 <sk>=;\n") == ["T", "U", " ", "<SK>", "<BT>"]
    assert sum(morse.seconds(letter, 20) for letter in "PARIS ") == pytest.approx(3.0)


@few
@given(text=st.text("AB +", max_size=60), size=st.integers(3, 30), buffered=st.booleans())
def test_chunks_fit_and_add_up_to_the_text(text: str, size: int, buffered: bool) -> None:
    letters, chunks = morse.letters(text), []
    whole = "".join(letters).replace("<AR>", "^AR")
    while letters:
        count, chunk = next_chunk(letters, TextBufferSpec(size, {"<AR>": "^AR"}, buffered))
        assert count > 0 and len(chunk) <= size
        letters = letters[count:]
        chunks.append(chunk)
    assert "".join(chunks) == whole


def test_a_call_is_found_only_as_a_whole_word() -> None:
    text = list("JA2C JA2CC JA2C/1 1/JA2C JA2C? JA2C")
    assert morse.find_word(list("JA2C"), text, 1) == [range(25, 29), range(31, 35)]


def test_chunks_end_between_words() -> None:
    assert next_chunk(list("CQ TEST JA2ZZZ"), TextBufferSpec(10, {})) == (8, "CQ TEST ")
