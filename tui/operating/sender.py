"""Sends the messages, as CW or as the rig's voice memories, and repeats the CQ."""

import asyncio
from collections.abc import Callable, Mapping

from radio.station import Station
from rules.bands import mode_group
from rules.errors import NoroshiError
from rules.words import _
from tui.operating.messages import STOCK, Sending, expand


class Sender:
    def __init__(
        self,
        station: Station,
        sending: Sending,
        mode: Callable[[], str],
        macros: Callable[[], Mapping[str, str]],
        tell: Callable[[str], None],
    ) -> None:
        self._station, self._sending = station, sending
        self._mode, self._macros, self._tell = mode, macros, tell
        self.esm, self.is_running = sending.esm, True
        self.cq_count = 0
        """How many times auto-CQ has called; 0 while it is off."""
        self._cq_mode = ""
        self._next_cq: asyncio.TimerHandle | None = None

    @property
    def is_able(self) -> bool:
        if self._mode() == "CW":
            return self._station.keyer_link is not None
        return mode_group(self._mode()) == "phone" and self._station.can_play

    @property
    def enter_sends(self) -> bool:
        return self.esm and self._station.keyer_link is not None and self.is_able

    def send(self, message: str, first: str = "") -> None:
        """`first` goes before the message, in CW."""
        if self._mode() == "CW":
            self.send_text(f"{first} {self._sending.messages[message]}")
        elif self.is_able:
            self._station.play(list(STOCK).index(message) + 1)
        else:
            raise NoroshiError(_("Nothing can be sent in {mode} here.").format(mode=self._mode()))

    def send_text(self, text: str) -> None:
        if self._station.keyer_link is None:
            raise NoroshiError(
                _("There is no keyer. Start with --keyer, or set one in the settings.")
            )
        if self._mode() != "CW":
            raise NoroshiError(_("CW is sent only in CW mode."))
        try:
            self._station.send(expand(text, self._macros()))
        except ValueError as error:
            raise NoroshiError(str(error)) from error

    def stop(self) -> bool:
        """True if there was anything to stop."""
        was_on = self._station.sending or self.cq_count > 0
        self._station.stop()
        self._end_auto_cq()
        return was_on

    def auto_cq(self) -> None:
        self.is_running, self._cq_mode = True, self._mode()
        self.send("cq")
        self.cq_count = 1 if self._station.sending else 0

    def station_changed(self) -> None:
        if not self.cq_count:
            return
        links = (self._station.keyer_link, self._station.rig_link)
        if self._mode() != self._cq_mode or any(link and not link.ok for link in links):
            self._end_auto_cq()  # nothing may start again by itself after a reconnect
        elif not (self._station.sending or self._next_cq):
            if self.cq_count >= self._sending.cq_repeats:
                self._tell(_("Auto-CQ ended after {count} calls.").format(count=self.cq_count))
                self._end_auto_cq()
            else:
                gap = self._sending.cq_gap_ms / 1000
                self._next_cq = asyncio.get_running_loop().call_later(gap, self._call_again)

    def _call_again(self) -> None:
        count = self.cq_count
        self._end_auto_cq()
        if self._mode() == self._cq_mode:
            self.send("cq")
            self.cq_count = count + 1 if self._station.sending else 0

    def _end_auto_cq(self) -> None:
        if self._next_cq:
            self._next_cq.cancel()
        self.cq_count, self._next_cq = 0, None
