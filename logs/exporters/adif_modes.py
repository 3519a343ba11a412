"""Finds the MODE and SUBMODE that ADIF has for a QSO's mode.

`adif_modes.tsv` has the Mode and Submode enumerations of ADIF 3.1.6, without the import-only
modes. Each row is a mode, followed by its submodes.
"""

import re
from functools import cache, lru_cache
from pathlib import Path

# What Noroshi and other loggers call a mode that ADIF has under another name.
_OTHER_NAMES = {
    "DV": "DIGITALVOICE",
    "BPSK": "PSK",
    "QPSK": "PSK",
    "FSTV": "ATV",
    "PACKET": "PKT",
    "PACTOR": "PAC",
    "AMTOR": "TOR",
    "CONTESTIA": "CONTESTI",
    "JS8CALL": "JS8",
    "VARA": "DYNAMIC",
}


@lru_cache(maxsize=256)
def adif_mode(mode: str) -> tuple[str, str]:
    """Return ADIF's MODE and SUBMODE for a mode. Both are empty if ADIF has no name for it."""
    name = _plain(mode)
    name = _OTHER_NAMES.get(name) or re.sub("^BPSK", "PSK", name)
    return _table().get(name, ("", ""))


@cache
def _table() -> dict[str, tuple[str, str]]:
    table: dict[str, tuple[str, str]] = {}
    for line in Path(__file__).with_suffix(".tsv").read_text("ascii").splitlines()[1:]:
        mode, *submodes = line.split("\t")
        table |= {_plain(submode or mode): (mode, submode) for submode in ("", *submodes)}
    return table


def _plain(name: str) -> str:
    """Drop the spaces and punctuation, in which spellings such as D-STAR and DSTAR differ."""
    return re.sub("[ _/-]", "", name.upper())
