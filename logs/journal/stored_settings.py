"""Builds a log's entry settings from the events of its journal, some of which may be bad."""

from contextlib import suppress
from pathlib import Path
from typing import Any

from logs.journal.entry_settings import EntrySettings
from logs.journal.events import Event, Fields
from logs.journal.log_state import LogState
from rules.common.errors import NoroshiError
from rules.common.i18n import _
from rules.common.text import one_line
from rules.model.entry import Entry

_REQUIRED = frozenset(("contest", "year", "call", "category"))


class SettingsLostError(NoroshiError):
    """The error for a journal that has lost its entry settings. It holds what is left."""

    def __init__(self, path: Path, state: LogState) -> None:
        self.path, self.fields = path, state.entry
        remaining = (one.qso for one in state.qso_states.values() if not one.gone)
        self.qsos = sorted(filter(None, remaining), key=lambda qso: qso.order)
        super().__init__(_("{path} is damaged, and has lost its entry settings.").format(path=path))


def read_settings(path: Path, state: LogState) -> tuple[EntrySettings, Entry, str]:
    """Return the settings, their entry, and a warning if a change had to be passed over."""
    try:
        return *_read(state.entry), ""
    except NoroshiError as error:
        if usable := _usable(state.entry_events):
            message = _("A change of the entry settings is passed over: {reason}")
            return *usable, message.format(reason=one_line(str(error)))
        if "log" not in state.entry and not state.entry.keys() >= _REQUIRED:
            raise SettingsLostError(path, state) from error
        raise NoroshiError(f"{path}: {error}") from error


def _read(fields: Fields) -> tuple[EntrySettings, Entry]:
    settings = EntrySettings.from_fields(fields)
    return settings, settings.entry()


def _usable(changes: list[Event]) -> tuple[EntrySettings, Entry] | None:
    """Apply only those changes of the settings that give a valid entry.

    A bad change from another position must not keep the log from opening.
    """
    fields: dict[str, Any] = {}
    usable = None
    for change in changes:
        tried = {name: v for name, v in {**fields, **change.set}.items() if v is not None}
        with suppress(NoroshiError):
            usable, fields = _read(tried), tried
    return usable
