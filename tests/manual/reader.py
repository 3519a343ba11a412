"""Follows the examples of a page, as a reader would in an empty home folder."""

import os
import re
import shlex
import shutil
import subprocess
import sys
from importlib import import_module
from itertools import takewhile
from pathlib import Path

import click

from tests.manual.inputs import provide
from tests.manual.isolation import REFUSALS, isolate, shorten_the_wait_for_gpsd
from tests.support import ROOT, require
from tests.terminal import PATIENCE, Terminal
from tui.cli.root import COMMANDS

NEVER_RUN = (
    # Root, an editor, another computer or the package index. Other tests try the installs.
    r"\b(sudo|apt|nano|ssh|scp|git|pip|pipx|venv)\b|^cd (~/)?noroshi$",
    # A server, or a host to connect to.
    r"\b(rigctld|cwdaemon|nats-server|tmux)\b|--(sync|gpsd|cluster)\b| time gps\b",
    # A real device, a USB stick or a system folder.
    r"/(dev|media|srv)/|\bgpio:| time rig\b",
    # The developers' tools, which test, measure or rewrite the checkout.
    r"^(scripts/(?!run\b)|\.ci/|\.venv/|pre-commit\b)|\bbenchmarks/",
)
"""A command that matches one of these is only parsed."""

TOOLS = ("cat", "cp", "date", "grep", "groups", "head", "jq", "ln", "ls", "mkdir", "mv", "tail")
"""The only programs on an example's PATH, besides `noroshi`."""

_BUILT_IN = ("cd", "echo", "eval", "export", "printf")
_NO_INPUT_FOLLOWS = ("new", "contests", "--search", "--prefecture", "-o", "--output", ">", "mkdir")
_MEANT_TO_FAIL = re.compile(r"\s#.*(\bfails\b|失敗)")
_OUTSIDE_HOME = re.compile(r"(^|[(`=])/|(^|/)\.\.(/|$)")
_ALTERNATE_SCREEN = b"\x1b[?1049h"


class Reader:
    """Runs commands one after another, keeping the folder and the variables between them."""

    def __init__(self, folder, monkeypatch, run_in_process):
        self._monkeypatch, self._run_in_process = monkeypatch, run_in_process
        self._bin, self._refusals = folder / "bin", folder / "refusals"
        self._bin.mkdir()
        program = self._bin / "noroshi"
        program.write_text(
            f"#!{sys.executable}\nimport sys\nsys.path.append({str(ROOT)!r})\n"
            "from tests.manual.isolation import main\nmain()\n"
        )
        program.chmod(0o755)
        monkeypatch.setenv(REFUSALS, str(self._refusals))
        monkeypatch.setenv("TMPDIR", str(folder))
        monkeypatch.chdir(Path.home())
        isolate(monkeypatch.setattr)
        shorten_the_wait_for_gpsd(monkeypatch.setattr)

    def follow(self, example):
        words = _words(example)
        if any(re.search(pattern, " ".join(words)) for pattern in NEVER_RUN):
            for arguments in _noroshi_arguments(words):
                parse(arguments)
            return
        assert not any(map(_OUTSIDE_HOME.search, words)), "leaves the home folder"
        if words[0] == "scripts/run":
            words[0] = "noroshi"
        for before, word in zip(["", *words], words, strict=False):
            if before not in _NO_INPUT_FOLLOWS:
                provide(word)
        status = 1 if _MEANT_TO_FAIL.search(example) else 0
        if words[0] == "cd":
            self._monkeypatch.chdir(Path(*words[1:] or "~").expanduser())
        elif words[0] == "export":
            self._monkeypatch.setenv(*words[1].split("=", 1))
        elif words[0] != "noroshi" or re.search(r"[|&;<>$*]", " ".join(words)):
            self._run_in_shell(example, words, status)
        elif _opens_screen(words[1:]) and not status:
            self._open_screen(_with_home(words[1:]))
        else:
            self._run_in_process(*_with_home(words[1:]), status=status)
        assert not self._refusals.exists(), f"tried to reach {self._refusals.read_text()}"

    def _run_in_shell(self, example, words, status):
        for command in _commands(words):
            name = next((word for word in command if not re.match(r"\w+=", word)), "echo")
            assert name in ("noroshi", *_BUILT_IN, *TOOLS), f"add {name} to TOOLS or NEVER_RUN"
        for name in TOOLS:
            if re.search(rf"\b{name}\b", example) and not (self._bin / name).exists():
                (self._bin / name).symlink_to(require(name, name))
        done = subprocess.run(
            [shutil.which("bash"), "-o", "pipefail", "-c", example],
            env=os.environ | {"PATH": str(self._bin)},
            stdin=subprocess.DEVNULL,
            capture_output=True,
            timeout=PATIENCE,
            check=False,
        )
        assert done.returncode == status, done.stderr.decode()

    def _open_screen(self, arguments):
        with Terminal(arguments, [self._bin / "noroshi"], ready=None) as terminal:

            def is_shown():
                if arguments[:1] in (["open"], ["demo"]):
                    return "RST" in terminal.text
                drawn = [line for line in terminal.lines if line.strip()]
                return _ALTERNATE_SCREEN in terminal.raw and len(drawn) > 2

            terminal.wait_until(lambda: is_shown() or terminal.process.poll() is not None)
            assert terminal.process.poll() is None, terminal.text


def parse(arguments):
    """Check the arguments of `noroshi` as the program would, without running anything."""
    arguments = [word for word in arguments if word not in ("--debug", "--version", "--help")]
    if arguments:
        command = subcommand(arguments[0])
        values, extra, _order = command.make_parser(click.Context(command)).parse_args(
            arguments[1:]
        )
        assert isinstance(command, click.Group) or not extra, f"{extra} is left over"
        missing = [p.name for p in command.params if p.required and not _is_given(values, p)]
        assert not missing, f"{missing} is missing"


def subcommand(name):
    assert name in COMMANDS, f"noroshi has no command {name}"
    return import_module(f"tui.cli.{COMMANDS[name]}").command


def _is_given(values, parameter):
    value = values.get(parameter.name)
    return isinstance(value, str | tuple | list) and bool(value)


def _words(example):
    lexer = shlex.shlex(example, posix=True, punctuation_chars=True)
    lexer.whitespace_split = True
    return list(lexer)


def _commands(words):
    """Split the words of a line at its pipes and other separators."""
    commands = [[]]
    for word in words:
        if re.fullmatch(r"[|&;()]+", word):
            commands.append([])
        else:
            commands[-1].append(word)
    return commands


def _noroshi_arguments(words):
    """The arguments of each `noroshi` in a line, also of one that ssh is to run."""
    for command in _commands(words):
        if command[:1] == ["ssh"]:
            command = " ".join(re.sub(r"\$\(.*\)", "VALUE", word) for word in command).split()
        for place, word in enumerate(command):
            if re.fullmatch(r"(.*bin/)?noroshi|scripts/run", word) and (
                place == 0 or command[0] == "ssh" or "=" in command[place - 1]
            ):
                yield list(takewhile(lambda word: word[:1] not in "<>", command[place + 1 :]))
                break


def _opens_screen(arguments):
    return "--help" not in arguments and arguments[:1] in ([], ["--debug"], ["open"], ["demo"])


def _with_home(words):
    return [re.sub("^~(?=/|$)", str(Path.home()), word) for word in words]
