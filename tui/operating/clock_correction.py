"""The correction of the clock that all positions on one machine share until it restarts.

Each account keeps its latest correction in its state folder. For other accounts it leaves a copy
in a folder under /tmp, and another beside the journal in case they do not share /tmp. Whoever can
write there can move the logger's clock, so such a correction is announced with the account's name,
and it never changes a logged QSO by itself.
"""

import json
import os
import pwd
import stat
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple, Self

from logs.storage.folders import state_folder
from rules.model.qso import YEARS, from_timestamp

PREFIX = ".clock-"
TYPED, COMMAND, GPSD, RIG_CLOCK, RIG_GPS = "typed", "command", "gpsd", "rig", "rig-gps"
"""The sources of a correction: `:time`, `noroshi time`, gpsd, and the rig's clock or GPS."""

_MAX_FILES = 64
_MAX_FILE_SIZE = 1024


class Correction(NamedTuple):
    """What time it really is on this machine, and who says so."""

    boot: str = ""
    """The kernel's boot id. A correction from before a restart is void."""
    set_at: float = 0.0
    """The uptime at which it was made. The latest correction is the one in force."""
    boot_time: float | None = None
    """When the machine really started, in Unix time. None leaves the system clock in use."""
    source: str = ""
    """Where the time came from, or who confirmed the system clock. Empty means nobody."""
    was_synchronised: bool = False
    """Whether the system clock was synchronised at the time."""
    overrules_gps: bool = False
    """Whether an operator has set the clock against gpsd, which must then leave it alone."""

    @classmethod
    def from_fields(cls, fields: Any) -> Self:
        """Read stored fields. Raises ValueError unless they give a time that a log can hold."""
        try:
            set_at, boot_time = float(fields["set_at"]), fields["boot_time"]
            if boot_time is not None:
                boot_time = float(boot_time)
                if from_timestamp(boot_time + set_at).year not in YEARS:
                    raise ValueError(fields)
            flags = bool(fields["was_synchronised"]), bool(fields["overrules_gps"])
            return cls(str(fields["boot"]), set_at, boot_time, str(fields["source"])[:20], *flags)
        except (LookupError, TypeError, OverflowError, OSError) as error:
            raise ValueError(error) from error


def shared_folder() -> Path:
    return Path(os.environ.get("NOROSHI_CLOCK_FOLDER") or "/tmp/noroshi-clock")


def make_shared_folder() -> None:
    """Make the folder in which every account may leave its own file."""
    with suppress(OSError):
        shared_folder().mkdir()
        shared_folder().chmod(0o1777)


def publish(correction: Correction, log_folder: Path | None = None) -> bool:
    """Leave a correction wherever it can be written. None needs to outlast a power cut.

    Returns whether this account's other logs will find it.
    """
    make_shared_folder()
    with suppress(OSError):
        state_folder().mkdir(parents=True, exist_ok=True)
    content = json.dumps(correction._asdict()).encode()
    # The shared folder is last, since a change there is what makes the other positions look.
    written = []
    for folder in (*_own_folders(log_folder), shared_folder()):
        with suppress(OSError):
            _write(folder, content)
            written.append(folder)
    return state_folder() in written


def read_corrections(log_folder: Path | None = None) -> Iterator[tuple[Correction, str]]:
    """Yield each stored correction, with the name of its account if that is not ours."""
    for folder in (*_own_folders(log_folder), shared_folder()):
        with suppress(OSError), os.scandir(folder) as entries:
            for entry in islice((e for e in entries if e.name.startswith(PREFIX)), _MAX_FILES):
                with suppress(OSError, ValueError, RecursionError):
                    correction, owner = _read(entry.path)
                    if owner != os.getuid():
                        yield correction, _account_name(owner)
                    elif folder != shared_folder():  # that copy is only for other accounts
                        yield correction, ""


def _own_folders(log_folder: Path | None) -> list[Path]:
    return [state_folder(), *([log_folder.resolve()] if log_folder else [])]


def _write(folder: Path, content: bytes) -> None:
    """Replace this account's file. Others may own the folder, so no link in it is followed."""
    name, temporary = f"{PREFIX}{os.getuid()}", f".new{PREFIX}{os.urandom(8).hex()}"
    no_link = os.O_NOFOLLOW if folder == shared_folder() else 0
    inside = os.open(folder, os.O_RDONLY | os.O_DIRECTORY | no_link)
    try:
        descriptor = os.open(temporary, os.O_WRONLY | os.O_CREAT | os.O_EXCL, dir_fd=inside)
        with os.fdopen(descriptor, "wb") as file:
            os.fchmod(descriptor, 0o644)  # whatever the umask
            file.write(content)
        os.replace(temporary, name, src_dir_fd=inside, dst_dir_fd=inside)
    finally:
        with suppress(OSError):
            os.unlink(temporary, dir_fd=inside)
        os.close(inside)


def _read(path: str) -> tuple[Correction, int]:
    """Return a file's correction and its owner, without waiting on a pipe or following a link."""
    descriptor = os.open(path, os.O_RDONLY | os.O_NOFOLLOW | os.O_NONBLOCK)
    try:
        status = os.fstat(descriptor)
        content = os.read(descriptor, _MAX_FILE_SIZE) if stat.S_ISREG(status.st_mode) else b""
    finally:
        os.close(descriptor)
    return Correction.from_fields(json.loads(content)), status.st_uid


def _account_name(owner: int) -> str:
    try:
        return pwd.getpwuid(owner).pw_name
    except KeyError:
        return str(owner)
