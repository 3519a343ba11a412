"""A Textual app that works with TerminalDriver, keeps keys in order and survives faults."""

import asyncio
from collections import deque
from collections.abc import Callable, Iterable

from rich.console import RenderableType
from textual import events
from textual._compositor import ChopsUpdate, LayoutUpdate
from textual.app import App
from textual.binding import Binding, BindingsMap
from textual.driver import Driver
from textual.geometry import Region
from textual.keys import _character_to_key
from textual.message import Message
from textual.screen import Screen
from textual.strip import Strip
from textual.widget import Widget

from tui.terminal.driver import TerminalDriver
from tui.terminal.key_decoder import STOP
from tui.terminal.painter import Cell

_MOST_TURNS = 500  # of the event loop, to wait for Textual after one key


class TerminalApp(App[None], inherit_bindings=False):
    """The base of the app: everything that reaches into Textual's internals.

    A key is first offered to `handle_key`, which is the fast path. If that declines, the key goes
    through Textual's focus and bindings, and later keys wait until all its effects are over.
    Otherwise a burst of keys would reach a screen that an earlier key has already closed.
    """

    ENABLE_COMMAND_PALETTE = False
    ALLOW_SELECT = False

    def __init__(self, driver_class: type[Driver] = TerminalDriver) -> None:
        super().__init__(driver_class=driver_class, ansi_color=True)
        self.animation_level = "none"
        self._disable_tooltips = self._disable_notifications = True
        self._waiting_keys: deque[str] = deque()
        self._posted_key: events.Key | None = None
        self._settling: asyncio.Task[None] | None = None

    @property
    def terminal(self) -> TerminalDriver | None:
        """The driver, or None under Textual's test pilot."""
        return self._driver if isinstance(self._driver, TerminalDriver) else None

    @property
    def is_ending(self) -> bool:
        return self._exit or not self._running

    @property
    def is_busy(self) -> bool:
        """Whether a key that arrived now would have to wait."""
        return self._settling is not None

    def handle_key(self, key: str) -> str | None:
        """Act on a key at once, or else return the key that Textual is to get."""
        raise NotImplementedError

    def needs_no_layout(self, key: str) -> bool:
        """Whether a key does the same before the screen has been laid out as after."""
        raise NotImplementedError

    def after_keys(self) -> None:
        """Bring the screen up to date after some keys have been handled."""
        raise NotImplementedError

    def cursor_cell(self) -> Cell | None:
        raise NotImplementedError

    def report_fault(self, error: Exception) -> None:
        raise NotImplementedError

    def receive_keys(self, keys: list[str]) -> None:
        self._waiting_keys.extend(keys)
        while self._waiting_keys and not (self.is_ending or self._must_wait(self._waiting_keys[0])):
            key = self._waiting_keys.popleft()
            try:
                if declined := self.handle_key(key):
                    self._posted_key = textual_key(declined)
                    self.post_message(self._posted_key)
                    self.hold_keys()
            except Exception as error:
                self.report_fault(error)
        if not self.is_ending:
            self.after_keys()

    def put_back(self, key: str) -> None:
        """Have a key handled again, before all that are waiting."""
        self._waiting_keys.appendleft(key)

    def hold_keys(self) -> None:
        """Keep further keys back until Textual has handled its messages and laid out the screen."""
        if not self._settling:
            self._settling = asyncio.create_task(self._settle())

    def paint(self) -> None:
        if self.terminal and not self.is_ending:
            self.terminal.paint(self.cursor_cell())

    async def on_event(self, event: events.Event) -> None:
        if (
            isinstance(event, events.Key)
            and not event.is_forwarded
            and event is not self._posted_key
        ):
            # From the test pilot. The driver calls receive_keys itself.
            key = event.character if event.is_printable and event.character else event.key
            self.receive_keys([STOP, key] if key == "escape" else [key])
        else:
            await super().on_event(event)

    def _must_wait(self, key: str) -> bool:
        return self.is_busy and (self._posted_key is not None or not self.needs_no_layout(key))

    async def _settle(self) -> None:
        try:
            await _until_loop_is_idle()
            if not self.is_ending:
                self.screen._on_timer_update()  # now, and not at Textual's next frame
                await _until_loop_is_idle()
        finally:
            self._settling = self._posted_key = None
        self.receive_keys([])

    async def _dispatch_message(self, message: Message) -> None:
        try:
            await super()._dispatch_message(message)
        except Exception as error:
            self._handle_exception(error)

    def _handle_exception(self, error: Exception) -> None:
        """Report a fault and go on, where Textual would end the app."""
        if self._is_mounted:
            self.report_fault(error)
        else:
            super()._handle_exception(error)

    def _display(self, screen: Screen[object], renderable: RenderableType | None) -> None:
        """Give Textual's output to the painter, which sends only the cells that differ."""
        if not self.terminal or self._batch_count:
            return
        painter = self.terminal.painter
        if isinstance(renderable, LayoutUpdate):
            for y, strips in enumerate(renderable.strips):
                painter.put_strip(0, y, Strip.join(strips))
        elif isinstance(renderable, ChopsUpdate):
            for y, start, end in renderable.spans:
                for x, strip in renderable.chops[y].items():
                    if strip is not None and x < end and x + strip.cell_length > start:
                        painter.put_strip(x, y, strip)
        self.paint()


class FaultTolerant(Widget):
    """A widget that goes on handling messages after a fault in one of its handlers."""

    async def _dispatch_message(self, message: Message) -> None:
        try:
            await super()._dispatch_message(message)
        except Exception as error:
            self.app._handle_exception(error)


def textual_key(key: str) -> events.Key:
    """Make Textual's event for a key of the decoder."""
    return events.Key(_character_to_key(key), key) if len(key) == 1 else events.Key(key, None)


def add_bindings(screen: Screen[None], bindings: Iterable[Binding]) -> None:
    """Give one screen more bindings, after those of its class."""
    screen._bindings = BindingsMap.merge([screen._bindings, BindingsMap(bindings)])


def visible_regions(screen: Screen[None]) -> Callable[[Widget], tuple[Region, Region] | None]:
    """Return a function that gives a widget's region and its visible part, or None if hidden."""
    return screen._compositor.visible_widgets.get


async def _until_loop_is_idle() -> None:
    """Wait until no other task can run. Textual has a task for each widget, and no such signal."""
    ready = getattr(asyncio.get_running_loop(), "_ready", True)
    for _turn in range(_MOST_TURNS):
        await asyncio.sleep(0)
        if not ready:
            return
