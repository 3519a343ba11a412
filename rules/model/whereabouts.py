"""What a call and a number say about where a station is."""

from rules.model import jarl_tables
from rules.model.call_parts import parse_call
from rules.model.calls import call_area
from rules.model.exchange import Exchange, Number
from rules.model.exchange_fields import CITIES

_MOVING_MARKS = frozenset(("P", "M", "MM", "AM", "A"))


def call_areas_of(exchange: Exchange, number: Number) -> frozenset[str]:
    """Return the call areas from which a number can be sent, or none if it does not tell."""
    for field_id, value in number.parts.items():
        field = exchange.parts[field_id]
        if field.shape == CITIES:
            return _call_areas((value[:2],))
        if value in field.codes and field.codes[value] == jarl_tables.areas().get(value):
            return _call_areas((value,))
    return _call_areas(number.station_class.prefectures)


def is_same_place(call: str, other: str) -> bool:
    """Whether two calls of one station have the same portable suffix. /QRP is none."""
    return call == other or _suffixes(call) == _suffixes(other)


def holds_elsewhere(exchange: Exchange, number: Number, call: str) -> bool:
    """Whether a station would still send `number` after moving to where `call` says it is."""
    fields = [exchange.parts[field_id] for field_id in number.parts]
    # Whoever enters the contest's home area may change class there.
    home = (_call_areas(one.prefectures) for one in exchange.classes.values())
    return (
        all(field.personal for field in fields)
        and not number.station_class.prefectures
        and not any(call_area(call) in areas for areas in home)
    )


def _suffixes(call: str) -> tuple[tuple[str, ...], bool]:
    places = parse_call(call).places
    return places, not places and not _MOVING_MARKS.isdisjoint(call.split("/"))


def _call_areas(codes: tuple[str, ...]) -> frozenset[str]:
    return frozenset(jarl_tables.call_areas()[code] for code in codes)
