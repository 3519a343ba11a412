"""Parses bands, frequencies and modes, as other programs and people write them."""

import re
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from logs.format_names import BAND_OF_WAVELENGTH
from logs.importers.parsed_log import RowError, quoted
from rules.common.i18n import _
from rules.common.text import code_text
from rules.model.bands import band_at, band_edge, band_named, mode_named

_AMOUNT = r"([0-9]{1,12}(?:\.[0-9]{0,20})?(?:E\+?0?[0-9])?)([GMK]?)(?:HZ)?"
_UNITS = {"G": (10**9,), "M": (10**6,), "K": (10**3,), "": (10**3, 10**6, 1)}
_SHORT_BANDS = {"1.2": "1200", "2.4": "2400", "5.6": "5600", "75M": "3.8"}
_MODES = {
    **dict.fromkeys(("A1", "A1A", "A2A", "F2A", "CW-R", "CWR", "電信"), "CW"),
    **dict.fromkeys(("A3J", "J3E", "PHONE", "FONE", "電話"), "SSB"),
    **dict.fromkeys(("F3", "F3E", "NFM", "WFM", "FM-N"), "FM"),
    **dict.fromkeys(("A3", "A3E"), "AM"),
    **dict.fromkeys(("DIGITALVOICE", "FREEDV", "F7W"), "DV"),
    **dict.fromkeys(("DIGI", "DIGITAL"), "DATA"),
}
_OTHER_MODE = re.compile(r"OTHER|[AS]S?TV|[BQ]?PSK[0-9]*|[GM]?[FM]SK[0-9]*|JT[0-9]+|FST4|Q65")


class BandFrequency(NamedTuple):
    """Holds a band, and the frequency in it if that is known."""

    band: str
    hz: int | None = None


@lru_cache(maxsize=4096)
def parse_band(text: str) -> BandFrequency | None:
    """Parse a band (`7`, `40m`, `430MHz`) or a frequency (`7025`, `7.025`, `7,025`)."""
    word = code_text(text[:40]).removesuffix("帯")
    if band := band_named(word) or BAND_OF_WAVELENGTH.get(word) or _SHORT_BANDS.get(word):
        return BandFrequency(band)
    # A comma or a point may group thousands; only one reading is an amateur frequency.
    grouped = "," in word or re.fullmatch(r"[0-9]{1,3}(\.[0-9]{3})+", word)
    for number in (word.replace(",", ""), word.replace(".", "").replace(",", ".")):
        found = re.fullmatch(_AMOUNT, number)
        if found and (parsed := _from_amount(Decimal(found[1]), found[2])):
            return parsed
        if not grouped:
            break
    return None


def band_of_row(band: str, frequency: str = "") -> BandFrequency:
    """Return a row's band, with its frequency if that lies in the band, or raise RowError."""
    named, tuned = parse_band(band), parse_band(frequency)
    if tuned and (named is None or (tuned.band == named.band and tuned.hz)):
        return tuned
    if named:
        return named
    if not (band or frequency):
        raise RowError(_("The row has no band or frequency."))
    message = _("'{text}' is not a band or a frequency that Noroshi knows.")
    raise RowError(message.format(text=quoted(band or frequency)))


@lru_cache(maxsize=4096)
def known_mode(text: str) -> str | None:
    """Return the mode that a word stands for, or None if it is no known name of one."""
    word = code_text(text[:40]).rstrip(".")
    return mode_named(word) or _MODES.get(word) or (word if _OTHER_MODE.fullmatch(word) else None)


def mode(text: str) -> str:
    """Return a row's mode, or raise RowError. An unknown one keeps its name, and scores nothing."""
    if known := known_mode(text):
        return known
    word = code_text(text)
    if not word:
        raise RowError(_("The row has no mode."))
    if not re.fullmatch("[A-Z][A-Z0-9-]{1,15}", word):
        raise RowError(_("'{text}' is not a mode.").format(text=quoted(text)))
    return word


def _from_amount(number: Decimal, unit: str) -> BandFrequency | None:
    """Take a number, with the unit G, M, K or none, as a band's name or else as a frequency."""
    plain = f"{number.normalize():f}"
    band = band_named(plain + unit.replace("M", ""))
    # 7.0 and 1.80 are bands in a column of decimals, but 433.00 is a frequency.
    if band and (band == plain or number < 30 or band_at(int(number * 10**6)) != band):
        return BandFrequency(band)
    for factor in _UNITS[unit]:
        hz = round(number * factor)
        if band := band_at(hz):
            whole_mhz = factor > 10**3 and "." not in str(number)
            return BandFrequency(band, None if whole_mhz or hz == band_edge(band) else hz)
    return None
