"""Makes an entrant of a submitted file, whatever its summary lacks."""

import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from logs.importers.parsed_log import ParsedLog, quoted
from logs.importers.times import date_in
from logs.journal.entry_settings import checked_call
from logs.results.category_codes import category_meant
from logs.results.declarations import declared_in
from logs.results.entrant import Entrant, EntryStatus
from logs.results.overrides import KEYS, Overrides
from rules.checks.findings import Finding, Level, Values, Wording
from rules.common.errors import NoroshiError, suggestion
from rules.common.i18n import N_, Name, _
from rules.common.text import code_text
from rules.model.calls import has_call_shape, looks_usual
from rules.model.contest import Category, Contest, Edition
from rules.model.entry import Entry

_MOST_MESSAGES = 10

# The bands of a number's form, its class of station, and the parts that never vary.
_SameNumber = tuple[frozenset[str], str, tuple[tuple[str, str], ...]]


def entrants_of(
    path: Path, parsed: ParsedLog, contest: Contest, edition: Edition, overrides: Overrides
) -> Iterator[Entrant]:
    """Yield the entrant of a parsed log, or several if the committee gave it several categories."""
    wording = Wording("{text}")
    findings = [
        Finding(
            Level.WARNING if parsed.unreadable else Level.NOTE,
            "reading",
            wording,
            {"text": message},
        )
        for message in parsed.messages(_MOST_MESSAGES)
    ]
    findings += (
        Finding(Level.NOTE, "reading", wording, {"text": parsed.describe_mapping(mapping)})
        for mapping in parsed.mappings
        if not mapping.is_as_headed
    )
    if parsed.fitting_zone:
        wording = Wording(
            N_("The log seems to be kept in {zone}."), N_("If it is, give --set FILE zone={zone}.")
        )
        findings.append(Finding(Level.WARNING, "zone", wording, {"zone": parsed.fitting_zone}))
    overridden = overrides.on_file(path)
    call = overridden.get("call") or _call(path, parsed, findings)
    overridden = overrides.on_call(call) | overridden
    entry = Entry(contest, edition, contest.check_log, _usual_sent(parsed, contest))
    declared = declared_in(parsed, entry, call)
    if "club_number" not in overridden:
        findings += _club_in_comments(parsed, replace(entry, declared=declared))
    declared |= {key: value for key, value in overridden.items() if key not in KEYS}
    entry = replace(entry, call=overridden.get("call", call), declared=declared)
    categories = [contest.category(code) for code in overridden.get("category", "").splitlines()]
    for n, category in enumerate(categories or [_category(parsed, entry, findings)]):
        is_placed = bool(entry.call and category.code)
        status = EntryStatus(overridden.get("status", "ranked"))
        placed = replace(entry, category=category)
        yield Entrant(
            parsed.source,
            placed,
            parsed.qsos,
            claimed=None if n else parsed.claimed_score,
            claimed_points=parsed.claimed_points,
            lines=parsed.lines,
            is_fully_read=not parsed.unreadable,
            kept_lines=frozenset(
                int(line) for line in overridden.get("keep", "").split(",") if line
            ),
            status=status
            if is_placed or status is not EntryStatus.RANKED
            else EntryStatus.UNPLACED,
            has_status_override="status" in overridden and not category.check_log,
            has_category_override=bool(categories),
            summary_date=date_in(parsed.summary.get("DATE", "")),
            findings=list(findings),
        )


def _call(path: Path, parsed: ParsedLog, findings: list[Finding]) -> str:
    """Return the log's call, else the one in the file's name, else nothing; and add a finding."""
    with suppress(NoroshiError):
        return checked_call(parsed.call)
    words = re.findall("[A-Z0-9]+", code_text(path.stem.replace(" ", "_")))
    calls = [word for word in words if has_call_shape(word) and looks_usual(word)]
    remedy = N_("Set it with --set FILE call=CALL.")
    if len(calls) == 1:
        problem = N_("The log gives no call, so {call} was taken from the file's name.")
        findings.append(
            Finding(Level.WARNING, "call", Wording(problem, remedy), {"call": calls[0]})
        )
        return str(calls[0])
    findings.append(Finding(Level.ERROR, "call", Wording(N_("The log gives no call."), remedy)))
    return ""


def _category(parsed: ParsedLog, entry: Entry, findings: list[Finding]) -> Category:
    """Return the summary's category, else the only one that fits, else a nameless open one."""
    contest, code = entry.contest, quoted(parsed.category_code)
    with suppress(NoroshiError):
        return contest.category(code)
    if meant := category_meant(parsed, contest):
        wording = Wording(N_("Category '{code}' was read as {meant}."))
        findings.append(
            Finding(Level.NOTE, "category", wording, {"code": code, "meant": meant.code})
        )
        return meant
    number = contest.exchange.number(entry.sent.partition(",")[0])
    listens = any(qso.working for qso in parsed.qsos)
    fitting = [
        category
        for category in contest.categories.values()
        if not category.check_log
        and category.swl == listens
        and (number is None or number.station_class.id in category.classes)
    ]
    wording = Wording(_unknown_category_in_words, N_("Set it with --set FILE category=CODE."))
    values = {"code": code, "fitting": [category.code for category in fitting]}
    if len(fitting) == 1:
        findings.append(Finding(Level.WARNING, "category", wording, values))
        return fitting[0]
    findings.append(Finding(Level.ERROR, "category", wording, values))
    return replace(contest.check_log, code="", name=Name("", ""), check_log=False, swl=listens)


def _unknown_category_in_words(values: Values) -> str:
    code, fitting = values["code"], values["fitting"]
    problem = _("There is no category '{code}'.") if code else _("The log gives no category.")
    problem = problem.format(code=code)
    if len(fitting) == 1:
        return f"{problem} " + _("Only {code} fits the log, and was taken.").format(code=fitting[0])
    return problem + suggestion(code, fitting)


def _usual_sent(parsed: ParsedLog, contest: Contest) -> str:
    """Return the number that the log mostly sends; one for each form that goes by the band."""
    exchange, counts = contest.exchange, Counter[_SameNumber]()
    texts: dict[_SameNumber, str] = {}
    claimed = [qso for qso in parsed.qsos if not qso.unclaimed] or parsed.qsos
    for text, count in Counter(qso.sent for qso in claimed).most_common():
        if number := exchange.number(text):
            # Numbers that differ only in a serial or a power letter count as one.
            key = (
                number.format.bands,
                number.station_class.id,
                (*exchange.fixed_fields(number).items(),),
            )
            counts[key] += count
            texts.setdefault(key, text)
    usual: dict[frozenset[str], str] = {}
    for key, _count in counts.most_common():
        usual.setdefault(key[0], texts[key])
    return ",".join(usual.values())


def _club_in_comments(parsed: ParsedLog, entry: Entry) -> Iterator[Finding]:
    """Report a club that only the comments name, or that they mention without its number."""
    if entry.contest.clubs is None or parsed.club_number or parsed.club_name:
        return
    asked = entry.contest.declarations["club_number"].comment.partition("{value}")[0]
    comments = entry.declared.get("comments", "")
    if number := entry.declared.get("club_number"):
        if not (asked and asked in comments):
            wording = Wording(N_("The club {number} was taken from the comments."))
            yield Finding(Level.NOTE, "club", wording, {"number": number})
    elif "club_name" not in entry.declared and re.search(
        "(?i)登録クラブ|クラブ対抗|club comp", comments
    ):
        wording = Wording(
            N_("The comments mention a club, but give no club number."),
            N_("Set it with --set FILE club_number=NUMBER."),
        )
        yield Finding(Level.WARNING, "club", wording)
