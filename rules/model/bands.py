"""Bands and modes, and the spellings in which people write them."""

import re
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from rules.common.i18n import _
from rules.common.text import code_text

# Edges in kHz, wide enough for the stations outside Japan that some contests admit.
_EDGES = {
    "135k": (135, 138),
    "475k": (472, 479),
    "1.9": (1_800, 2_000),
    "3.5": (3_500, 3_700),
    "3.8": (3_700, 4_000),
    "7": (7_000, 7_300),
    "10": (10_100, 10_150),
    "14": (14_000, 14_350),
    "18": (18_068, 18_168),
    "21": (21_000, 21_450),
    "24": (24_890, 24_990),
    "28": (28_000, 29_700),
    "50": (50_000, 54_000),
    "144": (144_000, 148_000),
    "430": (430_000, 440_000),
    "1200": (1_240_000, 1_300_000),
    "2400": (2_300_000, 2_450_000),
    "5600": (5_650_000, 5_850_000),
    "10.1G": (10_000_000, 10_250_000),
    "10.4G": (10_250_000, 10_500_000),
    "24G": (24_000_000, 24_250_000),
    "47G": (47_000_000, 47_200_000),
    "77G": (75_500_000, 81_000_000),
    "135G": (134_000_000, 141_000_000),
    "249G": (241_000_000, 250_000_000),
}
BANDS = tuple(_EDGES)
CONTEST_BANDS = tuple(b for b in BANDS if b not in ("135k", "475k", "3.8", "10", "18", "24"))
_SPELLINGS = {band.upper(): band for band in BANDS} | {
    "1.8": "1.9",
    "136K": "135k",
    "145": "144",
    "432": "430",
    "433": "430",
    "1.2G": "1200",
    "2.3G": "2400",
    "2.4G": "2400",
    "5.6G": "5600",
    "5.7G": "5600",
    "10G": "10.1G",
    "75G": "77G",
    "134G": "135G",
    "241G": "249G",
    "248G": "249G",
}

PHONE_MODES = ("SSB", "FM", "AM")
DIGITAL_VOICE_MODES = ("DV", "C4FM", "DMR")
MODES = ("CW", *PHONE_MODES, *DIGITAL_VOICE_MODES, "RTTY", "FT8", "FT4", "SSTV", "DATA")
_OTHER_DATA_MODE = re.compile(
    r"A?TV|FSTV|FAX|[BQ]?PSK[0-9]*|[GM]?[FM]SK[0-9]*|JT[0-9]+|JS8|FST4|Q65|PKT|PACKET|OLIVIA"
)
_VOICE_MODES = frozenset((*PHONE_MODES, *DIGITAL_VOICE_MODES))
_MODE_SPELLINGS = {mode: mode for mode in MODES} | {
    "USB": "SSB",
    "LSB": "SSB",
    "PH": "SSB",
    "RY": "RTTY",
    "DG": "DATA",
    "DSTAR": "DV",
    "D-STAR": "DV",
}


class Segment(NamedTuple):
    """A frequency range, in Hz, in which a contest allows some modes."""

    modes: tuple[str, ...]
    low: int
    high: int


def band_named(text: str) -> str | None:
    """Return the band for a spelling like `7`, `1.8MHz`, `1.2G` or `10GHz`, or None."""
    return _SPELLINGS.get(re.sub(r"(?<=\d)MHZ$|(?<=[GK])HZ$", "", code_text(text)))


def band_range(text: str) -> tuple[str, ...]:
    """Return the bands in a band name or a range like `7-430` or `1200UP`; none if invalid.

    A range leaves out 3.8 MHz and the WARC bands. `10G` is both 10 GHz bands, as on rule sheets.
    """
    if text in _EDGES:
        return (text,)
    plain = code_text(text).replace("帯", "")
    for sign in ("~", "〜", "–", "ANDUP", "UP", "以上"):
        plain = plain.replace(sign, "-")
    ends = [_bands_named(end) for end in plain.split("-")]
    if len(ends) == 1:
        return ends[0]
    if plain.endswith("-"):
        ends[-1] = CONTEST_BANDS[-1:]
    if len(ends) == 2 and all(end and end[0] in CONTEST_BANDS for end in ends):
        indexes = [CONTEST_BANDS.index(band) for end in ends for band in end]
        return CONTEST_BANDS[min(indexes) : max(indexes) + 1]
    return ()


def _bands_named(text: str) -> tuple[str, ...]:
    if text in ("10G", "10GHZ"):
        return "10.1G", "10.4G"
    return (band,) if (band := band_named(text)) else ()


def band_at(hz: int) -> str | None:
    """Return the band that contains a frequency, or None."""
    for band, (low, high) in _EDGES.items():
        if low * 1000 <= hz <= high * 1000:
            return band
    return None


def band_edge(band: str) -> int:
    """The band's lowest frequency in Hz."""
    return _EDGES[band][0] * 1000


def frequency_named(text: str) -> int | None:
    """Parse an amateur frequency in kHz (`7025.5`) or MHz (`433.04`) to Hz, or None."""
    digits = code_text(text)
    if not re.fullmatch(r"[0-9]{1,9}(\.[0-9]{0,6})?", digits):
        return None
    for unit in (1_000, 1_000_000):
        hz = int(Decimal(digits) * unit)
        if band_at(hz):
            return hz
    return None


def band_label(band: str) -> str:
    """Return a band's name with its unit, like `7 MHz` or `10.1 GHz`."""
    return f"{band} MHz" if band[-1].isdigit() else f"{band[:-1]} {band[-1]}Hz"


def in_band_order(bands: set[str] | frozenset[str]) -> list[str]:
    return [band for band in BANDS if band in bands]


def band_runs(bands: frozenset[str]) -> list[list[str]]:
    """Sort bands, and group those that are adjacent contest bands."""
    runs: list[list[str]] = []
    for band in in_band_order(bands):
        if runs and (runs[-1][-1], band) in pairwise(CONTEST_BANDS):
            runs[-1].append(band)
        else:
            runs.append([band])
    return runs


def bands_in_words(bands: frozenset[str]) -> str:
    """Describe a set of bands, like `1.9 MHz - 7 MHz, 21 MHz`."""
    return ", ".join(
        f"{labels[0]} - {labels[-1]}" if labels[2:] else ", ".join(labels)
        for labels in ([band_label(band) for band in run] for run in band_runs(bands))
    )


def modes_in_words(modes: frozenset[str]) -> str:
    """Describe a set of modes. All the voice modes together are called phone."""
    phone = _VOICE_MODES if modes.issuperset((*PHONE_MODES, "DV")) else ()
    words = (_("phone") if mode in phone else mode for mode in MODES if mode in modes)
    return ", ".join(dict.fromkeys(words))


def mode_named(text: str) -> str | None:
    """Return the mode for a spelling like `cw`, `USB` or `PH`, or None."""
    return _MODE_SPELLINGS.get(code_text(text))


def mode_group(mode: str) -> str:
    """Return `cw`, `phone` or `digital`, which is what contests mean by a different mode."""
    if mode == "CW":
        return "cw"
    return "phone" if mode in _VOICE_MODES else "digital"


def scored_mode(mode: str) -> str:
    """Return the mode by which the rules judge a QSO: its own, or DATA for one like PSK31."""
    return "DATA" if mode not in MODES and _OTHER_DATA_MODE.fullmatch(mode) else mode


def default_rst(mode: str) -> str:
    """Return the default RS(T) of a mode. In SSTV the last digit is for the picture, up to 5."""
    return "59" if mode in _VOICE_MODES else "595" if mode == "SSTV" else "599"
