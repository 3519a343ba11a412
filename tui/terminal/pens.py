"""Pens: Rich styles reduced to the 16 standard colours, each named by one character."""

import os
from functools import lru_cache

from rich.color import Color, ColorSystem
from rich.style import Style

PLAIN = " "

_ATTRIBUTES = {"bold": "1", "underline": "4", "reverse": "7"}
_Parts = tuple[tuple[str, ...], tuple[str, ...], tuple[str, ...]]
"""The codes for the attributes, the text colour and the background colour."""


class Pens:
    """Gives each distinct style a character, so that a row's styles can be one string."""

    def __init__(self) -> None:
        self._has_colour = not os.environ.get("NO_COLOR")
        self._by_code = {"": PLAIN}
        self._parts: dict[str, _Parts] = {PLAIN: ((), (), ())}
        self.blanks = {PLAIN: ""}
        """What a space looks like in each pen. Pens with equal values give the same space."""
        self.pen_for = lru_cache(maxsize=512)(self._pen_for)

    def change(self, old: str, new: str) -> str:
        """Return the escape sequence from one pen to another, without a reset if it only adds."""
        was, now = self._parts[old], self._parts[new]
        codes = [code for part in now for code in part]
        only_adds = set(was[0]) <= set(now[0]) and all(
            b or not a for a, b in zip(was, now, strict=True)
        )
        if only_adds:
            return (
                f"\x1b[{';'.join(code for code in codes if not any(code in part for part in was))}m"
            )
        return f"\x1b[{';'.join(['0', *codes]) if codes else ''}m"

    def _pen_for(self, style: Style | None) -> str:
        style = style or Style.null()
        attributes = tuple(code for name, code in _ATTRIBUTES.items() if getattr(style, name))
        text, background = self._colour(style.color, True), self._colour(style.bgcolor, False)
        code = ";".join([*attributes, *text, *background])
        if code not in self._by_code:
            pen = self._by_code[code] = chr(ord(PLAIN) + len(self._by_code))
            self._parts[pen] = attributes, text, background
            self.blanks[pen] = code if style.reverse or style.underline else "".join(background)
        return self._by_code[code]

    def _colour(self, colour: Color | None, is_text: bool) -> tuple[str, ...]:
        if colour is None or colour.is_default or not self._has_colour:
            return ()
        return colour.downgrade(ColorSystem.STANDARD).get_ansi_codes(is_text)
