"""This position among the others: their QSOs, where they are, and what they say."""

import asyncio
import time
from collections import deque
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from logs.journal.events import new_id
from logs.journal.file_watcher import FileWatcher
from logs.journal.logbook import Logbook
from logs.sync.local_peers import LocalPeers
from logs.sync.presence import MAX_MESSAGE, MAX_NAME, PeerStatus, Position, clashes, clock_warning
from logs.sync.sync_url import check_url, server_at
from rules.common.errors import NoroshiError
from rules.common.i18n import _
from rules.common.text import one_line

if TYPE_CHECKING:
    from logs.sync.replicator import Replicator


TICK = 2.0
SILENCE = 16.0
"""A position on another Pi that is unheard for this many seconds has gone."""
MAX_POSITIONS = 64
MAX_NOTICES = 50

_BITE = 1 << 15  # bytes of the journal taken in between two keys
_RETRY = 0.01


class LinkState(NamedTuple):
    ok: bool = False
    problem: str = ""
    unsent: int = 0


class _Heard(NamedTuple):
    at: Position
    lead: float
    """How far its clock is ahead of this Pi's system clock."""
    when: float


def join(path: Path, url: str) -> None:
    """Make the journal at `path` from the log of that name on the server. Blocks."""
    check_url(url)
    from logs.sync.joining import fetch_log

    fetch_log(path, server_at(url))


class Peers:
    """Use it on one asyncio loop. `on_change` is called there, when there is news to draw."""

    def __init__(self, book: Logbook, url: str | None, on_change: Callable[[], None]) -> None:
        if url is not None:
            check_url(url)
        self.others: list[Position] = []
        self.warnings: list[str] = []
        self.link = None if url is None else LinkState(problem=_("Connecting to the server."))
        self._book, self._on_change = book, on_change
        self._server = None if url is None else server_at(url)
        self._note = PeerStatus(new_id(), Position(book.position[:MAX_NAME]))
        self._board = LocalPeers(book.path.resolve(), self._note.sender)
        self._posted: PeerStatus | None = None
        self._here: dict[str, _Heard] = {}
        self._afar: dict[str, _Heard] = {}
        self._said: dict[str, int] = {}
        self._notices: deque[str] = deque(maxlen=MAX_NOTICES)
        self._damage, self._read_error = book.warnings, ""
        self._news = False
        self._watch: FileWatcher | None = None
        self._link: Replicator | None = None
        self._again: asyncio.TimerHandle | None = None

    def start(self) -> None:
        self._watch = FileWatcher(self._book.path.resolve().parent, self._look, TICK)
        self._read_board(backlog=True)
        if self._server:
            from logs.sync.replicator import Replicator

            self._link = Replicator(
                self._book, self._server, self._linked, self._heard, self._report
            )
        self._post()
        if self._link:
            self._link.start()

    async def close(self) -> None:
        watch, link, self._watch, self._link = self._watch, self._link, None, None
        if watch:
            watch.close()
        if self._again:
            self._again.cancel()
        self._board.close()
        if link:
            await link.close()

    def announce(self, operator: str, band: str, mode: str) -> None:
        """Cheap to repeat. An empty band means that this position does not transmit."""
        at = Position(self._note.at.position, operator[:MAX_NAME], band, mode[:MAX_NAME])
        if at != self._note.at:
            self._note = self._note._replace(at=at)
            self._take_stock()
            if self._watch:
                self._post()

    def say(self, text: str) -> None:
        """Raises NoroshiError if the message would reach nobody."""
        text = one_line(text).strip()
        if not 0 < len(text) <= MAX_MESSAGE:
            raise NoroshiError(
                _("A message has 1 to {limit} characters.").format(limit=MAX_MESSAGE)
            )
        if not self._here and not (self.link and self.link.ok and self._afar):
            raise NoroshiError(_("No other position is in reach; the message was not sent."))
        self._note = self._note._replace(said=self._note.said + 1)
        self._board.post(self._note._replace(time=self._lead(), text=text))
        if self._link:
            self._link.tell(self._note._replace(text=text))

    def take_notices(self) -> list[str]:
        notices = list(self._notices)
        self._notices.clear()
        return notices

    def _lead(self) -> float:
        """The operator may have set the log's clock apart from the system's."""
        return self._book.clock().timestamp() - time.time()

    def _post(self) -> None:
        note = self._note._replace(time=round(self._lead()))
        if note != self._posted:
            self._posted = note if self._board.post(note) else None
            if self._link:
                self._link.tell(self._note)

    def _look(self, names: bytes) -> None:
        if not names:
            self._post()
            oldest = time.monotonic() - SILENCE
            self._afar = {who: heard for who, heard in self._afar.items() if heard.when > oldest}
        if not names or self._board.prefix.encode() in names:
            self._read_board()
        if self._link:
            self._link.nudge()
        self._read_journal()

    def _read_journal(self) -> None:
        if self._again:
            self._again.cancel()
        try:
            self._news |= self._book.refresh(_BITE)
            if self._book.behind:
                self._again = asyncio.get_running_loop().call_later(_RETRY, self._read_journal)
            self._read_error = ""
        except NoroshiError as error:
            if str(error) != self._read_error:
                self._read_error = str(error)
                self._report(one_line(self._read_error))
        if (damage := self._book.warnings) != self._damage:
            self._damage, self._news = damage, True
        self._tell_screen()

    def _read_board(self, backlog: bool = False) -> None:
        board = self._board.read()
        for sender in self._here.keys() - board.keys():
            del self._here[sender]
            self._afar.pop(sender, None)
        for sender, notes in board.items():
            for note in notes:
                self._here[sender] = _Heard(note.at, note.time, 0)
                if not backlog:
                    self._listen(note)

    def _heard(self, note: PeerStatus) -> None:
        if note.leaving:
            self._afar.pop(note.sender, None)
        elif note.sender in self._afar or len(self._afar) < MAX_POSITIONS:
            if note.sender not in self._afar and self._link:
                self._link.tell(self._note)  # a newcomer need not wait for the next round
            self._afar[note.sender] = _Heard(note.at, note.time - time.time(), time.monotonic())
            self._listen(note)
        self._tell_screen()

    def _listen(self, note: PeerStatus) -> None:
        if note.text and note.said > self._said.get(note.sender, 0):
            self._said[note.sender] = note.said
            self._notices.append(f"{note.at.position}: {note.text}")
            self._news = True

    def _linked(self, ok: bool, problem: str, unsent: int) -> None:
        self.link, self._news = LinkState(ok, problem, unsent), True
        self._tell_screen()

    def _report(self, notice: str) -> None:
        self._notices.append(notice)
        self._news = True
        self._tell_screen()

    def _take_stock(self) -> None:
        heard = (self._afar | self._here).values()
        others = sorted(one.at for one in heard)
        category = self._book.entry.category
        lead = self._lead()
        me = self._note.at._replace(band="") if category.swl else self._note.at
        warnings = clashes(me, others, not category.multi_operator)
        warnings += clock_warning([one.lead - lead for one in heard])
        if (others, warnings) != (self.others, self.warnings):
            self.others, self.warnings, self._news = others, warnings, True

    def _tell_screen(self) -> None:
        self._take_stock()
        if self._news and self._watch:
            self._news = False
            self._on_change()
