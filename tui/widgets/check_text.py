"""The entry check as the viewer shows it: coloured by level, with a link to each fix."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from logs.submission.check_report import CheckReport, FindingGroup
from rules.checks.findings import Finding, Level
from rules.common.i18n import _
from tui.text.describe import wrapped
from tui.text.lines import Line, TextStyle, line
from tui.widgets.viewer import LinkLine, ViewLines

_STYLES = {
    Level.ERROR: TextStyle.BAD,
    Level.WARNING: TextStyle.WARNING,
    Level.NOTE: TextStyle.HEADING,
}


class _Paragraph(NamedTuple):
    text: str = ""
    style: TextStyle = TextStyle.PLAIN
    finding: Finding | None = None


class CheckText:
    """Words a report once, so that a change of width needs only new wrapping."""

    def __init__(self, report: CheckReport, mend: Callable[[Finding], None]) -> None:
        self._mend = mend
        worst = next((level for level in (Level.ERROR, Level.WARNING) if report.count(level)), None)
        self._paragraphs = [
            _Paragraph(report.totals_line(), _STYLES[worst] if worst else TextStyle.GOOD)
        ]
        for entry in report.entries:
            self._paragraphs += [_Paragraph(entry.heading, TextStyle.STRONG), _Paragraph()]
            for group in entry.groups:
                self._paragraphs += _group_paragraphs(report, group)
        self._paragraphs += map(_Paragraph, report.category_lines())

    def lines(self, width: int) -> ViewLines:
        lines: list[Line | LinkLine] = []
        for text, style, finding in self._paragraphs:
            first, *rest = (line(part, style) for part in wrapped([text], width))
            if finding and (finding.qso or finding.field):
                label = _("edit this QSO") if finding.qso else _("go to the field")
                lines += [LinkLine(first, label, partial(self._mend, finding)), *rest]
            else:
                lines += [first, *rest]
        return lines


def _group_paragraphs(report: CheckReport, group: FindingGroup) -> Iterator[_Paragraph]:
    yield _Paragraph(
        group.heading, _STYLES[group.level], None if group.listed else group.findings[0]
    )
    yield from (_Paragraph(f"  {report.qso_line(one)}", finding=one) for one in group.listed)
    if more := group.more_line:
        yield _Paragraph(f"  {more}")
    if remedy := group.remedy:
        yield _Paragraph(f"  -> {remedy}")
    yield _Paragraph()
