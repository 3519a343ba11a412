"""The real app in this process: bytes in, and pyte's picture of the terminal out."""

import asyncio
import time
from datetime import timedelta

import pyte
from textual import events
from textual.geometry import Size

from tests.screen import Screen
from tui.app import NoroshiApp
from tui.diagnostics import diagnostics_path
from tui.log_switcher import LogSwitcher
from tui.operating.clock import AdjustableClock
from tui.operating.position_lock import OpenOptions
from tui.settings import Settings
from tui.terminal.driver import TerminalDriver
from tui.widgets.checks_panel import ChecksPanel
from tui.widgets.entry_frame import EntryFrame
from tui.widgets.log_table import LogTable
from tui.widgets.multiplier_grid import MultiplierGrid

PATIENCE = 30


class Time:
    """A system clock that moves only when the test moves it."""

    def __init__(self, now):
        self.now, self.uptime = now, 1000.0

    def passes(self, **length):
        self.now += timedelta(**length)
        self.uptime += timedelta(**length).total_seconds()

    def clock(self):
        return AdjustableClock(lambda: self.now, lambda: self.uptime)


class PyteDriver(TerminalDriver):
    """The real decoder and painter, with pyte in place of the terminal."""

    def _open_terminal(self):
        self.screen = self._app.test_screen
        self._stream = pyte.Stream(self.screen)
        self.screen.write_process_input = lambda answer: self._loop.call_soon(self.feed, answer)
        return Size(self.screen.columns, self.screen.lines)

    def feed(self, text):
        if self._listener:
            self._decode(text.encode(), self._listener)

    def expire(self):
        """End the wait for the rest of an escape sequence."""
        if self._listener and self._decoder.timeout:
            self._waiting.cancel()
            self._listener.keys(self._decoder.expire())
            self._decoder.feed(b"", float("inf"))

    def resize(self, width, height):
        self.screen.resize(height, width)
        self.painter.resize(width, height)
        self._app.post_message(events.Resize(Size(width, height), Size(width, height)))

    def listen(self, listener):
        self._listener = listener

    def write(self, data):
        self._stream.feed(data)

    def disable_input(self):
        self._listener = None

    def stop_application_mode(self):
        self._listener = None


