"""One position at work on one log: builds its parts, starts them and shuts them down."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from logs.journal.logbook import Logbook
from tui.operating.clock import AdjustableClock
from tui.operating.clock_monitor import ClockMonitor
from tui.operating.messages import MessageSettings
from tui.operating.notifier import Notifier
from tui.operating.open_log import OpenLog
from tui.operating.operator_state import OperatorState
from tui.operating.position_lock import OpenOptions, PositionLock
from tui.operating.qso_entry import QsoEntry
from tui.operating.radio_control import RadioControl
from tui.operating.radio_settings import RadioSettings
from tui.operating.resume_store import ResumeStore
from tui.operating.time_sources import TimeSources
from tui.settings import Settings, gpsd_address

if TYPE_CHECKING:
    from tui.operating.demo_stations import DemoStations


class Session:
    """The parts of an open position. It has no logic of its own beyond their life cycle.

    `close_previous` is called once nothing more can go wrong, to give up the log that was open.
    """

    def __init__(
        self,
        options: OpenOptions,
        settings: Settings,
        notifier: Notifier,
        clock: AdjustableClock,
        is_demo: bool,
        close_previous: Callable[[], None],
    ) -> None:
        radio_settings = RadioSettings.read(settings.file, options.rig, options.keyer)
        messages = MessageSettings.read(settings.file)
        gpsd = None if is_demo else gpsd_address(options.gpsd or settings.gpsd)
        self.options, self.clock, self.is_demo = options, clock, is_demo
        self.book = book = Logbook(options.path, options.position, clock)
        self.radio = RadioControl(radio_settings, messages, book.entry, notifier)
        self.log = OpenLog(book, options.sync, settings, notifier, is_demo)
        self.operator = OperatorState(self.log)
        self.entry = QsoEntry(self.log, self.radio, self.operator, clock, notifier)
        self.clock_monitor = ClockMonitor(clock, book, notifier, is_demo)
        self.time_sources = TimeSources(
            gpsd, self.radio.hardware, clock, self.clock_monitor, notifier
        )
        self.demo: DemoStations | None = None
        """The simulated stations, which `noroshi demo` adds before the start."""
        # Last, so that a mistake in the settings does not cost a running logger its position.
        close_previous()
        lock = None if is_demo else PositionLock(options, radio_settings.devices)
        book.refresh()
        self._resume = ResumeStore(lock, self.log, self.radio, self.operator, self.entry, clock)
        self._resume.restore()

    def start(self) -> None:
        self.radio.start()
        self._announce()
        self.log.start()
        self.book.journal.on_recovery = self._follow_recovery
        self.clock_monitor.start()
        self.time_sources.start()
        if self.demo:
            self.demo.start()

    def save(self) -> None:
        """Write the resume file, and tell the other positions where this one is."""
        self.entry.follow_entry_number()
        if self.book.entry.serial_field:
            self.entry.number_to_send(is_needed=False)  # answers the other positions' requests
        self.log.tell_lost_edits()
        self._announce()
        self._resume.save()

    def change_radio(self, settings: RadioSettings, position_only: bool) -> None:
        """Go over to another rig and keyer. They replace any that the command line gave."""
        rig, keyer = (settings.rig_text, settings.keyer_text) if position_only else ("", "")
        self.radio.change(settings)
        self.options = self.options._replace(rig=rig, keyer=keyer)
        self._resume.change_radio(rig, keyer)

    def leave(self) -> None:
        """Stop transmitting, save the state and release the position lock, all at once."""
        self.radio.sender.stop()
        self.log.protect()
        self.save()
        self.clock_monitor.stop()
        if self.demo:
            self.demo.stop()
        self._resume.release()

    async def close(self) -> None:
        """Close the ports and finish the backup, after `leave`."""
        await self.time_sources.close()
        await self.radio.close()
        await self.log.close()

    def warnings(self) -> list[str]:
        """Return what is wrong at the moment, the most serious first."""
        found = [
            self.entry.write_problem,
            *self.radio.warnings(self.book.entry),
            self.entry.own_number_warning(),
            *self.log.warnings(),
            *self.time_sources.warnings(),
            *self.clock_monitor.warnings(bool(self.entry.paper_time)),
        ]
        return [text for text in found if text]

    def _follow_recovery(self) -> None:
        self.options = self.options._replace(path=self.book.path)
        self._resume.follow_recovery()
        self.log.follow_recovery()

    def _announce(self) -> None:
        tuning = self.radio.tuning
        band = tuning.band if self.entry.transmits else ""
        self.log.peers.announce(self.operator.call, band, tuning.mode)
