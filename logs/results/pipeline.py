"""Runs `noroshi results` in two steps: read the received files, then make the report."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import date, datetime, tzinfo
from pathlib import Path

from logs.importers.read_options import Progress, ReadOptions, no_progress
from logs.journal.entry_settings import find_rules
from logs.results.countries import Countries
from logs.results.crosscheck import MINUTES
from logs.results.entrant import Entrant
from logs.results.input_files import UnreadFile, read_countries, read_entrants, year_of
from logs.results.judging import judge
from logs.results.overrides import Overrides
from logs.results.report import ResultsReport
from rules.common.errors import NoroshiError
from rules.common.i18n import _
from rules.loader.catalog import rules_of_year
from rules.model.contest import Contest, Edition


@dataclass(frozen=True)
class InputOptions:
    """Holds what the committee may say about how the files are to be read."""

    year: int | None = None
    """By default that of `start`, else that of the logs."""
    start: date | None = None
    zone: tzinfo | None = None
    """For times whose zone a file does not state."""
    overrides: Sequence[tuple[str, str]] = ()
    """Each is a log's file or call, and `KEY=VALUE`."""
    country_file: Path | None = None


@dataclass(frozen=True)
class ReceivedLogs:
    """Holds the logs of one contest, each scored and checked but not yet compared with others."""

    contest: Contest
    edition: Edition
    entrants: Sequence[Entrant]
    unread: list[UnreadFile]
    overrides: Overrides
    countries: Countries | None


def read_received(
    contest_name: str,
    paths: Sequence[Path],
    options: InputOptions,
    now: datetime,
    progress: Progress = no_progress,
) -> ReceivedLogs:
    """Read, score and check the files, by the rules that a contest's id or a rule file gives."""
    rule_sets, year = [file.contest for file in find_rules(contest_name)], options.year
    if year is None:
        year = options.start.year if options.start else year_of(paths, rule_sets, now)
    contest = rules_of_year(rule_sets, year)
    edition = contest.edition(year, options.start)
    overrides = Overrides(options.overrides, contest, edition)
    needs_countries = options.country_file or any(a.per == "country" for a in contest.awards)
    countries = read_countries(options.country_file) if needs_countries else None
    reading = ReadOptions(options.zone, progress=progress)
    entrants, unread = read_entrants(paths, contest, edition, overrides, reading)
    return ReceivedLogs(contest, edition, entrants, unread, overrides, countries)


def make_report(
    received: ReceivedLogs,
    remove: Collection[str] = (),
    minutes: int = MINUTES,
    deduction: int | None = None,
) -> ResultsReport:
    """Cross-check and rank the logs. The options are those of `judge`."""
    if not received.entrants:
        raise NoroshiError(_("No log could be read."))
    received.overrides.require_all_used()
    contest, edition, entrants = received.contest, received.edition, received.entrants
    results = judge(contest, edition, entrants, received.countries, remove, minutes, deduction)
    return ResultsReport(results, received.unread)
