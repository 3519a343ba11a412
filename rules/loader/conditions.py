"""Reads the keys that limit a rule in a rule file: bands, modes, conditions, periods, years."""

import dataclasses
import re
from collections.abc import Sequence
from decimal import Decimal
from functools import partial

from rules.common.errors import not_one_of
from rules.common.i18n import _
from rules.common.text import code_text, half_width
from rules.loader.codes import expand_range
from rules.loader.toml_table import TomlTable
from rules.model.bands import (
    CONTEST_BANDS,
    DIGITAL_VOICE_MODES,
    MODES,
    band_range,
    mode_group,
    mode_named,
)
from rules.model.calls import is_whole_call
from rules.model.conditions import ABROAD, CALL_AREA, WHOLE_NUMBER, CodeSet, Conditions
from rules.model.contest import DIFFERENT, Period, RequiredQsos
from rules.model.dates import contest_time, end_time
from rules.model.exchange import Exchange
from rules.model.exchange_fields import ExchangeField
from rules.model.qso import YEARS

CONDITIONS = tuple(field.name for field in dataclasses.fields(Conditions))
YEAR_KEYS = ("first_year", "last_year")
MAX_RULES = 100
NUMBER_RANGE = re.compile(r"([0-9]{1,10})-([0-9]{1,10})")

_NEEDS_KEYS = ("at_least", "different", *CONDITIONS, *YEAR_KEYS)
_AREAS = (*"0123456789", ABROAD)
_MAX_RANGE = 1_000
_MODE_WORDS = {mode.lower(): (mode,) for mode in MODES} | {
    group: tuple(mode for mode in MODES if mode_group(mode) == group)
    for group in ("phone", "digital")
}
_MODE_WORDS |= {"dv": DIGITAL_VOICE_MODES, "dstar": ("DV",)}
_MODE_SPELLINGS = {"電信": "cw", "電話": "phone", "ph": "phone", "デジタル": "digital"}


def read_bands(table: TomlTable, key: str = "bands") -> frozenset[str]:
    return frozenset(band for word in band_words(table, key) for band in bands_of(word, table, key))


def band_words(table: TomlTable, key: str) -> list[str]:
    """Split a key's value into bands and ranges: `"14, 144"` is two, `"7 MHz - 28 MHz"` one."""
    items = [half_width(text).strip() for text in table.words(key)]
    if set(" ,/").isdisjoint("".join(items)):
        return items
    return [word for text in items for word in re.split(r" ?[,/] *|(?<=[0-9Gz]) +(?=[0-9])", text)]


def bands_of(word: str, table: TomlTable, key: str) -> tuple[str, ...]:
    """Return the bands of one name or range, or raise an error located at `key`."""
    if bands := band_range(word):
        return bands
    problem = _(
        "'{word}' is not a band or a range. Write a range like {range} or a list like {list}. "
        "A range's ends are among: {bands}."
    )
    examples = {"range": '"7-430"', "list": '["7", "21"]', "bands": ", ".join(CONTEST_BANDS)}
    raise table.error(key, problem.format(word=word, **examples))


def mode_words(table: TomlTable) -> list[str]:
    """Read `modes` as lower-case names of modes and of groups of modes."""
    return [_mode_word(typed, table, "modes") for typed in table.items("modes")]


def modes_of(text: str, table: TomlTable, key: str) -> frozenset[str]:
    """Return the modes that a text like `ssb fm am` names, or raise an error located at `key`."""
    words = (_mode_word(typed, table, key) for typed in re.findall(r"[^\s,、，・/]+", text))
    return frozenset(mode for word in words for mode in _MODE_WORDS[word])


def _mode_word(typed: str, table: TomlTable, key: str) -> str:
    word = half_width(typed).lower()
    if word in ("dstar", "d-star"):
        return "dstar"
    word = _MODE_SPELLINGS.get(word) or (mode_named(word) or word).lower()
    if word not in _MODE_WORDS:
        raise table.error(key, not_one_of(typed, _MODE_WORDS))
    return word


def read_modes(table: TomlTable) -> frozenset[str]:
    return frozenset(mode for word in mode_words(table) for mode in _MODE_WORDS[word])


def read_years(table: TomlTable) -> range:
    first = table.number("first_year", YEARS, YEARS[0])
    return range(first, table.number("last_year", range(first, YEARS.stop), YEARS[-1]) + 1)


def read_factors(table: TomlTable, key: str) -> tuple[Decimal, ...]:
    """Read a key's coefficients, like 2 or 1.5."""
    words = table.words(key)
    if not all(re.fullmatch(r"[0-9]{1,3}(\.[0-9]{1,3})?", word) for word in words):
        raise table.error(key, _("Write a coefficient like 2 or 1.5."))
    return tuple(Decimal(word.removesuffix(".0")) for word in words)


def read_conditions(table: TomlTable, exchange: Exchange) -> Conditions:
    """Read all the condition keys of a row."""
    return Conditions(
        bands=read_bands(table),
        modes=read_modes(table),
        my=frozenset(table.words("my", exchange.classes)),
        their=frozenset(table.words("their", exchange.classes)),
        their_area=frozenset(table.words("their_area", _AREAS)),
        their_area_or_home=frozenset(table.words("their_area_or_home", _AREAS)),
        my_area=frozenset(table.words("my_area", _AREAS)),
        my_area_or_home=frozenset(table.words("my_area_or_home", _AREAS)),
        their_call=_read_calls(table, "their_call"),
        my_call=_read_calls(table, "my_call"),
        received=read_values(table, "received", exchange),
        sent=read_values(table, "sent", exchange),
        same=tuple(table.words("same", [*exchange.parts, CALL_AREA])),
        unless=None if table.is_blank("unless") else _read_unless(table, exchange),
    )


