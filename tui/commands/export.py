"""`noroshi export`"""

from pathlib import Path

import click

from logs.exporting import FORMATS, export, sending_advice
from logs.profile import read_profile
from logs.summary import Summary
from rules.words import _
from tui.commands.common import open_book, warn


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
    summary = Summary.of(open_book(log), read_profile(), category)
    result = export(summary, format_name)
    if output is None or output == "-":
        click.echo(result.encoded(encoding) if encoding else result.text.encode(), nl=False)
    else:
        result.save(Path(output), encoding)
        warn(_("Wrote {path} as {format}.").format(path=output, format=result.name))
    warn(*sending_advice(summary))
