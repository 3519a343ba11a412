"""Keeps the details of unexpected faults in a file, out of the operator's way."""

import traceback
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path

from logs.storage.folders import state_folder
from logs.sync.sync_url import without_secret
from rules.common.i18n import _

MAX_SIZE = 1 << 20

_recorded: set[str] = set()


def diagnostics_path() -> Path:
    return state_folder() / "diagnostics.log"


def record(error: BaseException) -> str:
    """Returns the line to show. A fault that recurs at every key is written once."""
    path, place = diagnostics_path(), "".join(traceback.format_tb(error.__traceback__))
    if place not in _recorded:
        _recorded.add(place)
        with suppress(OSError):
            path.parent.mkdir(parents=True, exist_ok=True)
            if path.exists() and path.stat().st_size > MAX_SIZE:
                path.replace(path.with_suffix(".old"))
            with path.open("a", encoding="utf-8", errors="replace") as file:
                file.write(f"{datetime.now(UTC):%Y-%m-%dT%H:%M:%SZ}\n")
                file.write(without_secret("".join(traceback.format_exception(error))))
    return _("Unexpected {fault}; details in {path}").format(fault=type(error).__name__, path=path)
