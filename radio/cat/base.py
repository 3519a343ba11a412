"""The interface that every CAT driver implements."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import NamedTuple

from radio.errors import RefusedError
from radio.i18n import _
from radio.rig_models import RigModel
from radio.spec import RadioOptions
from radio.status import RigState


class TextBufferSpec(NamedTuple):
    """The size and conventions of the text buffer of a device that makes its own Morse."""

    size: int  # characters in one chunk
    substitutions: Mapping[str, str]  # its way of writing prosigns; "" for a letter it lacks
    buffered: bool = True  # takes the next chunk while it is still sending
    joins: bool = True  # puts no word gap between two chunks, so a word can be split
    leading_space: bool = True  # keys a space at the start of a chunk


def unsupported() -> RefusedError:
    return RefusedError(_("The rig cannot do that."))


def silence_text(model: RigModel, options: RadioOptions) -> str:
    """Say that the rig does not answer, with the likeliest cause for a rig that waits for RTS."""
    if model.rts_menu is None or options.cat_rts:
        return _("The rig does not answer.")
    if model.rts_menu:
        text = _("The rig does not answer. Disable its {menu}, or set cat_rts.")
        return text.format(menu=model.rts_menu)
    return _("The rig does not answer. It may need RTS: set cat_rts.")


class CatDriver(ABC):
    """The commands that Noroshi gives a rig, in any protocol.

    A method raises RefusedError if the rig rejects it or lacks the feature, and NoReplyError if the
    rig does not answer.
    """

    poll_seconds = 0.17  # with a slow reply on top, a change still shows within 250 ms
    text_buffer = TextBufferSpec(24, {})

    @abstractmethod
    async def identify(self) -> None:
        """Check, with harmless commands, that the rig is the configured model."""

    @abstractmethod
    async def read(self) -> RigState: ...

    @abstractmethod
    async def set_hz(self, hz: int) -> None: ...

    @abstractmethod
    async def set_mode(self, mode: str) -> None:
        """Set one of `radio.status.MODES`, with LSB or USB in place of SSB."""

    async def set_speed(self, wpm: int) -> None:
        raise unsupported()

    async def send_cw(self, text: str) -> None:
        """Give the rig's keyer one chunk of text that fits `text_buffer`."""
        raise unsupported()

    async def play(self, memory: int, limit: float) -> None:
        """Start a voice memory, which is stopped after `limit` seconds at the latest."""
        raise unsupported()

    @abstractmethod
    def cancel_voice_limit(self) -> None:
        """Cancel the time limit of a voice memory that has ended."""

    async def transmitting(self) -> bool:
        raise unsupported()

    async def query(self, command: bytes) -> bytes:
        """Send a command of the rig's own protocol that only reads, and return the reply's data."""
        raise unsupported()

    @abstractmethod
    def abort(self, kind: str) -> None:
        """Stop "cw" or "voice" without waiting for a request in progress. Never raises."""
