"""Decides the dupes of a listener's log in which both calls of a line count only once."""

from bisect import insort
from operator import attrgetter

from rules.model.calls import home_call
from rules.model.qso import Qso


class HeardPairs:
    """Holds a listener's lines. A line counts if no earlier line that counts has either call.

    Adding or removing the latest line takes constant time. Any other change can alter every
    later verdict, so the lines are then gone through again.
    """

    def __init__(self) -> None:
        self._lines: list[Qso] = []
        self.holders: dict[str, list[Qso]] = {}
        """The line that counts for each station, as a queue of one."""

    def holder(self, line: Qso) -> Qso | None:
        """Return the earlier of the counting lines that share a station with this one."""
        found = (self.holders[call][0] for call in _stations(line) if call in self.holders)
        return min(found, key=attrgetter("order"), default=None)

    def add(self, line: Qso) -> tuple[list[Qso], list[Qso]]:
        """Add a line. Return the lines that stop counting, and those that begin to."""
        if self._lines and line.order < self._lines[-1].order:
            insort(self._lines, line, key=attrgetter("order"))
            return self._decide_again()
        self._lines.append(line)
        return [], [line] if self._claim(line) else []

    def remove(self, line: Qso) -> tuple[list[Qso], list[Qso]]:
        """Remove a line, and return the changes as `add` does."""
        if self._lines[-1].id != line.id:
            self._lines = [other for other in self._lines if other.id != line.id]
            return self._decide_again()
        last = self._lines.pop()
        if self.holder(last) is not last:
            return [], []
        for call in _stations(last):
            del self.holders[call]
        return [last], []

    def _claim(self, line: Qso) -> bool:
        if self.holder(line):
            return False
        self.holders.update({call: [line] for call in _stations(line)})
        return True

    def _decide_again(self) -> tuple[list[Qso], list[Qso]]:
        before = {queue[0] for queue in self.holders.values()}
        self.holders.clear()
        after = {line for line in self._lines if self._claim(line)}
        return list(before - after), list(after - before)


def _stations(line: Qso) -> set[str]:
    return {home_call(line.call), home_call(line.working)} - {""}
