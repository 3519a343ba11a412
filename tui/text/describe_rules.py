"""Describes a contest's rules in plain words, to be read against the organiser's sheet."""

from collections.abc import Iterator

from logs.journal.summary_fields import ENTRY_FIELDS, STATION_FIELDS
from logs.results.award_text import award_lines, cross_check_lines, disqualify_lines
from rules.checks.required_qsos import kind_in_words
from rules.common.i18n import N_, _, ngettext
from rules.model.bands import BANDS, bands_in_words, in_band_order, modes_in_words
from rules.model.conditions import codes_in_words, values_in_words
from rules.model.contest import Category, Contest, Declaration, Edition, RequiredQsos
from rules.model.exchange import Exchange
from rules.model.exchange_fields import CITIES, ExchangeField
from tui.text.cells import columns
from tui.text.describe import period_line, period_lines
from tui.text.describe_entries import category_rule_words, entry_rule_lines, layout_lines

_SCOPES = {
    "band": N_("band"),
    "mode": N_("mode (CW, phone or digital)"),
    "exact_mode": N_("mode (SSB, FM and AM apart)"),
    "day": N_("day"),
    "period": N_("period"),
    "their_place": N_("place from which it operates"),
    "my_place": N_("place from which you operate"),
}
_COUNTING_QSOS = {
    "best": N_("Of several QSOs with it, the one with the most points counts."),
    "cw": N_("Of several QSOs with it, the one in CW counts."),
}
_BONUSES = {
    "score": N_("{bonus} is added to the score if you declare: {what}"),
    "points": N_("{bonus} is added to the points if you declare: {what}"),
}
_STEPS = {
    "points": N_("{amount} pt"),
    "invalid": N_("invalid"),
    "plus": N_("then plus {amount}"),
    "times": N_("then times {amount}"),
}
_SHAPES = {
    "digits": N_("{lengths} digits"),
    "letters": N_("{lengths} letters"),
    "characters": N_("{lengths} letters or digits"),
    "text": N_("text of {lengths} characters"),
}
_LIMITS = {
    "min_bands": N_("at least {limit} bands"),
    "max_bands": N_("at most {limit} bands"),
    "max_entries": N_("at most {limit} entries"),
    "min_age": N_("age {limit} or over"),
    "max_age": N_("age {limit} or under"),
    "max_power": N_("up to {limit} W"),
    "licensed_within_years": N_("licensed within {limit} years"),
    "stay_minutes": N_("{limit} minutes on a band"),
    "transmitters": N_("{limit} transmitters"),
}
_STATIONS = {
    "individual": N_("individual stations"),
    "club": N_("club stations"),
    "special": N_("special-event stations"),
}
_ROUNDINGS = {
    "down": N_("A fraction is rounded down."),
    "up": N_("A fraction is rounded up."),
    "nearest": N_("A fraction is rounded to the nearest, a half up."),
}


def rule_lines(contest: Contest, edition: Edition, in_full: bool = False) -> list[str]:
    """Describe the rules, section by section.

    `in_full` adds each category's limits and each exchange field's codes.
    """
    exchange = contest.exchange
    sections = {
        _("Period"): period_lines(contest, edition),
        _("Bands and modes"): _bands(contest, edition),
        _("Exchange, after RS(T)") if contest.reports else _("Exchange, with no RS(T)"): _classes(
            exchange
        ),
        _("Parts of the number"): map(_field, exchange.parts.values() if in_full else ()),
        _("Points: the first line that fits"): _points(contest, edition),
        _("Multipliers"): _multipliers(contest),
        _("Score"): _score(contest, edition),
        _("Entrants"): _entrants(contest, edition),
        _("Categories"): _categories(contest, edition, in_full),
        _("Sending the log"): _submission(contest, edition),
        _("Cross-check"): cross_check_lines(contest),
        _("Awards"): award_lines(contest),
        _("Grounds for disqualification"): disqualify_lines(contest),
        _("Source of these rules"): _sources(contest),
        _("Unconfirmed"): map(str, contest.unconfirmed_in(edition.year)),
    }
    lines = [f"{contest.name} {edition.year}"]
    for title, section in sections.items():
        if rows := [f"  {row}" for row in section]:
            lines += ["", title, *rows]
    return lines


def _sources(contest: Contest) -> Iterator[str]:
    for source in contest.sources:
        yield f"{source.publisher}: {source.title} ({source.year})"
        if source.url:
            yield f"  {source.url}"


