"""Finds a contest's codes by the names of their places, typed in romaji, kana or kanji."""

import re
from collections import deque
from collections.abc import Callable, Collection, Iterable
from typing import NamedTuple

from rules.common.i18n import Name
from rules.common.text import narrow
from rules.model import city_table
from rules.model.exchange import Exchange
from rules.model.exchange_fields import CITIES, ExchangeField
from rules.model.place_index import Fit, PlaceIndex
from rules.model.place_names import Place, places_of, towns_of
from rules.model.place_spelling import romanise

MAX_NAME = 60

_NO_NAME = re.compile("[A-Za-z]|[ -~]*[0-9?][ -~]*")
_ENGLISH_SUFFIX = re.compile(r" (city|county|ward|town|village|prefecture|pref)\b")
_IN_JAPANESE = {"city": "shi", "county": "gun", "ward": "ku"}
_Places = Callable[[ExchangeField], Iterable[Place]]
_recent_indexes: deque[tuple[ExchangeField, _Places, PlaceIndex]] = deque(maxlen=16)


class PlaceMatch(NamedTuple):
    """A code whose place fits a typed name."""

    field_id: str
    code: str
    name: Name
    is_exact: bool
    """Whether the whole name was typed. That of a city with wards is exact for all of them."""


def find_places(
    exchange: Exchange, text: str, class_ids: Collection[str], band: str = ""
) -> list[PlaceMatch]:
    """Return the places that fit `text`, the best first, among those that the classes can send.

    A prefecture, city or gun before or after the name narrows the search. If nothing else fits,
    a town or village stands for the city number of its gun. Text that can be no name, such as one
    letter or `NN10M`, is refused without reading any table.
    """
    text = text.strip()[:MAX_NAME]
    romanised = _ENGLISH_SUFFIX.sub(lambda word: _IN_JAPANESE.get(word[1], ""), romanise(text))
    if not romanised[:1].isalpha() or _NO_NAME.fullmatch(narrow(text)):
        return []
    formats = (f for c in exchange.classes if c in class_ids for f in exchange.formats(c, band))
    fields = (exchange.parts[part] for part in dict.fromkeys(p for f in formats for p in f.parts))
    is_kana = romanised.isascii() and not re.search("[A-Za-z]", narrow(text))

    def search(among: Iterable[ExchangeField], places: _Places) -> list[PlaceMatch]:
        hits = [(f, *hit) for f in among for hit in _index(f, places).find(romanised, is_kana)]
        matches: dict[tuple[str, str], PlaceMatch] = {}
        for field, fit, code in sorted(hits, key=lambda hit: hit[1]):
            if (field.id, code) not in matches:
                match = PlaceMatch(field.id, code, _name(field, code), fit == Fit.WHOLE_NAME)
                matches[field.id, code] = match
        return list(matches.values())

    named = [field for field in fields if field.names_places]
    return search(named, places_of) or search((f for f in named if f.shape == CITIES), towns_of)


def _name(field: ExchangeField, code: str) -> Name:
    # Quicker than `named_codes`, which checks that the code is current.
    return (field.codes.get(code) or city_table.city(code) or field.named_codes[code]).name


def _index(field: ExchangeField, places: _Places) -> PlaceIndex:
    for known, known_places, index in tuple(_recent_indexes):  # a worker thread may add one
        if known is field and known_places is places:
            return index
    index = PlaceIndex(places(field))
    _recent_indexes.append((field, places, index))
    return index
