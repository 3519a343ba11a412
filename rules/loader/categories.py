"""Reads a rule file's categories, and generates the families that `category_parts` describe."""

import re
from collections.abc import Collection
from dataclasses import replace
from itertools import product
from math import prod
from typing import Any

from rules.common.errors import not_one_of
from rules.common.i18n import Name, _
from rules.common.text import code_text, narrow
from rules.loader.category_links import read_overlap, with_links
from rules.loader.conditions import (
    MAX_RULES,
    band_words,
    bands_of,
    read_bands,
    read_factors,
    read_modes,
    read_periods,
    read_required_qsos,
    read_values,
)
from rules.loader.toml_table import TomlTable
from rules.model.bands import BANDS, band_label, bands_in_words, modes_in_words
from rules.model.contest import ASSISTANCE, Category
from rules.model.exchange import PLACEHOLDER, Exchange

MAX_CATEGORIES = 1_000

_NUMBERS = {
    "min_bands": range(1, 26),
    "max_bands": range(1, 26),
    "max_entries": range(2, 26),
    "min_age": range(1, 150),
    "max_age": range(1, 150),
    "max_power": range(1, 10_000),
    "licensed_within_years": range(1, 100),
    "stay_minutes": range(1, 61),
    "transmitters": range(1, 3),
}
_LIMITS = (
    *("name", "classes", "bands", "modes", "periods", "multi_operator", "swl", "stations"),
    *("both_calls", "summary_code", "club_operators", "licensed_since_last_contest"),
    *("coefficient", "needs", "declare", "sent", "also", "number_may_change", *_NUMBERS),
    *("forbids", "not_within", "moves_to", "rank_by"),
)
_BAND_PLACEHOLDERS = ("band", "band_digits")
_NO_NAME = Name("", "")
_MAX_CODE_LENGTH = 40
_MAX_CODE_PARTS = 5

Limits = dict[str, Any]
"""The fields of a Category that one table of the file sets."""


def read_categories(
    file: TomlTable, widest: Category, exchange: Exchange, declarable_fields: Collection[str]
) -> dict[str, Category]:
    """Read every category, each as a narrowing of `widest`, which allows everything."""
    code_parts = {
        part: {
            text: _limits(table.only(*_LIMITS), exchange, declarable_fields)
            for text, table in file.table("category_parts").named_tables(part, MAX_RULES).items()
        }
        for part in file.named_tables("category_parts", MAX_RULES)
    }
    categories: dict[str, Category] = {}
    rows: dict[str, TomlTable] = {}
    for row in file.tables("categories", MAX_CATEGORIES):
        limits = _limits(row.only("code", "each_band", *_LIMITS), exchange, declarable_fields)
        for category in _expand_row(row, limits, code_parts, widest):
            if not (category.code and category.classes and category.bands and category.modes):
                _reject_empty(category, row, widest)
            if category.both_calls and not category.swl:
                raise row.error("both_calls", _("This key goes with 'swl'."))
            if categories.setdefault(code_text(category.code), category) is not category:
                raise row.error("code", _("'{word}' is defined twice.").format(word=category.code))
            if category.rank_by == "completion" and not category.needs:
                raise row.error("rank_by", _("Say in 'needs' what has to be completed."))
            row.at_most("code", len(categories), MAX_CATEGORIES)
            rows[category.code] = row
    if not categories:
        raise file.error("categories", _("This key is needed."))
    by_code = {category.code: category for category in categories.values()}
    return with_links(by_code, rows, read_overlap(file))


def _reject_empty(category: Category, row: TomlTable, widest: Category) -> None:
    """Raise the error for a category that has no code, band, mode or class left."""
    if not category.code:
        raise row.error("code", _("This key is needed."))
    for key, allowed in (
        ("bands", bands_in_words(widest.bands)),
        ("modes", modes_in_words(widest.modes)),
        ("classes", ", ".join(widest.classes)),
    ):
        if not getattr(category, key):
            problem = _(
                "Category '{code}' is left with no {key}: it keeps only those that its "
                "category_parts and the contest allow too. The contest has: {allowed}."
            )
            error_key = key if key in row else "code"
            raise row.error(error_key, problem.format(code=category.code, key=key, allowed=allowed))


def _limits(table: TomlTable, exchange: Exchange, declarable_fields: Collection[str]) -> Limits:
    numbers = {key: table.number(key, allowed, 0) for key, allowed in _NUMBERS.items()}
    limits: Limits = numbers | {
        "name": table.name("name", _NO_NAME),
        "classes": table.words("classes", exchange.classes),
        "bands": read_bands(table),
        "modes": read_modes(table),
        "periods": read_periods(table),
        "multi_operator": table.get("multi_operator", bool, False),
        "club_operators": table.get("club_operators", bool, False),
        "licensed_since_last_contest": table.get("licensed_since_last_contest", bool, False),
        "swl": table.get("swl", bool, False),
        "both_calls": table.get("both_calls", bool, False),
        "summary_code": table.get("summary_code", str, ""),
        "stations": table.word("stations", ("individual", "club"), ""),
        "coefficient": prod(read_factors(table, "coefficient")),
        "needs": read_required_qsos(table, exchange),
        "declare": tuple(table.words("declare", declarable_fields)),
        "sent": read_values(table, "sent", exchange),
        "also": tuple(table.words("also")),
        "forbids": tuple(table.words("forbids", ASSISTANCE)),
        "not_within": _band_groups(table, "not_within"),
        "moves_to": tuple(table.words("moves_to")),
        "rank_by": table.word("rank_by", ("score", "completion"), "score"),
        "number_may_change": table.get("number_may_change", bool, False),
    }
    for key in ("also", "moves_to"):
        table.at_most(key, len(limits[key]), MAX_RULES)
    return {key: value for key, value in limits.items() if key in table}


