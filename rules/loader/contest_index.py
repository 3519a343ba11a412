"""The index of the built-in contests, which lists them without parsing their rule files.

Each row has the checksum of the file that it was made from. A file without a matching row is
parsed, so an index that is out of date costs time and never gives a wrong answer.
"""

import json
import zlib
from dataclasses import replace
from datetime import date, timedelta
from pathlib import Path
from typing import Any

from rules.common.i18n import Name
from rules.loader import catalog
from rules.model.conditions import Conditions
from rules.model.contest import ContestOutline, Edition, Period
from rules.model.dates import DatePattern

INDEX = Path(__file__).parent.parent / "tables" / "contest-index.json"


def builtin_outlines() -> dict[str, tuple[ContestOutline, ...]]:
    """Return the outline of each built-in rule file, by contest id, oldest rules first."""
    try:
        rows = json.loads(INDEX.read_bytes())
    except (OSError, ValueError):
        rows = {}
    found: dict[str, list[ContestOutline]] = {}
    for path in catalog.builtin_paths():
        row = rows.get(path.name)
        is_current = row and row["checksum"] == _checksum(path)
        outline = _from_row(row) if is_current else catalog.read_builtin(path)
        found.setdefault(outline.id, []).append(outline)
    return {key: tuple(sorted(sets, key=lambda one: one.years[0])) for key, sets in found.items()}


def index_text() -> str:
    """Return the index as it should be, with one line for each rule file."""
    lines = []
    for path in catalog.builtin_paths():
        row = {"checksum": _checksum(path), **_to_row(catalog.read_builtin(path))}
        lines.append(f'"{path.name}": {json.dumps(row, ensure_ascii=False, default=str)}')
    return "{\n" + ",\n".join(lines) + "\n}\n"


def _checksum(path: Path) -> str:
    data = path.read_bytes()
    return f"{len(data)}-{zlib.crc32(data):08x}"


def _to_row(contest: ContestOutline) -> dict[str, Any]:
    patterns = {"start": contest.start, "deadline": contest.deadline}
    return {
        "id": contest.id,
        "name": contest.name,
        "prefectures": contest.prefectures,
        "search_words": contest.search_words,
        "years": [contest.years.start, contest.years.stop],
        **{key: one and vars(one) | {"shift": one.shift.days} for key, one in patterns.items()},
        "editions": [vars(edition) for edition in contest.editions.values()],
        "periods": [
            [period.begins.total_seconds(), period.ends.total_seconds()]
            for period in contest.periods
        ],
    }


def _from_row(row: dict[str, Any]) -> ContestOutline:
    return ContestOutline(
        id=row["id"],
        name=Name(*row["name"]),
        prefectures=tuple(row["prefectures"]),
        search_words=tuple(row["search_words"]),
        years=range(*row["years"]),
        start=_pattern(row["start"]),
        deadline=_pattern(row["deadline"]),
        editions={fields["year"]: _edition(fields) for fields in row["editions"]},
        periods=tuple(
            Period(timedelta(seconds=begins), timedelta(seconds=ends), Conditions())
            for begins, ends in row["periods"]
        ),
    )


def _pattern(fields: dict[str, Any] | None) -> DatePattern | None:
    return replace(DatePattern(**fields), shift=timedelta(fields["shift"])) if fields else None


def _edition(fields: dict[str, Any]) -> Edition:
    start, deadline = (fields[k] and date.fromisoformat(fields[k]) for k in ("start", "deadline"))
    return replace(Edition(**fields), start=start, deadline=deadline)
