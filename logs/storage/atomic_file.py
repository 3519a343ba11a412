"""Writes files so that a power cut leaves the old content or the new, never a mixture."""

import os
from pathlib import Path

from rules.common.errors import NoroshiError
from rules.common.i18n import _


class WriteError(NoroshiError):
    """A write failed, and nothing was stored."""


def write_error(path: Path, error: OSError) -> WriteError:
    # The reason leads, so that it survives being cut to one line of the screen.
    reason = error.strerror or str(error)
    return WriteError(_("{reason}: cannot write {path}").format(reason=reason, path=path))


def sync_folder(folder: Path) -> None:
    """Flush a folder to the disk, so that a file just made or renamed in it survives."""
    descriptor = os.open(folder, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)


def make_folder(folder: Path) -> None:
    """Make a folder and its parents, and flush each to the disk."""
    if not folder.is_dir():
        make_folder(folder.parent)
        folder.mkdir(exist_ok=True)
        sync_folder(folder.parent)


def write_all(descriptor: int, data: bytes) -> None:
    rest = memoryview(data)
    while rest:
        rest = rest[os.write(descriptor, rest) :]


def replace_file(path: Path, data: bytes, mode: int = 0o666) -> None:
    """Write a whole file atomically, or raise WriteError."""
    try:
        if path.exists() and not path.is_file():
            path.write_bytes(data)  # a pipe or a device cannot be replaced
        else:
            _write_and_rename(path.resolve(), data, mode)
    except OSError as error:
        raise write_error(path, error) from error


def _write_and_rename(path: Path, data: bytes, mode: int) -> None:
    make_folder(path.parent)
    temporary = path.with_name(f".{path.name}.{os.urandom(4).hex()}.tmp")
    descriptor = os.open(temporary, os.O_WRONLY | os.O_CREAT | os.O_EXCL, mode)
    try:
        write_all(descriptor, data)
        os.fsync(descriptor)
        temporary.replace(path)
    finally:
        os.close(descriptor)
        temporary.unlink(missing_ok=True)
    sync_folder(path.parent)
