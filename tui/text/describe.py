"""Contests and entries in words, for the command line and the screen alike."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import astuple
from datetime import datetime, timedelta

from rich.cells import cell_len

from rules.common.i18n import _
from rules.model.bands import band_label, bands_in_words, in_band_order, modes_in_words
from rules.model.contest import Contest, Edition, Period
from rules.model.entry import Entry
from rules.model.qso import Qso
from rules.scoring.scorer import Scorer
from tui.text.cells import columns, wrap


def edition_day(edition: Edition) -> str:
    return f"{edition.start}" + ("" if edition.confirmed else " " + _("(unconfirmed)"))


def span(begins: datetime, ends: datetime) -> str:
    """Write a period up to its last valid minute, since 12:00 is easily taken to be included."""
    last = ends - timedelta(minutes=1)
    day = "" if last.date() == begins.date() else f"{last:%m-%d} "
    return f"{begins:%Y-%m-%d %H:%M} - {day}{last:%H:%M} JST"


def period_line(period: Period, edition: Edition) -> str:
    times = span(edition.midnight + period.begins, edition.midnight + period.ends)
    limits = bands_in_words(period.conditions.bands), modes_in_words(period.conditions.modes)
    return ", ".join(filter(None, (times, *limits)))


def period_lines(contest: Contest, edition: Edition) -> list[str]:
    lines = [period_line(period, edition) for period in contest.periods]
    if not edition.confirmed:
        lines.append(_("These dates are unconfirmed: check the organiser's announcement."))
    return lines


def sent_lines(entry: Entry) -> list[str]:
    """Say which number is sent, by band where it differs, and on which bands one is lacking."""
    if entry.category.swl:
        return []
    exchange, class_id = entry.contest.exchange, entry.station_class.id
    by_number: dict[str | None, list[str]] = {}
    for band in in_band_order(entry.bands):
        number = entry.sent_on(band)
        is_valid = exchange.is_sent_by(number, class_id, band)
        by_number.setdefault(number if is_valid else None, []).append(band)
    lines = []
    for text, bands in by_number.items():
        where = bands_in_words(frozenset(bands))
        if text is None:
            lacking = _("To work {bands}, add a number after a comma: {form}")
            lines.append(lacking.format(bands=where, form=exchange.describe(class_id, bands[0])))
        else:
            line = _("You send: {number}").format(number=entry.contest.with_report(text)).rstrip()
            lines.append(f"{line} ({where})" if len(by_number) > 1 else line)
    return lines


def entry_lines(entry: Entry, call: str) -> list[str]:
    """Describe an entry: contest, category, number, period and whatever is unconfirmed."""
    practice = [_("Practice log: QSOs count at any time.")]
    return [
        f"{entry.title}, {call}",
        _("Category {code}: {name}").format(code=entry.category.code, name=entry.category.name),
        *sent_lines(entry),
        *(practice if entry.practice else period_lines(entry.contest, entry.edition)),
        *(
            _("Your category: {period}").format(period=period_line(period, entry.edition))
            for period in (() if entry.practice else entry.category.periods)
        ),
        *(_("Unconfirmed: {note}").format(note=note) for note in entry.unconfirmed),
    ]


def score_sum(scorer: Scorer) -> str:
    """Write the score as a product, like `89 x 33 = 2,937`."""
    if scorer.entry.category.check_log:
        return _("0 (check log)")
    working, score = scorer.working(), f"{scorer.score:,}"
    return score if working.isdigit() else f"{working} = {score}"


def score_lines(scorer: Scorer, qsos: Iterable[Qso]) -> list[str]:
    """Write the score table by band, and count the QSOs at 0 points by reason."""
    rows = [
        (_("Band"), _("QSOs"), _("Points"), _("Mults")),
        *((band_label(band), *astuple(tally)) for band, tally in scorer.bands.items()),
        (_("Total"), *astuple(scorer.total)),
    ]
    # Most QSOs count, and asking each for its verdict would delay keys while the score is open.
    counted = {qso.id for qso in scorer.counted_qsos()}
    verdicts = (scorer.verdict(qso) for qso in qsos if qso.id not in counted)
    zeros = Counter(verdict.zero_reason for verdict in verdicts if verdict.zero_reason)
    at_zero = _("{count} at 0 points: {reason}")
    return [
        *columns(rows, "<>>>"),
        _("Score: {sum}").format(sum=score_sum(scorer)),
        *(at_zero.format(count=count, reason=zero.reason) for zero, count in zeros.items()),
    ]


def wrapped(lines: Iterable[str], cells: int = 79) -> list[str]:
    """Wrap the lines that are too long, and indent their continuations."""
    found = []
    for line in lines:
        indent = " " * (len(line) - len(line.lstrip(" ")))
        if cell_len(line) <= cells:
            found.append(line)
            continue
        first, *rest = wrap(line.lstrip(" "), cells - len(indent) - 4)
        found += [indent + first, *(f"{indent}    {more}" for more in rest)]
    return found
