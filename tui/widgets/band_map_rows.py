"""The rows of the band map, for its view and for the panel of a wide screen."""

from bisect import bisect_left
from collections.abc import Sequence

from rich.cells import cell_len

from radio.spots.spot import OPERATOR, Spot
from rules.common.i18n import _
from tui.operating.band_map import BandMap
from tui.operating.spot_verdicts import Need
from tui.operating.tuning import Tuning, frequency_text
from tui.text.cells import pad, pad_left
from tui.text.lines import Line, TextStyle, join, line

_CELLS = (6, 9, 3, 5)
"""The least width of each column, so that the columns seldom move."""


def spot_table(band_map: BandMap, spots: Sequence[Spot], mode: str, width: int) -> list[Line]:
    """Draw a heading and a row for each spot. One from the cluster has a `*` after its call."""
    verdicts = [band_map.verdicts.of(spot) for spot in spots]
    texts = [("MHz", _("Call"), _("Min"), _("Rcvd"))] + [
        (
            frequency_text(spot.hz),
            spot.call + "*" * (spot.source != OPERATOR),
            str(int(max(band_map.now() - spot.heard_at, 0) // 60)),
            verdict.number,
        )
        for spot, verdict in zip(spots, verdicts, strict=True)
    ]
    widths = [max(least, *(cell_len(row[n]) for row in texts)) for n, least in enumerate(_CELLS)]
    heading, *starts = (
        f"{pad(mhz, widths[0])} {pad(call, widths[1])} {pad_left(age, widths[2])} "
        f"{pad(number, widths[3])} "
        for mhz, call, age, number in texts
    )
    rows = [line(heading, TextStyle.HEADING)]
    for start, spot, verdict in zip(starts, spots, verdicts, strict=True):
        words = [*verdict.word.split(" ", verdict.need is Need.MULTIPLIER)]
        if (spot_mode := band_map.verdicts.mode_of(spot)) != mode:
            words.append(spot_mode)
        while words[1:] and cell_len(start + " ".join(words)) > width:
            words.pop()  # half of a multiplier would read as another one
        rows.append(line(start + " ".join(words), verdict.style))
    return rows


def place_of_dial(band_map: BandMap, tuning: Tuning) -> int:
    """Return the index of the spot that the receiver is on, or else of the next one up."""
    spots, tuned = band_map.spots(), band_map.tuned_spot()
    if tuned:
        return spots.index(tuned)
    return bisect_left(spots, tuning.receive_hz or 0, key=lambda spot: spot.hz)


def first_shown(place: int, count: int, rows: int) -> int:
    """Return where a window of so many rows begins, to have `place` in its middle."""
    return max(min(place - rows // 2, count - rows), 0)


def rows_around_dial(band_map: BandMap, tuning: Tuning, width: int, height: int) -> list[Line]:
    """Draw the spots near the receiver's frequency, which `>` marks."""
    spots, tuned, place = band_map.spots(), band_map.tuned_spot(), place_of_dial(band_map, tuning)
    own_row = [] if tuned or not tuning.receive_hz else [frequency_text(tuning.receive_hz)]
    count = max(height - 1 - len(own_row), 1)
    first = first_shown(place, len(spots), count)
    rows = spot_table(band_map, spots[first : first + count], tuning.mode, width - 1)
    marked = place - first + 1
    rows[marked:marked] = [line(text, TextStyle.STRONG) for text in own_row]
    mark = line(">", TextStyle.STRONG) if tuning.receive_hz else " "
    return [join(mark if y == marked else " ", row) for y, row in enumerate(rows)]
