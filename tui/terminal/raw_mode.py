"""Puts the terminal into raw mode, in which every key reaches the program as it was typed."""

import termios
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress


def enter_raw_mode() -> None:
    """Stop the kernel from acting on keys. What has been typed already is kept."""
    modes = termios.tcgetattr(0)
    modes[0] &= ~(termios.IXON | termios.IXOFF | termios.ICRNL | termios.INLCR | termios.IGNCR)
    modes[3] &= ~(termios.ECHO | termios.ICANON | termios.IEXTEN | termios.ISIG)
    modes[6][termios.VMIN], modes[6][termios.VTIME] = 1, 0
    termios.tcsetattr(0, termios.TCSANOW, modes)


@contextmanager
def modes_restored() -> Iterator[None]:
    """Give the terminal its present modes back after a block, unless it has gone by then."""
    modes = termios.tcgetattr(0)
    try:
        yield
    finally:
        with suppress(termios.error):
            termios.tcsetattr(0, termios.TCSANOW, modes)


@contextmanager
def interruptible() -> Iterator[None]:
    """Let Ctrl+C end the program during a block, even if the terminal is in raw mode."""
    with ExitStack() as stack:
        with suppress(termios.error):  # there is no terminal
            stack.enter_context(modes_restored())
            modes = termios.tcgetattr(0)
            modes[3] |= termios.ISIG
            termios.tcsetattr(0, termios.TCSANOW, modes)
        yield
