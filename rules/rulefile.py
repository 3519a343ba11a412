"""Reads a rule file into a Contest."""

import re
from dataclasses import replace
from datetime import date

from rules import shipped
from rules.categories import read_categories
from rules.conditions import CONDITIONS, SCOPES, read_bands, read_modes, read_periods, read_when
from rules.contest import Category, Contest, Edition, Multiplier, Points, Submission, Unconfirmed
from rules.dates import DatePattern, date_pattern
from rules.errors import not_one_of
from rules.exchange import PLACEHOLDER, Code, Exchange, Part, StationClass
from rules.qso import YEARS
from rules.scorer import CALL_MULTIPLIERS
from rules.strict import Table
from rules.text import code_text
from rules.words import Name, _

MAX_RULE_FILE = 1 << 20
JARL_FORMATS = ("jarl-r1.0", "jarl-r2.0", "jarl-r2.1")

_KEYS = (
    *("id", "name", "first_year", "last_year", "start", "deadline", "editions", "periods"),
    *("bands", "modes", "segments", "parts", "classes", "points", "once_per", "multipliers"),
    *("category_parts", "categories", "submit", "unconfirmed", "examples"),
)
_NEEDED = ("periods", "bands", "modes", "classes", "points", "multipliers")
_NOTHING = Name("", "")


def read_rules(text: str, source: str) -> Contest:
    file = Table.parse(text, source).only(*_KEYS)
    for key in _NEEDED:
        if file.is_blank(key):
            raise file.error(key, _("This key is needed."))
    exchange = _exchange(file)
    bands, modes = read_bands(file), read_modes(file)
    widest = Category("", _NOTHING, tuple(exchange.classes), bands, modes)
    submit = file.table("submit")
    check_log = replace(
        widest,
        code=submit.get("check_log", str, "CHECKLOG"),
        name=Name("check log", "チェックログ"),
        check_log=True,
    )
    deadline = file.read("deadline", date_pattern) if "deadline" in file else None
    editions = _editions(file, deadline)
    has_segments = file.word("segments", ("jarl", "none"), "none") == "jarl"
    return Contest(
        id=file.get("id", str),
        name=file.name("name"),
        years=_years(file),
        start=_start(file, editions),
        deadline=deadline,
        editions=editions,
        bands=bands,
        modes=modes,
        segments=shipped.contest_segments() if has_segments else {},
        periods=read_periods(file),
        exchange=exchange,
        points=tuple(_points(row, exchange) for row in file.tables("points")),
        once_per=_scopes(file, "once_per"),
        multipliers=tuple(_multiplier(row, exchange) for row in file.tables("multipliers")),
        categories=read_categories(file, widest) | {check_log.code: check_log},
        submission=_submission(submit),
        unconfirmed=tuple(
            Unconfirmed(
                row.only("en", "ja", "first_year", "last_year").both_languages(), _years(row)
            )
            for row in file.tables("unconfirmed")
        ),
    )


def _years(table: Table) -> range:
    first = table.number("first_year", YEARS, YEARS[0])
    return range(first, table.number("last_year", range(first, YEARS.stop), YEARS[-1]) + 1)


def _start(file: Table, editions: dict[int, Edition]) -> DatePattern | None:
    if "start" not in file and editions:
        return None
    start = file.read("start", date_pattern)
    if start.month is None:
        raise file.error("start", _("The first day needs a month."))
    return start


def _editions(file: Table, usual_deadline: DatePattern | None) -> dict[int, Edition]:
    editions: dict[int, Edition] = {}
    for row in file.tables("editions"):
        start = row.only("number", "start", "deadline", "confirmed").get("start", date)
        if start.year not in _years(file):
            raise row.error("start", _("This date is outside the years of these rules."))
        if start.year in editions:
            raise row.error("start", _("'{word}' is defined twice.").format(word=start.year))
        deadline = usual_deadline.after(start) if usual_deadline else None
        editions[start.year] = Edition(
            year=start.year,
            number=row.number("number", range(1, 1000), 0) or None,
            start=start,
            deadline=row.get("deadline", date) if "deadline" in row else deadline,
            confirmed=row.get("confirmed", bool, True),
            deadline_confirmed="deadline" in row,
        )
    return editions


