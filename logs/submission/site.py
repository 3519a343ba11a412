"""Keeps the place and the power supply with the log that they were given for.

`noroshi profile` also takes them, and earlier releases kept them nowhere else. Such a value serves
the logs that have none of their own. A new log is excluded from it unless it is carried over.
"""

from collections.abc import Collection, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Self

from logs.journal.logbook import Logbook
from logs.journal.summary_fields import STATION_FIELDS
from logs.storage.folders import SUFFIX, logs_folder
from logs.submission.profile import exclude_log, read_profile
from rules.checks.declarations import SITE_KEYS, Declared
from rules.checks.findings import Finding, Level, Values, Wording
from rules.common.errors import NoroshiError
from rules.common.i18n import N_, _
from rules.model.calls import is_portable
from rules.model.entry import Entry

_POSITION = "(new log)"  # no operator's, so that nobody's :undo takes the change back


@dataclass(frozen=True)
class CarryOver:
    """The place and the power supply that a new log could take over from the one before."""

    values: Mapping[str, str]
    source: Logbook | None = None
    """The log that they were given for. None if they are in the profile and no log needs them."""
    is_first_log: bool = False

    @classmethod
    def find(cls, folder: Path) -> Self:
        """Look in the latest log of `folder` and the logs folder, before the new one is made."""
        book = _latest_log(folder)
        profile = _from_profile(book.log_id if book else "")
        if not book:
            return cls(profile, is_first_log=True)
        own = _site_in(book.settings.declared)
        # The profile's values are newer than the log's own, or it would be excluded from them.
        is_for_next = any(own.get(key, value) != value for key, value in profile.items())
        if is_for_next or not (own or _needs_site(book.entry)):
            return cls(profile)
        return cls(profile | own, book)

    @property
    def origin(self) -> str:
        """The name of the log that the values come from, or the word for the profile."""
        return self.source.path.stem if self.source else _("Station profile")

    def open_to(self, declared: Declared) -> dict[str, str]:
        """Return the values for which a new log has none of its own."""
        return {key: value for key, value in self.values.items() if not declared.get(key)}

    def is_meant_for(self, entry: Entry) -> bool:
        """Tell whether they were put in the profile ahead of this log, rather than for another."""
        return self.source is None and (self.is_first_log or _needs_site(entry))

    def settle(self, path: Path, is_wanted: bool, answered: Collection[str] = ()) -> None:
        """Give a new log the values, or keep them out of it. The log before keeps its own.

        The fields in `answered` stay as the operator gave them, even if that was empty.
        """
        book = Logbook(path)
        offered = self.open_to(book.settings.declared) if is_wanted else {}
        wanted = {key: value for key, value in offered.items() if key not in answered}
        if self.source:
            with suppress(NoroshiError):  # it may be read-only, and then the profile still serves
                _declare(self.source, self.values)
            _declare(book, wanted)
        # What was put in the profile for this log stays there, so that it can be corrected there.
        stop_using_profile(book, [key for key in SITE_KEYS if self.source or key not in wanted])


def site_of(book: Logbook) -> dict[str, str]:
    """Return the place and the power supply that a log's summary sheet has."""
    return _from_profile(book.log_id) | _site_in(book.settings.declared)


def stop_using_profile(book: Logbook, keys: Collection[str]) -> None:
    """Note that a log has been given its own value, or none, for the fields in `keys`."""
    if site_keys := [key for key in SITE_KEYS if key in keys]:
        with suppress(NoroshiError):  # `check` names any value that comes from the profile
            exclude_log(book.log_id, site_keys)


def site_notes(entry: Entry, declared: Declared) -> Iterator[Finding]:
    """Note a place or power supply that is the profile's, and so may be another contest's."""
    remedy = N_("If it is wrong for this contest, change or clear it with :entry.")
    for key, value in _site_in(declared).items():
        if key not in entry.declared:
            wording = Wording(_from_profile_in_words, remedy)
            yield Finding(Level.NOTE, "from_profile", wording, {key: value}, field=key)


def in_words(values: Mapping[str, str]) -> list[str]:
    """Return a line with its label for each value."""
    labelled = ((_(STATION_FIELDS[key].label), value) for key, value in values.items())
    return [f"{label}: {' '.join(value.split())}" for label, value in labelled]


def _from_profile_in_words(values: Values) -> str:
    return _("From the station profile, not this log: {value}").format(value=in_words(values)[0])


def _from_profile(log_id: str) -> dict[str, str]:
    try:
        return _site_in(read_profile(log_id))
    except NoroshiError:  # a damaged profile must not keep a log from being made or changed
        return {}


def _site_in(values: Declared) -> dict[str, str]:
    return {key: values[key] for key in SITE_KEYS if values.get(key)}


def _needs_site(entry: Entry) -> bool:
    return is_portable(entry.call) or any(d.key in SITE_KEYS for d in entry.declarations)


def _declare(book: Logbook, values: Declared) -> None:
    book.position = _POSITION
    book.change_settings(replace(book.settings, declared={**book.settings.declared, **values}))
    stop_using_profile(book, values)


def _latest_log(folder: Path) -> Logbook | None:
    """Open the log that was last written to, passing over any that cannot be read."""
    written = {}
    for path in {*folder.glob("*" + SUFFIX), *logs_folder().glob("*" + SUFFIX)}:
        with suppress(OSError):
            written[path] = path.stat().st_mtime_ns
    for path in sorted(written, key=written.__getitem__, reverse=True):
        with suppress(NoroshiError):
            return Logbook(path)
    return None
