"""The debug log: a file of all that is said to the rig, the keyer and the sync server."""

import logging
import os
import time
from io import TextIOWrapper
from logging.handlers import RotatingFileHandler
from pathlib import Path

from logs.format_names import program_name
from logs.storage.atomic_file import write_error
from logs.storage.folders import state_folder
from logs.sync.sync_url import without_secret
from rules.common.text import one_line

MAX_SIZE = 4 << 20
MAX_LINE = 2_000

_logger = logging.getLogger("noroshi")


class _Formatter(logging.Formatter):
    """Formats a record as one line, with its time in UTC and without any token."""

    def format(self, record: logging.LogRecord) -> str:
        when = time.strftime("%Y-%m-%dT%H:%M:%S", time.gmtime(record.created))
        source = record.name.rpartition(".")[2]
        # Cut last, so that no half of a token is left.
        text = one_line(without_secret(record.getMessage()))[:MAX_LINE]
        return f"{when}.{int(record.msecs):03}Z {record.process} {source} {text}"


class _PrivateFile(RotatingFileHandler):
    """A log file that only its owner can read, and that several positions can append to."""

    def _open(self) -> TextIOWrapper:
        descriptor = os.open(self.baseFilename, os.O_WRONLY | os.O_CREAT | os.O_APPEND, 0o600)
        return os.fdopen(descriptor, "a", encoding="utf-8", errors="replace")

    def shouldRollover(self, record: logging.LogRecord) -> int:
        is_full = super().shouldRollover(record)
        if is_full and self.stream:  # another position may have begun a new file already
            self.stream.close()
            self.stream = self._open()
        return is_full and super().shouldRollover(record)

    def handleError(self, record: logging.LogRecord) -> None:
        """Do nothing: with a full disk, the base class would print over the screen."""


def debug_log_path() -> Path:
    return state_folder() / "debug.log"


def start_debug_log() -> None:
    """Write the traffic to the debug log from now on. Raises WriteError."""
    if _logger.isEnabledFor(logging.DEBUG):
        return
    path = debug_log_path()
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        file = _PrivateFile(path, maxBytes=MAX_SIZE, backupCount=1)
    except OSError as error:
        raise write_error(path, error) from error
    file.setFormatter(_Formatter())
    _logger.addHandler(file)
    _logger.setLevel(logging.DEBUG)
    _logger.propagate = False
    _logger.debug("%s started", program_name())
