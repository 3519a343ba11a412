"""Exports a log in a named format, and says where it is to be sent."""

import codecs
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import NamedTuple

from logs.exporters import adif, cabrillo, jarl, paper, spreadsheet
from logs.journal.journal_file import is_journal
from logs.storage.atomic_file import replace_file
from logs.submission.submission import Submission
from rules.common.errors import NoroshiError, not_one_of
from rules.common.i18n import _
from rules.common.text import half_width
from rules.model.calls import is_japanese


class Format(NamedTuple):
    write: Callable[[Submission], str]
    suffix: str
    encoding: str
    line_end: str = "\r\n"
    notes: Callable[[Submission], list[str]] = lambda summary: []
    """What this format cannot carry of a log."""


FORMATS = {
    f"jarl-{version.lower()}": Format(partial(jarl.write, version=version), ".txt", "cp932")
    for version in ("R1.0", "R2.0", "R2.1")
} | {
    "cabrillo": Format(cabrillo.write, ".cbr", "ascii", notes=cabrillo.notes),
    "adif": Format(adif.write, ".adi", "ascii", notes=adif.notes),
    # Without the byte-order mark, Japanese Excel takes UTF-8 for CP932.
    "csv": Format(spreadsheet.write, ".csv", "utf-8-sig"),
    "paper": Format(paper.write, ".html", "utf-8", "\n"),
}


@dataclass(frozen=True)
class Export:
    name: str
    format: Format
    text: str
    notes: Sequence[str] = ()
    """For the operator: what the format could not carry."""

    def piped(self) -> bytes:
        """For standard output: UTF-8, which a spreadsheet has to be told by its mark."""
        return self.encoded() if self.format.encoding == "utf-8-sig" else self.text.encode()

    def encoded(self, encoding: str | None = None) -> bytes:
        """As a file holds it. A character that the encoding lacks is an error, not a loss."""
        codec = _codec(encoding or self.format.encoding)
        if self.format.encoding == "utf-8" and not codec.startswith("utf-8"):
            raise NoroshiError(_("The format {name} is always in utf-8.").format(name=self.name))
        try:
            return self.text.replace("\n", self.format.line_end).encode(codec)
        except UnicodeError as error:
            raise NoroshiError(_unwritable(self.text, codec)) from error

    def save(self, path: Path, encoding: str | None = None) -> None:
        if is_journal(path):
            raise NoroshiError(_("{path} is a journal; export to another file.").format(path=path))
        replace_file(path, self.encoded(encoding))


def export(summary: Submission, format_name: str | None = None) -> Export:
    """By default, in the format that the organiser asks for."""
    name = half_width(format_name or wanted_format(summary)).strip().lower()
    if name not in FORMATS:
        raise NoroshiError(_("Unknown format.") + " " + not_one_of(name, FORMATS))
    chosen = FORMATS[name]
    return Export(name, chosen, chosen.write(summary), chosen.notes(summary))


def wanted_format(summary: Submission) -> str:
    submission = summary.entry.contest.submission
    abroad = "" if is_japanese(summary.call) else submission.format_abroad
    return abroad or submission.format


def path_beside(path: Path, summary: Submission) -> Path:
    """Where a further entry from the same log goes: `log.txt` gives `log-1200UP.txt`."""
    code = summary.entry.category.code.replace("/", "_")
    return path.with_name(f"{path.stem}-{code}{path.suffix}")


def wrote(path: Path, summary: Submission, result: Export) -> str:
    message = _("Wrote {path} as {format}: category {code}, score {score}.")
    code, score = summary.category_code, f"{summary.scorer.score:,}"
    return message.format(path=path, format=result.name, code=code, score=score)


def sending_advice(summary: Submission, result: Export) -> list[str]:
    """Where to send the log, with what subject and by when."""
    entry = summary.entry
    submission, edition = entry.contest.submission, entry.edition
    lines = []
    is_mail = result.name != "paper"
    if submission.email and is_mail:
        subject = submission.subject.replace("{call}", summary.call)
        subject = subject.replace("{category}", summary.category_code)
        free = _("{call} (no particular subject is known to be required)").format(call=summary.call)
        lines.append(_("Send to: {address}").format(address=submission.email))
        lines.append(_("Subject: {subject}").format(subject=subject or free))
    if str(submission.post):
        lines.append(_("By post: {address}").format(address=submission.post))
    deadline = str(edition.deadline or _("not known; see the organiser's rules"))
    if edition.deadline and not edition.deadline_confirmed:
        deadline += " " + _("(unconfirmed)")
    lines += [_("Deadline: {day}").format(day=deadline), str(submission.note) if is_mail else ""]
    lines += [_("Unconfirmed: {note}").format(note=note) for note in entry.unconfirmed]
    if entry.practice:
        lines.append(_("This is a practice log: the contest period is not applied to its score."))
    return [line for line in lines if line]


def _codec(encoding: str) -> str:
    try:
        "".encode(encoding)
        name = codecs.lookup(encoding).name
    except (LookupError, ValueError) as error:
        message = _("Unknown encoding '{name}'. The usual ones are cp932 and utf-8.")
        raise NoroshiError(message.format(name=encoding)) from error
    if name in ("idna", "punycode", "undefined") or "escape" in name:
        raise NoroshiError(_("'{name}' is not an encoding for files.").format(name=encoding))
    # What Windows calls Shift_JIS is CP932, which has more of the kanji used in names.
    return "cp932" if name == "shift_jis" else name


def _unwritable(text: str, codec: str) -> str:
    lacking = {c for c in set(text) if not c.encode(codec, "ignore")}
    places = [
        f"  {' '.join(f'{c} (U+{ord(c):04X})' for c in sorted(found))}: {line[:50]}"
        for line in text.splitlines()
        if (found := lacking.intersection(line))
    ]
    problem = _("Nothing was written, because {encoding} lacks these characters:")
    remedy = _("Spell them another way, or export with the encoding utf-8.")
    return "\n".join([problem.format(encoding=codec.upper()), *places[:10], remedy])
