"""Sends the messages, as CW or as the rig's voice memories, and repeats the CQ."""

import asyncio
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any

from radio.controller import RadioController
from rules.common.errors import NoroshiError
from rules.common.i18n import _
from rules.model.bands import BANDS, MODES, mode_group
from tui.operating.messages import STOCK, MessageSettings, expand
from tui.operating.notifier import Notifier
from tui.operating.tuning import Qsy, Tuning

if TYPE_CHECKING:
    from tui.operating.keyboard_cw import KeyboardCw

_DRIFT = 300  # Hz that the dial may move without that being another frequency


class Sender:
    """Sends messages, and holds the Run or S&P, ESM and auto-CQ state.

    The entry line sets `macros` and `may_transmit`, since both depend on what is typed.
    """

    def __init__(
        self,
        hardware: RadioController,
        settings: MessageSettings,
        tuning: Tuning,
        notifier: Notifier,
    ) -> None:
        self._hardware, self.settings, self._tuning = hardware, settings, tuning
        self._notifier = notifier
        self.macros: Callable[[], Mapping[str, str]] = dict
        self.may_transmit: Callable[[], bool] = lambda: True
        self.on_send: Callable[[str], None] = lambda message: None
        """Told the name of each message just before it is queued, or "" for free text."""
        self.on_stop: Callable[[], None] = lambda: None
        self.keyboard: KeyboardCw | None = None
        """The line of keyboard CW, while it is open."""
        self.esm, self.is_running = settings.esm, True
        self.cq_count = 0
        """How many times auto-CQ has called; 0 while it is off."""
        self.cq_frequency: Qsy | None = None
        """Where the station last called CQ or logged a QSO in Run."""
        self._configured = [settings.esm, hardware.wpm]
        self._began_on, self._began_at = (tuning.band, tuning.mode), 0
        self._next_cq: asyncio.TimerHandle | None = None
        self._interruptions = hardware.interruptions

    @property
    def can_send(self) -> bool:
        """Whether the message keys can do anything in the current mode."""
        if not self.may_transmit():
            return False
        if self._tuning.mode == "CW":
            return self._hardware.keyer_status is not None
        return mode_group(self._tuning.mode) == "phone" and self._hardware.can_play

    @property
    def could_use_esm(self) -> bool:
        return self._hardware.keyer_status is not None and self.can_send

    @property
    def is_on_air(self) -> bool:
        return self._hardware.sending or self.cq_count > 0

    @property
    def is_on_cq_frequency(self) -> bool:
        cq, hz = self.cq_frequency, self._tuning.receive_hz
        return bool(cq and cq.hz and hz and abs(cq.hz - hz) <= _DRIFT)

    def note_cq_frequency(self) -> None:
        self.cq_frequency = Qsy(self._tuning.band, self._tuning.mode, self._tuning.receive_hz)

    def send(self, message: str, first: str = "") -> None:
        """Send a message by its name. In CW, the text `first` goes before it."""
        if self._tuning.mode == "CW" or not self.may_transmit():
            self.send_text(f"{first} {self.settings.messages[message]}", message)
        elif self.can_send:
            self._begin(message)
            self._hardware.play(list(STOCK).index(message) + 1)
        else:
            raise NoroshiError(
                _("Nothing can be sent in {mode} here.").format(mode=self._tuning.mode)
            )

    def send_text(self, text: str, message: str = "") -> None:
        """Send text with macros as CW. `message` is its name, if it has one."""
        if self.keyboard:
            self.keyboard.finish()  # a word that was typed first goes out first
        self._begin_cw(message)
        try:
            self._hardware.send(expand(text, self.macros()))
        except ValueError as error:
            raise NoroshiError(str(error)) from error

    def open_keyboard(self) -> None:
        from tui.operating.keyboard_cw import KeyboardCw

        self.keyboard = KeyboardCw(self._hardware, self._begin_cw)

    def close_keyboard(self) -> None:
        """Close the line of keyboard CW, and let what has been typed in it go out."""
        keyboard, self.keyboard = self.keyboard, None
        if keyboard:
            keyboard.finish()

    def stop(self) -> bool:
        """Stop sending and end auto-CQ. Returns True if there was anything to stop."""
        was_on = self.is_on_air
        self._hardware.stop()
        self._end_auto_cq()
        if was_on:
            self.on_stop()
        return was_on

    def auto_cq(self, count: int = 0) -> None:
        self._end_auto_cq()
        self.is_running, self._interruptions = True, self._hardware.interruptions
        self.send("cq")
        self.cq_count = count + 1 if self._hardware.sending else 0

    def hardware_changed(self) -> None:
        """Stop after a change of band or mode, and repeat or end auto-CQ."""
        tuning, links = self._tuning, (self._hardware.keyer_status, self._hardware.rig_status)
        if (tuning.band, tuning.mode) != self._began_on and self.is_on_air:
            self.stop()  # the antenna may be wrong now
        if not self.cq_count:
            return
        has_moved = abs((tuning.hz or 0) - self._began_at) > _DRIFT
        is_interrupted = self._hardware.interruptions != self._interruptions
        if has_moved or is_interrupted or any(link and not link.ok for link in links):
            # Nothing may start by itself elsewhere, over the paddle, or after a reconnect.
            self._end_auto_cq()
        elif not (self._hardware.sending or self._next_cq):
            if self.cq_count >= self.settings.cq_repeats:
                self._notifier.notify(
                    _("Auto-CQ ended after {count} calls.").format(count=self.cq_count)
                )
                self._end_auto_cq()
            else:
                gap, loop = self.settings.cq_gap_ms / 1000, asyncio.get_running_loop()
                self._next_cq = loop.call_later(gap, self.auto_cq, self.cq_count)

    def change_settings(self, settings: MessageSettings) -> None:
        """Use other messages. ESM stays as it was switched, unless its setting is new."""
        if settings.esm != self.settings.esm:
            self.esm, self._configured = settings.esm, [settings.esm, self._configured[1]]
        self.settings = settings

    def note_configured_speed(self) -> None:
        """Note that the keyer now has the speed of the settings, which `restore` compares."""
        self._configured = [self._configured[0], self._hardware.wpm]

    def to_state(self) -> dict[str, Any]:
        now = [self.esm, self._hardware.wpm]
        cq = self.cq_frequency
        return {"running": self.is_running, "settings": self._configured, "now": now, "cq": cq}

    def restore(self, state: Mapping[str, Any]) -> None:
        self.is_running = bool(state["running"])
        # A value that has been changed in the settings since then wins over the saved one.
        if state["settings"][0] == self._configured[0]:
            self.esm = bool(state["now"][0])
        if state["settings"][1] == self._configured[1] != state["now"][1]:
            self._hardware.set_speed(int(state["now"][1]))
        match state.get("cq"):
            case [str(band), str(mode), int() | None as hz] if band in BANDS and mode in MODES:
                self.cq_frequency = Qsy(band, mode, hz)

    def _begin_cw(self, message: str = "") -> None:
        """Raise NoroshiError with the reason if no CW can be sent now."""
        if not self.may_transmit():
            raise NoroshiError(_("Nothing is sent from a paper log or a listener's log."))
        if self._hardware.keyer_status is None:
            raise NoroshiError(_("There is no keyer. Choose one with :rig."))
        if self._tuning.mode != "CW":
            raise NoroshiError(_("CW is sent only in CW mode."))
        self._begin(message)

    def _begin(self, message: str) -> None:
        self.on_send(message)
        if message == "cq":
            self.note_cq_frequency()
        self._began_on = self._tuning.band, self._tuning.mode
        self._began_at = self._tuning.hz or 0

    def _end_auto_cq(self) -> None:
        if self._next_cq:
            self._next_cq.cancel()
        self.cq_count, self._next_cq = 0, None
