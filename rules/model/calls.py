"""Takes callsigns apart: whose they are, where they are, and whether they are well formed."""

import re

from rules.common.text import half_width

MAX_CALL = 20

_FULL_CALL = re.compile(r"[0-9]?[A-Z]+[0-9]+[A-Z][A-Z0-9]*")
_PLAIN_JAPANESE = re.compile("J[A-S][0-9]")
_JAPANESE = re.compile(r"(J[A-S]|[78][J-N])[0-9]")
_USUAL_JAPANESE = re.compile(
    r"(J[AD-S][0-9]|7J[0-9]|7[K-N][1-4])[A-Z]{2,3}|8[J-N][0-9][A-Z0-9]{1,7}"
)
_PLAUSIBLE = re.compile("[A-Z0-9/-]*[A-Z][0-9]+[A-Z][A-Z0-9/-]*")
_CALL_SHAPE = re.compile(
    r"(?:[A-Z0-9]{1,4}/)?(?!5NN)[0-9]?[A-Z]{1,2}[0-9]{1,4}[A-Z]{1,6}(?:/[A-Z0-9]{1,4}){0,2}"
)
_OWN_CALL = re.compile(r"[A-Z0-9]+([/-][A-Z0-9]+)*")
_LOGGED_CALL = re.compile(r"(?=.*[A-Z])[A-Z0-9][A-Z0-9/?-]*")
_NOT_A_PLACE = frozenset(("P", "M", "MM", "AM", "A", "QRP", "QRPP"))


def home_call(call: str) -> str:
    """Return the call without its portable parts, which identifies the station."""
    if "/" not in call:
        return call
    # Reversed, so that the later part wins a tie, as in VP2E/W1AW.
    parts = reversed(call.split("/"))
    return max(parts, key=lambda part: (bool(_FULL_CALL.fullmatch(part)), len(part)))


def is_whole_call(call: str) -> bool:
    """Tell whether a call has a prefix, a digit and a suffix."""
    return _FULL_CALL.fullmatch(home_call(call)) is not None


def is_japanese(call: str) -> bool:
    """Tell whether the station operates in Japan, by its portable prefix or else its own."""
    return _JAPANESE.match(wpx_prefix(call)) is not None


def call_area(call: str) -> str | None:
    """Return the Japanese call area, 0 to 9, in which the station operates."""
    if "/" not in call and _PLAIN_JAPANESE.match(call):
        return call[2]  # the usual case, kept quick for the dupe sheet of a long log
    if not is_japanese(call):
        return None
    prefix = wpx_prefix(call)
    if not portable_places(call) and re.match("7[K-N]", prefix):
        return "1"
    return prefix[2]


def home_prefix(call: str) -> str:
    """Return the prefix of the home call, an anniversary number cut off: 8J120TDC gives 8J1."""
    prefix = _through_last_digit(home_call(call))
    first_digit = re.match(r".[A-Z]*[0-9]", prefix)
    return prefix[: max(3, first_digit.end() if first_digit else 0)]


def wpx_prefix(call: str) -> str:
    """Return the prefix by CQ WPX rules, where a portable designator replaces the home prefix."""
    prefix = _through_last_digit(home_call(call))
    for place in portable_places(call):
        prefix = prefix[:-1] + place if place.isdigit() else _through_last_digit(place)
    return prefix


def is_club(call: str) -> bool:
    """Tell whether it is a Japanese club's call, whose three-letter suffix starts with Y or Z."""
    return re.fullmatch(r"J[A-S][0-9][YZ][A-Z]{2}", home_call(call)) is not None


def is_special(call: str) -> bool:
    """Tell whether it is a Japanese special-event call, 8J to 8N."""
    return re.match("8[J-N][0-9]", home_call(call)) is not None


def is_portable(call: str) -> bool:
    """Tell whether the call names a place of operation, as JA1ABC/3 does."""
    return bool(portable_places(call))


def suffix(call: str) -> str:
    """Return the letters after the last digit of the home call."""
    return re.split("[0-9]", home_call(call))[-1]


def looks_usual(call: str) -> bool:
    """Tell whether a call has a form that is issued. Any other is queried, never refused."""
    home = home_call(call)
    if not re.fullmatch(r"[A-Z0-9]+(/[A-Z0-9]+)*", call):
        return False
    return bool((_USUAL_JAPANESE if _JAPANESE.match(home) else _FULL_CALL).fullmatch(home))


def is_plausible(call: str) -> bool:
    """Tell whether typed text could be a call at all: it has a letter, digits and a letter."""
    return _PLAUSIBLE.fullmatch(call) is not None


def has_call_shape(word: str) -> bool:
    """Tell whether a word of a file is a call, and cannot be a report, a number or a mode."""
    return _CALL_SHAPE.fullmatch(word) is not None


def is_valid_own_call(call: str) -> bool:
    """Tell whether an entrant may have this call. A listener's number, as JA1-12345, is one."""
    return len(call) <= MAX_CALL and _OWN_CALL.fullmatch(call) is not None


def is_loggable(call: str) -> bool:
    """Tell whether text may stand as an imported QSO's call, however badly it was copied."""
    return len(call) <= MAX_CALL and _LOGGED_CALL.fullmatch(call) is not None


def calls_in(text: str) -> list[str]:
    """Return the home calls that a free text names, sorted and each once."""
    words = re.findall("[A-Z0-9/]{4,}", half_width(text).upper())
    return sorted({home_call(word) for word in words if looks_usual(word)})


def portable_places(call: str) -> list[str]:
    """Return the parts of a call that name a place: 3 or KH0, but not P or QRP."""
    home = home_call(call)
    return [part for part in call.split("/") if part and part != home and part not in _NOT_A_PLACE]


def _through_last_digit(part: str) -> str:
    found = re.match(r".+[0-9]", part)
    return found.group() if found else part[:2] + "0"
