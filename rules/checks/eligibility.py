"""Checks whether a station and its log may enter a category."""

from collections.abc import Iterator
from contextlib import suppress

from rules.checks.coefficient import coefficient_findings
from rules.checks.declarations import Declared, declares_guest
from rules.checks.findings import Consequence, Finding, Level, Template, Values, Wording
from rules.checks.required_qsos import applies, kind_in_words, qsos_meeting
from rules.common.i18n import N_, _
from rules.model.bands import bands_in_words
from rules.model.calls import is_club, is_japanese, is_portable, is_special
from rules.model.coefficient import age_on, declared_date
from rules.model.conditions import has_values, values_in_words
from rules.model.contest import RequiredQsos
from rules.model.entry import Entry
from rules.scoring.scorer import Scorer

_OTHER_CATEGORY = N_("Choose another category.")
_TOO_YOUNG = Wording(
    N_("Category {code} is for ages from {low}, and yours is {age}."),
    _OTHER_CATEGORY,
    committee=Wording(N_("Category {code} is for ages from {low}, and the operator is {age}.")),
)
_TOO_OLD = Wording(
    N_("Category {code} is for ages up to {high}, and yours is {age}."),
    _OTHER_CATEGORY,
    committee=Wording(N_("Category {code} is for ages up to {high}, and the operator is {age}.")),
)
NOT_SENT_IN_CATEGORY = Wording(N_("'{number}' is not a number that category {code} sends."))


def entry_findings(entry: Entry, scorer: Scorer, declared: Declared) -> list[Finding]:
    """Find all that bars the station, or its log, from the entry's category.

    `scorer` has scored the log for this entry, or for one that counts the same QSOs.
    """
    if entry.category.check_log:
        return []
    return [
        *station_findings(entry, declared),
        *_band_count(entry, scorer),
        *_required_qsos(entry, scorer),
    ]


def station_findings(entry: Entry, declared: Declared) -> list[Finding]:
    """Find what bars the station from the entry's category and shows before the first QSO."""
    if entry.category.check_log:
        return []
    return [
        *_callsign(entry),
        *_age_and_licence(entry, declared),
        *coefficient_findings(entry, declared),
        *_guest(entry, declared),
        *_power(entry, declared),
        *_entry_count(entry),
    ]


def age_at_start(entry: Entry, declared: Declared) -> int | None:
    """Return the operator's age on the contest's first day, from a birth date or as declared."""
    return age_on(entry.edition.start, declared)


def _callsign(entry: Entry) -> Iterator[Finding]:
    contest, category, call = entry.contest, entry.category, entry.call
    if not call or category.swl:
        return
    values = {"call": call, "code": category.code}
    is_individual = not (is_club(call) or is_special(call))
    if problem := _barred_from_contest(entry):
        yield _check_log_only(entry, "station", problem, values)
    elif category.stations == "individual" and not is_individual:
        problem = N_("{call} is a club call, but category {code} is for individual stations.")
        yield _wrong_category("station", problem, values)
    elif category.stations == "club" and is_japanese(call):
        if is_individual:
            problem = N_("{call} is not a club call, but category {code} is for club stations.")
            yield _wrong_category("station", problem, values)
    elif is_club(call) and not entry.allows_several_operators:
        wording = Wording(
            N_("{call} is a club call, but category {code} is for a single operator."),
            N_("Unless one person made every QSO, choose a multi-operator category."),
        )
        yield Finding(Level.WARNING, "station", wording, values, field="category")
    if contest.coefficient.portable and entry.claims_coefficient and not is_portable(call):
        wording = Wording(
            N_("That coefficient is for stations that sign portable, and {call} does not."),
            N_("Give your call as you signed it, or declare another coefficient."),
        )
        yield Finding(Level.ERROR, "coefficient", wording, values, field="call")


def _barred_from_contest(entry: Entry) -> str:
    """Return the untranslated reason why the station's call may enter no category, if any."""
    contest, call = entry.contest, entry.call
    if "club" in contest.check_logs_from and is_club(call):
        return N_("{call} is a club station, which can only send a check log.")
    if "special" in contest.check_logs_from and is_special(call):
        return N_("{call} is a special-event station, which can only send a check log.")
    if contest.domestic and not is_japanese(call):
        return N_("{call} is not in Japan, and only stations in Japan may enter.")
    return ""


def _age_and_licence(entry: Entry, declared: Declared) -> Iterator[Finding]:
    category, start = entry.category, entry.edition.start
    age = age_at_start(entry, declared)
    if age is not None and not category.min_age <= age <= (category.max_age or age):
        wording = _TOO_YOUNG if age < category.min_age else _TOO_OLD
        limits = {"low": category.min_age, "high": category.max_age}
        values = {"code": category.code, "age": age, **limits}
        yield Finding(Level.ERROR, "age", wording, values, field="category")
    licensed, years = declared_date(declared, "licence_date"), category.licensed_within_years
    earliest = start.year - years, start.month, start.day
    if years and licensed and (licensed.year, licensed.month, licensed.day) < earliest:
        problem = N_("Category {code} is for stations licensed within {years} years, not on {day}.")
        values = {"code": category.code, "years": years, "day": licensed}
        yield _wrong_category("licence_date", problem, values)
    if category.licensed_since_last_contest and licensed:
        contest, year = entry.contest, entry.edition.year - 1
        if contest.has_edition(year) and licensed < (since := contest.edition(year).start):
            problem = N_("Category {code} is for stations licensed since {since}, not on {day}.")
            values = {"code": category.code, "since": since, "day": licensed}
            yield _wrong_category("licence_date", problem, values)


