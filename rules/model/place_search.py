"""Finds a contest's codes by the names of their places, typed in romaji, kana or kanji."""

import re
from collections.abc import Collection
from typing import NamedTuple
from weakref import WeakKeyDictionary

from rules.common.i18n import Name
from rules.model.exchange import Exchange
from rules.model.exchange_fields import ExchangeField
from rules.model.place_index import Fit, PlaceIndex
from rules.model.place_names import places_of
from rules.model.place_spelling import romanise

MAX_NAME = 60

_ENGLISH_SUFFIX = re.compile(r" (?:city|county|ward|town|village|prefecture|pref)\b")
_indexes: WeakKeyDictionary[Exchange, dict[str, PlaceIndex]] = WeakKeyDictionary()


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

    A prefecture, city or gun before or after the name narrows the search. A single Latin letter
    and text that starts with a digit are no names, and are refused without reading any table.
    """
    romanised = _ENGLISH_SUFFIX.sub("", romanise(text.strip()[:MAX_NAME]))
    if not romanised[:1].isalpha() or (len(text.strip()) < 2 and text.isascii()):
        return []
    formats = (f for c in exchange.classes if c in class_ids for f in exchange.formats(c, band))
    fields = (exchange.parts[part] for part in dict.fromkeys(p for f in formats for p in f.parts))
    is_kana = romanised.isascii() and not re.search("[A-Za-zＡ-Ｚａ-ｚ]", text)
    found = [
        (fit, field, code)
        for field in fields
        if field.names_places
        for fit, code in _index(exchange, field).find(romanised, is_kana)
    ]
    found.sort(key=lambda hit: hit[0])
    return [
        PlaceMatch(field.id, code, field.named_codes[code].name, fit == Fit.WHOLE_NAME)
        for fit, field, code in found
    ]


def _index(exchange: Exchange, field: ExchangeField) -> PlaceIndex:
    indexes = _indexes.setdefault(exchange, {})
    if field.id not in indexes:
        indexes[field.id] = PlaceIndex(places_of(field))
    return indexes[field.id]
