"""The journal of an open log, which is written back if its file is deleted or replaced."""

import os
import stat
import time
import weakref
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from logs.journal.journal_file import MAX_JOURNAL, Journal, JournalWriter, damage_warnings
from logs.journal.line_parser import HEADER, EventLine, NewerFormatError, parse_all
from logs.journal.line_set import missing_batches
from logs.storage.atomic_file import WriteError, make_folder, sync_folder, write_error
from logs.storage.folders import SUFFIX, logs_folder, state_folder
from rules.common.i18n import _

SETTLE_SECONDS = 0.3
"""How long a changed file is left alone, since `cp` or an editor may still be writing it."""
MAX_NAMES = 100


def recovered_path(path: Path, number: int = 1) -> Path:
    """Return where a log is saved when another file has taken its place."""
    return path.with_name(f"{path.stem}-recovered{f'-{number}' * (number > 1)}{SUFFIX}")


class RecoveringJournal(Journal):
    """A journal that keeps a copy in memory of all that it has read.

    If the file stops holding that, the lines that it lacks are appended again. A file that is not
    this log is never written to: `path` then changes to a free name. Every position tries the same
    names under the file's lock, so that all of them end up in one file.
    """

    def __init__(self, path: Path) -> None:
        super().__init__(path)
        self.recovery = ""
        """What last had to be done to keep the log, as a message."""
        self.on_recovery: Callable[[], None] = lambda: None
        self._was_edited = False
        self._content = bytearray()
        self._absolute = path.absolute()
        self._held: tuple[int, Callable[[], object]] | None = None
        self._owners: list[os.stat_result] = []
        self._verified: tuple[int, ...] = ()
        self._unsettled: tuple[tuple[int, ...], float] | None = None

    @property
    def warnings(self) -> list[str]:
        """A message for the last recovery, for lines changed by hand and for damaged lines."""
        found = [self.recovery] if self.recovery else []
        if self._was_edited:
            found.append(_("Another program has rewritten the journal. Open the log again."))
        return found + damage_warnings(self.damaged)

    def has_grown(self) -> bool:
        return self._fingerprint() != self._verified or super().has_grown()

    def lines(self, limit: int | None = None, wait: bool = False) -> Iterator[EventLine]:
        if self.read_generation and not self._is_intact():
            if not self._has_settled():
                return
            self._recover()
            limit, wait = None, True
        yield from super().lines(limit, wait)

    @contextmanager
    def locked(self, require_lock: bool = False) -> Iterator[JournalWriter]:
        if not self._is_intact():
            self._recover()
        with super().locked(require_lock) as writer:
            yield writer
            self._is_intact()  # so that this write is not later taken for another program's

    def verify(self) -> None:
        """Compare the whole file with what was read from it, and write back what it has lost."""
        if not self._is_intact(is_thorough=True):
            self._recover()

    def _keep(self, line: bytes) -> None:
        self._content += line

    def _start_again(self, descriptor: int, status: os.stat_result) -> None:
        if self._content:  # replaced between the check and the lock
            raise WriteError(_("{path} is being replaced. Try again.").format(path=self.path))
        super()._start_again(descriptor, status)
        self._let_go()
        # Held open, a deleted file can still be read, and its inode number is not used again.
        held = os.dup(descriptor)
        self._held = held, weakref.finalize(self, os.close, held)
        self._owners, self._verified = [status, self.path.parent.stat()], self._fingerprint()

    def _let_go(self) -> None:
        if self._held:
            self._held[1]()
            self._held = None

    def _fingerprint(self) -> tuple[int, ...]:
        try:
            status = self.path.stat()
        except OSError:
            return ()
        return status.st_ino, status.st_size, status.st_mtime_ns

    def _is_intact(self, is_thorough: bool = False) -> bool:
        """Whether the file is the one that was read, and has only been appended to."""
        now, before = self._fingerprint(), self._verified
        if not self._content:
            return True  # about to be read from its start
        if not (now and self._held) or now[0] != self._inode:
            return False
        if now == before and not is_thorough:
            return True
        # A file that was written to and has not grown may have been overwritten anywhere.
        is_thorough = is_thorough or now[1:2] == before[1:2]
        expected = self._content if is_thorough else self._last_line
        with suppress(OSError):
            if os.pread(self._held[0], len(expected), self._offset - len(expected)) == expected:
                self._verified = now
                return True
        return False

    def _has_settled(self) -> bool:
        now = self._fingerprint()
        if not self._unsettled or self._unsettled[0] != now:
            self._unsettled = now, time.monotonic()
        return time.monotonic() - self._unsettled[1] >= SETTLE_SECONDS

    def _recover(self) -> None:
        """Bring the whole log back to the disk, and go on from there. Raises WriteError."""
        self._unsettled = None
        self._keep_unread_lines()
        if self._held:
            self._owners[0] = os.fstat(self._held[0])
        self._let_go()  # a full card needs the room of the deleted file
        ours, home = parse_all(self._content), self._absolute
        was_deleted, errors = not self._fingerprint(), []
        for folder in dict.fromkeys((home.parent, logs_folder(), state_folder())):
            names = (recovered_path(folder / home.name, n) for n in range(1, MAX_NAMES))
            for path in (home, *names) if folder == home.parent else names:
                try:
                    was_written = self._write_back(path, ours)
                except (OSError, WriteError) as error:
                    errors.append(write_error(path, error) if isinstance(error, OSError) else error)
                    with suppress(OSError):
                        if path != home and not path.stat().st_size:
                            path.unlink()
                    break
                if was_written is not None:
                    return self._go_on_in(path, was_deleted, was_written)
        raise next(iter(errors), WriteError(_("{path} already exists.").format(path=home)))

    def _keep_unread_lines(self) -> None:
        """Add what others appended to the old file just before it went."""
        with suppress(OSError):
            if self._held and os.fstat(self._held[0]).st_nlink == 0:
                size = os.fstat(self._held[0]).st_size
                start = self._offset - len(self._last_line)
                rest = os.pread(self._held[0], max(size - start, 0), start)
                if rest.startswith(self._last_line):
                    self._content += rest[len(self._last_line) :]

    def _write_back(self, path: Path, ours: list[EventLine]) -> bool | None:
        """Append what a file lacks, and return whether it lacked anything.

        Returns None, and leaves the file alone, unless it is absent, empty or this log.
        """
        self._create(path)
        if not (path.is_file() and os.access(path, os.R_OK | os.W_OK)):
            return None
        if path.stat().st_size > MAX_JOURNAL:
            return None
        with Journal(path).locked() as writer:
            content = path.read_bytes()
            if self._content.startswith(content) or content.isspace():
                rest = self._content[0 if content.isspace() else len(content) :]
                writer.append_exactly(bytes(rest))
                return bool(rest)
            try:
                theirs = parse_all(content)
            except NewerFormatError:
                return None
            if not self._is_this_log(theirs, ours):
                return None
            found = {event.id: event._replace(via="") for event, _line in reversed(theirs)}
            before = {event.id: event._replace(via="") for event, _line in reversed(ours)}
            self._was_edited |= any(found.get(key, e) != e for key, e in before.items())
            if any("log" in event.set for event in found.values()):
                ours = [line for line in ours if line[0].id != HEADER]
            batches = missing_batches(ours, found)
            writer.append(*batches)
            return bool(batches)

    def _is_this_log(self, theirs: list[EventLine], ours: list[EventLine]) -> bool:
        if log_ids := {event.set["log"] for event, _line in theirs if "log" in event.set}:
            return self.log_id in log_ids
        return not {event.id for event, _line in theirs}.isdisjoint(e.id for e, _line in ours)

    def _create(self, path: Path) -> None:
        """Make an empty file unless there is one, for the same users as the old one."""
        if path.exists():
            return
        made = [path] if path.parent.exists() else [path, path.parent]
        make_folder(path.parent)
        path.touch()
        sync_folder(path.parent)
        for new, old in zip(made, self._owners, strict=False):
            with suppress(OSError):
                os.chown(new, -1, old.st_gid)
            with suppress(OSError):
                new.chmod(stat.S_IMODE(old.st_mode))

    def _go_on_in(self, path: Path, was_deleted: bool, was_written: bool) -> None:
        if path != self._absolute:
            message = _("This log is now saved as {path}, because {old} no longer holds it.")
        elif was_deleted:
            message = _("The log's file was deleted or moved. The whole log is back in {path}.")
        elif was_written:
            message = _("The log's file had lost lines. The whole log is back in {path}.")
        else:
            message = _("The log's file was written anew. Nothing is missing in {path}.")
        self.recovery = message.format(path=path, old=self._absolute.name)
        self.path = self._absolute = path
        self._content, self._inode = bytearray(), 0  # the caller reads it all again
        self.on_recovery()
