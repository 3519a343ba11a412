"""The pages that are open, the one on top taking the keys, and the two lines under them all."""

import time
from collections.abc import Callable
from typing import Protocol

from radio.errors import RadioError
from rules.common.errors import NoroshiError
from rules.common.i18n import _
from tui.diagnostics import record
from tui.drawing import Frame, Line, Look, block, join, line, spread
from tui.terminal.keys import STOP
from tui.text.cells import wrap

SMALLEST = (80, 24)
NOTICE_SECONDS = 10.0


class Page:
    def press(self, key: str) -> bool:
        """False leaves the key to the key map."""
        return False

    def draw(self, width: int, height: int) -> Frame:
        raise NotImplementedError

    def hints(self) -> str:
        """The keys to name on the last line."""
        return ""

    def question(self, width: int) -> Frame | None:
        """One line to show in the notice's place."""
        return None


class Owner(Protocol):
    """The open log, which has a say whatever page is on top."""

    def interrupt(self, key: str) -> bool:
        """Sees each key first. True if that stopped a transmission."""

    def is_stop_key(self, key: str) -> bool:
        """Whether a key that could be text means stop just now."""

    def shortcut(self, key: str) -> None: ...

    def warnings(self) -> list[str]: ...

    def on_air(self) -> str: ...

    def remember(self) -> None: ...


class Stack:
    def __init__(self, theme: str = "dark") -> None:
        self.theme = theme
        self.pages: list[Page] = []
        self.owner: Owner | None = None
        # The app puts its own in the place of these.
        self.changed: Callable[[], None] = lambda: None
        self.repaint: Callable[[], None] = lambda: None
        self.copy: Callable[[str], None] = lambda text: None
        self.quit: Callable[[], None] = self.end
        self.has_ended = False
        self._notice, self._notice_look = "", Look.PLAIN
        self._notice_ends, self._notice_stays = 0.0, False
        self._just_stopped = False

    def push(self, page: Page) -> None:
        self.pages.append(page)

    def close(self, page: Page) -> None:
        if page in self.pages:
            self.pages.remove(page)

    def tell(self, text: str, look: Look = Look.PLAIN, stays: bool = False) -> None:
        """A notice goes after a while or, unless it `stays`, at the next key."""
        self._notice, self._notice_look = text.replace("\n", " ")[:400], look
        self._notice_stays = stays
        self._notice_ends = time.monotonic() + NOTICE_SECONDS * (3 if stays else 1)
        self.changed()

    def warn(self, text: str) -> None:
        self.tell(text, Look.BAD)

    def end(self) -> None:
        self.press(STOP)
        self.remember()
        self.has_ended = True

    def press(self, key: str) -> None:
        if self.has_ended:
            return
        try:
            self._dispatch(key)
        except (NoroshiError, RadioError) as error:
            self.warn(str(error))
        except Exception as error:
            self.warn(record(error))

    def remember(self) -> None:
        if self.owner and not self.has_ended:
            self.owner.remember()

    def frame(self, width: int, height: int) -> Frame:
        if width < SMALLEST[0] or height < SMALLEST[1]:
            text = _("The terminal is too small: {width}x{height}. Noroshi needs 80x24.")
            words = wrap(text.format(width=width, height=height), width)
            return Frame(block(map(line, words), width, height))
        try:
            return self._compose(width, height)
        except Exception as error:
            return Frame(block(map(line, wrap(record(error), width)), width, height))

    def _dispatch(self, key: str) -> None:
        if key == "ctrl+c":
            self._dispatch(STOP)
            key = "escape"
        elif self.owner and self.owner.is_stop_key(key):
            self.owner.interrupt(STOP)
            return
        # The Esc that stopped the transmitter closes nothing.
        was_stop, self._just_stopped = self._just_stopped, False
        if self.owner and self.owner.interrupt(key):
            self._just_stopped = key == STOP
        if key == STOP or (key == "escape" and was_stop):
            return
        if not self._notice_stays:
            self._notice = ""
        if not self.pages[-1].press(key) and self.owner:
            self.owner.shortcut(key)

    def _compose(self, width: int, height: int) -> Frame:
        page = self.pages[-1]
        body, question = page.draw(width, height - 2), page.question(width)
        cursor = body.cursor
        if question:
            notice, cursor = question.lines, question.cursor and (question.cursor[0], height - 2)
        elif self._notice and time.monotonic() < self._notice_ends:
            parts = wrap(self._notice, width - 1)
            notice = [join(" ", line(part, self._notice_look)) for part in parts[:2]]
        else:
            notice = [self._warning_line(width)]
        # The last line has what is on the air, else the rest of a long notice, else the keys.
        on_air = self.owner.on_air() if self.owner else ""
        last = join(" ", line(on_air, Look.WARNING) if on_air else page.hints())
        under = [notice[0], last] if on_air else [*notice, last]
        return Frame(block([*block(body.lines, width, height - 2), *under], width, height), cursor)

    def _warning_line(self, width: int) -> Line:
        warnings = self.owner.warnings() if self.owner else []
        if not warnings:
            return Line()
        first = join(" ", line(warnings[0], Look.WARNING))
        if len(warnings) == 1 and first.cells <= width:
            return first
        more = f" +{len(warnings) - 1}" if warnings[1:] else ""
        return spread(first, line(f"{more} :warnings"), width)
