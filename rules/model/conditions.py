"""The conditions that say which QSOs a rule applies to."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from fnmatch import translate
from functools import cached_property
from typing import NamedTuple

from rules.common.i18n import _
from rules.model.bands import bands_in_words, modes_in_words
from rules.model.calls import call_area, home_call, is_qrp
from rules.model.exchange import Exchange, Number
from rules.model.exchange_fields import ExchangeField
from rules.model.qso import Qso

ABROAD = "abroad"
CALL_AREA = "call_area"
WHOLE_NUMBER = "number"

_MAX_COMPARED = 20


@dataclass(frozen=True)
class CodeSet:
    """A set of codes or calls, given one by one, as ranges of numbers, or with `*` and `?`."""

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
        """Whether the set has the call, with or without its portable designator.

        Every way of signing low power, such as /Q or /1QRP, also counts as /QRP.
        """
        home = home_call(call)
        return call in self or home in self or (is_qrp(call) and f"{home}/QRP" in self)

    def covers(self, other: "CodeSet") -> bool:
        """Whether this set is sure to contain all of `other`. False where it is hard to tell."""
        rest = frozenset[str]().union(*other.sets).difference(*self.sets)
        return (
            len(rest) <= _MAX_COMPARED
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
    """A QSO with its received and sent numbers parsed, ready to be matched to conditions."""

    qso: Qso
    theirs: Number
    mine: Number | None
    my_call: str

    def shares(self, field_id: str) -> bool:
        """Whether both stations have the same value of a field, or the same call area."""
        if field_id == CALL_AREA:
            return (call_area(self.qso.call) or ABROAD) == call_area(self.my_call)
        value = self.theirs.parts.get(field_id)
        return bool(value and self.mine and self.mine.parts.get(field_id) == value)


@dataclass(frozen=True)
class Conditions:
    """The conditions under which a rule applies to a QSO.

    All of them have to hold, and an empty one sets no limit. The attributes are named after the
    keys of a rule file.
    """

    bands: frozenset[str] = frozenset()
    modes: frozenset[str] = frozenset()
    my: frozenset[str] = frozenset()
    their: frozenset[str] = frozenset()
    their_area: frozenset[str] = frozenset()
    their_area_or_home: frozenset[str] = frozenset()
    my_area: frozenset[str] = frozenset()
    my_area_or_home: frozenset[str] = frozenset()
    their_call: CodeSet | None = None
    my_call: CodeSet | None = None
    received: tuple[tuple[str, CodeSet], ...] = ()
    sent: tuple[tuple[str, CodeSet], ...] = ()
    same: tuple[str, ...] = ()
    unless: "Conditions | None" = None
    """Conditions that must not all hold. They are either all on the entrant, or all on the QSO."""

    def allows(self, band: str, mode: str) -> bool:
        """Whether the band and mode conditions hold."""
        return (not self.bands or band in self.bands) and (not self.modes or mode in self.modes)

    def is_for(self, my_class: str, my_call: str | None = None) -> bool:
        """Whether the conditions on the entrant hold. With no call, any call will do."""
        if self.my and my_class not in self.my:
            return False
        unless = self.unless if self.unless and self.unless.is_on_entrant else None
        is_known = unless and (my_call is not None or not unless.depends_on_own_call)
        if unless and is_known and unless.is_for(my_class, my_call):
            return False
        return my_call is None or (
            (not self.my_call or self.my_call.has_call(my_call))
            and (not self.my_area or (call_area(my_call) or ABROAD) in self.my_area)
            and (not self.my_area_or_home or _is_in_or_from(my_call, self.my_area_or_home))
        )

    @property
    def is_on_entrant(self) -> bool:
        return bool(self.my) or self.depends_on_own_call

    @property
    def depends_on_own_call(self) -> bool:
        return bool(self.my_call or self.my_area or self.my_area_or_home)

    @property
    def depends_on_call(self) -> bool:
        own = self.their_area or self.their_area_or_home or self.their_call
        return bool(own or CALL_AREA in self.same or (self.unless and self.unless.depends_on_call))

    @property
    def depends_on_sent(self) -> bool:
        return bool(self.sent or self.same or (self.unless and self.unless.depends_on_sent))

    def matches(self, parsed: ParsedQso) -> bool:
        """Whether a QSO meets every condition except those that `is_for` tests."""
        qso, calls = parsed.qso, self.their_call
        return (
            self.allows(qso.band, qso.mode)
            and (not self.their or parsed.theirs.station_class.id in self.their)
            and (not self.their_area or (call_area(qso.call) or ABROAD) in self.their_area)
            and (not self.their_area_or_home or _is_in_or_from(qso.call, self.their_area_or_home))
            and (not calls or calls.has_call(qso.call))
            and (not self.received or has_values(parsed.theirs, self.received))
            and (not self.sent or has_values(parsed.mine, self.sent))
            and (not self.same or all(map(parsed.shares, self.same)))
            and (not self.unless or self.unless.is_on_entrant or not self.unless.matches(parsed))
        )

    def covers(self, other: "Conditions") -> bool:
        """Whether every QSO that matches `other` is sure to match this too."""
        return all(map(_covers, vars(self).values(), vars(other).values()))

    def in_words(self, exchange: Exchange) -> str:
        """Describe the conditions in the user's language."""

        def classes(ids: frozenset[str]) -> str:
            return _(" or ").join(str(c.name) for c in exchange.classes.values() if c.id in ids)

        def areas(names: frozenset[str]) -> str:
            return ", ".join(_("abroad") if name == ABROAD else name for name in sorted(names))

        same = (_("call area") if p == CALL_AREA else exchange.parts[p].name for p in self.same)
        conditions = (
            (_("on {what}"), bands_in_words(self.bands)),
            (_("in {what}"), modes_in_words(self.modes)),
            (_("as {what}"), classes(self.my)),
            (_("your call: {what}"), str(self.my_call or "")),
            (_("your call area: {what}"), areas(self.my_area)),
            (_("you are in or from area {what}"), areas(self.my_area_or_home)),
            (_("with {what}"), classes(self.their)),
            (_("their call area: {what}"), areas(self.their_area)),
            (_("they are in or from area {what}"), areas(self.their_area_or_home)),
            (_("their call: {what}"), str(self.their_call or "")),
            (_("they send {what}"), values_in_words(self.received, exchange)),
            (_("you send {what}"), values_in_words(self.sent, exchange)),
            (_("same as yours: {what}"), ", ".join(map(str, same))),
            (_("unless {what}"), self.unless.in_words(exchange) if self.unless else ""),
        )
        return "; ".join(template.format(what=what) for template, what in conditions if what)


