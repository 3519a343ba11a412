"""Reads a rule file into a Contest."""

import re
from dataclasses import replace
from datetime import date

from rules.common.errors import not_one_of
from rules.common.i18n import Name, _
from rules.loader.awards import (
    read_awards,
    read_clubs,
    read_cross_check,
    read_disqualify,
    read_ties,
)
from rules.loader.categories import read_categories
from rules.loader.category_links import read_overlap
from rules.loader.classes import read_exchange, read_prefectures
from rules.loader.conditions import (
    CONDITIONS,
    MAX_RULES,
    YEAR_KEYS,
    mode_words,
    modes_of,
    read_bands,
    read_codes,
    read_conditions,
    read_modes,
    read_periods,
    read_required_qsos,
    read_years,
)
from rules.loader.declarations import read_coefficient, read_declarations
from rules.loader.dupes import COUNTING_QSOS, read_bands_as_one, read_mode_groups, read_scopes
from rules.loader.log_layout import LAYOUT_KEYS, read_layout
from rules.loader.toml_table import TomlTable
from rules.model import jarl_tables
from rules.model.bands import DIGITAL_VOICE_MODES, Segment, band_at, frequency_named
from rules.model.conditions import Conditions
from rules.model.contest import (
    ASSISTANCE,
    Category,
    Contest,
    Edition,
    Multiplier,
    Points,
    RulesSource,
    SubmissionRules,
    Unconfirmed,
)
from rules.model.dates import DatePattern, date_pattern, first_day
from rules.model.exchange import PLACEHOLDER, Exchange
from rules.model.qso import YEARS
from rules.scoring.qso_value import SOURCES

MAX_RULE_FILE = 1 << 20
MAX_MULTIPLIERS = 20
FORMATS = ("jarl-r1.0", "jarl-r2.0", "jarl-r2.1", "cabrillo", "adif", "csv", "paper")

_KEYS = (
    *("prefectures", "search_words"),
    *("id", "name", *YEAR_KEYS, "rules_of", "start", "deadline", "editions", "periods"),
    *("bands", "bands_as_one", "modes", "segments", "segments_recommended", "parts", "classes"),
    *(
        "points",
        "once_per",
        "counting_qso",
        "mode_groups",
        "cross_mode",
        "multipliers",
        "coefficient",
    ),
    *("domestic", "guests", "check_logs_from", "needs", "max_power", "declare", "declarations"),
    *("category_parts", "categories", "submit", "unconfirmed", "examples"),
    *("source", "number_may_change", "awards", "clubs", "disqualify"),
    *("cross_check", "ties", "also_overlap", "reports", "forbids"),
)
_REQUIRED_KEYS = ("periods", "bands", "modes", "classes", "points")
_SUBJECT_PLACEHOLDERS = ("call", "call_lower", "category")
_STEPS = ("points", "plus", "times")
_NO_NAME = Name("", "")


def read_rules(text: str, source: str) -> Contest:
    """Parse and validate a rule file's text. Errors name `source` and the line."""
    return read_contest(TomlTable.parse(text, source))


