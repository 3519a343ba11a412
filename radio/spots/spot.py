"""One spot, and the row in which it is stored and sent to other positions."""

import re
from typing import NamedTuple

OPERATOR, CLUSTER, SKIMMER = "operator", "cluster", "rbn"
"""Who made a spot: an operator of this station, a person on a cluster, or a CW skimmer."""

SpotRow = list[str | float]

_CALL = re.compile("[A-Z0-9/.?-]{1,32}")
_MAX_TEXT = 64
_MAX_HZ = 10**12


class Spot(NamedTuple):
    """A station that was heard on a frequency."""

    call: str
    hz: int
    mode: str
    """Empty if the spotter did not say."""
    heard_at: float
    """In seconds, by a clock that nobody sets."""
    source: str = OPERATOR
    number: str = ""
    qso: str = ""
    """The id of the QSO that made this spot, if one did."""
    id: str = ""
    """Tells an operator's spot from others when it is passed on again. Its removal has it too."""
    is_removed: bool = False
    """Whether it only records that an operator has taken the station off the map."""
    reports: tuple[tuple[str, int], ...] = ()
    """The latest spotters on the cluster, each with the frequency that it gave."""

    def to_row(self, now: float) -> SpotRow:
        """Return the spot as a JSON row, with its age, since no two Pis agree on the time."""
        age = max(round(now - self.heard_at, 2), 0)
        details = self.source, self.number, self.qso, self.id, int(self.is_removed)
        return [self.call, self.hz, self.mode, age, *details]


def spot_from_row(row: object, now: float) -> Spot | None:
    """Return the spot in a row that was made at the time `now`, or None if it is malformed."""
    match row:
        case [str(call), int(hz), str(mode), int() | float() as age, str(source), *details]:
            is_known = source in (OPERATOR, CLUSTER, SKIMMER) and _CALL.fullmatch(call)
            if is_known and 0 < hz < _MAX_HZ and 0 <= age < 10**9 and details[3:]:
                number, qso, spot_id, is_removed, *_newer = details
                if all(map(_is_plain_text, (mode, number, qso, spot_id))):
                    texts = source, str(number), str(qso), str(spot_id)
                    return Spot(call, hz, mode, now - age, *texts, bool(is_removed))
    return None


def _is_plain_text(value: object) -> bool:
    return isinstance(value, str) and len(value) <= _MAX_TEXT and value.isprintable()
