"""The app as a whole: under Textual's pilot, and after faults."""

from dataclasses import replace

import pytest

from logs.journal.logbook import Logbook
from logs.storage.folders import journal_path
from tests.support import MIE, make_book
from tests.terminal import ESC, F1
from tui.actions.context import HANDLERS
from tui.app import NoroshiApp
from tui.commands.table import ACTIONS
from tui.log_switcher import LogSwitcher
from tui.operating.position_lock import OpenOptions
from tui.settings import Settings


async def press(pilot, *keys):
    await pilot.press(*keys)
    await pilot.pause()
    while pilot.app.is_busy:
        await pilot.pause()
    return "\n".join(strip.text for strip in pilot.app.screen._compositor.render_strips())


async def test_a_qso_is_logged_and_textuals_own_keys_do_not_quit(tmp_path):
    switcher = LogSwitcher(Settings.parse())
    path = make_book(tmp_path, replace(MIE, practice=True)).path
    session = switcher.open(OpenOptions(path, keyer="sim"))
    async with NoroshiApp(switcher).run_test() as pilot:
        await press(pilot, *"ja1abc/2", "space", *"54me", "enter", "ctrl+p", "ctrl+c", "f1")
        assert session.radio.hardware.sending
        assert "3 x 1 = 3" in await press(pilot, "escape", "ctrl+q", "n")
        assert not session.radio.hardware.sending
        await pilot.resize_terminal(40, 12)
        assert "Call JA1 " in await press(pilot, *"ja1")
    assert [qso.call for qso in session.book.qsos] == ["JA1ABC/2"]


async def test_a_newcomer_is_led_to_a_log_and_later_to_another():
    switcher = LogSwitcher(Settings.parse())
    switcher.resume()
    async with NoroshiApp(switcher).run_test() as pilot:
        assert "Station outside Aomori" in await press(pilot, *"aomori", "enter")
        shown = await press(pilot, *"amo", "enter", *"ja7zzz", "enter", *"999", "enter")
        assert "0203=Hachinohe" in shown
        await press(pilot, "ctrl+u", *"0203", *["up"] * 4, "ctrl+u", *"hill")
        assert "JA7ZZZ  AMO  sending 0203" in await press(pilot, "enter")
        first = switcher.session
        await press(pilot, *":logs", "enter", *"hill", "enter")
        assert switcher.session is not first
    assert Logbook(journal_path("hill")).settings.exchange == "0203"


def test_every_action_has_a_handler_and_is_in_the_help(start):
    start().type(":map\r")  # loads the band map's handlers
    assert set(HANDLERS) == set(ACTIONS)
    text = start(size=(80, 130)).type("?").text
    assert [name for name in ACTIONS if f":{name} " not in text] == []


@pytest.mark.parametrize(
    ("broken", "keys"),
    [
        ("tui.operating.sender.Sender.send", F1),
        ("tui.actions.views.help_lines", "?" + ESC),
        ("tui.screens.operating.entry_hints", ""),
        ("tui.screens.forms.update_profile", ":profile\r\x13" + ESC),
        ("tui.screens.form.FormScreen.on_input_submitted", ":profile\r\r" + ESC),
        ("tui.screens.form.FormScreen.contents", ":profile\r" + ESC),
        ("tui.screens.list_screen.ListScreen.on_mount", ":logs\r" + ESC),
        ("tui.widgets.inputs.TextInput.insert_text_at_cursor", ":profile\rx" + ESC),
        ("tui.widgets.viewer.Viewer.render_line", "?"),
        ("logs.submission.checking.check", ":check\r"),
    ],
)
def test_logging_goes_on_after_a_fault(start, monkeypatch, broken, keys):
    op = start()
    op.expects_fault = True
    with monkeypatch.context() as patch:
        patch.setattr(broken, lambda *_: 1 / 0)
        op.type(keys.removesuffix(ESC)).wait_for("Unexpected ZeroDivisionError")
        op.type(ESC + "ja1aaa 54\r")
    assert op.type(ESC + "ja1bbb 55\r").logged("call") == ["JA1AAA", "JA1BBB"]
    assert "2 x 2 = 4" in op.text


def test_a_stop_does_not_wait_for_the_keys_before_it(start):
    op = start(keyer="sim").ready().type(F1)
    was_sending = []
    op._in_app(op.app.terminal.feed, ":profile\r" + "x" * 50)
    op._in_app(op.app.terminal.feed, "\x03")
    op._in_app(lambda: was_sending.append((op.app.is_busy, op.hardware.sending)))
    assert "x" * 40 in op.text
    assert was_sending == [(True, False)]
