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

TransmitterState = tuple[tuple[str, datetime], ...]
"""For each transmitter: its band, and when it may leave."""


class Transmitters(NamedTuple):
    """Where a station's transmitters can be after some QSOs.

    A log need not say which transmitter made a QSO, so every way to share them out is kept.
    """

    minimum: timedelta
    possible: frozenset[TransmitterState]

    @classmethod
    def at_start(cls, category: Category) -> "Transmitters":
        state = idle_transmitters(category.transmitters or 1)
        return cls(timedelta(minutes=category.stay_minutes), frozenset([state]))

    def after(self, qso: Qso) -> "Transmitters | None":
        """Return where they can be after one more QSO, or None if none was free to make it."""
        following = frozenset(
            after for state in self.possible for after in _next_states(state, qso, self.minimum)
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


def idle_transmitters(count: int) -> TransmitterState:
    """Return the state of transmitters that have made no QSO yet."""
    return (("", _FREE),) * count


def transmitter_options(
    state: TransmitterState, qso: Qso, stay: timedelta | None
) -> Iterator[tuple[int, TransmitterState]]:
    """Yield each transmitter that can make a QSO, with the state after it.

    With no `stay`, any of them can, and the QSO ties none to its band.
    """
    minute = qso.time.replace(second=0, microsecond=0)
    state = tuple((band, until if minute < until else _FREE) for band, until in state)
    for number, (band, until) in enumerate(state):
        if stay is None or band == qso.band:
            yield number, state
        elif until == _FREE:
            yield number, (*state[:number], (qso.band, minute + stay), *state[number + 1 :])


def _next_states(state: TransmitterState, qso: Qso, stay: timedelta) -> list[TransmitterState]:
    """Return the states that can follow a QSO. A transmitter that is on its band makes it."""
    options = dict(transmitter_options(state, qso, stay))
    on_band = [after for number, after in options.items() if state[number][0] == qso.band]
    return [tuple(sorted(after)) for after in on_band or options.values()]
