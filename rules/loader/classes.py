"""Reads a rule file's `parts` and `classes` into an Exchange."""

import re
from collections.abc import Mapping

from rules.common.errors import not_one_of
from rules.common.i18n import Name, _
from rules.common.text import code_text, narrow
from rules.loader.codes import MAX_CODE_LENGTH, expand_range, parse_code_line
from rules.loader.conditions import read_bands
from rules.loader.toml_table import TomlTable
from rules.model import jarl_tables
from rules.model.exchange import MAX_NUMBER, PLACEHOLDER, Exchange, ExchangeFormat, StationClass
from rules.model.exchange_fields import CITIES, SHAPES, TEXT, Code, ExchangeField
from rules.model.jarl_tables import HOKKAIDO
from rules.model.words import with_long_vowels
from rules.scoring.qso_value import RESERVED_NAMES

MAX_CODES = 5_000
MAX_CLASSES = 12

_MAX_FIELDS_IN_FORMAT = 4


def read_exchange(file: TomlTable) -> Exchange:
    """Read the exchange fields, and the classes of station that send them."""
    fields = {
        name: _read_field(name, table)
        for name, table in file.named_tables("parts", MAX_CLASSES).items()
    }
    tables = file.named_tables("classes", MAX_CLASSES)
    classes = {
        name: StationClass(
            id=name,
            name=table.only(
                "name", "sends", "works", "cq", "phone_cq", "prefectures", "abroad"
            ).name("name", _same_name(name)),
            formats=_read_formats(table, fields),
            works=frozenset(table.words("works", tables) or tables),
            cq=table.get("cq", str, "CQ TEST"),
            phone_cq=table.name("phone_cq", Name("CQ contest", "CQ コンテスト")),
            prefectures=read_prefectures(table),
            abroad=table.get("abroad", bool, False),
        )
        for name, table in tables.items()
    }
    if any(field.has_words or field.shape == TEXT for field in fields.values()):
        from rules.model.word_exchange import WordExchange

        return WordExchange(fields, classes)
    return Exchange(fields, classes)


def _read_field(name: str, table: TomlTable) -> ExchangeField:
    table.only(
        "name",
        *SHAPES,
        "table",
        "only",
        "without",
        "codes",
        "words",
        "serial",
        "varies",
        "personal",
    )
    if not re.fullmatch("[a-z][a-z0-9_]*", name) or name in RESERVED_NAMES:
        problem = _("Name a part in a-z, 0-9 and _, and not one of: {words}.")
        raise table.error("name", problem.format(words=", ".join(RESERVED_NAMES)))
    jarl_table = table.word("table", ("areas", CITIES), "")
    shapes = [shape for shape in SHAPES if shape in table] + [CITIES] * (jarl_table == CITIES)
    has_words = "words" in table
    if has_words and ("codes" in table or jarl_table):
        raise table.error("words", _("A part has words or codes, and not both."))
    codes = _words(table) if has_words else _own_codes(table)
    if jarl_table == "areas":
        codes = {
            code: jarl_tables.areas()[code] for code in _selected_codes(table, jarl_tables.areas())
        } | codes
        codes = dict(sorted(codes.items(), key=lambda pair: (len(pair[0]), pair[0])))
    if len(shapes) + bool(codes) != 1:
        problem = _(
            "A part has one of: codes or a table, words, digits, letters, characters, text."
        )
        raise table.error(shapes[-1] if shapes else "codes", problem)
    shape = shapes[0] if shapes else ""
    serial = table.word("serial", ("log", "band"), "")
    for key in ("only", "without"):
        if key in table and not jarl_table:
            raise table.error(key, _("This key goes with 'table'."))
    if serial and shape != "digits":
        raise table.error("serial", _("This key goes with 'digits'."))
    return ExchangeField(
        id=name,
        name=table.name("name", _same_name(name)),
        codes=codes,
        lengths=tuple(sorted(_lengths(table, shape, codes), reverse=True)),
        shape=shape,
        prefectures=_selected_codes(table, jarl_tables.prefectures()) if shape == CITIES else (),
        serial=serial,
        varies=table.get("varies", bool, bool(serial)),
        personal=table.get("personal", bool, False),
        has_words=has_words,
    )


def read_prefectures(table: TomlTable) -> tuple[str, ...]:
    """Read a `prefectures` key into JARL's numbers."""
    known = jarl_tables.prefectures()
    codes = _areas_named(table, "prefectures", known)
    if wrong := next((code for code in codes if code not in known), None):
        raise table.error("prefectures", not_one_of(wrong, known))
    return tuple(codes)


def _selected_codes(table: TomlTable, known: Mapping[str, object]) -> tuple[str, ...]:
    """Return the codes of a JARL table that `only` and `without` leave."""
    only, without = (_areas_named(table, key, known) for key in ("only", "without"))
    for key, codes in (("only", only), ("without", without)):
        if wrong := next((code for code in codes if code not in known), None):
            raise table.error(key, not_one_of(wrong, known))
    selected = tuple(code for code in known if code in (only or known) and code not in without)
    if not selected:
        raise table.error("without", _("This leaves no number."))
    return selected