def _bands(contest: Contest, edition: Edition) -> Iterator[str]:
    yield f"{bands_in_words(contest.bands)}; {modes_in_words(contest.modes)}"
    used = in_band_order(contest.bands)
    spanned = BANDS[BANDS.index(used[0]) : BANDS.index(used[-1])]
    if left_out := frozenset(spanned) - contest.bands:
        yield _("Not: {bands}").format(bands=bands_in_words(left_out))
    for first in dict.fromkeys(contest.bands_as_one.values()):
        joined = frozenset(band for band, to in contest.bands_as_one.items() if to == first)
        yield _("As one band: {bands}").format(bands=bands_in_words(joined))
    if contest.cross_mode:
        yield _("A QSO between phone and CW counts as one in phone. Log it as phone.")
    if contest.segments:
        template = (
            _("Contest segments are recommended on: {bands}")
            if edition.year in contest.segments_recommended
            else _("Contest segments apply on: {bands}")
        )
        yield template.format(bands=bands_in_words(contest.bands.intersection(contest.segments)))


def _classes(exchange: Exchange) -> Iterator[str]:
    for station_class in exchange.classes.values():
        yield f"{station_class.name}: {exchange.describe(station_class.id)}"
        if station_class.abroad:
            yield "  " + _("only stations outside Japan")
        if len(station_class.works) < len(exchange.classes):
            names = ", ".join(
                str(c.name) for c in exchange.classes.values() if c.id in station_class.works
            )
            yield "  " + _("may work only: {classes}").format(classes=names)


def _field(field: ExchangeField) -> str:
    if field.shape == CITIES:
        count = len(field.prefectures)
        text = ngettext(
            "a city, gun or ward number of {count} prefecture",
            "a city, gun or ward number of {count} prefectures",
            count,
        ).format(count=count)
    elif field.shape:
        lengths = sorted(field.lengths)
        is_run = 2 < len(lengths) == lengths[-1] - lengths[0] + 1
        written = f"{lengths[0]}-{lengths[-1]}" if is_run else _(" or ").join(map(str, lengths))
        text = _(_SHAPES[field.shape]).format(lengths=written)
    else:
        text = ngettext("{count} code: {codes}", "{count} codes: {codes}", len(field.codes))
        text = text.format(count=len(field.codes), codes=_codes(field))
    serial = {"log": _("a serial through the log"), "band": _("a serial on each band")}
    return f"{field.name}: " + ", ".join(filter(None, (text, serial.get(field.serial))))


def _codes(field: ExchangeField) -> str:
    """List a field's codes with their names, which show whether a pasted table was read right."""
    named = [f"{text}={code.name}".rstrip("=") for text, code in field.codes.items()]
    return ", ".join(named)


def _points(contest: Contest, edition: Edition) -> Iterator[str]:
    rows = contest.points_in(edition.year)
    rules = sorted(rows, key=lambda rule: (rule.step == "times", rule.step == "plus"))
    yield from columns(
        [
            (
                _(_STEPS[rule.step]).format(amount=rule.amount),
                rule.conditions.in_words(contest.exchange) or _("any QSO"),
            )
            for rule in rules
        ]
    )
    yield _("A station counts {once}.").format(once=_once(contest.once_per, contest))
    if "my_place" in contest.once_per:
        yield _("Your place counts only in a category in which your number may change.")
    if contest.counting_qso in _COUNTING_QSOS:
        yield _(_COUNTING_QSOS[contest.counting_qso])


def _multipliers(contest: Contest) -> Iterator[str]:
    grouped = len({multiplier.group for multiplier in contest.multipliers}) > 1
    for multiplier in contest.multipliers:
        group = _("Group {number}").format(number=multiplier.group) + ": " if grouped else ""
        conditions = multiplier.conditions.in_words(contest.exchange)
        weight = f" x {multiplier.counts}" if multiplier.counts > 1 else ""
        text = f"{group}{multiplier.name}{weight}, {_once(multiplier.per, contest)}"
        yield f"{text} ({conditions})" if conditions else text
        if multiplier.by_prefecture:
            yield "  " + _("A city number counts as its prefecture.")
        if multiplier.without:
            field, without = contest.exchange.parts.get(multiplier.of), multiplier.without
            codes = codes_in_words(without, field) if field else without
            yield "  " + _("Not: {codes}").format(codes=codes)
        if multiplier.years_since:
            years = _("Only the years from {year} to that of the contest.")
            yield "  " + years.format(year=multiplier.years_since)


def _once(per: tuple[str, ...], contest: Contest) -> str:
    if not per:
        return _("once in the contest")
    words = {word: _(_SCOPES[word]) for word in per}
    if "mode" in words and (groups := contest.mode_groups):
        members: dict[str, list[str]] = {}
        for mode, group in groups.items():
            members.setdefault(group, []).append(mode)
        words["mode"] = _("mode ({groups})").format(
            groups=", ".join(map("/".join, members.values()))
        )
    return _("once per {scopes}").format(scopes=_(" and ").join(words.values()))


