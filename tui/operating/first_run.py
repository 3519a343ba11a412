"""Decides whether `noroshi` by itself begins with the questions of the first run."""

from contextlib import suppress
from pathlib import Path

from logs.storage.folders import SUFFIX, config_folder, data_folder, logs_folder, state_folder
from tui.settings import settings_path


def is_first_run() -> bool:
    """Whether the questions were never answered or skipped, and Noroshi shows no sign of use."""
    try:
        state = _marker().read_bytes() if _marker().exists() else b""
        used = (config_folder() / "profile.json", data_folder(), state_folder() / "seats")
        if any(path.exists() for path in used) or any(logs_folder().glob("*" + SUFFIX)):
            return False
        return state == b"due" or not (state or settings_path().exists())
    except OSError:
        return False


def keep_due() -> None:
    """Note that the settings file about to be made, as by the demo, is no sign of earlier use."""
    if is_first_run():
        _mark(b"due")


def mark_done() -> None:
    _mark(b"done")


def _mark(state: bytes) -> None:
    with suppress(OSError):  # the first log ends the questions too
        _marker().parent.mkdir(parents=True, exist_ok=True)
        # "due" never replaces "done", which another thread may just have written.
        with _marker().open("wb" if state == b"done" else "xb") as file:
            file.write(state)


def _marker() -> Path:
    return state_folder() / "first-run"
