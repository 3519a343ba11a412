"""The state of the hardware, as the screen shows it."""

from collections.abc import Callable
from dataclasses import dataclass

MODES = ("CW", "SSB", "FM", "AM", "RTTY", "DV", "DATA")


@dataclass(frozen=True)
class DeviceStatus:
    """Whether a rig or keyer is connected and working, and if not, why."""

    ok: bool
    problem: str = ""


@dataclass(frozen=True)
class RigState:
    """A rig's frequency and mode. The mode is one of MODES."""

    hz: int
    """The frequency that it receives on."""
    mode: str
    is_split: bool = False
    transmit_hz: int | None = None
    """In split, the frequency that it transmits on, if it can tell."""


class StatusEvents:
    """Carries state changes and one-off notices from the devices to the controller."""

    def __init__(self, changed: Callable[[], None]) -> None:
        self.changed = changed
        self.notice = ""
        self.has_new_notice = False
        self.interruptions = 0
        """How often a message has been cut short, or the operator has touched the paddle."""

    def interrupted(self, notice: str = "") -> None:
        """Count an interruption, after which nothing may start sending by itself."""
        self.interruptions += 1
        if notice:
            self.post(notice)
        self.changed()

    def post(self, notice: str) -> None:
        """Leave a notice for the operator, in place of any that has not been taken."""
        self.notice, self.has_new_notice = notice, True
        self.changed()
