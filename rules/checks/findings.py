"""Defines Finding, the result of every check of a log, and how one is put into words."""

from collections.abc import Callable, Iterable, Mapping
from enum import Enum
from types import MappingProxyType
from typing import Any, NamedTuple

from rules.common.i18n import N_, _
from rules.model.qso import Qso

Values = Mapping[str, Any]
Template = str | Callable[[Values], str]
"""An untranslated message with `{names}` of values, or a function that words the values."""


class Level(Enum):
    """Says how serious a finding is. The members are in order, the most serious first."""

    ERROR = "error"
    """Against the rules as it stands."""
    WARNING = "warning"
    """Possibly a mistake, which only the operator can tell."""
    NOTE = "note"

    @property
    def label(self) -> str:
        return _({"error": N_("Error"), "warning": N_("Warning"), "note": N_("Note")}[self.value])


class Consequence(Enum):
    """Says what the rules do to an entry that is sent in with a finding."""

    NONE = "none"
    """The entry stays ranked, unless the committee decides otherwise."""
    CHECK_LOG = "check_log"
    DISQUALIFICATION = "disqualification"


class Wording(NamedTuple):
    """Holds the untranslated sentences that describe a finding."""

    problem: Template
    remedy: Template = ""
    detail: Template = ""
    """What is particular to one QSO. The problem and the remedy are the same for many."""
    committee: "Wording | None" = None
    """What the organiser reads, where that is more than the problem without its remedy."""


class Finding(NamedTuple):
    """Records one thing that a check found. It is worded, in the current language, when shown."""

    level: Level
    kind: str
    """A fixed word, for programs and for a rule file's examples."""
    wording: Wording
    values: Values = MappingProxyType({})
    """The facts that the wording refers to."""
    qso: Qso | None = None
    field: str = ""
    """What has to be changed to mend it, or empty if nothing does.

    With a QSO it is a field of `:edit`. Otherwise it is a key of the station profile or of a
    declaration, or `call`, `category`, `exchange` or `practice`.
    """
    consequence: Consequence = Consequence.NONE

    @property
    def problem(self) -> str:
        return _worded(self.wording.problem, self.values)

    @property
    def remedy(self) -> str:
        return _worded(self.wording.remedy, self.values)

    @property
    def detail(self) -> str:
        return _worded(self.wording.detail, self.values)

    def for_committee(self) -> "Finding":
        """Return the finding as the organiser reads it, when advice to the entrant is too late."""
        return self._replace(wording=self.wording.committee or self.wording._replace(remedy=""))


def grouped(findings: Iterable[Finding]) -> list[list[Finding]]:
    """Gather the findings that are one problem in several QSOs, in order of first appearance.

    A finding without a QSO is a group of its own.
    """
    groups: dict[object, list[Finding]] = {}
    for index, finding in enumerate(findings):
        key = (finding.level, finding.kind, finding.wording.problem) if finding.qso else index
        groups.setdefault(key, []).append(finding)
    return list(groups.values())


def _worded(template: Template, values: Values) -> str:
    if not isinstance(template, str):
        return template(values)
    # gettext answers the empty message with the catalogue's header.
    return template and _(template).format_map(values)
