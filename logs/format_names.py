"""Spells bands and modes as the international formats do, for both writing and reading."""

from rules.model.bands import BANDS, band_edge

WAVELENGTHS = {
    "135k": "2190m",
    "475k": "630m",
    "1.9": "160m",
    "3.5": "80m",
    "3.8": "80m",
    "7": "40m",
    "10": "30m",
    "14": "20m",
    "18": "17m",
    "21": "15m",
    "24": "12m",
    "28": "10m",
    "50": "6m",
    "144": "2m",
    "430": "70cm",
    "1200": "23cm",
    "2400": "13cm",
    "5600": "6cm",
    "10.1G": "3cm",
    "10.4G": "3cm",
    "24G": "1.25cm",
    "47G": "6mm",
    "77G": "4mm",
    "135G": "2mm",
    "249G": "1mm",
}
# Reversed, so that a wavelength which two bands share stands for the lower.
BAND_OF_WAVELENGTH = {metres.upper(): band for band, metres in reversed(WAVELENGTHS.items())}

# What Cabrillo writes where only the band is known: kHz below 30 MHz, and names above.
CABRILLO_BANDS = {band: str(band_edge(band) // 1000) for band in BANDS} | {
    "3.8": "3800",
    "50": "50",
    "144": "144",
    "430": "432",
    "1200": "1.2G",
    "2400": "2.3G",
    "5600": "5.7G",
    "10.1G": "10G",
    "10.4G": "10G",
    "24G": "24G",
    "47G": "47G",
    "77G": "75G",
    "135G": "134G",
    "249G": "241G",
}

# ADIF has no field for these. Their values are percent-encoded UTF-8, as ADIF is ASCII.
OWN_ADIF = "APP_NOROSHI_"

COLUMN_HEADINGS = {
    "date": "DATE(JST)",
    "time": "TIME",
    "band": "BAND",
    "mode": "MODE",
    "call": "CALLSIGN",
    "sent": "SENTNo",
    "received": "RCVDNo",
    "multiplier": "Mlt",
    "points": "Pts",
}
"""The headings of a JARL e-log that is written in an organiser's own columns."""
UNCLAIMED_REMARK = "UNCLAIMED"
"""The last word of an unclaimed QSO's row in such a log."""


def program_name() -> str:
    """Return the name and version that an exported file gives as its maker."""
    return f"Noroshi {program_version()}"


def program_version() -> str:
    from importlib.metadata import version

    return version("noroshi")
