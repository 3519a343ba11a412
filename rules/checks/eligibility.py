"""Whether a station and its log may enter a category, and what else they could enter."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from datetime import date
from itertools import islice
from typing import NamedTuple

from rules.checks.findings import Finding, Level
from rules.common.i18n import _
from rules.model.calls import is_club, is_japanese, is_portable, is_special
from rules.model.conditions import ParsedQso, has_values, values_in_words
from rules.model.contest import RequiredQsos
from rules.model.entry import Entry
from rules.model.qso import Qso
from rules.scoring.scorer import Scorer

Particulars = Mapping[str, str]


class Option(NamedTuple):
    """A category that a log could enter."""

    entry: Entry
    score: int
    to_declare: tuple[str, ...]


def entry_findings(entry: Entry, scorer: Scorer, particulars: Particulars) -> list[Finding]:
    """`scorer` has scored the log for this entry, or for one that counts the same QSOs."""
    if entry.category.check_log:
        return []
    return [*station_findings(entry, particulars), *_bands(entry, scorer), *_needs(entry, scorer)]


def station_findings(entry: Entry, particulars: Particulars) -> list[Finding]:
    """What can be seen before the first QSO."""
    if entry.category.check_log:
        return []
    return [
        *_station(entry),
        *_operator(entry, particulars),
        *_power(entry, particulars),
        *_entries(entry),
    ]


def makes_check_log(entry: Entry, finding: Finding) -> bool:
    """Whether no other category would mend it."""
    return finding.remedy == _as_check_log(entry)


def options(entry: Entry, qsos: Sequence[Qso], particulars: Particulars) -> list[Option]:
    """Every category in which this log scores and nothing known bars it, the best first."""
    by_band: dict[tuple[str, str], list[Qso]] = {}
    for qso in qsos:
        by_band.setdefault((qso.band, qso.mode), []).append(qso)
    several = len({qso.operator for qso in qsos if qso.operator}) > 1
    several = several or (entry.category.multi_operator and bool(particulars.get("operators")))
    scorers: dict[object, Scorer] = {}
    found = []
    for category in entry.contest.categories.values():
        if category.check_log or category.swl != entry.category.swl:
            continue
        if entry.station_class.id not in category.classes:
            continue
        if several and not category.multi_operator:
            continue
        other = entry.in_category(category.code)
        used = tuple(key for key in by_band if key[0] in other.bands and key[1] in category.modes)
        # Many categories differ only in who may enter; one scoring serves them all.
        alike = used, category.periods, category.coefficient, other.station_class.id
        if alike not in scorers:
            scorers[alike] = Scorer(other, (qso for key in used for qso in by_band[key]))
        scorer = scorers[alike]
        barred = any(f.level is Level.ERROR for f in entry_findings(other, scorer, particulars))
        if scorer.total.qsos and not barred:
            asked = (d.key for d in other.declarations if not d.optional)
            missing = tuple(key for key in asked if particulars.get(key, "no") == "no")
            found.append(Option(other, scorer.score, missing))
    return sorted(found, key=lambda option: (-option.score, len(option.to_declare)))


def further_entries(entry: Entry, qsos: Sequence[Qso]) -> list[Entry]:
    """Those declared in `also`; else the only other that the rules allow and the log scores in."""
    declared = entry.declared.get("also")
    if declared:
        return [entry.in_category(c) for c in declared.split(",") if c in entry.category.also]
    possible = possible_further_entries(entry, qsos)
    return possible if len(possible) == 1 else []


def possible_further_entries(entry: Entry, qsos: Sequence[Qso]) -> list[Entry]:
    others = map(entry.in_category, entry.category.also)
    return [
        other
        for other in others
        if Scorer(other, (qso for qso in qsos if qso.band in other.bands)).total.qsos
    ]


def age_at_start(entry: Entry, particulars: Particulars) -> int | None:
    start = entry.edition.start
    if born := _day(particulars.get("birth_date", "")):
        return start.year - born.year - ((start.month, start.day) < (born.month, born.day))
    age = particulars.get("age", "")
    return int(age) if age.isdecimal() and len(age) < 4 else None


def _station(entry: Entry) -> Iterator[Finding]:
    contest, category, call = entry.contest, entry.category, entry.call
    if not call or category.swl:
        return
    words = {"call": call, "code": category.code}
    barred = {
        _("{call} is a club station, which can only send a check log."): (
            "club" in contest.check_logs_from and is_club(call)
        ),
        _("{call} is a special-event station, which can only send a check log."): (
            "special" in contest.check_logs_from and is_special(call)
        ),
        _("{call} is not in Japan, and only stations in Japan may enter."): (
            contest.domestic and not is_japanese(call)
        ),
    }
    if problem := next((problem for problem, holds in barred.items() if holds), None):
        yield Finding(Level.ERROR, "station", problem.format(**words), _as_check_log(entry))
    elif category.stations == "individual" and (is_club(call) or is_special(call)):
        problem = _("{call} is a club call, but category {code} is for individual stations.")
        yield _wrong_category("station", problem.format(**words))
    elif category.stations == "club" and is_japanese(call):
        if not (is_club(call) or is_special(call)):
            problem = _("{call} is not a club call, but category {code} is for club stations.")
            yield _wrong_category("station", problem.format(**words))
    elif is_club(call) and not category.multi_operator:
        problem = _("{call} is a club call, but category {code} is for a single operator.")
        remedy = _("Unless one person made every QSO, choose a multi-operator category.")
        yield Finding(Level.WARNING, "station", problem.format(**words), remedy)
    if contest.coefficient.portable and entry.claims_coefficient and not is_portable(call):
        problem = _("That coefficient is for stations that sign portable, and {call} does not.")
        remedy = _("Give your call as you signed it, or declare another coefficient.")
        yield Finding(Level.ERROR, "coefficient", problem.format(**words), remedy)


def _operator(entry: Entry, particulars: Particulars) -> Iterator[Finding]:
    category, start = entry.category, entry.edition.start
    age = age_at_start(entry, particulars)
    if age is not None and not category.min_age <= age <= (category.max_age or age):
        problem = (
            _("Category {code} is for ages from {low}, and yours is {age}.")
            if age < category.min_age
            else _("Category {code} is for ages up to {high}, and yours is {age}.")
        )
        limits = {"low": category.min_age, "high": category.max_age}
        yield _wrong_category("age", problem.format(code=category.code, age=age, **limits))
    licensed, years = _day(particulars.get("licence_date", "")), category.licensed_within_years
    earliest = start.year - years, start.month, start.day
    if years and licensed and (licensed.year, licensed.month, licensed.day) < earliest:
        problem = _("Category {code} is for stations licensed within {years} years, not on {day}.")
        yield _wrong_category(
            "licence_date", problem.format(code=category.code, years=years, day=licensed)
        )
    if particulars.get("guest") and not entry.contest.guests:
        problem = _("A guest operator is declared, and this contest allows none.")
        yield Finding(Level.ERROR, "guest", problem, _as_check_log(entry))


def _power(entry: Entry, particulars: Particulars) -> Iterator[Finding]:
    category, exchange = entry.category, entry.contest.exchange
    if category.swl:
        return
    with suppress(ValueError):
        watts = particulars.get("power", "")
        if 0 < category.max_power < float(watts):
            problem = _("Category {code} allows {limit} W, and the summary says {watts} W.")
            text = problem.format(code=category.code, limit=category.max_power, watts=watts)
            remedy = _("Declare the power that you used, or choose another category.")
            yield Finding(Level.ERROR, "power", text, remedy)
    texts = {entry.sent_on(band) for band in entry.bands} if category.sent else ()
    numbers = (exchange.sent_by(text, entry.station_class.id) for text in texts)
    if any(number and not has_values(number, category.sent) for number in numbers):
        problem = _("Your number {number} does not fit category {code}, which sends {values}.")
        values = values_in_words(category.sent, exchange)
        text = problem.format(number=entry.sent, code=category.code, values=values)
        yield _wrong_category("sent", text)


def _entries(entry: Entry) -> Iterator[Finding]:
    category, declared = entry.category, entry.declared.get("also", "").split(",")
    count = 1 + len(set(declared).intersection(category.also))
    if not category.allows_entries(count):
        problem = _("Category {code} allows {limit} entries at most; the log makes {count}.")
        text = problem.format(code=category.code, limit=category.max_entries, count=count)
        yield Finding(Level.ERROR, "max_entries", text, _("Declare fewer categories in 'also'."))


def _bands(entry: Entry, scorer: Scorer) -> Iterator[Finding]:
    category = entry.category
    count = len({entry.contest.bands_as_one.get(band, band) for band in scorer.bands})
    if count < category.min_bands:
        problem = _("Category {code} needs QSOs on {limit} bands or more; the log has {count}.")
        text = problem.format(code=category.code, limit=category.min_bands, count=count)
        yield _wrong_category("min_bands", text)
    if 0 < category.max_bands < count:
        problem = _("Category {code} allows {limit} bands at most; the log has {count}.")
        text = problem.format(code=category.code, limit=category.max_bands, count=count)
        remedy = _("Declare the bands that are to count, like bands=7,21.")
        yield Finding(Level.ERROR, "max_bands", text, remedy)


def _needs(entry: Entry, scorer: Scorer) -> Iterator[Finding]:
    of_category = _("Category {code} needs {count} or more QSOs of this kind: {kind}.")
    of_contest = _("An entry needs {count} or more QSOs of this kind: {kind}.")
    for needs, problem, remedy in (
        (entry.category.needs, of_category, _("Choose another category.")),
        (entry.contest.needs, of_contest, _as_check_log(entry)),
    ):
        for need in needs:
            if not _is_met(need, entry, scorer):
                kind = need.when.in_words(entry.contest.exchange) or _("any QSO")
                text = problem.format(code=entry.category.code, count=need.at_least, kind=kind)
                yield Finding(Level.ERROR, "needs", text, remedy)


def _is_met(need: RequiredQsos, entry: Entry, scorer: Scorer) -> bool:
    applies = need.when.is_for(entry.station_class.id, entry.call)
    if entry.edition.year not in need.years or not applies:
        return True
    matching = (
        qso
        for qso in scorer.counting()
        if need.when.allows(qso.band, qso.mode)
        and (number := entry.contest.exchange.number(qso.rcvd, qso.band))
        and need.when.matches(ParsedQso(qso, number, entry.own_number(qso), entry.call))
    )
    return len(list(islice(matching, need.at_least))) == need.at_least


def _wrong_category(kind: str, problem: str) -> Finding:
    return Finding(Level.ERROR, kind, problem, _("Choose another category."))


def _as_check_log(entry: Entry) -> str:
    return _("Send it as a check log, in category {code}.").format(
        code=entry.contest.check_log.code
    )


def _day(text: str) -> date | None:
    try:
        return date.fromisoformat(text)
    except ValueError:
        return None
