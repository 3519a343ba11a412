"""The QSO record, and Japan's time zone."""

from datetime import UTC, datetime, timedelta, timezone
from typing import NamedTuple

JST = timezone(timedelta(hours=9), "JST")
YEARS = range(1950, 2200)


def from_timestamp(seconds: float) -> datetime:
    """Convert Unix time to UTC. `datetime.fromtimestamp` fails after 2038 on a 32-bit Pi."""
    return datetime(1970, 1, 1, tzinfo=UTC) + timedelta(seconds=seconds)


class Qso(NamedTuple):
    """A logged contact: time, band, mode, callsign and exchange. The scorer gives its points."""

    id: str
    time: datetime
    band: str
    mode: str
    call: str
    rcvd: str = ""
    sent: str = ""
    rst_rcvd: str = ""
    rst_sent: str = ""
    hz: int | None = None
    operator: str = ""
    memo: str = ""
    unclaimed: bool = False
    """Kept in the log, but claimed for nothing."""
    working: str = ""
    """In a listener's log, the station that `call` was heard working."""
    sequence: int = 0
    """Orders QSOs that have the same time."""

    @property
    def order(self) -> tuple[datetime, int, str]:
        """The key by which QSOs are sorted."""
        return self.time, self.sequence, self.id

    @property
    def jst(self) -> datetime:
        return self.time.astimezone(JST)
