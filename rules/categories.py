"""A rule file's categories, with regular families generated from their parts."""

from dataclasses import replace
from itertools import product
from math import prod

from rules.bands import band_label, band_named
from rules.conditions import read_bands, read_modes, read_periods
from rules.contest import Category
from rules.errors import not_one_of
from rules.exchange import PLACEHOLDER
from rules.strict import Table
from rules.text import code_text
from rules.words import Name, _

MAX_CATEGORIES = 2_000

_LIMITS = ("name", "classes", "bands", "modes", "periods", "multi_operator", "swl")
_BAND_PLACEHOLDERS = ("band", "band_digits")
_NO_NAME = Name("", "")


def read_categories(file: Table, widest: Category) -> dict[str, Category]:
    """Every category, as a narrowing of `widest`, which allows all that the contest does."""
    parts = {
        part: {code: table.table(code).only(*_LIMITS) for code in table}
        for part, table in file.named_tables("category_parts").items()
    }
    categories: dict[str, Category] = {}
    for row in file.tables("categories"):
        for category in _family(row.only("code", "each_band", *_LIMITS), parts, widest):
            if not (category.code and category.classes and category.bands and category.modes):
                problem = _("Category '{code}' is left with no code, class, band or mode.")
                raise row.error("code", problem.format(code=category.code))
            if categories.setdefault(code_text(category.code), category) is not category:
                raise row.error("code", _("'{word}' is defined twice.").format(word=category.code))
            if len(categories) > MAX_CATEGORIES:
                raise row.error("code", _too_many())
    if not categories:
        raise file.error("categories", _("This key is needed."))
    return {category.code: category for category in categories.values()}


def _family(row: Table, parts: dict[str, dict[str, Table]], widest: Category) -> list[Category]:
    code = row.get("code", str)
    used = list(dict.fromkeys(PLACEHOLDER.findall(code)))
    known = [*parts, *(_BAND_PLACEHOLDERS if "each_band" in row else ())]
    for placeholder in used:
        if placeholder not in known:
            raise row.error("code", not_one_of(placeholder, known))
    used = [part for part in used if part in parts]
    if prod(len(parts[part]) for part in used) > MAX_CATEGORIES:
        raise row.error("code", _too_many())
    family = []
    for choice in product(*(parts[part].items() for part in used)):
        category = replace(widest, code=code)
        for part, (text, limits) in zip(used, choice, strict=True):
            category = _narrowed(_filled(category, part, text), limits, widest)
        category = _narrowed(category, row, widest)
        family += [_on_band(category, row, band) for band in row.words("each_band")] or [category]
    return family


def _narrowed(category: Category, limits: Table, widest: Category) -> Category:
    classes = limits.words("classes", widest.classes)
    return replace(
        category,
        name=_joined(category.name, limits.name("name", _NO_NAME)),
        classes=tuple(c for c in category.classes if not classes or c in classes),
        bands=category.bands & (read_bands(limits) or category.bands),
        modes=category.modes & (read_modes(limits) or category.modes),
        periods=read_periods(limits) or category.periods,
        multi_operator=limits.get("multi_operator", bool, category.multi_operator),
        swl=limits.get("swl", bool, category.swl),
    )


def _on_band(category: Category, row: Table, written: str) -> Category:
    band = band_named(written)
    if band is None:
        raise row.error("each_band", _("'{word}' is not a band.").format(word=written))
    label = band_label(written if written[-1].isdigit() else band)
    category = _filled(_filled(category, "band", written), "band_digits", written.replace(".", ""))
    name = _joined(category.name, Name(label, label.replace(" ", "")))
    return replace(category, name=name, bands=category.bands & {band})


def _filled(category: Category, placeholder: str, text: str) -> Category:
    return replace(category, code=category.code.replace(f"{{{placeholder}}}", text))


def _joined(first: Name, second: Name) -> Name:
    return Name(
        ", ".join(filter(None, (first.en, second.en))),
        " ".join(filter(None, (first.ja, second.ja))),
    )


def _too_many() -> str:
    return _("A contest may have at most {limit} categories.").format(limit=MAX_CATEGORIES)
