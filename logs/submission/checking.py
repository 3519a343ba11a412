"""Runs the entry check, which finds what an organiser would hold against a log."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations

from logs.journal.collector import collector_paused
from logs.journal.snapshot import LogSnapshot
from logs.submission.check_report import CheckedEntry, CheckReport
from logs.submission.progress import Progress, StepCounter
from logs.submission.submission import Submission, most_submissions, submissions_of
from logs.submission.summary_checks import summary_findings
from logs.user_rules import read_user_rules
from rules.checks.category_moves import moved_entry
from rules.checks.eligibility import entry_findings
from rules.checks.findings import Finding, Level, Wording
from rules.checks.other_categories import category_options, possible_further_entries
from rules.checks.qso_checks import qso_findings
from rules.checks.shared_bands import forbidden_shared_bands
from rules.common.i18n import N_
from rules.model.bands import bands_in_words


@collector_paused()
def check(
    snapshot: LogSnapshot,
    profile: Mapping[str, str],
    category: str | None = None,
    progress: Progress | None = None,
) -> CheckReport:
    """Check each entry that the log makes, or that in `category`, and score the other categories.

    It may run in a worker thread. `progress` is called for each category scored.
    """
    total = 2 * most_submissions(snapshot, category) + len(snapshot.entry.contest.categories)
    steps, submissions = StepCounter(progress, total), []
    for submission in submissions_of(snapshot, profile, category):
        submissions.append(submission)
        steps.step()
    notes = [*(() if category else _further_entry_notes(snapshot, submissions))]
    notes += clashing_entries(submissions)
    notes += _other_rules_notes(snapshot)
    entries: list[CheckedEntry] = []
    for submission in submissions:
        entries.append(check_submission(submission, () if entries else notes))
        steps.step()
    options = category_options(snapshot.entry, snapshot.qsos, submissions[0].declared, steps.step)
    rows = {qso.id: row for row, qso in enumerate(snapshot.qsos, 1)}
    steps.finish()
    return CheckReport(entries, options, rows)


def check_submission(submission: Submission, notes: Sequence[Finding] = ()) -> CheckedEntry:
    """Check one entry. `notes` are findings about the whole log, to be listed after its own."""
    entry = submission.entry
    of_qsos = [*_practice_findings(submission), *qso_findings(submission.scorer, submission.qsos)]
    if entry.category.check_log:
        # Nothing is claimed, so nothing in a QSO can be held against the log.
        of_qsos = [
            f._replace(level=Level.WARNING) if f.level is Level.ERROR else f for f in of_qsos
        ]
    found = entry_findings(entry, submission.scorer, submission.declared)
    if moved := moved_entry(submission.scorer, submission.declared):
        wording = Wording(
            N_("All the QSOs fit category {other}, so the committee will rank the entry there."),
            N_("You may choose that category yourself."),
        )
        values = {"other": moved.category.code}
        found.append(Finding(Level.NOTE, "moved", wording, values, field="category"))
    return CheckedEntry.of(submission, [*found, *summary_findings(submission), *of_qsos, *notes])


def _practice_findings(submission: Submission) -> Iterator[Finding]:
    """Name the QSOs that were logged while the log was for practice."""
    outside = Wording(
        N_("Left from practice, and would go to the organiser."),
        N_("Delete them: `noroshi entry LOG --delete-practice`, or Enter on one in :check."),
    )
    inside = Wording(
        N_("Logged as practice, but during the contest."), N_("Delete any that are not real.")
    )
    practice = submission.practice
    sent = {qso.id for qso in submission.qsos} if any(practice) else set()
    for level, wording, qsos in (
        (Level.ERROR, outside, practice.outside),
        (Level.WARNING, inside, practice.inside),
    ):
        for qso in (qso for qso in qsos if qso.id in sent):
            yield Finding(level, "practice_qso", wording, qso=qso, field="claimed")


def clashing_entries(sent: Sequence[Submission]) -> Iterator[Finding]:
    """Report each two of a log's entries that the rules do not allow together."""
    for pair in combinations(sent, 2):
        one, other = ((submission.entry, submission.scorer.bands) for submission in pair)
        codes = [submission.entry.category.code for submission in pair]
        if codes[1] not in one[0].category.also:
            problem, shared = N_("The entries {codes} may not go together."), frozenset[str]()
        elif shared := forbidden_shared_bands(one, other):
            problem = N_("The station's entries {codes} may not share these bands: {bands}.")
        else:
            continue
        wording = Wording(problem, N_("Declare fewer categories in 'also'."))
        values = {"codes": ", ".join(codes), "bands": bands_in_words(shared)}
        yield Finding(Level.ERROR, "two_entries", wording, values, field="also")


def _further_entry_notes(snapshot: LogSnapshot, sent: Sequence[Submission]) -> Iterator[Finding]:
    if sent[1:]:
        entries = [submission.entry for submission in sent]
        wording = Wording(
            N_("This log makes several entries, each with its own file: {codes}."),
            N_("Send every file. To enter only the first, declare also=none."),
        )
    else:
        entries = possible_further_entries(snapshot.entry, snapshot.qsos)
        wording = Wording(
            N_("The rules allow a further entry, in one of: {codes}."),
            N_("To make it, declare also={code}."),
        )
    if codes := [entry.category.code for entry in entries]:
        values = {"codes": ", ".join(codes), "code": codes[0]}
        yield Finding(Level.NOTE, "also", wording, values, field="also")


def _other_rules_notes(snapshot: LogSnapshot) -> Iterator[Finding]:
    """Note a file in the rules folder that has another text for the log's contest."""
    settings = snapshot.settings
    for file in read_user_rules().files.get(settings.contest, ()):
        if settings.year in file.contest.years and file.text != settings.rules:
            wording = Wording(
                N_("{path} differs from the rules that this log is scored by."),
                N_("To score it by that file, run `noroshi rules apply {log}`."),
            )
            yield Finding(Level.NOTE, "rules", wording, {"path": file.source, "log": snapshot.path})
