"""What an action is given, and the register of the functions that carry the actions out."""

from collections.abc import Callable
from typing import NamedTuple, TypeVar

from rules.common.errors import NoroshiError
from rules.common.i18n import _
from rules.model.qso import Qso
from tui.operating.editing import numbered
from tui.operating.notifier import Notifier
from tui.operating.session import Session
from tui.screens.operating import OperatingScreen


class ActionContext(NamedTuple):
    """One use of an action: the open log, the screen, and how the action was asked for."""

    session: Session
    screen: OperatingScreen
    choose_log: Callable[[], None]
    leave: Callable[[], None]
    text: str
    """What was typed after the action's name."""
    key: str
    """The key that was pressed, or empty for a typed command."""
    may_be_mistake: bool
    """Whether it came from a key or from a command that was cut short."""

    @property
    def notifier(self) -> Notifier:
        return self.screen.context.notifier

    def argument(self, example: str) -> str:
        """Return the text after the action's name, or raise an error that shows the example."""
        if not self.text:
            raise usage_error(example)
        return self.text

    def chosen(self) -> list[Qso]:
        """Return the QSOs that are selected in the log, or else the last QSO."""
        browser, last = self.screen.state.browser, self.session.operator.last_qso
        qsos = browser.selected() if browser else [last] if last else []
        if not qsos:
            raise NoroshiError(_("There is no QSO for that."))
        return qsos

    def qsos(self) -> tuple[list[Qso], str]:
        """Return the QSOs that the text begins by numbering, or else the chosen; and the rest."""
        word, _space, rest = self.text.partition(" ")
        qsos = numbered(self.session.book, word)
        return (qsos, rest.strip()) if qsos else (self.chosen(), self.text)

    def confirm(self, question: str, act: Callable[[], None], always: bool = False) -> None:
        """Ask before acting, unless the command was typed in full and so was surely meant."""
        if always or self.may_be_mistake:
            self.ask(question, act)
        else:
            act()

    def ask(
        self, question: str, on_yes: Callable[[], None], on_no: Callable[[], None] | None = None
    ) -> None:
        """Ask a question. `on_no` follows only `n`, since another letter may begin a call."""
        from tui.screens.dialogs import ConfirmScreen

        screen = ConfirmScreen(self.screen.context, question, on_yes, True, on_no)
        self.screen.app.push_screen(screen)
        self.screen.terminal_app.hold_keys()


Handler = Callable[[ActionContext], None]
HANDLERS: dict[str, Handler] = {}
_H = TypeVar("_H", bound=Handler)


def handles(name: str) -> Callable[[_H], _H]:
    """Register a function for the action of this name in the table."""

    def register(handler: _H) -> _H:
        HANDLERS[name] = handler
        return handler

    return register


def usage_error(example: str) -> NoroshiError:
    return NoroshiError(_("Type it like :{example}").format(example=example))
