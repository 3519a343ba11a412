"""Works out which of a two-transmitter entry's transmitters made each QSO, for the exports.

The log records the position, and a position may use either transmitter. So a QSO gets its
position's usual transmitter, unless only the other one was free to be on that band.
"""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from datetime import timedelta
from typing import NamedTuple

from rules.checks.band_change import TransmitterState, idle_transmitters, transmitter_options
from rules.model.contest import Category
from rules.model.qso import Qso


class _Choice(NamedTuple):
    """The transmitter of one QSO, linked to the choice for the QSO before it."""

    cost: tuple[int, int]
    """How many QSOs so far are not on their position's transmitter, and how many changed band."""
    number: int
    previous: "_Choice | None"


def transmitter_numbers(
    category: Category, qsos: Sequence[Qso], counting: Collection[str], positions: Mapping[str, str]
) -> dict[str, int]:
    """Return each QSO's transmitter, from 0, by id. The QSOs are in time order.

    Only the QSOs in `counting` tie a transmitter to a band, as in the entry check.
    """
    usual = _usual_transmitters(category.transmitters, qsos, positions)
    stay = timedelta(minutes=category.stay_minutes)
    best = {idle_transmitters(category.transmitters): _Choice((0, 0), 0, None)}
    for qso in qsos:
        wanted = usual.get(positions.get(qso.id, ""))
        following: dict[TransmitterState, _Choice] = {}
        # A QSO that no transmitter was free to make still needs one, and moves none.
        for is_bound in (qso.id in counting, False):
            for state, last in best.items():
                for number, after in transmitter_options(state, qso, stay if is_bound else None):
                    strays, moves = last.cost
                    cost = (
                        strays + (wanted not in (None, number)),
                        moves + (state[number][0] != qso.band),
                    )
                    if after not in following or cost < following[after].cost:
                        following[after] = _Choice(cost, number, last)
            if following:
                break
        best = following
    numbers, choice = {}, min(best.values(), key=lambda one: one.cost)
    for qso in reversed(qsos):
        numbers[qso.id], choice = choice.number, choice.previous or choice
    return numbers


def _usual_transmitters(
    count: int, qsos: Sequence[Qso], positions: Mapping[str, str]
) -> dict[str, int]:
    """Give the busiest positions a transmitter each, in the order of their first QSOs."""
    logged = Counter(positions[qso.id] for qso in qsos if qso.id in positions)
    busiest = dict(logged.most_common(count)) if len(logged) > 1 else {}
    return {name: number for number, name in enumerate(name for name in logged if name in busiest)}
