"""Runs the worked examples that a rule file carries."""

import re
from dataclasses import dataclass

from rules.checks.eligibility import entry_findings
from rules.checks.findings import Level
from rules.checks.other_categories import further_entries
from rules.common.errors import NoroshiError
from rules.common.i18n import _
from rules.common.text import code_text
from rules.loader.toml_table import TomlTable
from rules.model.bands import band_named, mode_named
from rules.model.contest import Contest
from rules.model.dates import contest_time
from rules.model.entry import Entry, sent_number
from rules.model.qso import YEARS, Qso
from rules.scoring.scorer import Scorer, Verdict

MAX_EXAMPLES = 30
MAX_ROWS = 100

_ROW = re.compile(r"((?:day \S+ )?\S+) (\S+) (\S+) ([^\s=]+)((?: [^\s=]+){0,2}) ?= ?(.+)")
_KEYS = ("about", "year", "call", "category", "exchange", "declare", "qsos", "score")


@dataclass(frozen=True)
class ExampleResult:
    """Holds one example's title, and each way in which the rules disagree with it."""

    about: str
    failures: list[str]


def run_examples(contest: Contest, file: TomlTable) -> list[ExampleResult]:
    """Score each example and compare. `file` is the rule file that `contest` was read from."""
    return [_run(contest, example) for example in file.tables("examples", MAX_EXAMPLES)]


def _run(contest: Contest, example: TomlTable) -> ExampleResult:
    entry = _entry(contest, example.only(*_KEYS, "errors", "also"))
    rows, scorer = example.words("qsos"), Scorer(entry)
    example.at_most("qsos", len(rows), MAX_ROWS)
    qsos, verdicts = [], []
    for number, row in enumerate(rows):
        try:
            qso, verdict = _read_row(row, number, scorer)
        except ValueError as error:
            raise example.error("qsos", str(error)) from error
        scorer.add(qso)
        qsos.append(qso)
        verdicts.append(verdict)
    results = [
        (row, _in_order(wanted), _in_order(_in_words(scorer.verdict(qso))))
        for row, qso, wanted in zip(rows, qsos, verdicts, strict=True)
    ]
    results.append(("score", str(example.get("score", int)), str(scorer.score)))
    if "errors" in example:
        findings = entry_findings(entry, scorer, entry.declared)
        kinds = {finding.kind for finding in findings if finding.level is Level.ERROR}
        results.append(("errors", str(sorted(example.words("errors"))), str(sorted(kinds))))
    if "also" in example:
        also = example.table("also")
        scores = {e.category.code: Scorer(e, qsos).score for e in further_entries(entry, qsos)}
        claimed = {code: also.get(code, int) for code in also}
        results.append(("also", str(sorted(claimed.items())), str(sorted(scores.items()))))
    failure = _("{row}: expected {wanted}, but the rules give {got}")
    return ExampleResult(
        example.get("about", str, entry.category.code),
        [failure.format(row=row, wanted=a, got=b) for row, a, b in results if a != b],
    )


def _entry(contest: Contest, example: TomlTable) -> Entry:
    year = example.number("year", YEARS, max(contest.editions, default=max(contest.years[0], 2000)))
    code, typed = example.get("category", str), example.get("exchange", str, "")
    declare = example.table("declare").only(*contest.declarations, "coefficient", "bands", "also")
    declared = {key: ",".join(declare.words(key)) for key in declare}
    key = "year"
    try:
        edition, key = contest.edition(year), "category"
        category, key = contest.category(code), "exchange"
        sent = sent_number(contest, category, typed)
    except NoroshiError as error:
        raise example.error(key, str(error)) from error
    call = code_text(example.get("call", str, ""))
    return Entry(contest, edition, category, sent, call=call, declared=declared)


def _read_row(row: str, number: int, scorer: Scorer) -> tuple[Qso, str]:
    """Parse an example's row into a QSO and the verdict that is written beside it."""
    entry = scorer.entry
    found = _ROW.fullmatch(" ".join(row[:200].split()))
    band, mode = (band_named(found[2]), mode_named(found[3])) if found else (None, None)
    rest = [code_text(word) for word in found[5].split()] if found else []
    working = rest.pop(0) if rest and entry.category.swl else ""
    if not (found and band and mode) or rest[1:]:
        problem = _(
            "'{row}' is not like 'day 1 08:00 7 CW JA2AAA 54ME = 3 54'. Leave out the RS(T)."
        )
        raise ValueError(problem.format(row=row))
    time = entry.edition.midnight + contest_time(found[1])
    qso = Qso(str(number), time, band, mode, code_text(found[4]), "".join(rest), sequence=number)
    return qso._replace(sent=scorer.next_sent(band), working=working.strip("-")), found[6]


def _in_words(verdict: Verdict) -> str:
    """Return a verdict as an example writes it."""
    if verdict.zero_reason:
        return verdict.zero_reason.value
    return " ".join((str(verdict.points), *verdict.multipliers))


def _in_order(verdict: str) -> str:
    """Sort a written verdict's multipliers, which may be given in any order."""
    points, *multipliers = verdict.split()
    return " ".join((points, *sorted(multipliers)))
