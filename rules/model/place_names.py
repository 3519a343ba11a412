"""Works out the names of a field's places, and the larger places that they lie in."""

import re
from collections import Counter
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from rules.common.i18n import Name
from rules.model import city_table, jarl_tables
from rules.model.city_table import Municipality
from rules.model.exchange_fields import CITIES, Code, ExchangeField
from rules.model.place_spelling import romanise

SUFFIXES = {
    "市": ("し",),
    "郡": ("ぐん",),
    "区": ("く",),
    "町": ("まち", "ちょう"),
    "村": ("むら", "そん"),
    "県": ("けん",),
    "都": ("と",),
    "府": ("ふ",),
    "支庁": ("しちょう",),
}
"""What may be left off the end of a name, and how it is read."""

# 京都 and 別府 have no suffix.
_SUFFIX = re.compile("(?<=.)(?:[市郡区町村県]|支庁|(?<=東京)都|(?<=京都|大阪)府)$")
_ROMAJI_SUFFIX = re.compile(
    r"[- ](?:shi|gun|ku|machi|cho|mura|son|ken|shicho|city|county|ward|town|village|prefecture)$",
    re.IGNORECASE,
)
_BRACKET = re.compile(r"\s*[(（]([^)）]*)[)）]?")
_PART_OF = re.compile("(.+市) ?(.+区)|(.+?郡) ?(.+[町村])")


class PlaceName(NamedTuple):
    """The ways to write one name, without its suffix."""

    spellings: tuple[str, ...]
    suffix: str = ""
    """A key of SUFFIXES, or nothing."""
    kana: str = ""


class Place(NamedTuple):
    """A code's name, and the places that may be named to tell it from another of that name."""

    code: str
    name: PlaceName
    part_of: PlaceName | None
    """A ward's city or a region's Hokkaido: what a station may give in place of the name."""
    within: tuple[PlaceName, ...]
    """Its prefecture, its gun, or whatever its name has in brackets."""


def places_of(field: ExchangeField) -> Iterator[Place]:
    """Yield a place for each named code. The tables supply the readings that a name lacks."""
    if field.shape == CITIES:
        yield from (_city(number, field.codes.get(number)) for number in field.named_codes)
        return
    named = {text: code.name for text, code in field.codes.items() if any(code.name)}
    areas = {area.name: code for code, area in jarl_tables.areas().items()}
    found = _look_up({name.ja for name in named.values() if name not in areas})
    for code, name in named.items():
        if name not in areas:
            yield _place(code, name, found.get(name.ja))
        elif len(areas[name]) == 3:
            yield _place(code, name, None)._replace(part_of=_prefecture(jarl_tables.HOKKAIDO))
        else:
            yield _place(code, name, None)


def towns_of(field: ExchangeField) -> Iterator[Place]:
    """Yield each town and village with the number of its gun, for a field of city numbers.

    Hokkaido has several gun of one name, and a town in one of them is given the numbers of all.
    """
    gun: dict[tuple[str, str], list[str]] = {}
    for number in field.named_codes:
        if len(number) == 5 and (known := city_table.city(number)):
            gun.setdefault((number[:2], _BRACKET.sub("", known.name.ja)), []).append(number)
    for town in city_table.municipalities():
        for number in gun.get((town.prefecture, _split(town.name)[0]), ()):
            yield _place(number, Name(town.name, town.name), town)


def _city(number: str, own: Code | None) -> Place:
    """Return the place of a city number, which the user's list may have named."""
    city = city_table.city(number)
    japanese, kana = (city.name.ja, city.kana) if city else ("", "")
    if own or not japanese.endswith(("市", "郡")):
        name = own.name if own else Name(japanese, japanese)
        return _place(number, name, Municipality(number[:2], japanese, kana))
    # A short cut for four places in five, since the operator waits for the first search.
    stem, suffix = japanese[:-1], japanese[-1]
    plain = PlaceName((stem, kana.removesuffix(SUFFIXES[suffix][0])), suffix, kana)
    return Place(number, plain, None, (_prefecture(number[:2]),))


def _place(code: str, name: Name, known: Municipality | None) -> Place:
    parent, own = _split(name.ja)
    known_parent, known_own = _split(known.name if known else "")
    parent_kana, _space, kana = (known.kana if known else "").rpartition(" ")
    english = _ROMAJI_SUFFIX.sub("", _BRACKET.sub("", name.en)) if name.en != name.ja else ""
    parent = parent or known_parent
    if parent:
        english = english.rpartition(" ")[2]
    own_name = _name((_ROMAJI_SUFFIX.sub("", own), english, known_own), kana)
    within = [_prefecture(known.prefecture)] if known else []
    within += map(_area, _BRACKET.findall(f"{name.ja} {name.en}"))
    if parent.endswith("郡"):
        within.append(_name((parent,), parent_kana))
    part_of = _name((parent,), parent_kana) if parent.endswith("市") else None
    return Place(code, own_name, part_of, tuple(dict.fromkeys(within)))


def _split(japanese: str) -> tuple[str, str]:
    """Split a name into its city or gun, if it begins with one, and the rest."""
    bare = _BRACKET.sub("", japanese)
    found = _PART_OF.fullmatch(bare)
    return (found[1] or found[3], found[2] or found[4]) if found else ("", bare)


def _name(written: tuple[str, ...], kana: str = "") -> PlaceName:
    suffix = next((found[0] for text in written if (found := _SUFFIX.search(text))), "")
    ending = next((end for end in SUFFIXES.get(suffix, ()) if kana.endswith(end)), "")
    stems = (*(text.removesuffix(suffix) for text in written), kana.removesuffix(ending))
    return PlaceName(tuple(dict.fromkeys(filter(None, stems))), suffix, kana)


@cache
def _prefecture(number: str) -> PlaceName:
    return _name(jarl_tables.prefectures()[number])


@cache
def _area(written: str) -> PlaceName:
    """Return a name in brackets, in both languages if it is a prefecture or a Hokkaido region."""
    names = (*jarl_tables.prefectures().values(), *(a.name for a in jarl_tables.areas().values()))
    return _name(next((name for name in names if written in name), (written,)))


def _look_up(names: set[str]) -> dict[str, Municipality]:
    """Find places in the tables by their Japanese names, with or without a suffix.

    Of several with one name, take the one in the prefecture that has most of the other names.
    """
    if not names:
        return {}
    prefectures = [
        Municipality(number, name.ja, name.en) for number, name in jarl_tables.prefectures().items()
    ]
    regions = [
        Municipality(jarl_tables.HOKKAIDO, area.name.ja, area.name.en)
        for number, area in jarl_tables.areas().items()
        if len(number) == 3
    ]
    known = [*prefectures, *regions, *city_table.municipalities()]
    keys = romanise("\n".join(_split(place.name)[1] for place in known)).split("\n")
    by_name: dict[str, list[Municipality]] = {}
    for key, place in zip(keys, known, strict=True):
        for spelling in {key, _SUFFIX.sub("", key)}:
            by_name.setdefault(spelling, []).append(place)
    candidates = {
        name: [
            place
            for place in by_name.get(romanise(_split(name)[1]), ())
            if place.name.startswith(_split(name)[0])
        ]
        for name in names
    }
    votes = Counter(p for places in candidates.values() for p in {x.prefecture for x in places})
    return {
        name: max(places, key=lambda place: votes[place.prefecture])
        for name, places in candidates.items()
        if places
    }