def _band_groups(table: TomlTable, key: str) -> tuple[frozenset[str], ...]:
    """Read a list whose every item is a group of bands, like `"3.5-7"` or `"7, 21"`."""
    groups = table.words(key)
    table.at_most(key, len(groups), MAX_RULES)
    return tuple(read_bands(table.changed({key: group}), key) for group in groups)


def _expand_row(
    row: TomlTable, limits: Limits, code_parts: dict[str, dict[str, Limits]], widest: Category
) -> list[Category]:
    """Expand one row into a category for each choice of its code's placeholders."""
    code, bands = narrow(row.get("code", str)), _each_band(row, widest)
    row.at_most("each_band", len(bands), len(BANDS))
    used = list(dict.fromkeys(PLACEHOLDER.findall(code)))
    known = [*code_parts, *(_BAND_PLACEHOLDERS if bands else ())]
    for placeholder in used:
        if placeholder not in known:
            needs_bands = _("This placeholder needs the key each_band.")
            wrong = not_one_of(placeholder, known)
            raise row.error("code", needs_bands if placeholder in _BAND_PLACEHOLDERS else wrong)
    used = [part for part in used if part in code_parts]
    row.at_most("code", len(used), _MAX_CODE_PARTS)
    for text in (PLACEHOLDER.sub("", code), *(text for part in used for text in code_parts[part])):
        if len(text) > _MAX_CODE_LENGTH or not text.isprintable():
            problem = _("A code is plain text of up to {limit} characters.")
            raise row.error("code", problem.format(limit=_MAX_CODE_LENGTH))
    row.at_most("code", prod(len(code_parts[p]) for p in used) * max(len(bands), 1), MAX_CATEGORIES)
    family = []
    for choice in product(*(code_parts[part].items() for part in used)):
        category = replace(widest, code=code)
        for narrower in (*(part_limits for _text, part_limits in choice), limits):
            category = _narrowed(category, narrower)
        placeholders = {part: text for part, (text, _limits) in zip(used, choice, strict=True)}
        # In `also` and `moves_to`, a band placeholder stands for every band of the family.
        fillings = [placeholders | _band_placeholders(band) for band in bands] or [placeholders]
        category = replace(
            category,
            code=_fill_placeholders(code, placeholders),
            also=_fill_all(category.also, fillings),
            moves_to=_fill_all(category.moves_to, fillings),
        )
        family += [_on_band(category, row, band) for band in bands] or [category]
    return family


def _each_band(row: TomlTable, widest: Category) -> list[str]:
    """Return the bands of `each_band` as written, since that spelling goes into the code."""
    bands = []
    for word in band_words(row, "each_band"):
        named = bands_of(word, row, "each_band")
        # 10G and 1200UP are each one category of several bands.
        is_range = named[1:] and re.search("[-~〜–]", word)
        bands += [band for band in named if band in widest.bands] if is_range else [word]
    return bands


def _narrowed(category: Category, limits: Limits) -> Category:
    """Apply limits to a category. Sets are intersected, lists added to, the rest replaced."""
    changes = dict(limits)
    for key, value in limits.items():
        current = getattr(category, key)
        if key == "name":
            changes[key] = _join_names(current, value)
        elif key == "classes":
            changes[key] = tuple(class_id for class_id in current if class_id in value)
        elif key in ("bands", "modes"):
            changes[key] = current & value
        elif key in ("needs", "declare", "sent", "also", "forbids", "not_within", "moves_to"):
            changes[key] = current + value
    return replace(category, **changes)


def _on_band(category: Category, row: TomlTable, written: str) -> Category:
    bands = frozenset(bands_of(written, row, "each_band"))
    label = band_label(written) if written[-1].isdigit() else bands_in_words(bands)
    return replace(
        category,
        code=_fill_placeholders(category.code, _band_placeholders(written)),
        name=_join_names(category.name, Name(label, label.replace(" ", ""))),
        bands=category.bands & bands,
    )


def _band_placeholders(written: str) -> dict[str, str]:
    return {"band": written, "band_digits": written.replace(".", "")}


def _fill_placeholders(code: str, placeholders: dict[str, str]) -> str:
    return PLACEHOLDER.sub(lambda found: placeholders.get(found[1], found[0]), code)


def _fill_all(codes: tuple[str, ...], fillings: list[dict[str, str]]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(_fill_placeholders(c, each) for c in codes for each in fillings))


def _join_names(first: Name, second: Name) -> Name:
    return Name(
        ", ".join(filter(None, (first.en, second.en))),
        " ".join(filter(None, (first.ja, second.ja))),
    )