def _guest(entry: Entry, declared: Declared) -> Iterator[Finding]:
    # JARL's field is for a single operator's entry. Loggers fill it in for others too.
    if entry.contest.guests or entry.allows_several_operators:
        return
    if declares_guest(entry, declared):
        problem = N_("A guest operator is declared, and this contest allows none.")
        # For the same reason it is left to the committee to set the entry aside.
        yield _check_log_only(entry, "guest", problem, {})._replace(consequence=Consequence.NONE)


def _power(entry: Entry, declared: Declared) -> Iterator[Finding]:
    """Check the power on the summary sheet, and the letter that stands for it in the number."""
    category, exchange = entry.category, entry.contest.exchange
    if category.swl:
        return
    with suppress(ValueError):
        watts = declared.get("power", "")
        if 0 < category.max_power < float(watts):
            wording = Wording(
                N_("Category {code} allows {limit} W, and the summary says {watts} W."),
                N_("Declare the power that you used, or choose another category."),
            )
            values = {"code": category.code, "limit": category.max_power, "watts": watts}
            yield Finding(Level.ERROR, "power", wording, values, field="power")
    texts = {entry.sent_on(band) for band in entry.bands} if category.sent else ()
    numbers = (exchange.sent_by(text, entry.station_class.id) for text in texts)
    if any(number and not has_values(number, category.sent) for number in numbers):
        wording = Wording(_unfit_number_in_words, _OTHER_CATEGORY, committee=NOT_SENT_IN_CATEGORY)
        values = {"code": category.code, "number": entry.sent, "entry": entry}
        yield Finding(Level.ERROR, "sent", wording, values, field="exchange")


def _unfit_number_in_words(values: Values) -> str:
    entry = values["entry"]
    allowed = values_in_words(entry.category.sent, entry.contest.exchange)
    problem = _("Your number {number} does not fit category {code}, which sends {values}.")
    return problem.format(values=allowed, **values)


def _entry_count(entry: Entry) -> Iterator[Finding]:
    category, further = entry.category, entry.declared.get("also", "").split(",")
    count = 1 + len(set(further).intersection(category.also))
    if not category.allows_entries(count):
        wording = Wording(
            N_("Category {code} allows {limit} entries at most; the log makes {count}."),
            N_("Declare fewer categories in 'also'."),
        )
        values = {"code": category.code, "limit": category.max_entries, "count": count}
        yield Finding(Level.ERROR, "max_entries", wording, values, field="also")


def _band_count(entry: Entry, scorer: Scorer) -> Iterator[Finding]:
    category = entry.category
    count = len({entry.contest.bands_as_one.get(band, band) for band in scorer.bands})
    values = {"code": category.code, "count": count}
    if count < category.min_bands:
        problem = N_("Category {code} needs QSOs on {limit} bands or more; the log has {count}.")
        yield _wrong_category("min_bands", problem, values | {"limit": category.min_bands})
    for group in category.not_within:
        if scorer.bands and group.issuperset(scorer.bands):
            problem = N_("Category {code} is not for a log whose QSOs are all on {bands}.")
            yield _wrong_category("not_within", problem, values | {"bands": bands_in_words(group)})
            break
    if 0 < category.max_bands < count:
        wording = Wording(
            N_("Category {code} allows {limit} bands at most; the log has {count}."),
            N_("Declare the bands that are to count, like bands=7,21."),
        )
        values |= {"limit": category.max_bands}
        yield Finding(Level.ERROR, "max_bands", wording, values, field="bands")


def _required_qsos(entry: Entry, scorer: Scorer) -> Iterator[Finding]:
    for required in entry.category.needs:
        if not _is_met(required, entry, scorer):
            values = {"entry": entry, "required": required, "by_category": True}
            yield _wrong_category("needs", _required_in_words, values)
    for required in entry.contest.needs:
        if not _is_met(required, entry, scorer):
            values = {"entry": entry, "required": required, "by_category": False}
            yield _check_log_only(entry, "needs", _required_in_words, values)


def _required_in_words(values: Values) -> str:
    entry, required = values["entry"], values["required"]
    problem = (
        _("Category {code} needs {count} or more QSOs of this kind: {kind}.")
        if values["by_category"]
        else _("An entry needs {count} or more QSOs of this kind: {kind}.")
    )
    kind = kind_in_words(required, entry.contest.exchange)
    return problem.format(code=entry.category.code, count=required.at_least, kind=kind)


def _is_met(required: RequiredQsos, entry: Entry, scorer: Scorer) -> bool:
    if not applies(required, entry):
        return True
    return len(qsos_meeting(required, entry, scorer.counted_qsos())) == required.at_least


def _wrong_category(kind: str, problem: Template, values: Values) -> Finding:
    return Finding(Level.ERROR, kind, Wording(problem, _OTHER_CATEGORY), values, field="category")


def _check_log_only(entry: Entry, kind: str, problem: Template, values: Values) -> Finding:
    """Return an error that no other category would mend."""
    wording = Wording(problem, _send_as_check_log)
    values = {**values, "check_log": entry.contest.check_log.code}
    return Finding(Level.ERROR, kind, wording, values, None, "category", Consequence.CHECK_LOG)


def _send_as_check_log(values: Values) -> str:
    return _("Send it as a check log, in category {code}.").format(code=values["check_log"])
