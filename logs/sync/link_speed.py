"""Adapts the sizes of messages, and the time-out, to the speed of the link to the server."""

TIMEOUT = 5
"""Seconds of silence after which a fast link counts as broken."""
MAX_TIMEOUT = 30

_SLOWEST_RATE = 2_000  # bytes a second that are allowed for when sending
_SMALLEST_WINDOW = 1 << 12
_QUICK, _SLOW = 1.0, 2.5  # seconds


class Window:
    """How many bytes to have under way at once: as many as cross the link in a second or two.

    With more, the answer to every other request would queue behind them.
    """

    def __init__(self, largest: int) -> None:
        self.size, self._largest = _SMALLEST_WINDOW, largest

    def took(self, seconds: float) -> None:
        """Note how long a full window took to cross."""
        if seconds < _QUICK:
            self.size = min(self.size * 2, self._largest)
        elif seconds > _SLOW:
            self.size = max(self.size // 2, _SMALLEST_WINDOW)


class LinkSpeed:
    """Remembers how long answers take. It outlives a connection, since the link stays the same."""

    def __init__(self) -> None:
        self.round_trip = 0.0
        """The seconds that the slowest of the recent answers took."""

    def answered_in(self, seconds: float) -> None:
        self.round_trip = max(seconds, self.round_trip * 0.9)

    def timeout(self, size: int = 0) -> float:
        """Return the seconds of silence to allow after sending a request of `size` bytes."""
        return min(TIMEOUT + 3 * self.round_trip, MAX_TIMEOUT) + size / _SLOWEST_RATE
