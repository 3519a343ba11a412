"""Runs a whole export, for the command line and the screen alike: prepare, then write.

Both steps may run in a worker thread.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from logs.exporters.exporting import FORMATS, Export, export, format_named
from logs.journal.collector import collector_paused
from logs.journal.journal_file import is_journal
from logs.journal.snapshot import LogSnapshot
from logs.storage.atomic_file import replace_file
from logs.submission.checking import check_submission, clashing_entries
from logs.submission.progress import Progress, StepCounter
from logs.submission.submission import Submission, most_submissions, submissions_of
from rules.common.errors import NoroshiError
from rules.common.i18n import _


@dataclass(frozen=True)
class PreparedExport:
    """Holds one entry's exported text, with what the operator should read before sending it."""

    submission: Submission
    export: Export
    sending_lines: Sequence[str]
    """Where to send it, with what subject and by when."""
    check_lines: Sequence[str]
    """What the format could not carry, and the entry check in short."""

    @property
    def category(self) -> str:
        """Return the code that selects this entry."""
        return self.submission.entry.category.code

    @property
    def advice(self) -> list[str]:
        """Return all the lines to show with this export."""
        return [*self.sending_lines, *self.check_lines]

    def wrote_line(self, path: Path) -> str:
        """Return the line that reports the file as written."""
        message = _("Wrote {path} as {format}: category {code}, score {score}.")
        code, score = self.submission.category_code, f"{self.submission.scorer.score:,}"
        return message.format(path=path, format=self.export.name, code=code, score=score)


@collector_paused()
def prepare_exports(
    snapshot: LogSnapshot,
    profile: Mapping[str, str],
    format_name: str | None = None,
    category: str | None = None,
    progress: Progress | None = None,
) -> list[PreparedExport]:
    """Export and check each entry that the log makes, or that in `category`. Nothing is written."""
    if format_name and not FORMATS[format_named(format_name)].is_entry:
        whole = replace(Submission.of(snapshot, profile, category), qsos=snapshot.qsos)
        exported = export(whole, format_name)
        return [PreparedExport(whole, exported, (), exported.notes)]
    steps, prepared = StepCounter(progress, 3 * most_submissions(snapshot, category)), []
    submissions = list(submissions_of(snapshot, profile, category))
    clashes = list(clashing_entries(submissions))
    for submission in submissions:
        steps.step()
        exported = export(submission, format_name)
        steps.step()
        check_lines = [*exported.notes, *check_submission(submission, clashes).short_lines()]
        sending_lines = _sending_lines(submission, is_mail=exported.name != "paper")
        prepared.append(PreparedExport(submission, exported, sending_lines, check_lines))
        steps.step()
    steps.finish()
    return prepared


def write_exports(
    exports: Sequence[PreparedExport], path: Path, encoding: str | None = None
) -> list[Path]:
    """Write the first export to `path` and the others beside it, and return their paths.

    A further entry's file has its category in the name: `log.txt` gives `log-1200UP.txt`. Every
    file is encoded before any is written, so an EncodingError leaves the disk as it was.
    """
    paths = [path, *(_path_beside(path, prepared.category) for prepared in exports[1:])]
    contents = [prepared.export.encoded(encoding) for prepared in exports]
    if journal := next(filter(is_journal, paths), None):
        raise NoroshiError(_("{path} is a journal; export to another file.").format(path=journal))
    for file, content in zip(paths, contents, strict=True):
        replace_file(file, content)
    return paths


def _path_beside(path: Path, category: str) -> Path:
    return path.with_name(f"{path.stem}-{category.replace('/', '_')}{path.suffix}")


def _sending_lines(submission: Submission, is_mail: bool) -> list[str]:
    entry, call = submission.entry, submission.summary_call
    rules, edition = entry.contest.submission, entry.edition
    lines = []
    if rules.email and is_mail:
        subject = rules.subject.replace("{call}", call).replace("{call_lower}", call.lower())
        subject = subject.replace("{category}", submission.category_code)
        free = _("{call} (no particular subject is known to be required)").format(call=call)
        lines.append(_("Send to: {address}").format(address=rules.email))
        lines.append(_("Subject: {subject}").format(subject=subject or free))
    if str(rules.post):
        lines.append(_("By post: {address}").format(address=rules.post))
    deadline = str(edition.deadline or _("not known; see the organiser's rules"))
    if edition.deadline and not edition.deadline_confirmed:
        deadline += " " + _("(unconfirmed)")
    lines += [_("Deadline: {day}").format(day=deadline), str(rules.note) if is_mail else ""]
    lines += [_("Unconfirmed: {note}").format(note=note) for note in entry.unconfirmed]
    if entry.practice:
        lines.append(_("This is a practice log: the contest period is not applied to its score."))
    return [line for line in lines if line]