class Operator:
    """Types at the app and reads its screen. Each call returns once the app has come to rest.

    With no `path`, it starts as `noroshi` does by itself.
    """

    def __init__(self, loop, path, time, settings="", size=(80, 24), is_first_run=False, **options):
        self._loop, self.time, self.sent = loop, time, []
        self.expects_fault = False
        self.switcher = LogSwitcher(Settings.parse(settings))
        if path:
            self.switcher.open(OpenOptions(path, **options), time.clock())
            self._record_what_is_sent()
        self.app = NoroshiApp(self.switcher, driver_class=PyteDriver, is_first_run=is_first_run)
        self.app._handle_signals = lambda: None
        self.app.test_screen = self.screen = Screen(*size)
        self.session = self.switcher.session
        self._task = loop.create_task(self.app.run_async(mouse=False))
        self.until(lambda: self.app.screen_stack[1:])

    @property
    def book(self):
        return self.session.book

    @property
    def draft(self):
        return self.session.entry.draft

    @property
    def hardware(self):
        return self.session.radio.hardware

    @property
    def has_quit(self):
        return self._task.done()

    def type(self, text):
        """Send bytes as one burst, as a slow link delivers them."""
        self._in_app(self.app.terminal.feed, text)
        self._in_app(self.app.terminal.expire)
        return self.until(lambda: True)

    def type_slowly(self, text):
        """Send each character by itself, so that the screen is drawn in between."""
        for character in text:
            self.type(character)
        return self

    def resize(self, width, height):
        self._in_app(self.app.terminal.resize, width, height)
        return self.until(lambda: self.app.screen.outer_size == (width, height))

    def until(self, condition):
        self._loop.run_until_complete(self._wait_for(condition))
        self.session = self.switcher.session or self.session
        if not self.expects_fault:
            assert not diagnostics_path().exists(), diagnostics_path().read_text()
        return self

    def wait_for(self, *texts):
        return self.until(lambda: all(text in self._text() for text in texts))

    def ready(self):
        """Wait until the rig and the keyer that it has are up."""
        hardware = self.hardware
        return self.until(
            lambda: all(k.ok for k in (hardware.rig_status, hardware.keyer_status) if k)
        )

    def finish_jobs(self):
        return self.until(lambda: not any(not worker.is_finished for worker in self.app.workers))

    def quit(self):
        if not self.has_quit:
            self._in_app(self.app.exit)
        self._loop.run_until_complete(self._task)

    @property
    def lines(self):
        if not self._loop.is_running() and not self.has_quit:
            self._in_app(self.switcher.notifier.changed)  # for a clock that the test has moved
            self.until(lambda: True)
        return self.screen.display

    @property
    def text(self):
        return "\n".join(self.lines)

    def rows_of(self, widget):
        """Return the text that the terminal shows in a widget's place."""
        self.lines  # noqa: B018
        if isinstance(widget, type):
            widget = self.app.screen_stack[1].query_one(widget)
        x, y, width, height = widget.region
        rows = (self.screen.buffer[row] for row in range(y, y + height))
        return ["".join(row[column].data for column in range(x, x + width)) for row in rows]

    @property
    def title(self):
        """The top border of the entry frame."""
        return self.rows_of(EntryFrame)[0].strip("╭─╮ ")

    @property
    def entry(self):
        """The words on the entry line."""
        return " ".join(self.rows_of(EntryFrame)[1].strip("│").split())

    @property
    def verdict(self):
        return self.rows_of(EntryFrame)[-1].partition("Enter: ")[0].strip("╰─ ")

    @property
    def enter(self):
        """What the frame says that Enter will do."""
        return self.rows_of(EntryFrame)[-1].partition("Enter: ")[2].strip("╯─ ")

    @property
    def checks(self):
        return [" ".join(row.split()) for row in self.rows_of(ChecksPanel) if row.strip()]

    @property
    def log_rows(self):
        return [" ".join(row.split()) for row in self.rows_of(LogTable) if row.strip()]

    @property
    def grid(self):
        return [row.strip("│ ") for row in self.rows_of(MultiplierGrid)]

    @property
    def notice(self):
        """The notice or the warning in the message bar, as one line."""
        bar = self.app.screen.message_bar
        rows = [row.strip() for row in self.rows_of(bar)]
        count = len(bar._messages(bar.size.width - 1))
        shown = [row for row in rows if row][:count]
        return " ".join(row for row in shown if "TX " not in row[:16])

    def cell_at(self, text):
        """Return the first cell of a text on the screen, with its colours."""
        y = next(y for y, row in enumerate(self.lines) if text in row)
        row = self.screen.buffer[y]
        tails = ("".join(row[n].data for n in range(x, self.screen.columns)) for x in range(999))
        return row[next(x for x, tail in enumerate(tails) if tail.startswith(text))]

    def logged(self, *fields):
        return [" ".join(str(getattr(qso, name)) for name in fields) for qso in self.book.qsos]

    def _text(self):
        return "\n".join(self.screen.display)

    def _in_app(self, function, *arguments):
        self._loop.call_soon(function, *arguments, context=self.app._own_context)

    async def _wait_for(self, condition):
        deadline = time.monotonic() + PATIENCE
        await self._rest()
        while not condition():
            assert time.monotonic() < deadline, self._text()
            if self.has_quit:
                self._task.result()
            await asyncio.sleep(0.005)
            await self._rest()
        await self._rest()

    async def _rest(self):
        """Wait until no key is queued and Textual has nothing left to draw."""
        deadline, quiet = time.monotonic() + PATIENCE, 0
        while quiet < 3 and not self.has_quit:
            assert time.monotonic() < deadline, self._text()
            quiet = 0 if self._is_working() else quiet + 1
            await asyncio.sleep(0 if quiet else 0.001)

    def _is_working(self):
        app = self.app
        if app.is_ending or app.is_busy or self._loop._ready:
            return True
        screen = app.screen
        return screen._layout_required or screen._repaint_required or screen._dirty_widgets

    def _record_what_is_sent(self):
        hardware = self.switcher.session.radio.hardware
        send, play = hardware.send, hardware.play
        hardware.send = lambda text: (self.sent.append(text), send(text))
        hardware.play = lambda memory: (self.sent.append(memory), play(memory))
