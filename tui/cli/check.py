"""Defines `noroshi check`, which prints the entry check."""

import click

from logs.journal.snapshot import LogSnapshot
from logs.submission.checking import check
from logs.submission.profile import read_profile
from rules.checks.findings import Level
from rules.common.i18n import _
from tui.cli.common import open_logbook, say, say_json
from tui.text.describe import wrapped


@click.command("check", help=_("Check a log against the rules. Exits with 1 if it has errors."))
@click.argument("log")
@click.option("--category", metavar="CODE", help=_("Use another category than the log's own."))
@click.option("--json", "as_json", is_flag=True, help=_("Print JSON."))
def command(log: str, category: str | None, as_json: bool) -> None:
    book = open_logbook(log)
    report = check(LogSnapshot.of(book, book.scorer), read_profile(book.log_id), category)
    if as_json:
        say_json(report.as_json())
    else:
        say(*wrapped(report.lines()))
    if report.count(Level.ERROR):
        raise SystemExit(1)
