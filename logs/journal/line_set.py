"""A journal as a set of lines, to be united with another copy of the log.

Merging, replication and the backup all copy lines as they were written, so that fields which
this version does not know survive the journey.
"""

from collections.abc import Iterable
from pathlib import Path

from logs.journal.events import Event
from logs.journal.journal_file import Journal
from logs.journal.line_parser import HEADER, Line, header_line, parse
from rules.common.errors import NoroshiError
from rules.common.i18n import _

MAX_CLOCK_LEAP = 10**9
"""An event whose logical clock is further ahead is not real, and could use up the clock."""


class LineSet:
    def __init__(self, path: Path, log_id: str | None = None) -> None:
        """With `log_id`, it refuses to work on a file that is, or becomes, another log."""
        self.journal = Journal(path)
        self._log_id = log_id
        self._ids: set[str] = set()
        self._clock = self._reading = 0
        self._news: list[Line] = []

    def expect(self, log_id: str) -> None:
        self._log_id = log_id

    def header(self) -> Line:
        line = header_line(self.journal.first_entry)
        return parse(line), line

    def news(self) -> list[Line]:
        """The events that others have written since the last call; at first, all of them."""
        self._note(self.journal.lines(wait=True))
        return self.taken_in()

    def taken_in(self) -> list[Line]:
        """The news that was met while adding, without another look at the file."""
        news, self._news = self._news, []
        return news

    def accepts(self, event: Event) -> bool:
        """Whether an event from elsewhere can be of this log."""
        if event.type == "entry" and event.set.get("log", self._log_id) != self._log_id:
            return False
        return event.clock <= self._clock + MAX_CLOCK_LEAP

    def add(self, lines: Iterable[Line], via: str = "") -> list[Event]:
        """Append those that are missing. Returns those."""
        lines = [line for line in lines if line[0].id not in self._ids and line[0].id != HEADER]
        if not lines:
            return []
        with self.journal.locked() as journal:
            self._note(journal.lines())
            missing = {
                event.id: (event, line) for event, line in lines if event.id not in self._ids
            }
            changes, commits = [], []
            for event, line in missing.values():
                if event.type == "commit":
                    commits.append(_marked(event, line, via) * 2)
                else:
                    changes.append(_marked(event, line, via))
            # A commit never reaches the disk ahead of what it commits.
            journal.append(*(b"".join(batch) for batch in (changes, commits) if batch))
        self._ids.update(missing)
        self._clock = max([self._clock, *(event.clock for event, _line in missing.values())])
        return [event for event, _line in missing.values()]

    def _note(self, lines: Iterable[Line]) -> None:
        for event, line in lines:
            if self._reading != self.journal.readings:
                self._reading, self._ids = self.journal.readings, set()
            if event.id not in self._ids and event.id != HEADER:
                self._ids.add(event.id)
                self._clock = max(self._clock, event.clock)
                self._news.append((event.bare(), line if line[-1] == 10 else line + b"\n"))
        if self._log_id is not None and self.journal.log_id != self._log_id:
            self._news.clear()
            raise NoroshiError(_("{path} is now a different log.").format(path=self.journal.path))


def _marked(event: Event, line: bytes, via: str) -> bytes:
    line = line[line.index(b"{") : line.rindex(b"}")]
    return line + (f',"via":"{via}"}}\n'.encode() if via and not event.via else b"}\n")
