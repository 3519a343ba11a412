"""Writes the results for programs and spreadsheets, with the same keys in every language."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from logs.exporters.spreadsheet import csv_text
from logs.results.clubs import Club
from logs.results.entrant import Entrant
from logs.results.report import ResultsReport, in_order

Fields = dict[str, Any]

_ENTRY = (
    *("category", "rank", "call", "status", "logged", "qsos", "removed", "points", "multipliers"),
    *("claimed", "score", "awards", "club_number", "club_name", "file", "errors"),
)
_CLUB = ("rank", "number", "name", "claimed", "score", "awards", "calls")
_FINDING = (
    *("file", "call", "category", "level", "kind", "problem", "detail"),
    *("line", "time", "band", "mode", "worked", "rcvd", "removed"),
)


def as_json(report: ResultsReport) -> Fields:
    """Return everything in the report, as `noroshi results --json` prints it."""
    results = report.results
    return {
        "contest": results.contest.id,
        "year": results.edition.year,
        "entries": [_entry(e) | {"findings": list(_findings(e))} for e in results.entrants],
        "clubs": [_club(club) for club in results.clubs],
        "unreadable": [{"file": source, "problem": cause} for source, cause in report.unread],
        "notes": results.notes,
    }


def entries_csv(report: ResultsReport) -> str:
    """Return CSV with a row for each entry."""
    return _csv(_ENTRY, map(_entry, report.results.entrants))


def clubs_csv(report: ResultsReport) -> str:
    """Return CSV with a row for each club."""
    return _csv(_CLUB, map(_club, report.results.clubs))


def findings_csv(report: ResultsReport) -> str:
    """Return CSV with a row for each unread file and each finding."""
    rows = [
        {"file": source, "level": "error", "kind": "unreadable", "problem": cause}
        for source, cause in report.unread
    ]
    for entrant in report.results.entrants:
        whose = {"file": entrant.source, "call": entrant.call, "category": entrant.code}
        rows += (whose | finding for finding in _findings(entrant))
    return _csv(_FINDING, rows)


def _entry(entrant: Entrant) -> Fields:
    declared = entrant.entry.declared
    return {
        "call": entrant.call,
        "category": entrant.code,
        "claimed": entrant.claimed,
        "score": entrant.score,
        "rank": entrant.rank,
        "awards": entrant.awards,
        "status": entrant.status.value,
        "errors": entrant.errors,
        "file": entrant.source,
        "logged": len(entrant.qsos),
        "qsos": entrant.total.qsos,
        "points": entrant.total.points,
        "multipliers": entrant.total.multipliers,
        "zeros": dict(Counter(zero.value for zero in entrant.zeros.values())),
        "removed": len(entrant.removed),
        "confirmed": entrant.confirmed,
        "extra_points": entrant.extra_points,
        "completed": entrant.completed and f"{entrant.completed:%Y-%m-%d %H:%M} JST",
        "club_number": declared.get("club_number", ""),
        "club_name": declared.get("club_name", ""),
    }


def _club(club: Club) -> Fields:
    return {
        "number": club.number,
        "name": club.name,
        "claimed": club.claimed,
        "score": club.score,
        "rank": club.rank,
        "awards": club.awards,
        "calls": [entrant.call for entrant in club.entrants],
    }


def _findings(entrant: Entrant) -> Iterator[Fields]:
    for finding in in_order(entrant):
        fields: Fields = {"level": finding.level.value, "kind": finding.kind}
        fields["problem"] = f"{finding.problem} {finding.remedy}".rstrip()
        if qso := finding.qso:
            fields |= {
                "detail": finding.detail,
                "line": entrant.lines[qso.id],
                "time": f"{qso.jst:%Y-%m-%d %H:%M} JST",
                "band": qso.band,
                "mode": qso.mode,
                "worked": qso.call,
                "rcvd": qso.rcvd,
                "removed": qso.id in entrant.removed,
            }
        yield fields


def _csv(keys: Sequence[str], rows: Iterable[Fields]) -> str:
    cells = ([row.get(key) for key in keys] for row in rows)
    joined = (["; ".join(cell) if isinstance(cell, list) else cell for cell in r] for r in cells)
    return csv_text([keys, *joined])
