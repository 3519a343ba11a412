"""Checks an entry's coefficient against the age and licence date that it depends on."""

from collections.abc import Iterator

from rules.checks.declarations import Declared
from rules.checks.findings import Finding, Level, Values, Wording
from rules.common.i18n import N_, _
from rules.model.entry import Entry


def _unearned_in_words(values: Values) -> str:
    entry = values["entry"]
    rows = (row for row in entry.contest.coefficient.earned if row.factor == values["factor"])
    who = "; ".join(row.in_words(entry.edition.start) for row in rows)
    problem = _("The entry does not show that it earns the coefficient {factor} ({who}).")
    return problem.format(factor=values["factor"], who=who)


_UNEARNED = Wording(
    _unearned_in_words, N_("Declare the age or the licence date, or clear the coefficient.")
)
_UNCLAIMED = Wording(
    N_("Your age or licence date earns the coefficient {factor}, which the score does not use."),
    N_("To use it, run: noroshi entry LOG --declare coefficient={factor}"),
    committee=Wording(N_("The entry earns the coefficient {factor}, and does not claim it.")),
)


def coefficient_findings(entry: Entry, declared: Declared) -> Iterator[Finding]:
    """Find a coefficient that is claimed and not earned, or earned and not claimed.

    `declared` may hold more than the log does, such as the licence date of the station profile.
    """
    used = entry.declared_coefficient
    earned = [row.factor for row in entry.earned_coefficients(declared)]
    if used is None:
        return
    if earned and used < earned[0]:
        values = {"factor": earned[0]}
        yield Finding(Level.WARNING, "coefficient", _UNCLAIMED, values, field="coefficient")
    elif used not in earned and any(r.factor == used for r in entry.contest.coefficient.earned):
        claim = {"factor": used, "entry": entry}
        yield Finding(Level.ERROR, "coefficient", _UNEARNED, claim, field="coefficient")
