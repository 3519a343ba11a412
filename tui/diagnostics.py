"""Writes the details of unexpected faults to a file, out of the operator's way."""

import logging
import time
import traceback
from contextlib import closing, suppress
from pathlib import Path

from logs.storage.folders import state_folder
from logs.sync.sync_url import without_secret
from rules.common.i18n import _

MAX_SIZE = 1 << 20

_recorded: set[tuple[Path, str]] = set()


class _Formatter(logging.Formatter):
    """Formats a record with its time in UTC, and without the token of a sync URL."""

    converter = staticmethod(time.gmtime)

    def format(self, record: logging.LogRecord) -> str:
        return without_secret(super().format(record))


def diagnostics_path() -> Path:
    return state_folder() / "diagnostics.log"


def record(error: BaseException) -> str:
    """Log a fault, and return the line to show. A fault that recurs is written only once."""
    path = diagnostics_path()
    place = path, "".join(traceback.format_tb(error.__traceback__))
    if place not in _recorded:
        _recorded.add(place)
        with suppress(OSError):
            _write(path, error)
    return _("Unexpected {fault}; details in {path}").format(fault=type(error).__name__, path=path)


def _write(path: Path, error: BaseException) -> None:
    # Imported and opened only now, since most runs have no fault.
    from logging.handlers import RotatingFileHandler

    logging.raiseExceptions = False  # with a full disk, it would print over the screen
    path.parent.mkdir(parents=True, exist_ok=True)
    file = RotatingFileHandler(path, "a", MAX_SIZE, 1, encoding="utf-8", errors="replace")
    with closing(file):
        file.setFormatter(_Formatter("%(asctime)s %(message)s", "%Y-%m-%dT%H:%M:%SZ"))
        details = type(error), error, error.__traceback__
        file.handle(logging.makeLogRecord({"msg": "Unexpected fault", "exc_info": details}))
