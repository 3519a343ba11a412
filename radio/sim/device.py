"""The base classes of the simulated devices."""

import contextlib
import os
import random
import select
import threading
import tty
from pathlib import Path
from typing import Self

from radio.rig_models import RigModel
from radio.sim.air import Air


class Device:
    """A simulated serial device, served by a thread behind a pty.

    `path` is a symbolic link to the pty, so that it survives unplugging, like a by-id name.
    """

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
        self._master_fd = self._slave_fd = -1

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
        """Make the port appear at `path`."""
        if self._thread is None:
            self._master_fd, self._slave_fd = os.openpty()
            tty.setraw(self._slave_fd)
            os.set_blocking(self._master_fd, False)
            self._unread = b""
            self.path.symlink_to(os.ttyname(self._slave_fd))
            self._thread = threading.Thread(target=self._serve, daemon=True)
            self._thread.start()

    def unplug(self) -> None:
        """Remove the port, as if its cable were pulled."""
        thread, self._thread = self._thread, None
        if thread:
            self.path.unlink()
            thread.join()
            os.close(self._master_fd)
            os.close(self._slave_fd)

    def emit(self, data: bytes) -> None:
        """Send bytes that nobody asked for."""
        with contextlib.suppress(BlockingIOError):
            os.write(self._master_fd, data)

    def consume(self, data: bytes) -> bytes:
        """Act on the complete commands in data, and return the rest."""
        return b""

    def tick(self) -> None:
        """Do periodic work. It is called at least every 20 ms."""

    def answer(self, reply: bytes) -> None:
        """Send a reply, or noise in its place if `noisy` is set."""
        self.emit(self._noise.randbytes(len(reply) + 3) if self.noisy else reply)

    def _serve(self) -> None:
        while self._thread:
            ready = select.select([self._master_fd], [], [], 0.02)[0]
            data = os.read(self._master_fd, 4096) if ready else b""
            self.received += data
            if not self.silent:
                self._unread = self.consume(self._unread + data)
                self.tick()


class RigSim(Device):
    """A simulated rig.

    Its modes are those of LSB, USB, CW, FM, AM, RTTY, DV and DATA that the model has.
    """

    def __init__(self, model: RigModel, path: Path) -> None:
        super().__init__(model.name, path)
        self.model = model
        self.hz, self.mode = 7_010_000, "CW"
        self.other_hz = 14_050_000
        self.split = False  # it transmits on `other_hz`; the FT-817 family cannot show that
        self.on_vfo_b = False  # or on SUB. `hz` and `mode` are always those of the VFO in use
        self.other_mode = "CW"
        self.locked = False  # refuses to be moved
        self.confused = False  # answers everything with its protocol's error

    def turn(self, hz: int | None = None, mode: str | None = None) -> None:
        """Change the frequency or mode as the operator would at the front panel."""
        self.hz, self.mode = hz or self.hz, mode or self.mode

    def move(self, hz: int | None = None, mode: str | None = None) -> bool:
        """Change the frequency or mode by CAT, and return whether that was accepted."""
        if self.locked or not (hz or mode):
            return False
        self.hz, self.mode = hz or self.hz, mode or self.mode
        return True
