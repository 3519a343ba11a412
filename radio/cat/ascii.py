"""The base of Yaesu's and Kenwood's text protocols: two letters, parameters and a semicolon."""

import re
from functools import partial

from radio.cat.transport import CatTransport, refused
from radio.errors import RadioError, RefusedError
from radio.i18n import _
from radio.rig_models import MODELS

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


def match_end(pattern: str, frame: bytes) -> re.Match[str] | None:
    """Match the end of a frame, since noise may have been glued to its front."""
    if frame in ERRORS:
        raise refused()
    return re.search(pattern + r"\Z", frame.decode("latin-1"), re.ASCII)


def first_group(pattern: str, frame: bytes) -> str | None:
    """Return the first group of `pattern` at the end of a frame, or None."""
    found = match_end(pattern, frame)
    return found[1] if found else None


class AsciiCat(CatTransport):
    """A CAT driver whose commands and replies are text ending in a semicolon."""

    id_digits: int
    rig_id = ""
    """The rig's answer to `ID;`, once it has been identified."""

    @staticmethod
    def split(data: bytes) -> tuple[list[bytes], bytes]:
        *frames, rest = data.split(b";")
        return frames, rest

    def pieces(self, request: bytes) -> list[bytes]:
        return [command + b";" for command in self.split(request)[0]]

    async def identify(self) -> None:
        # The same letters mean different things: `TX;` asks a Yaesu and keys a Kenwood.
        # So `ID;` goes first, with no resynchronising before it.
        self._in_sync = True
        answer = await self.get("ID;", r"ID(\d{3,4})")
        rows = [row for row in MODELS.values() if answer in row.ids]
        if rows and rows[0].may_be_misnamed and rows[0].protocol == self.model.protocol:
            self.model = rows[0]
        models = [row.name for row in rows]
        if self.model.name in models or (not models and len(answer) == self.id_digits):
            self._in_sync = False  # answers to earlier tries may still be coming
            self.rig_id = answer
            return
        problem = _("The rig says that it is {found}, not {model}.")
        found = "/".join(models) or f"ID{answer}"
        raise RadioError(problem.format(found=found, model=self.model.name))

    async def set_speed(self, wpm: int) -> None:
        await self.set(f"KS{wpm:03d};")

    async def get(self, request: str, pattern: str) -> str:
        """Send a query, and return the first group of `pattern` in its reply."""
        return await self.request(request.encode("ascii"), partial(first_group, pattern))

    async def get_optional(self, name: str) -> str:
        """Return the digit with which the rig answers a query such as `ST;`, or else "0"."""
        return await self.optional(name, partial(self.get, f"{name};", name + r"(\d)"), "0")

    async def set(self, command: str) -> None:
        """Send a command. Success has no reply, so `ID;` follows to show that no error came."""
        try:
            await self.get(command + "ID;", r"ID(\d+)")
        except RefusedError:
            self._in_sync = False  # the ID is still on its way
            raise
