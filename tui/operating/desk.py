"""One position at work: its log, dial, entry line, radio and crew."""

import asyncio
import threading
from collections.abc import Callable, Mapping
from contextlib import suppress
from datetime import datetime
from typing import Any, Protocol

from logs.backup.backup_thread import Backup
from logs.journal.logbook import Logbook
from logs.lookup.callsign_index import DEBIAN_MASTER, read_master
from logs.lookup.history import read_history
from logs.sync.peers import Peers
from radio.controller import RadioController
from rules.common.errors import NoroshiError
from rules.common.i18n import _
from rules.model.bands import band_label, usual_report
from rules.model.entry import sent_number
from rules.model.qso import Qso
from tui.diagnostics import record
from tui.drawing import Look
from tui.operating.clock import FieldClock, is_synchronised
from tui.operating.dial import Dial
from tui.operating.draft import Draft
from tui.operating.hardware import Hardware
from tui.operating.known import Known, Spot
from tui.operating.messages import Sending
from tui.operating.seat import Claim, Seat, saved_states
from tui.operating.sender import Sender
from tui.operating.times import paper_time, signed
from tui.operating.tmux import watch_for_drop
from tui.settings import Settings

TICK = 1.0

_UNUSABLE = (LookupError, TypeError, ValueError, OverflowError)  # a note of another shape
_LOGGED_KEPT = 10


class Voice(Protocol):
    """How the desk gets the operator's attention."""

    changed: Callable[[], None]

    def tell(self, text: str, look: Look = Look.PLAIN, stays: bool = False) -> None: ...


