"""Asks on the command line whether a new log takes the last one's place and power supply."""

import os
import shlex
import sys

import click

from logs.journal.entry_settings import EntrySettings
from logs.submission.site import CarryOver, in_words
from rules.common.i18n import _
from rules.common.text import half_width, one_line
from tui.cli.common import warn

carry_over_option = click.option(
    "--carry-over/--no-carry-over",
    default=None,
    help=_("Take the last log's place and power supply. Default: ask."),
)


def decide(offer: CarryOver, settings: EntrySettings) -> bool:
    """Ask whether to carry the values over. With nobody to ask, take only those meant for it."""
    if not (values := offer.open_to(settings.declared)):
        return False
    if not _is_interactive():
        return offer.is_meant_for(settings.entry())
    warn(*in_words(values))
    question = _("Carry these over from {origin}? [y/N] ").format(origin=offer.origin)
    click.echo(one_line(question), nl=False, err=True)
    answer = half_width(sys.stdin.buffer.readline(200).decode(errors="replace"))
    return answer.strip().lower() in ("y", "yes", "はい")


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


def _is_interactive() -> bool:
    """Tell whether somebody can see a question and answer it. A background job cannot read."""
    try:
        return os.isatty(1) and os.isatty(2) and os.tcgetpgrp(0) == os.getpgrp()
    except OSError:
        return False
