"""Changes a score after the cross-check: removed QSOs, points for confirmed ones, deductions."""

from collections.abc import Iterable, Sequence

from logs.results.entrant import Entrant
from logs.results.single_log import record_score, score
from rules.checks.findings import Finding
from rules.model.awards import CrossCheck
from rules.model.qso import Qso
from rules.scoring.scorer import Scorer, ZeroReason

_BY_NUMBER = (ZeroReason.NUMBER, ZeroReason.CLASS, ZeroReason.POINTS)
"""The zeros that a miscopied number can be the cause of."""


def apply_cross_check(entrant: Entrant, findings: Sequence[Finding], rules: CrossCheck) -> None:
    """Change an entrant's score as the rules ask, and add the findings that touch the score."""
    if entrant.entry.category.check_log:
        entrant.findings += (finding for finding in findings if finding.qso is None)
        return
    zeros = entrant.zeros
    doubted = [
        (finding.kind, finding.qso)
        for finding in findings
        if finding.qso
        and zeros.get(finding.qso.id) in (None, ZeroReason.DUPE)
        and entrant.lines.get(finding.qso.id) not in entrant.kept_lines
    ]
    faulty = {qso for kind, qso in doubted if rules.only_confirmed or kind in rules.remove}
    revived: set[str] = set()
    if faulty or rules.looks_for_logs:
        scorer = score(entrant)
        _remove(entrant, scorer, faulty)
        counted = {qso.id for qso in scorer.counted_qsos()}
        revived = entrant.removed | counted
        if rules.looks_for_logs:
            entrant.confirmed = _confirmed(entrant, scorer, {qso.id for _kind, qso in doubted})
            no_log = sum(kind == "no_log" and qso.id in counted for kind, qso in doubted)
            entrant.extra_points = entrant.confirmed * rules.confirmed_plus
            entrant.extra_points -= no_log * (rules.no_log_deduction or 0)
        record_score(entrant, scorer)
    for finding in findings:
        zero = zeros.get(finding.qso.id) if finding.qso and finding.qso.id not in revived else None
        if not zero or (finding.kind == "miscopied_number" and zero in _BY_NUMBER):
            entrant.findings.append(finding)


def _remove(entrant: Entrant, scorer: Scorer, faulty: Iterable[Qso]) -> None:
    """Remove the faulty QSOs that count. A dupe counts once the QSO before it is gone."""
    left = sorted(faulty, key=lambda qso: qso.order)
    # Where the best of several QSOs counts, a removal can revive an earlier one.
    while any(not scorer.verdict(qso).zero_reason for qso in left):
        for qso in left:
            if not scorer.verdict(qso).zero_reason:
                scorer.remove(qso)
                entrant.removed.add(qso.id)
        left = [qso for qso in left if qso.id not in entrant.removed]


def _confirmed(entrant: Entrant, scorer: Scorer, doubted: set[str]) -> int:
    """Count the scoring QSOs that the other log confirms, themselves or by one of their dupes."""
    confirmed = set()
    for qso in entrant.qsos:
        if qso.id not in doubted and qso.id not in entrant.removed:
            verdict = scorer.verdict(qso)
            if verdict.dupe_of or not verdict.zero_reason:
                confirmed.add((verdict.dupe_of or qso).id)
    return len(confirmed)
