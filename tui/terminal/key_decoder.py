"""Turns a terminal's bytes into keys, however a slow link splits them.

A key is one printable character, or a name such as `enter`, `f1` or `ctrl+w`.
"""

import re

STOP = "stop"
"""Given for an Esc byte at once, before it is known whether a sequence follows."""
NARROW_GRAPHICS, WIDE_GRAPHICS = "narrow graphics", "wide graphics"
"""Given for the cursor position reports after a box-drawing character of one cell, or two."""

_ESC = 0x1B
_CONTROLS = {8: "backspace", 9: "tab", 10: "enter", 13: "enter", 127: "backspace"}
_CONTROLS |= {n: f"ctrl+{chr(n + 96)}" for n in range(1, 27) if n not in _CONTROLS}

_FUNCTION = dict(zip("PQRS", ("f1", "f2", "f3", "f4"), strict=True))
_MOVES = dict(zip("ABCDHF", ("up", "down", "right", "left", "home", "end"), strict=True))
_F_NUMBERS = (11, 12, 13, 14, 15, 17, 18, 19, 20, 21, 23, 24)
_SEQUENCES = {
    **{start + final: key for start in "[O" for final, key in _MOVES.items()},
    **{f"O{final}": key for final, key in _FUNCTION.items()},
    **{f"[[{final}": f"f{n}" for n, final in enumerate("ABCDE", 1)},  # the Linux console
    **{f"[{number}~": f"f{n}" for n, number in enumerate(_F_NUMBERS, 1)},
    **{"[1~": "home", "[2~": "insert", "[3~": "delete", "[4~": "end", "[5~": "pageup"},
    **{"[6~": "pagedown", "[7~": "home", "[8~": "end", "[Z": "shift+tab", "OM": "enter"},
}
NAMED_KEYS = frozenset((*_CONTROLS.values(), *_SEQUENCES.values()))
_SEQUENCES |= {"[1;2R": NARROW_GRAPHICS, "[1;3R": WIDE_GRAPHICS}

_WHOLE = re.compile(rb"\[\[[A-E]|\[[0-?]{0,32}[ -/]?[@-Z\\-~]|O[A-DFHMP-S]")
_BEGUN = re.compile(rb"\[\[|\[[0-?]{0,32}[ -/]?|O")
_ESCAPE_AFTER = 0.3
_LETTER_AFTER = 1.0
_LONGEST_STALL = 30.0


class KeyDecoder:
    """Decodes bytes, and never raises.

    After `feed`, call `expire` once `timeout` seconds pass with no input.
    """

    def __init__(self) -> None:
        self._held = b""
        self._given: list[str] = []
        """The keys already given for the bytes that are held."""
        self._last_input = 0.0
        self._after_return = False

    @property
    def timeout(self) -> float | None:
        """How long to wait for the rest of a sequence, or None if nothing is waiting."""
        if self._held == b"\x1b" and "escape" not in self._given:
            return _ESCAPE_AFTER
        return _LETTER_AFTER if self._held == b"\x1bO" and "O" not in self._given else None

    def expire(self) -> list[str]:
        """Take held bytes at face value. They stay held, in case the rest still comes."""
        return self._give(STOP, "escape", *self._held[1:].decode()) if self.timeout else []

    def feed(self, data: bytes, now: float) -> list[str]:
        if now - self._last_input > _LONGEST_STALL:
            self._held, self._given = b"", []
        if self._held == b"\x1b" and "escape" in self._given and data == b"O":
            self._held, self._given = b"", []  # typed by hand, well after Esc
        self._last_input = now
        data, keys = self._held + data, list[str]()
        while data and (used := self._next(data, keys)):
            self._after_return = data[0] == 13
            data, self._given = data[used:], []
        self._held = data
        return keys

    def _give(self, *keys: str) -> list[str]:
        fresh = [key for key in keys if key not in self._given]
        self._given += fresh
        return fresh

    def _next(self, data: bytes, keys: list[str]) -> int:
        """Add the first key of `data`. Returns the bytes used, or 0 to wait for more."""
        first = data[0]
        if first == _ESC:
            return self._escaped(data, keys)
        if first >= 0x80:
            character, used = _character(data)
            if character.isprintable() or character == "\u3000":
                keys.extend(character)
            return used
        if first in _CONTROLS:
            if not (first == 10 and self._after_return):
                keys.append(_CONTROLS[first])
        elif first >= 0x20:
            keys.append(chr(first))
        return 1

    def _escaped(self, data: bytes, keys: list[str]) -> int:
        whole = _WHOLE.match(data, 1)
        # Past a wait, OH is likelier to be a callsign than the Home key.
        if whole and not ("O" in self._given and chr(data[2]) not in _FUNCTION):
            if "O" in self._given:
                keys.append("backspace")
            if key := _SEQUENCES.get(whole[0].decode()):
                keys.append(key)
            return whole.end()
        begun = _BEGUN.match(data, 1)
        if len(data) == (begun.end() if begun else 1):
            keys += self._give(STOP) if data[1:] in (b"", b"O") else []
            return 0
        if begun and begun[0] != b"O":
            return begun.end()  # a sequence that lost its end
        keys += self._give(STOP, "escape")
        return 2 if "O" in self._given else 1


def _character(data: bytes) -> tuple[str, int]:
    """Decode one character of UTF-8 or else Shift_JIS. Returns it and the bytes used."""
    length = 2 if data[0] < 0xE0 else 3 if data[0] < 0xF0 else 4
    try:
        return data[:length].decode(), length
    except UnicodeDecodeError as error:
        if error.reason == "unexpected end of data":
            return "", 0
    if 0xA0 <= data[0] < 0xE0:
        return "", 1
    if len(data) < 2:
        return "", 0
    try:
        return data[:2].decode("cp932")[:1], 2 if data[0] not in (0x80, 0xFD, 0xFE, 0xFF) else 1
    except UnicodeDecodeError:
        return "", 1
