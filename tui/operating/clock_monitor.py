"""Watches the clock once a second, and warns when it cannot be trusted."""

import asyncio
from datetime import timedelta

from logs.journal.logbook import Logbook
from rules.common.i18n import _
from tui.operating.clock import AdjustableClock, is_synchronised
from tui.operating.notifier import Notifier
from tui.operating.times import signed
from tui.text.lines import TextStyle

TICK = 1.0


class ClockMonitor:
    """Notices jumps of the clock and loss of synchronisation. Its tick also redraws the time."""

    def __init__(
        self, clock: AdjustableClock, book: Logbook, notifier: Notifier, is_demo: bool
    ) -> None:
        self._clock, self._book, self._notifier, self._is_demo = clock, book, notifier, is_demo
        self._is_synchronised: bool | None = None
        """None until the first tick, so that asking the kernel does not delay the start."""
        self._timer: asyncio.TimerHandle | None = None

    def start(self) -> None:
        self._timer = asyncio.get_running_loop().call_later(TICK, self._tick)

    def stop(self) -> None:
        if self._timer:
            self._timer.cancel()

    def warnings(self, is_paper_log: bool) -> list[str]:
        clock, qsos, entry = self._clock, self._book.qsos, self._book.entry
        found = []
        if clock.errors:
            text = _("The clock changed by {by}. :shift moves earlier QSOs; :time ok does not.")
            by = timedelta(seconds=next(iter(clock.errors.values())))
            found.append(text.format(by=signed(by)))
        elif clock.is_confirmed or is_paper_log or self._is_demo:
            pass
        elif qsos and qsos[-1].time > clock() + timedelta(minutes=2):
            found.append(
                _("The clock is behind the last QSO. Set it with :time 0842, or :time ok.")
            )
        elif self._is_synchronised is False:
            found.append(_("The clock is not synchronised. Set it with :time 0842, or :time ok."))
        if entry.practice and not self._is_demo and entry.contest.is_on(entry.edition, clock()):
            found.append(_("The contest is on, but this log is for practice. See :entry or :logs."))
        return found

    def _tick(self) -> None:
        self.start()
        self._clock()
        jump, self._clock.last_jump = self._clock.last_jump, None
        if jump and not self._clock.misdated(self._book.qsos):
            text = _("The clock jumped by {by}.").format(by=signed(jump))
            self._notifier.notify(text, TextStyle.WARNING, sticky=True)
        # Once it has been right it stays near enough, though the kernel gives up after 9 hours.
        if jump or not self._is_synchronised:
            self._is_synchronised = is_synchronised()
        self._notifier.changed()
