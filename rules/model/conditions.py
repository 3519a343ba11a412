"""The conditions that say which QSOs a rule applies to."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from fnmatch import translate
from functools import cached_property
from typing import NamedTuple

from rules.common.i18n import _
from rules.model.bands import bands_in_words, modes_in_words
from rules.model.calls import call_area, home_call
from rules.model.exchange import Exchange, Number
from rules.model.exchange_fields import ExchangeField
from rules.model.qso import Qso

ABROAD = "abroad"
CALL_AREA = "call_area"
WHOLE_NUMBER = "number"

_MOST_COMPARED = 20


@dataclass(frozen=True)
class CodeSet:
    """Codes or calls, given one by one, as ranges of numbers, or with `*` and `?`."""

    written: tuple[str, ...]
    sets: tuple[frozenset[str], ...]
    ranges: tuple[range, ...]
    wildcards: tuple[str, ...]

    def __contains__(self, text: str) -> bool:
        return (
            any(text in exact for exact in self.sets)
            or (text.isdecimal() and any(int(text) in numbers for numbers in self.ranges))
            or bool(self.wildcards and self._pattern.match(text))
        )

    def has_call(self, call: str) -> bool:
        return call in self or home_call(call) in self

    def covers(self, other: "CodeSet") -> bool:
        """Whether all that `other` holds is sure to be here too."""
        rest = frozenset[str]().union(*other.sets).difference(*self.sets)
        return (
            len(rest) <= _MOST_COMPARED
            and all(text in self for text in rest)
            and set(other.ranges) <= set(self.ranges)
            and set(other.wildcards) <= set(self.wildcards)
        )

    @cached_property
    def _pattern(self) -> re.Pattern[str]:
        return re.compile("|".join(map(translate, self.wildcards)))

    def __str__(self) -> str:
        return ", ".join(self.written)


class ParsedQso(NamedTuple):
    """A QSO with a valid number, and both sides of it."""

    qso: Qso
    theirs: Number
    mine: Number | None
    my_call: str

    def shares(self, part: str) -> bool:
        if part == CALL_AREA:
            return (call_area(self.qso.call) or ABROAD) == call_area(self.my_call)
        value = self.theirs.parts.get(part)
        return bool(value and self.mine and self.mine.parts.get(part) == value)


@dataclass(frozen=True)
class Conditions:
    """All its conditions have to hold. An empty one sets no limit."""

    bands: frozenset[str] = frozenset()
    modes: frozenset[str] = frozenset()
    my: frozenset[str] = frozenset()
    their: frozenset[str] = frozenset()
    their_area: frozenset[str] = frozenset()
    their_call: CodeSet | None = None
    my_call: CodeSet | None = None
    received: tuple[tuple[str, CodeSet], ...] = ()
    sent: tuple[tuple[str, CodeSet], ...] = ()
    same: tuple[str, ...] = ()

    def allows(self, band: str, mode: str) -> bool:
        return (not self.bands or band in self.bands) and (not self.modes or mode in self.modes)

    def is_for(self, my_class: str, my_call: str | None = None) -> bool:
        """The conditions that hold for a whole log or not at all. With no call, any will do."""
        return (not self.my or my_class in self.my) and (
            my_call is None or not self.my_call or self.my_call.has_call(my_call)
        )

    @property
    def looks_at_call(self) -> bool:
        return bool(self.their_area or self.their_call or CALL_AREA in self.same)

    @property
    def looks_at_sent(self) -> bool:
        return bool(self.sent or self.same)

    def matches(self, contact: ParsedQso) -> bool:
        """Every condition but those of `is_for`."""
        qso, calls = contact.qso, self.their_call
        return (
            self.allows(qso.band, qso.mode)
            and (not self.their or contact.theirs.station_class.id in self.their)
            and (not self.their_area or (call_area(qso.call) or ABROAD) in self.their_area)
            and (not calls or calls.has_call(qso.call))
            and (not self.received or has_values(contact.theirs, self.received))
            and (not self.sent or has_values(contact.mine, self.sent))
            and (not self.same or all(map(contact.shares, self.same)))
        )

    def covers(self, other: "Conditions") -> bool:
        """Whether every QSO that matches `other` is sure to match this too."""
        return all(map(_covers, vars(self).values(), vars(other).values()))

    def in_words(self, exchange: Exchange) -> str:
        def classes(ids: frozenset[str]) -> str:
            return _(" or ").join(str(c.name) for c in exchange.classes.values() if c.id in ids)

        same = (_("call area") if p == CALL_AREA else exchange.parts[p].name for p in self.same)
        conditions = (
            (_("on {what}"), bands_in_words(self.bands)),
            (_("in {what}"), modes_in_words(self.modes)),
            (_("as {what}"), classes(self.my)),
            (_("your call: {what}"), str(self.my_call or "")),
            (_("with {what}"), classes(self.their)),
            (_("their call area: {what}"), ", ".join(sorted(self.their_area))),
            (_("their call: {what}"), str(self.their_call or "")),
            (_("they send {what}"), values_in_words(self.received, exchange)),
            (_("you send {what}"), values_in_words(self.sent, exchange)),
            (_("same as yours: {what}"), ", ".join(map(str, same))),
        )
        return "; ".join(words.format(what=what) for words, what in conditions if what)


def _covers(wide: object, narrow: object) -> bool:
    if not wide or wide == narrow:
        return True
    if isinstance(wide, CodeSet) and isinstance(narrow, CodeSet):
        return wide.covers(narrow)
    return isinstance(wide, frozenset) and isinstance(narrow, frozenset) and wide > narrow > set()


def has_values(number: Number | None, wanted: Iterable[tuple[str, CodeSet]]) -> bool:
    parts = {**number.parts, WHOLE_NUMBER: number.text} if number else {}
    return all(part in parts and parts[part] in values for part, values in wanted)


def values_in_words(wanted: Iterable[tuple[str, CodeSet]], exchange: Exchange) -> str:
    parts = exchange.parts
    return "; ".join(
        f"{parts[part].name}: {codes_in_words(values, parts[part])}"
        if part in parts
        else f"{_('Number')}: {values}"
        for part, values in wanted
    )


def codes_in_words(values: CodeSet, part: ExchangeField) -> str:
    """Each code with its name, and a kind as the codes that are of it."""
    codes: list[str] = []
    for word in values.written:
        codes += sorted(part.kinds.get(word, [word]))
    return ", ".join(
        f"{code} {part.codes[code].name}".rstrip() if code in part.codes else code for code in codes
    )
