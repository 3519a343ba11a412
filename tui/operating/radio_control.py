"""The rig and the keyer of one position."""

import asyncio
from typing import TYPE_CHECKING

from radio.controller import RadioController
from rules.common.i18n import _
from rules.model.bands import band_label
from rules.model.entry import Entry
from tui.operating.messages import MessageSettings, zlog_macro_problem
from tui.operating.notifier import Notifier
from tui.operating.radio_settings import RadioSettings
from tui.operating.sender import Sender
from tui.operating.tmux import watch_for_drop
from tui.operating.tuning import Qsy, Tuning
from tui.text.lines import TextStyle

if TYPE_CHECKING:
    from radio.doctor import Diagnosis


class RadioControl:
    """Ties the hardware to the current band and mode, and to the sending of messages."""

    def __init__(
        self, settings: RadioSettings, messages: MessageSettings, entry: Entry, notifier: Notifier
    ) -> None:
        self.settings = settings
        self.hardware = RadioController(
            settings.rig, settings.keyer, settings.options, self._hardware_changed
        )
        self.tuning = Tuning(entry, self.hardware, settings.transverters)
        self.sender = Sender(self.hardware, messages, self.tuning, notifier)
        self._notifier = notifier
        self._has_heard_rig = self._is_closed = False
        self._testing = asyncio.Lock()
        self._tmux_watch: asyncio.Task[None] | None = None

    def start(self) -> None:
        self.hardware.start()
        sender = self.sender
        self._tmux_watch = asyncio.create_task(
            watch_for_drop(lambda: sender.is_on_air, sender.stop)
        )

    async def close(self) -> None:
        self._is_closed = True
        if self._tmux_watch:
            self._tmux_watch.cancel()
        await self.hardware.close()

    def change(self, settings: RadioSettings) -> None:
        """Stop sending, and go over to another rig or keyer. The speed stays unless it is new."""
        old, wpm = self.settings, self.hardware.wpm
        self.sender.stop()
        if not settings.connects_like(old):
            self.hardware.replace_devices(settings.rig, settings.keyer, settings.options)
        self.settings = settings
        self.hardware.set_speed(settings.options.wpm)
        self.sender.note_configured_speed()
        if settings.options.wpm == old.options.wpm:
            self.hardware.set_speed(wpm)
        if settings.rig != old.rig:
            self._has_heard_rig, self.tuning.hz = False, None
        self._hardware_changed()

    async def test(self, settings: RadioSettings) -> "list[Diagnosis]":
        """Test a rig and a keyer without sending. Those in use give way, and then come back."""
        from radio.doctor import check_connected, check_devices

        devices = settings.rig, settings.keyer, settings.options
        async with self._testing:
            if settings.connects_like(self.settings):
                return await check_connected(*devices, self.hardware)
            self.sender.stop()
            try:
                await self.hardware.close()
                self._hardware_changed()
                return await check_devices(*devices)
            finally:
                if not self._is_closed:
                    self.hardware.start()

    def qsy(self, to: Qsy, entry: Entry) -> None:
        """Stop sending, change band, frequency or mode, and say where the station now is."""
        self.sender.stop()
        self.tuning.move(to, entry)
        # A confirmation would hide the warning until the next key, which may send a CQ.
        if warnings := self.tuning.warnings(entry):
            self._notifier.notify(warnings[0], TextStyle.WARNING)
        else:
            self._notifier.notify(f"{band_label(self.tuning.band)} {self.tuning.mode}")

    def warnings(self, entry: Entry) -> list[str]:
        devices = ((_("Rig"), self.hardware.rig_status), (_("Keyer"), self.hardware.keyer_status))
        return [
            *(f"{name}: {status.problem}" for name, status in devices if status and status.problem),
            *self.tuning.warnings(entry),
            zlog_macro_problem("".join(self.sender.settings.messages.values())),
        ]

    def _hardware_changed(self) -> None:
        tuning, was_down = self.tuning, not self.tuning.has_rig
        before = (tuning.band, tuning.mode)
        tuning.follow_rig()
        if was_down and self._has_heard_rig and (tuning.band, tuning.mode) != before:
            text = _("The rig is back, and QSOs are logged on its {band} {mode}.")
            text = text.format(band=band_label(tuning.band), mode=tuning.mode)
            self._notifier.notify(text, TextStyle.ALERT, sticky=True)
        self._has_heard_rig |= tuning.has_rig
        self.sender.hardware_changed()
        if notice := self.hardware.take_notice():
            self._notifier.notify(notice, TextStyle.WARNING)
        self._notifier.changed()
