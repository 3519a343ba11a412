"""One position at work: its log, dial, entry line, radio and crew."""

import asyncio
import threading
from collections.abc import Callable, Mapping
from contextlib import suppress
from datetime import datetime, timedelta
from typing import Any, Protocol

from logs.backup import Backup
from logs.history import read_history
from logs.logbook import Logbook
from logs.partial import DEBIAN_MASTER, read_master
from logs.sharing.crew import Crew
from radio.station import Station
from rules.bands import usual_report
from rules.entry import sent_number
from rules.errors import NoroshiError
from rules.qso import Qso
from rules.words import _
from tui.diagnostics import record
from tui.drawing import Look
from tui.operating.clock import Correction, FieldClock, is_synchronised
from tui.operating.dial import Dial
from tui.operating.draft import Draft
from tui.operating.hardware import Hardware
from tui.operating.known import Known, Spot
from tui.operating.messages import Sending
from tui.operating.seat import Claim, Seat
from tui.operating.sender import Sender
from tui.operating.times import paper_time, signed
from tui.settings import Settings

TICK = 1.0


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
        self.station = Station(hardware.rig, hardware.keyer, hardware.options, self._radio_changed)
        self.crew = Crew(self.book, seat.sync or None, self._crew_changed)
        self.dial = Dial(self.book.entry, self.station, hardware.transverters)
        self.known = Known(self.book)
        self.sender = Sender(
            self.station, self.sending, lambda: self.dial.mode, self.macros, voice.tell
        )
        folder = None if is_demo else settings.backup
        self._backup = Backup(self.book, folder, self._changed) if folder else None
        self.draft = Draft()
        self.operator = self.own_number = self.last_id = self.write_problem = ""
        self.paper: datetime | None = None
        """While a paper log is typed in, the time of its last line."""
        self.said: list[str] = []
        self.seen_damage: list[str] = []
        self._is_synchronised, self._list_problem = True, ""
        self._correction: Correction | None = None
        self._tick: asyncio.TimerHandle | None = None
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
        if self._backup:
            self._backup.start()
        loop = asyncio.get_running_loop()
        self._tick = loop.call_later(TICK, self._each_second)
        threading.Thread(target=self._load_lists, args=(loop,), daemon=True).start()

    def leave(self) -> None:
        """Off the air, and out of the seat, at once."""
        self.sender.stop()
        self.remember()
        if self._tick:
            self._tick.cancel()
        if self._claim:
            self._claim.release()

    async def close(self) -> None:
        """After `leave`. Whoever comes next retries a port until it is free."""
        await self.station.close()
        await asyncio.gather(self.crew.close(), *([self._backup.close()] if self._backup else []))

    @property
    def last_qso(self) -> Qso | None:
        """The last that was logged here, else the last of the log."""
        return self.book.get(self.last_id) or next(reversed(self.book.qsos), None)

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

    def change_operator(self, call: str, number: str = "") -> None:
        """With no number, the operator sends what they last did, or else the entry's."""
        entry = self.book.entry
        if number:
            number = sent_number(entry.contest, entry.category, number)
        elif call and not entry.serial_part:
            last = next((qso for qso in reversed(self.book.qsos) if qso.operator == call), None)
            number = last.sent if last and last.sent != entry.sent_on(last.band) else ""
        self.operator, self.own_number = call, number

    def macros(self) -> dict[str, str]:
        """With no call typed, a repeat is for the QSO just logged."""
        entry, draft, band = self.book.entry, self.draft, self.dial.band
        last = None if draft.call else self.book.get(self.last_id)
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
        transmits = not (self.paper or self.book.entry.category.swl)
        self.crew.announce(self.operator, self.dial.band if transmits else "", self.dial.mode)

    def misdated(self) -> list[Qso]:
        """The QSOs that the clock's last correction applies to."""
        correction = self.clock.correction
        return [q for q in self.book.qsos if q.id.startswith(correction[0])] if correction else []

    def warnings(self) -> list[str]:
        """What is wrong for as long as it is, the gravest first."""
        links = ((_("Rig"), self.station.rig_link), (_("Keyer"), self.station.keyer_link))
        found = [
            self.write_problem,
            *(f"{name}: {link.problem}" for name, link in links if link and link.problem),
            *self.dial.warnings(self.book.entry),
            self._number_warning(),
            *self.crew.warnings,
            self._backup.problem if self._backup else "",
            self.crew.link.problem if self.crew.link else "",
            *(text for text in self.book.warnings if text not in self.seen_damage),
            self._clock_warning(),
            self._practice_warning(),
            self._list_problem,
        ]
        return [text for text in found if text]

    def remember(self) -> None:
        self.announce()
        state = {
            "dial": self.dial.to_state(),
            "clock": self.clock.to_state(),
            "draft": self.draft.to_state(),
            "operator": [self.operator, self.own_number],
            "sender": [self.sender.is_running, self.station.wpm],
            "paper": self.paper and self.paper.isoformat(),
            "last": self.last_id,
        }
        if self._claim and state != self._kept:
            self._claim.keep(state)
            self._kept = state

    def _restore(self, state: Mapping[str, Any]) -> None:
        if last := self.last_qso:
            self.dial.restore({"band": last.band, "mode": last.mode, "hz": None})
        with suppress(LookupError, TypeError, ValueError, OverflowError):
            self.clock.restore(state["clock"])
            self.operator, self.own_number = map(str, state["operator"])
            self.sender.is_running, self.last_id = bool(state["sender"][0]), str(state["last"])
            if self.station.keyer_link and state["sender"][1] != self.station.wpm:
                self.station.set_speed(int(state["sender"][1]))
            self.paper = state["paper"] and datetime.fromisoformat(state["paper"])
            self.dial.is_detached = bool(self.paper)
            # After a power cut the note may be older than the journal, and its entry logged.
            if not any(qso_id.endswith(state["draft"]["token"]) for qso_id in self.book.records):
                self.dial.restore(state["dial"])
                self.draft.restore(state["draft"])

    def _clock_warning(self) -> str:
        correction, qsos = self.clock.correction, self.book.qsos
        if correction:
            text = _("The clock changed by {by}. :shift moves earlier QSOs; :time ok does not.")
            return text.format(by=signed(correction.by))
        if self.clock.is_vouched_for or self.paper or self.is_demo:
            return ""
        if qsos and qsos[-1].time > self.clock() + timedelta(minutes=2):
            return _("The clock is behind the last QSO. Set it with :time 0842, or :time ok.")
        if not self._is_synchronised:
            return _("The clock is not synchronised. Set it with :time 0842, or :time ok.")
        return ""

    def _number_warning(self) -> str:
        entry, band = self.book.entry, self.dial.band
        exchange, class_id = entry.contest.exchange, entry.station_class.id
        if entry.category.swl or band not in entry.bands or entry.category.check_log:
            return ""
        if exchange.is_sent_by(self.number_to_send(), class_id, band):
            return ""
        text = _("Your number does not fit this band; :sent sets it. {form}")
        return text.format(form=exchange.describe(class_id, band))

    def _practice_warning(self) -> str:
        entry = self.book.entry
        if entry.practice and not self.is_demo and entry.contest.is_on(entry.edition, self.clock()):
            return _("The contest is on, but this is a practice log. :logs makes a real one.")
        return ""

    def _each_second(self) -> None:
        self._tick = asyncio.get_running_loop().call_later(TICK, self._each_second)
        self.clock()
        correction = self.clock.correction
        is_news, self._correction = correction != self._correction, correction
        if correction and is_news and not self.misdated():
            text = _("The clock jumped by {by}.").format(by=signed(correction.by))
            self.voice.tell(text, Look.WARNING, stays=True)
            self.clock.correction = None
        # Once it has been right it stays near enough, though the kernel gives up after 9 hours.
        if is_news or not self._is_synchronised:
            self._is_synchronised = is_synchronised()
        self._changed()

    def _load_lists(self, loop: asyncio.AbstractEventLoop) -> None:
        """In a thread, so that the first key need not wait for them."""
        entry, master = self.book.entry, self._settings.master_scp
        try:
            if not self.is_demo:
                self._is_synchronised = is_synchronised()
                self.known.history = read_history(self.book.path, entry.contest.id, entry.practice)
            if master or DEBIAN_MASTER.exists():
                self.known.master = read_master(master or DEBIAN_MASTER)
        except NoroshiError as error:
            self._list_problem = str(error)
        except Exception as error:
            self._list_problem = record(error)
        with suppress(RuntimeError):  # the loop has ended
            loop.call_soon_threadsafe(self._changed)

    def _changed(self) -> None:
        self.voice.changed()

    def _radio_changed(self) -> None:
        self.dial.follow()
        self.sender.station_changed()
        if notice := self.station.take_notice():
            self.voice.tell(notice, Look.WARNING)
        self._changed()

    def _crew_changed(self) -> None:
        for notice in self.crew.take_notices():
            self.said = [*self.said[-49:], notice]
            self.voice.tell(notice, Look.BAR, stays=True)
        self._changed()
