"""The `noroshi score` command, which shows a log's score band by band."""

from dataclasses import asdict

import click

from rules.common.i18n import _
from tui.cli.common import open_logbook, say, say_json
from tui.text.describe import score_lines


@click.command("score", help=_("Show a log's score, band by band."))
@click.argument("log")
@click.option("--category", metavar="CODE", help=_("Use another category than the log's own."))
@click.option("--json", "as_json", is_flag=True, help=_("Print JSON."))
def command(log: str, category: str | None, as_json: bool) -> None:
    book = open_logbook(log)
    scorer = book.scorer_in(category)
    if as_json:
        bands = {band: asdict(tally) for band, tally in scorer.bands.items()}
        totals = {"logged": len(book.qsos), **asdict(scorer.total)}
        say_json(totals | {"score": scorer.score, "bands": bands})
        return
    entry = scorer.entry
    practice = "  " + _("PRACTICE") if entry.practice else ""
    say(f"{entry.title}  {book.settings.call}  {entry.category.code}{practice}")
    say(*score_lines(scorer, book.qsos))
