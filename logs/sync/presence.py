"""What positions tell each other beside the log, and the warnings that follow from it."""

import json
from collections.abc import Sequence
from typing import NamedTuple

from logs.journal.events import to_line
from rules.common.i18n import _
from rules.common.text import one_line
from rules.model.bands import BANDS

MAX_NAME = 32
MAX_MESSAGE = 200
MAX_NOTE = 4_096
CLOCK_TOLERANCE = 20
"""Seconds. More than a note can be held up on a link that still counts as working."""


class Position(NamedTuple):
    position: str
    operator: str = ""
    band: str = ""
    """Empty for a position that is not on the air."""
    mode: str = ""


class PeerStatus(NamedTuple):
    """A position's word about itself. It is never stored in the journal."""

    sender: str
    """One run of one position. Names will not do: every new Pi is called raspberrypi."""
    at: Position
    time: float = 0.0
    """The sender's clock: in seconds since 1970, or on one Pi, ahead of the system's."""
    said: int = 0
    """Counts the sender's messages, so that one heard twice is shown once."""
    text: str = ""
    leaving: bool = False

    def to_line(self) -> bytes:
        return to_line(self._asdict() | {"at": self.at._asdict()})


def read_note(line: bytes) -> PeerStatus:
    """Raises ValueError for anything but a note."""
    if len(line) > MAX_NOTE:
        raise ValueError(len(line))
    try:
        record = json.loads(line)
        at = Position(*(one_line(record["at"][name])[:MAX_NAME] for name in Position._fields))
        note = PeerStatus(
            one_line(record["sender"])[:MAX_NAME],
            at,
            float(record["time"]),
            int(record["said"]),
            one_line(record["text"])[:MAX_MESSAGE],
            bool(record["leaving"]),
        )
    except (KeyError, TypeError, AttributeError, OverflowError, RecursionError) as error:
        raise ValueError(error) from error
    if not abs(note.time) < 1e12 or at.band not in ("", *BANDS):
        raise ValueError(note)
    return note


def clashes(me: Position, others: Sequence[Position], single_operator: bool) -> list[str]:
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


def clock_warning(leads: Sequence[float]) -> list[str]:
    """`leads` is how far each other clock is ahead of this one. The odd one out is told."""
    differing = [lead for lead in leads if abs(lead) > CLOCK_TOLERANCE]
    if len(differing) * 2 <= len(leads):
        return []
    lead = sorted(differing)[len(differing) // 2]
    message = (
        _("Your clock is {time} behind the other positions.")
        if lead > 0
        else _("Your clock is {time} ahead of the other positions.")
    )
    minutes, seconds = divmod(round(abs(lead)), 60)
    return [message.format(time=f"{minutes // 60}:{minutes % 60:02}:{seconds:02}")]
