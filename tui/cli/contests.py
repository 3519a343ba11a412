"""The `noroshi contests` command, which lists the contests or describes one."""

import click

from logs.journal.entry_settings import available_contests, find_rules
from logs.journal.logbook import system_time
from logs.user_rules import read_user_rules
from rules.common.i18n import _
from rules.loader.catalog import current_edition, rules_of_year, years_covered
from tui.cli.common import say, warn
from tui.text.cells import columns
from tui.text.describe import edition_day, wrapped
from tui.text.describe_rules import rule_lines


@click.command("contests", help=_("List the contests, or one's dates, exchange and categories."))
@click.argument("contest", required=False, metavar="[ID]")
@click.option("--year", type=int, help=_("Default: the edition now running, else the next."))
def command(contest: str | None, year: int | None) -> None:
    if contest is None:
        say(*_overview())
        for error in read_user_rules().broken.values():
            warn(str(error))
        return
    sets = [file.contest for file in find_rules(contest)]
    if year is None:
        year = current_edition(sets, system_time())[1].year
    rules = rules_of_year(sets, year)
    say(*wrapped(rule_lines(rules, rules.edition(year))))


def _overview() -> list[str]:
    rows = [(_("ID"), _("Contest"), _("Next"), _("Rules for"))]
    for contest_id, sets in available_contests().items():
        contest, edition = current_edition(sets, system_time())
        years = ", ".join(map(years_covered, sets))
        rows.append((contest_id, str(contest.name), edition_day(edition), years))
    return columns(rows)
