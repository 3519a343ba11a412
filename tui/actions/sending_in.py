"""Actions that get the log ready for the organiser. What they need is loaded when they are used."""

from typing import TYPE_CHECKING

from logs.journal.snapshot import LogSnapshot
from rules.common.errors import NoroshiError
from rules.common.i18n import _
from rules.common.text import half_width
from tui.actions.request import Request
from tui.drawing import line
from tui.pages.dialogs import Reader, show_text
from tui.text.describe import wrapped

if TYPE_CHECKING:
    from logs.exporters.pipeline import PreparedExport

MAX_CLIPBOARD = 700_000
"""Bytes. Encoded, this is just under the megabyte past which tmux drops the text."""


def check(request: Request) -> None:
    from logs.submission.checking import check
    from logs.submission.profile import read_profile

    lines = check(LogSnapshot.of(request.desk.book), read_profile(), request.text or None).lines()
    request.stack.push(
        Reader(request.stack, _("Entry check"), lambda width: [*map(line, wrapped(lines, width))])
    )


def export(request: Request) -> None:
    """Beside the journal. A second word names the encoding."""
    from logs.exporters.exporting import EncodingError
    from logs.exporters.pipeline import write_exports

    name, encoding = (*half_width(request.text).split(), None, None)[:2]
    exports, lines = _exports(request, name), []
    first = exports[0].export
    path = request.desk.book.path.with_suffix(first.format.suffix)
    try:
        for prepared, file in zip(exports, write_exports(exports, path, encoding), strict=True):
            lines += [prepared.wrote_line(file), *prepared.advice, ""]
    except NoroshiError as error:
        retry = _("For another encoding: :export {format} utf-8").format(format=first.name)
        lines += [str(error), *([retry] if isinstance(error, EncodingError) else []), ""]
    show_text(request.stack, _("Export"), [*lines, _(":copy puts the text on your clipboard.")])


def copy(request: Request) -> None:
    """One entry at a time, since each goes in a mail of its own."""
    name, code = (*half_width(request.text).split(), None, None)[:2]
    first, *others = _exports(request, name, code)
    result = first.export
    if len(result.text.encode()) > MAX_CLIPBOARD:
        raise NoroshiError(_("That is too long for a terminal's clipboard. Use :export."))
    request.stack.copy(result.text)
    said = _(
        "Entry {code} went to your terminal's clipboard, if the terminal allows that (OSC 52)."
    )
    more = _("For the other entry: :copy {format} {code}")
    lines = [said.format(code=first.category), *first.advice]
    lines += [more.format(format=result.name, code=o.category) for o in others]
    show_text(request.stack, _("Export"), lines)


def _exports(
    request: Request, name: str | None, category: str | None = None
) -> list["PreparedExport"]:
    from logs.exporters.pipeline import prepare_exports
    from logs.submission.profile import read_profile

    return prepare_exports(LogSnapshot.of(request.desk.book), read_profile(), name, category)
