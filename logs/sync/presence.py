"""The status messages that positions exchange, and the warnings that follow from them."""

import json
from collections.abc import Sequence
from typing import NamedTuple

from logs.journal.events import to_line
from rules.common.i18n import _
from rules.common.text import one_line
from rules.model.bands import BANDS

MAX_NAME = 32
MAX_MESSAGE = 200
MAX_STATUS_BYTES = 4_096
CLOCK_TOLERANCE = 20
"""Seconds. More than a status can be held up on a connection that still counts as working."""


class PositionInfo(NamedTuple):
    """An operating position's name, and who is on which band and mode there."""

    position: str
    operator: str = ""
    band: str = ""
    """Empty for a position that is not on the air."""
    mode: str = ""


class PeerStatus(NamedTuple):
    """A position's status message, which may carry a chat line. It is never in the journal.

    The attributes are the keys of its JSON form.
    """

    sender: str
    """The id of one run of one position. Names will not do: every new Pi is called raspberrypi."""
    at: PositionInfo
    time: float = 0.0
    """The sender's clock: in seconds since 1970, or on one Pi, ahead of the system's."""
    said: int = 0
    """Counts the sender's messages, so that one heard twice is shown once."""
    text: str = ""
    leaving: bool = False

    def to_line(self) -> bytes:
        return to_line(self._asdict() | {"at": self.at._asdict()})


def parse_status(line: bytes) -> PeerStatus:
    """Parse a status message, or raise ValueError."""
    if len(line) > MAX_STATUS_BYTES:
        raise ValueError(len(line))
    try:
        data = json.loads(line)
        at = PositionInfo(*(one_line(data["at"][name])[:MAX_NAME] for name in PositionInfo._fields))
        status = PeerStatus(
            one_line(data["sender"])[:MAX_NAME],
            at,
            float(data["time"]),
            int(data["said"]),
            one_line(data["text"])[:MAX_MESSAGE],
            bool(data["leaving"]),
        )
    except (KeyError, TypeError, AttributeError, OverflowError, RecursionError) as error:
        raise ValueError(error) from error
    if not abs(status.time) < 1e12 or at.band not in ("", *BANDS):
        raise ValueError(status)
    return status


def clashes(me: PositionInfo, others: Sequence[PositionInfo], single_operator: bool) -> list[str]:
    """Return warnings of a shared band, a second transmitter and a repeated position name."""
    found = []
    on_air = [other for other in others if other.band] if me.band else []
    if same := [other.position for other in on_air if other.band == me.band]:
        message = _("Position {position} is on this band too. Only one may transmit on it.")
        found.append(message.format(position=same[0]))
    if single_operator and on_air:
        message = _("Single-operator entry: do not transmit while {position} does.")
        found.append(message.format(position=on_air[0].position))
    if any(other.position == me.position for other in others):
        message = _("Another position is also named {position}. Use --position.")
        found.append(message.format(position=me.position))
    return found


def clock_warning(offsets: Sequence[float]) -> list[str]:
    """Return a warning if this clock differs from most of the others.

    `offsets` has how many seconds each other clock is ahead of this one.
    """
    differing = [offset for offset in offsets if abs(offset) > CLOCK_TOLERANCE]
    if len(differing) * 2 <= len(offsets):
        return []
    offset = sorted(differing)[len(differing) // 2]
    message = (
        _("Your clock is {time} behind the other positions.")
        if offset > 0
        else _("Your clock is {time} ahead of the other positions.")
    )
    minutes, seconds = divmod(round(abs(offset)), 60)
    return [message.format(time=f"{minutes // 60}:{minutes % 60:02}:{seconds:02}")]
