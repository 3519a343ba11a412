"""The status messages that positions exchange, and the warnings that follow from them."""

import json
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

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


class SerialClaim(NamedTuple):
    """The serial number that a position has or asks for. See `serial_counter` for the protocol."""

    scope: str
    """The band, where serials count on each band. Otherwise empty."""
    number: int
    ticket: str
    """Identifies the request while the number is only asked for. Empty once it is held."""
    in_use: bool
    """Whether a QSO has been begun with it."""
    heard: tuple[str, ...]
    """The tickets of the other positions' requests that this position has seen."""
    highest: Mapping[str, int]
    """The highest serial that it knows to be used, by scope."""


class PeerClaim(NamedTuple):
    """Another position, and what it last said of its serial."""

    sender: str
    position: str
    is_local: bool
    claim: SerialClaim


class PeerStatus(NamedTuple):
    """A position's status message, perhaps with a chat line or spots. It is not in the journal.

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
    serial: SerialClaim | None = None
    connections: int = 0
    """Counts the sender's connections to the server. After each it may have missed some spots."""
    spots: Sequence[object] = ()
    """Rows for the band map, which checks them. Like `text`, they are sent once."""

    def to_line(self) -> bytes:
        serial = self.serial and self.serial._asdict()
        return to_line(self._asdict() | {"at": self.at._asdict(), "serial": serial})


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
            _serial_claim(data["serial"]) if data.get("serial") else None,
            int(data.get("connections", 0)),
            tuple(data.get("spots", ())),
        )
    except (KeyError, TypeError, AttributeError, OverflowError, RecursionError) as error:
        raise ValueError(error) from error
    if not abs(status.time) < 1e12 or at.band not in ("", *BANDS):
        raise ValueError(status)
    return status


def _serial_claim(data: Mapping[str, Any]) -> SerialClaim:
    highest = {str(scope): int(number) for scope, number in data["highest"].items()}
    claim = SerialClaim(
        str(data["scope"]),
        int(data["number"]),
        str(data["ticket"])[:MAX_NAME],
        bool(data["in_use"]),
        tuple(map(str, data["heard"])),
        highest,
    )
    if not all(0 <= number < 10**9 for number in (claim.number, *highest.values())):
        raise ValueError(claim)
    if not {claim.scope, *highest} <= {"", *BANDS}:
        raise ValueError(claim)
    return claim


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
