"""The entry check: what an organiser would hold against a log."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from logs.journal.logbook import Logbook
from logs.journal.summary_fields import declarable
from logs.submission.submission import Submission, summaries
from logs.submission.summary_checks import summary_findings
from logs.user_rules import own_rules
from rules.checks.eligibility import Option, entry_findings, options, possible_further_entries
from rules.checks.findings import Finding, Level
from rules.checks.qso_checks import qso_findings
from rules.common.i18n import _, ngettext
from rules.model.qso import Qso

_MOST_QSOS_SHOWN = {Level.ERROR: 100, Level.WARNING: 100, Level.NOTE: 5}
_MOST_LINES_AT_EXPORT = 4


@dataclass(frozen=True)
class CheckReport:
    entries: Sequence[tuple[Submission, list[Finding]]]
    """One for each file to send."""
    options: Sequence[Option]
    numbers: Mapping[str, int]
    """Each QSO's row in the log, by its id."""

    def count(self, level: Level) -> int:
        return sum(f.level is level for _summary, findings in self.entries for f in findings)

    def lines(self) -> list[str]:
        lines = []
        for summary, findings in self.entries:
            entry = summary.entry
            score = _("score {score}").format(score=f"{summary.scorer.score:,}")
            lines += [f"{entry.title}  {summary.call}  {entry.category.code}  {score}", ""]
            for group in _grouped(findings):
                lines += [*self._group_lines(group), ""]
        every = (finding for _summary, findings in self.entries for finding in findings)
        if any(finding.qso and finding.level is not Level.NOTE for finding in every):
            lines += [
                _("On the screen, :edit 3 edits QSO #3, and :edit 3 claimed no unclaims it."),
                "",
            ]
        if self.options:
            lines += [_("Categories that this log could enter:"), *self._option_lines(), ""]
        return [*lines, _totals(self.count(Level.ERROR), self.count(Level.WARNING))]

    def as_json(self) -> dict[str, Any]:
        return {
            "errors": self.count(Level.ERROR),
            "warnings": self.count(Level.WARNING),
            "entries": [
                {"category": summary.entry.category.code, "score": summary.scorer.score}
                for summary, _findings in self.entries
            ],
            "findings": [
                {
                    "category": summary.entry.category.code,
                    "level": finding.level.value,
                    "kind": finding.kind,
                    "problem": finding.problem,
                    "detail": finding.detail,
                    "remedy": finding.remedy,
                    "qso": finding.qso and self._qso_json(finding.qso),
                }
                for summary, findings in self.entries
                for finding in findings
            ],
            "categories": [
                {"category": o.entry.category.code, "score": o.score, "declare": o.to_declare}
                for o in self.options
            ],
        }

    def _qso_json(self, qso: Qso) -> dict[str, Any]:
        fields = {name: getattr(qso, name) for name in ("id", "band", "mode", "call", "rcvd")}
        return {"row": self.numbers[qso.id], "time": qso.jst.isoformat(), **fields}

    def _group_lines(self, group: list[Finding]) -> Iterator[str]:
        first, shown = group[0], _MOST_QSOS_SHOWN[group[0].level]
        yield f"{first.level.label}: {first.problem}"
        for finding in group[:shown]:
            if qso := finding.qso:
                row = f"#{self.numbers[qso.id]} {qso.jst:%m-%d %H:%M} {qso.band} {qso.mode}"
                detail = f" ({finding.detail})" if finding.detail else ""
                yield f"  {row} {qso.call} {qso.rcvd}".rstrip() + detail
        if group[shown:]:
            yield "  " + _("... and {count} more").format(count=len(group) - shown)
        if first.remedy:
            yield f"  -> {first.remedy}"

    def _option_lines(self) -> Iterator[str]:
        entered = {summary.entry.category.code for summary, _findings in self.entries}
        code_width = max(len(option.entry.category.code) for option in self.options)
        score_width = len(f"{self.options[0].score:,}")
        for entry, score, to_declare in self.options:
            code, known = entry.category.code, declarable(entry)
            line = f"{code:<{code_width}}  {score:>{score_width},}  {entry.category.name}"
            if labels := ", ".join(_(known[key].label) for key in to_declare):
                line += " " + _("[declare: {what}]").format(what=labels)
            yield ("* " if code in entered else "  ") + line


