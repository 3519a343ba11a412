"""A log that is open on the screen, with the background jobs that belong to it."""

import asyncio
import threading
from collections.abc import Callable
from contextlib import suppress

from logs.backup.backup_thread import Backup
from logs.journal.logbook import Logbook
from logs.lookup.callsign_index import DEBIAN_MASTER, read_master
from logs.lookup.history import read_history
from logs.sync.conflicts import OwnEdits, lost_edits_notice
from logs.sync.peers import Peers
from logs.user_rules import city_list_problems
from rules.common.errors import NoroshiError
from tui.diagnostics import record
from tui.operating.call_lookup import CallLookup
from tui.operating.notifier import Notifier
from tui.settings import Settings
from tui.text.lines import TextStyle

_MESSAGES_KEPT = 50


class OpenLog:
    """The logbook, the other positions, the USB backup and the callsign lookup.

    A demo has no backup, and does not read the call history of the operator's real logs.
    """

    def __init__(
        self, book: Logbook, sync_url: str, settings: Settings, notifier: Notifier, is_demo: bool
    ) -> None:
        self.book = book
        self.peers = Peers(book, sync_url or None, self._peers_changed)
        self.own_edits = OwnEdits(book)
        self.calls = CallLookup(book)
        self.messages: list[str] = []
        """The latest lines that the positions have sent each other."""
        self._notifier, self._is_demo, self._master_path = notifier, is_demo, settings.master_scp
        self._backup_folder = None if is_demo else settings.backup
        self._backup: Backup | None = None
        self._restarting: asyncio.Task[None] | None = None
        self._acknowledged: list[str] = []
        self._list_problem = ""
        self._city_list_problems = city_list_problems(book.entry.contest)

    def start(self) -> None:
        self.peers.start()
        self._start_backup()
        if not self._is_demo:
            self._load_in_thread(self._read_history)

    def load_master_list(self) -> None:
        """Start reading the master list. Call it once the screen is up, which it would delay."""
        if self._master_path or DEBIAN_MASTER.exists():
            self._load_in_thread(self._read_master)

    async def close(self) -> None:
        if self._restarting:
            await self._restarting
        await asyncio.gather(self.peers.close(), *([self._backup.close()] if self._backup else []))

    def follow_recovery(self) -> None:
        """Say that the journal has been written back, and have the background jobs find it."""
        self._acknowledged = [t for t in self._acknowledged if t != self.book.journal.recovery]
        self._restarting = asyncio.create_task(self._restart(self._restarting))
        self._notifier.notify(self.book.journal.recovery, TextStyle.WARNING, sticky=True)

    def protect(self) -> str:
        """Make sure that the file has the whole log, and return a message if it had not."""
        try:
            self.book.protect()
        except NoroshiError as error:
            return str(error)
        return self.book.journal.recovery

    def say(self, text: str) -> None:
        """Send a line to the other positions."""
        self.peers.say(text)
        self._keep_message(f"{self.book.position}: {text}")

    def tell_lost_edits(self) -> None:
        """Say which of this position's edits another position has replaced since the last call."""
        if lost := self.own_edits.take_lost():
            for edit in lost[:_MESSAGES_KEPT]:
                self._keep_message(edit.describe(self.book))
            notice = lost_edits_notice(lost, self.book)
            self._notifier.notify(notice, TextStyle.WARNING, sticky=True)

    def warnings(self) -> list[str]:
        return [
            *self.peers.warnings,
            self._backup.problem if self._backup else "",
            self.peers.sync_status.problem if self.peers.sync_status else "",
            *(text for text in self._file_warnings() if text not in self._acknowledged),
            self._list_problem,
        ]

    def acknowledge_damage(self) -> None:
        """Stop warning of the damage in the journal and the city list that is known so far."""
        self._acknowledged = self._file_warnings()

    def _start_backup(self) -> None:
        if self._backup_folder:
            self._backup = Backup(self.book, self._backup_folder, self._notifier.changed)
            self._backup.start()

    async def _restart(self, earlier: "asyncio.Task[None] | None") -> None:
        if earlier:
            await earlier
        await self.peers.restart()
        if self._backup:
            await self._backup.close()
        self._start_backup()

    def _file_warnings(self) -> list[str]:
        return [*self.book.warnings, *self._city_list_problems]

    def _read_history(self) -> None:
        entry = self.book.entry
        self.calls.history = read_history(self.book.path, entry.contest.id, entry.practice)

    def _read_master(self) -> None:
        self.calls.master = read_master(self._master_path or DEBIAN_MASTER)

    def _load_in_thread(self, read_list: Callable[[], None]) -> None:
        """Read a list of calls in a thread, so that no key waits."""
        loop = asyncio.get_running_loop()

        def load() -> None:
            try:
                read_list()
            except NoroshiError as error:
                self._list_problem = str(error)
            except Exception as error:
                self._list_problem = record(error)
            with suppress(RuntimeError):  # the loop has ended
                loop.call_soon_threadsafe(self._notifier.changed)

        threading.Thread(target=load, daemon=True).start()

    def _keep_message(self, text: str) -> None:
        self.messages = [*self.messages[1 - _MESSAGES_KEPT :], text]

    def _peers_changed(self) -> None:
        for notice in self.peers.take_notices():
            self._keep_message(notice)
            self._notifier.notify(notice, TextStyle.SELECTED, sticky=True)
        self._notifier.changed()
