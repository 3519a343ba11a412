"""Turns scored logs into a contest's results: cross-check, ranks, clubs and awards."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from logs.results.clubs import Club, clubs_of
from logs.results.countries import Countries
from logs.results.crosscheck import MINUTES, cross_check
from logs.results.duplicate_logs import resolve_duplicate_logs
from logs.results.entrant import Entrant, EntryStatus
from logs.results.ranking import by_category, give_award, ranks
from logs.results.single_log import score
from rules.checks.findings import Finding
from rules.common.i18n import _
from rules.model.contest import Contest, Edition
from rules.scoring.scorer import ZeroReason

_BY_NUMBER = (ZeroReason.NUMBER, ZeroReason.CLASS, ZeroReason.POINTS)
"""The zeros that a miscopied number can be the cause of."""


@dataclass(frozen=True)
class Results:
    """Holds a contest's outcome, and the notes on what the committee has left to decide."""

    contest: Contest
    edition: Edition
    entrants: list[Entrant]
    """By category as in the rule file, then by rank, with those not ranked last."""
    clubs: list[Club]
    notes: list[str]


def judge(
    contest: Contest,
    edition: Edition,
    entrants: Sequence[Entrant],
    countries: Countries | None = None,
    remove: Collection[str] = (),
    minutes: int = MINUTES,
) -> Results:
    """Cross-check and rank the entrants, and give the awards.

    They have been scored, and are in the order sent. `remove` names the kinds of finding that take
    a QSO out of the score.
    """
    resolve_duplicate_logs(entrants)
    found: dict[Entrant, list[Finding]] = {}
    for entrant, finding in cross_check(entrants, minutes):
        found.setdefault(entrant, []).append(finding)
    for entrant, findings in found.items():
        _apply_cross_check(entrant, findings, remove)
    ranked = sorted((e for e in entrants if e.status is EntryStatus.RANKED), key=lambda e: e.call)
    for field in by_category(ranked).values():
        for rank, entrant in ranks(field):
            entrant.rank = rank
    clubs = []
    for rank, club in ranks([] if contest.clubs is None else clubs_of(ranked, contest.clubs)):
        club.rank = rank
        clubs.append(club)
    notes = [
        note for award in contest.awards for note in give_award(award, ranked, clubs, countries)
    ]
    if not contest.awards:
        notes.append(_("The rule file names no awards."))
    if not edition.confirmed:
        notes.append(_("These dates are unconfirmed: check the organiser's announcement."))
    assumed = dict.fromkeys(note for entrant in ranked for note in entrant.entry.unconfirmed)
    notes += [_("Unconfirmed: {note}").format(note=note) for note in assumed]
    order = {code: n for n, code in enumerate(contest.categories)}
    listed = sorted(
        entrants, key=lambda e: (order.get(e.code, len(order)), not e.rank, -e.score, e.call)
    )
    return Results(contest, edition, listed, clubs, notes)


def _apply_cross_check(entrant: Entrant, findings: list[Finding], remove: Collection[str]) -> None:
    """Remove the QSOs that `remove` asks for, and add the findings that touch the score."""
    if entrant.entry.category.check_log:
        entrant.findings += (finding for finding in findings if finding.qso is None)
        return
    zeros = entrant.zeros
    faulty = {
        finding.qso.id: finding.qso
        for finding in findings
        if finding.qso
        and finding.kind in remove
        and zeros.get(finding.qso.id) in (None, ZeroReason.DUPE)
        and entrant.lines.get(finding.qso.id) not in entrant.kept_lines
    }
    revived: set[str] = set()
    if faulty:
        # A dupe counts once the QSO before it is gone, so it has to be sound itself.
        scorer = score(entrant)
        for qso in sorted(faulty.values(), key=lambda qso: qso.order):
            if not scorer.verdict(qso).zero_reason:
                scorer.remove(qso)
                entrant.removed.add(qso.id)
        entrant.score, entrant.total = scorer.score, scorer.total
        revived = entrant.removed | {qso.id for qso in scorer.counted_qsos()}
    for finding in findings:
        zero = zeros.get(finding.qso.id) if finding.qso and finding.qso.id not in revived else None
        if not zero or (finding.kind == "miscopied_number" and zero in _BY_NUMBER):
            entrant.findings.append(finding)
