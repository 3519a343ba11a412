"""The `noroshi merge` command, which adds the events of other copies to a log."""

from pathlib import Path

import click

from logs.journal.logbook import Logbook
from logs.journal.stored_settings import SettingsLostError
from logs.sync.merging import merge, repair
from rules.common.i18n import _
from tui.cli.common import existing_journal, say, warn


@click.command("merge", help=_("Add what other copies of a log have to this one."))
@click.argument("log")
@click.argument("others", nargs=-1, required=True, metavar="OTHER...")
def command(log: str, others: tuple[str, ...]) -> None:
    path = existing_journal(log)
    paths = [Path(other) if Path(other).is_file() else existing_journal(other) for other in others]
    try:
        book = Logbook(path)
        reports = merge(book, paths)
    except SettingsLostError:
        book, reports = repair(path, paths)
    for warning in book.warnings:
        warn(f"{book.path}: {warning}")
    for report in reports:
        for warning in report.warnings:
            warn(f"{report.path}: {warning}")
        for conflict in report.conflicts:
            warn(_("Conflict: {edits}").format(edits=conflict))
        counts = _("{path}: {qsos} added, {changes} other changes")
        say(counts.format(path=report.path, qsos=report.qsos, changes=report.events - report.qsos))
    total = _("{path}: {qsos} in the log, score {score}")
    say(total.format(path=book.path, qsos=len(book.qsos), score=book.scorer.score))
