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
    mode: str


class StatusEvents:
    """Carries state changes and one-off notices from the devices to the controller."""

    def __init__(self, changed: Callable[[], None]) -> None:
        self.changed = changed
        self.notice = ""
        self.has_new_notice = False

    def post(self, notice: str) -> None:
        """Leave a notice for the operator, in place of any that has not been taken."""
        self.notice, self.has_new_notice = notice, True
        self.changed()
