"""What the entry check has to say."""

from enum import Enum
from typing import NamedTuple

from rules.common.i18n import N_, _
from rules.model.qso import Qso


class Level(Enum):
    ERROR = "error"
    """Against the rules as it stands."""
    WARNING = "warning"
    """Possibly a slip, which only the operator can tell."""
    NOTE = "note"

    @property
    def label(self) -> str:
        return _({"error": N_("Error"), "warning": N_("Warning"), "note": N_("Note")}[self.value])


class Finding(NamedTuple):
    level: Level
    kind: str
    """A fixed word, for programs and for a rule file's examples."""
    problem: str
    remedy: str
    qso: Qso | None = None
    detail: str = ""
    """What is particular to this QSO; `problem` and `remedy` are alike for many."""
