"""Checks the rule that a transmitter stays on a band for some minutes from its first QSO there."""

from collections.abc import Iterator, Sequence
from datetime import UTC, datetime, timedelta
from typing import NamedTuple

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
_State = tuple[tuple[str, datetime], ...]


class Transmitters(NamedTuple):
    """Where a station's transmitters can be after some QSOs.

    A log need not say which transmitter made a QSO, so every way to share them out is kept.
    """

    minimum: timedelta
    possible: frozenset[_State]

    @classmethod
    def at_start(cls, category: Category) -> "Transmitters":
        state = (("", _FREE),) * (category.transmitters or 1)
        return cls(timedelta(minutes=category.stay_minutes), frozenset([state]))

    def after(self, qso: Qso) -> "Transmitters | None":
        """Return where they can be after one more QSO, or None if none was free to make it."""
        minute = qso.time.replace(second=0, microsecond=0)
        following = frozenset(
            after
            for state in self.possible
            for after in _next_states(state, qso.band, minute, self.minimum)
        )
        return self._replace(possible=following) if following else None

    @property
    def free_from(self) -> datetime:
        """When the first of them may change band."""
        return min(until for state in self.possible for _band, until in state)


def early_band_changes(category: Category, qsos: Sequence[Qso]) -> Iterator[Finding]:
    """Find the QSOs that no transmitter was free to make. The QSOs are in time order."""
    if not category.stay_minutes:
        return
    transmitters, values = Transmitters.at_start(category), {"minutes": category.stay_minutes}
    for qso in qsos:
        if following := transmitters.after(qso):
            transmitters = following
        else:
            yield Finding(Level.ERROR, "stay", _TOO_EARLY, values, qso, "claimed")


def _next_states(state: _State, band: str, time: datetime, minimum: timedelta) -> Iterator[_State]:
    """Yield each state that the transmitters can be in after one of them makes a QSO on `band`."""
    state = tuple((held, until if time < until else _FREE) for held, until in state)
    if any(held == band for held, _until in state):
        yield tuple(sorted(state))
        return
    for n, (_held, until) in enumerate(state):
        if until == _FREE:
            yield tuple(sorted((*state[:n], (band, time + minimum), *state[n + 1 :])))
