"""Builds one self-contained HTML page that prints on A4. Plain strings are always escaped."""

from collections.abc import Iterable, Sequence
from html import escape

from rules.common.text import one_line


class Html(str):
    """Marks a string as markup that is already safe. Only `tag` should make one."""


Content = str | int | float

_STYLE = """
@page { size: A4; margin: 12mm 12mm 12mm 16mm }
body { font: 9pt/1.3 "Noto Sans CJK JP", "Yu Gothic", "Hiragino Sans", sans-serif;
  color: #000; background: #fff; margin: 0 auto; max-width: 182mm }
section + section { break-before: page }
h1 { font-size: 15pt; margin: 0 0 3mm }
h2 { font-size: 11pt; margin: 3mm 0 1.5mm; break-after: avoid }
table { border-collapse: collapse; width: 100%; margin: 0 0 3mm }
th, td { border: 0.2mm solid #000; padding: 0.6mm 1.5mm; text-align: left;
  overflow-wrap: anywhere; white-space: pre-line }
th { font-weight: normal; background: #eee }
tr { break-inside: avoid }
.number { text-align: right; font-variant-numeric: tabular-nums }
@media screen { section { margin: 10mm 0 20mm } }
"""
_POLICY = "default-src 'none'; style-src 'unsafe-inline'"


def tag(name: str, *content: Content, kind: str = "", span: int = 1) -> Html:
    """Return an element. `kind` is its CSS class, and `span` the number of columns of a cell."""
    attributes = f' class="{escape(kind)}"' if kind else ""
    attributes += f' colspan="{span}"' if span > 1 else ""
    end = "\n" if name in ("tr", "table", "section", "p", "li") else ""
    return Html(f"<{name}{attributes}>{''.join(map(_markup, content))}</{name}>{end}")


def row(cells: Iterable[Content], kind: str = "") -> Html:
    """Return a table row of plain cells."""
    return tag("tr", *map(cell, cells), kind=kind)


def cell(content: Content) -> Html:
    """Return a table cell. A number is set to the right."""
    if isinstance(content, str):
        return tag("td", content)
    return tag("td", f"{content:,}", kind="number")


def table(headings: Sequence[Content], rows: Iterable[Html], kind: str = "") -> Html:
    """Return a table whose headings are repeated on every printed page."""
    head = tag("thead", tag("tr", *(tag("th", heading) for heading in headings)))
    return tag("table", head, tag("tbody", *rows), kind=kind)


def page(title: str, sections: Iterable[Html], style: str = "", language: str = "ja") -> str:
    """Return the whole page. Each section starts a new sheet of paper. `style` is trusted CSS."""
    return (
        f'<!DOCTYPE html>\n<html lang="{escape(language)}">\n<head>\n<meta charset="utf-8">\n'
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">\n'
        f"{tag('title', title)}\n<style>{_STYLE}{style}</style>\n</head>\n"
        f"{tag('body', *sections)}\n</html>\n"
    )


def _markup(content: Content) -> str:
    if isinstance(content, Html):
        return content
    return escape("\n".join(map(one_line, str(content).split("\n"))))
