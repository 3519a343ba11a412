"""The `noroshi new` command, which makes a log."""

import shlex
from datetime import datetime

import click

from logs.journal.entry_settings import new_settings
from logs.journal.logbook import Logbook
from logs.journal.summary_fields import declaration_prompts
from logs.storage.folders import journal_path
from logs.storage.log_names import free_name, is_kept_for_real_log
from logs.submission.site import CarryOver, site_of
from rules.checks.eligibility import station_findings
from rules.common.errors import NoroshiError
from rules.common.i18n import _
from tui.cli.carry_over import carry_over_option, decide, report
from tui.cli.common import say, warn
from tui.cli.own_place import say_own_place
from tui.operating.clock import machine_time
from tui.text.describe import entry_lines


def _parse_declaration(text: str) -> tuple[str, str]:
    key, equals, value = text.partition("=")
    if not equals:
        raise NoroshiError(_("Write --declare as KEY=VALUE, not '{text}'.").format(text=text))
    return key.strip().lower().replace("-", "_"), value


declare_option = click.option(
    "--declare",
    "declared",
    multiple=True,
    metavar="KEY=VALUE",
    callback=lambda _context, _option, texts: dict(map(_parse_declaration, texts)),
    help=_("A fact for the summary."),
)


@click.command(
    "new",
    help=_("Make a log. LOG is a name in ~/contest-logs, or a path. Default: contest and year."),
)
@click.argument("log", required=False)
@click.option("--contest", required=True, metavar="ID|FILE", help=_("See `noroshi contests`."))
@click.option("--call", required=True, metavar="CALL", help=_("Your callsign, as you will sign."))
@click.option("--category", required=True, metavar="CODE", help=_("See `noroshi contests ID`."))
@click.option(
    "--exchange",
    default="",
    help=_("The number that you send, or its place name. If it goes by the band: 10M,100110P."),
)
@click.option("--year", type=int, help=_("Default: the edition now running, else the next."))
@click.option("--start", type=click.DateTime(["%Y-%m-%d"]), help=_("Move the first day."))
@click.option("--practice", is_flag=True, help=_("Count QSOs at any time."))
@declare_option
@carry_over_option
def command(
    log: str | None,
    contest: str,
    year: int | None,
    start: datetime | None,
    declared: dict[str, str],
    carry_over: bool | None,
    **details: str | bool,
) -> None:
    first_day = start.date() if start else None
    settings = new_settings(contest, year, first_day, machine_time(), declared=declared, **details)
    usual = free_name(settings.contest, settings.year, settings.practice)
    log = usual if log is None else log
    path = journal_path(log)
    takes_name = settings.practice and is_kept_for_real_log(path, settings.contest, settings.year)
    offer = CarryOver.find(path.parent)
    if carry_over is None:
        carry_over = not path.exists() and decide(offer, settings)
    offer.settle(Logbook.create(path, settings).path, carry_over)
    book = Logbook(path)
    say(_("Made {path}").format(path=book.path))
    say_own_place(settings, str(details["exchange"]))
    report(offer, settings, log, carry_over)
    if takes_name:
        text = _("The real log would have had this name. Without LOG, a practice log is {name}.")
        warn(text.format(name=usual))
    describe_entry(book)
    say(_("To start logging: noroshi open {log}").format(log=shlex.quote(log)))


def describe_entry(book: Logbook) -> None:
    """Print a log's entry, any problems with it and what it still has to declare."""
    settings = book.settings
    say(*entry_lines(book.entry, settings.call))
    for finding in station_findings(book.entry, settings.declared):
        warn(f"{finding.level.label}: {finding.problem} {finding.remedy}")
    for prompt in declaration_prompts(book.entry):
        if prompt.needed and prompt.key not in {**site_of(book), **settings.declared}:
            needed = _("The summary will need '{key}': {label}")
            say(needed.format(key=prompt.key, label=prompt.label))
