"""Moves a log to another edition of its contest, for one that was set up under a wrong date."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from datetime import date, datetime, timedelta

from logs.journal.entry_settings import EntrySettings, find_rules
from rules.common.errors import NoroshiError
from rules.common.i18n import _
from rules.model.entry import Entry
from rules.model.qso import YEARS, Qso

_SAME_SEASON = timedelta(days=90)


def in_edition(settings: EntrySettings, year: int | None, start: date | None) -> EntrySettings:
    """Return the settings for another year or first day. A year alone takes that year's own day."""
    year = year if year is not None else start.year if start else settings.year
    for given in (year, start.year if start else year):
        if given not in YEARS:
            raise NoroshiError(_("{year} is not a contest year.").format(year=given))
    moved = replace(settings, year=year, start=start)
    if settings.rules and year not in settings.entry().contest.years:
        with suppress(NoroshiError):  # then the error is that the log's own rules lack the year
            return moved.with_rules(find_rules(settings.contest))
    return moved


def edition_now(
    settings: EntrySettings, qsos: Iterable[Qso], now: datetime
) -> EntrySettings | None:
    """Return the settings in the edition that is nearest to `now`, if the log seems meant for it.

    A log of the next edition is left alone unless another is on, and so is a finished log.
    """
    own = settings.entry()
    if _distance(own, now) < _SAME_SEASON:
        return None
    others = {}
    for year in {now.year - 1, now.year, now.year + 1} - {settings.year}:
        with suppress(NoroshiError):
            others[year] = in_edition(settings, year, None).checked()
    entries = [other.entry() for other in others.values()]
    nearest = min([own, *entries], key=lambda entry: _distance(entry, now))
    is_next = now < own.edition.midnight and not any(
        now < entry.contest.ends(entry.edition) < own.edition.midnight for entry in entries
    )
    if nearest is own or (is_next and _distance(nearest, now) > timedelta(days=1)):
        return None
    times = [qso.time for qso in qsos]
    in_own, in_nearest = (
        sum(entry.contest.is_on(entry.edition, time) for time in times) for entry in (own, nearest)
    )
    return None if in_own > in_nearest else others[nearest.edition.year]


def _distance(entry: Entry, now: datetime) -> timedelta:
    """How long it is until the edition's first day, or since its end."""
    edition = entry.edition
    return max(edition.midnight - now, now - entry.contest.ends(edition), timedelta(0))
