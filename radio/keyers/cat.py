"""CW through the rig's built-in keyer."""

import asyncio
import contextlib

from radio.cat.base import CatDriver, TextBufferSpec
from radio.cat.rig import Rig
from radio.errors import PortLostError, RefusedError
from radio.i18n import _
from radio.keyers.paced import PacedKeyer
from radio.spec import SPEEDS, RadioOptions
from radio.status import DeviceStatus, StatusEvents

FULL_BUFFER_TRIES = 30


class CatKeyer(PacedKeyer):
    """Sends CW as text over the rig's CAT connection, whose status it shares."""

    def __init__(self, rig: Rig, options: RadioOptions, events: StatusEvents) -> None:
        self.speeds = rig.model.speeds or SPEEDS
        super().__init__(options, events)
        self._rig = rig
        rig.on_down.append(lambda: self._interrupt(rig.status.problem))

    @property
    def status(self) -> DeviceStatus:
        return self._rig.status

    def _cat(self) -> CatDriver:
        if self._rig.cat is None:
            raise PortLostError(self._rig.status.problem)
        return self._rig.cat

    def _text_buffer(self) -> TextBufferSpec:
        return (self._rig.cat or CatDriver).text_buffer

    async def _send_chunk(self, text: str, first: bool) -> None:
        cat = self._cat()
        if first:
            # The rig's speed knob may have been turned, and the pacing relies on our speed.
            with contextlib.suppress(RefusedError):
                await cat.set_speed(self.wpm)
        # In mid-message a refusal means a full buffer.
        for _try in range(2 if first else FULL_BUFFER_TRIES):
            with contextlib.suppress(RefusedError):
                return await cat.send_cw(text)
            await asyncio.sleep(0.1)
        raise RefusedError(_("The rig refused. Is it in CW mode with break-in on?"))

    def _abort(self) -> None:
        if self._rig.cat:
            self._rig.cat.abort("cw")

    def _send_speed(self) -> None:
        self._rig.set_speed(self.wpm)
