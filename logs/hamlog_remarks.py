"""Writes and reads the remarks in which a Turbo HAMLOG record keeps a contest QSO.

Turbo HAMLOG has no fields for the numbers, so Remarks1 reads like `54ME sent:25ME memo:QRP`. The
received number is first, where the programs that make an e-log from Turbo HAMLOG look for it.
"""

import re
import sys
from typing import NamedTuple

_REMARKS = re.compile(
    r"(?:(?P<rcvd>\S+) )??(?=sent:|wkg:)(?:sent:(?P<sent>\S*) ?)?(?:wkg:(?P<working>\S*) ?)?"
    r"(?P<unclaimed>unclaimed ?)?(?:op:(?P<operator>\S+) ?)?(?:memo:(?P<memo>.*))?"
)
_ESCAPE = re.compile(r"<U\+([0-9A-F]{4,6})>")
# Turbo HAMLOG prints what stands between two % on the card, and may not expect " or , in a cell.
_SPECIAL = '%",'
_FULL_WIDTH = str.maketrans(_SPECIAL + "<", "％”，＜")


class Remarks(NamedTuple):
    """Holds the fields of a QSO that Turbo HAMLOG has no place for."""

    rcvd: str
    sent: str
    working: str
    unclaimed: bool
    operator: str
    memo: str


def remarks_text(remarks: Remarks, is_listener: bool, width: int) -> tuple[str, bool]:
    """Return the text of Remarks1, and whether the memo was cut to keep it within `width` bytes.

    Nothing else is cut, since the score depends on it.
    """
    words = [
        _word(remarks.rcvd),
        f"sent:{_word(remarks.sent)}" if remarks.sent or not is_listener else "",
        f"wkg:{_word(remarks.working)}" if is_listener else "",
        "unclaimed" if remarks.unclaimed else "",
        f"op:{_word(remarks.operator)}" if remarks.operator else "",
    ]
    text = " ".join(filter(None, words))
    memo, is_cut = fitted(remarks.memo, width - byte_length(f"{text} memo:"))
    return f"{text} memo:{memo}" if memo else text, is_cut


def parse_remarks(text: str) -> Remarks | None:
    """Parse a Remarks1 that `remarks_text` wrote. Return None for any other text."""
    if not (found := _REMARKS.fullmatch(text)):
        return None
    fields = {name: _ESCAPE.sub(_character, value) for name, value in found.groupdict("").items()}
    is_unclaimed = bool(fields.pop("unclaimed"))
    return Remarks(unclaimed=is_unclaimed, **fields)


def fitted(text: str, width: int) -> tuple[str, bool]:
    """Return free text in CP932's characters and at most `width` bytes, and whether it was cut."""
    kept: list[str] = []
    for piece in map(in_cp932, text.translate(_FULL_WIDTH)):
        width -= byte_length(piece)
        if width < 0:
            return "".join(kept).rstrip(), True
        kept.append(piece)
    return "".join(kept), False


def in_cp932(text: str) -> str:
    """Write each character that CP932 lacks, and each control character, as `<U+20BB7>`."""
    if text.isascii() and text.isprintable():
        return text
    return "".join(c if _is_writable(c) else _escaped(c) for c in text)


def byte_length(text: str) -> int:
    """Return the length by which Turbo HAMLOG measures a field: two bytes for a kanji."""
    return len(text.encode("cp932"))


def _word(text: str) -> str:
    """Return text as one word that is read back exactly."""
    if text.isalnum() and text.isascii():
        return text
    return "".join(
        _escaped(c) if c in _SPECIAL + "<:" or c.isspace() else in_cp932(c) for c in text
    )


def _is_writable(character: str) -> bool:
    is_visible = character.isprintable() or character == "\u3000"
    return is_visible and bool(character.encode("cp932", "ignore"))


def _escaped(character: str) -> str:
    return f"<U+{ord(character):04X}>"


def _character(escape: re.Match[str]) -> str:
    code = int(escape[1], 16)
    return chr(code) if code <= sys.maxunicode else escape[0]
