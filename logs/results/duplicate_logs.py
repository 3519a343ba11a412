"""Deals with several logs from one station: corrections, and entries in several categories."""

from collections.abc import Iterable
from itertools import combinations

from logs.results.entrant import Entrant, EntryStatus
from rules.checks.findings import Consequence, Finding, Level, Wording
from rules.checks.shared_bands import forbidden_shared_bands
from rules.common.i18n import N_
from rules.model.bands import bands_in_words


def by_station(entrants: Iterable[Entrant]) -> dict[str, list[Entrant]]:
    """Group the logs by home call, leaving out those replaced and those with no call."""
    stations: dict[str, list[Entrant]] = {}
    for entrant in entrants:
        if entrant.call and entrant.status is not EntryStatus.REPLACED:
            stations.setdefault(entrant.station, []).append(entrant)
    return stations


def resolve_duplicate_logs(entrants: Iterable[Entrant]) -> None:
    """Mark the logs that later ones replace, and report entries that may not go together.

    `entrants` are in the order in which they were sent.
    """
    for logs in by_station(entrants).values():
        # A correction is sent with the same code, wherever the rules then move it.
        last = {log.moved_from or log.code: log for log in logs}
        for log in logs:
            later = last[log.moved_from or log.code]
            if log.code and later is not log:
                log.status, log.findings = EntryStatus.REPLACED, []
                problem = (
                    N_("{source} is of the same station and category, and is dated later.")
                    if log.summary_date != later.summary_date
                    else N_(
                        "{source} is of the same station and category. The dates do not tell "
                        "which is later, and it counts because it comes later among the files."
                    )
                )
                remedy = N_("If this is the later log, leave the other out.")
                values = {"source": later.source}
                log.add(Finding(Level.WARNING, "replaced", Wording(problem, remedy), values))
        entered = (EntryStatus.RANKED, EntryStatus.DISQUALIFIED)
        _two_entries([log for log in last.values() if log.status in entered])


def _two_entries(logs: list[Entrant]) -> None:
    codes = [log.code for log in logs]
    remedy = N_("If one log corrects another, leave the earlier out.")
    values = {"codes": ", ".join(codes)}
    if len(set(codes)) < len(codes) or not all(g.entry.category.may_be_among(codes) for g in logs):
        wording = Wording(N_("The station has more than one entry: {codes}."), remedy)
    elif shared := _shared_bands(logs):
        problem = N_("The station's entries {codes} may not share these bands: {bands}.")
        wording, values["bands"] = Wording(problem, remedy), bands_in_words(shared)
    else:
        return
    finding = Finding(Level.WARNING, "two_entries", wording, values)
    for log in logs:
        if log.entry.contest.disqualify.two_entries:
            log.add(finding._replace(level=Level.ERROR, consequence=Consequence.DISQUALIFICATION))
        else:
            log.add(finding)


def _shared_bands(logs: list[Entrant]) -> frozenset[str]:
    if not logs[1:]:
        return frozenset()
    used = [(log.entry, {q.band for q in log.qsos if q.id not in log.zeros}) for log in logs]
    return frozenset[str]().union(*(forbidden_shared_bands(*two) for two in combinations(used, 2)))
