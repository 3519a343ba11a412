"""One submitted log, and what the committee finds out about it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from enum import Enum
from functools import cached_property

from rules.checks.findings import Consequence, Finding, Level
from rules.common.i18n import N_, _
from rules.model.calls import home_call
from rules.model.entry import Entry
from rules.model.qso import Qso
from rules.scoring.scorer import Tally, ZeroReason


class Status(Enum):
    RANKED = "ranked"
    CHECK_LOG = "check_log"
    DISQUALIFIED = "disqualified"
    REPLACED = "replaced"
    UNPLACED = "unplaced"

    @property
    def label(self) -> str:
        return _(_LABELS[self])


_LABELS = {
    Status.RANKED: N_("ranked"),
    Status.CHECK_LOG: N_("check log"),
    Status.DISQUALIFIED: N_("disqualified"),
    Status.REPLACED: N_("replaced by another log"),
    Status.UNPLACED: N_("call or category not known"),
}
_STATUS_AFTER = {
    Consequence.CHECK_LOG: Status.CHECK_LOG,
    Consequence.DISQUALIFICATION: Status.DISQUALIFIED,
}


@dataclass(eq=False)
class Entrant:
    source: str
    entry: Entry
    qsos: Sequence[Qso]
    claimed: int | None = None
    claimed_points: Mapping[str, int] = field(default_factory=dict)
    """By QSO id, for the rows that state their points."""
    lines: Mapping[str, int] = field(default_factory=dict)
    """Where each QSO stands in the file, by its id."""
    is_whole: bool = True
    """False if rows of the file could not be read."""
    kept_lines: frozenset[int] = frozenset()
    """QSOs that the committee lets stand, whatever the cross-check finds."""
    signed: date | None = None
    """The date on the summary, where it can order the station's logs."""
    status: Status = Status.RANKED
    is_ruled: bool = False
    """Whether the committee has set the status, which no rule then changes."""

    findings: list[Finding] = field(default_factory=list)
    score: int = 0
    total: Tally = field(default_factory=Tally)
    zeros: dict[str, ZeroReason] = field(default_factory=dict)
    """Why QSOs score nothing, by their ids."""
    removed: set[str] = field(default_factory=set)
    """The ids of the QSOs taken out after the cross-check."""
    rank: int | None = None
    awards: list[str] = field(default_factory=list)

    @property
    def call(self) -> str:
        return self.entry.call

    @cached_property
    def station(self) -> str:
        return home_call(self.call)

    @property
    def code(self) -> str:
        return self.entry.category.code

    @cached_property
    def is_listener(self) -> bool:
        """A listener's check log is still a listener's log."""
        return self.entry.category.swl or any(qso.working for qso in self.qsos)

    @property
    def errors(self) -> int:
        return sum(finding.level is Level.ERROR for finding in self.findings)

    def add(self, *findings: Finding) -> None:
        """Record findings, and set the entry aside if that is the consequence of one."""
        for finding in findings:
            self.findings.append(finding)
            if finding.consequence in _STATUS_AFTER:
                self.set_aside(_STATUS_AFTER[finding.consequence])

    def set_aside(self, status: Status) -> None:
        if self.status is Status.RANKED and not self.is_ruled:
            self.status = status
