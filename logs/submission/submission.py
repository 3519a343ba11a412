"""Makes a log ready to send: one Submission for each entry, which every export format writes."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Self

from logs.journal.practice import PracticeQsos
from logs.journal.snapshot import LogSnapshot
from logs.submission.transmitter_numbers import transmitter_numbers
from rules.checks.declarations import recorded_operators
from rules.checks.eligibility import age_at_start
from rules.checks.other_categories import further_entries
from rules.checks.required_qsos import completing_qsos
from rules.model.bands import BANDS
from rules.model.calls import home_call
from rules.model.entry import Entry
from rules.model.qso import JST, Qso
from rules.scoring.scorer import Scorer


@dataclass(frozen=True)
class Submission:
    """Holds one entry as it goes to the organiser: its scored QSOs and its summary sheet."""

    call: str
    scorer: Scorer
    qsos: Sequence[Qso]
    declared: Mapping[str, str]
    """The station profile, overlaid with what the log declares."""
    today: date
    positions: Mapping[str, str] = field(default_factory=dict)
    """Which position logged each QSO, by id."""
    practice: PracticeQsos = field(default_factory=PracticeQsos)
    entry_number: int = 1
    """Which of the log's entries it is."""

    @classmethod
    def of(
        cls, snapshot: LogSnapshot, profile: Mapping[str, str], category: str | None = None
    ) -> Self:
        """Make the whole log one entry, in `category` or else in its own."""
        scorer, declared = snapshot.scorer_in(category), {**profile, **snapshot.entry.declared}
        if (age := age_at_start(scorer.entry, declared)) is not None:
            declared["age"] = str(age)
        qsos = snapshot.qsos
        if scorer.entry.category.rank_by == "completion":
            # Such an entry is a sheet of just the QSOs that complete it.
            qsos = completing_qsos(scorer)[0]
            scorer = Scorer(scorer.entry, qsos)
        return cls(
            call=snapshot.entry.call,
            scorer=scorer,
            qsos=qsos,
            declared=declared,
            today=snapshot.time.astimezone(JST).date(),
            positions=snapshot.positions,
            practice=snapshot.practice,
        )

    @property
    def entry(self) -> Entry:
        return self.scorer.entry

    @property
    def is_listener(self) -> bool:
        """Tell whether it is a listener's log, as a listener's check log also is."""
        return self.entry.category.swl or any(qso.working for qso in self.qsos)

    @property
    def summary_call(self) -> str:
        """Return the call for the summary and the subject, numbered if the organiser wants that."""
        declared = self.declared.get("entry_number", "")
        number = int(declared) if declared.isdecimal() and declared[1:] == "" else 1
        number += self.entry_number - 1
        if number < 2 or not self.entry.contest.submission.layout.number_entries:
            return self.call
        home = home_call(self.call)
        return self.call.replace(home, f"{home}-{number}", 1)

    @property
    def completion_time(self) -> str:
        """Return the time that stands in place of the score, in a category ranked by that."""
        if self.entry.category.rank_by != "completion":
            return ""
        qsos, is_complete = completing_qsos(self.scorer)
        return f"{qsos[-1].jst:%H:%M}" if is_complete else ""

    def sheet_qsos(self) -> Sequence[Qso]:
        """Return the QSOs as the organiser wants them on a log sheet, in time order."""
        contest, qsos = self.entry.contest, self.qsos
        if not contest.submission.layout.other_bands:
            qsos = [qso for qso in qsos if qso.band in self.entry.bands]
        if not contest.reports:
            qsos = [qso._replace(rst_sent="", rst_rcvd="") for qso in qsos]
        return qsos

    @property
    def contest_name(self) -> str:
        """Return the contest's Japanese name, with the number of its edition."""
        number = self.entry.edition.number
        return (f"第{number}回 " if number else "") + self.entry.contest.name.ja

    @property
    def category_code(self) -> str:
        """Return the code to write, which the entrant may declare if the rule file lacks it."""
        declared = not self.entry.category.check_log and self.declared.get("category_code")
        return declared or self.entry.category.summary_code or self.entry.category.code

    @property
    def operators(self) -> str:
        """Return a multi-operator entry's operators: those declared, else those in the QSOs."""
        if not self.entry.category.multi_operator:
            return ""
        return self.declared.get("operators") or ", ".join(recorded_operators(self.qsos))

    def transmitters(self) -> dict[str, int]:
        """Return each QSO's transmitter by id, or nothing if the entry has only one."""
        if self.entry.category.transmitters < 2:
            return {}
        counting = {qso.id for qso in self.scorer.counted_qsos()}
        return transmitter_numbers(self.entry.category, self.qsos, counting, self.positions)

    @property
    def comments(self) -> str:
        """Return the comments: what the organiser wants declared there, then the operator's own."""
        lines = []
        for declaration in self.entry.declarations:
            key = declaration.key
            value = self.declared.get(key) or (self.operators if key == "operators" else "")
            if declaration.statement:
                lines.append(declaration.statement if value == "yes" else "")
            elif value:
                lines.append(declaration.comment.replace("{value}", value))
        return "\n".join(filter(None, [*lines, self.declared.get("comments", "")]))

    @property
    def coefficient(self) -> str:
        """Return the station coefficient as it is written, or nothing if the contest has none."""
        entry = self.entry
        applies = entry.declared_coefficient is not None or entry.coefficient != 1
        return str(entry.coefficient) if applies else ""


def submissions_of(
    snapshot: LogSnapshot, profile: Mapping[str, str], category: str | None = None
) -> Iterator[Submission]:
    """Yield a Submission for each file to send, scoring each in turn; with `category`, only one."""
    own = snapshot.entry
    further = further_entries(own, snapshot.qsos)
    codes = [entry.category.code for entry in (own, *further)]
    for entry in [own, *further] if category is None else [own.in_category(category)]:
        code = entry.category.code
        submission = Submission.of(snapshot, profile, code)
        if further and code in codes:
            # Each entry has a log of its own. QSOs that count in none stay with the first.
            others = {band for other in further for band in other.bands} - entry.bands
            bands = set(BANDS) - others if code == codes[0] else entry.bands
            qsos = [qso for qso in submission.qsos if qso.band in bands]
            submission = replace(submission, qsos=qsos, entry_number=codes.index(code) + 1)
        yield submission


def most_submissions(snapshot: LogSnapshot, category: str | None = None) -> int:
    """Return a bound on the number of submissions, without the scoring that settles it."""
    own = snapshot.entry
    if category is not None or not own.category.also:
        return 1
    return 1 + len(own.declared.get("also", "").split(","))
