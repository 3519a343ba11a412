"""The `noroshi contests` command, which lists the contests, searches them or describes one."""

import shutil
import sys
from collections.abc import Sequence
from datetime import datetime
from typing import TYPE_CHECKING, Any

import click
from rich.cells import cell_len

from logs.journal.entry_settings import find_rules
from logs.user_rules import UserRules, is_rule_file_name, read_user_rules
from rules.common.errors import NoroshiError, suggestion
from rules.common.i18n import _
from rules.common.text import half_width
from rules.loader.catalog import contest_ids, current_edition, rules_of_year
from rules.model import jarl_tables
from rules.model.qso import YEARS
from tui.cli.common import say, say_json, warn
from tui.operating.clock import machine_time
from tui.text.cells import columns, fit
from tui.text.describe import edition_day, wrapped

if TYPE_CHECKING:
    from rules.model.contest_search import ListedContest

_NEXT_SHOWN = 3


@click.command(
    "contests",
    help=_(
        "List the contests by date, or one's dates, exchange and categories. "
        "Words that are no ID are searched for."
    ),
)
@click.argument("contest", nargs=-1, metavar="[ID|WORDS]")
@click.option("--year", type=int, help=_("Default: the edition now running, else the next."))
@click.option("--search", metavar="WORDS", help=_("By name, in kanji, kana or romaji."))
@click.option("--month", metavar="MONTH", help=_("Only those in a month: 1, jan."))
@click.option("--prefecture", metavar="NAME", help=_("Only a prefecture's: its name or number."))
@click.option("--json", "as_json", is_flag=True, help=_("Print the list as JSON."))
def command(
    contest: tuple[str, ...], year: int | None, as_json: bool, **filters: str | None
) -> None:
    words, user, now = " ".join(contest), read_user_rules(), machine_time()
    is_listing = as_json or any(value is not None for value in filters.values())
    if _names_rules(words, user) and not is_listing:
        _describe(words, year)
        return
    listed = _listed(user, now, year, words, **filters)
    if as_json:
        say_json([_as_json(one, now) for one in listed])
    elif not listed:
        if words and not is_listing and year is None:
            find_rules(words)  # its error suggests the nearest id
        raise NoroshiError(_("No contest fits. `noroshi contests` lists them all."))
    elif sys.stdout.isatty():
        say(*_for_terminal(listed, now, shutil.get_terminal_size()))
    else:
        say(*columns(_rows(listed, now)))
    for error in user.broken.values():
        warn(str(error))


def _names_rules(text: str, user: UserRules) -> bool:
    """Tell whether the text is a contest's id or a rule file, be it a broken one."""
    broken = (path.name.lower().partition(".")[0] for path in user.broken)
    ids = {*contest_ids(), *user.files, *broken}
    return half_width(text).strip().lower() in ids or "/" in text or is_rule_file_name(text)


def _describe(contest: str, year: int | None) -> None:
    from tui.text.describe_rules import rule_lines

    sets = [file.contest for file in find_rules(contest)]
    if year is None:
        year = current_edition(sets, machine_time())[1].year
    rules = rules_of_year(sets, year)
    say(*wrapped(rule_lines(rules, rules.edition(year))))


def _listed(
    user: UserRules, now: datetime, year: int | None, words: str, **filters: str | None
) -> list["ListedContest"]:
    """Return the contests that fit the words and the options."""
    from logs.contest_list import list_contests
    from rules.model.contest_search import month_named, prefecture_named, search

    if year is not None and year not in YEARS:
        raise NoroshiError(_("{year} is not a contest year.").format(year=year))
    listed = list_contests(user, now, year)
    if (text := filters["month"]) is not None:
        if not (month := month_named(text)):
            raise NoroshiError(_("'{text}' is not a month. Give 1 to 12.").format(text=text))
        listed = [one for one in listed if month in one.months]
    if (text := filters["prefecture"]) is not None:
        if not (number := prefecture_named(text)):
            names = (spelling for name in jarl_tables.prefectures().values() for spelling in name)
            problem = _("'{text}' is not a prefecture's name or number.").format(text=text)
            raise NoroshiError(problem + suggestion(text, names))
        listed = [one for one in listed if number in one.contest.prefectures]
    return search(listed, f"{words} {filters['search'] or ''}")


def _rows(listed: Sequence["ListedContest"], now: datetime) -> list[list[str]]:
    from tui.text.describe_contests import how_soon

    return [
        [_("ID"), _("Contest"), _("Next"), _("Rules for"), ""],
        *(
            [one.contest.id, str(one.contest.name), edition_day(one.edition), one.years, soon]
            for one in listed
            for soon in [how_soon(one, now)]
        ),
    ]


def _for_terminal(
    listed: Sequence["ListedContest"], now: datetime, size: tuple[int, int]
) -> list[str]:
    """Return a table that fits the width. If its top scrolls away, repeat that at the end."""
    (width, height), rows = size, _rows(listed, now)
    lines = columns(rows)
    if max(map(cell_len, lines)) >= width:
        short = [[row[0], row[1], row[2].partition(" ")[0], row[4]] for row in rows]
        for row, one in zip(short[1:], listed, strict=True):
            row[2] += "" if one.edition.confirmed else "?"
        longest = max(cell_len(row[1]) for row in short)
        room = max(longest + width - 1 - max(map(cell_len, columns(short))), 20)
        lines = columns([[row[0], fit(row[1], min(room, longest)), *row[2:]] for row in short])
        if not all(one.edition.confirmed for one in listed):
            lines.append("? " + _("(unconfirmed)"))
    if len(lines) < height:
        return lines
    on_now = sum(one.contest.is_on(one.edition, now) for one in listed)
    hint = _("To search: noroshi contests WORDS, --month 1 or --prefecture NAME")
    return [*lines, "", _("The list begins with:"), *lines[1 : 1 + on_now + _NEXT_SHOWN], "", hint]


def _as_json(listed: "ListedContest", now: datetime) -> dict[str, Any]:
    contest, edition = listed.contest, listed.edition
    return {
        "id": contest.id,
        "name": contest.name._asdict(),
        "prefectures": contest.prefectures,
        "year": edition.year,
        "begins": contest.begins(edition).isoformat(),
        "ends": contest.ends(edition).isoformat(),
        "confirmed": edition.confirmed,
        "on_now": contest.is_on(edition, now),
    }
