"""Where logs, settings and working state live."""

import os
from pathlib import Path

SUFFIX = ".jsonl"


def logs_folder() -> Path:
    return Path.home() / "contest-logs"


def config_folder() -> Path:
    return _xdg("XDG_CONFIG_HOME", ".config")


def data_folder() -> Path:
    return _xdg("XDG_DATA_HOME", ".local/share")


def state_folder() -> Path:
    return _xdg("XDG_STATE_HOME", ".local/state")


def journal_path(log: str) -> Path:
    """Return the path for a log as the user names it.

    A bare name is in the logs folder. With a slash or `.jsonl` it is a path.
    """
    if "/" in log:
        return Path(os.path.expanduser(log))  # noqa: PTH111 (Path's raises on an unknown user)
    if not log.endswith(SUFFIX):
        return logs_folder() / (log + SUFFIX)
    in_folder = logs_folder() / log
    return in_folder if not Path(log).exists() and in_folder.exists() else Path(log)


def _xdg(variable: str, default: str) -> Path:
    given = Path(os.environ.get(variable, ""))
    return (given if given.is_absolute() else Path.home() / default) / "noroshi"
