"""Turns scored logs into a contest's results: cross-check, ranks, clubs and awards."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from math import inf

from logs.results.adjustments import apply_cross_check
from logs.results.clubs import Club, clubs_of
from logs.results.countries import Countries
from logs.results.crosscheck import MINUTES, cross_check
from logs.results.duplicate_logs import resolve_duplicate_logs
from logs.results.entrant import Entrant, EntryStatus
from logs.results.ranking import by_category, give_award, ranks
from logs.results.ties import note_broken_ties
from rules.checks.findings import Finding
from rules.common.i18n import _
from rules.model.contest import Contest, Edition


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
    deduction: int | None = None,
) -> Results:
    """Cross-check and rank the entrants, and give the awards.

    They have been scored, and are in the order sent. `remove` names the kinds of finding that take
    a QSO out of the score, besides those of the rules. `deduction` is the points lost for a QSO
    with a station that sent no log, in place of the rules' own figure.
    """
    resolve_duplicate_logs(entrants)
    rules = contest.cross_check._replace(remove=(*contest.cross_check.remove, *remove))
    if deduction is not None:
        rules = rules._replace(no_log_deduction=deduction)
    found: dict[Entrant, list[Finding]] = {log: [] for log in entrants if _is_checked(log)}
    for entrant, finding in cross_check(entrants, minutes, rules.looks_for_logs):
        found[entrant].append(finding)
    for entrant, findings in found.items():
        apply_cross_check(entrant, findings, rules)
    ranked = sorted((e for e in entrants if e.status is EntryStatus.RANKED), key=lambda e: e.call)
    for field in by_category(ranked).values():
        best_first = ranks(field)
        for rank, entrant in best_first:
            entrant.rank = rank
        note_broken_ties(entrant for _rank, entrant in best_first)
    clubs = []
    for rank, club in ranks([] if contest.clubs is None else clubs_of(ranked, contest.clubs)):
        club.rank = rank
        clubs.append(club)
    awards = (award for award in contest.awards if edition.year in award.years)
    notes = [note for award in awards for note in give_award(award, ranked, clubs, countries)]
    if rules.no_log_deduction is None:
        notes.append(
            _(
                "The rules deduct points for a QSO with a station that sent no log, and do not say "
                "how many. Nothing was deducted: give the number with --deduct."
            )
        )
    if not contest.awards:
        notes.append(_("The rule file names no awards."))
    if not edition.confirmed:
        notes.append(_("These dates are unconfirmed: check the organiser's announcement."))
    assumed = dict.fromkeys(note for entrant in ranked for note in entrant.entry.unconfirmed)
    notes += [_("Unconfirmed: {note}").format(note=note) for note in assumed]
    order = {code: n for n, code in enumerate(contest.categories)}
    listed = sorted(
        entrants, key=lambda e: (order.get(e.code, len(order)), e.rank or inf, -e.score, e.call)
    )
    return Results(contest, edition, listed, clubs, notes)


def _is_checked(entrant: Entrant) -> bool:
    return bool(entrant.call) and entrant.status is not EntryStatus.REPLACED
