"""The Textual app. It only wires the terminal to the stack of pages."""

import asyncio
import gc
import re
import signal
from base64 import b64encode
from collections.abc import Awaitable, Callable, Mapping
from typing import Any

from rich.segment import Segment
from rich.style import Style
from textual import events
from textual.app import App, ComposeResult
from textual.geometry import Offset, Region
from textual.strip import Strip
from textual.widget import Widget

from rules.common.i18n import _
from tui.diagnostics import record
from tui.drawing import Frame, Line
from tui.language import shows_kanji
from tui.operating.seat import TAKE_OVER
from tui.pages.stack import Stack
from tui.terminal.driver import FieldDriver, Listener
from tui.terminal.keys import STOP
from tui.terminal.painter import HIDE_CURSOR, SHOW_CURSOR, Painter
from tui.terminal.themes import styles

_NOT_ASCII = re.compile("[^ -~]")


class Canvas(Widget):
    """A Line API widget that shows one frame."""

    def __init__(self, look_styles: Mapping[str, Style]) -> None:
        super().__init__()
        self.frame, self.look_styles = Frame([]), look_styles

    def render_line(self, y: int) -> Strip:
        row = self.frame.lines[y] if y < len(self.frame.lines) else Line()
        segments = [Segment(text, self.look_styles[look]) for text, look in row.runs()]
        return Strip(segments, row.cells).adjust_cell_length(self.size.width)

    def render_lines(self, crop: Region) -> list[Strip]:
        # Past Textual's cache of lines, which knows nothing of what the painter has changed.
        return [self.render_line(y).crop(crop.x, crop.right) for y in crop.line_range]


class NoroshiApp(App[None], inherit_bindings=False):
    """Textual paints the whole screen at the start and on a resize; the painter does the rest."""

    ENABLE_COMMAND_PALETTE = False
    ALLOW_SELECT = False
    CSS = "Screen { overflow: hidden hidden; }"

    def __init__(
        self, stack: Stack, start: Callable[[], None], finish: Callable[[], Awaitable[None]]
    ) -> None:
        super().__init__(driver_class=FieldDriver, ansi_color=True)
        self.stack, self._start, self._finish = stack, start, finish
        self._theme_shown = stack.theme
        self._canvas = Canvas(styles(stack.theme))
        self._painter = Painter(self._canvas.look_styles)
        self._is_ascii = not shows_kanji()
        self._is_due = False
        self._link: FieldDriver | None = None

    def compose(self) -> ComposeResult:
        yield self._canvas

    def on_mount(self) -> None:
        stack = self.stack
        stack.changed, stack.repaint = self._draw_soon, self._draw_whole
        stack.copy, stack.quit = self._copy, self._leave
        if isinstance(self._driver, FieldDriver):
            self._link = self._driver
            self._link.listen(Listener(self._press, self._draw, self._leave))
            self._take_signals(asyncio.get_running_loop())
        self._start()
        self._draw_whole()
        # What exists by now stays; sweeping it again and again would only delay keys.
        gc.freeze()
        gc.enable()

    async def on_unmount(self) -> None:
        await self._finish()

    async def on_event(self, event: events.Event) -> None:
        if isinstance(event, events.Key):  # from the pilot; the driver calls _press itself
            key = event.character if event.is_printable and event.character else event.key
            self._press([STOP, key] if key == "escape" else [key])
            return
        await super().on_event(event)
        if isinstance(event, events.Resize) and self._canvas.frame.lines:
            self._draw_whole()

    def _take_signals(self, loop: asyncio.AbstractEventLoop) -> None:
        for number in (signal.SIGHUP, signal.SIGTERM, signal.SIGINT, signal.SIGQUIT):
            loop.add_signal_handler(number, self._leave)
        loop.add_signal_handler(signal.SIGTSTP, self._press, [STOP])
        taken = _("Another Noroshi has taken over this position.")
        loop.add_signal_handler(TAKE_OVER, self._leave, taken)
        loop.set_exception_handler(self._fault)

    def _fault(self, _loop: asyncio.AbstractEventLoop, context: dict[str, Any]) -> None:
        self.stack.warn(record(context.get("exception") or RuntimeError(context["message"])))

    def _leave(self, farewell: str = "") -> None:
        self.stack.end()
        if self._link:
            self._link.disable_input()
            self._link.farewell = farewell and farewell + "\n"
        self.exit()

    def _press(self, keys: list[str]) -> None:
        self._is_due = True  # drawn below, whatever the keys change
        for key in keys:
            self.stack.press(key)
        self._draw()

    def _copy(self, text: str) -> None:
        self._write(f"\x1b]52;c;{b64encode(text.encode()).decode()}\a")

    def _write(self, codes: str) -> None:
        if self._link and codes:
            self._link.write(codes)

    def _draw_soon(self) -> None:
        if not self._is_due:
            self._is_due = True
            asyncio.get_running_loop().call_soon(self._draw)

    def _draw(self) -> None:
        self._is_due = False
        self.stack.remember()  # first, so that whatever was shown comes back after a kill
        # A terminal that is behind gets the latest frame once it has caught up, and none between.
        if not (self._link and self._link.is_behind):
            old, new = self._canvas.frame, self._frame()
            if (len(old.lines), old.lines[0].cells) != self.size[::-1]:
                self._draw_whole()
            else:
                self._write(self._painter.changes(old, new))
                self._keep(new)

    def _draw_whole(self) -> None:
        if self.stack.theme != self._theme_shown:
            self._theme_shown = self.stack.theme
            self._canvas.look_styles = styles(self.stack.theme)
            self._painter = Painter(self._canvas.look_styles)
        self._keep(self._frame())
        self._write(SHOW_CURSOR if self._canvas.frame.cursor else HIDE_CURSOR)
        self._canvas.refresh()

    def _keep(self, frame: Frame) -> None:
        self._canvas.frame = frame
        self.cursor_position = Offset(*(frame.cursor or (0, 0)))

    def _frame(self) -> Frame:
        frame = self.stack.frame(*self.size)
        if not self._is_ascii:
            return frame
        lines = [Line(_NOT_ASCII.sub("?", one.text), one.looks) for one in frame.lines]
        return Frame(lines, frame.cursor)
