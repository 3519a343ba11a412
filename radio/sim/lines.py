"""Watches line keying, which a pty cannot show: it has no DTR or RTS.

With NOROSHI_KEY_TRACE naming a file, the logger and its guard append a row to that file for
each line that they set, and accept a port that has no lines.
"""

from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from radio.guard.guard_process import TRACE_VARIABLE
from radio.keyers import morse


class Edge(NamedTuple):
    """One change of a key or PTT line."""

    at: float  # time.monotonic() just after the line was set
    due: float
    role: str  # key or ptt
    line: str  # dtr, rts, gpio0 or gpio1
    on: bool


class KeyLines:
    """Reads the trace file back, as edges or as decoded text."""

    def __init__(self, trace: Path) -> None:
        self._trace = trace
        self.environment = {TRACE_VARIABLE: str(trace)}  # to be added to the logger's
        trace.touch()

    def edges(self, role: str = "key") -> list[Edge]:
        """Return the changes of one line, which starts low."""
        found: list[Edge] = []
        for row in self._trace.read_text().split("\n")[:-1]:
            at, due, row_role, line, level = row.split()
            if row_role == role and (level == "1") != (bool(found) and found[-1].on):
                found.append(Edge(float(at), float(due), role, line, level == "1"))
        return found

    def is_on(self, role: str = "key") -> bool:
        return any(edge.on for edge in self.edges(role)[-1:])

    def keyed(self, wpm: int) -> str:
        """Decode the keyed text.

        It uses the edges' deadlines, which a busy machine cannot shift.
        """
        code = ""
        for edge, following in pairwise(self.edges()):
            dits = (following.due - edge.due) * wpm / 1.2
            if edge.on:
                code += "-" if dits > 2 else "."
            elif dits > 2:
                code += " / " if dits > 5 else " "
        letters = {pattern: letter for letter, pattern in morse.CODE.items()} | {"/": " "}
        return "".join(letters.get(pattern, "*") for pattern in code.split())
