"""Checks the rule that a transmitter stays on a band for some minutes from its first QSO there."""

from collections.abc import Iterator, Sequence
from datetime import UTC, datetime, timedelta

from rules.checks.findings import Finding, Level, Wording
from rules.common.i18n import N_
from rules.model.contest import Category
from rules.model.qso import Qso

_FREE = datetime.min.replace(tzinfo=UTC)
_TOO_EARLY = Wording(
    N_("No transmitter had been {minutes} minutes on its band, and free to change."),
    N_("Mark the QSO as not claimed: the organiser gives it no points."),
)

# For each transmitter: its band, and when it may leave.
_Transmitters = tuple[tuple[str, datetime], ...]


def early_band_changes(category: Category, qsos: Sequence[Qso]) -> Iterator[Finding]:
    """Find the QSOs that no transmitter was free to make. The QSOs are in time order.

    A log does not say which transmitter made a QSO, so every way to share them out is tried.
    """
    if not category.stay_minutes:
        return
    minimum, values = timedelta(minutes=category.stay_minutes), {"minutes": category.stay_minutes}
    possible: set[_Transmitters] = {(("", _FREE),) * (category.transmitters or 1)}
    for qso in qsos:
        minute = qso.time.replace(second=0, microsecond=0)
        following = {
            after for state in possible for after in _next_states(state, qso.band, minute, minimum)
        }
        if following:
            possible = following
        else:
            yield Finding(Level.ERROR, "stay", _TOO_EARLY, values, qso, "claimed")


def _next_states(
    state: _Transmitters, band: str, time: datetime, minimum: timedelta
) -> Iterator[_Transmitters]:
    """Yield each state that the transmitters can be in after one of them makes a QSO on `band`."""
    state = tuple((held, until if time < until else _FREE) for held, until in state)
    if any(held == band for held, _until in state):
        yield tuple(sorted(state))
        return
    for n, (_held, until) in enumerate(state):
        if until == _FREE:
            yield tuple(sorted((*state[:n], (band, time + minimum), *state[n + 1 :])))
