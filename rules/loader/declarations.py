"""Reads the facts that a rule file asks entrants to declare on the summary sheet."""

import re
from datetime import date
from decimal import Decimal

from rules.common.i18n import Name, _
from rules.loader.conditions import MAX_RULES, YEAR_KEYS, read_factors, read_years
from rules.loader.toml_table import TomlTable
from rules.model.coefficient import Coefficient, EarnedCoefficient
from rules.model.contest import Declaration

# Known to every log, so a rule file need not define them.
STANDARD = (
    *("name", "address", "email", "power", "phone", "licence_class", "licence_date"),
    *("power_type", "equipment", "place", "power_supply", "club_number", "club_name"),
    *("signature", "comments", "operators", "guest", "age", "birth_date", "category_code"),
)
ROUNDINGS = ("down", "up", "nearest")

# Only JARL's R2.1 has tags for the first two, and no version for the third.
_DEFAULT_COMMENTS = {
    "age": "年齢: {value}歳",
    "licence_date": "局免許年月日: {value}",
    "birth_date": "生年月日: {value}",
}
_SET_BY_OTHER_KEYS = ("coefficient", "bands", "also")


def read_declarations(file: TomlTable) -> dict[str, Declaration]:
    """Return the standard declarations and the rule file's own, by key."""
    known = {key: Declaration(key, comment=_DEFAULT_COMMENTS.get(key, "")) for key in STANDARD}
    tables = file.named_tables("declarations", MAX_RULES)
    return known | {key: _declaration(key, table) for key, table in tables.items()}


def read_coefficient(
    file: TomlTable, declarations: dict[str, Declaration], year: int
) -> Coefficient:
    """Read `[coefficient]`. `year` is that of the edition for which its dates are written."""
    table = file.table("coefficient")
    table.only("choices", "about", "rounding", "declare", "portable", "earned")
    earned = [_earned(row, declarations, year) for row in table.tables("earned", MAX_RULES)]
    choices = read_factors(table, "choices") or (Decimal(1),) * bool(earned)
    return Coefficient(
        choices=tuple(dict.fromkeys([*choices, *sorted(row.factor for row in earned)])),
        about=table.name("about", Name("", "")),
        rounding=table.word("rounding", ROUNDINGS, "down"),
        declare=tuple(table.words("declare", declarations)),
        portable=table.get("portable", bool, False),
        earned=tuple(sorted(earned, key=lambda row: -row.factor)),
    )


def _earned(row: TomlTable, declarations: dict[str, Declaration], year: int) -> EarnedCoefficient:
    conditions = ("min_age", "max_age", "licensed_within_years", "licensed_since")
    row.only("factor", *conditions, "single_operator", "declare")
    if len(factors := read_factors(row, "factor")) != 1:
        raise row.error("factor", _("Write a coefficient like 2 or 1.5."))
    since = row.get("licensed_since", date) if "licensed_since" in row else None
    if since and not year:
        raise row.error("licensed_since", _("This key goes with 'editions' or 'rules_of'."))
    return EarnedCoefficient(
        factor=factors[0],
        min_age=row.number("min_age", range(1, 150), 0),
        max_age=row.number("max_age", range(1, 150), 0),
        licensed_within_years=row.number("licensed_within_years", range(1, 100), 0),
        licensed_since=since,
        licensed_since_years_ago=year - since.year if since else 0,
        single_operator=row.get("single_operator", bool, False),
        declare=tuple(row.words("declare", declarations)),
    )


def _declaration(key: str, table: TomlTable) -> Declaration:
    table.only(
        "name",
        "choices",
        "statement",
        "comment",
        "mentions",
        "optional",
        *YEAR_KEYS,
        "bonus",
        "bonus_to",
    )
    if not re.fullmatch("[a-z][a-z0-9_]*", key) or key in _SET_BY_OTHER_KEYS:
        problem = _("Name a declaration in a-z, 0-9 and _, and not one of: {words}.")
        raise table.error("name", problem.format(words=", ".join(_SET_BY_OTHER_KEYS)))
    name = table.name("name") if "name" in table or key not in STANDARD else None
    statement, choices = table.get("statement", str, ""), tuple(table.words("choices"))
    if key in STANDARD and (statement or choices):
        problem = _("A standard declaration takes no choices and no statement.")
        raise table.error("statement" if statement else "choices", problem)
    if ("bonus" in table or "bonus_to" in table) and not statement:
        raise table.error("bonus", _("This key goes with 'statement'."))
    own_comment = f"{name.ja}: {{value}}" if name and key not in STANDARD else ""
    return Declaration(
        key=key,
        name=name,
        choices=("yes", "no") if statement else choices,
        statement=statement,
        comment=table.get("comment", str, _DEFAULT_COMMENTS.get(key, own_comment)),
        mentions=tuple(table.words("mentions")),
        optional=table.get("optional", bool, False),
        years=read_years(table),
        bonus=table.number("bonus", range(1, 1_000_000), 0),
        bonus_to=table.word("bonus_to", ("score", "points"), "score"),
    )
