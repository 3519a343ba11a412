"""What a submitted log says of its station, held against what its category asks."""

import re
from collections import Counter
from collections.abc import Iterator

from logs.results.entrant import Entrant
from rules.checks.eligibility import age_at_start
from rules.checks.findings import Finding, Level
from rules.common.i18n import _
from rules.common.text import half_width
from rules.model.calls import home_call, looks_usual
from rules.model.entry import Entry
from rules.model.qso import Qso


def for_committee(entry: Entry, finding: Finding) -> Finding:
    """A finding of the entry check, which speaks to the entrant and has advice that is too late."""
    category, problem = entry.category, finding.problem
    if finding.kind == "age":
        age = age_at_start(entry, entry.declared) or 0
        problem = (
            _("Category {code} is for ages from {low}, and the operator is {age}.")
            if age < category.min_age
            else _("Category {code} is for ages up to {high}, and the operator is {age}.")
        ).format(code=category.code, age=age, low=category.min_age, high=category.max_age)
    elif finding.kind == "sent":
        problem = _("'{number}' is not a number that category {code} sends.")
        problem = problem.format(number=entry.sent, code=category.code)
    return finding._replace(problem=problem, remedy="")


def operator_findings(entrant: Entrant) -> Iterator[Finding]:
    if entrant.entry.category.multi_operator:
        return
    texts = {entrant.entry.declared.get("operators", ""), *(qso.operator for qso in entrant.qsos)}
    if len(calls := calls_in(" ".join(texts))) > 1:
        # A guest is named beside the station's own call.
        if len(calls) > 2 or entrant.station not in calls or not entrant.entry.contest.guests:
            level = Level.ERROR
        else:
            level = Level.WARNING
        problem = _("Category {code} is for a single operator, and the log names: {calls}.")
        yield Finding(
            level, "operators", problem.format(code=entrant.code, calls=", ".join(calls)), ""
        )


def calls_in(text: str) -> list[str]:
    words = re.findall("[A-Z0-9/]{4,}", half_width(text).upper())
    return sorted({home_call(word) for word in words if looks_usual(word)})


def sent_changes(entrant: Entrant) -> Iterator[Finding]:
    """QSOs that give another number as sent than most do. Several operators may each have one."""
    entry, exchange = entrant.entry, entrant.entry.contest.exchange
    if entry.category.multi_operator or len({qso.sent for qso in entrant.qsos}) < 2:
        return
    by_form: dict[frozenset[str], list[tuple[Qso, object]]] = {}
    for qso in entrant.qsos:
        if qso.sent and not qso.unclaimed and (number := exchange.number(qso.sent, qso.band)):
            lasting = number.station_class.id, *exchange.lasting(number).items()
            by_form.setdefault(number.form.bands, []).append((qso, lasting))
    problem = _("The sent number changes within the log.")
    for sent in by_form.values():
        usual = Counter(lasting for _qso, lasting in sent).most_common(1)[0][0]
        text = next(qso.sent for qso, lasting in sent if lasting == usual)
        for qso in (qso for qso, lasting in sent if lasting != usual):
            detail = _("sent {number}, not {usual}").format(number=qso.sent, usual=text)
            yield Finding(Level.WARNING, "sent_changed", problem, "", qso, detail)
