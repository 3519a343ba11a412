"""Defines `noroshi import`, which adds other files' QSOs to a log."""

import sys
from datetime import UTC, tzinfo
from pathlib import Path

import click

from rules.common.i18n import _
from rules.model.qso import JST
from tui.cli.common import open_logbook, say, warn

_ZONES = {"JST": JST, "UTC": UTC}

zone_option = click.option(
    "--zone",
    type=click.Choice(list(_ZONES), case_sensitive=False),
    callback=lambda _context, _option, name: _ZONES.get(name),
    help=_("For times whose zone the file does not state. Default: that of the format."),
)


@click.command("import", help=_("Add the QSOs of other files to a log, never twice."))
@click.argument("log")
@click.argument("files", nargs=-1, required=True, metavar="FILE...", type=Path)
@zone_option
def command(log: str, files: tuple[Path, ...], zone: tzinfo | None) -> None:
    from logs.importers.importing import import_files

    reports = import_files(open_logbook(log), files, zone)
    for report in reports:
        say(report.counts())
        if report.deleted:
            message = _("{count} that you had deleted stay deleted; :deleted restores them.")
            say(message.format(count=report.deleted))
        if messages := report.log.messages():
            warn(*messages)
    if any(report.log.unreadable for report in reports):
        sys.exit(1)
