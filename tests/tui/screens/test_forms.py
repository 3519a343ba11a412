"""Forms and lists."""

import pytest

from logs.journal.entry_settings import EntrySettings
from logs.submission.profile import read_profile
from tests.support import qso
from tests.terminal import DOWN, ESC, F1, UP


@pytest.mark.parametrize(
    ("keys", "name"),
    [
        ("\x13", "Taro"),
        (f"{UP}{UP}\r", "Taro"),
        (f"{UP}\r", None),
        (f"{ESC}y", None),
        (f"{ESC}n-san\x13", "Taro-san"),
        (f"\x15{ESC}", None),
    ],
)
def test_a_form_is_saved_or_cancelled_and_esc_asks_first(start, keys, name):
    op = start().type(":profile\rTaro")
    assert ("[ Save ]" in op.text, "[ Cancel ]" in op.text) == (True, True)
    op.type(keys + "ja1aaa 54\r")
    assert (read_profile().get("name"), op.logged("call")) == (name, ["JA1AAA"])


def test_saving_goes_to_the_field_that_is_wrong(start):
    op = start(size=(40, 12)).type(":profile\r\t\t\tloud" + DOWN * 8 + "\x13")
    assert ("loud" in op.text, "watts" in op.text) == (True, True)
    op.type("\x1550\x13")
    assert read_profile()["power"] == "50"


@pytest.mark.parametrize("key", [" ", "y", "ｙ", "\x1b[C", "\x1b[D"])
def test_a_yes_or_no_field_changes_with_one_key(start, key):
    assert start().type(f":entry\r\t\t\t{key}\r").book.settings.practice


def test_a_longer_choice_opens_as_a_list(start):
    op = start(EntrySettings("field-day", 2026, "JA1ZZZ/1", "XA", "10M")).type(":entry\r")
    keys = [field.key for field in op.app.screen._form.fields]
    op.type("\t" * keys.index("declare.coefficient") + " " + ESC)
    assert "[ Save ]" in op.text
    assert op.type(f" {DOWN}{DOWN}\r\r").book.settings.declared == {"coefficient": "2"}


def test_message_keys_work_in_a_form_and_the_others_do_not(start):
    op = start(qsos=[qso()], keyer="sim").ready().type(f":profile\r]{F1}\x1a\x14")
    assert (len(op.sent), "TX " in op.text, op.hardware.wpm) == (1, True, 24)
    op.type(ESC).type("\x13")
    assert (read_profile()["name"], len(op.book.qsos)) == ("]", 1)


def test_text_stays_text_in_textuals_widgets(start):
    op = start(qsos=[qso("JA1AAA", "[B]5[/]")]).type(":delete\ry:deleted\r")
    assert "[B]5[/]" in op.text
    assert "'[b]x[/]'" in op.type(ESC + ":entry\r\t\x15[b]x[/]\r").text.lower()


@pytest.mark.parametrize("size", [(40, 12), (80, 24)])
@pytest.mark.parametrize(
    "street", ["1-2-3 Suwa-cho, Yokkaichi-shi " * 3, "三重県四日市市諏訪町" * 5]
)
def test_a_long_value_scrolls_sideways_with_the_cursor(start, size, street):
    op = start(size=size).type(f":profile\r\t{street}101")
    cursor = op.screen.cursor
    assert "".join(op.screen.buffer[cursor.y][x].data for x in range(cursor.x)).endswith("101")
    assert street[:5] in op.type("\x1b[H").text


def test_the_next_qso_typed_into_the_entry_form_does_not_become_your_call(start):
    op = start().type(":entry\rja3abf 49\r")
    assert (op.book.settings.call, "no spaces" in op.text) == ("JA2ZZZ", True)
