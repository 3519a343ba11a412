"""Normalises text that people type, and decodes text files in any usual encoding."""

import codecs
import re
import unicodedata
from collections.abc import Sequence
from itertools import takewhile
from pathlib import Path

from rules.common.errors import NoroshiError
from rules.common.i18n import _

# What NFKC leaves alone: slashed zeros, and the / - , . keys of an IME in kana mode.
_LOOKALIKES = str.maketrans("ØøΦφ∅・ー−‐、。", "00000/---,.", "\u00ad\u200b\u200e\u200f\u2060")
_NARROW = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)} | str.maketrans(
    "\u3000\u00a0\u202f−‐–", "   ---"
)
_MAX_LINES_REPORTED = 100_000
_CONTROLS = re.compile(
    r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufeff\ufffe\uffff]"
)


def half_width(text: str) -> str:
    """Convert full-width letters, digits and signs to ASCII."""
    if text.isascii():
        return text
    return unicodedata.normalize("NFKC", text).translate(_LOOKALIKES)


def narrow(text: str) -> str:
    """Like `half_width`, but keep the text's length and leave Japanese characters alone."""
    return text if text.isascii() else text.translate(_NARROW)


def code_text(text: str) -> str:
    """Normalise a call, number or code to the spelling that is stored and compared."""
    if text.isascii() and text.isalnum():
        return text.upper()
    return "".join(one_line(half_width(text)).upper().split())


def one_line(text: str) -> str:
    """Replace every control character with a space, so that the text is safe on a terminal."""
    return text if text.isprintable() else _CONTROLS.sub(" ", text)


def common_start(words: Sequence[str]) -> str:
    """Return the longest text that all the words begin with."""
    columns = takewhile(lambda letters: len(set(letters)) == 1, zip(*words, strict=False))
    return "".join(letters[0] for letters in columns)


def with_txt_fallback(path: Path) -> Path:
    """Return `path`, or the same with `.txt` added if only that exists.

    Notepad adds `.txt` to a name, and Windows then hides it.
    """
    with_txt = Path(f"{path}.txt")
    return with_txt if not path.exists() and with_txt.is_file() else path


def read_file(path: Path, limit: int) -> bytes:
    """Read a user's file. Raises NoroshiError if it is unreadable or over `limit` bytes."""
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
    """Decode a text file in any usual encoding, with plain line feeds.

    Raises NoroshiError, naming `source` and the line, if any of it is not text.
    """
    text, damaged = decode_damaged(data)
    if damaged:
        raise NoroshiError(
            _("{source}, line {line}: not text in UTF-8, Shift_JIS, EUC-JP or UTF-16.").format(
                source=source, line=damaged[0]
            )
        )
    return text


def decode_damaged(data: bytes) -> tuple[str, list[int]]:
    """Like `decode`, but put U+FFFD for bad bytes and also return their line numbers."""
    encodings = _likely_encodings(data)
    if data.isascii() and encodings[0] == "iso2022_jp_ext":
        # Windows puts signs like a circled 1 in rows that only the 2004 character set has.
        data, encodings = _with_2004_signs(data, encodings)
    for encoding in encodings:
        try:
            return _normalise_newlines(data.decode(encoding)), []
        except UnicodeDecodeError:
            continue
    candidates = (data.decode(encoding, "replace") for encoding in encodings)
    text = _normalise_newlines(min(candidates, key=lambda candidate: candidate.count("\ufffd")))
    lines = enumerate(text.split("\n", _MAX_LINES_REPORTED), 1)
    return text, [number for number, line in lines if "\ufffd" in line]


def _normalise_newlines(text: str) -> str:
    # CR CR LF is what a program makes of CRLF when it converts line ends twice.
    text = text.lstrip("\ufeff").rstrip("\x1a\0").replace("\r\r\n", "\n")
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _with_2004_signs(data: bytes, encodings: list[str]) -> tuple[bytes, list[str]]:
    try:
        data.decode(encodings[0])
    except UnicodeDecodeError:
        return data.replace(b"\x1b$B", b"\x1b$(Q"), ["iso2022_jp_2004"]
    return data, encodings


def _likely_encodings(data: bytes) -> list[str]:
    """Return the encodings to try, the likeliest first."""
    if data.startswith(codecs.BOM_UTF8):
        return ["utf-8"]
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return ["utf-32"]
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return ["utf-16"]
    even, odd = data[0:2000:2].count(0), data[1:2000:2].count(0)
    if abs(even - odd) > min(len(data), 2000) / 8:
        return ["utf-16-be" if even > odd else "utf-16-le"]
    if data.isascii():
        return ["iso2022_jp_ext"] if re.search(rb"\x1b\$[@B]", data) else ["ascii"]
    if _reads_as_western(data):
        return ["utf-8", "cp1252"]
    # EUC-JP text is often valid CP932 (as half-width kana); the reverse is rare.
    euc = ["euc_jp", "euc_jis_2004"]
    return ["utf-8", *euc, "cp932"] if _reads_as_euc(data) else ["utf-8", "cp932", *euc]


def _reads_as_euc(data: bytes) -> bool:
    """Whether the bytes are more likely EUC-JP than CP932.

    CP932's half-width kana can pair up into EUC kanji, but never with the bytes sought here.
    """
    if re.search(rb"[\xe0-\xfe]|[\xa1-\xa5][\xa1-\xfe]", data):
        return True
    # Nor do four words of kana all happen to have an even length, as EUC-JP requires.
    return len(re.findall(rb"[\xa1-\xdf]+", data[:100_000])) > 3


def _reads_as_western(data: bytes) -> bool:
    """Whether non-ASCII bytes stand singly in words, as accents do. Japanese comes in runs."""
    if re.search(rb"[\x80-\x9f]|[\xa0-\xff]{3}", data):
        return False
    return re.search(rb"[A-Za-z][\xe0-\xff](?![\xa0-\xff])", data) is not None
