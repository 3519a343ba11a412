"""Scores one submitted log, and runs the checks that need no other log."""

from collections import Counter
from collections.abc import Iterator

from logs.journal.summary_fields import declarable_fields
from logs.results.entrant import Entrant, EntryStatus
from rules.checks.category_moves import moved_entry
from rules.checks.declarations import declaration_findings
from rules.checks.eligibility import NOT_SENT_IN_CATEGORY, entry_findings
from rules.checks.findings import Consequence, Finding, Level, Values, Wording
from rules.checks.operators import operator_findings
from rules.checks.qso_checks import rule_breaches
from rules.checks.required_qsos import completing_qsos
from rules.checks.sent_numbers import changed_sent_numbers, invalid_sent_numbers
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
_CLAIMED_DUPES = Wording(
    N_("On {band}, dupes claimed for points are {count} of {logged} QSOs: over {percent} %.")
)
_MAYBE_CLAIMED_DUPES = Wording(
    N_(
        "On {band}, dupes are {count} of {logged} QSOs: over {percent} %. "
        "The log does not show whether they are claimed."
    )
)


def score_and_check(entrant: Entrant) -> None:
    """Score an entrant's log and add its findings, which may change its status."""
    scorer = score(entrant)
    if not entrant.has_category_override and (moved := moved_entry(scorer, entrant.entry.declared)):
        entrant.moved_from, entrant.entry = entrant.code, moved
        problem = N_("Sent as {code}, and moved by the rules to {other}, which all its QSOs fit.")
        values: Values = {"code": entrant.moved_from, "other": entrant.code}
        entrant.add(Finding(Level.NOTE, "moved", Wording(problem), values))
        scorer = score(entrant)
    verdicts = [(qso, scorer.verdict(qso)) for qso in entrant.qsos]
    entrant.zeros = {
        qso.id: verdict.zero_reason for qso, verdict in verdicts if verdict.zero_reason
    }
    if entrant.entry.category.check_log:
        entrant.unrank(EntryStatus.CHECK_LOG)
        return
    if entrant.total.qsos:
        entrant.add(*_points(entrant, verdicts))
    else:
        values = {"entry": entrant.entry, "zeros": Counter(entrant.zeros.values())}
        entrant.add(
            Finding(Level.ERROR, "empty", Wording(_empty_in_words), values, field="category")
        )
    entrant.add(*(finding.for_committee() for finding in _entry_check(entrant, scorer)))
    entrant.add(*_too_many_dupes(entrant, scorer, verdicts))


def score(entrant: Entrant) -> Scorer:
    """Set an entrant's score and totals from the QSOs not removed, and return the scorer."""
    scorer = Scorer(entrant.entry, (q for q in entrant.qsos if q.id not in entrant.removed))
    record_score(entrant, scorer)
    return scorer


