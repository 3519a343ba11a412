"""Works out where an entrant operates, for the awards that each place has of its own."""

import re
from functools import cache

from logs.results.entrant import Entrant
from rules.common.text import half_width
from rules.model import city_table, jarl_tables
from rules.model.calls import call_area, is_japanese, is_portable
from rules.model.exchange import Exchange, Number
from rules.model.exchange_fields import CITIES


def usual_number(entrant: Entrant) -> Number | None:
    """Return the number that an entrant sent in most QSOs, if the log shows a valid one."""
    entry = entrant.entry
    return entry.contest.exchange.sent_by(entry.sent.partition(",")[0], entry.station_class.id)


def prefecture_of(entrant: Entrant) -> str | None:
    """Return JARL's number of the prefecture in which an entrant operates, or None if unknown.

    The number sent decides, else the summary's operating place, else a fixed station's address.
    """
    entry, number = entrant.entry, usual_number(entrant)
    if number and (prefecture := _in_number(entry.contest.exchange, number)):
        return prefecture
    if place := _in_text(entry.declared.get("place", "")):
        return place
    # An address may be only where letters go, so the call has to bear it out.
    home = None if is_portable(entrant.call) else _in_text(entry.declared.get("address", ""))
    return home if home and could_be_in(entrant, (home,)) else None


def could_be_in(entrant: Entrant, prefectures: tuple[str, ...]) -> bool:
    """Tell whether an entrant's call allows that it operates in one of these, or anywhere."""
    if not prefectures or not is_japanese(entrant.call):
        return is_japanese(entrant.call)
    area = call_area(entrant.call)
    return area is None or area in map(_call_area_of, prefectures)


def must_be_in(entrant: Entrant, prefectures: tuple[str, ...]) -> bool:
    """Tell whether the entrant's whole call area lies within these prefectures."""
    area = call_area(entrant.call)
    others = (code for code in jarl_tables.prefectures() if code not in prefectures)
    return area is not None and area not in map(_call_area_of, others)


def _call_area_of(prefecture: str) -> str:
    return jarl_tables.call_areas()[prefecture]


def _in_number(exchange: Exchange, number: Number) -> str | None:
    known = number.station_class.prefectures
    if len(known) == 1:
        return known[0]
    for field_id, value in number.parts.items():
        field = exchange.parts[field_id]
        if field.shape == CITIES or (len(value) > 3 and value[:2] in known):
            return value[:2]
        if value in field.codes and field.codes[value] == jarl_tables.areas().get(value):
            return jarl_tables.prefecture_of_area(value)
        if value in field.codes and (named := _in_text(field.codes[value].name.ja)):
            return named
    return None


def _in_text(text: str) -> str | None:
    """Return the only prefecture that a place or an address names, or whose city it begins with."""
    text = half_width(text).lower()
    found = {
        code
        for code, name in jarl_tables.prefectures().items()
        # Tokyo's full name has Kyoto's short one in it, so only whole names are looked for.
        if name.ja in text or text == name.ja[:-1] or re.search(rf"\b{name.en.lower()}\b", text)
    }
    if not found and (city := re.search("[^\x00-\x7f〒]+?市", text)):
        found = _prefectures_of_cities().get(city[0], set())
    return min(found) if len(found) == 1 else None


@cache
def _prefectures_of_cities() -> dict[str, set[str]]:
    cities: dict[str, set[str]] = {}
    for place in city_table.municipalities():
        if place.name.endswith("市"):
            cities.setdefault(place.name, set()).add(place.prefecture)
    return cities
