"""Shell completion of log names, contest ids, category codes, formats and files.

It goes by what a parameter is called, so that a new command has it too.
"""

import os
import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import partial

import click
from click.shell_completion import CompletionItem

from logs.storage.folders import SUFFIX, journal_path, logs_folder
from rules.common.errors import NoroshiError

Words = Callable[[click.Context], Iterable[str]]

_SPECIAL_IN_BASH = re.compile(r"[^\w.+,@\x80-\U0010ffff-]")


def add_completion(command: click.Command) -> None:
    for parameter in command.params:
        words, metavar = _WORDS.get(parameter.name or ""), parameter.metavar or ""
        if command.name == "new" and parameter.name == "log":
            continue  # it needs a name that is not in use
        takes_file = words is _logs or "FILE" in metavar or "." in metavar
        if (words or takes_file) and not isinstance(parameter.type, click.Choice):
            complete = partial(_complete, words, takes_file)
            parameter.shell_complete = complete  # type: ignore[method-assign]
    for subcommand in getattr(command, "commands", {}).values():
        add_completion(subcommand)


def join_option_values() -> None:
    """Mend the words that bash has passed, as it splits `--contest=fi` into three.

    Bash replaces only what follows the `=`, so the answers for `--contest fi` fit.
    """
    words, at = os.environ.get("COMP_WORDS", "").split("\n"), os.environ.get("COMP_CWORD", "")
    if not (_is_bash() and at.isdecimal()):
        return
    signs = [n for n in range(1, len(words)) if words[n] == "=" and words[n - 1].startswith("--")]
    kept = [
        "''" if n in signs else word
        for n, word in enumerate(words)
        if n not in signs or n == int(at)
    ]
    os.environ["COMP_WORDS"] = "\n".join(kept)
    os.environ["COMP_CWORD"] = str(int(at) - sum(n < int(at) for n in signs))


def _complete(
    words: Words | None, takes_file: bool, context: click.Context, typed: str
) -> list[CompletionItem]:
    """Return the words that begin as typed. With none, the shell may complete a path."""
    found = []
    with suppress(NoroshiError, OSError):
        known = words(context) if words else ()
        found = [word for word in known if word.lower().startswith(typed.lower())]
    if found or not takes_file:
        return [CompletionItem(_quoted(word)) for word in found if word.isprintable()]
    return [CompletionItem(typed, type="file")]


def _quoted(word: str) -> str:
    """Escape a word for bash, which unlike zsh and fish inserts it as it is.

    It is escaped twice, because `read` in click's script removes one level.
    """
    return _SPECIAL_IN_BASH.sub(r"\\\\\\\g<0>", word) if _is_bash() else word


def _is_bash() -> bool:
    return os.environ.get("_NOROSHI_COMPLETE", "").startswith("bash")


def _logs(_context: click.Context) -> list[str]:
    return sorted(path.stem for path in logs_folder().glob("[!.]*" + SUFFIX))


def _contests(_context: click.Context) -> list[str]:
    from logs.user_rules import read_user_rules
    from rules.loader.catalog import contest_ids

    return sorted({*contest_ids(), *read_user_rules().files})


def _categories(context: click.Context) -> Iterable[str]:
    from logs.journal.entry_settings import find_rules
    from logs.journal.logbook import Logbook

    if contest := context.params.get("contest"):
        return find_rules(contest)[-1].contest.categories
    # While an option lacks its value, click leaves the arguments unassigned.
    log = context.params.get("log") or next(iter(context.args), "")
    return Logbook(journal_path(log)).entry.contest.categories


def _formats(_context: click.Context) -> Iterable[str]:
    from logs.exporters.exporting import FORMATS

    return FORMATS


_WORDS: dict[str, Words] = {
    "log": _logs,
    "others": _logs,
    "contest": _contests,
    "contest_id": _contests,
    "category": _categories,
    "format_name": _formats,
}
