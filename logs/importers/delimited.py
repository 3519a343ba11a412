"""Cuts delimited text into cells."""

import csv
import re
from collections.abc import Iterator, Sequence

from logs.importers.parsed_log import MAX_LINE
from logs.importers.text_row import has_time

DELIMITERS = ("\t", ",", ";", "|", "，")
SPACES = " "
"""In place of a delimiter: any white space parts the cells."""
_MOST_LINES_IN_A_CELL = 30
_KEPT_AS_TEXT = re.compile(r"=\"(.*)\"|'('*[-=+@－＝＋＠].*|[0-9]+)", re.DOTALL)

_DITTO_MARKS = frozenset(
    (*'〃"＂″”“々ゝ仝同↑', "''", "′′", "同上", "上に同じ", "do.", "Do.", "ditto", "Ditto", "DITTO")
)
_REPORT_AND_DITTO = re.compile(r"(\d\d\d?)\s*[〃″”々]")

NumberedRow = tuple[int, list[str]]


class Ditto(str):
    """The text of the cell above, where a cell has a ditto mark."""


def split(line: str, delimiter: str) -> list[str]:
    """Cut one line into cells, with quotes and a spreadsheet's text marks taken off."""
    line = line[:MAX_LINE]
    if delimiter == SPACES:
        return line.split()
    if '"' not in line or _has_only_dittos(line, delimiter):
        return [_text(cell) for cell in line.split(delimiter)]
    try:
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    except csv.Error:
        cells = line.split(delimiter)
    return [_text(cell) for cell in cells]


def records(lines: Sequence[tuple[int, str]], delimiter: str) -> Iterator[NumberedRow]:
    """Yield each row's line number and cells.

    A quoted cell may span lines, but a stray quote never swallows the rows below it.
    """
    at = 0
    while at < len(lines):
        number, line = lines[at]
        at += 1
        if line.count('"') % 2 and not _has_only_dittos(line, delimiter):
            for end in range(at, min(at + _MOST_LINES_IN_A_CELL, len(lines))):
                if lines[end][1].count(delimiter) > 3 and has_time(lines[end][1]):
                    break
                if lines[end][1].count('"') % 2:
                    line = " ".join([line, *(text for _number, text in lines[at : end + 1])])
                    at = end + 1
                    break
        yield number, split(line, delimiter)


def _has_only_dittos(line: str, delimiter: str) -> bool:
    """Tell whether every quote in a line is a ditto mark, typed as a cell of its own."""
    return line.count('"') == [cell.strip() for cell in line.split(delimiter)].count('"')


def fill_dittos(records: Sequence[NumberedRow]) -> None:
    """Replace each ditto mark with the cell above it, changing the rows."""
    above: list[str] = []
    for _number, row in records:
        if not _DITTO_MARKS.isdisjoint(row) or not "".join(row).isascii():
            for at, (cell, upper) in enumerate(zip(row, above, strict=False)):
                if cell in _DITTO_MARKS:
                    row[at] = Ditto(upper)
                elif upper and (found := _REPORT_AND_DITTO.fullmatch(cell)):
                    row[at] = Ditto(f"{found[1]} {upper.split()[-1]}")
        # A note on a line of its own, such as a break for lunch, is not the row above.
        if has_several_cells(row):
            above = row


def count_filled(row: Sequence[str]) -> int:
    """Count the cells that hold something."""
    return len(row) - row.count("")


def has_several_cells(row: Sequence[str]) -> bool:
    """Tell whether a row has more filled cells than a title or a note has."""
    return count_filled(row) > 2


def filled_width(row: Sequence[str]) -> int:
    """Count the cells up to the last that holds something."""
    return next((at for at in range(len(row), 0, -1) if row[at - 1]), 0)


def _text(cell: str) -> str:
    """Return a cell without the marks by which a spreadsheet is told that it is text."""
    cell = cell.strip()
    if cell[:1] in ("=", "'") and (found := _KEPT_AS_TEXT.fullmatch(cell)):
        return found[1] or found[2] or ""
    return cell
