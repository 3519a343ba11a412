"""Several logs from one station: corrections, and entries in more than one category."""

from collections.abc import Iterable

from logs.results.entrant import Entrant, Status
from rules.checks.findings import Level
from rules.common.i18n import _


def by_station(entrants: Iterable[Entrant]) -> dict[str, list[Entrant]]:
    stations: dict[str, list[Entrant]] = {}
    for entrant in entrants:
        if entrant.call and entrant.status is not Status.REPLACED:
            stations.setdefault(entrant.station, []).append(entrant)
    return stations


def settle_repeats(entrants: Iterable[Entrant]) -> None:
    """`entrants` are in the order in which they were sent."""
    for logs in by_station(entrants).values():
        last = {log.code: log for log in logs}
        for log in logs:
            if log.code and last[log.code] is not log:
                log.status, log.findings = Status.REPLACED, []
                problem = (
                    _("{source} is of the same station and category, and is dated later.")
                    if log.signed != last[log.code].signed
                    else _(
                        "{source} is of the same station and category. The dates do not tell "
                        "which is later, and it counts because it comes later among the files."
                    )
                )
                remedy = _("If this is the later log, leave the other out.")
                problem = problem.format(source=last[log.code].source)
                log.flag(Level.WARNING, "replaced", problem, remedy)
        entered = (Status.RANKED, Status.DISQUALIFIED)
        _two_entries([log for log in last.values() if log.status in entered])


def _two_entries(logs: list[Entrant]) -> None:
    codes = [log.code for log in logs]
    if all(log.entry.category.may_be_among(codes) for log in logs):
        return
    problem = _("The station has more than one entry: {codes}.").format(codes=", ".join(codes))
    remedy = _("If one log corrects another, leave the earlier out.")
    for log in logs:
        disqualifies = log.entry.contest.disqualify.two_entries
        log.flag(Level.ERROR if disqualifies else Level.WARNING, "two_entries", problem, remedy)
        if disqualifies:
            log.set_aside(Status.DISQUALIFIED)
