"""The view of `:map`: this band's spots, with a cursor that chooses one to go to."""

from collections.abc import Callable

from radio.spots.spot import Spot
from rules.common.i18n import _
from rules.model.bands import band_label
from tui.operating.session import Session
from tui.text.lines import Line, TextStyle, paragraphs
from tui.widgets.band_map_panel import no_spots_text
from tui.widgets.band_map_rows import first_shown, place_of_dial, spot_table
from tui.widgets.viewer import LinkLine, View, scroll_steps

_NOTES_FROM = 8  # rows


class BandMapView:
    """Draws the full band map, and moves its cursor.

    Only the rows that fit are made, and the cursor keeps to its station as spots arrive.
    """

    def __init__(self, session: Session, go_to: Callable[[Spot], None]) -> None:
        self._session, self._go_to = session, go_to
        self._map, self._tuning = session.open_band_map(), session.radio.tuning
        self._cursor: Spot | None = None
        """Until a key moves it, the cursor follows the dial."""
        self._page = 1
        self.view = View(
            _("Band map"),
            self._content,
            lambda: (self._map.version, self._cursor, self._notes()),
            search_key=self._press,
            key_hints=self._key_hints,
        )

    def _content(self, width: int, height: int) -> list[Line | LinkLine]:
        spots, band = self._map.spots(), band_label(self._tuning.band)
        title = _("Band map, {band}").format(band=band)
        notes = paragraphs(self._notes(), width, TextStyle.WARNING)
        if not spots:
            self.view.title = title
            return [*paragraphs([no_spots_text()], width), *notes]
        notes = notes[: height // 3] if height >= _NOTES_FROM else []
        self._page, place = max(height - len(notes) - 1, 1), self._place()
        self.view.title = f"{title}  {place + 1}/{len(spots)}"
        first = first_shown(place, len(spots), self._page)
        table = spot_table(self._map, spots[first : first + self._page], self._tuning.mode, width)
        row, label = place - first + 1, _("go to {where}").format(where=spots[place].call)
        link = LinkLine(table[row], label, self._follow)
        return [*notes, *table[height == 1 : row], link, *table[row + 1 :]]

    def _notes(self) -> tuple[str, ...]:
        cluster = self._session.cluster
        return tuple(filter(None, (cluster.restriction, cluster.problem))) if cluster else ()

    def _place(self) -> int:
        """Return the index of the cursor's spot, or of its neighbour if that has gone."""
        spots, cursor = self._map.spots(), self._cursor
        if not cursor:
            return min(place_of_dial(self._map, self._tuning), len(spots) - 1)
        return min(
            range(len(spots)),
            key=lambda n: (spots[n].call != cursor.call, abs(spots[n].hz - cursor.hz)),
        )

    def _follow(self) -> None:
        if spots := self._map.spots():
            self._go_to(spots[self._place()])

    def _press(self, key: str) -> bool:
        spots, is_typing = self._map.spots(), not self._session.entry.draft.is_empty
        steps = scroll_steps(self._page, len(spots)) | {" ": self._page}
        is_for_entry = is_typing and key not in ("up", "down", "pageup", "pagedown")
        if not spots or key not in steps or is_for_entry:
            return False
        self._cursor = spots[max(min(self._place() + steps[key], len(spots) - 1), 0)]
        return True

    def _key_hints(self) -> list[tuple[str, str]]:
        return [("Up/Down", _("Move")), ("Space", _("Next page")), ("Esc", _("Back"))]
