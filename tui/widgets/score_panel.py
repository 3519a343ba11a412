"""The score by band, the total and the rate."""

from collections.abc import Hashable

from rich.cells import cell_len

from logs.journal.rate import hourly_rate
from rules.common.i18n import _
from rules.scoring.scorer import Tally
from tui.operating.band_scopes import bands_in_use
from tui.text.cells import pad, pad_left
from tui.text.describe import score_sum
from tui.text.lines import Line, TextStyle, line, spread
from tui.widgets.dividers import with_left_rule
from tui.widgets.multiplier_grid import MultiplierGrid
from tui.widgets.screen_state import ScreenState, StatePanel

_RATE_MINUTES = 10


class ScorePanel(StatePanel):
    """A grid that is too large for its own panel goes on here, in place of the table of bands."""

    def __init__(self, state: ScreenState, grid: MultiplierGrid) -> None:
        super().__init__(state)
        self._grid = grid

    def depends_on(self) -> Hashable:
        minute = self.session.clock().replace(second=0, microsecond=0)
        return self.book.revision, self.session.entry.scope, minute, tuple(self._grid.overflow)

    def draw(self, width: int, height: int) -> list[Line]:
        room = width - 2
        total = line(score_sum(self.book.scorer), TextStyle.STRONG)
        score = spread(line(" " + _("Score"), TextStyle.HEADING), total, room)
        rate = hourly_rate(self.book.qsos, self.session.clock(), _RATE_MINUTES)
        label = line(
            " " + _("Last {minutes} min:").format(minutes=_RATE_MINUTES), TextStyle.HEADING
        )
        upper = self._grid.overflow or self._table(room)
        lines = [
            *upper[: height - 1],
            score,
            spread(label, line(_("{rate}/h").format(rate=rate)), room),
        ]
        return with_left_rule(lines, height)

    def _table(self, room: int) -> list[Line]:
        """Show as many bands as fit, round the current one. `<` and `>` point to the rest."""
        scorer, scope = self.book.scorer, self.session.entry.scope
        labels = (_("Band"), _("QSOs"), _("Points"), _("Mults"))
        label_cells = max(map(cell_len, labels)) + 1
        tallies = {band: scorer.bands.get(band, Tally()) for band in bands_in_use(scorer, scope)}
        columns = {name: _column(name, tally) for name, tally in tallies.items()}
        total, bands = _column(_("All"), scorer.total), list(columns)
        by_distance = sorted(
            bands, key=lambda band: abs(bands.index(band) - bands.index(scope.band))
        )
        spare = room - label_cells - cell_len(total[0])
        while by_distance[1:] and sum(len(columns[band][0]) for band in by_distance) > spare:
            by_distance.pop()
        shown = [columns[band] for band in bands if band in by_distance]
        lines = []
        for row, label in enumerate(labels):
            numbers = "".join(column[row] for column in shown)
            if not row:
                numbers = (" " if bands[0] in by_distance else "<") + numbers[1:]
                numbers += "" if bands[-1] in by_distance else ">"
            left = line(pad(f" {label}", label_cells), TextStyle.HEADING)
            style = TextStyle.PLAIN if row else TextStyle.HEADING
            right = line(pad(numbers, spare + 1) + total[row][1:], style)
            lines.append(spread(left, right, max(room, left.cells + right.cells)))
        return lines


def _column(name: str, tally: Tally) -> list[str]:
    texts = (name, str(tally.qsos), str(tally.points), str(tally.multipliers))
    cells = max(4, *map(cell_len, texts)) + 1
    return [pad_left(text, cells) for text in texts]
