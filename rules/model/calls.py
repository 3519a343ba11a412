"""Says of a callsign whose it is, where it operates, and whether it is well formed."""

import re

from rules.common.text import half_width
from rules.model.call_parts import FULL_CALL, JAPANESE, parse_call

MAX_CALL = 20

_PLAIN_JAPANESE = re.compile("J[A-S][0-9]")
_USUAL_JAPANESE = re.compile(
    r"(J[AD-S][0-9]|7J[0-9]|7[K-N][1-4])[A-Z]{2,3}|8[J-N][0-9][A-Z0-9]{1,7}"
)
_PLAUSIBLE = re.compile("[A-Z0-9/-]*[A-Z][0-9]+[A-Z][A-Z0-9/-]*")
_CALL_SHAPE = re.compile(
    r"(?:[A-Z0-9]{1,4}/)?(?!5NN)[0-9]?[A-Z]{1,2}[0-9]{1,4}[A-Z]{1,6}(?:/[A-Z0-9]{1,6}){0,3}"
)
_OWN_CALL = re.compile(r"[A-Z0-9]+([/-][A-Z0-9]+)*")
_LOGGED_CALL = re.compile(r"(?=.*[A-Z])[A-Z0-9][A-Z0-9/?-]*")
_US_OUTLYING = re.compile("[AKNW][HLP][0-9]")


def home_call(call: str) -> str:
    """Return the call without its portable parts, which identifies the station."""
    return parse_call(call).home if "/" in call else call


def call_with_place(call: str) -> str:
    """Return the home call and the place that the call names, without marks such as /QRP."""
    return "/".join((home_call(call), *portable_places(call)[-1:])) if "/" in call else call


def is_whole_call(call: str) -> bool:
    """Tell whether a call has a prefix, a digit and a suffix."""
    return FULL_CALL.fullmatch(home_call(call)) is not None


def is_japanese(call: str) -> bool:
    """Tell whether the station operates in Japan, by its portable prefix or else its own."""
    return JAPANESE.match(operating_prefix(call)) is not None


def is_at_sea_or_aloft(call: str) -> bool:
    """Tell whether the station signs as being on a ship or an aircraft, and so in no country."""
    return "/" in call and parse_call(call).is_at_sea_or_aloft


def is_qrp(call: str) -> bool:
    """Tell whether the station signs low power: /QRP, /Q, /1QRP or /1Q."""
    return "/" in call and parse_call(call).is_qrp


def operating_prefix(call: str) -> str:
    """Return the text whose beginning names the station's country, as in a country file.

    It is the portable prefix or else the home call, with a portable call area in place of its own.
    """
    if "/" not in call:
        return call
    parts = parse_call(call)
    where = parts.home
    for place in parts.places:
        if not place.isdigit():
            where = place
        elif JAPANESE.match(where):
            where = f"JA{place}"  # JD1ABC/6 has left the islands, and 7K1ABC/6 area 1
        elif _US_OUTLYING.match(where):
            where = f"K{place}"  # KH6ABC/4 is on the mainland, not on Midway
        else:
            where = re.sub("(?<=.)[0-9](?=[A-Z]*$)", place, where)
    return where


def call_area(call: str) -> str | None:
    """Return the Japanese call area, 0 to 9, in which the station operates."""
    if "/" not in call and _PLAIN_JAPANESE.match(call):
        return call[2]  # the usual case, kept quick for the dupe sheet of a long log
    where = operating_prefix(call)
    if not (prefix := JAPANESE.match(where)):
        return None
    return "1" if re.match("7[K-N]", where) else prefix[2] or None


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


def letter_pair(call: str) -> str:
    """Return the second and the last character of the home call: JA0IXW gives A_W."""
    home = home_call(call)
    return f"{home[1]}_{home[-1]}" if suffix(home) and home[2:] else ""


def looks_usual(call: str) -> bool:
    """Tell whether a call has a form that is issued. Any other is queried, never refused."""
    home = home_call(call)
    if not re.fullmatch(r"[A-Z0-9]+(/[A-Z0-9]+)*", call):
        return False
    return bool((_USUAL_JAPANESE if JAPANESE.match(home) else FULL_CALL).fullmatch(home))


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
    """Return the places that a call names: 3 or KH0, 1 for /1QRP, and none for /P or /MG."""
    return list(parse_call(call).places) if "/" in call else []


def _through_last_digit(part: str) -> str:
    found = re.match(r".+[0-9]", part)
    return found.group() if found else part[:2] + "0"
