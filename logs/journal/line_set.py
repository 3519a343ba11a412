"""A journal as a set of lines, for merging with another copy of the log.

Merging, replication and the backup all copy lines as they were written, so that fields which
this version does not know are kept.
"""

from collections.abc import Container, Iterable
from pathlib import Path

from logs.journal.events import Event
from logs.journal.journal_file import Journal
from logs.journal.line_parser import HEADER, EventLine, header_line, parse
from rules.common.errors import NoroshiError
from rules.common.i18n import _

MAX_CLOCK_LEAP = 10**9
"""An event whose logical clock is further ahead is not real, and could use up the clock."""


class LineSet:
    """Tracks which events a journal has, and appends the lines of those that it lacks."""

    def __init__(self, path: Path, log_id: str | None = None) -> None:
        """With `log_id`, it refuses to work on a file that is, or becomes, another log."""
        self.journal = Journal(path)
        self._log_id = log_id
        self._ids: set[str] = set()
        self._clock = self._generation = 0
        self._pending: list[EventLine] = []

    def expect(self, log_id: str) -> None:
        """From now on, raise NoroshiError if the file is any other log than this."""
        self._log_id = log_id

    def header(self) -> EventLine:
        line = header_line(self.journal.first_entry)
        return parse(line), line

    def read_new(self) -> list[EventLine]:
        """Return the events that others have written since the last call; at first, all."""
        self._remember(self.journal.lines(wait=True))
        return self.take_pending()

    def take_pending(self) -> list[EventLine]:
        """Return the new events that `add` came across, without reading the file again."""
        pending, self._pending = self._pending, []
        return pending

    def accepts(self, event: Event) -> bool:
        """Whether an event from elsewhere can be of this log."""
        if event.type == "entry" and event.set.get("log", self._log_id) != self._log_id:
            return False
        return event.clock <= self._clock + MAX_CLOCK_LEAP

    def add(self, lines: Iterable[EventLine], via: str = "") -> list[Event]:
        """Append the lines that the journal lacks, marked with `via`, and return their events."""
        lines = [line for line in lines if line[0].id not in self._ids and line[0].id != HEADER]
        if not lines:
            return []
        with self.journal.locked() as journal:
            self._remember(journal.lines())
            missing = {
                event.id: (event, line) for event, line in lines if event.id not in self._ids
            }
            journal.append(*missing_batches(missing.values(), (), via))
        self._ids.update(missing)
        self._clock = max([self._clock, *(event.clock for event, _line in missing.values())])
        return [event for event, _line in missing.values()]

    def _remember(self, lines: Iterable[EventLine]) -> None:
        for event, line in lines:
            if self._generation != self.journal.read_generation:
                self._generation, self._ids = self.journal.read_generation, set()
            if event.id not in self._ids and event.id != HEADER:
                self._ids.add(event.id)
                self._clock = max(self._clock, event.clock)
                ended = line if line[-1] == 10 else line + b"\n"
                self._pending.append((event.without_fields(), ended.lstrip(b" ")))
        if self._log_id is not None and self.journal.log_id != self._log_id:
            self._pending.clear()
            raise NoroshiError(_("{path} is now a different log.").format(path=self.journal.path))


def missing_batches(
    lines: Iterable[EventLine], present: Container[str], via: str = ""
) -> list[bytes]:
    """Return the lines whose ids are not `present`, each once, in batches to append."""
    changes: dict[str, bytes] = {}
    commits: dict[str, bytes] = {}
    for event, line in lines:
        if event.id not in present:
            batch = commits if event.type == "commit" else changes
            batch.setdefault(event.id, _with_via(event, line, via))
    # A commit never reaches the disk ahead of what it commits.
    return [b"".join(batch.values()) for batch in (changes, commits) if batch]


def _with_via(event: Event, line: bytes, via: str) -> bytes:
    """Return the line with a `via` key added, unless it has one."""
    line = line[line.index(b"{") : line.rindex(b"}")]
    return line + (f',"via":"{via}"}}\n'.encode() if via and not event.via else b"}\n")
