"""The settings in force, and the saving of changes that are made on the screen."""

import asyncio
from collections.abc import Callable
from pathlib import Path

from rules.common.errors import NoroshiError
from rules.common.i18n import _
from tui.diagnostics import record
from tui.language import choose_language
from tui.operating.notifier import Notifier
from tui.settings import Changes, Settings, settings_path
from tui.text.lines import TextStyle


class SettingsStore:
    """Holds the settings in force, and saves the changes to them.

    A change holds at once. It is written in a thread, and holds for this run if that fails.
    """

    def __init__(self, settings: Settings, notifier: Notifier) -> None:
        self.current = settings
        self.on_change: Callable[[Changes], None] = lambda changes: None
        self._notifier = notifier
        self._unsaved: dict[str, str | int | None] = {}
        self._saving: asyncio.Task[None] | None = None
        self._is_due = False

    def change(self, changes: Changes) -> None:
        """Put values in force that have been checked, and start saving them."""
        self.current = self.current.changed(changes)
        if "language" in changes:
            choose_language(self.current.language)
        self.on_change(changes)
        self._unsaved |= changes
        self._is_due = bool(self._unsaved)
        if not self._saving or self._saving.done():
            self._saving = asyncio.create_task(self._save())

    async def saved(self) -> None:
        """Wait until every change has been written, or has failed to be."""
        if self._saving:
            await self._saving

    async def _save(self) -> None:
        while self._is_due:
            self._is_due, changes, self._unsaved = False, self._unsaved, {}
            try:
                await asyncio.to_thread(_write, settings_path(), changes)
            except Exception as error:
                self._unsaved = changes | self._unsaved  # tried again with the next change
                reason = str(error) if isinstance(error, NoroshiError) else record(error)
                text = _("Not saved, so the change lasts until you quit: {reason}")
                self._notifier.notify(text.format(reason=reason), TextStyle.WARNING, sticky=True)


def _write(path: Path, changes: Changes) -> None:
    from tui.operating.first_run import keep_due
    from tui.settings_writer import write_settings

    keep_due()
    write_settings(path, changes)
