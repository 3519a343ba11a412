"""One position at work on one log: builds its parts, starts them and shuts them down."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from logs.journal.logbook import Logbook
from rules.model.qso import Qso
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
from tui.settings import Settings, cluster_address, gpsd_address

if TYPE_CHECKING:
    from radio.spots.cluster_address import ClusterAddress
    from tui.operating.band_map import BandMap
    from tui.operating.cluster_feed import ClusterFeed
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
        self._first_cluster = (
            None if is_demo else cluster_address(options.cluster or settings.cluster)
        )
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
        self.band_map: BandMap | None = None
        """Made by `open_band_map`, so that it costs nothing until there is a spot."""
        self.cluster: ClusterFeed | None = None
        self._spot_minutes = settings.spot_minutes
        # Last, so that a mistake in the settings does not cost a running logger its position.
        close_previous()
        self._lock = lock = None if is_demo else PositionLock(options, radio_settings.devices)
        book.refresh()
        self._resume = ResumeStore(lock, self.log, self.radio, self.operator, self.entry, clock)
        self._resume.restore()

    def start(self) -> None:
        self.radio.start()
        self._announce()
        self.entry.on_logged = self._note_frequency
        self.log.peers.on_spots = lambda rows: self.open_band_map().add_from_position(rows)
        if self._lock and self._lock.has_spots:
            self.open_band_map()
        self._start_cluster(self._first_cluster)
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
        if self.cluster:
            self.cluster.follow_rules()
        self._announce()
        self._resume.save()

    def open_band_map(self) -> "BandMap":
        if not self.band_map:
            from tui.operating.band_map import BandMap
            from tui.operating.spot_file import SpotFile

            file = SpotFile(self._lock, self.book, self.clock)
            self.band_map = BandMap(self.log, self.entry, self.clock, file, self._spot_minutes)
            self.log.calls.band_map = self.band_map
            self.log.peers.on_spots_missed = self.band_map.share_all
        return self.band_map

    def change_cluster(self, address: "ClusterAddress | None") -> None:
        """Go over to another cluster, or to none. It replaces any that the command line gave."""
        self._start_cluster(address)
        self.options = self.options._replace(cluster="")
        self._resume.forget_cluster()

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
        self._start_cluster(None)
        if self.band_map:
            self.band_map.close()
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
            *(self.cluster.warnings() if self.cluster else ()),
            *self.time_sources.warnings(),
            *self.clock_monitor.warnings(bool(self.entry.paper_time)),
        ]
        return [text for text in found if text]

    def _start_cluster(self, address: "ClusterAddress | None") -> None:
        if self.cluster:
            self.cluster.stop()
        self.cluster = None
        if address:
            from tui.operating.cluster_feed import ClusterFeed

            band_map = self.open_band_map()
            self.cluster = ClusterFeed(address, band_map, self.book, self.entry.notifier)

    def _note_frequency(self, qso: Qso) -> None:
        """Take a QSO's frequency as the CQ frequency in Run, and as a spot in S&P."""
        sender, hz = self.radio.sender, self.radio.tuning.receive_hz
        if sender.is_running and self.entry.transmits:
            sender.note_cq_frequency()
        elif hz and qso.hz and not self.entry.paper_time:
            self.open_band_map().add(qso.call, hz, qso.rcvd, qso.id)

    def _follow_recovery(self) -> None:
        self.options = self.options._replace(path=self.book.path)
        self._resume.follow_recovery()
        self.log.follow_recovery()

    def _announce(self) -> None:
        tuning = self.radio.tuning
        band = tuning.band if self.entry.transmits else ""
        self.log.peers.announce(self.operator.call, band, tuning.mode)
