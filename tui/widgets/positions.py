"""Who is on which band, and what the positions have said to each other."""

from collections.abc import Hashable

from rules.common.i18n import _
from rules.model.bands import band_label
from tui.operating.session import Session
from tui.text.cells import columns
from tui.text.lines import Line, TextStyle, flow, join, line, paragraphs
from tui.widgets.dividers import title_rule, with_left_rule
from tui.widgets.screen_state import StatePanel


def position_table(session: Session) -> list[Line]:
    """List every position, this one first."""
    tuning = session.radio.tuning
    own = (session.book.position, session.operator.call, tuning.band, tuning.mode)
    rows = [
        (position, operator, band and band_label(band), band and mode)
        for position, operator, band, mode in (own, *session.log.peers.others)
    ]
    heading, *table = columns([(_("Position"), _("Operator"), _("Band"), _("Mode")), *rows])
    return [line(heading, TextStyle.HEADING), *map(line, table)]


def other_positions(session: Session, width: int) -> list[Line]:
    """Put the other positions on one line, with less about each if there are many."""
    others = session.log.peers.others
    full = [
        (one.position, f": {one.band and f'{band_label(one.band)} {one.mode}'} {one.operator}")
        for one in others
    ]
    short = [(one.position[:6], f":{one.band}") for one in others]
    for texts in (full, short):
        items = [join(line(name, TextStyle.HEADING), text.rstrip(), "  ") for name, text in texts]
        if sum(item.cells for item in items) <= width:
            break
    return flow(items, width, 1)


class PositionsPanel(StatePanel):
    """The positions and their latest messages, which a wide screen shows when there are others."""

    def depends_on(self) -> Hashable:
        log, session = self.session.log, self.session
        return (
            tuple(log.peers.others),
            tuple(log.messages),
            session.entry.scope,
            session.operator.call,
        )

    def draw(self, width: int, height: int) -> list[Line]:
        table = position_table(self.session)
        spare = height - 1 - len(table)
        said = paragraphs(self.session.log.messages, width - 2)[-spare:] if spare > 0 else []
        title = title_rule(_("Positions and messages"), width - 1)
        return with_left_rule([title, *(join(" ", one) for one in table + said)], height)
