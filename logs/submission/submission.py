"""A log made ready to send: what every export format writes from."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import Self

from logs.journal.logbook import Logbook
from logs.journal.summary_fields import declarable
from rules.checks.eligibility import age_at_start, further_entries
from rules.common.i18n import _
from rules.model.bands import BANDS
from rules.model.entry import Entry
from rules.model.qso import JST, Qso
from rules.scoring.scorer import Scorer


@dataclass(frozen=True)
class Submission:
    call: str
    scorer: Scorer
    qsos: Sequence[Qso]
    particulars: Mapping[str, str]
    """The profile, overlaid with what the log declares."""
    today: date

    @classmethod
    def of(cls, book: Logbook, profile: Mapping[str, str], category: str | None = None) -> Self:
        scorer, particulars = book.scorer_in(category), {**profile, **book.setup.declared}
        if (age := age_at_start(scorer.entry, particulars)) is not None:
            particulars["age"] = str(age)
        return cls(
            call=book.setup.call,
            scorer=scorer,
            qsos=book.qsos,
            particulars=particulars,
            today=book.clock().astimezone(JST).date(),
        )

    @property
    def entry(self) -> Entry:
        return self.scorer.entry

    @property
    def contest_name(self) -> str:
        number = self.entry.edition.number
        return (f"第{number}回 " if number else "") + self.entry.contest.name.ja

    @property
    def category_code(self) -> str:
        declared = not self.entry.category.check_log and self.particulars.get("category_code")
        return declared or self.entry.category.code

    @property
    def operators(self) -> str:
        """For a multi-operator entry: those declared, else those recorded with the QSOs."""
        if not self.entry.category.multi_operator:
            return ""
        recorded = dict.fromkeys(qso.operator for qso in self.qsos if qso.operator)
        return self.particulars.get("operators") or ", ".join(recorded)

    @property
    def comments(self) -> str:
        """What the organiser wants declared there, then the operator's own words."""
        lines = []
        for declaration in self.entry.declarations:
            value = self.value(declaration.key)
            if declaration.statement:
                lines.append(declaration.statement if value == "yes" else "")
            elif value:
                lines.append(declaration.comment.replace("{value}", value))
        return "\n".join(filter(None, [*lines, self.particulars.get("comments", "")]))

    @property
    def coefficient(self) -> str:
        """The station coefficient as it is written, or nothing where the contest has none."""
        entry = self.entry
        applies = entry.declared_coefficient is not None or entry.coefficient != 1
        return str(entry.coefficient) if applies else ""

    def value(self, key: str) -> str:
        return self.particulars.get(key) or (self.operators if key == "operators" else "")

    def missing(self) -> dict[str, str]:
        """By key, the labels of what JARL or the organiser requires and this summary lacks."""
        entry, known = self.entry, declarable(self.entry)
        needed = ["name", "address", "email", *(() if entry.category.swl else ("power",))]
        needed += [d.key for d in entry.declarations if not d.optional]
        denied = {d.key for d in entry.declarations if d.statement and self.value(d.key) != "yes"}
        return {key: _(known[key].label) for key in needed if key in denied or not self.value(key)}

    def gaps(self) -> list[str]:
        return list(self.missing().values())


def summaries(
    book: Logbook, profile: Mapping[str, str], category: str | None = None
) -> list[Submission]:
    """One for each file to send. With `category`, that entry alone."""
    further = further_entries(book.entry, book.qsos)
    entries = [book.entry, *further]
    wanted = entries if category is None else [book.setup.entry(category)]
    codes = [entry.category.code for entry in entries]
    found = []
    for entry in wanted:
        code = entry.category.code
        summary = Submission.of(book, profile, None if code == codes[0] else code)
        if further and code in codes:
            # Each entry has a log of its own. QSOs that count in none stay with the first.
            others = {band for other in further for band in other.bands} - entry.bands
            bands = set(BANDS) - others if code == codes[0] else entry.bands
            summary = replace(summary, qsos=[qso for qso in book.qsos if qso.band in bands])
        found.append(summary)
    return found
