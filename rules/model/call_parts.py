"""Splits a callsign at its strokes. This is the only parser; `calls.py` answers from its result."""

import re
from functools import lru_cache
from typing import NamedTuple

FULL_CALL = re.compile(r"[0-9]?[A-Z]+[0-9]+[A-Z][A-Z0-9]*")
JAPANESE = re.compile(r"(J[A-S]|[78][J-N])([0-9]|$)")

# Prefixes with a letter after the digit, which have the form of a whole call.
_LONG_PREFIX = re.compile(
    "VP2[EMV]|V[KI][09][A-Z]|VP[068][A-Z]|(CE|XQ|XR|3G|PY|HK|FO|3Y)0[A-Z]|FT[0-9][A-Z]|3D2[CR]"
    "|KH7K|KH8S|JD1[MO]|C6A|RI?1[FM]|BV9[PS]|BS7H|4U1[IUV]|SV2A|E51[NS]|ZK1[NS]"
)
# Letters alone after a call are mostly a mark: /P, /YL, /LH, or a prefecture such as /MG. These
# are the usual prefixes of countries, without LH, YL, AM and the others that are common marks.
_COUNTRY_LETTERS = re.compile(
    "[FGIKW]|AP|B[VY]|C[EMNOPTUX]|D[LUV]|E[AIKLPRSTUXYZ]|F[GHJKMOPRSWY]|G[DIJMUW]|H[ABCHIKLPRSVZ]"
    "|IS|J[ADTWXY]|KL|L[AUXYZ]|O[ADEHKMNRXYZ]|P[AYZ]|S[MPTUV]|T[AFGIJKLNRTUYZ]|U[AKNRT]|V[EKRU]"
    "|X[ETUVWZ]|Y[ABIJKNOSUV]|Z[ABFLPS]"
)
# The two-letter abbreviations of Japan's prefectures that are also in `_COUNTRY_LETTERS`.
_PREFECTURES = frozenset(("FO", "FS", "GM", "HS", "ON", "OY", "ST", "TG", "TK", "TT", "TY", "YN"))
# The same for Hokkaido's regions. On a call of another area, /OH is more likely Finland.
_HOKKAIDO = frozenset(("IS", "OH", "OM"))
_QRP = re.compile("(?:[0-9]|JD1)?Q(?:RPP?)?|.+QRPP?|Q(?:RPP?)?[0-9]")
# A call area with a mark joined to it: 1QRP, 7MG, QRP1.
_MARKED_AREA = re.compile("(?!3DA)([0-9])[A-Z]{2,}|([01])[A-Z]|Q(?:RPP?)?([0-9])")
# These are call areas in Japan only. Elsewhere 7Q is Malawi, and 2E is England.
_JAPANESE_AREA = re.compile("([0-9])[QPM]|(2)[A-Z]|[PM]([016-9])")


class CallParts(NamedTuple):
    """The parts of a callsign."""

    home: str
    """The station's own call."""
    places: tuple[str, ...] = ()
    """Where it operates, each a call area or a prefix: `1` for /1QRP. The last one counts."""
    is_qrp: bool = False
    is_at_sea_or_aloft: bool = False


@lru_cache(maxsize=4096)
def parse_call(call: str) -> CallParts:
    """Take a call apart. Any text is accepted, as a call may be half typed or badly copied."""
    parts = [part for part in call.split("/") if part] or [""]
    at = _home_index(parts)
    home, after = parts[at], parts[at + 1 :]
    places = [part for part in parts[:at] if _is_leading_place(part, home)]
    for part in after:
        prefixes = [place for place in places if not place.isdigit()]
        if place := _trailing_place(part, prefixes[-1] if prefixes else home):
            places.append(place)
    return CallParts(
        home,
        tuple(places),
        any(_QRP.fullmatch(part) and not _is_guest(part) for part in after if part not in places),
        # On a Japanese call, /AM is more often a prefecture or the mode than an aeroplane.
        "MM" in after or ("AM" in after and not JAPANESE.match(home)),
    )


def _home_index(parts: list[str]) -> int:
    """Return which of a call's parts is the station's own call."""

    def rank(at: int) -> tuple[int, ...]:
        part = parts[at]
        is_full = FULL_CALL.fullmatch(part) is not None
        is_call = is_full and not _LONG_PREFIX.fullmatch(part)
        if is_call and JAPANESE.match(part) and len(part) > 4:
            return 3, -at  # a guest operator's call follows the station's: JA1YAA/JH1ABC
        # A prefix goes first, so the later part wins a tie.
        return is_full + is_call, len(part), at

    return max(range(len(parts)), key=rank)


def _is_leading_place(part: str, home: str) -> bool:
    """Tell whether a part before the call is a place. There even M and MM are countries."""
    if part in ("P", "A", home) or part.startswith("Q"):
        return False
    return not (JAPANESE.match(home) and _is_guest(part))


def _trailing_place(part: str, base: str) -> str:
    """Return the place that a part after the call names, or nothing for a mark or a guest.

    Args:
        part: What stands between two strokes.
        base: The prefix or call under which the station operates, by the earlier parts.
    """
    is_in_japan = JAPANESE.match(base) is not None
    if part.isdigit():
        return part if len(part) == 1 else ""  # /70 marks an anniversary
    if part.isalpha():
        is_region = part in _HOKKAIDO and base[2:3] == "8"
        is_prefecture = is_in_japan and (part in _PREFECTURES or is_region)
        return part if _COUNTRY_LETTERS.fullmatch(part) and not is_prefecture else ""
    if area := _MARKED_AREA.fullmatch(part) or (is_in_japan and _JAPANESE_AREA.fullmatch(part)):
        return area[area.lastindex or 0]
    if is_in_japan and part == f"P{base[2:3]}":
        return part[1]  # JA3ABC/P3 is portable in its own area rather than in Cyprus
    if marked := re.fullmatch("(JD1)Q|(.*[0-9])QRPP?", part):
        return marked[marked.lastindex or 0]
    return "" if _is_guest(part) else part


def _is_guest(part: str) -> bool:
    """Tell whether a part is a second whole call, which names an operator and no place."""
    return re.fullmatch("(?!JD1QRP)[0-9]?[A-Z]+[0-9]+[A-Z]{2,}", part) is not None
