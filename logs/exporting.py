"""Exports a log in a named format, and says where it is to be sent."""

import codecs
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import NamedTuple

from logs.disk import replace_file
from logs.formats import jarl
from logs.journal import is_journal
from logs.summary import Summary
from rules.errors import NoroshiError, not_one_of
from rules.words import _


class Format(NamedTuple):
    write: Callable[[Summary], str]
    suffix: str
    encoding: str
    line_end: str


FORMATS = {
    f"jarl-{version.lower()}": Format(partial(jarl.write, version=version), ".txt", "cp932", "\r\n")
    for version in ("R1.0", "R2.0", "R2.1")
}


@dataclass(frozen=True)
class Export:
    name: str
    format: Format
    text: str

    def encoded(self, encoding: str | None = None) -> bytes:
        """As a file holds it. A character that the encoding lacks is an error, not a loss."""
        codec = _codec(encoding or self.format.encoding)
        try:
            return self.text.replace("\n", self.format.line_end).encode(codec)
        except UnicodeEncodeError as error:
            raise NoroshiError(_unwritable(self.text, codec)) from error

    def save(self, path: Path, encoding: str | None = None) -> None:
        if is_journal(path):
            raise NoroshiError(_("{path} is a journal; export to another file.").format(path=path))
        replace_file(path, self.encoded(encoding))


def export(summary: Summary, format_name: str | None = None) -> Export:
    """By default, in the format that the organiser asks for."""
    name = (format_name or summary.entry.contest.submission.format).lower()
    if name not in FORMATS:
        raise NoroshiError(_("Unknown format.") + " " + not_one_of(name, FORMATS))
    return Export(name, FORMATS[name], FORMATS[name].write(summary))


def sending_advice(summary: Summary) -> list[str]:
    """Where to send the log, with what subject, by when, and what to see to first."""
    entry = summary.entry
    submission, edition = entry.contest.submission, entry.edition
    lines = []
    if submission.email:
        subject = submission.subject.replace("{call}", summary.call)
        free = _("{call} (the organiser asks for no particular subject)").format(call=summary.call)
        lines.append(_("Send to: {address}").format(address=submission.email))
        lines.append(_("Subject: {subject}").format(subject=subject or free))
    if str(submission.post):
        lines.append(_("By post: {address}").format(address=submission.post))
    deadline = str(edition.deadline or _("not known; see the organiser's rules"))
    if edition.deadline and not edition.deadline_confirmed:
        deadline += " " + _("(unconfirmed)")
    lines += [_("Deadline: {day}").format(day=deadline), str(submission.note)]
    lines += [_("Unconfirmed: {note}").format(note=note) for note in entry.unconfirmed]
    if entry.practice:
        lines.append(_("This is a practice log: the contest period is not applied to its score."))
    if gaps := summary.gaps():
        lines.append(_("Missing from the summary: {fields}.").format(fields=", ".join(gaps)))
    return [line for line in lines if line]


def _codec(encoding: str) -> str:
    try:
        "".encode(encoding)
        name = codecs.lookup(encoding).name
    except (LookupError, ValueError) as error:
        message = _("Unknown encoding '{name}'. The usual ones are cp932 and utf-8.")
        raise NoroshiError(message.format(name=encoding)) from error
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
