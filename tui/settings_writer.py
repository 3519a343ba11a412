"""Changes values in the settings file, and leaves the rest of it as it was written."""

import codecs
import os
import stat
import tomllib
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

import tomlkit
from tomlkit.exceptions import TOMLKitError
from tomlkit.items import InlineTable

from logs.storage.atomic_file import replace_file, write_error
from rules.common.errors import NoroshiError
from rules.common.i18n import _
from rules.common.text import decode, read_file
from rules.loader.toml_errors import plain_toml
from rules.loader.toml_table import with_changes
from tui.settings import MAX_SETTINGS, Changes, Settings

_ENCODINGS = ("utf-8", "utf-16-le", "utf-16-be", "cp932", "euc_jp")
_BYTE_ORDER_MARKS = (codecs.BOM_UTF8, codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)


def write_settings(path: Path, changes: Changes) -> None:
    """Store changes, or raise NoroshiError and leave the file alone.

    The file is read afresh, since it may have been edited while Noroshi was running.
    """
    try:
        mode = stat.S_IMODE(path.stat().st_mode)
    except FileNotFoundError:
        replace_file(path, _edited("", changes, path).encode())
        return
    except OSError as error:
        raise write_error(path, error) from error
    # Replacing a file needs only the folder's permission, and root needs none.
    if not (mode & 0o222 and os.access(path, os.W_OK)):
        raise NoroshiError(_("{path} is read-only.").format(path=path))
    old = read_file(path, MAX_SETTINGS)
    text = decode(old, str(path))
    Settings.parse(text, str(path))
    replace_file(path, _encoded_like(old, text, _edited(text, changes, path)), mode)
    with suppress(OSError):  # a FAT drive has no modes
        path.chmod(mode)


def _edited(text: str, changes: Changes, path: Path) -> str:
    """Return the text with the changes, after checking that nothing else in it has changed."""
    if _values(text) is None:
        text = plain_toml(text)
    wanted = with_changes(tomllib.loads(text), changes)
    text += "\n" if text and not text.endswith("\n") else ""
    with suppress(TOMLKitError, TypeError):
        for name, value in changes.items():
            text = _with_value(text, name, value)
    if _values(text) != wanted:
        raise NoroshiError(_("{path} has to be changed in an editor.").format(path=path))
    return text


def _with_value(text: str, name: str, value: str | int | None) -> str:
    document = tomlkit.parse(text)
    section, _dot, key = name.rpartition(".")
    if section and section not in document:
        document[section] = tomlkit.table()
    table: Any = document[section] if section else document
    is_new = key not in table
    if value is not None:
        table[key] = value
    elif not is_new:
        removed = table.item(key)
        del table[key]
        if removed.trivia.comment and not isinstance(table, InlineTable):
            table.add(tomlkit.comment(f"{key} = {removed.as_string()}  {removed.trivia.comment}"))
    edited = tomlkit.dumps(document)
    return _above_next_heading(text, edited) if is_new else edited


def _above_next_heading(old: str, new: str) -> str:
    """Move an added line, which tomlkit puts between the next heading and that one's comments."""
    lines, added = old.split("\n"), new.split("\n")
    place = next((n for n, line in enumerate(lines) if line != added[n]), len(lines) - 1)
    added = added[place : place + len(added) - len(lines)]
    if not "".join(lines[place:]).lstrip().startswith("["):
        return new
    while place and lines[place - 1].lstrip().startswith("#"):
        place -= 1
    while place and not lines[place - 1].strip():
        place -= 1
    gap = [""] * (not place and bool(lines[0]))
    moved = "\n".join([*lines[:place], *filter(None, added), *gap, *lines[place:]])
    return moved if _values(moved) == _values(new) else new


def _values(text: str) -> Mapping[str, Any] | None:
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError:
        return None


def _encoded_like(old: bytes, old_text: str, text: str) -> bytes:
    """Encode with the old file's encoding, byte order mark and line ends, or else as UTF-8."""
    mark = "\ufeff" * old.startswith(_BYTE_ORDER_MARKS)
    for encoding in _ENCODINGS:
        for line_end in ("\n", "\r\n"):
            with suppress(UnicodeError, NoroshiError):
                was, new = (
                    (mark + one.replace("\n", line_end)).encode(encoding)
                    for one in (old_text, text)
                )
                if was == old and decode(new, "") == text:
                    return new
    return text.encode()
