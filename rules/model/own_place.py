"""Lets an entrant give their own number by its place name, and says what a number stands for."""

import re
from collections.abc import Collection, Iterator

from rules.common.errors import NoroshiError
from rules.common.i18n import _
from rules.common.text import half_width
from rules.model.exchange import Exchange, Number
from rules.model.typed_exchange import ExchangeReader

_MOST_LISTED = 30
# Only a name is forgiven: `10M 20M` is a slip that the entrant has to see.
_HAS_NAME = re.compile(r"[0-9 ]*(?=.*(?:[A-Za-z]{3}|[^\x00-\x7f]))[^0-9]+")


class PlaceNameError(NoroshiError):
    """A place name that does not make one whole number. The message lists those that fit."""


def number_by_name(
    exchange: Exchange, typed: str, class_ids: Collection[str], band: str, usual_band: str
) -> str:
    """Return the number that text like `tokyo M` stands for on `band`, or "" if it has no name.

    `gifu M` may be the prefecture on one band and the city on another: `usual_band` decides.
    Raises PlaceNameError if several places fit or a part of the number is lacking.
    """
    if not _HAS_NAME.fullmatch(half_width(typed)):
        return ""
    own = Exchange(exchange.parts, {class_id: exchange.classes[class_id] for class_id in class_ids})
    reading = ExchangeReader(own, class_ids, band, "SSB").read(typed)
    if reading.is_valid or not reading.candidates:
        return reading.number if reading.is_valid else ""
    usual = ExchangeReader(own, class_ids, band or usual_band, "SSB").read(typed)
    if usual.is_valid and any(usual.number in one.numbers for one in reading.candidates):
        return usual.number
    problem = (
        _("'{text}' fits several places. Add the prefecture or the city, or type the number.")
        if reading.is_ambiguous
        else _("'{text}' is only a part of the number. Add the rest.")
    )
    listed = list(map(str, reading.candidates))
    listed[_MOST_LISTED:] = ["..."] * (len(listed) > _MOST_LISTED)
    raise PlaceNameError(problem.format(text=typed.strip()) + "\n" + ", ".join(listed))


def own_number_lines(exchange: Exchange, sent: str, class_ids: Collection[str]) -> list[str]:
    """Return a line with the place of each stored number that has one, and any doubt about it."""
    lines = []
    for number in _numbers(exchange, sent, class_ids):
        if exchange.place_name(number, fixed_only=True):
            lines.append(f"{number.text} = {exchange.place_name(number)}")
        lines += filter(None, [exchange.number_doubt(number)])
    return list(dict.fromkeys(lines))


def own_number_doubts(exchange: Exchange, sent: str, class_ids: Collection[str]) -> list[str]:
    """Return a sentence for each stored number whose city is unknown or abolished."""
    doubts = map(exchange.number_doubt, _numbers(exchange, sent, class_ids))
    return list(dict.fromkeys(filter(None, doubts)))


def _numbers(exchange: Exchange, sent: str, class_ids: Collection[str]) -> Iterator[Number]:
    for item in sent.split(","):
        parsed = (exchange.sent_by(item.rpartition("=")[2], class_id) for class_id in class_ids)
        if number := next(filter(None, parsed), None):
            yield number
