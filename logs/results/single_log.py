"""What one submitted log is worth, and what can be held against it without any other."""

from collections import Counter
from collections.abc import Iterator

from logs.results.entrant import Entrant, Status
from logs.results.station_checks import for_committee, operator_findings, sent_changes
from rules.checks.eligibility import entry_findings, makes_check_log
from rules.checks.findings import Finding, Level
from rules.checks.qso_checks import breaches
from rules.common.i18n import N_, _
from rules.model.bands import band_label
from rules.model.qso import Qso
from rules.scoring.scorer import Scorer, Verdict, ZeroReason

Verdicts = list[tuple[Qso, Verdict]]

# A log keeps such rows without claiming them, unless it writes points beside them.
_USUALLY_UNCLAIMED = (None, ZeroReason.DUPE, ZeroReason.CLASS, ZeroReason.POINTS)
# The scorer's own words for these speak to the operator.
_OF_THE_ENTRANT = {
    ZeroReason.CATEGORY: N_("outside the entry's category"),
    ZeroReason.CLASS: N_("a station that the entrant may not work"),
}


def assess(entrant: Entrant) -> None:
    entry, scorer = entrant.entry, score(entrant)
    verdicts = [(qso, scorer.verdict(qso)) for qso in entrant.qsos]
    entrant.zeros = {qso.id: verdict.zero for qso, verdict in verdicts if verdict.zero}
    if entry.category.check_log:
        entrant.set_aside(Status.CHECK_LOG)
        return
    if entrant.total.qsos:
        entrant.findings += _points(entrant, verdicts)
    else:
        _nothing_counts(entrant)
    if entrant.code:
        _eligibility(entrant, scorer)
        entrant.findings += [*operator_findings(entrant), *sent_changes(entrant)]
    _dupes(entrant, scorer, verdicts)
    counting = sorted(scorer.counting(), key=lambda qso: qso.order)
    entrant.findings += (finding._replace(remedy="") for finding in breaches(entry, counting))


def score(entrant: Entrant) -> Scorer:
    scorer = Scorer(entrant.entry, (q for q in entrant.qsos if q.id not in entrant.removed))
    entrant.score, entrant.total = scorer.score, scorer.total
    return scorer


def _reason(zero: ZeroReason) -> str:
    return _(_OF_THE_ENTRANT[zero]) if zero in _OF_THE_ENTRANT else zero.reason


def _nothing_counts(entrant: Entrant) -> None:
    problem = _("No QSO counts. Is this a log of {contest}?").format(contest=entrant.entry.title)
    at_zero = _("{count} at 0 points: {reason}")
    zeros = Counter(entrant.zeros.values()).most_common()
    reasons = "; ".join(at_zero.format(count=count, reason=_reason(zero)) for zero, count in zeros)
    entrant.flag(Level.WARNING, "empty", f"{problem} ({reasons})" if reasons else problem)


def _eligibility(entrant: Entrant, scorer: Scorer) -> None:
    entry = entrant.entry
    for finding in entry_findings(entry, scorer, entry.declared):
        # Loggers put other calls too where a guest's belongs, so that one is only flagged.
        is_guest = finding.kind == "guest"
        if not (is_guest and entry.category.multi_operator):
            entrant.findings.append(for_committee(entry, finding))
        if makes_check_log(entry, finding) and not is_guest:
            entrant.set_aside(Status.CHECK_LOG)
    exchange, sent = entry.contest.exchange, entry.sent.partition(",")[0]
    if sent and not entrant.is_listener and not exchange.is_sent_by(sent, entry.station_class.id):
        problem = _("'{number}' is not a number that category {code} sends.")
        entrant.flag(Level.ERROR, "sent", problem.format(number=sent, code=entrant.code))


def _points(entrant: Entrant, verdicts: Verdicts) -> Iterator[Finding]:
    """The rows that make the computed score differ from the claim."""
    problem = _("The QSO scores otherwise than claimed.")
    for qso, verdict in verdicts:
        claimed = entrant.claimed_points.get(qso.id)
        if verdict.zero in (ZeroReason.UNCLAIMED, ZeroReason.CATEGORY) or claimed == verdict.points:
            continue
        if claimed is None and verdict.zero in _USUALLY_UNCLAIMED:
            continue
        detail = (
            _("it scores {points}") if claimed is None else _("{claimed} claimed, {points} scored")
        ).format(claimed=claimed, points=verdict.points)
        reason = f" ({_reason(verdict.zero)})" if verdict.zero else ""
        yield Finding(Level.NOTE, "points", problem, "", qso, detail + reason)


def _dupes(entrant: Entrant, scorer: Scorer, verdicts: Verdicts) -> None:
    percent = entrant.entry.contest.disqualify.dupes_percent
    if percent is None:
        return
    dupes = [(qso, verdict.dupe_of) for qso, verdict in verdicts if verdict.dupe_of]
    if any(entrant.claimed_points.values()):
        dupes, is_certain = list(_claimed_twice(entrant, dupes)), True
    elif entrant.claimed is not None and entrant.claimed <= entrant.score:
        return
    else:
        # With no points in the rows, only the total can show that the dupes were counted.
        points = entrant.total.points
        with_dupes = points + sum(scorer.verdict(first).points for _qso, first in dupes)
        is_certain = points > 0 and (entrant.claimed or 0) * points == entrant.score * with_dupes
    logged = Counter(qso.band for qso in entrant.qsos)
    for band, count in Counter(qso.band for qso, _first in dupes).items():
        if 100 * count <= percent * logged[band]:
            continue
        problem = (
            _("On {band}, dupes claimed for points are {count} of {logged} QSOs: over {percent} %.")
            if is_certain
            else _(
                "On {band}, dupes are {count} of {logged} QSOs: over {percent} %. "
                "The log does not show whether they are claimed."
            )
        ).format(band=band_label(band), count=count, logged=logged[band], percent=percent)
        entrant.flag(Level.ERROR if is_certain else Level.WARNING, "dupes", problem)
        if is_certain:
            entrant.set_aside(Status.DISQUALIFIED)


def _claimed_twice(entrant: Entrant, dupes: list[tuple[Qso, Qso]]) -> Iterator[tuple[Qso, Qso]]:
    """An entrant who claims the second QSO in place of the first has claimed no dupe."""
    points = entrant.claimed_points
    claimed = {first.id for _qso, first in dupes if points.get(first.id)}
    for qso, first in dupes:
        if points.get(qso.id):
            if first.id in claimed:
                yield qso, first
            claimed.add(first.id)
