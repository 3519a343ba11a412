"""Holds what the committee puts right in a submitted log with `--set`, leaving the file alone."""

import re
from collections.abc import Iterable
from datetime import tzinfo
from pathlib import Path

from logs.importers.column_mapping import GivenMapping, parse_mappings
from logs.importers.times import zone_named
from logs.journal.entry_settings import checked_call
from logs.journal.summary_fields import checked_summary_fields, declarable_fields
from logs.results.entrant import EntryStatus
from rules.common.errors import NoroshiError, not_one_of
from rules.common.i18n import _
from rules.common.text import code_text, half_width
from rules.model.calls import home_call
from rules.model.contest import Contest, Edition
from rules.model.entry import Entry

KEYS = ("call", "category", "status", "keep", "zone", "columns")
STATUSES = [
    status.value for status in (EntryStatus.RANKED, EntryStatus.CHECK_LOG, EntryStatus.DISQUALIFIED)
]


class Overrides:
    """Checks and looks up the overrides. Each names a log by file or call, and is `KEY=VALUE`."""

    def __init__(self, given: Iterable[tuple[str, str]], contest: Contest, edition: Edition):
        self._contest = contest
        self._declarable = declarable_fields(Entry(contest, edition, contest.check_log, ""))
        self._by_log: dict[str, dict[str, str]] = {}
        self._used: set[str] = set()
        for log, override in given:
            key, equals, value = override.partition("=")
            if not equals:
                raise NoroshiError(_("Write '{text}' as KEY=VALUE.").format(text=override))
            self._by_log.setdefault(log, {})[key] = self._checked(key, value)

    def on_file(self, path: Path) -> dict[str, str]:
        """Return the overrides that name a file, by its name or its path."""
        return self._of([log for log in self._by_log if log == path.name or Path(log) == path])

    def on_call(self, call: str) -> dict[str, str]:
        """Return the overrides that name a call, with or without its portable part."""
        station = home_call(call)
        named = (log for log in self._by_log if code_text(log) in (call, station))
        return self._of(list(named) if call else [])

    def zone(self, path: Path, call: str) -> tzinfo | None:
        """Return the time zone that the committee has set for a log, if any."""
        return zone_named((self.on_call(call) | self.on_file(path)).get("zone", ""))

    def mappings(self, path: Path, call: str) -> tuple[GivenMapping, ...]:
        """Return the mapping of columns that the committee has set for a log, if any."""
        return parse_mappings((self.on_call(call) | self.on_file(path)).get("columns", ""))

    def require_all_used(self) -> None:
        """Raise NoroshiError if an override names a log that was never looked up."""
        if unused := [log for log in self._by_log if log not in self._used]:
            problem = _("No log that was read has this file name or call: {logs}.")
            raise NoroshiError(problem.format(logs=", ".join(unused)))

    def _of(self, logs: list[str]) -> dict[str, str]:
        self._used.update(logs)
        return {key: value for log in logs for key, value in self._by_log[log].items()}

    def _checked(self, key: str, value: str) -> str:
        if key == "call":
            return checked_call(value)
        if key == "category":
            return "\n".join(self._contest.category(code).code for code in value.split(","))
        if key == "status":
            if value not in STATUSES:
                raise NoroshiError(not_one_of(value, STATUSES))
            return value
        if key == "zone":
            if zone_named(value) is None:
                raise NoroshiError(not_one_of(value, ["JST", "UTC"]))
            return value
        if key == "columns":
            parse_mappings(value)
            return value
        if key == "keep":
            if not re.fullmatch("[0-9]{1,9}(,[0-9]{1,9})*", half_width(value)):
                raise NoroshiError(_("Give the lines to keep like keep=31,58."))
            return half_width(value)
        if key not in self._declarable:
            raise NoroshiError(not_one_of(key, [*KEYS, *self._declarable]))
        return checked_summary_fields({key: value}, self._declarable)[key]