class Desk:
    def __init__(
        self,
        seat: Seat,
        settings: Settings,
        voice: Voice,
        clock: FieldClock | None = None,
        is_demo: bool = False,
        make_room: Callable[[], None] = lambda: None,
    ) -> None:
        """A demo leaves no trace, and takes nothing from the operator's real logs."""
        self.seat, self.voice, self.is_demo, self._settings = seat, voice, is_demo, settings
        hardware = Hardware.read(settings.file, seat.rig, seat.keyer)
        self.sending = Sending.read(settings.file)
        self.clock = clock or FieldClock()
        self.book = Logbook(seat.path, seat.position, self.clock)
        self.station = RadioController(
            hardware.rig, hardware.keyer, hardware.options, self._radio_changed
        )
        self.crew = Peers(self.book, seat.sync or None, self._crew_changed)
        self.dial = Dial(self.book.entry, self.station, hardware.transverters)
        self.known = Known(self.book)
        self.sender = Sender(self.station, self.sending, self.dial, self.macros, voice.tell)
        self.sender.is_muted = lambda: not self.transmits
        folder = None if is_demo else settings.backup
        self.backup = Backup(self.book, folder, self._changed) if folder else None
        self.draft = Draft()
        self.operator = self.own_number = self.write_problem = ""
        self.logged_here: list[str] = []
        """The ids of this position's last few QSOs."""
        self.paper: datetime | None = None
        """While a paper log is typed in, the time of its last line."""
        self.said: list[str] = []
        self.seen_damage: list[str] = []
        self.is_synchronised, self.list_problem = True, ""
        self._has_heard_rig = False
        self._tick: asyncio.TimerHandle | None = None
        self._tmux: asyncio.Task[None] | None = None
        self._kept: Mapping[str, Any] = {}
        # Last, so that a mistake in the settings does not cost the old process its seat.
        make_room()
        self._claim = None if is_demo else Claim(seat, hardware.devices)
        self.book.refresh()
        self._restore(self._claim.state if self._claim else {})

    def start(self) -> None:
        self.station.start()
        self.announce()
        self.crew.start()
        if self.backup:
            self.backup.start()
        loop = asyncio.get_running_loop()
        self._tick = loop.call_later(TICK, self._each_second)
        sender = self.sender
        self._tmux = loop.create_task(watch_for_drop(lambda: sender.is_on_air, sender.stop))
        threading.Thread(target=self._load_lists, args=(loop,), daemon=True).start()

    def leave(self) -> None:
        """Off the air, and out of the seat, at once."""
        self.sender.stop()
        self.remember()
        for job in (self._tick, self._tmux):
            if job:
                job.cancel()
        if self._claim:
            self._claim.release()

    async def close(self) -> None:
        """After `leave`. Whoever comes next retries a port until it is free."""
        await self.station.close()
        await asyncio.gather(self.crew.close(), *([self.backup.close()] if self.backup else []))

    @property
    def last_qso(self) -> Qso | None:
        """The last that was logged here; failing that, the log's last if nobody else logs."""
        own = filter(None, map(self.book.get, reversed(self.logged_here)))
        return next(own, None if self.crew.others else next(reversed(self.book.qsos), None))

    @property
    def transmits(self) -> bool:
        return not (self.paper or self.book.entry.category.swl)

    @property
    def spot(self) -> Spot:
        contest = self.book.entry.contest
        scopes = {*contest.once_per, *(word for m in contest.multipliers for word in m.per)}
        if scopes.isdisjoint(("day", "period")):
            return Spot(self.dial.band, self.dial.mode)
        time = self.clock()
        with suppress(NoroshiError):  # a time that is only half typed
            time = self.time_to_log()
        return Spot(self.dial.band, self.dial.mode, time.replace(second=0, microsecond=0))

    def time_to_log(self) -> datetime:
        if not self.paper:
            return self.clock().replace(microsecond=0)
        text = self.draft.fields["time"].text
        return paper_time(text, self.paper, self.book.entry, self.dial.band, self.dial.mode)

    def number_to_send(self) -> str:
        return self.draft.serial_as_sent or self.book.scorer.next_sent(
            self.dial.band, self.own_number
        )

    def has_logged(self, qso: Qso) -> None:
        self.logged_here = [*self.logged_here[1 - _LOGGED_KEPT :], qso.id]
        self.paper = self.paper and qso.time

    def change_number(self, typed: str) -> None:
        """On bands where the new number is of the wrong form, the old one stays."""
        entry, scorer = self.book.entry, self.book.scorer
        new = sent_number(entry.contest, entry.category, typed)

        def fitting(own: str, band: str) -> str:
            number, exchange = scorer.next_sent(band, own), entry.contest.exchange
            return number if exchange.is_sent_by(number, entry.station_class.id, band) else ""

        kept = {fitting(self.own_number, band) for band in entry.bands if not fitting(new, band)}
        self.own_number = ",".join([new, *sorted(kept - {""})])

    def change_operator(self, call: str, number: str = "") -> None:
        """With no number, the operator sends what they last did, or else the entry's."""
        entry = self.book.entry
        if number:
            self.change_number(number)
        else:
            self.own_number = ""
            last = next((qso for qso in reversed(self.book.qsos) if qso.operator == call), None)
            if call and last and not entry.serial_part and last.sent != entry.sent_on(last.band):
                with suppress(NoroshiError):
                    self.change_number(last.sent)
        self.operator = call

    def macros(self) -> dict[str, str]:
        """With no call typed, a repeat is for the QSO just logged."""
        entry, draft, band = self.book.entry, self.draft, self.dial.band
        last = None if draft.call or not self.logged_here else self.book.get(self.logged_here[-1])
        rst = last.rst_sent if last else draft.rst_sent or usual_report(self.dial.mode)
        number = last.sent if last else self.number_to_send()
        return {
            "cq": entry.station_class.cq or "CQ TEST",
            "me": self.book.setup.call,
            "call": last.call if last else draft.call,
            "rst": self.sending.report(rst),
            "number": self.sending.number(number, entry.contest.exchange, band),
        }

    def announce(self) -> None:
        self.crew.announce(self.operator, self.dial.band if self.transmits else "", self.dial.mode)

    def remember(self) -> None:
        self.announce()
        state = {
            "dial": self.dial.to_state(),
            "clock": self.clock.to_state(),
            "draft": self.draft.to_state(),
            "sender": self.sender.to_state(),
            "operator": [self.operator, self.own_number],
            "paper": self.paper and self.paper.isoformat(),
            "logged": self.logged_here,
            "seen": self.book.logical_clock,
        }
        if self._claim and state != self._kept:
            self._claim.keep(state)
            self._kept = state

    def _restore(self, state: Mapping[str, Any]) -> None:
        with suppress(*_UNUSABLE):
            self.logged_here = list(map(str, state["logged"]))
        if last := self.last_qso:
            self._tune_to(last)
        with suppress(*_UNUSABLE):
            self.clock.restore(state["clock"])
            self.sender.restore(state["sender"])
            self.operator, self.own_number = map(str, state["operator"])
            self.paper = state["paper"] and datetime.fromisoformat(state["paper"])
            self.dial.is_detached = bool(self.paper)
            self.dial.restore(state["dial"])
            # After a power cut the note may be older than the journal, and its entry logged.
            if not any(qso_id.endswith(state["draft"]["token"]) for qso_id in self.book.records):
                self.draft.restore(state["draft"])
            for qso in self.book.logged_since(state["seen"])[-_LOGGED_KEPT:]:
                self.has_logged(qso)
                self._tune_to(qso)
                if qso.operator != self.operator:
                    self.change_operator(qso.operator)
        for other in saved_states() if self._claim else ():
            with suppress(*_UNUSABLE):
                self.clock.learn_from(other["clock"])
        self.clock.misdated(self.book.qsos)

    def _tune_to(self, qso: Qso) -> None:
        self.dial.restore({"band": qso.band, "mode": qso.mode, "hz": None})

    def _each_second(self) -> None:
        self._tick = asyncio.get_running_loop().call_later(TICK, self._each_second)
        self.clock()
        jump, self.clock.last_jump = self.clock.last_jump, None
        if jump and not self.clock.misdated(self.book.qsos):
            text = _("The clock jumped by {by}.").format(by=signed(jump))
            self.voice.tell(text, Look.WARNING, stays=True)
        # Once it has been right it stays near enough, though the kernel gives up after 9 hours.
        if jump or not self.is_synchronised:
            self.is_synchronised = is_synchronised()
        self._changed()

    def _load_lists(self, loop: asyncio.AbstractEventLoop) -> None:
        """In a thread, so that the first key need not wait for them."""
        entry, master = self.book.entry, self._settings.master_scp
        try:
            if not self.is_demo:
                self.is_synchronised = is_synchronised()
                self.known.history = read_history(self.book.path, entry.contest.id, entry.practice)
            if master or DEBIAN_MASTER.exists():
                self.known.master = read_master(master or DEBIAN_MASTER)
        except NoroshiError as error:
            self.list_problem = str(error)
        except Exception as error:
            self.list_problem = record(error)
        with suppress(RuntimeError):  # the loop has ended
            loop.call_soon_threadsafe(self._changed)

    def _changed(self) -> None:
        self.voice.changed()

    def _radio_changed(self) -> None:
        dial, was_down = self.dial, self.dial.is_on_its_own
        before = (dial.band, dial.mode)
        dial.follow()
        if was_down and self._has_heard_rig and (dial.band, dial.mode) != before:
            text = _("The rig is back, and QSOs are logged on its {band} {mode}.")
            self.voice.tell(text.format(band=band_label(dial.band), mode=dial.mode), Look.BAD, True)
        self._has_heard_rig |= not dial.is_on_its_own
        self.sender.station_changed()
        if notice := self.station.take_notice():
            self.voice.tell(notice, Look.WARNING)
        self._changed()

    def _crew_changed(self) -> None:
        for notice in self.crew.take_notices():
            self.said = [*self.said[-49:], notice]
            self.voice.tell(notice, Look.BAR, stays=True)
        self._changed()
