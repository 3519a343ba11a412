"""What is said about practice QSOs, on the screen and on the command line alike."""

from collections.abc import Sequence
from typing import NamedTuple

from logs.journal.practice import PracticeQsos
from rules.common.i18n import _, ngettext
from rules.model.qso import Qso

_CALLS_NAMED = 5


class PracticeGroup(NamedTuple):
    """Some practice QSOs, and the sentence that names them."""

    qsos: Sequence[Qso]
    text: str
    may_be_real: bool

    @property
    def question(self) -> str:
        return ngettext("Delete it?", "Delete them?", len(self.qsos))


def practice_groups(found: PracticeQsos) -> list[PracticeGroup]:
    """Return the QSOs that cannot be real and those that may be, as far as there are any."""
    outside = ngettext(
        "{count} QSO is left from practice: {calls}.",
        "{count} QSOs are left from practice: {calls}.",
        len(found.outside),
    )
    inside = ngettext(
        "{count} QSO was logged as practice, but during the contest, and may be real: {calls}.",
        "{count} QSOs were logged as practice, but during the contest, and may be real: {calls}.",
        len(found.inside),
    )
    return [
        PracticeGroup(qsos, text.format(count=len(qsos), calls=_calls(qsos)), may_be_real)
        for text, qsos, may_be_real in (
            (outside, found.outside, False),
            (inside, found.inside, True),
        )
        if qsos
    ]


def deleted_text(count: int) -> str:
    return _("Practice QSOs deleted: {count}. :undo brings them back.").format(count=count)


def _calls(qsos: Sequence[Qso]) -> str:
    more = f" (+{len(qsos) - _CALLS_NAMED})" if qsos[_CALLS_NAMED:] else ""
    return ", ".join(qso.call for qso in qsos[:_CALLS_NAMED]) + more
