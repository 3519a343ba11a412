"""`noroshi import`"""

import sys
from pathlib import Path

import click

from logs.importing import import_files
from rules.words import _
from tui.commands.common import open_book, say, warn


@click.command("import", help=_("Add the QSOs of other files to a log, never twice."))
@click.argument("log")
@click.argument("files", nargs=-1, required=True, metavar="FILE...", type=Path)
def command(log: str, files: tuple[Path, ...]) -> None:
    reports = import_files(open_book(log), files)
    for report in reports:
        counts = _("{path}: {added} added, {present} already present, {unreadable} unreadable")
        unreadable = report.sheet.unreadable
        say(counts.format(**vars(report), unreadable=len(unreadable)))
        if report.deleted:
            message = _("{count} that you had deleted stay deleted; :deleted restores them.")
            say(message.format(count=report.deleted))
        for line, cause in unreadable:
            warn(_("{source}, line {line}").format(source=report.path, line=line) + f": {cause}")
    if any(report.sheet.unreadable for report in reports):
        sys.exit(1)
