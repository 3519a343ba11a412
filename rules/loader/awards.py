"""Reads a rule file's cross-check, ties, awards, clubs and grounds for disqualification."""

import fnmatch
import re
from collections.abc import Collection, Mapping

from rules.common.errors import suggestion
from rules.common.i18n import Name, _
from rules.loader.classes import read_prefectures
from rules.loader.conditions import MAX_RULES, YEAR_KEYS, read_conditions, read_years
from rules.loader.toml_table import TomlTable
from rules.model.awards import REMOVABLE, TIE_BREAKS, Award, Clubs, CrossCheck, Disqualify
from rules.model.contest import Category
from rules.model.exchange import Exchange

AMONG = ("category", "contest", "clubs")
PER = ("call_area", "country", "prefecture")

_ENTRANT_CONDITIONS = ("my", "my_call", "sent")
_NOT_FOR_CLUBS = (
    *("categories", "classes", "prefectures", "without_winners", "count_apart"),
    *_ENTRANT_CONDITIONS,
)
_MAX_PATTERNS = 20
_COUNTS = range(1, 10_000)
_NO_NAME = Name("", "")


def read_awards(
    file: TomlTable, categories: Mapping[str, Category], exchange: Exchange
) -> tuple[Award, ...]:
    return tuple(_award(row, categories, exchange) for row in file.tables("awards", MAX_RULES))


def read_ties(file: TomlTable) -> tuple[str, ...]:
    ties = tuple(dict.fromkeys(file.words("ties", TIE_BREAKS)))
    if {"earlier_last_qso", "later_last_qso"}.issubset(ties):
        raise file.error("ties", _("The earlier or the later last QSO can win, but not both."))
    return ties


def read_cross_check(file: TomlTable) -> CrossCheck:
    table = file.table("cross_check").only(*CrossCheck._fields)
    remove = table.words("remove", (*REMOVABLE, "all"))
    only_confirmed = table.get("only_confirmed", bool, False)
    for key in ("remove", "no_log_deduction") if only_confirmed else ():
        if key in table:
            raise table.error(key, _("With only_confirmed, such QSOs score nothing already."))
    deduction = None
    if table.holds("no_log_deduction", str):
        table.word("no_log_deduction", ("unstated",))
    else:
        deduction = table.number("no_log_deduction", _COUNTS, 0)
    return CrossCheck(
        remove=tuple(kind for kind in REMOVABLE if kind in remove or "all" in remove),
        only_confirmed=only_confirmed,
        confirmed_plus=table.number("confirmed_plus", _COUNTS, 0),
        no_log_deduction=deduction,
        unconfirmed=table.name("unconfirmed", _NO_NAME),
    )


def read_clubs(file: TomlTable, awards: tuple[Award, ...]) -> Clubs | None:
    """Read the club competition's rules, or return None if there is none."""
    table = file.table("clubs").only(*Clubs._fields)
    if "clubs" not in file and not any(award.among == "clubs" for award in awards):
        return None
    multi, single = (
        table.number(key, range(10_000)) if key in table else None
        for key in ("multi_operator", "single_operator")
    )
    return Clubs(multi, single, table.get("listeners", bool, True))


def read_disqualify(file: TomlTable) -> Disqualify:
    table = file.table("disqualify").only(*Disqualify._fields)
    return Disqualify(
        table.get("two_entries", bool, False),
        table.number("dupes_percent", range(100)) if "dupes_percent" in table else None,
        table.name("unconfirmed", _NO_NAME),
    )


def _award(row: TomlTable, categories: Mapping[str, Category], exchange: Exchange) -> Award:
    row.only(
        *("top", "place", "categories", "classes", "among", "per", "top_percent"),
        *("members_only", "name", "note", "unconfirmed"),
        *("prefectures", "without_winners", "min_entrants", *_ENTRANT_CONDITIONS),
        *("count_apart", "code_endings", *YEAR_KEYS),
    )
    if row.is_blank("top") == row.is_blank("place"):
        raise row.error("top", _("A row has one of: top, place."))
    among = row.word("among", AMONG, "category")
    per = row.word("per", (*PER, *exchange.parts), "")
    for key in (*_NOT_FOR_CLUBS, "per") if among == "clubs" else ():
        # A club's number begins with that of its prefecture.
        if key in row and (key, per) != ("per", "prefecture"):
            raise row.error(key, _("An award among clubs does not take this key."))
    if "count_apart" in row and not per:
        raise row.error("count_apart", _("This key needs per."))
    if "code_endings" in row and among != "category":
        raise row.error("code_endings", _("Only an award in each category takes this key."))
    codes = _category_codes(row, categories, exchange.classes)
    endings = tuple(row.words("code_endings"))
    if endings:
        codes = tuple(code for code in codes or categories if code.endswith(endings))
        for ending in endings:
            if not (ending and any(code.endswith(ending) for code in codes)):
                problem = _("No category of this award ends with '{ending}'.")
                raise row.error("code_endings", problem.format(ending=ending))
    return Award(
        top=_top(row),
        places=tuple(sorted({_count(row, "place", word) for word in row.words("place")})),
        categories=codes,
        among=among,
        per=per,
        top_percent=row.number("top_percent", range(1, 101), 100),
        members_only=row.get("members_only", bool, False),
        name=row.name("name", _NO_NAME),
        note=row.name("note", _NO_NAME),
        unconfirmed=row.name("unconfirmed", _NO_NAME),
        conditions=read_conditions(row, exchange),
        prefectures=read_prefectures(row),
        without_winners=row.get("without_winners", bool, False),
        min_entrants=row.number("min_entrants", _COUNTS, 1),
        count_apart=row.get("count_apart", bool, False),
        code_endings=endings,
        years=read_years(row),
    )


def _top(row: TomlTable) -> tuple[tuple[int, int], ...]:
    """Read `top`, which is a number of places or a table of them by the number of entrants."""
    if not row.holds("top", dict):
        return ((1, row.number("top", _COUNTS)),) if "top" in row else ()
    steps = row.table("top")
    row.at_most("top", len(list(steps)), MAX_RULES)
    return tuple(sorted((_count(steps, key, key), steps.number(key, _COUNTS)) for key in steps))


def _count(table: TomlTable, key: str, word: str) -> int:
    if not re.fullmatch("[1-9][0-9]{0,3}", word):
        message = _("Expected a number from {low} to {high}.")
        raise table.error(key, message.format(low=_COUNTS[0], high=_COUNTS[-1]))
    return int(word)


def _category_codes(
    row: TomlTable, categories: Mapping[str, Category], classes: Collection[str]
) -> tuple[str, ...]:
    """Return the codes of the categories that an award is limited to, or none for all."""
    words, of_classes = row.words("categories"), set(row.words("classes", classes))
    row.at_most("categories", sum(word not in categories for word in words), _MAX_PATTERNS)
    named: list[str] = []
    for word in words:
        if not (found := [word] if word in categories else fnmatch.filter(categories, word)):
            problem = _("There is no category '{code}'.").format(code=word)
            raise row.error("categories", problem + suggestion(word, categories))
        named += found
    if not of_classes:
        return tuple(dict.fromkeys(named))
    codes = tuple(c for c in named or categories if of_classes.issuperset(categories[c].classes))
    if not codes:
        raise row.error("classes", _("No category is for these classes alone."))
    return codes
