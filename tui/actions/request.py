"""What an action is given."""

from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

from rules.common.errors import NoroshiError
from rules.common.i18n import _
from rules.model.qso import Qso
from tui.operating.desk import Desk
from tui.operating.editing import numbered
from tui.pages.dialogs import Confirm
from tui.pages.log import LogPage
from tui.pages.stack import Stack

if TYPE_CHECKING:
    from tui.actions.control import Control


class Request(NamedTuple):
    desk: Desk
    stack: Stack
    control: "Control"
    text: str
    """What was typed after the action's name."""
    by_key: bool

    def needs(self, example: str) -> str:
        if not self.text:
            raise NoroshiError(_("Type it like :{example}").format(example=example))
        return self.text

    def chosen(self) -> list[Qso]:
        """What is chosen on the log page, or else the last QSO."""
        page, last = self.stack.pages[-1], self.desk.last_qso
        qsos = page.chosen() if isinstance(page, LogPage) else [last] if last else []
        if not qsos:
            raise NoroshiError(_("There is no QSO for that."))
        return qsos

    def qsos(self) -> tuple[list[Qso], str]:
        """The QSOs that the text begins by numbering, else the chosen; and the rest of the text."""
        word, _space, rest = self.text.partition(" ")
        qsos = numbered(self.desk.book, word)
        return (qsos, rest.strip()) if qsos else (self.chosen(), self.text)

    def confirm(self, question: str, act: Callable[[], None], always: bool = False) -> None:
        """A key may have been hit by accident; a typed command was meant."""
        if always or self.by_key:
            self.stack.push(Confirm(self.stack, question, act))
        else:
            act()
