"""The rig's own keyer, given text by CAT."""

import asyncio
import contextlib

from radio.cat.base import Cat, TextBufferSpec
from radio.cat.rig import Rig
from radio.errors import PortLostError, RefusedError
from radio.i18n import _
from radio.keyers.paced import PacedKeyer
from radio.spec import SPEEDS, RadioOptions
from radio.status import DeviceStatus, StatusEvents

FULL_BUFFER_TRIES = 30


class CatKeyer(PacedKeyer):
    def __init__(self, rig: Rig, options: RadioOptions, bulletin: StatusEvents) -> None:
        self.speeds = rig.model.speeds or SPEEDS
        super().__init__(options, bulletin)
        self._rig = rig
        rig.on_down.append(lambda: self._cut_short(rig.link.problem))

    @property
    def link(self) -> DeviceStatus:
        return self._rig.link

    def _cat(self) -> Cat:
        if self._rig.cat is None:
            raise PortLostError(self._rig.link.problem)
        return self._rig.cat

    def _feed(self) -> TextBufferSpec:
        return self._cat().feed

    async def _hand_over(self, text: str, first: bool) -> None:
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

    def _tell_speed(self) -> None:
        self._rig.set_speed(self.wpm)
