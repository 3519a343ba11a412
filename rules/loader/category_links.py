"""Resolves the keys by which one category names others: `also` and `moves_to`."""

import fnmatch
from collections.abc import Iterator, Mapping
from dataclasses import replace

from rules.common.errors import not_one_of
from rules.common.i18n import _
from rules.loader.toml_table import TomlTable
from rules.model.contest import Category

OVERLAPS = ("any", "none", "unused", "single_band")

_MAX_PATTERNS = 10


def read_overlap(file: TomlTable) -> str:
    return file.word("also_overlap", OVERLAPS, "any")


def with_links(
    categories: Mapping[str, Category], rows: Mapping[str, TomlTable], overlap: str
) -> dict[str, Category]:
    """Replace patterns by codes, and make `also` symmetric: if A goes with B, so does B with A.

    `rows` has the table that defines each category, for errors.
    """
    also: dict[str, dict[str, None]] = {code: {} for code in categories}
    for code, category in categories.items():
        for other in _named(category, "also", categories, rows[code]):
            if overlap != "none" or category.bands.isdisjoint(other.bands):
                also[code][other.code] = also[other.code][code] = None
    linked = dict(categories)
    for code, category in categories.items():
        if category.also or also[code] or category.moves_to:
            moves_to = tuple(dict.fromkeys(_narrower(category, categories, rows[code])))
            linked[code] = replace(category, also=tuple(also[code]), moves_to=moves_to)
    return linked


def _named(
    category: Category, key: str, categories: Mapping[str, Category], row: TomlTable
) -> Iterator[Category]:
    """Yield the other categories that a key names, by their codes or by patterns."""
    words = getattr(category, key)
    row.at_most(key, sum(word not in categories for word in words), _MAX_PATTERNS)
    for word in words:
        if word in categories:
            found = [categories[word]]
        else:
            found = [categories[code] for code in fnmatch.filter(categories, word)]
            if not found:
                raise row.error(key, not_one_of(word, categories))
            found = [other for other in found if _is_for_same_stations(category, other)]
        yield from (other for other in found if other is not category)


def _is_for_same_stations(category: Category, other: Category) -> bool:
    return category.swl == other.swl and not set(category.classes).isdisjoint(other.classes)


def _narrower(
    category: Category, categories: Mapping[str, Category], row: TomlTable
) -> Iterator[str]:
    """Yield the codes of `moves_to`. Each must be narrower, so that moves cannot go in a circle."""
    for other in _named(category, "moves_to", categories, row):
        fits = other.bands <= category.bands and other.modes <= category.modes
        if fits and (other.bands, other.modes) != (category.bands, category.modes):
            yield other.code
        elif other.code in category.moves_to:
            problem = _("Category '{other}' must have only some of the bands or modes of '{code}'.")
            raise row.error("moves_to", problem.format(other=other.code, code=category.code))
