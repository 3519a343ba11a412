"""What is wrong with a summary sheet, or with sending it today."""

import re
from collections.abc import Iterator
from dataclasses import replace

from logs.journal.summary_fields import STATION, declarable
from logs.submission.submission import Submission
from logs.user_rules import city_list
from rules.checks.findings import Finding, Level
from rules.common.i18n import _, ngettext
from rules.common.text import half_width
from rules.model.calls import home_call, is_portable


def summary_findings(summary: Submission) -> list[Finding]:
    return [
        *_missing(summary),
        *_doubtful(summary),
        *_operators(summary),
        *_log(summary),
        *_deadline(summary),
    ]


def _missing(summary: Submission) -> Iterator[Finding]:
    for key, label in summary.missing().items():
        problem = _("Missing from the summary: {fields}.").format(fields=label)
        yield Finding(Level.ERROR, "missing", problem, _how_to_declare(key), detail=key)


def _doubtful(summary: Submission) -> Iterator[Finding]:
    entry, known = summary.entry, declarable(summary.entry)
    asked = {declaration.key: declaration for declaration in entry.declarations}
    for key, declaration in asked.items():
        value = half_width(summary.value(key)).lower()
        words = [half_width(word).lower() for word in declaration.mentions]
        if value and words and not any(word in value for word in words):
            problem = _("This seems to be incomplete: {field}.").format(field=_(known[key].label))
            yield Finding(Level.WARNING, "incomplete", problem, _how_to_declare(key), detail=key)
    club = [key for key in ("club_number", "club_name") if key in asked]
    if len(club) == 2 and len(lacking := [key for key in club if not summary.value(key)]) == 1:
        problem = _("The club competition needs both the club's number and its name.")
        yield Finding(Level.WARNING, "club", problem, _how_to_declare(lacking[0]))
    if is_portable(summary.call) and not summary.value("place") and "place" not in asked:
        problem = _("You signed portable, and the summary does not say where you were.")
        yield Finding(Level.WARNING, "place", problem, _how_to_declare("place"))


def _operators(summary: Submission) -> Iterator[Finding]:
    entry, category = summary.entry, summary.entry.category
    recorded = list(dict.fromkeys(home_call(qso.operator) for qso in summary.qsos if qso.operator))
    guests = [call for call in recorded if call != home_call(summary.call)]
    if category.check_log:
        return
    if category.multi_operator:
        listed = set(re.findall("[A-Z0-9]+", half_width(summary.operators).upper()))
        unlisted = [call for call in guests if call.isascii() and call.upper() not in listed]
        if unlisted and summary.particulars.get("operators"):
            problem = _("These made QSOs, but are not among the declared operators: {calls}.")
            problem = problem.format(calls=", ".join(unlisted))
            yield Finding(Level.WARNING, "operators", problem, _how_to_declare("operators"))
    elif len(recorded) > 1:
        problem = _("Category {code} is for a single operator, and the log names: {calls}.")
        problem = problem.format(code=category.code, calls=", ".join(recorded))
        remedy = _("Choose a multi-operator category, or correct the QSOs' operator.")
        yield Finding(Level.ERROR, "operators", problem, remedy)
    elif guests and not summary.value("guest"):
        allowed = entry.contest.guests
        problem = _("The QSOs name {call} as operator.").format(call=guests[0])
        forbidden = _("This contest allows no guest operator. Correct them, or send a check log.")
        remedy = _how_to_declare("guest") if allowed else forbidden
        yield Finding(Level.WARNING if allowed else Level.ERROR, "guest", problem, remedy)


def _log(summary: Submission) -> Iterator[Finding]:
    entry = summary.entry
    if not summary.scorer.total.qsos and not entry.category.check_log:
        remedy = _("Check the log's year, first day and category.") if summary.qsos else ""
        yield Finding(Level.ERROR, "empty", _("No QSO scores."), remedy)
    if entry.practice:
        problem = _("This is a practice log: the contest period is not applied to its score.")
        remedy = _("Turn practice off with :entry before you send it.")
        # With QSOs both in and out of the period, it is a real entry that claims too much.
        real = replace(entry, practice=False)
        counting = summary.scorer.counting()
        is_mixed = len({real.in_contest_period(q.time, q.band, q.mode) for q in counting}) > 1
        yield Finding(Level.ERROR if is_mixed else Level.WARNING, "practice", problem, remedy)
    elif not entry.edition.confirmed:
        problem = _("These dates are unconfirmed: check the organiser's announcement.")
        remedy = _("The first day is taken as {day}.").format(day=entry.edition.start)
        yield Finding(Level.NOTE, "unconfirmed", problem, remedy)
    for note in entry.unconfirmed:
        yield Finding(Level.NOTE, "unconfirmed", _("Unconfirmed: {note}").format(note=note), "")
    limit = entry.contest.submission.dupe_sheet_from
    if limit and any(tally.qsos >= limit for tally in summary.scorer.bands.values()):
        problem = _("A paper entry needs a dupe-check sheet from {count} QSOs on a band.")
        remedy = _("The paper format includes it. An electronic log needs none.")
        yield Finding(Level.NOTE, "dupe_sheet", problem.format(count=limit), remedy)
    for problem in city_list().problems if entry.contest.exchange.has_cities else ():
        yield Finding(Level.WARNING, "city_list", problem, _("Mend or remove that file."))


def _deadline(summary: Submission) -> Iterator[Finding]:
    edition = summary.entry.edition
    if edition.deadline is None:
        problem = _("The deadline is not known.")
        yield Finding(Level.NOTE, "deadline", problem, _("See the organiser's rules."))
        return
    day = str(edition.deadline) + ("" if edition.deadline_confirmed else " " + _("(unconfirmed)"))
    left = (edition.deadline - summary.today).days
    if left < 0:
        problem = _("The deadline, {day}, has passed.").format(day=day)
        yield Finding(Level.WARNING, "deadline", problem, _("Ask the organiser before you send."))
    elif left == 0:
        problem = _("The deadline is today, {day}.").format(day=day)
        yield Finding(Level.NOTE, "deadline", problem, _("Send the log now."))
    else:
        problem = ngettext(
            "The deadline is {day}, in {count} day.",
            "The deadline is {day}, in {count} days.",
            left,
        )
        yield Finding(Level.NOTE, "deadline", problem.format(day=day, count=left), "")


def _how_to_declare(key: str) -> str:
    if key in STATION:
        return _("Give it with :profile, or with: noroshi profile --{key} ...").format(
            key=key.replace("_", "-")
        )
    remedy = _("Give it with :entry, or with: noroshi entry LOG --declare {key}=...")
    return remedy.format(key=key)
