"""Defines `noroshi import`, which adds other files' QSOs to a log."""

import sys
from collections.abc import Sequence
from datetime import UTC, tzinfo
from pathlib import Path
from typing import TYPE_CHECKING

import click

from rules.common.i18n import _
from rules.model.qso import JST
from tui.cli.common import open_logbook, say, warn

if TYPE_CHECKING:
    from rules.model.qso import Qso
    from rules.scoring.scorer import Scorer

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
@click.option(
    "--columns",
    default="",
    metavar="FIELD=COLUMN,...",
    help=_("Which column holds which field, like call=3,rcvd=Notes. The rest are still found."),
)
@click.option("--dry-run", is_flag=True, help=_("Show what would be added, and add nothing."))
def command(
    log: str, files: tuple[Path, ...], zone: tzinfo | None, columns: str, dry_run: bool
) -> None:
    from logs.importers.column_mapping import parse_mappings
    from logs.importers.importing import import_files
    from logs.importers.read_options import ReadOptions
    from rules.scoring.scorer import Scorer
    from tui.cli.progress import ProgressLine

    mappings, book = parse_mappings(columns), open_logbook(log)
    with ProgressLine(_("Reading logs")) as progress:
        options = ReadOptions(zone, mappings=mappings, progress=progress)
        reports = import_files(book, files, options, dry_run)
        new = [qso for report in reports for qso in report.new] if dry_run else []
        preview = _preview(new, Scorer(book.entry, [*book.qsos, *new])) if new else []
    if preview:
        say(*preview)
    for report in reports:
        say(report.counts(dry_run))
        # What a real import prints on standard output stays one line for each file.
        for mapping in report.log.mappings:
            (say if dry_run else warn)(report.log.describe_mapping(mapping))
        if report.deleted:
            message = _("{count} that you had deleted stay deleted; :deleted restores them.")
            say(message.format(count=report.deleted))
        if messages := report.log.messages():
            warn(*messages)
    if dry_run:
        say(_("This was a dry run: the log is unchanged."))
    if any(report.log.unreadable for report in reports):
        sys.exit(1)


def _preview(qsos: "Sequence[Qso]", scorer: "Scorer") -> list[str]:
    """Return a table of QSOs, each with its points or the reason why it would score nothing."""
    from tui.text.cells import columns

    rows = [["JST", _("Band"), _("Mode"), _("Call"), _("Sent"), _("Received"), _("Points")]]
    for qso in qsos:
        verdict = scorer.verdict(qso)
        reason = f" ({verdict.zero_reason.reason})" if verdict.zero_reason else ""
        sent = qso.working or f"{qso.rst_sent} {qso.sent}"
        when, rcvd = f"{qso.jst:%Y-%m-%d %H:%M}", f"{qso.rst_rcvd} {qso.rcvd}"
        rows.append([when, qso.band, qso.mode, qso.call, sent, rcvd, f"{verdict.points}{reason}"])
    return columns(rows, "<>")
