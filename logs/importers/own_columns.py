"""Puts a log sheet that Noroshi wrote in an organiser's own columns back into JARL's order.

A row's shape alone cannot tell every order of columns, but Noroshi's heading does.
"""

from logs.format_names import COLUMN_HEADINGS, UNCLAIMED_REMARK
from logs.importers.text_log import Line
from rules.model.log_layout import COLUMNS, OPTIONAL_COLUMNS

_COLUMNS = {heading: name for name, heading in COLUMN_HEADINGS.items()} | {"WORKING": "sent"}


def in_usual_order(lines: list[Line]) -> list[Line]:
    """Return a log sheet in JARL's columns. Any other sheet, or an edited one, stays as it is."""
    headings = lines[0][1].split() if lines else []
    columns = [_COLUMNS.get(heading, "") for heading in headings]
    usual = [name for name in COLUMNS if name in columns or name not in OPTIONAL_COLUMNS]
    if sorted(columns) != sorted(usual):
        return lines
    sizes = dict.fromkeys(columns, 1) | {"sent": 1 if "WORKING" in headings else 2, "received": 2}
    heading = " ".join(headings[columns.index(name)] for name in usual)
    rows = [(lines[0][0], heading)]
    for number, line in lines[1:]:
        if (row := _reordered(line.split(), sizes, usual)) is None:
            return lines
        rows.append((number, row))
    return rows


def _reordered(words: list[str], sizes: dict[str, int], usual: list[str]) -> str | None:
    """Return a row in the `usual` columns. `sizes` has the words in each, in the row's order."""
    mark = "X " if words[-1:] == [UNCLAIMED_REMARK] else ""
    words = words[:-1] if mark else words
    ending = [words.pop()] if words and words[-1].startswith("TX#") else []
    if "multiplier" in sizes and len(words) == sum(sizes.values()) - 1:
        sizes = sizes | {"multiplier": 0}
    if len(words) != sum(sizes.values()):
        return None
    rest = iter(words)
    cells = {name: " ".join(next(rest) for _n in range(size)) for name, size in sizes.items()}
    return mark + " ".join([*(cells[name] or "-" for name in usual), *ending])
