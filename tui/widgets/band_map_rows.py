"""The rows of the band map, for its view and for the panel of a wide screen."""

from bisect import bisect_left
from collections.abc import Sequence

from radio.spots.spot import OPERATOR, Spot
from rules.common.i18n import _
from tui.operating.band_map import BandMap
from tui.operating.tuning import Tuning, frequency_text
from tui.text.cells import pad, pad_left
from tui.text.lines import Line, TextStyle, join, line

_CALL_CELLS, _AGE_CELLS, _NUMBER_CELLS = 9, 3, 6


def heading_row(spots: Sequence[Spot]) -> Line:
    texts = "MHz", _("Call"), _("Min"), _("Rcvd"), ""
    return line(_in_columns(len(frequency_text(spots[-1].hz)), *texts), TextStyle.HEADING)


def spot_row(band_map: BandMap, spot: Spot, mode: str) -> Line:
    """A spot from the cluster has a `*`, and one in another mode than `mode` names it."""
    verdict, mhz = band_map.verdicts.of(spot), frequency_text(spot.hz)
    call = spot.call + "*" * (spot.source != OPERATOR)
    age = str(int(max(band_map.now() - spot.heard_at, 0) // 60))
    word = verdict.word + (f" {spot.mode}" if spot.mode not in ("", mode) else "")
    return line(_in_columns(len(mhz), mhz, call, age, verdict.number, word), verdict.style)


def place_of_dial(band_map: BandMap, tuning: Tuning) -> int:
    """Return the index of the spot that the receiver is on, or else of the next one up."""
    spots, tuned = band_map.spots(), band_map.tuned_spot()
    if tuned:
        return spots.index(tuned)
    return bisect_left(spots, tuning.receive_hz or 0, key=lambda spot: spot.hz)


def first_shown(place: int, count: int, rows: int) -> int:
    """Return where a window of so many rows begins, to have `place` in its middle."""
    return max(min(place - rows // 2, count - rows), 0)


def rows_around_dial(band_map: BandMap, tuning: Tuning, height: int) -> list[Line]:
    """Draw the spots near the receiver's frequency, which `>` marks."""
    spots, tuned, place = band_map.spots(), band_map.tuned_spot(), place_of_dial(band_map, tuning)
    listed: list[Spot | None] = [*spots]
    if tuning.receive_hz and not tuned:
        listed.insert(place, None)
    rows, top = [join(" ", heading_row(spots))], first_shown(place, len(listed), height - 1)
    for spot in listed[top : top + height - 1]:
        mark = line(">" if spot is None or spot is tuned else " ", TextStyle.STRONG)
        dial = line(frequency_text(tuning.receive_hz or 0), TextStyle.STRONG)
        rows.append(join(mark, spot_row(band_map, spot, tuning.mode) if spot else dial))
    return rows


def _in_columns(mhz_cells: int, mhz: str, call: str, age: str, number: str, word: str) -> str:
    cells = pad(mhz, mhz_cells), pad(call, _CALL_CELLS), pad_left(age, _AGE_CELLS)
    return " ".join((*cells, pad(number, _NUMBER_CELLS), word))
