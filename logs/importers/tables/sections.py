"""Finds the headings of a table, and cuts it where other headings follow."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from logs.importers.columns.sample import is_qso_row
from logs.importers.delimited import NumberedRow, count_filled, has_several_cells
from logs.importers.headings import Heading, headings_of, is_heading_row, is_second_row
from rules.common.text import narrow

MAX_PREAMBLE = 200


class Section(NamedTuple):
    """Holds the rows under one row of headings."""

    headings: list[Heading]
    """Empty if the rows have none."""
    records: list[NumberedRow]


def sections_of(records: Sequence[NumberedRow]) -> tuple[list[NumberedRow], list[Section]]:
    """Return the titles above a table, and its sections. Rows that are no table have none."""
    start = _heading_row(records)
    if start is None:
        first = next(_qso_rows(records), None)
        if first is None:
            return [], []
        # The first rows may be QSOs whose calls are miscopied.
        titles = [record for record in records[:first] if _count_figures(record[1]) < 3]
        return titles, list(_cut(Section([], []), [r for r in records if r not in titles[:20]]))
    headings, rows = _headings_at(records, start)
    return list(records[:start]), list(_cut(Section(headings, []), records[start + rows :]))


def _heading_row(records: Sequence[NumberedRow]) -> int | None:
    """Return the place of the headings: words that Noroshi knows, else those above the QSOs."""
    first = next(_qso_rows(records), None)
    above = records[: MAX_PREAMBLE if first is None else first]
    for at, (_number, row) in enumerate(above):
        if is_heading_row(row):
            return at
    if first is None:
        return None
    # A row of an entrant's details, such as a call, a date and a score, may look like a QSO.
    for at in range(first + 1, min(len(records), first + 12)):
        if is_heading_row(records[at][1]) and sum(1 for _at in _qso_rows(records[:at])) < 3:
            return at
    width = count_filled(records[first][1])
    for at in reversed(range(max(0, first - 3), first)):
        row = records[at][1]
        if _count_figures(row) < 2 and count_filled(row) >= max(3, width / 2):
            is_lower = at > 0 and is_second_row(row) and has_several_cells(records[at - 1][1])
            return at - is_lower
    return None


def _headings_at(records: Sequence[NumberedRow], at: int) -> tuple[list[Heading], int]:
    """Return the headings that start in a row, and how many rows they take."""
    below = records[at + 1][1] if at + 1 < len(records) else []
    if is_second_row(below):
        return headings_of(records[at][1], below), 2
    return headings_of(records[at][1]), 1


def _cut(section: Section, records: Sequence[NumberedRow]) -> Iterator[Section]:
    """Yield the sections. The same headings again, as on each printed page, start no new one."""
    at = 0
    while at < len(records):
        row = records[at][1]
        if _count_figures(row, enough=2) > 1 or not is_heading_row(row):
            section.records.append(records[at])
            at += 1
            continue
        headings, rows = _headings_at(records, at)
        at += rows
        if headings != section.headings:
            yield section
            section = Section(headings, [])
    yield section


def _qso_rows(records: Sequence[NumberedRow]) -> Iterator[int]:
    return (at for at, (_number, row) in enumerate(records[:MAX_PREAMBLE]) if is_qso_row(row))


def _count_figures(row: Sequence[str], enough: int = 3) -> int:
    """Count the cells that start with a digit, but no further than is enough."""
    count = 0
    for cell in row:
        count += narrow(cell[:1]).isdigit()
        if count == enough:
            break
    return count
