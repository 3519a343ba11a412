"""zLog's bands, and which of them a definition uses."""

from rules.loader.zlog.definition import ZlogDefinition
from rules.model.bands import BANDS, band_range

SLOTS = band_range("1.9-249G")
"""The bands in the order of the letters of `power`, and of the pairs in a list of points."""
WARC = ("10", "18", "24")

_KEY_ENDINGS = {band[:3].lower(): band for band in (*SLOTS, *WARC)}
_KEY_ENDINGS |= {"10g": "10.1G", "104": "10.4G", "248": "249G"}
_OLD_SLOTS = 13  # before zLog 3, the last band was "10 GHz and up"


def band_of_key(ending: str) -> str:
    """Return the band that a key such as `pt1200` ends with. Any other text is 1.9, as in zLog."""
    return _KEY_ENDINGS.get(ending[:3], SLOTS[0])


def zlog_bands(definition: ZlogDefinition) -> dict[str, str]:
    """Return the bands in use, lowest first, each with the zLog band whose points it takes."""
    letters = definition.settings.get("power", "H" * _OLD_SLOTS).split()[0]
    slots = {band: band for band in SLOTS}
    if len(letters) <= _OLD_SLOTS:
        slots |= dict.fromkeys(SLOTS[_OLD_SLOTS:], "10.1G")
    elif definition.is_on("single10g", default=True):
        slots["10.4G"] = "10.1G"
    letter_of = dict(zip(SLOTS, letters, strict=False))
    used = {band: slot for band, slot in slots.items() if letter_of.get(slot, "-") != "-"}
    used = (used or slots) | {band: band for band in WARC if definition.is_on("warc")}
    return {band: used[band] for band in sorted(used, key=BANDS.index)}
