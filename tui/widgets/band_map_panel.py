"""The place of the band map on a wide screen. It loads the map's code only once there are spots."""

from collections.abc import Hashable

from rules.common.i18n import _
from rules.model.bands import band_label
from tui.text.lines import Line, TextStyle, join, paragraphs
from tui.widgets.dividers import title_rule, with_left_rule
from tui.widgets.screen_state import StatePanel


def no_spots_text() -> str:
    return _("No spots. :spot stores the typed call here, and so does a QSO in S&P.")


class BandMapPanel(StatePanel):
    """The spots on each side of the current frequency."""

    def depends_on(self) -> Hashable:
        band_map = self.session.band_map
        return band_map.version if band_map else self.session.radio.tuning.band

    def draw(self, width: int, height: int) -> list[Line]:
        band_map, tuning = self.session.band_map, self.session.radio.tuning
        title = _("Band map, {band}").format(band=band_label(tuning.band))
        if band_map and (count := len(band_map.spots())):
            from tui.widgets.band_map_rows import rows_around_dial

            title += f": {count}"
            rows = rows_around_dial(band_map, tuning, width - 1, height - 1)
        else:
            texts = paragraphs([no_spots_text()], width - 2, TextStyle.FADED)
            rows = [join(" ", one) for one in texts]
        return with_left_rule([title_rule(title, width - 1), *rows], height)
