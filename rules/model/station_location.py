"""Finds the JCC or JCG code and the place name that a received number stands for."""

import re
from collections.abc import Iterator
from functools import cache
from string import ascii_uppercase
from typing import NamedTuple

from rules.model import city_table, jarl_tables
from rules.model.exchange import Exchange, Number
from rules.model.exchange_fields import CITIES, ExchangeField
from rules.model.jarl_tables import HOKKAIDO

# A gun, or a city with wards, and then one of its towns or wards.
_TWO_PARTS = re.compile("(.+?郡)(.+[町村])|(.+?市)(.+区)")
# The city table puts a prefecture or region after a name that several places have.
_QUALIFIER = re.compile(r"[(（].*")
_VARIANTS = str.maketrans("ヶヵ竈檜鯵龍", "ケカ釜桧鰺竜", " \u3000")


class Location(NamedTuple):
    """Where a station operates, as far as its number tells."""

    code: str = ""
    """JARL's number of the city, gun or ward. Empty if only a wider area is known."""
    name: str = ""
    """In Japanese, beginning with the prefecture."""


def location_of(exchange: Exchange, number: Number) -> Location:
    """Return the place from which a number is sent.

    A code of the contest's own goes by its name, since it may only look like a JCC number.
    """
    prefectures = number.station_class.prefectures
    found = [
        location
        for field_id, value in number.parts.items()
        if prefectures or not _is_home_field(exchange, field_id)
        if (location := _field_location(exchange.parts[field_id], value, prefectures))
    ]
    if found:
        return max(found, key=lambda location: (bool(location.code), len(location.name)))
    return Location(name=_prefecture(prefectures[0])) if len(prefectures) == 1 else Location()


def _is_home_field(exchange: Exchange, field_id: str) -> bool:
    """Whether a field lists the towns of the contest's home area.

    A station elsewhere that sends one of them names its former home, and not where it is.
    """
    field = exchange.parts[field_id]
    if field.shape == CITIES and len(field.prefectures) == len(jarl_tables.prefectures()):
        return False
    return not any(_areas().get(_key(code.name.ja)) for code in field.codes.values()) and any(
        one.prefectures and field_id in fmt.parts
        for one in exchange.classes.values()
        for fmt in one.formats
    )


def _field_location(
    field: ExchangeField, value: str, prefectures: tuple[str, ...]
) -> Location | None:
    if field.shape == CITIES:
        if value in field.codes:
            return Location(value, _with_prefecture(value[:2], field.codes[value].name.ja))
        city = city_table.city(value)
        if city is None or city.status == city_table.ABOLISHED:
            return None
        return Location(value, _with_prefecture(value[:2], city.name.ja))
    if value not in field.codes:
        return None
    name = _key(value if field.has_words else field.codes[value].name.ja)
    for table in (_areas, _municipalities):
        places = [
            location
            for prefecture, location in table().get(name, ())
            if not prefectures or prefecture in prefectures
        ]
        # A town's code is often its gun's number and a letter.
        places = [one for one in places if one.code == value.rstrip(ascii_uppercase)] or places
        if len(places) == 1:
            return places[0]
    return None


@cache
def _areas() -> dict[str, list[tuple[str, Location]]]:
    """Return the prefectures and Hokkaido's regions by their names, also without 県 or the like."""
    names = {code: area.name.ja for code, area in jarl_tables.areas().items()}
    areas = {}
    for code, name in (names | {HOKKAIDO: _prefecture(HOKKAIDO)}).items():
        prefecture = jarl_tables.prefecture_of_area(code)
        for spelling in (name, re.sub("[都府県]$", "", name)):
            areas[_key(spelling)] = [(prefecture, Location("", _with_prefecture(prefecture, name)))]
    return areas


@cache
def _municipalities() -> dict[str, list[tuple[str, Location]]]:
    """Return the cities, gun, wards and towns of each name, with their prefectures."""
    by_name: dict[str, list[tuple[str, Location]]] = {}
    for prefecture, name, code in _coded_municipalities():
        place = prefecture, Location(code, _with_prefecture(prefecture, name))
        parts = _TWO_PARTS.fullmatch(name)
        for spelling in (name, parts[2] or parts[4]) if parts else (name,):
            by_name.setdefault(_key(spelling), []).append(place)
    return by_name


def _coded_municipalities() -> Iterator[tuple[str, str, str]]:
    """Yield each place's prefecture, name and number. A town has the number of its gun."""
    numbers = {}
    for number, city in city_table.cities():
        if city.status != city_table.ABOLISHED:
            name = _QUALIFIER.sub("", city.name.ja)
            numbers[number[:2], name] = number
            yield number[:2], name, number
    listed = city_table.town_numbers()
    for prefecture, name, _kana in city_table.municipalities():
        if (prefecture, _QUALIFIER.sub("", name)) not in numbers:
            gun = name[: name.find("郡") + 1]
            number = listed.get((prefecture, name)) or numbers.get((prefecture, gun), "")
            yield prefecture, name, number


def _key(name: str) -> str:
    """Spell a name in one way, as rule sheets differ in characters such as ヶ and ケ."""
    return _QUALIFIER.sub("", name).translate(_VARIANTS)


def _prefecture(code: str) -> str:
    return jarl_tables.prefectures()[code].ja


def _with_prefecture(code: str, name: str) -> str:
    return _prefecture(code) + _QUALIFIER.sub("", name).removeprefix(_prefecture(code))
