"""Parses one journal line to its event, whether it is from a file or from the network."""

import json
import re
from contextlib import suppress
from itertools import pairwise
from typing import Any

from logs.journal import events
from logs.journal.events import Event, Fields
from rules.common.errors import NoroshiError
from rules.common.i18n import _
from rules.common.text import one_line

FORMAT = "noroshi-journal"
VERSION = 1
HEADER = "header"
"""The id of the event that a header stands for."""
STAND_IN = "stand_in"
"""The setting that marks a header which was appended after the log's own settings were lost."""

EventLine = tuple[Event, bytes]

_EVENT_START = re.compile(r'\{"(?:id|format)":')
_SMALLEST_BLOCK = 512
_MAX_SALVAGED_CHARS = 1 << 16
_decode_json = json.JSONDecoder().raw_decode


class NewerFormatError(NoroshiError):
    """The journal was written in a format that this version of Noroshi cannot read."""

    def __init__(self, version: object, source: object = "") -> None:
        self.version = one_line(str(version))[:20]
        message = _(
            "{path} is in journal format {version}; this Noroshi reads up to format {known}. "
            "Upgrade Noroshi to open it."
        )
        super().__init__(message.format(path=source, version=self.version, known=VERSION))


def header_line(entry: Fields) -> bytes:
    return events.to_line({"format": FORMAT, "version": VERSION, "entry": entry})


def parse(line: bytes) -> Event:
    """Parse a line to its event. Raises ValueError unless it is one event or a header."""
    text = line.decode().strip(" \t\r\n\ufeff")
    try:
        data, end = _decode_json(text)
    except RecursionError as error:
        raise ValueError(error) from error
    if end != len(text) or type(data) is not dict:
        raise ValueError(text)
    if end > _SMALLEST_BLOCK and _holds_junk(data):
        raise ValueError(text)
    if data.get("format") == FORMAT:
        return _from_header(data)
    return events.decode(data, plain="\\" not in text and text.isprintable())


def salvage(line: bytes) -> list[EventLine]:
    """Return the whole events in a damaged line. A damaged line end joins a good line to a bad."""
    text, found = line.decode("utf-8", "surrogateescape"), []
    starts = [start.start() for start in _EVENT_START.finditer(text)]
    for start, following in pairwise([*starts, len(text)]):
        with suppress(ValueError, RecursionError):
            part = text[start : max(following, start + _MAX_SALVAGED_CHARS)]
            whole = part[: _decode_json(part)[1]].encode()  # fails on bytes that were not UTF-8
            found.append((parse(whole), whole + b"\n"))
    return found


def parse_all(content: bytes | bytearray) -> list[EventLine]:
    """Return every event that can be read in the content of a journal."""
    found = []
    for line in bytes(content).split(b"\n"):
        try:
            found.append((parse(line), line + b"\n"))
        except ValueError:
            found += salvage(line)
    return found


def _holds_junk(data: dict[str, Any]) -> bool:
    """Whether a name or a short value is as long as a disk block.

    A block of letters that begins in a text of one line and ends in a text of another leaves
    well-formed JSON, with a callsign or an id that nobody wrote.
    """
    parts = (data, *(data.get(name) for name in ("set", "was", "first", "entry")))
    return any(
        len(name) >= _SMALLEST_BLOCK
        or (type(value) is str and len(value) >= _SMALLEST_BLOCK and name in events.SHORT_TEXTS)
        for part in parts
        if type(part) is dict
        for name, value in part.items()
    )


def _from_header(header: dict[str, Any]) -> Event:
    version = header.get("version")
    if isinstance(version, int | float) and version > VERSION:
        raise NewerFormatError(version)
    data = {"id": HEADER, "type": "entry", "clock": 0, "position": ""}
    return events.decode(data | {"set": header.get("entry")})
