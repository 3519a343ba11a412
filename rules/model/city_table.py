"""The table of JARL's city, gun and ward numbers that comes with Noroshi. It is read on first use.

`scripts/cities` compiles it, and docs/cities.md names its sources.
"""

from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import NamedTuple

from rules.common.i18n import Name

TABLES = Path(__file__).parent.parent / "tables"
ABOLISHED = "abolished"
HAS_WARDS = "wards"


class City(NamedTuple):
    """A city, gun or ward that has or had a number."""

    name: Name
    kana: str
    """The reading, with a space between a city and its ward. Empty if abolished."""
    status: str
    """Empty for a current number, ABOLISHED, or HAS_WARDS for a city that sends its wards'."""


class Municipality(NamedTuple):
    """A place's name and its reading. A ward's begins with its city, and a town's with its gun."""

    prefecture: str
    name: str
    kana: str


def city(number: str) -> City | None:
    """Look up a number, whether current or not."""
    if (line := _lines().get(number)) is None:
        return None
    japanese, kana, english, *status = line.decode().split("\t")
    return City(Name(english, japanese or english), kana, "".join(status))


def cities() -> Iterator[tuple[str, City]]:
    """Yield every number, whether current or not, with its place."""
    return ((number, found) for number in _lines() if (found := city(number)))


@cache
def current_numbers(prefecture: str = "") -> tuple[str, ...]:
    """Return the numbers that stations send today, in one prefecture or in all."""
    if prefecture:
        return tuple(number for number in current_numbers() if number.startswith(prefecture))
    return tuple(number for number, line in _lines().items() if line.count(b"\t") == 2)


def municipalities() -> Iterator[Municipality]:
    """Yield every current city, gun, ward, town and village. The towns are read each time."""
    for number, line in _lines().items():
        japanese, kana, _rest = line.decode().split("\t", 2)
        if kana:
            yield Municipality(number[:2], japanese, kana)
    for row in (TABLES / "towns.tsv").read_text(encoding="utf-8").splitlines()[1:]:
        yield Municipality(*row.split("\t"))


def town_numbers() -> dict[tuple[str, str], str]:
    """Return, by prefecture and name, the JCG number of each town whose name does not tell it.

    Hokkaido has gun that share a name, and Tokyo's islands are in no gun.
    """
    lines = (TABLES / "town-numbers.tsv").read_text(encoding="utf-8").splitlines()[1:]
    return {(number[:2], name): number for number, name in map(str.split, lines)}


@cache
def _lines() -> dict[str, bytes]:
    """Return the rest of each line by its number. Undecoded, it takes a third of the memory."""
    rows = (line.split(b"\t", 1) for line in (TABLES / "cities.tsv").read_bytes().splitlines()[1:])
    return {number.decode(): rest for number, rest in rows}
