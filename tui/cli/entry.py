"""The `noroshi entry` command, which shows or changes a log's entry settings."""

from dataclasses import replace
from datetime import datetime
from typing import Any

import click

from logs.journal.editions import in_edition
from logs.journal.entry_settings import EntrySettings, find_rules
from logs.submission.site import stop_using_profile
from rules.common.errors import NoroshiError
from rules.common.i18n import _
from tui.cli.common import open_logbook, say
from tui.cli.new import declare_option, describe_entry
from tui.cli.own_place import say_own_place
from tui.cli.practice import offer_removal
from tui.text.cells import columns


@click.command("entry", help=_("Show or change a log's call, category, number and declarations."))
@click.argument("log")
@click.option("--call", metavar="CALL", help=_("Your callsign, as you will sign."))
@click.option("--category", metavar="CODE", help=_("See `noroshi contests ID`."))
@click.option("--exchange", help=_("Number that you send"))
@click.option("--year", type=int, help=_("Move the log to this year's contest."))
@click.option("--start", type=click.DateTime(["%Y-%m-%d"]), help=_("Move the first day."))
@click.option("--practice/--no-practice", default=None, help=_("Count QSOs at any time."))
@click.option(
    "--delete-practice/--keep-practice",
    "delete_practice",
    default=None,
    help=_("What to do with the QSOs left from practice. Default: ask."),
)
@click.option("--contest", metavar="ID|FILE", help=_("Only for a log that has lost its settings."))
@declare_option
def command(
    log: str,
    declared: dict[str, str],
    start: datetime | None,
    delete_practice: bool | None,
    **details: Any,
) -> None:
    details["start"] = start and start.date()
    changes = {name: value for name, value in details.items() if value is not None}
    book = open_logbook(log, changes)
    if delete_practice and changes.get("practice", book.settings.practice):
        raise NoroshiError(_("This is still a practice log. Give --no-practice too."))
    if changes or declared:
        settings = _changed(book.settings, changes, declared)
        if "exchange" in changes:
            say_own_place(settings.checked(), settings.exchange)
        book.change_settings(settings, restated=changes.keys() & {"exchange"})
        stop_using_profile(book, declared)
    if delete_practice is not None or changes.get("practice") is False:
        offer_removal(book, log, delete_practice)
    describe_entry(book)
    if book.settings.declared:
        say(*columns([(k, v.replace("\n", " ")) for k, v in book.settings.declared.items()]))


def _changed(
    settings: EntrySettings, changes: dict[str, Any], declared: dict[str, str]
) -> EntrySettings:
    changes = dict(changes)
    contest = changes.pop("contest", None)
    if contest and find_rules(contest)[0].contest.id != settings.contest:
        message = _("This log is for {contest}. For another contest, make a new log.")
        raise NoroshiError(message.format(contest=settings.contest))
    if changes.keys() & {"year", "start"}:
        settings = in_edition(settings, changes.pop("year", None), changes.pop("start", None))
    return replace(settings, declared={**settings.declared, **declared}, **changes)
