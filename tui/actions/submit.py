"""Actions that get the log ready for the organiser.

Each works on a snapshot of the log in a worker thread, which also imports what the work needs.
"""

from collections.abc import Callable, Sequence
from functools import partial
from typing import TYPE_CHECKING

from logs.journal.snapshot import LogSnapshot
from logs.journal.summary_fields import STATION_FIELDS
from logs.submission.progress import Progress
from rules.checks.declarations import SITE_KEYS
from rules.common.errors import NoroshiError
from rules.common.i18n import _
from rules.common.text import half_width
from tui.actions.background import BackgroundJob, JobResult
from tui.actions.context import ActionContext, handles
from tui.actions.views import edit_entry, edit_profile
from tui.text.lines import Line, TextStyle, paragraphs

if TYPE_CHECKING:
    from logs.exporters.pipeline import PreparedExport
    from rules.checks.findings import Finding

MAX_CLIPBOARD = 700_000
"""Bytes. Encoded, this is just under the megabyte past which tmux drops the text."""


@handles("check")
def check(context: ActionContext, chosen_link: int = 0) -> None:
    """Show the entry check. After a finding has been mended, it runs again at the same place."""
    snapshot, log_id = LogSnapshot.of(context.session.book), context.session.book.log_id

    def mend(finding: "Finding") -> None:
        _open_fix(context, finding, partial(check, context, job.view.chosen_link))

    def work(progress: Progress) -> JobResult:
        from logs.submission import checking
        from logs.submission.profile import read_profile
        from tui.widgets.check_text import CheckText

        report = checking.check(snapshot, read_profile(log_id), context.text or None, progress)
        return JobResult(CheckText(report, mend).lines)

    job = BackgroundJob(context.screen, _("Entry check"), work)
    job.view.chosen_link = chosen_link
    job.start()


@handles("export")
def export(context: ActionContext) -> None:
    """Write the file beside the journal. A second word names the encoding."""
    snapshot, log_id = LogSnapshot.of(context.session.book), context.session.book.log_id
    name, encoding = (*half_width(context.text).split(), None, None)[:2]

    def work(progress: Progress) -> JobResult:
        from logs.exporters.exporting import EncodingError
        from logs.exporters.pipeline import write_exports

        exports = _prepare(snapshot, log_id, name, None, progress)
        first = exports[0].export
        try:
            paths = write_exports(exports, snapshot.path.with_suffix(first.format.suffix), encoding)
        except EncodingError as error:
            retry = _("For another encoding: :export {format} utf-8").format(format=first.name)
            raise NoroshiError(f"{error}\n{retry}") from error
        reports = [
            (one.wrote_line(path), one.advice) for one, path in zip(exports, paths, strict=True)
        ]
        return _result(reports, [_(":copy puts the text on your clipboard.")])

    BackgroundJob(context.screen, _("Export"), work, must_finish=True).start()


@handles("copy")
def copy(context: ActionContext) -> None:
    """Put one entry's text on the clipboard, since each entry goes in a mail of its own."""
    snapshot, app = LogSnapshot.of(context.session.book), context.screen.app
    log_id = context.session.book.log_id
    name, code = (*half_width(context.text).split(), None, None)[:2]

    def work(progress: Progress) -> JobResult:
        first, *others = _prepare(snapshot, log_id, name, code, progress)
        text = first.export.text
        if len(text.encode()) > MAX_CLIPBOARD:
            raise NoroshiError(_("That is too long for a terminal's clipboard. Use :export."))
        said = _(
            "Entry {code} went to your terminal's clipboard, if the terminal allows that (OSC 52)."
        )
        more = _("For the other entry: :copy {format} {code}")
        result = _result(
            [(said.format(code=first.category), first.advice)],
            [more.format(format=first.export.name, code=other.category) for other in others],
        )
        return result._replace(on_done=partial(app.copy_to_clipboard, text))

    BackgroundJob(context.screen, _("Export"), work, must_finish=True).start()


def _prepare(
    snapshot: LogSnapshot, log_id: str, name: str | None, category: str | None, progress: Progress
) -> list["PreparedExport"]:
    from logs.exporters.pipeline import prepare_exports
    from logs.submission.profile import read_profile

    return prepare_exports(snapshot, read_profile(log_id), name, category, progress)


def _result(reports: Sequence[tuple[str, Sequence[str]]], closing: Sequence[str]) -> JobResult:
    """Show what was done with each entry and how to send it, then the closing lines."""

    def content(width: int) -> list[Line]:
        lines = []
        for done, advice in reports:
            lines += [*paragraphs([done], width, TextStyle.GOOD), *paragraphs([*advice, ""], width)]
        return lines + paragraphs(closing, width)

    return JobResult(content, " ".join(done for done, _advice in reports))


def _open_fix(context: ActionContext, finding: "Finding", then: Callable[[], None]) -> None:
    """Go to the QSO or the form field that mends a finding."""
    book, key = context.session.book, finding.field
    if finding.kind == "practice_qso":
        from tui.actions.practice import offer_removal

        offer_removal(context, then)
    elif finding.qso:
        if not (qso := book.get(finding.qso.id)):
            raise NoroshiError(_("That QSO has been deleted."))
        context.screen.edit(qso, key, then)
    elif key in STATION_FIELDS and key not in (*SITE_KEYS, *book.settings.declared):
        edit_profile(context, key, then)
    else:
        edit_entry(context, key, then)
