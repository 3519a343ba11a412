"""Finds the columns that do not decide whether a QSO is valid, once the others are known."""

import re

from logs.importers.cell_values import PORTABLE
from logs.importers.column_mapping import ABSENT, ColumnMapping
from logs.importers.columns.sample import Column, Sample
from rules.common.text import code_text

_POINTS = re.compile("1?[0-9]")
_BY_HEADING = ("points", "operator", "memo", "memo2", "unclaimed")


def with_other_columns(sample: Sample, mapping: ColumnMapping) -> ColumnMapping:
    """Add the points, the operator, the remarks, the unclaimed mark and a call's portable part."""
    columns = dict(mapping.columns)
    for name in _BY_HEADING:
        column = sample.named(name)
        if column is None:
            continue
        is_remark = name.startswith("memo") and column.index == columns.get("rcvd")
        if is_remark or column.index not in columns.values():
            columns[name] = column.index
    if points := _points_by_place(sample, columns):
        columns["points"] = points.index
    if "call" in columns:
        free = (c for c in sample.columns if c.index not in columns.values())
        if portable := next((c for c in free if _is_portable(sample, c, columns["call"])), None):
            columns["portable"] = portable.index
    return ColumnMapping(columns, mapping.settings, mapping.other_rcvd)


def _points_by_place(sample: Sample, columns: dict[str, int]) -> Column | None:
    """Return the points of a table with no headings, where JARL has them: after the multiplier."""
    at = columns.get("rcvd", ABSENT) + 2
    if at < 2 or at >= len(sample.columns) or at in columns.values() or "points" in columns:
        return None
    column = sample.columns[at]
    is_headed = column.name or any(sample.labels)
    return None if is_headed or column.share(_POINTS.fullmatch) < 1 else column


def _is_portable(sample: Sample, column: Column, call: int) -> bool:
    """Tell whether a column holds the `/2` of calls: by its heading, its strokes or its place."""
    if "portable" in sample.given.columns or column.kind:
        return False
    is_headed = column.name == "portable"
    follows_call = column.index == call + 1 and not column.name
    if not (is_headed or follows_call or not column.filled or column.share(_has_stroke)):
        return False
    # Few stations are portable, so the sample may have none.
    words = [word for word in map(code_text, column.every_cell()) if word.strip("-")]
    fitting = [word for word in words if PORTABLE.fullmatch(word)]
    if is_headed or 2 * len(fitting) <= len(words):
        return is_headed and (bool(fitting) or not words)
    is_sparse = column.filled < len(sample.rows) or len(words) < len(sample.rows)
    bare = follows_call and is_sparse and all(re.fullmatch("[0-9P]", word) for word in words)
    return bare or 2 * sum(map(_has_stroke, fitting)) > len(fitting)


def _has_stroke(text: str) -> bool:
    return text[:1] in ("/", "／")