def read_contest(file: TomlTable) -> Contest:
    """Build a Contest from a parsed rule file, or raise NoroshiError at its first fault."""
    file.only(*_KEYS)
    _check_required_keys(file)
    exchange, declarations = read_exchange(file), read_declarations(file)
    bands, modes = read_bands(file), _modes(file)
    everything = Category("", _NO_NAME, tuple(exchange.classes), bands, modes)
    widest = replace(
        everything,
        declare=tuple(file.words("declare", declarations)),
        forbids=tuple(file.words("forbids", ASSISTANCE)),
        max_power=file.number("max_power", range(1, 10_000), 0),
        number_may_change=file.get("number_may_change", bool, False),
    )
    categories = read_categories(file, widest, exchange, declarations)
    once_per = read_scopes(file, "once_per", ("band",))
    if "my_place" in once_per and not any(c.number_may_change for c in categories.values()):
        raise file.error("once_per", _("'my_place' goes with 'number_may_change'."))
    submit = file.table("submit")
    code = submit.get("check_log", str, "CHECKLOG")
    if not code or code in categories:
        raise submit.error("check_log", _("The check log's code must not be a category's too."))
    name = Name("check log", "チェックログ")
    start, deadline, editions = _dates(file)
    sources = tuple(map(_source, file.tables("source", MAX_RULES)))
    rules_of = _rules_of(file, editions, sources)
    awards = read_awards(file, categories, exchange)
    return Contest(
        id=file.get("id", str),
        name=file.name("name"),
        prefectures=_home_prefectures(file, exchange),
        search_words=tuple(file.words("search_words")),
        years=read_years(file),
        sources=sources,
        rules_of=rules_of,
        start=start,
        deadline=deadline,
        editions=editions,
        bands=bands,
        modes=modes,
        segments=_segments(file),
        segments_recommended=_recommended_years(file),
        periods=read_periods(file),
        exchange=exchange,
        points=_points(file, exchange),
        once_per=once_per,
        counting_qso=file.word("counting_qso", COUNTING_QSOS, "first"),
        cross_mode=file.get("cross_mode", bool, False),
        mode_groups=read_mode_groups(file, modes),
        multipliers=_multipliers(file, exchange),
        categories=categories | {code: replace(everything, code=code, name=name, check_log=True)},
        submission=_submission(submit),
        unconfirmed=tuple(map(_unconfirmed, file.tables("unconfirmed", MAX_RULES))),
        bands_as_one=read_bands_as_one(file),
        coefficient=read_coefficient(file, declarations, max(rules_of, default=0)),
        needs=read_required_qsos(file, exchange),
        declarations=declarations,
        domestic=file.get("domestic", bool, False),
        guests=file.get("guests", bool, True),
        check_logs_from=tuple(file.words("check_logs_from", ("club", "special"))),
        awards=awards,
        clubs=read_clubs(file, awards),
        disqualify=read_disqualify(file),
        cross_check=read_cross_check(file),
        ties=read_ties(file),
        also_overlap=read_overlap(file),
        reports=file.get("reports", bool, True),
    )


def _check_required_keys(file: TomlTable) -> None:
    if not re.fullmatch("[a-z0-9][a-z0-9_-]{0,39}", file.get("id", str)):
        raise file.error("id", _("Write a short name in a-z, 0-9 and -, like 'my-contest'."))
    for key in _REQUIRED_KEYS:
        if file.is_blank(key):
            raise file.error(key, _("This key is needed."))
    if "multipliers" not in file:
        raise file.error("multipliers", _("This key is needed. For none, write multipliers = []."))


def _home_prefectures(file: TomlTable, exchange: Exchange) -> tuple[str, ...]:
    """Read `prefectures`. By default they are those of the smallest class that names any."""
    if "prefectures" in file:
        return read_prefectures(file)
    named = (one.prefectures for one in exchange.classes.values() if one.prefectures)
    return min(named, key=len, default=())


def _modes(file: TomlTable) -> frozenset[str]:
    """Read the contest's modes. Digital voice counts as phone only where it is named."""
    named = modes_of(" ".join(set(mode_words(file)) - {"phone"}), file, "modes")
    return read_modes(file) - (set(DIGITAL_VOICE_MODES) - named)


def _dates(file: TomlTable) -> tuple[DatePattern | None, DatePattern | None, dict[int, Edition]]:
    """Read `start`, `deadline` and `editions`. The first two may be a pattern or a date."""
    is_dated = file.holds("start", date)
    deadline = None
    if file.holds("deadline", date) and not is_dated:
        problem = _("A date here goes with one date as 'start'. Else write it like '31 May'.")
        raise file.error("deadline", problem)
    if "deadline" in file and not file.holds("deadline", date):
        deadline = file.read("deadline", date_pattern)
    editions: dict[int, Edition] = {}
    rows = [row.only("number", "start", "deadline", "confirmed") for row in file.tables("editions")]
    for row in [file] * is_dated + rows:
        edition = _edition(row, read_years(file), deadline)
        if editions.setdefault(edition.year, edition) is not edition:
            raise row.error("start", _("'{word}' is defined twice.").format(word=edition.year))
    if is_dated or ("start" not in file and editions):
        return None, deadline, editions
    return file.read("start", first_day), deadline, editions


