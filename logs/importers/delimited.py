"""Cuts delimited text into cells."""

import csv
import re
from collections.abc import Iterator, Sequence

from logs.importers.parsed_log import MAX_LINE
from logs.importers.text_row import has_time

DELIMITERS = ("\t", ",", ";", "|", "，")
_MOST_LINES_IN_A_CELL = 30
_KEPT_AS_TEXT = re.compile(r"=\"(.*)\"|'('*[-=+@－＝＋＠].*|[0-9]+)", re.DOTALL)
_AMOUNT = re.compile(r"([0-9]+|[0-9]{1,3}(?:,[0-9]{3})+)(?:[.,]00?)?")

NumberedRow = tuple[int, list[str]]


def split(line: str, delimiter: str) -> list[str]:
    """Cut one line into cells, with quotes and a spreadsheet's text marks taken off."""
    line = line[:MAX_LINE]
    if '"' not in line:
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
        if line.count('"') % 2:
            for end in range(at, min(at + _MOST_LINES_IN_A_CELL, len(lines))):
                if lines[end][1].count(delimiter) > 3 and has_time(lines[end][1]):
                    break
                if lines[end][1].count('"') % 2:
                    line = " ".join([line, *(text for _number, text in lines[at : end + 1])])
                    at = end + 1
                    break
        yield number, split(line, delimiter)


def _text(cell: str) -> str:
    """Return a cell without the marks by which a spreadsheet is told that it is text."""
    cell = cell.strip()
    if cell[:1] in ("=", "'") and (found := _KEPT_AS_TEXT.fullmatch(cell)):
        return found[1] or found[2] or ""
    return cell


def whole_number(cell: str) -> str:
    """Undo a spreadsheet's formatting of a number: `599.0` gives 599, and `1,002` 1002."""
    if ("." in cell or "," in cell) and (found := _AMOUNT.fullmatch(cell)):
        return found[1].replace(",", "")
    return cell
