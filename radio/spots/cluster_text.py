"""Reads what a DX cluster sends: its login prompt and its spots. All else is thrown away.

A spot is a line like this, from a person or, with `-#`, from a skimmer:

    DX de W3LPL-#:   14010.6  SM5DYC       CW 14 dB 22 WPM CQ             1208Z

Only the call, the frequency and a mode from a fixed list are kept, so no text of the cluster's
can reach the screen.
"""

import re

from radio.spots.spot import CLUSTER, SKIMMER, Spot

MAX_LINE = 512

_TELNET = re.compile(rb"\xff(?:[\xfb-\xfe].|\xfa[^\xff]{0,64}\xff\xf0|.)", re.DOTALL)
_COLOUR = re.compile(rb"\x1b\[[0-9;]{0,32}m")
_NOT_TEXT = bytes(byte for byte in range(256) if not 32 <= byte < 127 and byte != 27)
_SPOT = re.compile(
    r"(?:[A-Z ]*(?:LOGIN|CALL|CALLSIGN): *)?"  # the prompt, whose line nothing has ended
    r"DX DE (?P<spotter>[A-Z0-9/#-]{3,20})(?:: *| +)"
    r"(?P<khz>[0-9]{3,9}(?:\.[0-9]{1,3})?) +(?P<call>[A-Z0-9/]{3,16}) "
    r"(?P<comment>.*?)[0-2][0-9][0-5][0-9]Z(?: |$)"
)
_SKIMMED = re.compile(r"[0-9] DB +[0-9]+ (?:WPM|BPS)")
_LOGIN_PROMPT = re.compile(r"(?:LOGIN|CALL|CALLSIGN) ?[:>] *$")
_PASSWORD_PROMPT = re.compile(r"PASSWORD ?[:>] *$")
_MODES = {mode: mode for mode in ("CW", "SSB", "FM", "AM", "RTTY", "FT8", "FT4", "SSTV")}
_MODES |= {"LSB": "SSB", "USB": "SSB"} | dict.fromkeys(("PSK31", "PSK63", "BPSK", "JT65"), "DATA")
_BEACON_WORDS = frozenset(("BEACON", "NCDXF"))


def parse_spot(text: str, now: float) -> Spot | None:
    """Return the spot in a line of capitals. None for a beacon, a busted call or other text.

    The time in the line is not used, since the Pi's clock may be wrong.
    """
    if not (found := _SPOT.match(text.lstrip())):
        return None
    words = found["comment"].split()
    is_skimmer = found["spotter"].endswith("#") or bool(_SKIMMED.search(found["comment"]))
    if _BEACON_WORDS.intersection(words) or (is_skimmer and words[-1:] == ["B"]):
        return None
    hz = round(float(found["khz"]) * 1000)
    mode = next((_MODES[word] for word in words if word in _MODES), "")
    source = SKIMMER if is_skimmer else CLUSTER
    return Spot(found["call"], hz, mode, now, source, reports=((found["spotter"], hz),))


class ClusterText:
    """Turns the bytes of one connection into spots, in a fixed amount of memory."""

    def __init__(self) -> None:
        self.asks_for_call = self.asks_for_password = False
        self._unread = b""
        """The start of a line. One that is too long is kept just long enough to tell so."""

    def forget_prompt(self) -> None:
        """Note that the prompt has been answered, so that only a new one counts."""
        if self.asks_for_call:
            self._unread = b""

    def feed(self, data: bytes, now: float) -> list[Spot]:
        *lines, rest = (self._unread + data).replace(b"\r", b"\n").split(b"\n")
        self._unread = rest[: MAX_LINE + 1]
        texts = [_text(one) for one in lines if 0 < len(one) <= MAX_LINE]
        # A prompt usually has no line end.
        last = _text(self._unread) or (texts[-1] if texts else "")
        self.asks_for_call = bool(_LOGIN_PROMPT.search(last))
        self.asks_for_password = bool(_PASSWORD_PROMPT.search(last))
        return [spot for text in texts if (spot := parse_spot(text, now))]


def _text(line: bytes) -> str:
    """Drop telnet commands, colours and bells. Any other escape stays, and spoils its word."""
    plain = _COLOUR.sub(b"", _TELNET.sub(b"", line)).replace(b"\t", b" ")
    return plain.translate(None, _NOT_TEXT).decode().upper()
