"""`noroshi score`"""

from collections import Counter
from dataclasses import asdict, astuple

import click

from rules.bands import band_label
from rules.words import _
from tui.cells import columns
from tui.commands.common import open_book, say, say_json
from tui.describe import score_sum


@click.command("score", help=_("Show a log's score, band by band."))
@click.argument("log")
@click.option("--category", metavar="CODE", help=_("Use another category than the log's own."))
@click.option("--json", "as_json", is_flag=True, help=_("Print JSON."))
def command(log: str, category: str | None, as_json: bool) -> None:
    book = open_book(log)
    scorer = book.scorer_in(category)
    if as_json:
        bands = {band: asdict(tally) for band, tally in scorer.bands.items()}
        totals = {"logged": len(book.qsos), **asdict(scorer.total)}
        say_json(totals | {"score": scorer.score, "bands": bands})
        return
    entry = scorer.entry
    rows = [
        (_("Band"), _("QSOs"), _("Points"), _("Mults")),
        *((band_label(band), *astuple(tally)) for band, tally in scorer.bands.items()),
        (_("Total"), *astuple(scorer.total)),
    ]
    practice = "  " + _("PRACTICE") if entry.practice else ""
    say(f"{entry.title}  {book.setup.call}  {entry.category.code}{practice}")
    say(*columns(rows, "<>>>"), _("Score: {sum}").format(sum=score_sum(scorer)))
    zeros = Counter(zero for qso in book.qsos if (zero := scorer.verdict(qso).zero))
    for zero, count in zeros.items():
        say(_("{count} at 0 points: {reason}").format(count=count, reason=zero.reason))
