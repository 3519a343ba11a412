"""File permissions for a log that several Linux accounts write."""

import os
import shlex
import stat
from contextlib import suppress
from pathlib import Path

from rules.common.i18n import _


def share_with_folder(descriptor: int, folder: Path) -> None:
    """Let the accounts that can write a folder write a new file in it, whatever the umask.

    They could replace the file anyway, except in a folder like /tmp, where it stays private.
    """
    with suppress(OSError):  # a FAT stick has no permissions
        shared, mode = folder.stat(), stat.S_IMODE(os.fstat(descriptor).st_mode)
        if shared.st_mode & stat.S_IWOTH:
            if not shared.st_mode & stat.S_ISVTX:
                os.fchmod(descriptor, mode | 0o666)
        elif shared.st_mode & stat.S_IWGRP:
            os.fchown(descriptor, -1, shared.st_gid)
            os.fchmod(descriptor, mode | 0o660)


def make_readable_like(descriptor: int, journal: Path) -> None:
    """Let other accounts read a file, if any of them can read the journal."""
    with suppress(OSError):
        if journal.stat().st_mode & 0o044:
            os.fchmod(descriptor, 0o644)


def access_problem(journal: Path) -> str:
    """Say what keeps this account from logging in another account's log, and how to mend it."""
    journal = Path(os.path.realpath(journal))
    for folder in reversed(journal.parents):
        if _is_denied(folder, os.X_OK):
            return _remedy(_("This account cannot reach the log."), folder, "x")
    if _is_denied(journal, os.R_OK | os.W_OK):
        return _remedy(_("This account cannot write the log."), journal, "rw")
    if _is_denied(journal.parent, os.R_OK | os.W_OK):
        return _remedy(_("The other positions cannot see this one."), journal.parent, "rwx")
    return ""


def _is_denied(path: Path, access: int) -> bool:
    with suppress(OSError):
        if not os.access(path, access) and path.stat().st_uid != os.getuid():
            return not os.statvfs(path).f_flag & os.ST_RDONLY  # there, chmod would not help
    return False


def _remedy(problem: str, path: Path, letters: str) -> str:
    who = "a"
    with suppress(OSError):
        who = "g" if path.stat().st_gid in (os.getgid(), *os.getgroups()) else "a"
    command = f"chmod {who}+{letters} {shlex.quote(str(path))}"
    return problem + " " + _("The owner can run: {command}").format(command=command)
