"""Notices a dropped link inside tmux, where no hang-up signal reaches the logger."""

import asyncio
import os
import subprocess
from collections.abc import Callable

EVERY = 0.5


async def watch_for_drop(is_on_air: Callable[[], bool], stop: Callable[[], object]) -> None:
    """Call `stop` if the last client detaches during a transmission.

    A session that was never attached is being driven some other way, and is left alone.
    """
    if not (pane := os.environ.get("TMUX") and os.environ.get("TMUX_PANE")):
        return
    before = await asyncio.to_thread(_clients, pane)
    while True:
        await asyncio.sleep(EVERY)
        if is_on_air():
            now = await asyncio.to_thread(_clients, pane)
            if before and now == 0:
                stop()
            before = now


def _clients(pane: str) -> int | None:
    command = ["tmux", "display-message", "-p", "-t", pane, "#{session_attached}"]
    try:
        return int(
            subprocess.check_output(
                command, stdin=subprocess.DEVNULL, stderr=subprocess.DEVNULL, timeout=2
            )
        )
    except (OSError, ValueError, subprocess.SubprocessError):
        return None
