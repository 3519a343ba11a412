"""What the screen shows about the hardware."""

from collections.abc import Callable
from dataclasses import dataclass

MODES = ("CW", "SSB", "FM", "AM", "RTTY", "DV", "DATA")


@dataclass(frozen=True)
class DeviceStatus:
    ok: bool
    problem: str = ""


@dataclass(frozen=True)
class RigState:
    hz: int
    mode: str


class StatusEvents:
    """Where the parts of a station announce a change or leave a one-off notice."""

    def __init__(self, changed: Callable[[], None]) -> None:
        self.changed = changed
        self.notice = ""
        self.fresh = False  # the notice has not been announced yet

    def post(self, notice: str) -> None:
        self.notice, self.fresh = notice, True
        self.changed()
