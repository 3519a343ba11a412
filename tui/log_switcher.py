"""Which log is open, and the way from one log to another."""

import asyncio
import time
from contextlib import suppress

from logs.journal.stored_settings import SettingsLostError
from logs.storage.folders import SUFFIX, logs_folder
from rules.common.errors import NoroshiError
from tui.commands.keymap import read_keymap
from tui.operating.clock import AdjustableClock
from tui.operating.notifier import Notifier
from tui.operating.position_lock import OpenOptions, recent_positions
from tui.operating.session import Session
from tui.operating.settings_store import SettingsStore
from tui.settings import Settings
from tui.text.lines import TextStyle

RECENT = 3 * 24 * 3600
"""Seconds for which a log is taken to be the one in use."""


class LogSwitcher:
    """Holds the one open session, and what lasts for the whole run: settings, keys and notices."""

    def __init__(self, settings: Settings, is_demo: bool = False) -> None:
        self.is_demo = is_demo
        self.keymap = read_keymap(settings.file)
        self.notifier = Notifier()
        self.settings = SettingsStore(settings, self.notifier)
        self.session: Session | None = None
        self.unopened: OpenOptions | None = None
        """The log that was wanted at the start, but must first be given its settings."""
        self._first_operator = ""
        self._closing: set[asyncio.Task[None]] = set()

    def open(self, options: OpenOptions, clock: AdjustableClock | None = None) -> Session:
        """Open a log in place of the current one, which stays open if this fails."""
        clock = clock or AdjustableClock()
        self.session = Session(
            options, self.settings.current, self.notifier, clock, self.is_demo, self.leave
        )
        call, self._first_operator = self._first_operator, ""
        if options == self.unopened and call not in ("", self.session.operator.call):
            self.session.operator.change_operator(call)
        self.unopened = None
        return self.session

    def open_at_start(self, options: OpenOptions, operator: str = "") -> None:
        """Open a log before the screen is up. One without settings is left in `unopened`."""
        self.unopened, self._first_operator = options, operator
        with suppress(SettingsLostError):
            self.open(options)

    def resume(self) -> None:
        """Open the log in use, unless there is none or it has had several positions."""
        recent = [options for used, options in known_logs() if time.time() - used < RECENT]
        if recent and sum(options.path == recent[0].path for options in recent) == 1:
            try:
                self.open_at_start(recent[0])
            except NoroshiError as error:
                self.unopened = None
                self.notifier.notify(str(error), TextStyle.WARNING, sticky=True)

    def leave(self) -> None:
        """Stop transmitting and give up the position at once. The ports close in the background."""
        if session := self.session:
            self.session = None
            session.leave()
            self._closing.add(asyncio.create_task(session.close()))

    async def close(self) -> None:
        self.leave()
        await asyncio.gather(*self._closing, self.settings.saved())


def known_logs() -> list[tuple[float, OpenOptions]]:
    """Return the positions used before and the logs never opened, with times, the latest first."""
    found = recent_positions()
    used = {options.path for _time, options in found}
    for path in logs_folder().glob("*" + SUFFIX):
        with suppress(OSError):
            if path.resolve() not in used:
                found.append((path.stat().st_mtime, OpenOptions(path.resolve())))
    return sorted(found, reverse=True)
