"""Sends the messages, as CW or as the rig's voice memories, and repeats the CQ."""

import asyncio
from collections.abc import Callable, Mapping
from typing import Any

from radio.controller import RadioController
from rules.common.errors import NoroshiError
from rules.common.i18n import _
from rules.model.bands import mode_group
from tui.operating.dial import Dial
from tui.operating.messages import STOCK, Sending, expand

_DRIFT = 300  # Hz that the dial may move without that being another frequency


class Sender:
    def __init__(
        self,
        station: RadioController,
        sending: Sending,
        dial: Dial,
        macros: Callable[[], Mapping[str, str]],
        tell: Callable[[str], None],
    ) -> None:
        self._station, self._sending, self._dial = station, sending, dial
        self._macros, self._tell = macros, tell
        self.is_muted: Callable[[], bool] = lambda: False
        self.esm, self.is_running = sending.esm, True
        self.cq_count = 0
        """How many times auto-CQ has called; 0 while it is off."""
        self._settings = [sending.esm, station.wpm]
        self._began_on, self._began_at = (dial.band, dial.mode), 0
        self._next_cq: asyncio.TimerHandle | None = None

    @property
    def is_able(self) -> bool:
        if self.is_muted():
            return False
        if self._dial.mode == "CW":
            return self._station.keyer_link is not None
        return mode_group(self._dial.mode) == "phone" and self._station.can_play

    @property
    def could_use_esm(self) -> bool:
        return self._station.keyer_link is not None and self.is_able

    @property
    def is_on_air(self) -> bool:
        return self._station.sending or self.cq_count > 0

    def send(self, message: str, first: str = "") -> None:
        """`first` goes before the message, in CW."""
        if self._dial.mode == "CW" or self.is_muted():
            self.send_text(f"{first} {self._sending.messages[message]}")
        elif self.is_able:
            self._begin()
            self._station.play(list(STOCK).index(message) + 1)
        else:
            raise NoroshiError(
                _("Nothing can be sent in {mode} here.").format(mode=self._dial.mode)
            )

    def send_text(self, text: str) -> None:
        if self.is_muted():
            raise NoroshiError(_("Nothing is sent from a paper log or a listener's log."))
        if self._station.keyer_link is None:
            raise NoroshiError(
                _("There is no keyer. Start with --keyer, or set one in the settings.")
            )
        if self._dial.mode != "CW":
            raise NoroshiError(_("CW is sent only in CW mode."))
        self._begin()
        try:
            self._station.send(expand(text, self._macros()))
        except ValueError as error:
            raise NoroshiError(str(error)) from error

    def stop(self) -> bool:
        """True if there was anything to stop."""
        was_on = self.is_on_air
        self._station.stop()
        self._end_auto_cq()
        return was_on

    def auto_cq(self, count: int = 0) -> None:
        self._end_auto_cq()
        self.is_running = True
        self.send("cq")
        self.cq_count = count + 1 if self._station.sending else 0

    def station_changed(self) -> None:
        dial, links = self._dial, (self._station.keyer_link, self._station.rig_link)
        if (dial.band, dial.mode) != self._began_on and self.is_on_air:
            self.stop()  # the antenna may be wrong now
        if not self.cq_count:
            return
        has_moved = abs((dial.hz or 0) - self._began_at) > _DRIFT
        if has_moved or any(link and not link.ok for link in links):
            self._end_auto_cq()  # nothing may start by itself elsewhere, or after a reconnect
        elif not (self._station.sending or self._next_cq):
            if self.cq_count >= self._sending.cq_repeats:
                self._tell(_("Auto-CQ ended after {count} calls.").format(count=self.cq_count))
                self._end_auto_cq()
            else:
                gap, loop = self._sending.cq_gap_ms / 1000, asyncio.get_running_loop()
                self._next_cq = loop.call_later(gap, self.auto_cq, self.cq_count)

    def to_state(self) -> dict[str, Any]:
        now = [self.esm, self._station.wpm]
        return {"running": self.is_running, "settings": self._settings, "now": now}

    def restore(self, state: Mapping[str, Any]) -> None:
        self.is_running = bool(state["running"])
        # A change to the settings since then is the later word.
        if state["settings"][0] == self._settings[0]:
            self.esm = bool(state["now"][0])
        if state["settings"][1] == self._settings[1] != state["now"][1]:
            self._station.set_speed(int(state["now"][1]))

    def _begin(self) -> None:
        self._began_on, self._began_at = (self._dial.band, self._dial.mode), self._dial.hz or 0

    def _end_auto_cq(self) -> None:
        if self._next_cq:
            self._next_cq.cancel()
        self.cq_count, self._next_cq = 0, None
