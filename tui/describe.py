"""Contests and entries in words, for the command line and the screen alike."""

from datetime import datetime, timedelta

from rules.bands import CONTEST_BANDS, band_label, in_band_order
from rules.contest import Contest, Edition
from rules.entry import Entry
from rules.scorer import Scorer
from rules.words import _


def edition_day(edition: Edition) -> str:
    return f"{edition.start}" + ("" if edition.confirmed else " " + _("(unconfirmed)"))


def span(begins: datetime, ends: datetime) -> str:
    """With the last minute that counts, since an end at 12:00 is easily taken to include it."""
    last = ends - timedelta(minutes=1)
    day = "" if last.date() == begins.date() else f"{last:%m-%d} "
    return f"{begins:%Y-%m-%d %H:%M} - {day}{last:%H:%M} JST"


def band_list(bands: frozenset[str]) -> str:
    ordered = in_band_order(bands)
    if len(ordered) > 2 and " ".join(ordered) in " ".join(CONTEST_BANDS):
        return f"{band_label(ordered[0])} - {band_label(ordered[-1])}"
    return ", ".join(map(band_label, ordered))


def period_lines(contest: Contest, edition: Edition) -> list[str]:
    lines = []
    for period in contest.periods:
        limits = (band_list(period.when.bands), " ".join(sorted(period.when.modes)))
        times = span(edition.midnight + period.begins, edition.midnight + period.ends)
        lines.append(", ".join(filter(None, (times, *limits))))
    if not edition.confirmed:
        lines.append(_("These dates are unconfirmed: check the organiser's announcement."))
    return lines


def entry_lines(entry: Entry, call: str) -> list[str]:
    practice = [_("Practice log: QSOs count at any time.")]
    return [
        f"{entry.title}, {call}",
        _("Category {code}: {name}").format(code=entry.category.code, name=entry.category.name),
        _("You send: RS(T) {number}").format(number=entry.sent).rstrip(),
        *(practice if entry.practice else period_lines(entry.contest, entry.edition)),
        *(_("Unconfirmed: {note}").format(note=note) for note in entry.unconfirmed),
    ]


def score_sum(scorer: Scorer) -> str:
    """`89 x 33 = 2,937`"""
    if scorer.entry.category.check_log:
        return _("0 (check log)")
    total = scorer.total
    return f"{total.points} x {total.multipliers} = {scorer.score:,}"
