"""The `noroshi` command. Each subcommand is a module of tui.cli, loaded when it is used."""

import io
import os
import sys
from importlib import import_module

import click

from radio.errors import RadioError
from rules.common.errors import NoroshiError
from rules.common.i18n import _
from tui.cli.common import debug_option, start_debugging, warn
from tui.language import choose_language
from tui.settings import Settings, unread_settings

COMMANDS = {
    "demo": "demo",
    "contests": "contests",
    "new": "new",
    "open": "open_log",
    "entry": "entry",
    "profile": "profile",
    "import": "import_files",
    "score": "score",
    "check": "check",
    "export": "export",
    "merge": "merge",
    "rules": "rules",
    "results": "results",
    "time": "time_command",
    "doctor": "doctor",
}


class _Commands(click.Group):
    """The group of subcommands, which imports each only when it is used."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        command: click.Command = import_module(f"tui.cli.{COMMANDS[cmd_name]}").command
        if _is_completing():
            from tui.cli.completion import add_completion

            add_completion(command)
        return command


def run() -> None:
    """Run the command line. An expected error is one line and status 1; a fault is status 70."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    try:
        choose_language()
        settings = Settings.parse() if _is_completing() else Settings.load()
        choose_language(settings.language)
        if not _is_completing() and (unread := unread_settings()):
            warn(_("{path} is not read, because settings.toml is there too.").format(path=unread))
        start_debugging(settings.debug_log and not _is_completing())
        if _is_completing():
            from tui.cli.completion import join_option_values

            join_option_values()
        _group().main(prog_name="noroshi", obj=settings)
    except (NoroshiError, RadioError, OSError) as error:
        warn(*_error_lines(f"noroshi: {error}"))
        sys.exit(1)
    except Exception as error:
        from tui.diagnostics import record

        warn(f"noroshi: {record(error)}")
        sys.exit(70)


def _is_completing() -> bool:
    """Whether the shell is asking what a word could become. A message would spoil its line."""
    return "_NOROSHI_COMPLETE" in os.environ


def _error_lines(message: str) -> list[str]:
    """Only what is set in, such as a list of codes, is wrapped: a path must stay whole."""
    from tui.text.describe import wrapped

    return ["\n".join(wrapped([line])) if line[:1] == " " else line for line in message.split("\n")]


def _group() -> click.Group:
    """Built once the language is known, since its help is translated."""

    @click.group(
        cls=_Commands,
        invoke_without_command=True,
        context_settings={"help_option_names": ["-h", "--help"]},
        help=_(
            "A terminal logger for Japanese amateur-radio contests. "
            "With no command, it resumes the last log or sets up a new one."
        ),
    )
    @click.version_option(package_name="noroshi")
    @debug_option
    @click.pass_context
    def noroshi(context: click.Context) -> None:
        if context.invoked_subcommand is None:
            from tui.launch import resume

            resume(context.obj)

    return noroshi
