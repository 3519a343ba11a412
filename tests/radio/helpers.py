"""Waiting, other programs and process look-ups for the radio tests."""

import asyncio
import contextlib
import os
import socket
import subprocess
import sys
import time
from collections.abc import AsyncIterator, Callable, Iterator
from pathlib import Path
from typing import Any

from radio.controller import RadioController
from radio.spec import RadioOptions, parse_keyer, parse_rig
from radio.status import RigState
from tests.support import ROOT, require

DEADLINE = 20.0
LONG_TEXT = "0000 0000 0000 0000 0000 0000"  # two minutes at 5 WPM, most of it key-down
PACKAGES = {
    "rigctl": "libhamlib-utils",
    "rigctld": "libhamlib-utils",
    "cwdaemon": "cwdaemon",
    "multimon-ng": "multimon-ng",
    "ip": "iproute2",
    "unshare": "util-linux",
}


def program_path(program: str) -> str:
    return require(program, PACKAGES[program])


async def until(condition: Callable[[], object], seconds: float = DEADLINE) -> None:
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "the condition never came true"
        await asyncio.sleep(0.005)


class RecordingController(RadioController):
    """A controller that records its state at each `on_change`."""

    def __init__(self, rig: str | None, keyer: str | None, **options: Any) -> None:
        super().__init__(
            parse_rig(rig) if rig else None,
            parse_keyer(keyer) if keyer else None,
            RadioOptions(**{"wpm": 48, **options}),
            self._record,
        )
        self.readings: list[RigState | None] = []
        self.texts: list[str] = []
        self.unsent_texts: list[str] = []
        self.notices: list[str] = []

    def _record(self) -> None:
        self.readings.append(self.rig_state)
        self.texts.append(self.sent_text)
        self.unsent_texts.append(self.unsent_text)
        if notice := self.take_notice():
            self.notices.append(notice)

    @property
    def up(self) -> bool:
        return all(link.ok for link in (self.rig_status, self.keyer_status) if link)

    @property
    def problem(self) -> str:
        return " ".join(link.problem for link in (self.rig_status, self.keyer_status) if link)

    async def shows(self, hz: int, mode: str) -> None:
        await until(lambda: self.readings[-1:] == [RigState(hz, mode)])

    async def says(self, words: str) -> None:
        await until(lambda: any(words in notice for notice in self.notices))

    async def finishes(self) -> None:
        await until(lambda: not self.sending)
        await asyncio.sleep(0)  # the announcement follows


@contextlib.asynccontextmanager
async def running(
    rig: str | None = None, keyer: str | None = None, *, wait: bool = True, **options: Any
) -> AsyncIterator[RecordingController]:
    controller = RecordingController(rig, keyer, **options)
    controller.start()
    try:
        if wait:
            await until(lambda: controller.up)
        yield controller
    finally:
        await controller.close()


@contextlib.contextmanager
def process(*command: str, **arguments: Any) -> Iterator["subprocess.Popen[bytes]"]:
    with subprocess.Popen(command, **arguments) as child:
        try:
            yield child
        finally:
            child.kill()


def logger(
    rig: str, keyer: str, message: str, **options: object
) -> "contextlib.AbstractContextManager[subprocess.Popen[bytes]]":
    """Another process that connects, sends CW (or plays `#n`) and then waits to be killed."""
    settings = [f"{name}={value!r}" for name, value in options.items()]
    command = [sys.executable, "-m", "tests.radio.minimal_logger", rig, keyer, message, *settings]
    return process(*command, cwd=ROOT, start_new_session=True)


def guards(parent: int | None = None) -> list[int]:
    """The process ids of the guards that this process, or parent, has started."""
    found = []
    for folder in Path("/proc").glob("[0-9]*"):
        with contextlib.suppress(OSError):
            ppid = int((folder / "stat").read_text().rpartition(")")[2].split()[1])
            if ppid == (parent or os.getpid()) and b"guard_" in (folder / "cmdline").read_bytes():
                found.append(int(folder.name))
    return found


def free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return int(probe.getsockname()[1])


async def together(*scenarios: Any) -> None:
    """Most of a scenario is waiting in real time, so those for several models share the wait.

    If dozens started at once on a busy machine, the simulators would answer after the time-outs.
    """
    places = asyncio.Semaphore(8)

    async def in_turn(scenario: Any) -> None:
        async with places:
            await scenario

    async with asyncio.TaskGroup() as group:
        for scenario in scenarios:
            group.create_task(in_turn(scenario))
