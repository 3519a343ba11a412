"""Runs the worked examples that a rule file carries."""

import re
from dataclasses import dataclass

from rules.bands import band_named, mode_named
from rules.contest import Contest
from rules.dates import contest_time
from rules.entry import Entry, sent_number
from rules.errors import NoroshiError
from rules.qso import YEARS, Qso
from rules.scorer import Scorer, Verdict
from rules.strict import Table
from rules.words import _

_ROW = re.compile(r"(day \S+ \S+) (\S+) (\S+) (\S+)(?: ([^\s=]+))? = (.+)")


@dataclass(frozen=True)
class Outcome:
    about: str
    failures: list[str]


def run_examples(contest: Contest, text: str, source: str) -> list[Outcome]:
    """`text` is the rule file that `contest` was read from."""
    return [_run(contest, example) for example in Table.parse(text, source).tables("examples")]


def _run(contest: Contest, example: Table) -> Outcome:
    example.only("about", "year", "category", "exchange", "qsos", "score")
    year, code = example.number("year", YEARS), example.get("category", str)
    exchange = example.get("exchange", str, "")
    try:
        category = contest.category(code)
        sent = sent_number(contest, category, exchange)
        entry = Entry(contest, contest.edition(year), category, sent)
    except NoroshiError as error:
        raise example.error("category", str(error)) from error
    rows = example.words("qsos")
    try:
        expected = [_read_row(row, number, entry) for number, row in enumerate(rows)]
    except ValueError as error:
        raise example.error("qsos", str(error)) from error
    scorer = Scorer(entry, (qso for qso, _verdict in expected))
    results = [
        (row, wanted, _in_words(scorer.verdict(qso)))
        for row, (qso, wanted) in zip(rows, expected, strict=True)
    ]
    results.append(("score", str(example.get("score", int)), str(scorer.score)))
    failure = _("{row}: expected {wanted}, but the rules give {got}")
    return Outcome(
        example.get("about", str),
        [failure.format(row=row, wanted=a, got=b) for row, a, b in results if a != b],
    )


def _read_row(row: str, number: int, entry: Entry) -> tuple[Qso, str]:
    found = _ROW.fullmatch(" ".join(row.split()))
    band, mode = (band_named(found[2]), mode_named(found[3])) if found else (None, None)
    if not (found and band and mode):
        problem = _("'{row}' is not like 'day 1 08:00 7 CW JA2AAA 54ME = 3 54'.")
        raise ValueError(problem.format(row=row))
    time = entry.edition.midnight + contest_time(found[1])
    return Qso(str(number), time, band, mode, found[4], found[5] or "", sequence=number), found[6]


def _in_words(verdict: Verdict) -> str:
    if verdict.zero:
        return verdict.zero.value
    return " ".join((str(verdict.points), *verdict.multipliers))
