"""What Yaesu's and Kenwood's text protocols share: two letters, parameters and a semicolon."""

import re
from abc import abstractmethod
from collections.abc import Callable
from functools import partial

from radio.cat.models import MODELS
from radio.cat.transport import CatTransport, refused
from radio.errors import RadioError, RefusedError
from radio.i18n import _
from radio.status import RigState

ERRORS = (b"?", b"E", b"O")
COMMON_MODES = {
    "1": "LSB",
    "2": "USB",
    "3": "CW",
    "4": "FM",
    "5": "AM",
    "6": "RTTY",
    "7": "CW",
    "9": "RTTY",
}


def find(pattern: str, frame: bytes) -> re.Match[str] | None:
    """Match the end of a frame, since noise may have been glued to its front."""
    if frame in ERRORS:
        raise refused()
    return re.search(pattern + r"\Z", frame.decode("latin-1"), re.ASCII)


def field(pattern: str, frame: bytes) -> str | None:
    found = find(pattern, frame)
    return found[1] if found else None


class AsciiCat(CatTransport):
    id_digits: int

    @staticmethod
    def split(data: bytes) -> tuple[list[bytes], bytes]:
        *frames, rest = data.split(b";")
        return frames, rest

    @abstractmethod
    def parse_status(self, frame: bytes) -> RigState | None:
        """Read the reply to `IF;`."""

    def probe(self) -> tuple[bytes, Callable[[bytes], object]]:
        return b"IF;", self.parse_status

    async def identify(self) -> None:
        # The same letters mean different things: `TX;` asks a Yaesu and keys a Kenwood.
        # So `ID;` goes first, with no catching up before it.
        self._in_step = True
        answer = await self.get("ID;", r"ID(\d{3,4})")
        others = [row.name for row in MODELS.values() if answer in row.ids]
        if self.model.name in others or (not others and len(answer) == self.id_digits):
            self._in_step = False  # answers to earlier tries may still be coming
            return
        problem = _("The rig says that it is {found}, not {model}.")
        found = "/".join(others) or f"ID{answer}"
        raise RadioError(problem.format(found=found, model=self.model.name))

    async def read(self) -> RigState:
        return await self.ask(b"IF;", self.parse_status)

    async def set_speed(self, wpm: int) -> None:
        await self.set(f"KS{wpm:03d};")

    async def get(self, request: str, pattern: str) -> str:
        return await self.ask(request.encode("ascii"), partial(field, pattern))

    async def set(self, command: str) -> None:
        """An accepted command has no reply, so `ID;` follows to show that none is coming."""
        try:
            await self.get(command + "ID;", r"ID(\d+)")
        except RefusedError:
            self._in_step = False  # the ID is still on its way
            raise
