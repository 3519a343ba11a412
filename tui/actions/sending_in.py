"""Actions that get the log ready for the organiser. What they need is loaded when they are used."""

from typing import TYPE_CHECKING

from logs.storage.atomic_file import WriteError
from rules.common.errors import NoroshiError
from rules.common.i18n import _
from rules.common.text import half_width
from tui.actions.request import Request
from tui.drawing import line
from tui.pages.dialogs import Reader, show_text
from tui.text.describe import wrapped

if TYPE_CHECKING:
    from logs.exporters.exporting import Export
    from logs.submission.submission import Submission

MAX_CLIPBOARD = 700_000
"""Bytes. Encoded, this is just under the megabyte past which tmux drops the text."""


def check(request: Request) -> None:
    from logs.submission.checking import report_lines
    from logs.submission.profile import read_profile

    lines = report_lines(request.desk.book, read_profile(), request.text or None)
    request.stack.push(
        Reader(request.stack, _("Entry check"), lambda width: [*map(line, wrapped(lines, width))])
    )


def export(request: Request) -> None:
    """Beside the journal. A second word names the encoding."""
    from logs.exporters.exporting import path_beside, wrote

    name, encoding = (*half_width(request.text).split(), None, None)[:2]
    lines = []
    for number, (summary, result, advice) in enumerate(_exports(request, name)):
        file = request.desk.book.path.with_suffix(result.format.suffix)
        file = path_beside(file, summary) if number else file
        try:
            result.save(file, encoding)
        except NoroshiError as error:
            retry = _("For another encoding: :export {format} utf-8").format(format=result.name)
            lines += [str(error), *([] if isinstance(error, WriteError) else [retry]), ""]
        else:
            lines += [wrote(file, summary, result), *advice, ""]
    show_text(request.stack, _("Export"), [*lines, _(":copy puts the text on your clipboard.")])


def copy(request: Request) -> None:
    """One entry at a time, since each goes in a mail of its own."""
    name, code = (*half_width(request.text).split(), None, None)[:2]
    (summary, result, advice), *others = _exports(request, name, code)
    if len(result.text.encode()) > MAX_CLIPBOARD:
        raise NoroshiError(_("That is too long for a terminal's clipboard. Use :export."))
    request.stack.copy(result.text)
    said = _(
        "Entry {code} went to your terminal's clipboard, if the terminal allows that (OSC 52)."
    )
    more = _("For the other entry: :copy {format} {code}")
    lines = [said.format(code=summary.entry.category.code), *advice]
    lines += [more.format(format=result.name, code=o[0].entry.category.code) for o in others]
    show_text(request.stack, _("Export"), lines)


def _exports(
    request: Request, name: str | None, category: str | None = None
) -> list[tuple["Submission", "Export", list[str]]]:
    from logs.exporters import exporting
    from logs.submission.checking import check_summary
    from logs.submission.profile import read_profile
    from logs.submission.submission import summaries

    found = []
    for summary in summaries(request.desk.book, read_profile(), category):
        result = exporting.export(summary, name)
        advice = [
            *exporting.sending_advice(summary, result),
            *result.notes,
            *check_summary(summary),
        ]
        found.append((summary, result, advice))
    return found
