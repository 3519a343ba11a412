"""Text as people type and save it."""

import codecs
import re
import unicodedata
from pathlib import Path

from rules.errors import NoroshiError
from rules.words import _

# What NFKC leaves alone: slashed zeros, and the / - , . keys of an IME in kana mode.
_TWINS = str.maketrans("ØøΦφ∅・ー−‐、。", "00000/---,.")
_CONTROLS = re.compile(
    r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufeff\ufffe\uffff]"
)


def half_width(text: str) -> str:
    """Full-width letters, digits and signs as their ASCII twins."""
    if text.isascii():
        return text
    return unicodedata.normalize("NFKC", text).translate(_TWINS)


def code_text(text: str) -> str:
    """A call, number or code in the one spelling that is stored and compared."""
    return "".join(one_line(half_width(text)).upper().split())


def one_line(text: str) -> str:
    """The text with every control character made a space, so it is safe on a terminal."""
    return text if text.isprintable() else _CONTROLS.sub(" ", text)


def read_file(path: Path, limit: int) -> bytes:
    """A user's file, refused without reading on once it passes `limit` bytes."""
    try:
        with path.open("rb") as file:
            data = file.read(limit + 1)
    except OSError as error:
        raise NoroshiError(
            _("Cannot read {path}: {reason}.").format(path=path, reason=error.strerror)
        ) from error
    if len(data) > limit:
        raise NoroshiError(
            _("{path} is larger than the limit of {size} MB.").format(path=path, size=limit >> 20)
        )
    return data


def decode(data: bytes, source: str) -> str:
    """A text file's content with plain line feeds, however it was saved."""
    failure = 0
    for encoding in _likely_encodings(data):
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError as error:
            failure = max(failure, error.start)
        else:
            return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")
    raise NoroshiError(
        _("{source}, line {line}: not text in UTF-8, Shift_JIS, EUC-JP or UTF-16.").format(
            source=source, line=data.count(b"\n", 0, failure) + 1
        )
    )


def _likely_encodings(data: bytes) -> list[str]:
    if data.startswith(codecs.BOM_UTF8):
        return ["utf-8"]
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return ["utf-16"]
    even, odd = data[0:400:2].count(0), data[1:400:2].count(0)
    if abs(even - odd) > min(len(data), 400) / 8:
        return ["utf-16-be" if even > odd else "utf-16-le"]
    if data.isascii() and re.search(rb"\x1b\$[@B]", data):
        return ["iso2022_jp_ext", "utf-8"]
    # EUC-JP text is often valid CP932 (as half-width kana); the reverse is rare.
    return ["utf-8", "euc_jp", "cp932"] if _reads_as_euc(data) else ["utf-8", "cp932", "euc_jp"]


def _reads_as_euc(data: bytes) -> bool:
    """CP932's half-width kana can pair up into EUC kanji, but never with these bytes."""
    return re.search(rb"[\xe0-\xfe]|[\xa1-\xa5][\xa1-\xfe]", data) is not None
