"""The list of logs, each with its contest, date, QSOs and score."""

import asyncio
import time
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from logs.journal.logbook import MAIN_POSITION
from rules.common.i18n import _, ngettext
from tui.operating.log_summary import LogSummary, read_summary, summarise
from tui.operating.position_lock import OpenOptions
from tui.screens.base import ScreenContext
from tui.screens.list_screen import ListItem, ListScreen
from tui.text.cells import columns

_BATCH_SECONDS = 0.3  # between two updates of the list


class LogList(ListScreen):
    """The screen that lists the logs to open.

    The names can be chosen at once. The rest is filled in as a thread reads the journals.
    """

    def __init__(
        self,
        context: ScreenContext,
        logs: Sequence[OpenOptions],
        open_log: Callable[[OpenOptions], None],
        more: Sequence[ListItem],
        can_close: bool,
    ) -> None:
        self._logs, self._more = logs, more
        self._openers = [partial(open_log, options) for options in logs]
        self._summaries: dict[Path, LogSummary | None] = {}
        if session := context.session:
            self._summaries[session.book.path.resolve()] = summarise(session.book)
        super().__init__(
            context, _("Noroshi: which log?"), self._rows(), can_close, load=self._read
        )

    async def _read(self) -> None:
        paths = dict.fromkeys(options.path for options in self._logs)
        unread = [path for path in paths if path not in self._summaries]
        while unread:
            self._summaries |= await asyncio.to_thread(_read_some, unread)
            unread = [path for path in unread if path not in self._summaries]
            self.set_items(self._rows())

    def _rows(self) -> list[ListItem]:
        has_positions = any(options.position != MAIN_POSITION for options in self._logs)
        names = columns([(one.path.stem, one.position * has_positions) for one in self._logs])
        read = {path: _cells(summary) for path, summary in self._summaries.items() if summary}
        details = dict.fromkeys(self._summaries, _("Damaged or unreadable. Enter says why."))
        details |= zip(read, columns(list(read.values()), "<<>>"), strict=True)
        texts = (
            f"{name}\n  {details.get(options.path, '...')}"
            for name, options in zip(names, self._logs, strict=True)
        )
        return [*zip(texts, self._openers, strict=True), *self._more]


def _read_some(paths: Sequence[Path]) -> dict[Path, LogSummary | None]:
    summaries, deadline = {}, time.monotonic() + _BATCH_SECONDS
    for path in paths:
        summaries[path] = read_summary(path)
        if time.monotonic() > deadline:
            break
    return summaries


def _cells(summary: LogSummary) -> tuple[object, ...]:
    marks = [_("PRACTICE")] * summary.is_practice + [_("damaged")] * summary.is_damaged
    return (
        summary.contest,
        summary.day,
        ngettext("{count:,} QSO", "{count:,} QSOs", summary.qsos).format(count=summary.qsos),
        _("score {score:,}").format(score=summary.score),
        " ".join(marks),
    )
