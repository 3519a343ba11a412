"""Invents calls, and numbers that are valid in an entry's contest, for `noroshi demo`."""

import random
from collections.abc import Iterator, Sequence
from string import ascii_uppercase
from typing import NamedTuple

from rules.checks.call_checks import misfit_areas
from rules.model.entry import Entry
from rules.model.exchange_fields import ExchangeField

_AGES, _SERIALS = range(18, 80), range(1, 100)


class Station(NamedTuple):
    """An invented station."""

    call: str
    number: str


def invented_call(dice: random.Random) -> str:
    return (
        dice.choice(("JA", "JE", "JF", "JG", "JH", "JR"))
        + dice.choice("2222113345670")
        + "".join(dice.choices(ascii_uppercase, k=3))
    )


def invented_number(entry: Entry, band: str, dice: random.Random) -> str:
    """Return a valid number of a station that the entrant may work, in Japan if there are any."""
    exchange = entry.contest.exchange
    names = sorted(entry.station_class.works)
    names = [name for name in names if not exchange.classes[name].abroad] or names
    if not (formats := [fmt for name in names for fmt in exchange.formats(name, band)]):
        return ""
    fmt = dice.choice(formats)
    return fmt.fill({name: dice.choice(_likely_values(exchange.parts[name])) for name in fmt.parts})


def invented_stations(entry: Entry, band: str, dice: random.Random) -> Iterator[Station]:
    """Yield stations without end. Each call's area suits its number, where one can."""
    while True:
        text = invented_number(entry, band, dice)
        call, number = invented_call(dice), entry.contest.exchange.number(text, band)
        if number and number.station_class.abroad:
            call = "W" + call[2:]
        elif number and (areas := misfit_areas(entry, call, number)):
            call = call[:2] + areas[0] + call[3:]
        yield Station(call, text)


def _likely_values(field: ExchangeField) -> Sequence[str]:
    if field.serial:
        return [field.as_serial(serial) for serial in _SERIALS]
    if field.personal and field.shape == "digits" and field.lengths == (2,):
        return [str(age) for age in _AGES]
    return field.values or list(field.named_codes) or [field.sample]
