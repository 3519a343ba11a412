"""The index in which the places of one exchange field are found by name."""

import re
from array import array
from bisect import bisect_left
from collections.abc import Container, Iterable, Iterator, Sequence
from enum import IntEnum

from rules.model.place_names import SUFFIXES, Place, PlaceName
from rules.model.place_spelling import reading, search_key, unfinished_keys, whole_keys

_SUFFIX_READINGS = {suffix: tuple(map(search_key, kana)) for suffix, kana in SUFFIXES.items()}
_ANY_SUFFIX = tuple(key for keys in _SUFFIX_READINGS.values() for key in keys)
_LONGEST_SUFFIX = max(map(len, _ANY_SUFFIX))
_MAX_LARGER_PLACES = 2


class Fit(IntEnum):
    """How well a place fits what was typed. The best is lowest."""

    WHOLE_NAME = 0
    START_OF_NAME = 1
    WITHIN = 2
    """Only a larger place that it lies in was named."""


class _NameIndex:
    """Finds names by their whole or their start, and returns their positions in a list."""

    def __init__(self, names: Sequence[PlaceName]) -> None:
        owners = [position for position, name in enumerate(names) for _text in name.spellings]
        texts = (text.replace("\n", " ") for name in names for text in name.spellings)
        keys = search_key("\n".join(texts)).split("\n") if owners else []
        entries = sorted({entry for entry in zip(keys, owners, strict=True) if entry[0]})
        self._keys = [key for key, _owner in entries]
        self._owners = array("I", (owner for _key, owner in entries))
        # A name that was given without a suffix may have any.
        endings = {s: (s, *keys) for s, keys in _SUFFIX_READINGS.items()}
        endings[""] = (*SUFFIXES, *_ANY_SUFFIX)
        self._endings = [endings[name.suffix] for name in names]

    def find(self, romanised: str) -> dict[int, Fit]:
        found = dict.fromkeys(self.whole(romanised), Fit.WHOLE_NAME)
        for key in (*whole_keys(romanised)[:1], *unfinished_keys(romanised)):
            for owner in self._starting_with(key):
                found.setdefault(owner, Fit.START_OF_NAME)
        # A long o written as `oh` before a vowel is the less likely reading.
        for key in () if found else whole_keys(romanised)[1:]:
            found.update(dict.fromkeys(self._starting_with(key), Fit.START_OF_NAME))
        return found

    def whole(self, romanised: str) -> list[int]:
        """Return the names that the text spells to the end, with or without their suffix."""
        for key in whole_keys(romanised):
            splits = self._stems_of(key)
            if found := [n for n, rest in splits if not rest or rest in self._endings[n]]:
                return found
        return []

    def _starting_with(self, key: str) -> Iterator[int]:
        if key:
            yield from self._between(key, key + "\U0010ffff")
        for owner, rest in self._stems_of(key):
            if any(ending.startswith(rest) for ending in self._endings[owner]):
                yield owner

    def _stems_of(self, key: str) -> Iterator[tuple[int, str]]:
        """Yield each name with which a key begins, and the rest, if a suffix could be so long."""
        for cut in range(max(1, len(key) - _LONGEST_SUFFIX), len(key) + 1):
            for owner in self._between(key[:cut], key[:cut] + "\0"):
                yield owner, key[cut:]

    def _between(self, first: str, end: str) -> Iterable[int]:
        return self._owners[bisect_left(self._keys, first) : bisect_left(self._keys, end)]


class PlaceIndex:
    """Finds places by their own names and those of the larger places that they lie in."""

    def __init__(self, places: Iterable[Place]) -> None:
        names: list[PlaceName] = []
        members: dict[PlaceName, list[int]] = {}
        divided: set[PlaceName] = set()
        self._codes: list[str] = []
        for position, place in enumerate(places):
            self._codes.append(place.code)
            names.append(place.name)
            if place.part_of:
                divided.add(place.part_of)
            for larger in filter(None, (place.part_of, *place.within)):
                members.setdefault(larger, []).append(position)
        self._names, self._larger = _NameIndex(names), _NameIndex(list(members))
        self._members = [array("I", positions) for positions in members.values()]
        self._is_divided = [larger in divided for larger in members]
        self._kana = "\n".join(name.kana for name in names)

    def find(self, romanised: str, is_kana: bool) -> list[tuple[Fit, str]]:
        """Return the codes that fit the text, in the field's order."""
        found = self._find(romanised, range(len(self._codes)), _MAX_LARGER_PLACES)
        whole = [position for position, fit in found.items() if fit == Fit.WHOLE_NAME]
        # おおの and `oono` are 大野 and not 小野, but `ono` may be either.
        if whole[1:] and (is_kana or re.search("o[ouh]|uu", romanised)):
            kana, typed = self._kana.split("\n"), reading(romanised)
            if alike := [n for n in whole if reading(kana[n]).startswith(typed)]:
                found |= {n: Fit.START_OF_NAME for n in whole if kana[n] and n not in alike}
        return [(fit, self._codes[position]) for position, fit in sorted(found.items())]

    def _find(self, text: str, among: Container[int], depth: int) -> dict[int, Fit]:
        """Search some places for a name, or for a name and up to `depth` larger places."""
        found = {n: fit for n, fit in self._by_one_name(text).items() if n in among}
        # `sakai m` may be the start of Sakaiminato, or of a ward of Sakai.
        may_be_two = " " in text.strip() and set(found.values()) == {Fit.START_OF_NAME}
        if not depth or (found and not may_be_two):
            return found
        for cut in range(1, len(text)):
            if text[cut - 1].isalpha() and (text[cut - 1] in "aiueonh" or text[cut - 1] > "z"):
                for position, fit in self._by_two_names(text[:cut], text[cut:], among, depth):
                    found[position] = min(fit, found.get(position, fit))
        return found

    def _by_one_name(self, text: str) -> dict[int, Fit]:
        found = self._names.find(text)
        for larger, fit in self._larger.find(text).items():
            # `kawasaki` names all of the city's wards, and not just Kawasaki-ku.
            if self._is_divided[larger] or fit == Fit.WHOLE_NAME:
                shared = fit if self._is_divided[larger] else Fit.WITHIN
                for position in self._members[larger]:
                    found[position] = min(shared, found.get(position, shared))
        return found

    def _by_two_names(
        self, first: str, second: str, among: Container[int], depth: int
    ) -> Iterator[tuple[int, Fit]]:
        """Search for a larger place and then a name, or for a name and then a larger place."""
        inside = {n for larger in self._larger.whole(first) for n in self._members[larger]}
        if inside := {n for n in inside if n in among}:
            yield from self._find(second, inside, depth - 1).items()
        if named := [n for n in self._names.whole(first) if n in among]:
            for larger, fit in self._larger.find(second).items():
                yield from ((n, fit) for n in named if n in self._members[larger])
