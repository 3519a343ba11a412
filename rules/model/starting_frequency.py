"""The frequency to tune to when the operator changes to a band for the first time."""

from rules.model.bands import band_edge
from rules.model.contest import Contest
from rules.model.jarl_tables import contest_segments

# For the bands on which Japan's allocation does not begin at the lower edge.
_START_KHZ = {
    "135k": 136,
    "475k": 475,
    "3.8": 3_710,
    "1200": 1_294_100,
    "2400": 2_424_100,
    "5600": 5_760_100,
    "10.1G": 10_240_100,
    "10.4G": 10_450_100,
    "77G": 77_500_100,
    "249G": 248_000_100,
}


def starting_frequency(contest: Contest, band: str, mode: str) -> int:
    """Return a frequency in Hz at which to start operating on a band.

    It is a little inside the mode's segment, so that no sideband falls outside. The contest's own
    segments come first, then JARL's, then Japan's band allocation.
    """
    if segments := contest.segments.get(band) or contest_segments().get(band, ()):
        segment = min(segments, key=lambda s: (mode not in s.modes, len(s.modes)))
        margin = 20_000 if mode == "FM" else 5_000
        return segment.low + min(margin, (segment.high - segment.low) // 2)
    return _START_KHZ[band] * 1000 if band in _START_KHZ else band_edge(band) + 10_000
