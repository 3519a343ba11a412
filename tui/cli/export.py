"""`noroshi export`"""

from pathlib import Path

import click

from logs.exporters.exporting import FORMATS, Export, export, path_beside, sending_advice, wrote
from logs.submission.checking import check_summary
from logs.submission.profile import read_profile
from logs.submission.submission import Submission, summaries
from rules.common.i18n import _
from tui.cli.common import open_book, warn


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
@click.option("--encoding", metavar="NAME", help=_("Default: cp932 in a JARL file, else utf-8."))
@click.option("-o", "--output", metavar="FILE", help=_("Default: standard output."))
def command(
    log: str,
    format_name: str | None,
    category: str | None,
    encoding: str | None,
    output: str | None,
) -> None:
    first, *further = summaries(open_book(log), read_profile(), category)
    path = None if output in (None, "-") else Path(output or "")
    targets = [(first, path)]
    # Each entry is a mail of its own, so two never share a pipe.
    if path and (path.is_file() or not path.exists()):
        targets += [(summary, path_beside(path, summary)) for summary in further]
        further = []
    exports = [(summary, export(summary, format_name), file) for summary, file in targets]
    for _summary, result, file in exports:
        if file:
            result.encoded(encoding)  # fails for all before any is written
    for summary, result, file in exports:
        _deliver(summary, result, file, encoding)
    warn(*sending_advice(first, exports[0][1]))
    for summary in further:
        message = _("This log also makes the entry {code}. Export it with --category {code}.")
        warn(message.format(code=summary.entry.category.code))


def _deliver(summary: Submission, result: Export, path: Path | None, encoding: str | None) -> None:
    if path is None:
        click.echo(result.encoded(encoding) if encoding else result.piped(), nl=False)
    else:
        result.save(path, encoding)
        warn(wrote(path, summary, result))
    warn(*result.notes, *check_summary(summary))
