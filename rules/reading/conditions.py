"""Reads the keys that limit a rule in a rule file: bands, modes, conditions, periods, years."""

import re
from dataclasses import fields
from decimal import Decimal

from rules.bands import CONTEST_BANDS, MODES, band_range, mode_group
from rules.contest import Need, Period
from rules.dates import contest_time
from rules.errors import not_one_of
from rules.exchange import Exchange
from rules.parts import Part
from rules.qso import YEARS
from rules.strict import Table
from rules.text import code_text
from rules.when import ABROAD, CALL_AREA, WHOLE_NUMBER, Texts, When
from rules.words import _

CONDITIONS = tuple(field.name for field in fields(When))
YEAR_KEYS = ("first_year", "last_year")
MAX_RULES = 100
NUMBER_RANGE = re.compile(r"([0-9]{1,10})-([0-9]{1,10})")

_MODE_WORDS = {mode.lower(): (mode,) for mode in MODES} | {
    group: tuple(mode for mode in MODES if mode_group(mode) == group)
    for group in ("phone", "digital")
}


def read_bands(table: Table, key: str = "bands") -> frozenset[str]:
    return frozenset(band for word in table.words(key) for band in bands_of(word, table, key))


def bands_of(word: str, table: Table, key: str) -> tuple[str, ...]:
    if bands := band_range(word):
        return bands
    raise table.error(key, not_one_of(word, CONTEST_BANDS))


def read_modes(table: Table) -> frozenset[str]:
    modes: set[str] = set()
    for word in table.words("modes"):
        if word.lower() not in _MODE_WORDS:
            raise table.error("modes", not_one_of(word, _MODE_WORDS))
        modes.update(_MODE_WORDS[word.lower()])
    return frozenset(modes)


def read_years(table: Table) -> range:
    first = table.number("first_year", YEARS, YEARS[0])
    return range(first, table.number("last_year", range(first, YEARS.stop), YEARS[-1]) + 1)


def read_factors(table: Table, key: str) -> tuple[Decimal, ...]:
    words = table.words(key)
    if not all(re.fullmatch(r"[0-9]{1,3}(\.[0-9]{1,3})?", word) for word in words):
        raise table.error(key, _("Write a coefficient like 2 or 1.5."))
    return tuple(Decimal(word.removesuffix(".0")) for word in words)


def read_when(table: Table, exchange: Exchange) -> When:
    calls = table.words("their_call")
    return When(
        bands=read_bands(table),
        modes=read_modes(table),
        my=frozenset(table.words("my", exchange.classes)),
        their=frozenset(table.words("their", exchange.classes)),
        their_area=frozenset(table.words("their_area", [*"0123456789", ABROAD])),
        their_call=_texts(table, "their_call") if calls else None,
        received=read_values(table, "received", exchange),
        sent=read_values(table, "sent", exchange),
        same=tuple(table.words("same", [*exchange.parts, CALL_AREA])),
    )


def read_values(table: Table, key: str, exchange: Exchange) -> tuple[tuple[str, Texts], ...]:
    """`{ part = values }`"""
    wanted = table.table(key).only(*exchange.parts, WHOLE_NUMBER)
    return tuple((part, _texts(wanted, part, exchange.parts.get(part))) for part in wanted)


def read_periods(table: Table) -> tuple[Period, ...]:
    periods = []
    for row in table.tables("periods", MAX_RULES):
        row.only("from", "to", "bands", "modes")
        begins, ends = row.read("from", contest_time), row.read("to", contest_time)
        if ends <= begins:
            raise row.error("to", _("A period must end after it begins."))
        periods.append(Period(begins, ends, When(read_bands(row), read_modes(row))))
    return tuple(periods)


def read_needs(table: Table, exchange: Exchange) -> tuple[Need, ...]:
    return tuple(
        Need(
            row.only("at_least", *CONDITIONS, *YEAR_KEYS).number("at_least", range(1, 10_000), 1),
            read_when(row, exchange),
            read_years(row),
        )
        for row in table.tables("needs", MAX_RULES)
    )


def _texts(table: Table, key: str, part: Part | None = None) -> Texts:
    written = table.words(key)
    kinds = part.kinds if part else {}
    exact, sets, ranges, wildcards = set(), [], [], []
    for word in dict.fromkeys(written):
        text = code_text(word)
        if word in kinds:
            sets.append(kinds[word])
        elif part and (ends := NUMBER_RANGE.fullmatch(text)) and int(ends[1]) <= int(ends[2]):
            ranges.append(range(int(ends[1]), int(ends[2]) + 1))
        elif not re.fullmatch(r"[A-Z0-9/*?]{1,20}", text):
            problem = _("'{word}' is not a code or call: use letters, digits, * and ?.")
            raise table.error(key, problem.format(word=word))
        elif "*" in text or "?" in text:
            wildcards.append(text)
        elif not part or part.accepts(text):
            exact.add(text)
        else:
            raise table.error(key, not_one_of(word, [*kinds, *(part.values or [part.sample])][:40]))
    table.at_most(key, len(sets) + len(ranges) + len(wildcards), MAX_RULES)
    return Texts(tuple(written), (frozenset(exact), *sets), tuple(ranges), tuple(wildcards))
