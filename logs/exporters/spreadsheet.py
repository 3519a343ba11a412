"""Writes CSV that a spreadsheet shows as it is written."""

import csv
import io
import re
from collections.abc import Iterable

from logs.submission.submission import Submission
from rules.common.text import one_line

Cell = str | int | float | None

# Japanese Excel also starts a formula at the full-width signs.
_FORMULA = re.compile(r"[\s']*[-=+@－＝＋＠]")
_KEPT = re.compile(r"0|[1-9][0-9]{0,10}")
_CONVERTED = re.compile(
    r"(?i)[\d\s.,:/%()$¥￥-]*\d[\d\s.,:/%()-]*(?:E[-+]?\d+|[AP]M?)?|TRUE|FALSE"
    r"|\d*[-/ ]?(?:JAN|FEB|MAR|APR|MAY|JUN|JUL|AUG|SEP|OCT|NOV|DEC)[-/ ]?\d*"
)


def safe_cell(value: Cell) -> str:
    """Return text that a spreadsheet neither runs nor turns into a number or a date.

    An apostrophe disarms a formula. A tab after `02` keeps its zero, with no formula like ="02".
    """
    if not isinstance(value, str):
        return "" if value is None else str(value)
    text = one_line(value)
    if _FORMULA.match(text) or re.fullmatch("'[0-9]+", text):
        return "'" + text
    changed = len(text) < 40 and _CONVERTED.fullmatch(text) and not _KEPT.fullmatch(text)
    return text + "\t" if changed else text


def without_formula(text: str) -> str:
    """Return text with an apostrophe in front if a spreadsheet would run it."""
    return "'" + text if _FORMULA.match(text) else text


def csv_text(rows: Iterable[Iterable[Cell]]) -> str:
    """Return rows as CSV with plain line feeds and every text made safe. Save it as utf-8-sig."""
    return quoted_rows([safe_cell(value) for value in row] for row in rows)


def write(submission: Submission) -> str:
    """Return the submission as CSV, with every field of each QSO and its points."""
    listener = submission.is_listener
    own_side = ["Working"] if listener else ["RST sent", "Sent"]
    rows = [
        [
            *("Date", "Time (JST)", "Band", "Frequency (kHz)", "Mode", "Call", *own_side),
            *("RST rcvd", "Rcvd", "Multiplier", "Points", "Reason for 0", "Unclaimed"),
            *("Operator", "Memo"),
        ]
    ]
    for qso in submission.qsos:
        verdict = submission.scorer.verdict(qso)
        khz = f"{qso.hz / 1000:.3f}".rstrip("0").rstrip(".") if qso.hz else ""
        sent, rcvd = (_number(submission, qso.band, number) for number in (qso.sent, qso.rcvd))
        rows.append(
            [
                # These four are meant to become a date, a time and numbers.
                *(f"{qso.jst:%Y-%m-%d}", f"{qso.jst:%H:%M:%S}", qso.band, khz),
                *(safe_cell(qso.mode), safe_cell(qso.call)),
                *([safe_cell(qso.working)] if listener else [safe_cell(qso.rst_sent), sent]),
                *(safe_cell(qso.rst_rcvd), rcvd, safe_cell(" ".join(verdict.multipliers))),
                *(str(verdict.points), verdict.zero_reason.reason if verdict.zero_reason else ""),
                *("X" if qso.unclaimed else "", safe_cell(qso.operator), safe_cell(qso.memo)),
            ]
        )
    return quoted_rows(rows)


def _number(submission: Submission, band: str, number: str) -> str:
    """Return a number's cell. An invalid one is marked as text, or an import takes 2 for 02."""
    cell = safe_cell(number)
    invalid = number and submission.entry.contest.exchange.number(number, band) is None
    return cell.rstrip("\t") + "\t" if invalid else cell


def quoted_rows(rows: Iterable[Iterable[str]]) -> str:
    """Join rows as CSV. All is quoted, so that no other separator can split someone's text."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n", quoting=csv.QUOTE_ALL)
    for row in rows:  # not writerows, which would keep other threads waiting until it is done
        writer.writerow(row)
    return text.getvalue()
