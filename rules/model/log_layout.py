"""The form in which an organiser wants the log sheet, where it differs from JARL's."""

from typing import NamedTuple

COLUMNS = ("date", "time", "band", "mode", "call", "sent", "received", "multiplier", "points")
"""The columns of JARL's e-log, in their usual order."""
OPTIONAL_COLUMNS = ("multiplier", "points")


class LogLayout(NamedTuple):
    """How the rows of an exported log are chosen, ordered and written."""

    columns: tuple[str, ...] = COLUMNS
    order: str = "time"
    """`time`, or `band` for one band after another."""
    other_bands: bool = True
    """Whether QSOs on bands outside the category are written."""
    mark_band: bool = False
    """Whether the summary lists every band worked, and marks that of a single-band entry."""
    number_entries: bool = False
    """Whether a station's second entry has `-2` in its call, and so on."""

    @property
    def has_own_columns(self) -> bool:
        return self.columns != COLUMNS
