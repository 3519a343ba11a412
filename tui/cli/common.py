"""Output and log opening that the subcommands share."""

import json
from collections.abc import Callable, Iterable, Mapping
from typing import TYPE_CHECKING, Any, TypeVar

import click

from logs.storage.folders import journal_path, logs_folder
from rules.common.errors import NoroshiError, suggestion
from rules.common.i18n import _
from rules.common.text import one_line

if TYPE_CHECKING:
    from pathlib import Path

    from logs.journal.logbook import Logbook

_Command = TypeVar("_Command", bound=Callable[..., None])


def start_debugging(is_wanted: bool) -> None:
    if is_wanted:
        from tui.debug_log import start_debug_log

        start_debug_log()


def debug_option(command: _Command) -> _Command:
    """Add `--debug` to a command. A function, so that its help is in the language chosen."""
    return click.option(
        "--debug",
        is_flag=True,
        expose_value=False,
        callback=lambda _context, _option, is_given: start_debugging(is_given),
        help=_("Write rig and sync traffic to ~/.local/state/noroshi/debug.log."),
    )(command)


def gpsd_option(command: _Command) -> _Command:
    """Add `--gpsd` to a command."""
    help_text = _("Take the time from gpsd, such as localhost:2947.")
    return click.option("--gpsd", default="", metavar="HOST:PORT", help=help_text)(command)


def say(*lines: str) -> None:
    """Print to standard output, with no control character that a file or a name brought in."""
    click.echo(_safe(lines))


def warn(*lines: str) -> None:
    """Like `say`, to standard error."""
    click.echo(_safe(lines), err=True)


def say_json(value: object) -> None:
    click.echo(json.dumps(value, indent=2))


def existing_journal(log: str) -> "Path":
    """Return a log's path, or raise NoroshiError with the nearest name that exists."""
    path = journal_path(log)
    if not path.exists():
        names = (found.stem for found in logs_folder().glob("*.jsonl"))
        raise NoroshiError(
            _("There is no log at {path}.").format(path=path) + suggestion(log, names)
        )
    return path


def open_logbook(log: str, known: Mapping[str, Any] | None = None) -> "Logbook":
    """Open a log by name or path, and print its warnings.

    If it has lost its settings, they are taken from `known` or asked for.
    """
    from logs.journal.logbook import Logbook
    from logs.journal.stored_settings import SettingsLostError
    from tui.operating.clock import machine_clock

    path, clock = existing_journal(log), machine_clock()
    try:
        book = Logbook(path, clock=clock)
    except SettingsLostError as lost:
        from tui.cli.lost_settings import restore_settings

        restore_settings(lost, known or {})
        book = Logbook(path, clock=clock)
    for warning in book.warnings:
        warn(f"{book.path}: {warning}")
    return book


def _safe(lines: Iterable[str]) -> str:
    return "\n".join(one_line(line) for text in lines for line in text.split("\n"))
