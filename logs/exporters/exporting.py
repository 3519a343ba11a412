"""Lists the export formats, and turns one submission into the text and bytes of one of them."""

import codecs
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from logs.exporters import adif, cabrillo, hamlog, jarl, paper, spreadsheet
from logs.submission.submission import Submission
from rules.common.errors import NoroshiError, not_one_of
from rules.common.i18n import _
from rules.common.text import half_width
from rules.model.calls import is_japanese

_PIECE = 1 << 16


class ExportFormat(NamedTuple):
    """Describes an export format: its writer, and how its files are named and encoded."""

    write: Callable[[Submission], str]
    suffix: str
    encoding: str
    line_end: str = "\r\n"
    notes: Callable[[Submission], list[str]] = lambda submission: []
    """What this format cannot carry of a log."""
    is_entry: bool = True
    """Whether it goes to the organiser. If not, it is the whole log for the operator's records."""


FORMATS = {
    f"jarl-{version.lower()}": ExportFormat(partial(jarl.write, version=version), ".txt", "cp932")
    for version in ("R1.0", "R2.0", "R2.1")
} | {
    "cabrillo": ExportFormat(cabrillo.write, ".cbr", "ascii", notes=cabrillo.notes),
    "adif": ExportFormat(adif.write, ".adi", "ascii", notes=adif.notes),
    # Without the byte-order mark, Japanese Excel takes UTF-8 for CP932.
    "csv": ExportFormat(spreadsheet.write, ".csv", "utf-8-sig"),
    "paper": ExportFormat(paper.write, ".html", "utf-8", "\n"),
    "hamlog": ExportFormat(
        hamlog.write, ".hamlog.csv", "cp932", notes=hamlog.notes, is_entry=False
    ),
}


class EncodingError(NoroshiError):
    """Reports that an export cannot be written in the encoding that was chosen."""


@dataclass(frozen=True)
class Export:
    """Holds one submission as the text of one format, with plain line feeds."""

    name: str
    format: ExportFormat
    text: str
    notes: Sequence[str] = ()
    """For the operator: what the format could not carry."""

    def piped(self, is_terminal: bool = False) -> bytes:
        """Return the bytes for standard output: UTF-8, or the file's if a program reads them."""
        is_file = self.format.encoding == "utf-8-sig" or not (self.format.is_entry or is_terminal)
        return self.encoded() if is_file else self.text.encode()

    def encoded(self, encoding: str | None = None) -> bytes:
        """Return the bytes for a file. A character that the encoding lacks is an error."""
        codec = _codec(encoding or self.format.encoding)
        if self.format.encoding == "utf-8" and not codec.startswith("utf-8"):
            raise EncodingError(_("The format {name} is always in utf-8.").format(name=self.name))
        pieces = (piece.replace("\n", self.format.line_end) for piece in _pieces(self.text))
        try:
            return b"".join(codecs.iterencode(pieces, codec))
        except UnicodeError as error:
            raise EncodingError(_unwritable(self.text, codec)) from error


def export(submission: Submission, format_name: str | None = None) -> Export:
    """Write a submission as text, by default in the format that the organiser asks for."""
    name = format_named(format_name or wanted_format(submission))
    chosen = FORMATS[name]
    return Export(name, chosen, chosen.write(submission), chosen.notes(submission))


def format_named(text: str) -> str:
    """Return the key in FORMATS for what the user typed, or raise NoroshiError."""
    name = half_width(text).strip().lower()
    if name not in FORMATS:
        raise NoroshiError(_("Unknown format.") + " " + not_one_of(name, FORMATS))
    return name


def wanted_format(submission: Submission) -> str:
    """Return the name of the format that the organiser asks of this station."""
    rules = submission.entry.contest.submission
    abroad = "" if is_japanese(submission.call) else rules.format_abroad
    return abroad or rules.format


def _pieces(text: str) -> Iterator[str]:
    """Cut a long text up, so that other threads get a turn between the calls that work on it."""
    return (text[at : at + _PIECE] for at in range(0, len(text), _PIECE))


def _codec(encoding: str) -> str:
    """Return Python's name for an encoding that the user gave, if files can be written in it."""
    try:
        "".encode(encoding)
        name = codecs.lookup(encoding).name
    except (LookupError, ValueError) as error:
        message = _("Unknown encoding '{name}'. The usual ones are cp932 and utf-8.")
        raise EncodingError(message.format(name=encoding)) from error
    if name in ("idna", "punycode", "undefined") or "escape" in name:
        raise EncodingError(_("'{name}' is not an encoding for files.").format(name=encoding))
    # What Windows calls Shift_JIS is CP932, which has more of the kanji used in names.
    return "cp932" if name == "shift_jis" else name


def _unwritable(text: str, codec: str) -> str:
    """Return the message that names the characters which an encoding lacks, and their lines."""
    lacking = {c for piece in _pieces(text) for c in set(piece) if not c.encode(codec, "ignore")}
    places = [
        f"  {' '.join(f'{c} (U+{ord(c):04X})' for c in sorted(found))}: {line[:50]}"
        for line in text.splitlines()
        if (found := lacking.intersection(line))
    ]
    problem = _("Nothing was written, because {encoding} lacks these characters:")
    remedy = _("Spell them another way, or export with the encoding utf-8.")
    return "\n".join([problem.format(encoding=codec.upper()), *places[:10], remedy])
