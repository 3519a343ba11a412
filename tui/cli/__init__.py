"""The noroshi command. Each subcommand is one module, which is imported when it is used.

The work itself belongs in logs, rules and radio.
"""

from tui.cli.root import main

__all__ = ["main"]
