"""The rule that a transmitter stays on a band for some minutes from its first QSO there."""

from collections.abc import Iterator, Sequence
from datetime import UTC, datetime, timedelta

from rules.checks.findings import Finding, Level
from rules.common.i18n import _
from rules.model.contest import Category
from rules.model.qso import Qso

_FREE = datetime.min.replace(tzinfo=UTC)

# For each transmitter: its band, and when it may leave.
_Bands = tuple[tuple[str, datetime], ...]


def early_band_changes(category: Category, qsos: Sequence[Qso]) -> Iterator[Finding]:
    """A log does not say which transmitter made a QSO, so every way to share them is tried."""
    if not category.stay_minutes:
        return
    stay = timedelta(minutes=category.stay_minutes)
    problem = _("No transmitter had been {minutes} minutes on its band, and free to change.")
    problem = problem.format(minutes=category.stay_minutes)
    remedy = _("Mark the QSO as not claimed: the organiser gives it no points.")
    possible: set[_Bands] = {(("", _FREE),) * (category.transmitters or 1)}
    for qso in qsos:
        minute = qso.time.replace(second=0, microsecond=0)
        following = {after for now in possible for after in _moves(now, qso.band, minute, stay)}
        if following:
            possible = following
        else:
            yield Finding(Level.ERROR, "stay", problem, remedy, qso)


def _moves(now: _Bands, band: str, time: datetime, stay: timedelta) -> Iterator[_Bands]:
    now = tuple((held, until if time < until else _FREE) for held, until in now)
    if any(held == band for held, _until in now):
        yield tuple(sorted(now))
        return
    for n, (_held, until) in enumerate(now):
        if until == _FREE:
            yield tuple(sorted((*now[:n], (band, time + stay), *now[n + 1 :])))
