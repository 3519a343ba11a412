"""Stores the station profile, which holds what every summary sheet repeats."""

from collections.abc import Mapping
from pathlib import Path

from tinydb.table import Document

from logs.journal.summary_fields import STATION_FIELDS, checked_summary_fields
from logs.storage.database import open_database
from logs.storage.folders import config_folder
from rules.common.errors import NoroshiError
from rules.common.i18n import _

VERSION = 1


def profile_path() -> Path:
    return config_folder() / "profile.json"


def read_profile() -> dict[str, str]:
    """Return the fields of the profile that have a value."""
    with open_database(profile_path()) as store:
        stored = next(iter(store.table("station")), Document({}, 1))
    version = stored.get("version", VERSION)
    if version != VERSION:
        message = _("{path} is in profile format {version}. Upgrade Noroshi to read it.")
        raise NoroshiError(message.format(path=profile_path(), version=version))
    values = {key: str(stored[key]) for key in STATION_FIELDS if stored.get(key)}
    try:
        return checked_summary_fields(values, STATION_FIELDS)
    except NoroshiError as error:
        raise NoroshiError(f"{profile_path()}: {error}") from error


def update_profile(changes: Mapping[str, str]) -> None:
    """Check and store changes to the profile. An empty value clears its field."""
    read_profile()  # refuses to write over a file that cannot be read
    values = checked_summary_fields(changes, STATION_FIELDS)
    with open_database(profile_path()) as store:
        store.table("station").upsert(Document({"version": VERSION, **values}, doc_id=1))
