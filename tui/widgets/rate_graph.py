"""A bar graph of the QSO rate."""

from collections.abc import Hashable
from datetime import timedelta

from logs.journal.rate import hourly_rate
from rules.common.i18n import _
from rules.model.qso import JST
from tui.text.lines import Line, TextStyle, graphic, join, line
from tui.widgets.dividers import title_rule, with_left_rule
from tui.widgets.screen_state import StatePanel

_MINUTES = 10
_MOST_BARS = 24
_LEAST_SCALE = 60
_EIGHTHS = " ▁▂▃▄▅▆▇█"


class RateGraph(StatePanel):
    """One bar for each ten minutes, with the present on the right."""

    def depends_on(self) -> Hashable:
        return self.book.revision, self.session.clock().replace(second=0, microsecond=0)

    def draw(self, width: int, height: int) -> list[Line]:
        now, room, rows = self.session.clock().astimezone(JST), width - 8, height - 2
        last = now.replace(minute=now.minute // _MINUTES * _MINUTES)
        pitch = max(2, room // _MOST_BARS)
        starts = [last - timedelta(minutes=_MINUTES * n) for n in range(room // pitch)][::-1]
        to_end = timedelta(minutes=_MINUTES - 1)
        rates = [hourly_rate(self.book.qsos, start + to_end, _MINUTES) for start in starts]
        scale = max(_LEAST_SCALE, *rates)
        heights = [-(-rate * rows * 8 // scale) for rate in rates]
        lines = [title_rule(_("Rate, QSOs per hour"), width - 1)]
        for row in range(rows - 1, -1, -1):
            blocks = (_EIGHTHS[max(0, min(one - row * 8, 8))] for one in heights)
            bars = graphic(
                "".join(block * (pitch - 1) + " " for block in blocks), TextStyle.HEADING
            )
            lines.append(join(f"{scale if row == rows - 1 else '' if row else 0:>5} ", bars))
        hours = Line()
        for index, start in enumerate(starts):
            if not start.minute and index * pitch + 5 <= room:
                hours = join(hours.fit(6 + index * pitch), line(f"{start:%H:%M}"))
        return with_left_rule([*lines, hours], height)
