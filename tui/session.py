"""One run of the screen: which log is open, and the way from one log to another."""

import asyncio
import time
from contextlib import suppress

from logs.journal.logbook import system_time
from logs.storage.folders import SUFFIX, logs_folder
from rules.common.errors import NoroshiError
from rules.common.i18n import _
from tui.actions.control import Control
from tui.actions.keymap import read_keymap
from tui.operating.clock import FieldClock
from tui.operating.desk import Desk
from tui.operating.seat import Seat, recent_seats
from tui.pages.stack import Stack
from tui.settings import Settings

RECENT = 3 * 24 * 3600
"""Seconds for which a log is taken to be the one in use."""


class Session:
    def __init__(self, settings: Settings, is_demo: bool = False) -> None:
        self.stack = Stack(settings.theme)
        self.desk: Desk | None = None
        self._settings, self._is_demo = settings, is_demo
        self._keymap = read_keymap(settings.file)
        self._closing: set[asyncio.Task[None]] = set()

    def sit(self, seat: Seat, clock: FieldClock | None = None) -> Desk:
        """If the new log cannot be opened, the old one stays as it was."""
        desk = Desk(seat, self._settings, self.stack, clock, self._is_demo, self._get_up)
        control = Control(desk, self.stack, self._keymap, self._choose)
        self.desk, self.stack.owner, self.stack.pages = desk, control, [control.page]
        return desk

    def resume(self) -> None:
        """Back into the log in use. With none, or several positions at it, `start` asks."""
        recent = [seat for used, seat in known_seats() if time.time() - used < RECENT]
        if recent and sum(seat.path == recent[0].path for seat in recent) == 1:
            try:
                self.sit(recent[0])
            except NoroshiError as error:
                self.stack.tell(str(error), stays=True)

    def start(self) -> None:
        if self.desk:
            self.desk.start()
        else:
            self._choose()

    async def finish(self) -> None:
        self._get_up()
        await asyncio.gather(*self._closing)

    def _get_up(self) -> None:
        if desk := self.desk:
            self.desk = None
            desk.leave()
            self._closing.add(asyncio.get_running_loop().create_task(desk.close()))

    def _choose(self) -> None:
        from tui.pages.welcome import Welcome

        if self._is_demo:
            raise NoroshiError(_("This is the demo. Quit, and start noroshi by itself."))
        desk, seats = self.desk, known_seats()
        clock, call = (desk.clock, desk.book.setup.call) if desk else (system_time, "")
        welcome = Welcome(self.stack, clock, lambda seat: self.sit(seat).start(), call)
        if seats:
            welcome.choose_log(seats)
        else:
            welcome.choose_contest()


def known_seats() -> list[tuple[float, Seat]]:
    """Those that were used, and the logs in the logs folder that never were; latest first."""
    seats = recent_seats()
    used = {seat.path for _time, seat in seats}
    for path in logs_folder().glob("*" + SUFFIX):
        with suppress(OSError):
            if path.resolve() not in used:
                seats.append((path.stat().st_mtime, Seat(path.resolve())))
    return sorted(seats, reverse=True)
