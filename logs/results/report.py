"""Lays the results out for people: the same tables for the terminal and the printed page."""

from collections.abc import Iterator
from typing import NamedTuple

from logs.results.award_text import award_lines, cross_check_lines, disqualify_lines
from logs.results.entrant import Entrant
from logs.results.input_files import UnreadFile
from logs.results.judging import Results
from logs.results.ranking import by_category
from rules.checks.findings import Finding, Level, grouped
from rules.common.i18n import _, ngettext
from rules.model.bands import band_label

Row = list[str | int]

_MOST_QSOS_SHOWN = 20


class StandingsTable(NamedTuple):
    """Holds the table of one category, or of the clubs."""

    title: str
    headings: list[str]
    rows: list[Row]
    """The last cell has the awards, one to a line, and what stands against the entry."""
    won: list[bool]


class ResultsReport(NamedTuple):
    """Words the results, and the files that could not be read, for any output format."""

    results: Results
    unread: list[UnreadFile]

    @property
    def title(self) -> str:
        words = _("{contest} {year}: results")
        return words.format(contest=self.results.contest.name, year=self.results.edition.year)

    def overview(self) -> list[str]:
        """Return the counts of logs, and the notes for the committee."""
        entrants = self.results.entrants
        counts = {
            "logs": len(entrants),
            "ranked": sum(entrant.rank is not None for entrant in entrants),
            "unread": len(self.unread),
            "removed": sum(len(entrant.removed) for entrant in entrants),
        }
        words = _(
            "Logs: {logs}. Ranked: {ranked}. Files not read: {unread}. QSOs removed: {removed}."
        )
        return [words.format(**counts), *self.results.notes]

    def standings(self) -> Iterator[StandingsTable]:
        """Yield a table for each category, and then one for the clubs."""
        headings = [_("Rank"), _("Call"), _("QSOs"), _("Points"), _("Mults")]
        headings += [_("Claimed score"), _("Score"), _("Awards")]
        for code, entrants in by_category(self.results.entrants).items():
            count = sum(entrant.rank is not None for entrant in entrants)
            title = f"{code}  {entrants[0].entry.category.name}" if code else _("No category")
            if count:
                words = ngettext("{title} ({count} entrant)", "{title} ({count} entrants)", count)
                title = words.format(title=title, count=count)
            won = [bool(entrant.awards) for entrant in entrants]
            yield StandingsTable(title, headings, [_row(entrant) for entrant in entrants], won)
        if self.results.clubs:
            headings = [_("Rank"), _("Club number"), _("Club name"), _("Entries"), *headings[-3:]]
            rows: list[Row] = [
                [
                    *(club.rank or "-", club.number, club.name, len(club.entrants)),
                    *(_or_dash(club.claimed), club.score, "\n".join(club.awards)),
                ]
                for club in self.results.clubs
            ]
            yield StandingsTable(
                _("Clubs"), headings, rows, [bool(c.awards) for c in self.results.clubs]
            )

    def rules(self) -> dict[str, list[str]]:
        """Return the rules that the results follow, as lines by title."""
        contest = self.results.contest
        sections = {
            _("Cross-check"): cross_check_lines,
            _("Awards"): award_lines,
            _("Grounds for disqualification"): disqualify_lines,
        }
        return {title: lines for title, say in sections.items() if (lines := list(say(contest)))}

    def findings(self) -> Iterator[tuple[str, list[str]]]:
        """Yield the title and the lines of each log with findings. A QSO's line is indented."""
        if self.unread:
            yield _("Files not read"), [unread.cause for unread in self.unread]
        for entrant in self.results.entrants:
            if entrant.findings:
                title = "  ".join(filter(None, (entrant.call, entrant.code, entrant.source)))
                yield title, list(_finding_lines(entrant))


def in_order(entrant: Entrant) -> list[Finding]:
    """Return an entrant's findings, the most serious first and then as in the file."""
    levels = list(Level)
    return sorted(
        entrant.findings,
        key=lambda f: (levels.index(f.level), entrant.lines[f.qso.id] if f.qso else 0),
    )


def _row(entrant: Entrant) -> Row:
    total = entrant.total
    errors = ngettext(
        "({count} error: see the findings)", "({count} errors: see the findings)", entrant.errors
    )
    remarks = [*entrant.awards, *([errors.format(count=entrant.errors)] if entrant.errors else [])]
    if entrant.completed:
        remarks.append(_("(completed {time})").format(time=f"{entrant.completed:%m-%d %H:%M}"))
    if entrant.extra_points:
        words = _("({points} pt by the cross-check)")
        remarks.append(words.format(points=f"{entrant.extra_points:+,}"))
    return [
        *(entrant.rank or "-", entrant.call or "?", total.qsos, total.points, total.multipliers),
        *(_or_dash(entrant.claimed), entrant.score),
        "\n".join(remarks) if entrant.rank else f"({entrant.status.label})",
    ]


def _or_dash(number: int | None) -> str | int:
    return "-" if number is None else number


def _finding_lines(entrant: Entrant) -> Iterator[str]:
    for findings in grouped(in_order(entrant)):
        first = findings[0]
        yield f"{first.level.label}: {first.problem} {first.remedy}".rstrip()
        for finding in findings[:_MOST_QSOS_SHOWN]:
            if qso := finding.qso:
                line = _("line {line}").format(line=entrant.lines[qso.id])
                removed = _("(removed)") if qso.id in entrant.removed else ""
                what = f"{qso.jst:%m-%d %H:%M} {band_label(qso.band)} {qso.mode} {qso.call}"
                yield f"  {line}: " + "  ".join(filter(None, (what, finding.detail, removed)))
        if rest := len(findings[_MOST_QSOS_SHOWN:]):
            yield "  " + _("and {count} more, which JSON and findings-csv list").format(count=rest)
