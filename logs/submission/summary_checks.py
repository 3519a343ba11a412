"""Checks a submission's summary sheet, and whether it can be sent today as it is."""

from collections.abc import Iterator
from dataclasses import replace

from logs.journal.summary_fields import declarable_fields
from logs.submission.site import site_notes
from logs.submission.submission import Submission
from logs.user_rules import city_list_problems
from rules.checks.declarations import declaration_findings, how_to_declare, missing
from rules.checks.findings import Finding, Level, Values, Wording
from rules.checks.operators import operator_findings
from rules.common.i18n import N_, _, ngettext
from rules.model.calls import is_portable


def summary_findings(submission: Submission) -> list[Finding]:
    """Run every check that is about neither one QSO nor the choice of category."""
    entry, qsos, declared = submission.entry, submission.qsos, dict(submission.declared)
    asked = {declaration.key for declaration in entry.declarations}
    if "operators" not in asked:
        declared.pop("operators", None)  # left over from another category, and not exported
    labels = {key: field.label for key, field in declarable_fields(entry).items()}
    always_needed = ("name", "address", "email", *(() if entry.category.swl else ("power",)))
    required = {d.key for d in entry.declarations if not d.optional}
    lacking = (key for key in always_needed if not declared.get(key) and key not in required)
    return [
        *(missing(entry, key, labels) for key in lacking),
        *declaration_findings(entry, qsos, declared, labels),
        *_club_and_place(submission, asked),
        *site_notes(entry, declared),
        *operator_findings(entry, qsos, declared),
        *_whole_log(submission),
        *_deadline(submission),
    ]


def _club_and_place(submission: Submission, asked: set[str]) -> Iterator[Finding]:
    club = {"club_number", "club_name"}
    lacking = [key for key in club if not submission.declared.get(key)]
    if club <= asked and len(lacking) == 1:
        problem = N_("The club competition needs both the club's number and its name.")
        yield _please_declare("club", problem, lacking[0])
    if (
        is_portable(submission.call)
        and not submission.declared.get("place")
        and "place" not in asked
    ):
        problem = N_("You signed portable, and the summary does not say where you were.")
        yield _please_declare("place", problem, "place")


def _please_declare(kind: str, problem: str, key: str) -> Finding:
    return Finding(Level.WARNING, kind, Wording(problem, how_to_declare), {"key": key}, field=key)


def _whole_log(submission: Submission) -> Iterator[Finding]:
    entry, scorer = submission.entry, submission.scorer
    if not scorer.total.qsos and not entry.category.check_log:
        remedy = N_("Check the log's year, first day and category.") if submission.qsos else ""
        wording = Wording(N_("No QSO scores."), remedy)
        yield Finding(Level.ERROR, "empty", wording, field="category" if remedy else "")
    if entry.practice:
        wording = Wording(
            N_("This is a practice log: the contest period is not applied to its score."),
            N_("Turn practice off with :entry before you send it."),
        )
        # With QSOs both in and out of the period, it is a real entry that claims too much.
        real = replace(entry, practice=False)
        inside = {real.in_contest_period(q.time, q.band, q.mode) for q in scorer.counted_qsos()}
        level = Level.ERROR if len(inside) > 1 else Level.WARNING
        yield Finding(level, "practice", wording, field="practice")
    elif not entry.edition.confirmed:
        wording = Wording(
            N_("These dates are unconfirmed: check the organiser's announcement."),
            N_("The first day is taken as {day}."),
        )
        yield Finding(Level.NOTE, "unconfirmed", wording, {"day": entry.edition.start})
    for note in entry.unconfirmed:
        yield Finding(Level.NOTE, "unconfirmed", Wording(N_("Unconfirmed: {note}")), {"note": note})
    limit = entry.contest.submission.dupe_sheet_from
    if limit and any(tally.qsos >= limit for tally in scorer.bands.values()):
        wording = Wording(
            N_("A paper entry needs a dupe-check sheet from {count} QSOs on a band."),
            N_("The paper format includes it. An electronic log needs none."),
        )
        yield Finding(Level.NOTE, "dupe_sheet", wording, {"count": limit})
    for cause in city_list_problems(entry.contest):
        wording = Wording("{cause}", N_("Mend or remove that file."))
        yield Finding(Level.WARNING, "city_list", wording, {"cause": cause})


def _deadline(submission: Submission) -> Iterator[Finding]:
    edition = submission.entry.edition
    if edition.deadline is None:
        wording = Wording(N_("The deadline is not known."), N_("See the organiser's rules."))
        yield Finding(Level.NOTE, "deadline", wording)
        return
    left = (edition.deadline - submission.today).days
    values = {"day": edition.deadline, "confirmed": edition.deadline_confirmed, "days_left": left}
    if left < 0:
        level, remedy = Level.WARNING, N_("Ask the organiser before you send.")
    else:
        level, remedy = Level.NOTE, "" if left else N_("Send the log now.")
    yield Finding(level, "deadline", Wording(_deadline_in_words, remedy), values)


def _deadline_in_words(values: Values) -> str:
    day = str(values["day"]) + ("" if values["confirmed"] else " " + _("(unconfirmed)"))
    left = values["days_left"]
    if left < 0:
        return _("The deadline, {day}, has passed.").format(day=day)
    if left == 0:
        return _("The deadline is today, {day}.").format(day=day)
    return ngettext(
        "The deadline is {day}, in {count} day.", "The deadline is {day}, in {count} days.", left
    ).format(day=day, count=left)
