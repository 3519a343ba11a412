"""`noroshi contests`"""

import click

from logs.logbook import system_time
from logs.setup import find_rules
from rules.catalog import contest_ids, current_edition, rule_sets, rules_of_year, years_covered
from rules.contest import Contest, Edition
from rules.words import _
from tui.cells import columns
from tui.commands.common import say
from tui.describe import band_list, edition_day, period_lines


@click.command("contests", help=_("List the contests, or one's dates, exchange and categories."))
@click.argument("contest", required=False, metavar="[ID]")
@click.option("--year", type=int, help=_("Default: the edition now running, else the next."))
def command(contest: str | None, year: int | None) -> None:
    if contest is None:
        say(*_overview())
        return
    sets = [file.contest for file in find_rules(contest)]
    if year is None:
        year = current_edition(sets, system_time())[1].year
    rules = rules_of_year(sets, year)
    say(*_details(rules, rules.edition(year)))


def _overview() -> list[str]:
    rows = [(_("ID"), _("Contest"), _("Next"), _("Rules for"))]
    for contest_id in contest_ids():
        sets = rule_sets(contest_id)
        contest, edition = current_edition(sets, system_time())
        years = ", ".join(map(years_covered, sets))
        rows.append((contest_id, str(contest.name), edition_day(edition), years))
    return columns(rows)


def _details(contest: Contest, edition: Edition) -> list[str]:
    exchange = contest.exchange
    sends = [(c.name, exchange.describe(c.id)) for c in exchange.classes.values()]
    sections = {
        _("Period"): period_lines(contest, edition),
        _("Bands"): [band_list(contest.bands)],
        _("Exchange, after RS(T)"): columns(sends),
        _("Categories"): columns([(c.code, c.name) for c in contest.categories.values()]),
        _("Unconfirmed"): [str(n.text) for n in contest.unconfirmed if edition.year in n.years],
    }
    lines = [f"{contest.name} {edition.year}"]
    for title, rows in sections.items():
        lines += ["", title, *(f"  {row}" for row in rows)] if rows else []
    return lines