def _read_unless(row: TomlTable, exchange: Exchange) -> Conditions:
    table = row.table("unless").only(*(key for key in CONDITIONS if key != "unless"))
    if len({key.startswith("my") for key in table}) > 1:
        raise row.error("unless", _("Keys that begin with 'my' cannot be mixed with others here."))
    return read_conditions(table, exchange)


def read_values(table: TomlTable, key: str, exchange: Exchange) -> tuple[tuple[str, CodeSet], ...]:
    """Read a `{ field = values }` table, such as `received` or `sent`."""
    wanted = table.table(key).only(*exchange.parts, WHOLE_NUMBER)
    values = {field_id: read_codes(wanted, field_id, [field_id], exchange) for field_id in wanted}
    for number in values[WHOLE_NUMBER].sets[0] if WHOLE_NUMBER in values else ():
        if not (parsed := exchange.number(number)) or parsed.text != number:
            raise wanted.error(WHOLE_NUMBER, _("No class sends '{word}'.").format(word=number))
    return tuple(values.items())


def read_codes(table: TomlTable, key: str, of: Sequence[str], exchange: Exchange) -> CodeSet:
    """Read a set of values of any of `of`, and verify them if all of those are exchange fields."""
    are_fields = all(field_id in exchange.parts for field_id in of)
    return _read_code_set(
        table, key, [exchange.parts[field_id] for field_id in of] if are_fields else []
    )


def read_periods(table: TomlTable) -> tuple[Period, ...]:
    periods = []
    for row in table.tables("periods", MAX_RULES):
        row.only("from", "to", "bands", "modes")
        begins = row.read("from", contest_time)
        ends = row.read("to", partial(end_time, begins=begins))
        if ends <= begins:
            problem = _("A period must end after it begins. For the next day, write '{example}'.")
            hours, minutes = divmod(ends.seconds // 60, 60)
            example = f"day {begins.days + 2} {hours:02}:{minutes:02}"
            raise row.error("to", problem.format(example=example))
        periods.append(Period(begins, ends, Conditions(read_bands(row), read_modes(row))))
    return tuple(periods)


def read_required_qsos(table: TomlTable, exchange: Exchange) -> tuple[RequiredQsos, ...]:
    return tuple(
        RequiredQsos(
            row.only(*_NEEDS_KEYS).number("at_least", range(1, 10_000), 1),
            read_conditions(row, exchange),
            read_years(row),
            row.word("different", (*DIFFERENT, *exchange.parts), ""),
        )
        for row in table.tables("needs", MAX_RULES)
    )


def _read_calls(table: TomlTable, key: str) -> CodeSet | None:
    if not table.words(key):
        return None
    calls = _read_code_set(table, key, [])
    for call in sorted({*calls.sets[0], *calls.wildcards}):
        if call.strip("/") != call or not (call in calls.wildcards or is_whole_call(call)):
            pattern = f"*{call}" if call[0] == "/" or (call.isalpha() and call[2:]) else f"{call}*"
            problem = _("'{word}' is not a whole call. For part of one, write it like '{pattern}'.")
            raise table.error(key, problem.format(word=call, pattern=pattern))
    return calls


def _range_members(text: str, fields: Sequence[ExchangeField]) -> frozenset[str]:
    """Return the fields' values in a range with letters, like `W01-W12`. None if it is no range."""
    try:
        codes = expand_range(text, _MAX_RANGE) if "-" in text else []
    except ValueError:
        return frozenset()
    return frozenset(code for code in codes if any(field.accepts(code) for field in fields))


def _read_code_set(table: TomlTable, key: str, fields: Sequence[ExchangeField]) -> CodeSet:
    """Read codes, kinds, ranges and wildcards. With no `fields`, any value is accepted."""
    kinds = {kind: codes for field in fields for kind, codes in field.kinds.items()}
    written = table.words(key)
    written = written if all(word in kinds for word in written) else table.items(key)
    exact, sets, ranges, wildcards = set(), [], [], []
    for word in dict.fromkeys(written):
        text = code_text(word).replace("~", "-").replace("〜", "-")
        if word in kinds:
            sets.append(kinds[word])
        elif fields and (ends := NUMBER_RANGE.fullmatch(text)) and int(ends[1]) <= int(ends[2]):
            ranges.append(range(int(ends[1]), int(ends[2]) + 1))
        elif fields and (members := _range_members(text, fields)):
            sets.append(members)
        elif not re.fullmatch(r"[A-Z0-9/*?]{1,20}", text):
            problem = _("'{word}' is not a code or call: use letters, digits, * and ?.")
            raise table.error(key, problem.format(word=word))
        elif "*" in text or "?" in text:
            wildcards.append(text)
        elif not fields or any(field.accepts(text) for field in fields):
            exact.add(text)
        else:
            known = [value for field in fields for value in field.values or [field.sample]]
            raise table.error(key, not_one_of(word, [*kinds, *known][:40]))
    table.at_most(key, len(sets) + len(ranges) + len(wildcards), MAX_RULES)
    return CodeSet(tuple(written), (frozenset(exact), *sets), tuple(ranges), tuple(wildcards))
