"""Defines Entrant: one submitted log, and what the committee finds out about it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime
from enum import Enum
from functools import cached_property

from rules.checks.findings import Consequence, Finding, Level
from rules.common.i18n import N_, _
from rules.model.calls import home_call
from rules.model.entry import Entry
from rules.model.qso import Qso
from rules.scoring.scorer import Tally, ZeroReason


class EntryStatus(Enum):
    """Says whether an entry is ranked, and if not, why."""

    RANKED = "ranked"
    CHECK_LOG = "check_log"
    DISQUALIFIED = "disqualified"
    REPLACED = "replaced"
    UNPLACED = "unplaced"

    @property
    def label(self) -> str:
        return _(_LABELS[self])


_LABELS = {
    EntryStatus.RANKED: N_("ranked"),
    EntryStatus.CHECK_LOG: N_("check log"),
    EntryStatus.DISQUALIFIED: N_("disqualified"),
    EntryStatus.REPLACED: N_("replaced by another log"),
    EntryStatus.UNPLACED: N_("call or category not known"),
}
_STATUS_AFTER = {
    Consequence.CHECK_LOG: EntryStatus.CHECK_LOG,
    Consequence.DISQUALIFICATION: EntryStatus.DISQUALIFIED,
}


@dataclass(eq=False)
class Entrant:
    """Holds one log in one category. Each step of the results fills in more of it."""

    source: str
    entry: Entry
    qsos: Sequence[Qso]
    claimed: int | None = None
    claimed_points: Mapping[str, int] = field(default_factory=dict)
    """By QSO id, for the rows that state their points."""
    lines: Mapping[str, int] = field(default_factory=dict)
    """Where each QSO stands in the file, by its id."""
    is_fully_read: bool = True
    """False if rows of the file could not be read."""
    kept_lines: frozenset[int] = frozenset()
    """QSOs that the committee lets stand, whatever the cross-check finds."""
    summary_date: date | None = None
    """The date on the summary, where it can order the station's logs."""
    status: EntryStatus = EntryStatus.RANKED
    has_status_override: bool = False
    """Whether the committee has set the status, which no rule then changes."""
    has_category_override: bool = False
    moved_from: str = ""
    """The code that the log was sent with, if the rules have moved it to another category."""

    findings: list[Finding] = field(default_factory=list)
    score: int = 0
    total: Tally = field(default_factory=Tally)
    zeros: dict[str, ZeroReason] = field(default_factory=dict)
    """Why QSOs score nothing, by their ids."""
    removed: set[str] = field(default_factory=set)
    """The ids of the QSOs taken out after the cross-check."""
    confirmed: int | None = None
    """How many scoring QSOs the other logs confirm, where the rules ask for that."""
    extra_points: int = 0
    """The points for confirmed QSOs, less the deductions. They are part of `total`."""
    first_minute: int = 0
    last_minute: int = 0
    """The times of the first and the last QSO that count, in minutes since 1970."""
    completed: datetime | None = None
    """When the log had all that its category needs, if the category is ranked by that."""
    rank: int | None = None
    awards: list[str] = field(default_factory=list)

    @property
    def call(self) -> str:
        return self.entry.call

    @cached_property
    def station(self) -> str:
        """Return the home call, by which a station's logs are matched."""
        return home_call(self.call)

    @property
    def code(self) -> str:
        """Return the category's code, which is empty if the category is not known."""
        return self.entry.category.code

    @cached_property
    def is_listener(self) -> bool:
        """Tell whether it is a listener's log, as a listener's check log also is."""
        return self.entry.category.swl or any(qso.working for qso in self.qsos)

    @property
    def is_ranked_by_time(self) -> bool:
        return self.entry.category.rank_by == "completion"

    @property
    def can_win(self) -> bool:
        """Tell whether there is anything to give an award for."""
        return bool(self.completed if self.is_ranked_by_time else self.score)

    @property
    def errors(self) -> int:
        return sum(finding.level is Level.ERROR for finding in self.findings)

    def add(self, *findings: Finding) -> None:
        """Record findings, and take the entry out of the ranking if one has that consequence."""
        for finding in findings:
            self.findings.append(finding)
            if finding.consequence in _STATUS_AFTER:
                self.unrank(_STATUS_AFTER[finding.consequence])

    def unrank(self, status: EntryStatus) -> None:
        """Give a ranked entry another status, unless the committee has set its status."""
        if self.status is EntryStatus.RANKED and not self.has_status_override:
            self.status = status
