"""Makes an entrant of a submitted file, whatever its summary lacks."""

import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from logs.importers.context import CALL_SHAPE
from logs.importers.parsed_log import ParsedLog, quoted
from logs.importers.times import date_in
from logs.journal.entry_settings import checked_call
from logs.journal.summary_fields import declarable
from logs.results.category_codes import category_meant
from logs.results.declarations import declared_in
from logs.results.entrant import Entrant, Status
from logs.results.overrides import KEYS, Overrides
from logs.results.station_checks import calls_in
from rules.checks.findings import Finding, Level
from rules.common.errors import NoroshiError, suggestion
from rules.common.i18n import Name, _
from rules.common.text import code_text, half_width
from rules.model.calls import home_call, looks_usual
from rules.model.contest import Category, Contest, Edition
from rules.model.entry import Entry

_MOST_REMARKS = 10


def entrants_of(
    path: Path, sheet: ParsedLog, contest: Contest, edition: Edition, rulings: Overrides
) -> Iterator[Entrant]:
    """One, unless the committee has put the log in several categories."""
    findings = [
        Finding(Level.WARNING if sheet.unreadable else Level.NOTE, "reading", remark, "")
        for remark in sheet.remarks(_MOST_REMARKS)
    ]
    if sheet.fitting_zone:
        problem = _("The log seems to be kept in {zone}.").format(zone=sheet.fitting_zone)
        remedy = _("If it is, give --set FILE zone={zone}.").format(zone=sheet.fitting_zone)
        findings.append(Finding(Level.WARNING, "zone", problem, remedy))
    ruled = rulings.on_file(path)
    call = ruled.get("call") or _call(path, sheet, findings)
    ruled = rulings.on_call(call) | ruled
    entry = Entry(contest, edition, contest.check_log, _sent(sheet, contest))
    declared = declared_in(sheet, entry, call)
    if "club_number" not in ruled:
        findings += _club_in_comments(sheet, replace(entry, declared=declared))
    declared |= {key: value for key, value in ruled.items() if key not in KEYS}
    entry = replace(entry, call=ruled.get("call", call), declared=declared)
    categories = [contest.category(code) for code in ruled.get("category", "").splitlines()]
    for n, category in enumerate(categories or [_category(sheet, entry, findings)]):
        is_placed = bool(entry.call and category.code)
        status = Status(ruled.get("status", "ranked"))
        placed = replace(entry, category=category)
        yield Entrant(
            sheet.source,
            placed,
            sheet.qsos,
            claimed=None if n else sheet.claimed_score,
            claimed_points=sheet.claimed_points,
            lines=sheet.lines,
            is_whole=not sheet.unreadable,
            kept_lines=frozenset(int(line) for line in ruled.get("keep", "").split(",") if line),
            status=status if is_placed or status is not Status.RANKED else Status.UNPLACED,
            is_ruled="status" in ruled and not category.check_log,
            signed=date_in(sheet.summary.get("DATE", "")),
            findings=[*findings, *([] if category.check_log else _undeclared(placed))],
        )


def _call(path: Path, sheet: ParsedLog, findings: list[Finding]) -> str:
    with suppress(NoroshiError):
        return checked_call(sheet.call)
    words = re.findall("[A-Z0-9]+", code_text(path.stem.replace(" ", "_")))
    calls = [word for word in words if CALL_SHAPE.fullmatch(word) and looks_usual(word)]
    remedy = _("Set it with --set FILE call=CALL.")
    if len(calls) == 1:
        problem = _("The log gives no call, so {call} was taken from the file's name.")
        findings.append(Finding(Level.WARNING, "call", problem.format(call=calls[0]), remedy))
        return str(calls[0])
    findings.append(Finding(Level.ERROR, "call", _("The log gives no call."), remedy))
    return ""


def _category(sheet: ParsedLog, entry: Entry, findings: list[Finding]) -> Category:
    """Failing the summary's, the only one that fits; failing that, a nameless one that is open."""
    contest, code = entry.contest, quoted(sheet.category_code)
    with suppress(NoroshiError):
        return contest.category(code)
    if meant := category_meant(sheet, contest):
        problem = _("Category '{code}' was read as {meant}.").format(code=code, meant=meant.code)
        findings.append(Finding(Level.NOTE, "category", problem, ""))
        return meant
    problem = _("The log gives no category.")
    if code:
        problem = _("There is no category '{code}'.").format(code=code)
    number = contest.exchange.number(entry.sent.partition(",")[0])
    listens = any(qso.working for qso in sheet.qsos)
    fitting = [
        category
        for category in contest.categories.values()
        if not category.check_log
        and category.swl == listens
        and (number is None or number.station_class.id in category.classes)
    ]
    remedy = _("Set it with --set FILE category=CODE.")
    if len(fitting) == 1:
        taken = _("Only {code} fits the log, and was taken.").format(code=fitting[0].code)
        findings.append(Finding(Level.WARNING, "category", f"{problem} {taken}", remedy))
        return fitting[0]
    problem += suggestion(code, (category.code for category in fitting))
    findings.append(Finding(Level.ERROR, "category", problem, remedy))
    return replace(contest.check_log, code="", name=Name("", ""), check_log=False, swl=listens)


def _sent(sheet: ParsedLog, contest: Contest) -> str:
    """The number that the log mostly gives as sent; one for each form that goes by the band."""
    usual: dict[frozenset[str], str] = {}
    for text, _count in Counter(qso.sent for qso in sheet.qsos if qso.sent).most_common():
        if number := contest.exchange.number(text):
            usual.setdefault(number.form.bands, text)
    return ",".join(usual.values())


def _undeclared(entry: Entry) -> Iterator[Finding]:
    """Comments are free text, so where there are some, a person has to read them."""
    declared, known = entry.declared, declarable(entry)
    comments = declared.get("comments", "")
    for declaration in entry.declarations if entry.category.code else ():
        key, words = declaration.key, [half_width(word).lower() for word in declaration.mentions]
        value = declared.get(key, "")
        if key == "operators" and not value and set(calls_in(comments)) - {home_call(entry.call)}:
            value = comments
        if key == "age" and "birth_date" in declared:
            continue
        label = _(known[key].label)
        if not declaration.optional and (not value or (declaration.statement and value != "yes")):
            problem = _("Missing from the summary: {fields}.").format(fields=label)
            remedy = _("If the entrant has stated it, give --set FILE {key}=VALUE.").format(key=key)
            yield Finding(Level.WARNING if comments else Level.ERROR, "missing", problem, remedy)
        elif value and words and not any(w in half_width(value + comments).lower() for w in words):
            problem = _("This seems to be incomplete: {field}.").format(field=label)
            yield Finding(Level.WARNING, "incomplete", problem, "")


def _club_in_comments(sheet: ParsedLog, entry: Entry) -> Iterator[Finding]:
    if entry.contest.clubs is None or sheet.club_number or sheet.club_name:
        return
    asked = entry.contest.declarations["club_number"].comment.partition("{value}")[0]
    comments = entry.declared.get("comments", "")
    if number := entry.declared.get("club_number"):
        if not (asked and asked in comments):
            problem = _("The club {number} was taken from the comments.").format(number=number)
            yield Finding(Level.NOTE, "club", problem, "")
    elif "club_name" not in entry.declared and re.search(
        "(?i)登録クラブ|クラブ対抗|club comp", comments
    ):
        problem = _("The comments mention a club, but give no club number.")
        yield Finding(
            Level.WARNING, "club", problem, _("Set it with --set FILE club_number=NUMBER.")
        )
