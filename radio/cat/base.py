"""What the station asks of a rig, in any protocol."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import NamedTuple

from radio.errors import RefusedError
from radio.i18n import _
from radio.status import RigState


class TextBufferSpec(NamedTuple):
    """How a device that makes its own Morse wants to be given text."""

    size: int  # characters in one piece
    spelling: Mapping[str, str]  # its way of writing prosigns; "" for a letter it lacks
    buffered: bool = True  # takes the next piece while it is still sending


def unsupported() -> RefusedError:
    return RefusedError(_("The rig cannot do that."))


class Cat(ABC):
    poll_seconds = 0.17  # with a slow reply on top, a change still shows within 250 ms
    feed = TextBufferSpec(24, {})

    @abstractmethod
    async def identify(self) -> None:
        """Make sure, with harmless bytes, that this is the rig the operator named."""

    @abstractmethod
    async def read(self) -> RigState: ...

    @abstractmethod
    async def set_hz(self, hz: int) -> None: ...

    @abstractmethod
    async def set_mode(self, mode: str) -> None:
        """Takes the station's mode names, with LSB or USB in place of SSB."""

    async def set_speed(self, wpm: int) -> None:
        raise unsupported()

    async def send_cw(self, text: str) -> None:
        raise unsupported()

    async def play(self, memory: int, limit: float) -> None:
        """Start a voice memory, to be stopped after limit seconds unless `played` is called."""
        raise unsupported()

    @abstractmethod
    def played(self) -> None: ...

    async def transmitting(self) -> bool:
        raise unsupported()

    @abstractmethod
    def abort(self, what: str) -> None:
        """Stop "cw" or "voice" without waiting for a turn on the wire. Never raises."""
