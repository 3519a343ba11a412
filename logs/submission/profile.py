"""Stores the station profile, which holds what every summary sheet repeats."""

from collections.abc import Iterable, Mapping
from pathlib import Path

from tinydb.table import Document

from logs.journal.summary_fields import STATION_FIELDS, checked_summary_fields
from logs.storage.database import open_database
from logs.storage.folders import config_folder
from rules.checks.declarations import SITE_KEYS
from rules.common.errors import NoroshiError
from rules.common.i18n import _

VERSION = 1

_NOT_FOR = "not_for."


def profile_path() -> Path:
    return config_folder() / "profile.json"


def read_profile(log_id: str = "") -> dict[str, str]:
    """Return the fields of the profile that have a value, or only those that serve one log."""
    stored = _read_stored()
    keys = (key for key in STATION_FIELDS if stored.get(key))
    values = {key: str(stored[key]) for key in keys if log_id not in _excluded(stored, key)}
    try:
        return checked_summary_fields(values, STATION_FIELDS)
    except NoroshiError as error:
        raise NoroshiError(f"{profile_path()}: {error}") from error


def update_profile(changes: Mapping[str, str]) -> None:
    """Check and store changes to the profile. An empty value clears its field."""
    read_profile()  # refuses to write over a file that cannot be read
    values = checked_summary_fields(changes, STATION_FIELDS)
    # A value that is given anew serves every log that there is.
    _store({**values, **{_NOT_FOR + key: [] for key in SITE_KEYS if key in values}})


def exclude_log(log_id: str, keys: Iterable[str]) -> None:
    """Keep the profile's present values of these fields out of one log."""
    stored = _read_stored()
    serving = (key for key in keys if stored.get(key) and log_id not in _excluded(stored, key))
    if changes := {_NOT_FOR + key: [*_excluded(stored, key), log_id] for key in serving}:
        _store(changes)


def _excluded(stored: Document, key: str) -> list[object]:
    """Return the ids of the logs that a field is not for."""
    log_ids = stored.get(_NOT_FOR + key)
    return log_ids if isinstance(log_ids, list) else []


def _read_stored() -> Document:
    with open_database(profile_path()) as store:
        stored = next(iter(store.table("station")), Document({}, 1))
    version = stored.get("version", VERSION)
    if version != VERSION:
        message = _("{path} is in profile format {version}. Upgrade Noroshi to read it.")
        raise NoroshiError(message.format(path=profile_path(), version=version))
    return stored


def _store(changes: Mapping[str, object]) -> None:
    with open_database(profile_path()) as store:
        store.table("station").upsert(Document({"version": VERSION, **changes}, doc_id=1))
