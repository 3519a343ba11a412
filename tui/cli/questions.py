"""Questions on the command line. They go to standard error, so that a pipe gets only the result."""

import os
import sys

import click

from rules.common.text import half_width, one_line

_MAX_ANSWER = 1000


def is_interactive() -> bool:
    """Tell whether somebody can see a question and answer it. A background job cannot read."""
    try:
        return os.isatty(2) and os.tcgetpgrp(0) == os.getpgrp()
    except OSError:
        return False


def explain(*texts: str) -> None:
    """Print what the next question is about."""
    for line in "\n".join(texts).split("\n"):
        click.echo(one_line(line), err=True)


def ask(label: str, default: str = "") -> str:
    """Return the answer, or `default` for an empty one. Ctrl+D ends the command."""
    click.echo(one_line(f"{label} [{default}]: " if default else f"{label}: "), nl=False, err=True)
    if not (line := _read_line()):
        raise click.Abort
    return line.strip() or default


def agrees(question: str) -> bool:
    """Ask a question to which anything but a yes is a no."""
    click.echo(one_line(f"{question} [y/N] "), nl=False, err=True)
    return half_width(_read_line()).strip().lower() in ("y", "yes", "はい")


def _read_line() -> str:
    return sys.stdin.buffer.readline(_MAX_ANSWER).decode(errors="replace")
