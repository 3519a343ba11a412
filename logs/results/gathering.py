"""Reads the files that a committee has received, and the country file."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import suppress
from datetime import datetime, tzinfo
from pathlib import Path
from typing import NamedTuple

from logs.folders import config_folder
from logs.formats.readers.detect import read_sheet
from logs.formats.sheet import Sheet
from logs.results.rulings import Rulings
from logs.results.submitted import entrants_of
from rules.catalog import current_edition, rules_of_year
from rules.contest import Contest, Edition
from rules.errors import NoroshiError
from rules.results.assessing import assess
from rules.results.countries import Countries
from rules.results.entrant import Entrant
from rules.text import decode_damaged, half_width, one_line, read_file
from rules.words import _

MAX_LOGS = 10_000
MAX_QSOS = 2_000_000
MAX_COUNTRY_FILE = 8 << 20
INSTALLED_COUNTRY_FILE = Path("/usr/share/hamradio-files/cty.dat")

_TRIED_FOR_YEAR = 9


class Unread(NamedTuple):
    source: str
    cause: str


def log_files(given: Iterable[Path]) -> list[Path]:
    """A folder stands for the files in it. A file that is named twice is read once."""
    files: dict[Path, Path] = {}
    for path in given:
        inside = (p for p in path.glob("[!.]*") if p.is_file())
        for file in sorted(inside) if path.is_dir() else [path]:
            files.setdefault(file.absolute(), file)
        if len(files) > MAX_LOGS:
            raise NoroshiError(_("The limit is {limit} logs.").format(limit=f"{MAX_LOGS:,}"))
    return list(files.values())


def year_of(files: Sequence[Path], sets: Sequence[Contest], now: datetime) -> int:
    """The year of most QSOs in a few of the logs."""
    contest, edition = current_edition(sets, now)
    # Rows that give no year take this one, and results are not made before the contest.
    if now < edition.midnight and contest.has_edition(edition.year - 1):
        edition = contest.edition(edition.year - 1)
    years: Counter[int] = Counter()
    for path in files[:: len(files) // _TRIED_FOR_YEAR + 1]:
        with suppress(NoroshiError):
            sheet = read_sheet(path, contest, edition)
            for year, _count in Counter(qso.jst.year for qso in sheet.qsos).most_common(1):
                years[year] += rules_of_year(sets, year).has_edition(year)
    return next((year for year, logs in years.most_common(1) if logs), edition.year)


def read_entrants(
    files: Iterable[Path],
    contest: Contest,
    edition: Edition,
    rulings: Rulings,
    zone: tzinfo | None = None,
) -> tuple[list[Entrant], list[Unread]]:
    """Each assessed, in the order of their summaries' dates, and then in the order given."""
    dated, unread, qsos = [], [], 0
    for path in files:
        try:
            sheet = read_sheet(path, contest, edition, zone)
        except NoroshiError as error:
            unread.append(Unread(one_line(str(path)), str(error)))
            continue
        qsos += len(sheet.qsos)
        if qsos > MAX_QSOS:
            raise NoroshiError(_("The limit is {limit} QSOs in all.").format(limit=f"{MAX_QSOS:,}"))
        for entrant in entrants_of(path, sheet, contest, edition, rulings):
            assess(entrant)
            dated.append((_signed(sheet), entrant))
    # Dates can order a station's logs only if each has one.
    undated = {entrant.station for day, entrant in dated if not day}
    dated.sort(key=lambda pair: () if pair[1].station in undated else pair[0])
    return [entrant for _day, entrant in dated], unread


def read_countries(given: Path | None) -> Countries | None:
    """The file given, else that in the settings folder, else the system's, if there is one."""
    usual = (config_folder() / "cty.dat", INSTALLED_COUNTRY_FILE)
    path = given or next((path for path in usual if path.is_file()), None)
    if path is None:
        return None
    return Countries(decode_damaged(read_file(path, MAX_COUNTRY_FILE))[0], str(path))


def _signed(sheet: Sheet) -> tuple[int, ...]:
    text = half_width(sheet.summary.get("DATE", "")[:40])
    found = re.search("([0-9]{4})[^0-9]+([0-9]{1,2})[^0-9]+([0-9]{1,2})", text)
    return tuple(map(int, found.groups())) if found else ()