def _edition(row: TomlTable, years: range, default_deadline: DatePattern | None) -> Edition:
    start = row.get("start", date)
    if start.year not in years:
        raise row.error("start", _("This date is outside the years of these rules."))
    if default_deadline and not row.holds("deadline", date):
        deadline: date | None = default_deadline.after(start)
    else:
        deadline = row.get("deadline", date) if "deadline" in row else None
    if deadline and deadline < start:
        raise row.error("deadline", _("The deadline is before the contest."))
    return Edition(
        year=start.year,
        number=row.number("number", range(1, 1000), 0) or None,
        start=start,
        deadline=deadline,
        confirmed=row.get("confirmed", bool, True),
        deadline_confirmed="deadline" in row,
    )


def _source(row: TomlTable) -> RulesSource:
    url = row.only("publisher", "title", "year", "url").get("url", str, "")
    if url and not re.fullmatch(r"https?://\S+", url):
        raise row.error("url", _("Write an address that starts with http:// or https://."))
    return RulesSource(row.name("publisher"), row.name("title"), row.number("year", YEARS), url)


def _rules_of(
    file: TomlTable, editions: dict[int, Edition], sources: tuple[RulesSource, ...]
) -> tuple[int, ...]:
    """Read the years whose rules are known: by default those of the sources, else of the dates."""
    if "rules_of" not in file:
        dated = {year for year, edition in editions.items() if edition.confirmed}
        return tuple(sorted({source.year for source in sources} or dated))
    words = file.words("rules_of")
    if wrong := [word for word in words if not word.isdecimal() or int(word) not in YEARS]:
        raise file.error("rules_of", _("{year} is not a contest year.").format(year=wrong[0]))
    return tuple(sorted(map(int, words)))


def _recommended_years(file: TomlTable) -> range:
    """Read `segments_recommended`, which is true, false or a table of the years."""
    if file.holds("segments_recommended", dict):
        return read_years(file.table("segments_recommended").only(*YEAR_KEYS))
    return YEARS if file.get("segments_recommended", bool, False) else range(0)


def _segments(file: TomlTable) -> dict[str, tuple[Segment, ...]]:
    if not file.holds("segments", list):
        is_jarl = file.word("segments", ("jarl", "none"), "none") == "jarl"
        return jarl_tables.contest_segments() if is_jarl else {}
    segments: dict[str, tuple[Segment, ...]] = {}
    for row in file.tables("segments", MAX_RULES):
        row.only("from", "to", "modes")
        low, high = (frequency_named("".join(row.words(key))) or 0 for key in ("from", "to"))
        band = band_at(low)
        if not band or band != band_at(high) or high < low:
            raise row.error("to", _("Write two frequencies of one band, like 7010 and 7040."))
        modes = tuple(sorted(read_modes(row) or _modes(file)))
        segments[band] = (*segments.get(band, ()), Segment(modes, low, high))
    return segments


