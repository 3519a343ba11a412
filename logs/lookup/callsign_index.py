"""Partial check and N+1 search in a list of callsigns, fast enough to run at every key."""

import re
from collections.abc import Collection, Iterable, Iterator
from pathlib import Path

from rules.common.text import code_text, decode, read_file
from rules.model.exchange import one_edit_apart

MAX_MASTER = 16 << 20
DEBIAN_MASTER = Path("/usr/share/hamradio-files/MASTER.SCP")

_MAX_SINGLE_INSERTS = 20
_FIRST_WORD = re.compile(r"(?m)^[ \t\"]*([A-Z0-9/]{3,20})(?![^\s,;\"])")
_TABLE_ROW = re.compile(r"(?m)^(?![#!;]).*[,;\t]")
_FIRST_CALL = re.compile(
    r"(?m)^(?![#!;])(?:[^\n,;\t]*+[,;\t])*?[ \"]*+"
    r"(?=[A-Z0-9/]{0,10}[A-Z][0-9]{1,6}[A-Z])([A-Z0-9/]{3,20})(?![^\s,;\"])"
)


class CallsignIndex:
    """A sorted set of callsigns that can be searched by any substring.

    It is kept as one string of bytes, which takes a tenth of a set's memory and is searched in C.
    """

    def __init__(self, calls: Iterable[str] = ()) -> None:
        # A master list comes all but sorted, and so need never be in memory as 85,000 strings.
        self._text, last, out_of_order = bytearray(b"\n"), "", set[str]()
        if isinstance(calls, Collection):  # they are in memory anyway, and sorting is faster
            calls, out_of_order = (), set(calls)
        for call in calls:
            if call > last:
                self._text += call.encode() + b"\n"
                last = call
            else:
                out_of_order.add(call)
        if len(out_of_order) > _MAX_SINGLE_INSERTS:
            out_of_order.update(self._text.decode().split("\n"))
            out_of_order.discard("")
            ordered = sorted(out_of_order)
            self._text, out_of_order = bytearray("\n".join(["", *ordered, ""]).encode()), set()
        self._count = self._text.count(b"\n") - 1
        for call in out_of_order - {""}:
            self.add(call)

    def __len__(self) -> int:
        return self._count

    def __contains__(self, call: str) -> bool:
        wanted = call.encode()
        return self._text.startswith(wanted + b"\n", self._bisect(wanted) + 1)

    def add(self, call: str) -> None:
        if call not in self:
            position = self._bisect(call.encode())
            self._text[position:position] = b"\n" + call.encode()
            self._count += 1

    def matching(self, partial: str) -> Iterator[str]:
        """Yield the calls that contain `partial`, in order. A `?` is any one character."""
        longest = max(partial.split("?"), key=len)
        found = self._containing(longest.encode(), 0, len(self._text))
        if longest == partial:
            return found
        return filter(re.compile(".".join(map(re.escape, partial.split("?")))).search, found)

    def one_away(self, call: str) -> list[str]:
        """Return the N+1 calls: one character changed, added or dropped, or two swapped."""
        wanted, found = call.encode(), set[str]()
        low, high = 0, len(self._text) - 1
        # Around a typo the start and the end are whole, so seek each end among the calls with
        # that start. The first search takes in the first two places and a swap between them.
        for position in (0, *range(2, len(wanted))):
            if position:
                low = self._bisect(wanted[:position], low, high)
                high = self._bisect(wanted[:position] + b"\xff", low, high)
            if low == high:
                break
            found.update(self._containing(wanted[max(position + 1, 2) :] + b"\n", low, high + 1))
        swaps = (call[:n] + call[n + 1] + call[n] + call[n + 2 :] for n in range(1, len(call) - 1))
        found.update(swapped for swapped in swaps if swapped in self)
        return sorted(other for other in found if one_edit_apart(other, call))

    def _containing(self, partial: bytes, low: int, high: int) -> Iterator[str]:
        """Yield the calls between two offsets that contain `partial`."""
        text = self._text
        while 0 <= (hit := text.find(partial, low + 1, high)) < len(text):
            low, start = text.index(b"\n", hit), text.rindex(b"\n", 0, hit)
            yield text[start + 1 : low].decode()

    def _bisect(self, wanted: bytes, low: int = 0, high: int | None = None) -> int:
        """Return the offset of the line break before the first call not below `wanted`."""
        text, high = self._text, len(self._text) - 1 if high is None else high
        while low < high:
            start = text.rindex(b"\n", low, (low + high) // 2 + 1)
            end = text.index(b"\n", start + 1)
            low, high = (end, high) if text[start + 1 : end] < wanted else (low, start)
        return low


def read_master(path: Path) -> CallsignIndex:
    """Read a MASTER.SCP file, or a list or a table that has a call on each line."""
    text = decode(read_file(path, MAX_MASTER), str(path))
    if not text.isascii():
        text = "\n".join(" ".join(map(code_text, row.split())) for row in text.split("\n"))
    # A table has headings and titles, and its calls may be in any column.
    pattern = _FIRST_CALL if _TABLE_ROW.search(text, 0, 10_000) else _FIRST_WORD
    return CallsignIndex(found[1] for found in pattern.finditer(text.upper()))
