"""Invents calls, and numbers that are valid in an entry's contest, for `noroshi demo`."""

import random
from collections.abc import Iterator
from string import ascii_uppercase
from typing import NamedTuple

from rules.checks.call_checks import misfit_areas
from rules.model.entry import Entry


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


def likely_numbers(entry: Entry, band: str = "") -> list[list[str]]:
    """Return some valid numbers for each class of station that the entrant may work."""
    exchange, found = entry.contest.exchange, []
    for name in sorted(entry.station_class.works):
        numbers = list(exchange.numbers_of(name, band))
        samples = [exchange.sample(fmt) for fmt in exchange.formats(name, band)]
        # Where the numbers are ages, this leaves out the children and the very old.
        found.append(numbers[18:80] or numbers or samples)
    return [numbers for numbers in found if numbers]


def invented_stations(entry: Entry, band: str, dice: random.Random) -> Iterator[Station]:
    """Yield stations without end. Each call's area suits its number, where one can."""
    exchange, numbers = entry.contest.exchange, likely_numbers(entry, band) or [[""]]
    while True:
        text = dice.choice(dice.choice(numbers))
        call, number = invented_call(dice), exchange.number(text, band)
        if number and (areas := misfit_areas(entry, call, number)):
            call = call[:2] + areas[0] + call[3:]
        yield Station(call, text)