def _score(contest: Contest, edition: Edition) -> Iterator[str]:
    groups, coefficient = sorted({m.group for m in contest.multipliers}), contest.coefficient
    named = [_("all multipliers of group {number}").format(number=group) for group in groups]
    factors = [_("all points"), *(named if named[1:] else [_("all multipliers")] * len(named))]
    yield " x ".join(factors + [_("coefficient")] * bool(coefficient.choices))
    for one in (one for one in contest.declarations.values() if one.bonus):
        yield _(_BONUSES[one.bonus_to]).format(bonus=f"{one.bonus:,}", what=_label(one))
    for row in coefficient.earned:
        yield f"  x {row.factor}: {row.in_words(edition.start)}"
    if coefficient.choices and not coefficient.follows_from_declarations:
        choices = _(" or ").join(map(str, coefficient.choices))
        yield (
            _("Declare a coefficient of {choices}: {about}")
            .format(choices=choices, about=coefficient.about)
            .rstrip(": ")
        )
    every = [*coefficient.choices, *(c.coefficient for c in contest.categories.values())]
    if any(factor % 1 for factor in every):
        yield _(_ROUNDINGS[coefficient.rounding])


def _entrants(contest: Contest, edition: Edition) -> Iterator[str]:
    if contest.domestic:
        yield _("Stations in Japan only.")
    if not contest.guests:
        yield _("No guest operators.")
    for kind in contest.check_logs_from:
        yield _("Check logs only from: {stations}").format(stations=_(_STATIONS[kind]))
    yield from _required_qsos(contest.needs, contest, edition)
    yield from entry_rule_lines(contest)


def _required_qsos(
    requirements: tuple[RequiredQsos, ...], contest: Contest, edition: Edition
) -> Iterator[str]:
    for requirement in requirements:
        if edition.year in requirement.years:
            template = ngettext(
                "needs {count} QSO ({kind})", "needs {count} QSOs ({kind})", requirement.at_least
            )
            kind = kind_in_words(requirement, contest.exchange)
            yield template.format(count=requirement.at_least, kind=kind)


def _categories(contest: Contest, edition: Edition, in_full: bool) -> Iterator[str]:
    categories = contest.categories.values()
    lines = columns([(category.code, category.name) for category in categories])
    for category, line in zip(categories, lines, strict=True):
        yield line
        if in_full and (limits := "; ".join(_limits(category, contest, edition))):
            yield f"    {limits}"


def _limits(category: Category, contest: Contest, edition: Edition) -> Iterator[str]:
    exchange = contest.exchange
    if len(category.classes) < len(exchange.classes):
        yield _(" or ").join(str(exchange.classes[c].name) for c in category.classes)
    if category.bands != contest.bands:
        yield bands_in_words(category.bands)
    if category.modes != contest.modes:
        yield modes_in_words(category.modes)
    yield from (period_line(period, edition) for period in category.periods)
    asked = (contest.declarations[key] for key in category.declare)
    declare = [_label(declaration) for declaration in asked if edition.year in declaration.years]
    others = (
        (_("code on the summary: {limit}"), category.summary_code),
        (_("several operators"), category.multi_operator),
        (_("a club may have several operators"), category.club_operators),
        (_("licensed since the last contest"), category.licensed_since_last_contest),
        (_("listeners"), category.swl),
        (_("dupes and multipliers go by both calls"), category.both_calls),
        (_("your number may change"), category.number_may_change),
        *((_(template), category.stations == kind) for kind, template in _STATIONS.items()),
        *((_(template), getattr(category, key)) for key, template in _LIMITS.items()),
        (_("score x {limit}"), category.coefficient != 1 and str(category.coefficient)),
        (_("you send {limit}"), values_in_words(category.sent, exchange)),
        (_("declares {limit}"), ", ".join(declare)),
        (_("may also enter {limit}"), ", ".join(category.also)),
    )
    yield from (template.format(limit=limit) for template, limit in others if limit)
    yield from _required_qsos(category.needs, contest, edition)
    yield from category_rule_words(category)


def _label(declaration: Declaration) -> str:
    return str(declaration.name or _((ENTRY_FIELDS | STATION_FIELDS)[declaration.key].label))


def _submission(contest: Contest, edition: Edition) -> Iterator[str]:
    submission = contest.submission
    unconfirmed = "" if edition.deadline_confirmed else " " + _("(unconfirmed)")
    rows = (
        (_("Format: {what}"), submission.format),
        (_("Format from abroad: {what}"), submission.format_abroad),
        (_("Send to: {what}"), submission.email),
        (_("Subject: {what}"), submission.subject),
        (_("By post: {what}"), str(submission.post)),
        (_("Deadline: {what}"), f"{edition.deadline}{unconfirmed}" if edition.deadline else ""),
        ("{what}", str(submission.note)),
    )
    yield from (template.format(what=what) for template, what in rows if what)
    yield from layout_lines(contest)
