"""JARL's city, gun and ward numbers (JCC and JCG): their format, and which are in use."""

import re
from collections.abc import Container

from rules.common.i18n import _
from rules.model import city_table

_NUMBER = re.compile(r"(0[1-9]|[1-3][0-9]|4[0-7])((?!00)[0-9]{2}|0(?!00))((?!00)[0-9]{2})?")
_COMPLETE_SHARE = 0.75


def is_city_number(text: str) -> bool:
    """Whether `text` has the format of a city, gun or ward number.

    That is a prefecture's two digits, then two for a city, three for a gun or four for a ward.
    """
    return 4 <= len(text) <= 6 and _NUMBER.fullmatch(text) is not None


def needs_ward(number: str) -> bool:
    """Whether a number is that of a city whose stations send the numbers of its wards."""
    city = city_table.city(number)
    return city is not None and city.status == city_table.HAS_WARDS


def city_doubt(number: str, own_list: Container[str]) -> str:
    """Return a sentence on why no station should send a well-formed number, or "".

    The user's own list overrules the table.
    """
    if number in own_list:
        return ""
    city = city_table.city(number)
    if city is None:
        text = _("No city, gun or ward has the number {number}.")
    elif city.status == city_table.ABOLISHED:
        text = _("{number} ({name}) is abolished.")
    elif city.status == city_table.HAS_WARDS:
        text = _("{number} needs two more digits, for the ward.")
    elif own_list and _is_left_out(number, own_list):
        text = _("{number} is not in your city list.")
    else:
        return ""
    return text.format(number=number, name=city and city.name)


def _is_left_out(number: str, own_list: Container[str]) -> bool:
    """Whether a list that lacks a number has most others of its kind in its prefecture.

    Such a list is newer than the table. A shorter one only adds to it.
    """
    peers = [n for n in city_table.current_numbers(number[:2]) if len(n) == len(number)]
    return sum(peer in own_list for peer in peers) >= _COMPLETE_SHARE * len(peers)
