"""Reads the files that a committee has received, and the country file."""

import os
import shlex
from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date, datetime
from pathlib import Path
from typing import NamedTuple

from logs.importers.column_mapping import AmbiguousColumnsError
from logs.importers.detect import read_log, read_logs
from logs.importers.read_options import ReadOptions
from logs.journal.journal_file import is_journal
from logs.results.countries import Countries
from logs.results.entrant import Entrant
from logs.results.entrant_builder import entrants_of
from logs.results.overrides import Overrides
from logs.results.single_log import score_and_check
from logs.storage.folders import config_folder
from rules.common.errors import NoroshiError
from rules.common.i18n import _
from rules.common.text import decode_damaged, one_line, read_file
from rules.loader.catalog import current_edition, rules_of_year
from rules.model.contest import Contest, Edition

MAX_LOGS = 10_000
MAX_QSOS = 2_000_000
MAX_COUNTRY_FILE = 8 << 20
INSTALLED_COUNTRY_FILE = Path("/usr/share/hamradio-files/cty.dat")

_TRIED_FOR_YEAR = 9


class UnreadFile(NamedTuple):
    """Names a file that gave no log, and the cause."""

    source: str
    cause: str


def log_files(given: Iterable[Path]) -> list[Path]:
    """List the files that the paths name, each once. A folder stands for the files in it.

    A folder within it may hold late or rejected logs, so it is listed only to be reported.
    """
    files: dict[Path, Path] = {}
    given = list(given)
    named = {path.absolute() for path in given}
    for path in given:
        inside = (
            p
            for p in path.glob("[!.]*")
            if p.is_file() or (p.absolute() not in named and any(p.glob("[!.]*")))
        )
        for file in sorted(inside) if path.is_dir() else [path]:
            files.setdefault(file.absolute(), file)
        if len(files) > MAX_LOGS:
            raise NoroshiError(_("The limit is {limit} logs.").format(limit=f"{MAX_LOGS:,}"))
    return list(files.values())


def year_of(files: Sequence[Path], rule_sets: Sequence[Contest], now: datetime) -> int:
    """Return the year of most QSOs in a few of the logs."""
    contest, edition = current_edition(rule_sets, now)
    # Rows that give no year take this one, and results are not made before the contest.
    if now < edition.midnight and contest.has_edition(edition.year - 1):
        edition = contest.edition(edition.year - 1)
    years: Counter[int] = Counter()
    for path in files[:: len(files) // _TRIED_FOR_YEAR + 1]:
        with suppress(NoroshiError):
            parsed = read_log(path, contest, edition, ReadOptions())
            for year, _count in Counter(qso.jst.year for qso in parsed.qsos).most_common(1):
                years[year] += rules_of_year(rule_sets, year).has_edition(year)
    return next((year for year, logs in years.most_common(1) if logs), edition.year)


def read_entrants(
    files: Sequence[Path],
    contest: Contest,
    edition: Edition,
    overrides: Overrides,
    options: ReadOptions,
) -> tuple[list[Entrant], list[UnreadFile]]:
    """Read, score and check the logs. They come by their summaries' dates, then as given."""
    entrants: list[Entrant] = []
    unread, qsos = [], 0
    for number, path in enumerate(files, 1):
        options.progress(_("Reading logs") + f" {number}/{len(files)}")
        try:
            found = _entrants_in(path, contest, edition, overrides, options)
        except AmbiguousColumnsError as error:
            ruling = f"--set {shlex.quote(one_line(path.name))} 'columns={{mapping}}'"
            unread.append(UnreadFile(error.source, error.explained(ruling)))
            continue
        except NoroshiError as error:
            unread.append(UnreadFile(one_line(str(path)), str(error)))
            continue
        qsos += sum(len(entrant.qsos) for entrant in found)
        if qsos > MAX_QSOS:
            raise NoroshiError(_("The limit is {limit} QSOs in all.").format(limit=f"{MAX_QSOS:,}"))
        for entrant in found:
            score_and_check(entrant)
        entrants += found
    # Dates can order a station's logs only if each has one.
    undated = {entrant.station for entrant in entrants if not entrant.summary_date}
    for entrant in entrants:
        entrant.summary_date = None if entrant.station in undated else entrant.summary_date
    return sorted(entrants, key=lambda entrant: entrant.summary_date or date.min), unread


def _entrants_in(
    path: Path, contest: Contest, edition: Edition, overrides: Overrides, options: ReadOptions
) -> list[Entrant]:
    def read(ruled: ReadOptions) -> list[Entrant]:
        parsed_logs = read_logs(path, contest, edition, ruled)
        return [
            e
            for parsed in parsed_logs
            for e in entrants_of(path, parsed, contest, edition, overrides)
        ]

    source = one_line(str(path))
    if path.is_dir():
        problem = _("{source} is a folder within a folder. To include its logs, name it too.")
        raise NoroshiError(problem.format(source=source))
    if os.access(path, os.R_OK) and is_journal(path):
        problem = _(
            "{source} is a Noroshi journal, which lacks the summary. "
            "Ask for the entry, or make one with 'noroshi export'."
        )
        raise NoroshiError(problem.format(source=source))

    def as_ruled(call: str) -> ReadOptions:
        zone, mappings = overrides.zone(path, call), overrides.mappings(path, call)
        return replace(options, only_zone=zone, mappings=mappings)

    # A table without dates may be readable only in its own zone.
    first = as_ruled("")
    entrants = read(first)
    overridden = as_ruled(entrants[0].call)
    return entrants if overridden == first else read(overridden)


def read_countries(given: Path | None) -> Countries | None:
    """Read the country file given, else that in the settings folder, else the system's, if any."""
    usual = (config_folder() / "cty.dat", INSTALLED_COUNTRY_FILE)
    path = given or next((path for path in usual if path.is_file()), None)
    if path is None:
        return None
    return Countries(decode_damaged(read_file(path, MAX_COUNTRY_FILE))[0], str(path))
