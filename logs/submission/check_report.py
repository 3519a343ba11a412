"""Holds the outcome of the entry check, and words it for the command line, JSON and the screen."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Self

from logs.journal.summary_fields import declarable_fields
from logs.submission.submission import Submission
from rules.checks.declarations import label_of
from rules.checks.findings import Finding, Level, grouped
from rules.checks.other_categories import CategoryOption
from rules.common.i18n import _, ngettext
from rules.model.qso import Qso

_MOST_QSOS_SHOWN = {Level.ERROR: 100, Level.WARNING: 100, Level.NOTE: 5}
_MOST_LINES_AT_EXPORT = 4


@dataclass(frozen=True)
class FindingGroup:
    """Holds the findings that are one problem: a single one without a QSO, or one for each QSO."""

    findings: Sequence[Finding]

    @property
    def level(self) -> Level:
        return self.findings[0].level

    @property
    def heading(self) -> str:
        """Return the level and the problem, as in `Error: Outside the contest period.`"""
        return f"{self.level.label}: {self.findings[0].problem}"

    @property
    def remedy(self) -> str:
        return self.findings[0].remedy

    @property
    def listed(self) -> Sequence[Finding]:
        """Return the findings whose QSOs get a line each. A long list is cut short."""
        return self.findings[: _MOST_QSOS_SHOWN[self.level]] if self.findings[0].qso else ()

    @property
    def more_line(self) -> str:
        """Return the line that counts the QSOs not listed, or nothing if all are."""
        rest = len(self.findings) - _MOST_QSOS_SHOWN[self.level]
        return _("... and {count} more").format(count=rest) if rest > 0 else ""


@dataclass(frozen=True)
class CheckedEntry:
    """Holds one submission with what the check found in it, errors first."""

    submission: Submission
    findings: Sequence[Finding]
    groups: Sequence[FindingGroup]
    """The same findings, grouped as they are shown."""

    @classmethod
    def of(cls, submission: Submission, findings: Sequence[Finding]) -> Self:
        ordered = [finding for level in Level for finding in findings if finding.level is level]
        return cls(submission, ordered, [FindingGroup(group) for group in grouped(ordered)])

    @property
    def heading(self) -> str:
        """Return the line that names the contest, the call, the category and the score."""
        submission, entry = self.submission, self.submission.entry
        score = _("score {score}").format(score=f"{submission.scorer.score:,}")
        return f"{entry.title}  {submission.call}  {entry.category.code}  {score}"

    def count(self, level: Level) -> int:
        return sum(len(group.findings) for group in self.groups if group.level is level)

    def short_lines(self) -> list[str]:
        """Return the few lines that go with every export: the first errors, and the totals."""
        labels, lines = [], []
        for group in (group for group in self.groups if group.level is Level.ERROR):
            first, count = group.findings[0], len(group.findings)
            if first.kind == "missing":
                labels.append(label_of(first.values))
            else:
                qsos = ngettext("({count} QSO)", "({count} QSOs)", count).format(count=count)
                lines.append(f"{group.heading} {qsos}" if first.qso else group.heading)
        lacks = [_("Missing from the summary: {fields}.").format(fields=", ".join(labels))]
        inherited = [f.problem for f in self.findings if f.kind == "from_profile"]
        errors, warnings = self.count(Level.ERROR), self.count(Level.WARNING)
        totals = _totals_line(errors, warnings)
        if errors or warnings:
            totals += " " + _("See `noroshi check`, or :check on the screen.")
        return [*(lacks if labels else ()), *lines[:_MOST_LINES_AT_EXPORT], *inherited, totals]


@dataclass(frozen=True)
class CheckReport:
    """Holds the findings of each entry that a log makes, and its score in other categories."""

    entries: Sequence[CheckedEntry]
    """One for each file to send."""
    options: Sequence[CategoryOption]
    rows: Mapping[str, int]
    """Each QSO's row in the log, from 1, by its id."""

    def count(self, level: Level) -> int:
        return sum(entry.count(level) for entry in self.entries)

    def qso_line(self, finding: Finding) -> str:
        """Return the line for a finding's QSO, with its row and detail; nothing if it has none."""
        if (qso := finding.qso) is None:
            return ""
        row = f"#{self.rows[qso.id]} {qso.jst:%m-%d %H:%M} {qso.band} {qso.mode}"
        detail = finding.detail
        return f"{row} {qso.call} {qso.rcvd}".rstrip() + (detail and f" ({detail})")

    def category_lines(self) -> list[str]:
        """Return a heading and a line for each category that the log could enter, or no lines."""
        if not self.options:
            return []
        lines = [_("Categories that this log could enter:")]
        entered = {checked.submission.entry.category.code for checked in self.entries}
        code_width = max(len(option.entry.category.code) for option in self.options)
        score_width = len(f"{self.options[0].score:,}")
        for entry, score, to_declare in self.options:
            code, known = entry.category.code, declarable_fields(entry)
            line = f"{code:<{code_width}}  {score:>{score_width},}  {entry.category.name}"
            if labels := ", ".join(_(known[key].label) for key in to_declare):
                line += " " + _("[declare: {what}]").format(what=labels)
            lines.append(("* " if code in entered else "  ") + line)
        return lines

    def totals_line(self) -> str:
        """Return the line that counts the errors and the warnings."""
        return _totals_line(self.count(Level.ERROR), self.count(Level.WARNING))

    def lines(self) -> list[str]:
        """Return the whole report as text. Its lines are not wrapped."""
        lines = []
        for entry in self.entries:
            lines += [entry.heading, ""]
            for group in entry.groups:
                lines += [*self._group_lines(group), ""]
        groups = (group for entry in self.entries for group in entry.groups)
        if any(group.listed and group.level is not Level.NOTE for group in groups):
            hint = _("On the screen, :edit 3 edits QSO #3, and :edit 3 claimed no unclaims it.")
            lines += [hint, ""]
        if categories := self.category_lines():
            lines += [*categories, ""]
        return [*lines, self.totals_line()]

    def as_json(self) -> dict[str, Any]:
        """Return the report as `noroshi check --json` prints it."""
        return {
            "errors": self.count(Level.ERROR),
            "warnings": self.count(Level.WARNING),
            "entries": [
                {"category": submission.entry.category.code, "score": submission.scorer.score}
                for submission in (entry.submission for entry in self.entries)
            ],
            "findings": [
                {
                    "category": entry.submission.entry.category.code,
                    "level": finding.level.value,
                    "kind": finding.kind,
                    "problem": finding.problem,
                    "detail": finding.detail,
                    "remedy": finding.remedy,
                    "qso": finding.qso and self._qso_json(finding.qso),
                }
                for entry in self.entries
                for finding in entry.findings
            ],
            "categories": [
                {"category": o.entry.category.code, "score": o.score, "declare": o.to_declare}
                for o in self.options
            ],
        }

    def _qso_json(self, qso: Qso) -> dict[str, Any]:
        fields = {name: getattr(qso, name) for name in ("id", "band", "mode", "call", "rcvd")}
        return {"row": self.rows[qso.id], "time": qso.jst.isoformat(), **fields}

    def _group_lines(self, group: FindingGroup) -> Iterator[str]:
        yield group.heading
        yield from (f"  {self.qso_line(finding)}" for finding in group.listed)
        if more := group.more_line:
            yield f"  {more}"
        if remedy := group.remedy:
            yield f"  -> {remedy}"


def _totals_line(errors: int, warnings: int) -> str:
    return _("Entry check: {errors}, {warnings}.").format(
        errors=ngettext("{count} error", "{count} errors", errors).format(count=errors),
        warnings=ngettext("{count} warning", "{count} warnings", warnings).format(count=warnings),
    )
