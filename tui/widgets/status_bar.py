"""The top line: contest, station, clock and the state of the rig and the network."""

from collections.abc import Hashable
from datetime import datetime

from rules.common.i18n import _
from rules.model.entry import Entry
from rules.model.qso import JST
from tui.operating.times import duration
from tui.text.describe import score_sum
from tui.text.lines import Line, TextStyle, join, line, spread
from tui.widgets.screen_state import StatePanel


class StatusBar(StatePanel):
    """Where there is no room for the score table, it has the score too."""

    shows_score = False

    def depends_on(self) -> Hashable:
        session, tuning = self.session, self.session.radio.tuning
        return (
            (
                self.book.revision,
                tuning.band,
                tuning.mode,
                session.entry.number_to_send(is_needed=False),
            ),
            session.clock().replace(second=0, microsecond=0),
            (session.radio.hardware.rig_status, session.log.peers.sync_status, self.shows_score),
            session.cluster and session.cluster.is_connected,
        )

    def draw(self, width: int, height: int) -> list[Line]:
        session, entry, tuning = self.session, self.book.entry, self.session.radio.tuning
        now, number = session.clock(), session.entry.number_to_send(is_needed=False)
        # Each item has a rank. Low ranks get their room first, and the contest's name gets it last.
        left = [
            (4, _item(self.book.settings.call)),
            (5, _item(entry.category.code)),
            (2, _item(number and _("sending {number}").format(number=number))),
        ]
        if self.shows_score:
            left.insert(0, (0, _item(score_sum(self.book.scorer))))
        right = [
            (1, _item(f"{now.astimezone(JST):%H:%M} JST")),
            (3, _item(_time_left(entry, tuning.band, tuning.mode, now))),
            *self._links(),
        ]
        items, spare = list[Line](), width
        for _rank, item in sorted(left + right, key=lambda pair: pair[0]):
            if item.cells <= spare or not items:
                items.append(item)
                spare -= item.cells
        titles = (_item(entry.title), _item(str(entry.contest.name)))
        title = next((one for one in titles if one.cells <= spare), Line())
        sides = (join(*(item for _rank, item in side if item in items)) for side in (left, right))
        start = join(title, next(sides))
        return [spread(start, next(sides), width, TextStyle.STATUS)]

    def _links(self) -> list[tuple[int, Line]]:
        links = []
        if rig := self.session.radio.hardware.rig_status:
            links.append((rig.ok, _("rig ok") if rig.ok else _("RIG DOWN")))
        if sync := self.session.log.peers.sync_status:
            state = _("sync ok") if sync.ok else _("SYNC DOWN")
            links.append((sync.ok, state + (f" +{sync.unsent}" if sync.unsent else "")))
        items = [(4, _item(t)) if ok else (0, line(f" {t} ", TextStyle.ALERT)) for ok, t in links]
        if cluster := self.session.cluster:  # no alert, since logging does not depend on it
            items.append((4, _item(_("cluster ok") if cluster.is_connected else _("no cluster"))))
        return items


def _item(text: str) -> Line:
    return line(text and f" {text} ", TextStyle.STATUS)


def _time_left(entry: Entry, band: str, mode: str, now: datetime) -> str:
    if entry.practice:
        return _("PRACTICE")
    minute = now.replace(second=0, microsecond=0)
    hours = entry.hours(band, mode) or [(now, entry.contest.ends(entry.edition))]
    for begins, ends in hours:
        if now < begins:
            return _("starts in {time}").format(time=duration(begins - minute))
        if now < ends:
            return _("{time} left").format(time=duration(ends - minute))
    return _("ended")
