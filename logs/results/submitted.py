"""Makes an entrant of a submitted file, whatever its summary lacks."""

import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from logs.formats.readers.reading import CALL_SHAPE
from logs.formats.sheet import Sheet, quoted
from logs.particulars import declarable
from logs.results.rulings import KEYS, Rulings
from logs.setup import checked_call
from rules.calls import home_call, looks_usual
from rules.checks.findings import Finding, Level
from rules.contest import Category, Contest, Edition
from rules.entry import Entry
from rules.errors import NoroshiError, suggestion
from rules.results.entrant import Entrant, Status
from rules.text import code_text
from rules.words import Name, _

_TAGS = {
    "POWER": "power",
    "AGE": "age",
    "LICENSEDATE": "licence_date",
    "FDCOEFF": "coefficient",
    "REGCLUBNUMBER": "club_number",
    "REGCLUBNAME": "club_name",
}
_MOST_REMARKS = 10


def entrants_of(
    path: Path, sheet: Sheet, contest: Contest, edition: Edition, rulings: Rulings
) -> Iterator[Entrant]:
    """One, unless the committee has put the log in several categories."""
    findings = [
        Finding(Level.WARNING if sheet.unreadable else Level.NOTE, "reading", remark, "")
        for remark in sheet.remarks(_MOST_REMARKS)
    ]
    ruled = rulings.on_file(path)
    call = ruled.get("call") or _call(path, sheet, findings)
    ruled = rulings.on_call(call) | ruled
    entry = Entry(contest, edition, contest.check_log, _sent(sheet, contest))
    declared = _declared(sheet, entry, call) | {k: v for k, v in ruled.items() if k not in KEYS}
    entry = replace(entry, call=ruled.get("call", call), declared=declared)
    categories = [contest.category(code) for code in ruled.get("category", "").splitlines()]
    for n, category in enumerate(categories or [_category(sheet, entry, findings)]):
        is_placed = bool(entry.call and category.code)
        status = Status(ruled.get("status", "ranked"))
        yield Entrant(
            sheet.source,
            replace(entry, category=category),
            sheet.qsos,
            claimed=None if n else sheet.claimed_score,
            claimed_points=sheet.claimed_points,
            lines=sheet.lines,
            is_whole=not sheet.unreadable,
            kept_lines=frozenset(int(line) for line in ruled.get("keep", "").split(",") if line),
            status=status if is_placed or status is not Status.RANKED else Status.UNPLACED,
            is_ruled="status" in ruled and not category.check_log,
            findings=list(findings),
        )


def _call(path: Path, sheet: Sheet, findings: list[Finding]) -> str:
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


def _category(sheet: Sheet, entry: Entry, findings: list[Finding]) -> Category:
    """Failing the summary's, the only one that fits; failing that, a nameless one that is open."""
    contest, code = entry.contest, quoted(sheet.category_code)
    with suppress(NoroshiError):
        return contest.category(code)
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


def _sent(sheet: Sheet, contest: Contest) -> str:
    """The number that the log mostly gives as sent; one for each form that goes by the band."""
    usual: dict[frozenset[str], str] = {}
    for text, _count in Counter(qso.sent for qso in sheet.qsos if qso.sent).most_common():
        if number := contest.exchange.number(text):
            usual.setdefault(number.form.bands, text)
    return ",".join(usual.values())


def _declared(sheet: Sheet, entry: Entry, call: str) -> dict[str, str]:
    """From the summary's tags, and from the comments where the rules have it written there."""
    stated = {}
    for line in sheet.summary.get("COMMENTS", "").splitlines():
        for key, declaration in entry.contest.declarations.items():
            before, found, after = declaration.comment.partition("{value}")
            if found and before and line.startswith(before) and line.endswith(after):
                stated[key] = line.removeprefix(before).removesuffix(after)
    stated |= {key: sheet.summary[tag] for tag, key in _TAGS.items() if tag in sheet.summary}
    operator = sheet.summary.get("OPCALLSIGN", "")
    if CALL_SHAPE.fullmatch(operator) and home_call(operator) != home_call(call):
        stated["guest"] = operator
    known, declared = declarable(entry), {}
    for key in stated.keys() & known.keys():
        with suppress(ValueError):
            declared[key] = known[key].tidy(stated[key][:200])
    return declared
