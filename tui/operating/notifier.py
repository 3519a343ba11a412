"""The one-off notices that are shown at the bottom of every screen."""

import asyncio
import time
from collections.abc import Callable

from tui.text.lines import StyledText, TextStyle

NOTICE_SECONDS = 10.0
STICKY_SECONDS = 30.0
MAX_NOTICE = 400
_PAUSE_SECONDS = 0.01


class Notifier:
    """Holds the current notice, and tells the screen when there is something new to draw."""

    def __init__(self) -> None:
        self.on_change: Callable[[], None] = lambda: None
        self._notice: StyledText | None = None
        self._expires, self._is_sticky = 0.0, False
        self._later: asyncio.TimerHandle | None = None

    @property
    def notice(self) -> StyledText | None:
        return self._notice if self._notice and time.monotonic() < self._expires else None

    def notify(self, text: str, style: TextStyle = TextStyle.PLAIN, sticky: bool = False) -> None:
        """Show a notice. It goes after a while or, unless it is sticky, at the next key."""
        old, self._notice = self.notice, StyledText(text.replace("\n", " ")[:MAX_NOTICE], style)
        self._is_sticky = sticky
        self._expires = time.monotonic() + (STICKY_SECONDS if sticky else NOTICE_SECONDS)
        # A fault in drawing is reported at every drawing, and must not ask for yet another.
        if self._notice != old:
            self.changed()

    def error(self, text: str) -> None:
        self.notify(text, TextStyle.ALERT)

    def key_pressed(self, keeps_error: bool = False) -> None:
        is_kept = keeps_error and self._notice and self._notice.style == TextStyle.ALERT
        if not (self._is_sticky or is_kept):
            self._notice = None

    def changed(self) -> None:
        """Ask for the screen to be brought up to date."""
        self.on_change()

    def changed_after_pause(self) -> None:
        """Like `changed`, for work that goes on at each drawing.

        Keys such as Enter wait until the event loop is idle, so such work has to let it rest.
        """
        if self._later:
            self._later.cancel()
        self._later = asyncio.get_running_loop().call_later(_PAUSE_SECONDS, self.changed)