def record_score(entrant: Entrant, scorer: Scorer) -> None:
    """Set all that an entrant is ranked by, from its scorer and its extra points."""
    points, *others = scorer.factors
    entrant.total = scorer.total
    entrant.extra_points = max(entrant.extra_points, -entrant.total.points)
    entrant.total.points += entrant.extra_points
    entrant.score = scorer.score_from((points + entrant.extra_points, *others))
    if entrant.entry.contest.ties:
        minutes = [int(qso.time.timestamp()) // 60 for qso in scorer.counted_qsos()] or [0]
        entrant.first_minute, entrant.last_minute = min(minutes), max(minutes)
    if entrant.is_ranked_by_time:
        qsos, is_complete = completing_qsos(scorer)
        entrant.completed = qsos[-1].jst if is_complete else None


def _entry_check(entrant: Entrant, scorer: Scorer) -> Iterator[Finding]:
    """Run the checks that the entrant's own `noroshi check` runs too."""
    entry, declared = entrant.entry, entrant.entry.declared
    counting = sorted(scorer.counted_qsos(), key=lambda qso: qso.order)
    if entrant.code:
        labels = {key: field.label for key, field in declarable_fields(entry).items()}
        yield from declaration_findings(
            entry, entrant.qsos, declared, labels, may_be_in_comments=True
        )
        found = entry_findings(entry, scorer, declared)
        yield from found
        if not entrant.is_listener and not any(finding.kind == "sent" for finding in found):
            yield from _sent_numbers(entrant, counting)
        yield from changed_sent_numbers(entry, counting)
        yield from operator_findings(entry, entrant.qsos, declared)
    yield from rule_breaches(entry, counting)


def _sent_numbers(entrant: Entrant, counting: list[Qso]) -> Iterator[Finding]:
    """Report a usual number that is not the category's once; failing that, each such QSO."""
    entry = entrant.entry
    usual = entry.sent.partition(",")[0]
    if usual and not entry.contest.exchange.is_sent_by(usual, entry.station_class.id):
        values = {"number": usual, "code": entrant.code}
        yield Finding(Level.ERROR, "sent", NOT_SENT_IN_CATEGORY, values)
    else:
        # Many formats leave the sent number out.
        yield from invalid_sent_numbers(entry, [qso for qso in counting if qso.sent])


def _reason(zero: ZeroReason) -> str:
    return _(_OF_THE_ENTRANT[zero]) if zero in _OF_THE_ENTRANT else zero.reason


def _empty_in_words(values: Values) -> str:
    problem = _("No QSO counts. Is this a log of {contest}?").format(contest=values["entry"].title)
    at_zero, zeros = _("{count} at 0 points: {reason}"), values["zeros"].most_common()
    reasons = "; ".join(at_zero.format(count=count, reason=_reason(zero)) for zero, count in zeros)
    return f"{problem} ({reasons})" if reasons else problem


def _points(entrant: Entrant, verdicts: Verdicts) -> Iterator[Finding]:
    """Find the rows that make the computed score differ from the claim."""
    wording = Wording(N_("The QSO scores otherwise than claimed."), detail=_points_in_words)
    for qso, verdict in verdicts:
        claimed = entrant.claimed_points.get(qso.id)
        if (
            verdict.zero_reason in (ZeroReason.UNCLAIMED, ZeroReason.CATEGORY)
            or claimed == verdict.points
        ):
            continue
        if claimed is None and verdict.zero_reason in _USUALLY_UNCLAIMED:
            continue
        values = {"claimed": claimed, "points": verdict.points, "zero": verdict.zero_reason}
        yield Finding(Level.NOTE, "points", wording, values, qso)


def _points_in_words(values: Values) -> str:
    is_claimed, zero = values["claimed"] is not None, values["zero"]
    detail = _("{claimed} claimed, {points} scored") if is_claimed else _("it scores {points}")
    return detail.format_map(values) + (f" ({_reason(zero)})" if zero else "")


def _too_many_dupes(entrant: Entrant, scorer: Scorer, verdicts: Verdicts) -> Iterator[Finding]:
    """Find the bands on which the log claims more dupes than the rules allow."""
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
        values = {"band": band_label(band), "count": count, "logged": logged[band]}
        values["percent"] = percent
        if is_certain:
            consequence = Consequence.DISQUALIFICATION
            yield Finding(Level.ERROR, "dupes", _CLAIMED_DUPES, values, consequence=consequence)
        else:
            yield Finding(Level.WARNING, "dupes", _MAYBE_CLAIMED_DUPES, values)


def _claimed_twice(entrant: Entrant, dupes: list[tuple[Qso, Qso]]) -> Iterator[tuple[Qso, Qso]]:
    """Yield the dupes that claim points for a station that an earlier QSO claims points for.

    An entrant who claims the second QSO in place of the first has claimed no dupe.
    """
    points = entrant.claimed_points
    claimed = {first.id for _qso, first in dupes if points.get(first.id)}
    for qso, first in dupes:
        if points.get(qso.id):
            if first.id in claimed:
                yield qso, first
            claimed.add(first.id)
