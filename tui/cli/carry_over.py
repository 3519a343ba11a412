"""Asks on the command line whether a new log takes the last one's place and power supply."""

import os
import shlex

import click

from logs.journal.entry_settings import EntrySettings
from logs.submission.site import CarryOver, in_words
from rules.common.i18n import _
from tui.cli.common import warn
from tui.cli.questions import agrees, is_interactive

carry_over_option = click.option(
    "--carry-over/--no-carry-over",
    default=None,
    help=_("Take the last log's place and power supply. Default: ask."),
)


def decide(offer: CarryOver, settings: EntrySettings) -> bool:
    """Ask whether to carry the values over. With nobody to ask, take only those meant for it."""
    if not (values := offer.open_to(settings.declared)):
        return False
    if not (os.isatty(1) and is_interactive()):
        return offer.is_meant_for(settings.entry())
    warn(*in_words(values))
    return agrees(_("Carry these over from {origin}?").format(origin=offer.origin))


def report(offer: CarryOver, settings: EntrySettings, log: str, is_carried: bool) -> None:
    """Say what was carried over, or what was not and how to declare it."""
    if not (values := offer.open_to(settings.declared)):
        return
    heading = (
        _("Carried over from {origin}:") if is_carried else _("Not carried over from {origin}:")
    )
    warn(heading.format(origin=offer.origin), *(f"  {line}" for line in in_words(values)))
    if not is_carried:
        options = (f"--declare={key}={' '.join(value.split())}" for key, value in values.items())
        command = shlex.join(["noroshi", "entry", log, *options])
        warn(_("If they apply to this contest too: {command}").format(command=command))
