"""Defines `noroshi export`, which writes a log for the organiser."""

import sys
from pathlib import Path

import click

from logs.exporters.exporting import FORMATS
from logs.exporters.pipeline import prepare_exports, write_exports
from logs.journal.snapshot import LogSnapshot
from logs.submission.profile import read_profile
from rules.common.i18n import _
from tui.cli.common import open_logbook, warn


@click.command("export", help=_("Write the log for the organiser, and say where to send it."))
@click.argument("log")
@click.option(
    "--format",
    "format_name",
    metavar="FORMAT",
    help=_("One of {formats}. Default: what the organiser asks for.").format(
        formats=", ".join(FORMATS)
    ),
)
@click.option("--category", metavar="CODE", help=_("Use another category than the log's own."))
@click.option(
    "--encoding", metavar="NAME", help=_("Default: cp932 in a JARL or Hamlog file, else utf-8.")
)
@click.option("-o", "--output", metavar="FILE", help=_("Default: standard output."))
def command(
    log: str,
    format_name: str | None,
    category: str | None,
    encoding: str | None,
    output: str | None,
) -> None:
    book = open_logbook(log)
    snapshot = LogSnapshot.of(book, book.scorer)
    exports = prepare_exports(snapshot, read_profile(book.log_id), format_name, category)
    first, path = exports[0], None if output in (None, "-") else Path(output or "")
    # Each entry is a mail of its own, so two never share a pipe.
    is_pipe = path is None or (path.exists() and not path.is_file())
    delivered = exports[:1] if is_pipe else exports
    if path is None:
        exported = first.export
        content = exported.encoded(encoding) if encoding else exported.piped(sys.stdout.isatty())
        click.echo(content, nl=False)
        warn(*first.check_lines)
    else:
        for prepared, file in zip(delivered, write_exports(delivered, path, encoding), strict=True):
            warn(prepared.wrote_line(file), *prepared.check_lines)
    warn(*first.sending_lines)
    for prepared in delivered[1:]:
        own = (line for line in prepared.sending_lines if line not in first.sending_lines)
        warn(*(f"{prepared.category}: {line}" for line in own))
    for prepared in exports[len(delivered) :]:
        message = _("This log also makes the entry {code}. Export it with --category {code}.")
        warn(message.format(code=prepared.category))
