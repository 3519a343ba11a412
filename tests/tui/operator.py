"""An operator at the pages, without Textual: keys in, text out."""

import asyncio
import time
from datetime import timedelta

from tui.diagnostics import diagnostics_path
from tui.drawing import SECOND_HALF
from tui.operating.clock import FieldClock
from tui.operating.seat import Seat
from tui.session import Session
from tui.settings import Settings
from tui.terminal.keys import KeyDecoder


class Time:
    def __init__(self, now):
        self.now, self.uptime = now, 1000.0

    def passes(self, **length):
        self.now += timedelta(**length)
        self.uptime += timedelta(**length).total_seconds()

    def clock(self):
        return FieldClock(lambda: self.now, lambda: self.uptime)


class Operator:
    def __init__(self, path, time, settings="", size=(80, 24), **seat):
        self.time, self.size = time, size
        self.session = Session(Settings.parse(settings))
        self.stack = self.session.stack
        self.desk = self.session.sit(Seat(path, **seat), time.clock())
        self.book = self.desk.book
        self.sent = []
        station = self.desk.station
        send, play = station.send, station.play
        station.send = lambda text: (self.sent.append(text), send(text))
        station.play = lambda memory: (self.sent.append(memory), play(memory))
        self.session.start()

    def type(self, text):
        """Bytes as a terminal sends them. The screen is drawn after every key."""
        decoder = KeyDecoder()
        for key in decoder.feed(text.encode(), 0) + decoder.expire():
            self.stack.press(key)
            self.stack.remember()
            self.stack.frame(*self.size)
        assert not diagnostics_path().exists(), diagnostics_path().read_text()
        return self

    @property
    def lines(self):
        return [line.text.replace(SECOND_HALF, "") for line in self.stack.frame(*self.size).lines]

    @property
    def text(self):
        return "\n".join(self.lines)

    @property
    def entry(self):
        return self.lines[-4]

    @property
    def verdict(self):
        return self.lines[-3].strip()

    @property
    def notice(self):
        return self.lines[-2].strip()

    def logged(self, *fields):
        return [" ".join(str(getattr(qso, name)) for name in fields) for qso in self.book.qsos]

    async def until(self, condition):
        deadline = time.monotonic() + 30
        while not condition():
            assert time.monotonic() < deadline, self.text
            await asyncio.sleep(0.005)

    async def ready(self):
        """Until the rig and keyer that it has are up."""
        station = self.desk.station
        await self.until(lambda: all(k.ok for k in (station.rig_link, station.keyer_link) if k))
        await asyncio.sleep(0)
        await asyncio.sleep(0)
        return self
