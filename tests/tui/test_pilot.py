"""The Textual app, driven by its pilot."""

from dataclasses import replace

from logs.journal.logbook import Logbook
from logs.storage.folders import journal_path
from tests.support import MIE, make_book
from tui.operating.seat import Seat
from tui.session import Session
from tui.settings import Settings
from tui.terminal.app import Canvas, NoroshiApp


def screen(app):
    canvas = app.query_one(Canvas)
    return "\n".join(canvas.render_line(y).text for y in range(app.size.height))


def app_for(session):
    return NoroshiApp(session.stack, session.start, session.finish)


async def test_a_qso_is_logged_and_textuals_own_keys_do_not_quit(tmp_path):
    session = Session(Settings.parse())
    desk = session.sit(Seat(make_book(tmp_path, replace(MIE, practice=True)).path, keyer="sim"))
    async with app_for(session).run_test() as pilot:
        await pilot.press(*"ja1abc/2", "space", *"54me", "enter", "ctrl+p", "ctrl+c", "f1")
        assert desk.station.sending
        await pilot.press("escape", "ctrl+q", "n")
        assert not desk.station.sending
        assert "3 x 1 = 3" in screen(pilot.app)
        await pilot.resize_terminal(70, 24)
        await pilot.pause()
        assert "too small: 70x24" in screen(pilot.app)
    assert [qso.call for qso in desk.book.qsos] == ["JA1ABC/2"]


async def test_a_newcomer_is_led_to_a_log_and_later_to_another():
    session = Session(Settings.parse())
    session.resume()
    async with app_for(session).run_test() as pilot:
        await pilot.press(*"aomori", "enter")
        assert "CW and phone, in Aomori, all bands" in screen(pilot.app)
        await pilot.press(*"amo", "enter", *"ja7zzz", "enter", *"999", "enter")
        assert "0203=Hachinohe" in screen(pilot.app)
        await pilot.press("ctrl+u", *"0203", "up", "up", "up", "ctrl+u", *"hill")
        await pilot.press("enter")
        assert "JA7ZZZ  AMO  0203" in screen(pilot.app)
        first = session.desk
        await pilot.press(*":logs", "enter", *"hill", "enter")
        assert session.desk is not first
    assert Logbook(journal_path("hill")).setup.exchange == "0203"