def _points(file: TomlTable, exchange: Exchange) -> tuple[Points, ...]:
    if file.holds("points", int) or file.holds("points", str):
        return (Points("points", file.number("points", range(10_000)), Conditions()),)
    rules: list[Points] = []
    for row in file.tables("points", MAX_RULES):
        steps = [step for step in _STEPS if step in row.only(*_STEPS, *CONDITIONS, *YEAR_KEYS)]
        if len(steps) != 1:
            raise row.error("points", _("A row has one of: points, plus, times."))
        step, conditions, years = steps[0], read_conditions(row, exchange), read_years(row)
        if step == "points":
            earlier = (r for r in rules if r.spans(years))
            if any(
                r.step in ("points", "invalid") and r.conditions.covers(conditions) for r in earlier
            ):
                problem = _("An earlier row takes all these QSOs. Put the narrower row first.")
                raise row.error("points", problem)
            if row.holds("points", str) and not row.get("points", str).isdecimal():
                if row.get("points", str) != "invalid":
                    raise row.error("points", _('Write a whole number, or "invalid".'))
                rules.append(Points("invalid", 0, conditions, years))
                continue
        rules.append(Points(step, row.number(step, range(10_000)), conditions, years))
    if not any(rule.step == "points" for rule in rules):
        raise file.error("points", _("At least one row must give a number of points."))
    return tuple(rules)


def _multipliers(file: TomlTable, exchange: Exchange) -> tuple[Multiplier, ...]:
    names = {of: source.name for of, source in SOURCES.items()}
    names |= {field.id: field.name for field in exchange.parts.values()}
    multipliers = []
    for row in file.tables("multipliers", MAX_RULES):
        row.only(
            *("name", "of", "per", "group", "counts", "counts_as", "without", "years_since"),
            *CONDITIONS,
        )
        if row.is_blank("of"):
            raise row.error("of", _("This key is needed."))
        conditions, group = read_conditions(row, exchange), row.number("group", range(1, 5), 1)
        counts = row.number("counts", range(1, 100), 1)
        sources = list(dict.fromkeys(row.words("of", names)))
        without = read_codes(row, "without", sources, exchange) if "without" in row else None
        by_prefecture = bool(row.word("counts_as", ("prefecture",), ""))
        since = row.number("years_since", range(1900, 2100), 0)
        for of in sources:
            if by_prefecture and not (of in exchange.parts and exchange.parts[of].prefectures):
                raise row.error("counts_as", _("This key is for a part of city numbers."))
            if since and not (of in exchange.parts and "00" in exchange.parts[of].values):
                raise row.error("years_since", _("This key is for a part of two digits."))
            per = read_scopes(row, "per", () if of in ("day", "band") else ("band",))
            name = row.name("name", names[of])
            multipliers.append(
                Multiplier(name, of, per, conditions, group, counts, without, by_prefecture, since)
            )
    file.at_most("multipliers", len(multipliers), MAX_MULTIPLIERS)
    return tuple(multipliers)


def _unconfirmed(row: TomlTable) -> Unconfirmed:
    row.only("en", "ja", "swl", *YEAR_KEYS)
    return Unconfirmed(row.both_languages(), read_years(row), row.get("swl", bool, False))


def _subject(submit: TomlTable) -> str:
    subject = submit.get("subject", str, "").replace("｛", "{").replace("｝", "}")
    for name in PLACEHOLDER.findall(subject):
        if name not in _SUBJECT_PLACEHOLDERS:
            raise submit.error("subject", not_one_of(name, _SUBJECT_PLACEHOLDERS))
    return subject


def _submission(submit: TomlTable) -> SubmissionRules:
    submit.only(
        *("format", "email", "subject", "post", "note", "organiser", "check_log"),
        *("format_abroad", "cabrillo_name", "dupe_sheet_from", *LAYOUT_KEYS),
    )
    return SubmissionRules(
        format=submit.word("format", FORMATS, "jarl-r2.1"),
        email=submit.get("email", str, ""),
        subject=_subject(submit),
        post=submit.name("post", _NO_NAME),
        note=submit.name("note", _NO_NAME),
        organiser=submit.get("organiser", str, "JARL"),
        format_abroad=submit.word("format_abroad", FORMATS, ""),
        cabrillo_name=submit.get("cabrillo_name", str, ""),
        dupe_sheet_from=submit.number("dupe_sheet_from", range(1, 100_000), 0),
        layout=read_layout(submit),
    )
