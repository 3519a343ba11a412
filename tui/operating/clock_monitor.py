"""Watches the clock once a second, shares its correction, and warns when it cannot be trusted."""

import asyncio
from collections.abc import Callable, Mapping
from datetime import datetime, timedelta

from logs.journal.entry_settings import EntrySettings
from logs.journal.file_watcher import FileWatcher
from logs.journal.logbook import Logbook
from rules.common.i18n import _
from rules.model.qso import Qso
from tui.operating.clock import JUMP, AdjustableClock, is_synchronised
from tui.operating.clock_correction import TYPED, make_shared_folder, publish, shared_folder
from tui.operating.clock_text import source_text
from tui.operating.notifier import Notifier
from tui.operating.times import full_time, signed
from tui.text.lines import TextStyle

TICK = 1.0

_RARELY = 3600.0  # the tick already looks for what inotify does not report
_SOON = timedelta(days=1)


class ClockMonitor:
    """Notices jumps of the clock and loss of synchronisation. Its tick also redraws the time.

    A demo neither takes the machine's correction nor changes it.
    """

    def __init__(
        self, clock: AdjustableClock, book: Logbook, notifier: Notifier, is_demo: bool
    ) -> None:
        self._clock, self._book, self._notifier, self._is_demo = clock, book, notifier, is_demo
        self._is_synchronised: bool | None = None
        """None until the first tick, so that asking the kernel does not delay the start."""
        self.on_tick: Callable[[], None] = lambda: None
        self._timer: asyncio.TimerHandle | None = None
        self._watcher: FileWatcher | None = None
        self._shifts: tuple[object, Mapping[Qso, timedelta]] = None, {}
        self._edition_checked: object = None
        self._running_year = self._refused_year = 0
        """The year of an edition that is on or near and is not the log's; and one turned down."""
        # To a position that is new, the correction is no jump. One that resumes takes it again.
        self._follow_others()
        clock.forget_errors()

    def start(self) -> None:
        self._timer = asyncio.get_running_loop().call_later(TICK, self._tick)
        if not self._is_demo:
            make_shared_folder()
            self._watcher = FileWatcher(shared_folder(), self._on_shared_change, _RARELY)
            self._check()
            if self._clock.set_by:
                self.announce()

    def stop(self) -> None:
        if self._timer:
            self._timer.cancel()
        if self._watcher:
            self._watcher.close()

    @property
    def is_trusted(self) -> bool:
        """Whether the date can be relied on, because a person or a time source has given it."""
        is_given = self._clock.is_confirmed or self._is_demo
        return is_given or (self._ask_kernel() and not self._is_behind_log())

    def set(self, time: datetime | None, source: str = TYPED) -> None:
        """Set the clock for every position on this machine. None goes back to the system's."""
        self._follow_others()
        self._clock.set(time, source, self._ask_kernel())
        self._publish()

    def confirm(self) -> None:
        """Accept the clock as it is, for every position on this machine."""
        self._follow_others()
        self._clock.confirm(TYPED, self._ask_kernel())
        self._publish()

    def source_text(self) -> str:
        return source_text(self._clock, self._ask_kernel())

    def other_edition(self) -> EntrySettings | None:
        """Return the log's settings in the edition that the clock points to, if that is another."""
        from logs.journal.editions import edition_now

        misdated = self._pending_shifts()
        qsos = (qso for qso in self._book.qsos if qso not in misdated)
        return edition_now(self._book.settings, qsos, self._clock())

    def refuse_edition(self, year: int) -> None:
        self._refused_year = year

    def warnings(self, is_paper_log: bool) -> list[str]:
        clock, entry = self._clock, self._book.entry
        found = []
        if shifts := self._pending_shifts():
            text = _("The clock changed by {by}. :shift moves earlier QSOs; :time ok does not.")
            found.append(text.format(by=signed(next(iter(shifts.values())))))
        elif is_paper_log or self._is_demo:
            pass
        elif clock.is_confirmed:
            found += self._later_synchronisation()
        elif self._is_behind_log():
            found.append(
                _("The clock is behind the last QSO. Set it with :time 0842, or :time ok.")
            )
        elif self._is_synchronised is False:
            found.append(_("The clock is not synchronised. Set it with :time 0842, or :time ok."))
        year = self._running_year
        if year not in (0, entry.edition.year, self._refused_year) and not is_paper_log:
            text = _("This log is for {old}, not the contest of {year}. :time ok offers to change.")
            found.append(text.format(year=year, old=entry.edition.year))
        if entry.practice and not self._is_demo and entry.contest.is_on(entry.edition, clock()):
            found.append(_("The contest is on, but this log is for practice. See :entry or :logs."))
        return found

    def _later_synchronisation(self) -> list[str]:
        """Warn if the network has set the system clock to another time than ours."""
        clock = self._clock
        is_new = self._is_synchronised and not clock.correction.was_synchronised
        if not is_new or abs(clock.offset.total_seconds()) < JUMP:
            return []
        text = _("The network says it is {time}. :time system takes that; :time ok does not.")
        return [text.format(time=full_time(clock.system_time()))]

    def _pending_shifts(self) -> Mapping[Qso, timedelta]:
        # Logging a QSO adds one to both, so that the log is not searched again for that.
        state = self._book.revision - len(self._book.qsos), self._clock.stretch
        if state != self._shifts[0]:
            self._shifts = state, self._clock.misdated(self._book).shifts
        return self._shifts[1]

    def _is_behind_log(self) -> bool:
        qsos = self._book.qsos
        return bool(qsos) and qsos[-1].time > self._clock() + timedelta(minutes=2)

    def _ask_kernel(self) -> bool:
        # Once it has been right it stays near enough, though the kernel gives up after 9 hours.
        self._is_synchronised = self._is_synchronised or is_synchronised()
        return self._is_synchronised

    def _follow_others(self) -> None:
        if not self._is_demo:
            self._clock.follow_others(self._book.path.parent)

    def _publish(self) -> None:
        self._clock.last_jump = None
        if not self._is_demo:
            publish(self._clock.correction, self._book.path.parent)

    def _on_shared_change(self, names: bytes) -> None:
        if names:
            self._check()

    def _tick(self) -> None:
        self._timer = asyncio.get_running_loop().call_later(TICK, self._tick)
        self._ask_kernel()
        self._check()
        self._look_for_other_edition()
        self.on_tick()

    def _check(self) -> None:
        """Take a correction from another position, and report any change of the clock."""
        clock, correction = self._clock, self._clock.correction
        clock()
        self._follow_others()
        jump, clock.last_jump = clock.last_jump, None
        is_set = clock.correction != correction
        if jump and not is_set:
            self._is_synchronised = is_synchronised()
        if jump and is_set:
            self.announce()
        elif jump and not self._pending_shifts():
            text = _("The clock jumped by {by}.").format(by=signed(jump))
            self._notifier.notify(text, TextStyle.WARNING, sticky=True)
        self._notifier.changed()

    def announce(self) -> None:
        """Show the time and its source, after a change that this operator did not make."""
        if self._pending_shifts():  # what there is to do comes first
            self._notifier.notify(self.warnings(is_paper_log=False)[0], TextStyle.WARNING)
            return
        now = _("It is {time} JST.").format(time=full_time(self._clock()))
        self._notifier.notify(f"{now} {self.source_text()}", TextStyle.WARNING, sticky=True)

    def _look_for_other_edition(self) -> None:
        """Once a minute, see whether the contest is on, or about to be, in another year."""
        now, is_trusted = self._clock(), self.is_trusted and not self._is_demo
        state = now.timestamp() // 60, is_trusted, self._book.settings.year
        if self._edition_checked != state:
            self._edition_checked, self._running_year = state, 0
            if is_trusted and (settings := self.other_edition()):
                entry = settings.entry()
                if entry.edition.midnight - _SOON < now < entry.contest.ends(entry.edition):
                    self._running_year = settings.year
