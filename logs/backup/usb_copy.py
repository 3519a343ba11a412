"""The copy of a journal on a USB drive. It is only appended to, so nothing there is lost."""

import os
from collections.abc import Iterator
from pathlib import Path

from logs.journal.journal_file import create_file, is_journal
from logs.journal.line_parser import EventLine, NewerFormatError
from logs.journal.line_set import LineSet
from logs.journal.repeats import first_lines
from rules.common.errors import NoroshiError
from rules.common.i18n import _

MAX_NAMES = 100


def check_separate_device(folder: Path, journal: Path) -> None:
    """Raise NoroshiError unless `folder` is on another device than the journal and `/`.

    An empty mount point is a folder too, but a copy there is lost with the SD card.
    """
    try:
        is_separate = folder.stat().st_dev not in (journal.stat().st_dev, Path("/").stat().st_dev)
    except OSError as error:
        raise NoroshiError(f"{error.strerror}: {folder}") from error
    if not is_separate:
        message = _("The copy is on the same card as the log. Is a stick mounted at {folder}?")
        raise NoroshiError(message.format(folder=folder))


class UsbCopy:
    """Finds or makes a log's backup file in a folder, and appends what it lacks."""

    def __init__(self, journal: Path, log_id: str, folder: Path) -> None:
        self._journal, self._log_id, self._folder = journal, log_id, folder
        self._source = LineSet(journal, log_id)
        self._copy: LineSet | None = None
        self._generation = 0
        self._uncopied: list[EventLine] = []
        self._failed = False

    def update(self) -> None:
        """Bring the copy up to date, or raise NoroshiError. A bad drive can block it for ever."""
        try:
            if not self._folder.is_dir():
                self._copy = None
                raise NoroshiError(
                    _("No stick is mounted at {folder}.").format(folder=self._folder)
                )
            if self._copy is None or not self._is_same_file(self._copy):
                self._copy = None
                self._source = LineSet(self._journal, self._log_id)
                self._uncopied = self._source.read_new()
                self._copy = self._find_copy()
                self._generation = self._copy.journal.read_generation
        except OSError as error:
            raise NoroshiError(f"{error.strerror}: {self._folder}") from error
        self._uncopied += self._source.read_new()
        if self._failed:
            # An unplugged drive stays mounted, and reads back from the cache what never reached it.
            with self._copy.journal.locked() as journal:
                journal.append(b"")
        self._failed = True
        self._copy.add(self._uncopied)
        self._uncopied, self._failed = [], False
        check_separate_device(self._folder, self._journal)

    def _is_same_file(self, copy: LineSet) -> bool:
        """Whether the file is still the one that was read. A swapped drive can have its twin."""
        try:
            copy.read_new()
        except NoroshiError:
            return False
        return copy.journal.read_generation == self._generation

    def _find_copy(self) -> LineSet:
        """Return this log's copy. Files of other logs with the same name are passed over."""
        for path in self._candidate_paths():
            if not os.path.lexists(path):
                create_file(path, self._first_lines())
            if not path.is_symlink() and is_journal(path):
                copy = LineSet(path)
                try:
                    copy.read_new()
                except NewerFormatError:
                    continue
                if copy.journal.log_id == self._log_id:
                    copy.expect(self._log_id)
                    return copy
        raise NoroshiError(
            _("{folder} has too many logs of this name.").format(folder=self._folder)
        )

    def _first_lines(self) -> bytes:
        header = self._source.header()[1]
        entries = (line for event, line in self._uncopied if "log" in event.set)
        return first_lines(header, next(entries, header))

    def _candidate_paths(self) -> Iterator[Path]:
        # USB drives are usually FAT, which refuses these characters.
        stem = self._journal.stem.translate(dict.fromkeys(b'"*:<>?\\|', "_"))
        yield self._folder / f"{stem}.jsonl"
        for number in range(2, MAX_NAMES):
            yield self._folder / f"{stem}-{number}.jsonl"
