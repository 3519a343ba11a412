"""Runs slow work in a thread worker, with its progress and then its result in the viewer."""

import threading
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

from textual.worker import get_current_worker

from logs.submission.progress import Progress
from rules.common.errors import NoroshiError
from rules.common.i18n import _
from tui.diagnostics import record
from tui.screens.operating import OperatingScreen
from tui.text.lines import Line, TextStyle, graphic, join, paragraphs
from tui.widgets.viewer import View, ViewLines

_BAR_CELLS = 30
_MOST_DELAY = 0.2  # seconds
# Two jobs at once would be no sooner done, and could write the same file.
_one_at_a_time = threading.Lock()


class JobResult(NamedTuple):
    """What a job has to show."""

    content: Callable[[int], ViewLines]
    """Gives the lines for a width."""
    notice: str = ""
    """Shown in place of the lines if the operator has closed the view meanwhile."""
    on_done: Callable[[], None] = lambda: None
    """Runs on the event loop."""


class _CancelledError(Exception):
    """Ends a job whose result nobody is waiting for."""


class BackgroundJob:
    """One run of `work`, which must touch nothing that the event loop changes.

    Closing the view or quitting cancels the job, unless it `must_finish`.
    """

    def __init__(
        self,
        screen: OperatingScreen,
        title: str,
        work: Callable[[Progress], JobResult],
        must_finish: bool = False,
    ) -> None:
        self._screen, self._app, self._work = screen, screen.app, work
        self._must_finish = must_finish
        self._view_is_drawn = threading.Event()
        self._percent, self._width = 0, screen.app.size.width
        self._result: JobResult | None = None
        self.view = View(title, self._content, lambda: (self._percent, self._result is None))

    def start(self) -> None:
        self._screen.open_view(self.view)
        self._screen.call_after_refresh(self._view_is_drawn.set)
        self._app.run_worker(self._run, name=self.view.title, thread=True, exit_on_error=False)

    @property
    def _is_shown(self) -> bool:
        return self._screen.is_attached and self._screen.viewer.view is self.view

    def _run(self) -> None:
        # Keys wait while the view is laid out, and a busy thread would make that twice as long.
        self._view_is_drawn.wait(_MOST_DELAY)
        try:
            with _one_at_a_time:
                result = self._work(self._report)
            # Wrapping a long report here spares the event loop, unless the width then changes.
            result = result._replace(content=lru_cache(maxsize=1)(result.content))
            result.content(self._width)
        except _CancelledError:
            return
        except Exception as error:
            text = str(error) if isinstance(error, NoroshiError) else record(error)
            result = JobResult(lambda width: paragraphs([text], width, TextStyle.BAD), text)
        self._app.call_later(self._finish, result)

    def _report(self, done: int, total: int) -> None:
        if not self._must_finish and (get_current_worker().is_cancelled or not self._is_shown):
            raise _CancelledError
        self._percent = 100 * done // max(total, 1)
        self._app.call_later(self._screen.context.notifier.changed)

    def _finish(self, result: JobResult) -> None:
        self._result, notifier = result, self._screen.context.notifier
        result.on_done()
        if result.notice and not self._is_shown:
            notifier.notify(result.notice, TextStyle.STRONG, sticky=True)
        notifier.changed()

    def _content(self, width: int, _height: int) -> ViewLines:
        self._width = width
        if self._result:
            return self._result.content(width)
        done = _BAR_CELLS * self._percent // 100
        bar = join(graphic("█" * done, TextStyle.HEADING), graphic("─" * (_BAR_CELLS - done)))
        note = paragraphs([_("Working. You can go on logging.")], width)
        return [Line(), join(bar, f" {self._percent}%"), *note]
