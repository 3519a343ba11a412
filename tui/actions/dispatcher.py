"""Runs keys' commands and typed commands, for one open log."""

from collections.abc import Callable, Iterable

# Importing these registers their handlers.
from tui.actions import corrections, entry_line, settings, submit, transmit, views  # noqa: F401
from tui.actions.context import HANDLERS, ActionContext
from tui.commands.command_line import parse_command, split_command
from tui.operating.editing import FIELDS
from tui.operating.messages import STOCK
from tui.operating.session import Session
from tui.screens.base import ScreenContext
from tui.screens.operating import OperatingScreen
from tui.settings import LANGUAGES, THEMES


class Dispatcher:
    """Makes the operating screen, and leads its commands to their handlers."""

    def __init__(
        self,
        session: Session,
        context: ScreenContext,
        choose_log: Callable[[], None],
        leave: Callable[[], None],
    ) -> None:
        self._session, self._choose_log, self._leave = session, choose_log, leave
        self.screen = OperatingScreen(session, context, self.run, self._argument_choices)

    def run(self, command: str, key: str = "") -> None:
        """Run a command. `key` is the key that it is bound to, if it was not typed."""
        action, text = parse_command(command)
        may_be_mistake = bool(key) or split_command(command)[0] != action.name
        if action.name not in HANDLERS:
            from tui.actions import band_map  # noqa: F401 (its handlers are left out of start-up)
        self.screen.terminal_app.hold_keys()  # it may open a screen, which the next key is for
        HANDLERS[action.name](
            ActionContext(
                self._session, self.screen, self._choose_log, self._leave, text, key, may_be_mistake
            )
        )

    def _argument_choices(self, name: str) -> Iterable[str]:
        if name in ("export", "copy"):
            from logs.exporters.exporting import FORMATS

            return FORMATS
        categories = self._session.book.entry.contest.categories
        choices: dict[str, Iterable[str]] = {"edit": FIELDS, "check": categories}
        choices |= {"esm": ("on", "off"), "lang": LANGUAGES, "theme": THEMES, "messages": STOCK}
        choices |= {"nextspot": ("mult",), "prevspot": ("mult",), "cluster": ("none",)}
        return choices.get(name, ())
