"""The bottom of every screen: what is on the air, notices, warnings and the main keys."""

from collections.abc import Callable, Sequence

from rules.common.i18n import _
from tui.operating.notifier import Notifier
from tui.operating.radio_control import RadioControl
from tui.operating.session import Session
from tui.text.lines import Line, StyledText, TextStyle, join, line, paragraphs
from tui.widgets.panel import Panel
from tui.widgets.positions import other_positions

KeyHint = tuple[str, str]
"""A key, and a word for what it does."""

_SENT_SHOWN = 24


class MessageBar(Panel):
    """It grows when a message needs more rows, so that no warning is cut off."""

    def __init__(
        self,
        notifier: Notifier,
        session: Session | None,
        key_hints: Callable[[], Sequence[KeyHint]],
    ) -> None:
        super().__init__()
        self._notifier, self._session = notifier, session
        self._key_hints = key_hints
        self.remarks: Callable[[], Sequence[StyledText]] = list
        """Gives what is to be shown before the notice."""
        self._keys_drawn: tuple[object, Line] = None, Line()
        self.usual_rows, self.most_rows = 2, 8
        self.shows_positions = False

    def draw(self, width: int, height: int) -> list[Line]:
        if not self.screen.is_active:
            return []  # the dialog on top has its own
        lines = self._messages(width - 1)
        if self.shows_positions and self._session and len(lines) < self.usual_rows - 1:
            lines += other_positions(self._session, width - 1)
        if len(lines) < self.usual_rows:
            lines = [*[Line()] * (self.usual_rows - len(lines) - 1), *lines, self._keys(width - 1)]
        return [join(" ", one) for one in lines]

    def rows_needed(self, width: int) -> int:
        return min(max(len(self._messages(width - 1)), self.usual_rows), self.most_rows)

    def _messages(self, room: int) -> list[Line]:
        texts = [*self.remarks(), *filter(None, [self._notifier.notice or self._warning()])]
        lines = [one for text, style in texts for one in paragraphs([text], room, style)]
        return lines + (_on_air(self._session.radio, room) if self._session else [])

    def _warning(self) -> StyledText | None:
        if not (warnings := self._session.warnings() if self._session else []):
            return None
        more = f" (+{len(warnings) - 1} :warnings)" if warnings[1:] else ""
        return StyledText(warnings[0] + more, TextStyle.WARNING)

    def _keys(self, room: int) -> Line:
        """Name as many keys as fit. The first ones and the last two matter most."""
        hints = list(self._key_hints())
        if self._keys_drawn[0] != (hints, room):
            items = [
                join(line(key, TextStyle.HEADING), f" {word}".rstrip(), "  ") for key, word in hints
            ]
            while items[1:] and sum(item.cells for item in items) - 2 > room:
                del items[max(len(items) - 3, 0)]
            self._keys_drawn = (hints, room), join(*items)
        return self._keys_drawn[1]


def _on_air(radio: RadioControl, room: int) -> list[Line]:
    """Show the CW that has gone out highlighted, and after it all that is still queued."""
    hardware, count = radio.hardware, radio.sender.cq_count
    auto = _("Auto-CQ {count}/{limit}").format(count=count, limit=radio.sender.settings.cq_repeats)
    start = line(f"{auto}  " if count else "", TextStyle.WARNING)
    if not hardware.sending:
        return [start] if count else []
    is_voice = not (hardware.sent_text or hardware.unsent_text)
    sent = line(
        _("voice memory") if is_voice else hardware.sent_text[-_SENT_SHOWN:], TextStyle.SELECTED
    )
    whole = join(start, line("TX", TextStyle.ALERT), " ", sent, hardware.unsent_text)
    rows = []
    while whole.cells:
        rows.append(whole.fit(min(max(room, 2), whole.cells)))
        whole = Line(whole.text[rows[-1].cells :], whole.styles[rows[-1].cells :])
    return rows