def findings_of(summary: Submission) -> list[Finding]:
    """Errors first."""
    entry = summary.entry
    of_qsos = qso_findings(summary.scorer, summary.qsos)
    if entry.category.check_log:
        # Nothing is claimed, so nothing in a QSO can be held against the log.
        of_qsos = [f._replace(level=Level.WARNING) if _is_error(f) else f for f in of_qsos]
    found = entry_findings(entry, summary.scorer, summary.particulars)
    found += [*summary_findings(summary), *of_qsos]
    return sorted(found, key=lambda finding: list(Level).index(finding.level))


def check(book: Logbook, profile: Mapping[str, str], category: str | None = None) -> CheckReport:
    entries = [(summary, findings_of(summary)) for summary in summaries(book, profile, category)]
    if category is None:
        entries[0][1].extend(_further_entry_notes(book, [summary for summary, _f in entries]))
    entries[0][1].extend(_other_rules_notes(book))
    first = entries[0][0]
    return CheckReport(
        entries,
        options(replace(first.entry, category=book.entry.category), book.qsos, first.particulars),
        {qso.id: row for row, qso in enumerate(book.qsos, 1)},
    )


def report_lines(
    book: Logbook, profile: Mapping[str, str], category: str | None = None
) -> list[str]:
    """The full report. Its lines are not wrapped."""
    return check(book, profile, category).lines()


def check_summary(summary: Submission) -> list[str]:
    """A few short lines to show with every export."""
    findings = findings_of(summary)
    errors = [finding for finding in findings if _is_error(finding)]
    warnings = sum(finding.level is Level.WARNING for finding in findings)
    lines = []
    if gaps := ", ".join(summary.gaps()):
        lines.append(_("Missing from the summary: {fields}.").format(fields=gaps))
    for group in _grouped([f for f in errors if f.kind != "missing"])[:_MOST_LINES_AT_EXPORT]:
        count = ngettext("({count} QSO)", "({count} QSOs)", len(group)).format(count=len(group))
        lines.append(f"{Level.ERROR.label}: {group[0].problem}" + f" {count}" * bool(group[0].qso))
    more = " " + _("See `noroshi check`, or :check on the screen.") if errors or warnings else ""
    return [*lines, _totals(len(errors), warnings) + more]


def _further_entry_notes(book: Logbook, sent: Sequence[Submission]) -> Iterator[Finding]:
    if sent[1:]:
        codes = ", ".join(summary.entry.category.code for summary in sent)
        problem = _("This log makes several entries, each with its own file: {codes}.")
        remedy = _("Send every file. To enter only the first, declare also=none.")
        yield Finding(Level.NOTE, "also", problem.format(codes=codes), remedy)
    elif possible := [e.category.code for e in possible_further_entries(book.entry, book.qsos)]:
        problem = _("The rules allow a further entry, in one of: {codes}.")
        remedy = _("To make it, declare also={code}.").format(code=possible[0])
        yield Finding(Level.NOTE, "also", problem.format(codes=", ".join(possible)), remedy)


def _other_rules_notes(book: Logbook) -> Iterator[Finding]:
    setup = book.setup
    for file in own_rules().files.get(setup.contest, ()):
        if setup.year in file.contest.years and file.text != setup.rules:
            problem = _("{path} differs from the rules that this log is scored by.")
            remedy = _("To score it by that file, run `noroshi rules apply {log}`.")
            words = {"path": file.source, "log": book.path}
            yield Finding(Level.NOTE, "rules", problem.format(**words), remedy.format(**words))


def _grouped(findings: Sequence[Finding]) -> list[list[Finding]]:
    groups: dict[object, list[Finding]] = {}
    for finding in findings:
        groups.setdefault((finding.level, finding.problem), []).append(finding)
    return list(groups.values())


def _is_error(finding: Finding) -> bool:
    return finding.level is Level.ERROR


def _totals(errors: int, warnings: int) -> str:
    return _("Entry check: {errors}, {warnings}.").format(
        errors=ngettext("{count} error", "{count} errors", errors).format(count=errors),
        warnings=ngettext("{count} warning", "{count} warnings", warnings).format(count=warnings),
    )
