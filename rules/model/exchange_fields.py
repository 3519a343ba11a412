"""The fields that contest numbers are made of. A rule file calls them `parts`."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from rules.common.i18n import Name
from rules.model import city_table
from rules.model.cities import city_doubt, is_city_number
from rules.model.words import is_text

SHAPES: dict[str, Callable[[str], bool]] = {
    "digits": str.isdigit,
    "letters": str.isalpha,
    "characters": str.isalnum,
    "text": is_text,
}
CITIES, TEXT = "cities", "text"


class Code(NamedTuple):
    """What a listed value of a field, such as a prefecture number, stands for."""

    name: Name
    kind: str = ""
    counts_as: str = ""
    """The multiplier that it gives, where that is not the code itself."""


class _CityCodes(Mapping[str, Code]):
    """The current city numbers of some prefectures, with a user's list laid over the table."""

    def __init__(self, prefectures: tuple[str, ...], own: Mapping[str, Code]) -> None:
        self._prefectures, self._own = frozenset(prefectures), own

    def __getitem__(self, number: str) -> Code:
        if number[:2] in self._prefectures:
            if number in self._own:
                return self._own[number]
            if (city := city_table.city(number)) and not city_doubt(number, self._own):
                return Code(city.name)
        raise KeyError(number)

    def __iter__(self) -> Iterator[str]:
        return iter(self._numbers)

    def __len__(self) -> int:
        return len(self._numbers)

    @cached_property
    def _numbers(self) -> list[str]:
        numbers = [n for n in city_table.current_numbers() if n[:2] in self._prefectures]
        if self._own:
            numbers = [n for n in {*numbers, *self._own} if n in self]
        # As in JARL's lists, a prefecture's gun follow its cities and wards.
        return sorted(numbers, key=lambda number: (number[:2], len(number) == 5, number))


@dataclass(frozen=True)
class ExchangeField:
    """One field of a number: a code from a table, a city number, digits, letters or text."""

    id: str
    name: Name
    codes: Mapping[str, Code]
    """For city numbers, the user's list. It never decides a score, as it may be on one Pi only."""
    lengths: tuple[int, ...]
    """Longest first."""
    shape: str = ""
    """One of SHAPES, CITIES, or nothing for a table."""
    prefectures: tuple[str, ...] = ()
    """The prefectures whose city numbers are valid."""
    serial: str = ""
    """For a serial number, `log` or `band`: within what it counts up."""
    varies: bool = False
    """Whether one station may rightly send different values."""
    personal: bool = False
    """Whether it goes with the operator, as an age does, wherever the station is."""
    has_words: bool = False
    """Whether its codes are words, such as 高岡市, which have other spellings."""

    @property
    def names_places(self) -> bool:
        """Whether its names are worth searching, unlike a power letter's `up to 5 W`."""
        return bool(self.prefectures or self.codes) and not (self.varies and self.lengths == (1,))

    def accepts(self, value: str) -> bool:
        if not self.shape:
            return value in self.codes
        if self.shape == CITIES:
            return value[:2] in self.prefectures and is_city_number(value)
        is_in_script = value.isascii() or self.shape == TEXT
        return len(value) in self.lengths and is_in_script and SHAPES[self.shape](value)

    @cached_property
    def named_codes(self) -> Mapping[str, Code]:
        """The codes in use today, with their names. Using those of cities reads the city table."""
        return _CityCodes(self.prefectures, self.codes) if self.shape == CITIES else self.codes

    def name_of(self, value: str) -> str:
        """Return what a value stands for, even if it is an abolished city number, or ""."""
        known = self.codes.get(value) or (self.shape == CITIES and city_table.city(value))
        return str(known.name) if known else ""

    def doubt(self, value: str) -> str:
        """Return a sentence on why a valid value is probably miscopied, or ""."""
        return city_doubt(value, self.codes) if self.shape == CITIES else ""

    def multiplier(self, value: str) -> str:
        """Return the multiplier that a value counts as."""
        code = self.codes.get(value)
        return (code and code.counts_as) or value

    @cached_property
    def values(self) -> tuple[str, ...]:
        """Every value, or none when there are too many to list."""
        if self.shape == "digits" and self.lengths in ((1,), (2,)):
            return tuple(f"{n:0{self.lengths[0]}}" for n in range(10 ** self.lengths[0]))
        if self.shape == "letters" and self.lengths == (1,):
            return tuple("ABCDEFGHIJKLMNOPQRSTUVWXYZ")
        return () if self.shape else tuple(self.codes)

    @cached_property
    def kinds(self) -> dict[str, frozenset[str]]:
        """The codes of each kind, by the kind's name."""
        codes: dict[str, list[str]] = {}
        for text, code in self.codes.items():
            codes.setdefault(code.kind, []).append(text)
        return {kind: frozenset(members) for kind, members in codes.items() if kind}

    def as_serial(self, serial: int) -> str:
        """Pad a serial number to the customary three digits, or as near as the field allows."""
        return str(serial).zfill(min(self.lengths, key=lambda length: abs(length - 3)))

    @property
    def sample(self) -> str:
        """A valid value, to show as an example."""
        if self.serial:
            return self.as_serial(1)
        if self.values:
            return self.values[len(self.values) // 4]
        if self.shape == CITIES:
            prefecture = self.prefectures[len(self.prefectures) // 5]
            # Hamamatsu (1802) and Sakai (2502) have wards, so their own numbers are not sent.
            return prefecture + ("03" if prefecture in ("18", "25") else "02")
        if self.shape == TEXT:
            return "TARO"[: self.lengths[0]]
        shortest = self.lengths[-1]
        return "1".zfill(shortest) if self.shape == "digits" else "ABCDEFGHIJ"[:shortest]
