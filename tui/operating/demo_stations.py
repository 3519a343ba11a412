"""The simulated stations of `noroshi demo`, which answer what the operator sends, as text."""

import asyncio
import random
import time
from difflib import SequenceMatcher
from enum import Enum, auto

from rules.common.i18n import _
from rules.model.bands import default_rst
from rules.model.number_search import GAP
from tui.operating.invented_stations import Station, invented_stations
from tui.operating.qso_entry import QsoEntry
from tui.text.lines import TextStyle

LISTEN_SECONDS = 0.1
TUNING_SECONDS = 2.5
"""In S&P, from one station's thanks to the next one's CQ."""

_SEED = 33
_ALIKE = 0.6
"""How much of its call a station must hear to take it for its own."""
# What a word of free text is taken for. The first that was sent counts.
_MEANINGS = {"CQ": "cq", "5NN": "exchange", "599": "exchange", "TU": "tu", "QRZ?": "cq"}
_MEANINGS |= dict.fromkeys(("AGN", "AGN?", "NR?", "NR", "?"), "again")


class Stage(Enum):
    """How far the QSO with the present station has come."""

    QUIET = auto()
    CALLING = auto()
    """It has answered our CQ or, in S&P, it is calling CQ."""
    EXCHANGED = auto()
    """It has sent its number."""


class DemoStations:
    """Listens to the operator's messages, and answers each transmission once it has ended."""

    def __init__(self, entry: QsoEntry) -> None:
        self.stage, self.station, self.heard = Stage.QUIET, Station("", ""), ""
        """`heard` is the last thing that the station sent."""
        self._entry, self._sender, self._tuning = entry, entry.radio.sender, entry.radio.tuning
        self._dice = random.Random(_SEED)
        self._messages: list[tuple[str, str]] = []
        """The messages that are going out, each with the call that was typed at the time."""
        self._place: object = None
        self._qso_count = len(entry.book.qsos)
        self._next_cq_at = 0.0
        self._timer: asyncio.TimerHandle | None = None
        self._sender.on_send, self._sender.on_stop = self._note_message, self._messages.clear

    def start(self) -> None:
        self._timer = asyncio.get_running_loop().call_later(LISTEN_SECONDS, self.start)
        self._listen()

    def stop(self) -> None:
        if self._timer:
            self._timer.cancel()

    def _note_message(self, name: str) -> None:
        self._listen()  # the keyer is about to forget a text that has ended
        if (message := (name, self._entry.call)) not in self._messages[-1:]:
            self._messages.append(message)

    def _listen(self) -> None:
        before, sender, tuning = (self.stage, self.heard), self._sender, self._tuning
        place = tuning.band, tuning.mode, tuning.hz, sender.is_running, sender.can_send
        if place != self._place:
            self._place, self.stage, self.heard = place, Stage.QUIET, ""
        self._review_log()
        if not (self._entry.radio.hardware.sending or sender.keyboard):
            while self._messages:
                self._hear(*self._messages.pop(0))
        is_searching = sender.can_send and not sender.is_running and self.stage is Stage.QUIET
        if is_searching and time.monotonic() >= self._next_cq_at:
            self._next_station()
        if (self.stage, self.heard) != before:
            self._entry.notifier.changed()

    def _hear(self, name: str, typed_call: str) -> None:
        # A voice memory has no call in it, so the operator is taken to have said the typed one.
        is_cw = self._tuning.mode == "CW"
        words = self._entry.radio.hardware.sent_text.split() if is_cw else [typed_call]
        own_call = self._entry.book.settings.call
        if not name and words:
            meanings = (_MEANINGS[word] for word in words if word in _MEANINGS)
            name = next(meanings, "me" if own_call in words else "his")
        calls = [word for word in words if word != own_call]
        if self._sender.is_running:
            self._answer_runner(name, calls)
        elif self.stage is not Stage.QUIET:
            self._answer_caller(name)

    def _answer_runner(self, name: str, calls: list[str]) -> None:
        call = self.station.call
        if name in ("cq", "tu", "worked", "me"):
            if self.stage is Stage.CALLING and not self._is_worked(call):
                self.heard = call
            elif name != "me":
                self._next_station()
        elif self.stage is Stage.QUIET or not name:
            return
        elif name == "again":
            self._repeat()
        elif call in calls and name == "his":
            self._confirm()
        elif call in calls or name == "number":
            self._send_number()
        elif name == "exchange" and any(_is_miscopy(word, call) for word in calls):
            self._send_number(f"DE {call} {call}")
        else:
            self.heard = f"{call} {call}"

    def _answer_caller(self, name: str) -> None:
        if name == "me":
            self._send_number(self._entry.book.settings.call)
        elif name in ("number", "exchange") and self.stage is Stage.EXCHANGED:
            self.stage, self.heard = Stage.QUIET, f"TU {self.station.call}"
            self._next_cq_at = time.monotonic() + TUNING_SECONDS
        elif name in ("again", "his"):
            self._repeat()

    def _next_station(self) -> None:
        rules, band = self._entry.book.entry, self._tuning.band
        stations = invented_stations(rules, band, self._dice)
        self.station = next(one for one in stations if not self._is_worked(one.call))
        self.stage, self.heard = Stage.CALLING, self.station.call
        if not self._sender.is_running:
            number = rules.contest.exchange.number(self.station.number, band)
            self.heard = f"{(number and number.station_class.cq) or 'CQ TEST'} {self.heard}"

    def _send_number(self, first: str = "") -> None:
        mode = self._tuning.mode
        report = default_rst(mode).replace("9", "N" if mode == "CW" else "9")
        self.stage, self.heard = Stage.EXCHANGED, f"{first} {report} {self.station.number}".strip()

    def _confirm(self) -> None:
        if self.stage is Stage.EXCHANGED:
            self._send_number("R")
        else:
            self.heard = f"R {self.station.call}"

    def _repeat(self) -> None:
        call, number = self.station
        self.heard = f"NR {number} {number}" if self.stage is Stage.EXCHANGED else f"{call} {call}"

    def _is_worked(self, call: str) -> bool:
        return call in self._entry.book.qsos_by_call

    def _review_log(self) -> None:
        """Tell the operator if the QSO that has just been logged was copied wrongly."""
        qsos = self._entry.book.qsos
        is_new, self._qso_count = len(qsos) > self._qso_count, len(qsos)
        if is_new and self.stage is Stage.EXCHANGED:
            logged = Station(qsos[-1].call, qsos[-1].rcvd)
            if logged != self.station:
                text = _("That was {sent}, and you logged {logged}. :edit corrects it.")
                text = text.format(sent=" ".join(self.station), logged=" ".join(logged))
                self._entry.notifier.notify(text, TextStyle.WARNING, sticky=True)


def _is_miscopy(word: str, call: str) -> bool:
    return GAP not in word and SequenceMatcher(None, word, call).ratio() >= _ALIKE
