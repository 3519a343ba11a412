"""Reads the facts that a rule file asks entrants to declare on the summary sheet."""

import re

from rules.common.i18n import Name, _
from rules.loader.conditions import MAX_RULES, YEAR_KEYS, read_factors, read_years
from rules.loader.toml_table import TomlTable
from rules.model.contest import Coefficient, Declaration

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


def read_coefficient(file: TomlTable, declarations: dict[str, Declaration]) -> Coefficient:
    table = file.table("coefficient").only("choices", "about", "rounding", "declare", "portable")
    return Coefficient(
        choices=read_factors(table, "choices"),
        about=table.name("about", Name("", "")),
        rounding=table.word("rounding", ROUNDINGS, "down"),
        declare=tuple(table.words("declare", declarations)),
        portable=table.get("portable", bool, False),
    )


def _declaration(key: str, table: TomlTable) -> Declaration:
    table.only("name", "choices", "statement", "comment", "mentions", "optional", *YEAR_KEYS)
    if not re.fullmatch("[a-z][a-z0-9_]*", key) or key in _SET_BY_OTHER_KEYS:
        problem = _("Name a declaration in a-z, 0-9 and _, and not one of: {words}.")
        raise table.error("name", problem.format(words=", ".join(_SET_BY_OTHER_KEYS)))
    name = table.name("name") if "name" in table or key not in STANDARD else None
    statement, choices = table.get("statement", str, ""), tuple(table.words("choices"))
    if key in STANDARD and (statement or choices):
        problem = _("A standard declaration takes no choices and no statement.")
        raise table.error("statement" if statement else "choices", problem)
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
    )