def _exchange(file: Table) -> Exchange:
    parts = {name: _part(name, table) for name, table in file.named_tables("parts").items()}
    tables = file.named_tables("classes")
    classes = {
        name: StationClass(
            id=name,
            name=table.only("name", "sends", "works", "cq", "phone_cq").name("name"),
            forms=_forms(table, parts),
            works=frozenset(table.words("works", tables) or tables),
            cq=table.get("cq", str, "CQ TEST"),
            phone_cq=table.name("phone_cq", Name("CQ contest", "CQ コンテスト")),
        )
        for name, table in tables.items()
    }
    return Exchange(parts, classes)


def _part(name: str, table: Table) -> Part:
    table.only("name", "digits", "table", "without", "codes")
    if not re.fullmatch("[a-z][a-z0-9_]*", name) or name in CALL_MULTIPLIERS:
        raise table.error("name", _("Give the part a name of its own, in a-z, 0-9 and _."))
    codes = dict(shipped.areas()) if table.word("table", ("areas",), "") else {}
    for code in table.words("without", codes):
        codes.pop(code, None)
    for code, row in table.named_tables("codes").items():
        row.only("en", "ja", "kind")
        codes[code_text(code)] = Code(row.both_languages(), row.get("kind", str, ""))
    digits = table.number("digits", range(1, 11), 0)
    if bool(digits) == bool(codes):
        raise table.error("digits", _("A part has either digits, or a table or codes."))
    return Part(name, table.name("name"), codes, digits)


def _forms(table: Table, parts: dict[str, Part]) -> tuple[str, ...]:
    forms = table.words("sends")
    if not forms:
        raise table.error("sends", _("This key is needed."))
    for form in forms:
        used = PLACEHOLDER.findall(form)
        for part in used:
            if part not in parts:
                raise table.error("sends", not_one_of(part, parts))
        letters = PLACEHOLDER.sub("", form)
        if len(set(used)) < len(used) or len(used) > 4 or not re.fullmatch("[A-Z0-9/]*", letters):
            problem = _("Write up to four different parts and capitals, like '{age}ME'.")
            raise table.error("sends", problem)
    return tuple(forms)


def _points(row: Table, exchange: Exchange) -> Points:
    row.only("points", *CONDITIONS)
    return Points(row.number("points", range(10_000)), read_when(row, exchange))


def _multiplier(row: Table, exchange: Exchange) -> Multiplier:
    of = row.only("name", "of", "per", *CONDITIONS).word("of", [*exchange.parts, *CALL_MULTIPLIERS])
    usual_name = (
        exchange.parts[of].name if of in exchange.parts else Name("Prefix", "プリフィックス")
    )
    return Multiplier(
        row.name("name", usual_name), of, _scopes(row, "per"), read_when(row, exchange)
    )


def _scopes(table: Table, key: str) -> tuple[str, ...]:
    return tuple(table.words(key, SCOPES)) if key in table else ("band",)


def _submission(submit: Table) -> Submission:
    submit.only(
        *("format", "email", "subject", "post", "note", "organiser", "check_log"),
        *("format_abroad", "cabrillo_name", "dupe_sheet_from"),
    )
    return Submission(
        format=submit.word("format", JARL_FORMATS, "jarl-r2.1"),
        email=submit.get("email", str, ""),
        subject=submit.get("subject", str, ""),
        post=submit.name("post", _NOTHING),
        note=submit.name("note", _NOTHING),
        organiser=submit.get("organiser", str, "JARL"),
        format_abroad=submit.word("format_abroad", (*JARL_FORMATS, "cabrillo"), ""),
        cabrillo_name=submit.get("cabrillo_name", str, ""),
        dupe_sheet_from=submit.number("dupe_sheet_from", range(1, 100_000), 0),
    )
