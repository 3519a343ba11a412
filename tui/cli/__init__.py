"""The noroshi command. Each subcommand is one module, which is imported when it is used.

The work itself belongs in logs, rules and radio.
"""

import gc
import os
import sys
from contextlib import ExitStack

from tui.terminal.raw_mode import enter_raw_mode, modes_restored


def main() -> None:
    """Run the command line. If it opens the screen, keys are kept for that from the start."""
    with ExitStack() as stack:
        if _opens_screen():
            # Before any slow import: in its usual mode the terminal would end the program on
            # Ctrl+C, which stops the CW, and would swallow Ctrl+W and the other editing keys.
            stack.enter_context(modes_restored())
            enter_raw_mode()
            gc.disable()  # starting makes many objects and drops few; `launch.show` enables it
        from tui.cli.root import run

        run()


def _opens_screen() -> bool:
    command = next((word for word in sys.argv[1:] if not word.startswith("-")), "open")
    return command in ("open", "demo") and os.isatty(0) and os.isatty(1)
