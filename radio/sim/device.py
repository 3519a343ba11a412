"""The far end of a simulated serial cable, served by a thread."""

import contextlib
import os
import random
import select
import threading
import tty
from pathlib import Path
from typing import Self

from radio.cat.models import Model
from radio.sim.air import Air


class Device:
    """`path` is a link to the pty, so that it stays the same over unplugging, like a by-id name."""

    def __init__(self, kind: str, path: Path) -> None:
        self.path = path
        self.spec = f"{kind}:{path}"
        self.air = Air()
        self.received = b""
        self.silent = False  # switched off: it neither obeys nor answers
        self.noisy = False  # it obeys, but every answer arrives as random bytes
        self._unread = b""
        self._noise = random.Random(0)
        self._thread: threading.Thread | None = None
        self._far_end = self._near_end = -1

    def __enter__(self) -> Self:
        self.plug()
        return self

    def __exit__(self, *exception: object) -> None:
        self.unplug()

    @property
    def keyed(self) -> str:
        return self.air.keyed

    @property
    def transmitting(self) -> bool:
        return self.air.transmitting

    def plug(self) -> None:
        if self._thread is None:
            self._far_end, self._near_end = os.openpty()
            tty.setraw(self._near_end)
            os.set_blocking(self._far_end, False)
            self._unread = b""
            self.path.symlink_to(os.ttyname(self._near_end))
            self._thread = threading.Thread(target=self._serve, daemon=True)
            self._thread.start()

    def unplug(self) -> None:
        thread, self._thread = self._thread, None
        if thread:
            self.path.unlink()
            thread.join()
            os.close(self._far_end)
            os.close(self._near_end)

    def emit(self, data: bytes) -> None:
        """Send bytes that nobody asked for."""
        with contextlib.suppress(BlockingIOError):
            os.write(self._far_end, data)

    def consume(self, data: bytes) -> bytes:
        """Act on the complete commands in data, and return the rest."""
        return b""

    def tick(self) -> None:
        """Called at least every 20 ms."""

    def answer(self, reply: bytes) -> None:
        self.emit(self._noise.randbytes(len(reply) + 3) if self.noisy else reply)

    def _serve(self) -> None:
        while self._thread:
            ready = select.select([self._far_end], [], [], 0.02)[0]
            data = os.read(self._far_end, 4096) if ready else b""
            self.received += data
            if not self.silent:
                self._unread = self.consume(self._unread + data)
                self.tick()


class RigSim(Device):
    """Modes are LSB, USB, CW, FM, AM, RTTY, DV and DATA, as far as the model has them."""

    def __init__(self, model: Model, path: Path) -> None:
        super().__init__(model.name, path)
        self.model = model
        self.hz, self.mode = 7_010_000, "CW"
        self.other_hz = 14_050_000
        self.locked = False  # refuses to be moved
        self.confused = False  # answers everything with its protocol's error

    def turn(self, hz: int | None = None, mode: str | None = None) -> None:
        """The operator's hand on the front panel."""
        self.hz, self.mode = hz or self.hz, mode or self.mode

    def move(self, hz: int | None = None, mode: str | None = None) -> bool:
        """A change by CAT; whether it was accepted."""
        if self.locked or not (hz or mode):
            return False
        self.hz, self.mode = hz or self.hz, mode or self.mode
        return True
