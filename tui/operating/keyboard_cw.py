"""Keyboard CW: a line in which each character is keyed as it is typed."""

import re
from collections.abc import Callable

from radio.controller import RadioController
from radio.keyers import morse
from rules.common.errors import NoroshiError
from rules.common.i18n import _

_PROSIGNS = [letter for letter in morse.CODE if letter.startswith("<")]
_LAST_LETTER = re.compile(r"(<[A-Z]*>?|.)\Z")
_LONGEST_WORD = 24


class KeyboardCw:
    """Passes typed characters to the keyer, which holds the text and its progress.

    A keyer that cannot join letters is given a word at a time, so that no word is torn apart.
    `prepare` is called before anything is sent, and raises NoroshiError if nothing may be.
    """

    def __init__(self, hardware: RadioController, prepare: Callable[[], None]) -> None:
        self._hardware, self._prepare = hardware, prepare
        self._held = ""
        """Not given to the keyer yet: a space, a prosign that is half typed, or a word."""
        prepare()
        hardware.clear_text()

    @property
    def is_by_word(self) -> bool:
        return not self._hardware.joins_letters

    @property
    def sent(self) -> str:
        return self._hardware.sent_text

    @property
    def waiting(self) -> str:
        return self._hardware.unsent_text + self._held

    def press(self, key: str) -> bool:
        """Key a character or take one back. Returns False for any other key."""
        if key == "backspace":
            if not self._take_back() and (self.sent or self.waiting):
                raise NoroshiError(_("Too late: the keyer has that already."))
        elif key == "ctrl+u":
            while self._take_back():
                pass
        elif len(key) == 1:
            self._type(key.upper() if key.isascii() else key)
        else:
            return False
        return True

    def finish(self) -> None:
        """Send the word that is still held, without any half-typed prosign."""
        self._held = self._held.removesuffix(self._begun_prosign)
        if self._held.strip():
            self._prepare()
            self._hardware.send_typed(self._held)
        self._held = ""

    @property
    def _begun_prosign(self) -> str:
        start = self._held.rfind("<")
        return "" if start < 0 or ">" in self._held[start:] else self._held[start:]

    def _type(self, character: str) -> None:
        self._prepare()
        if self._begun_prosign or character == "<":
            prosign = self._begun_prosign + character
            if not any(known.startswith(prosign) for known in _PROSIGNS):
                raise NoroshiError(_("The prosigns are {all}.").format(all=" ".join(_PROSIGNS)))
        elif character == " ":
            self.finish()
        elif not (character.isascii() and morse.letters(character)):
            raise NoroshiError(_("{character} cannot be sent in CW.").format(character=character))
        self._held += character
        is_due = not self.is_by_word or len(self._held) > _LONGEST_WORD
        if is_due and character != " " and not self._begun_prosign:
            self.finish()

    def _take_back(self) -> bool:
        text = self._held or "".join(self._hardware.take_back())
        self._held = _LAST_LETTER.sub("", text)
        return bool(text)