def _areas_named(table: TomlTable, key: str, known: Mapping[str, object]) -> list[str]:
    """Read a list of area numbers. 01, Hokkaido, stands for its regions in the area table."""
    codes = [code.zfill(2) for word in table.items(key) for code in _expand_range(word, table, key)]
    if HOKKAIDO in codes and HOKKAIDO not in known:
        return [code for code in codes if code != HOKKAIDO] + [code for code in known if code[2:]]
    return codes


def _own_codes(table: TomlTable) -> dict[str, Code]:
    """Read the codes that the rule file itself lists for a field."""
    if table.holds("codes", dict):
        given = table.table("codes")
        rows = [(text, _code(given, text)) for text in given]
    else:
        rows = [row for line in table.lines("codes") for row in _read_code_line(line, table)]
    codes: dict[str, Code] = {}
    for written, code in rows:
        for text in _expand_range(written, table, "codes"):
            if text in codes:
                raise table.error("codes", _("'{word}' is defined twice.").format(word=text))
            codes[text] = code
        table.at_most("codes", len(codes), MAX_CODES)
    return codes


def _words(table: TomlTable) -> dict[str, Code]:
    """Read a field's words, each with its reading in kana and its romaji."""
    given, words = table.table("words"), dict[str, Code]()
    for written in given:
        word = with_long_vowels(code_text(written))
        if not (word.isalpha() and len(word) <= MAX_CODE_LENGTH):
            problem = _("Write a word of up to {limit} letters, kana or kanji.")
            raise given.error(written, problem.format(limit=MAX_CODE_LENGTH))
        if word in words:
            raise given.error(written, _("'{word}' is defined twice.").format(word=word))
        words[word] = _code(given, written)
        table.at_most("words", len(words), MAX_CODES)
    return words


def _code(given: TomlTable, key: str) -> Code:
    """Read one row of a table of codes or words."""
    if not given.holds(key, dict):
        return Code(given.name(key))
    row = given.table(key).only("en", "ja", "kind", "counts_as")
    name = row.both_languages() if "en" in row or "ja" in row else _same_name("")
    counts_as = code_text(row.get("counts_as", str, ""))
    if "counts_as" in row and not counts_as:
        problem = _("For no multiplier, put the code in 'without' of [[multipliers]].")
        raise row.error("counts_as", problem)
    return Code(name, row.get("kind", str, ""), counts_as)


def _read_code_line(line: str, table: TomlTable) -> list[tuple[str, Code]]:
    try:
        return [(text, Code(_same_name(name))) for text, name in parse_code_line(line)]
    except ValueError as error:
        raise table.error("codes", str(error)) from error


def _expand_range(written: str, table: TomlTable, key: str) -> list[str]:
    try:
        return expand_range(written, MAX_CODES if key == "codes" else 100)
    except ValueError as error:
        raise table.error(key, str(error)) from error


def _lengths(table: TomlTable, shape: str, codes: Mapping[str, Code]) -> set[int]:
    if shape == TEXT:
        return set(range(1, table.number(TEXT, range(1, MAX_NUMBER + 1)) + 1))
    if shape not in SHAPES:
        return {4, 5, 6} if shape else set(map(len, codes))
    lengths = [n for word in table.words(shape) for n in _expand_range(word, table, shape)]
    if not lengths or not all(n.isdigit() and 1 <= int(n) <= MAX_CODE_LENGTH for n in lengths):
        problem = _("Write a length from 1 to {limit}, like 2 or '3-4'.")
        raise table.error(shape, problem.format(limit=MAX_CODE_LENGTH))
    return set(map(int, lengths))


def _read_formats(
    table: TomlTable, fields: Mapping[str, ExchangeField]
) -> tuple[ExchangeFormat, ...]:
    formats = []
    for row in table.tables("sends", MAX_CLASSES, short_for="form"):
        text = "".join(narrow(row.only("form", "bands").get("form", str)).split())
        pieces = tuple(PLACEHOLDER.split(text))
        if bare := [word for word in re.findall(r"\w+", " ".join(pieces[::2])) if word in fields]:
            problem = _("Put a part's name in braces: '{example}'.")
            raise table.error("sends", problem.format(example=f"{{{bare[0]}}}"))
        fmt = ExchangeFormat(pieces, read_bands(row))
        for field_id in fmt.parts:
            if field_id not in fields:
                raise table.error("sends", not_one_of(field_id, fields))
        is_plain = re.fullmatch("[A-Z0-9/-]{0,10}", "".join(pieces[::2]))
        if not (is_plain and len(set(fmt.parts)) == len(fmt.parts) <= _MAX_FIELDS_IN_FORMAT):
            problem = _("Write up to four parts in braces, and capitals, like '{example}'.")
            raise table.error("sends", problem.format(example="{age}ME"))
        formats.append(fmt)
    if not formats:
        raise table.error("sends", _("This key is needed."))
    return tuple(formats)


def _same_name(text: str) -> Name:
    return Name(text, text)
