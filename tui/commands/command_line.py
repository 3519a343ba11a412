"""Typed commands: which action a text names, and completion while it is typed."""

from collections.abc import Callable, Iterable

from rules.common.errors import NoroshiError, suggestion
from rules.common.i18n import _
from rules.common.text import common_start, half_width
from tui.commands.table import ACTIONS, FIRST_COMMANDS, Action
from tui.operating.text_field import TextField
from tui.operating.tuning import typed_qsy

ArgumentChoices = Callable[[str], Iterable[str]]
"""Gives the words that may follow an action's name."""


def split_command(command: str) -> tuple[str, str]:
    """Return a command's first word, in lower case, and the text after it."""
    word, _space, text = command.replace("\u3000", " ").strip().partition(" ")
    return half_width(word).lower(), text.strip()


def parse_command(command: str) -> tuple[Action, str]:
    """Return the action that a command names, and its argument. The name may be cut short."""
    word, text = split_command(command)
    # A mode comes before a command that merely begins like it.
    if word not in ACTIONS and typed_qsy(half_width(command)):
        return ACTIONS["qsy"], command
    names = ["quit"] if word in ("q", "exit") else [word] if word in ACTIONS else _names_from(word)
    if not names:
        problem = _("There is no command {word}.").format(word=word)
        raise NoroshiError(problem + suggestion(word, ACTIONS))
    if len(older := FIRST_COMMANDS.intersection(names)) == 1:
        names = list(older)
    if names[1:]:
        raise NoroshiError("  ".join(f":{name}" for name in names))
    if text and not ACTIONS[names[0]].takes:
        raise NoroshiError(_(":{name} takes nothing after it.").format(name=names[0]))
    return ACTIONS[names[0]], text


class CommandLine:
    """A command that is being typed after `:`. Tab completes its last word."""

    def __init__(self, argument_choices: ArgumentChoices) -> None:
        self.field = TextField(limit=300)
        self._argument_choices = argument_choices
        self._cycle: list[str] = []
        """The completions that Tab is stepping through."""

    @property
    def action(self) -> Action | None:
        """The action that Enter would run, if there is exactly one."""
        try:
            return parse_command(self.field.text)[0]
        except NoroshiError:
            return None

    def completions(self) -> list[str]:
        """Return the commands or arguments that the last word could become."""
        if self._cycle:
            return self._cycle
        name, space, rest = half_width(self.field.text).lstrip().lower().partition(" ")
        if not space:
            return _names_from(name)
        words = self._argument_choices(self.action.name) if self.action else ()
        return [word for word in words if word.lower().startswith(rest.rpartition(" ")[2])]

    def press(self, key: str) -> bool:
        """Edit or complete the command. Returns False for any other key."""
        if key in ("tab", "shift+tab"):
            self._complete(1 if key == "tab" else -1)
            return True
        self._cycle = []
        return self.field.press("ctrl+w" if key == "ctrl+u" else key)

    def _complete(self, step: int) -> None:
        """Extend the last word as far as is certain. Past that, step through what it could be."""
        start, space, word = half_width(self.field.text).rpartition(" ")
        if not (found := self.completions()):
            return
        if len(found) == 1:
            word = found[0] + " " * bool(not space and ACTIONS[found[0]].takes)
        elif len(common := common_start(found)) > len(word):
            word = common
        else:
            place = found.index(word) + step if word in found else min(step, 0)
            word, self._cycle = found[place % len(found)], found
        self.field.set(start + space + word)


def _names_from(start: str) -> list[str]:
    return sorted(name for name in ACTIONS if name.startswith(start))
