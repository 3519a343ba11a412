"""The copy on the stick. It is only ever appended to, so nothing there can be lost."""

import os
from collections.abc import Iterator
from pathlib import Path

from logs.journal.journal_file import create_file, is_journal
from logs.journal.line_parser import Line, NewerFormat
from logs.journal.line_set import LineSet
from rules.common.errors import NoroshiError
from rules.common.i18n import _

MAX_NAMES = 100


def check_apart(folder: Path, journal: Path) -> None:
    """An empty mount point is a folder too, but a copy there is lost with the card."""
    try:
        is_apart = folder.stat().st_dev not in (journal.stat().st_dev, Path("/").stat().st_dev)
    except OSError as error:
        raise NoroshiError(f"{error.strerror}: {folder}") from error
    if not is_apart:
        message = _("The copy is on the same card as the log. Is a stick mounted at {folder}?")
        raise NoroshiError(message.format(folder=folder))


class UsbCopy:
    def __init__(self, journal: Path, log_id: str, folder: Path) -> None:
        self._journal, self._log_id, self._folder = journal, log_id, folder
        self._source = LineSet(journal, log_id)
        self._copy: LineSet | None = None
        self._reading = 0
        self._owed: list[Line] = []
        self._failed = False

    def update(self) -> None:
        """Raises NoroshiError unless a stick has a current copy afterwards. May block for ever."""
        try:
            if not self._folder.is_dir():
                self._copy = None
                raise NoroshiError(
                    _("No stick is mounted at {folder}.").format(folder=self._folder)
                )
            if self._copy is None or not self._is_still(self._copy):
                self._copy = None
                self._source = LineSet(self._journal, self._log_id)
                self._owed = self._source.news()
                self._copy = self._find_copy()
                self._reading = self._copy.journal.readings
        except OSError as error:
            raise NoroshiError(f"{error.strerror}: {self._folder}") from error
        self._owed += self._source.news()
        if self._failed:
            # A pulled stick stays mounted, and reads back from the cache what never reached it.
            with self._copy.journal.locked() as journal:
                journal.append(b"")
        self._failed = True
        self._copy.add(self._owed)
        self._owed, self._failed = [], False
        check_apart(self._folder, self._journal)

    def _is_still(self, copy: LineSet) -> bool:
        """A swapped stick can have a file of the same name, and even of the same log."""
        try:
            copy.news()
        except NoroshiError:
            return False
        return copy.journal.readings == self._reading

    def _find_copy(self) -> LineSet:
        for path in self._names():
            if not os.path.lexists(path):
                create_file(path, self._source.header()[1])
            if not path.is_symlink() and is_journal(path):
                copy = LineSet(path)
                try:
                    copy.news()
                except NewerFormat:
                    continue
                if copy.journal.log_id == self._log_id:
                    copy.expect(self._log_id)
                    return copy
        raise NoroshiError(
            _("{folder} has too many logs of this name.").format(folder=self._folder)
        )

    def _names(self) -> Iterator[Path]:
        # Sticks are usually FAT, which refuses these characters.
        stem = self._journal.stem.translate(dict.fromkeys(b'"*:<>?\\|', "_"))
        yield self._folder / f"{stem}.jsonl"
        for number in range(2, MAX_NAMES):
            yield self._folder / f"{stem}-{number}.jsonl"