def _is_in_or_from(call: str, areas: frozenset[str]) -> bool:
    """Whether a station operates in one of the call areas, or has its home call from one."""
    return any((call_area(one) or ABROAD) in areas for one in (call, home_call(call)))


def _covers(wide: object, narrow: object) -> bool:
    if not wide or wide == narrow:
        return True
    if isinstance(wide, CodeSet) and isinstance(narrow, CodeSet):
        return wide.covers(narrow)
    return isinstance(wide, frozenset) and isinstance(narrow, frozenset) and wide > narrow > set()


def has_values(number: Number | None, wanted: Iterable[tuple[str, CodeSet]]) -> bool:
    """Whether a number has each of the wanted fields, with one of its wanted values."""
    fields = {**number.parts, WHOLE_NUMBER: number.text} if number else {}
    return all(field_id in fields and fields[field_id] in values for field_id, values in wanted)


def values_in_words(wanted: Iterable[tuple[str, CodeSet]], exchange: Exchange) -> str:
    """Describe the values that a condition wants of each field."""
    fields = exchange.parts
    return "; ".join(
        f"{fields[field_id].name}: {codes_in_words(values, fields[field_id])}"
        if field_id in fields
        else f"{_('Number')}: {values}"
        for field_id, values in wanted
    )


def codes_in_words(values: CodeSet, field: ExchangeField) -> str:
    """List codes with their names. A kind of code is replaced by its members."""
    codes: list[str] = []
    for word in values.written:
        codes += sorted(field.kinds.get(word, [word]))
    return ", ".join(
        f"{code} {field.codes[code].name}".rstrip() if code in field.codes else code
        for code in codes
    )
