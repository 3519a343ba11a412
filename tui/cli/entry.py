"""The `noroshi entry` command, which shows or changes a log's entry settings."""

from dataclasses import replace
from typing import Any

import click

from logs.submission.site import stop_using_profile
from rules.common.i18n import _
from tui.cli.common import open_logbook, say
from tui.cli.new import declare_option, describe_entry
from tui.cli.own_place import say_own_place
from tui.text.cells import columns


@click.command("entry", help=_("Show or change a log's call, category, number and declarations."))
@click.argument("log")
@click.option("--call", metavar="CALL", help=_("Your callsign, as you will sign."))
@click.option("--category", metavar="CODE", help=_("See `noroshi contests ID`."))
@click.option("--exchange", help=_("Number that you send"))
@click.option("--practice/--no-practice", default=None, help=_("Count QSOs at any time."))
@declare_option
def command(log: str, declared: dict[str, str], **details: Any) -> None:
    book = open_logbook(log)
    changes = {name: value for name, value in details.items() if value is not None}
    if changes or declared:
        settings = replace(
            book.settings, declared={**book.settings.declared, **declared}, **changes
        )
        if "exchange" in changes:
            say_own_place(settings.checked(), settings.exchange)
        book.change_settings(settings, restated=changes.keys() & {"exchange"})
        stop_using_profile(book, declared)
    describe_entry(book)
    if book.settings.declared:
        say(*columns([(k, v.replace("\n", " ")) for k, v in book.settings.declared.items()]))
