"""Writes the results as a page to print: standings to publish, then the committee's own sheets."""

from collections.abc import Iterator

from logs.exporters.html import Html, page, row, table, tag
from logs.results.report import ResultsReport
from rules.common.i18n import _, language

_STYLE = """
h2, h3 { white-space: pre-wrap }
h3 { font-size: 9.5pt; margin: 2.5mm 0 0.5mm; break-after: avoid; overflow-wrap: anywhere }
div { break-inside: avoid }
p { margin: 0; white-space: pre-wrap; overflow-wrap: anywhere }
.further { margin-left: 6mm }
th, .number { white-space: nowrap }
th:first-child { width: 9mm }
th:nth-child(2) { width: 24mm }
th:last-child { width: 62mm }
.won td { font-weight: bold }
"""


def write(report: ResultsReport) -> str:
    """Return the report as one HTML page."""
    sections = [tag("section", *_standings(report))]
    if findings := list(_findings(report)):
        sections.append(tag("section", tag("h1", _("Findings for the committee")), *findings))
    return page(report.title, sections, _STYLE, language())


def _standings(report: ResultsReport) -> Iterator[Html]:
    yield tag("h1", report.title)
    yield from map(_line, report.overview())
    for title, headings, rows, won in report.standings():
        yield tag("h2", title)
        yield table(headings, (row(r, "won" * has) for r, has in zip(rows, won, strict=True)))
    for title, lines in report.rules().items():
        yield tag("div", tag("h2", title), *map(_line, lines))


def _findings(report: ResultsReport) -> Iterator[Html]:
    for title, lines in report.findings():
        yield tag("div", tag("h3", title), *map(_line, lines))


def _line(text: str) -> Html:
    return tag("p", text.strip(), kind="further" if text.startswith(" ") else "")
