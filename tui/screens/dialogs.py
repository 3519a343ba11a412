"""The modal screens that the others are built from: the bordered dialog and the question."""

from collections.abc import Callable, Sequence

from textual.app import ComposeResult
from textual.containers import Vertical
from textual.content import Content
from textual.screen import ModalScreen
from textual.scrollbar import ScrollBar, ScrollBarRender
from textual.widget import Widget
from textual.widgets import Static

from rules.common.i18n import _
from tui.operating.text_field import without_ime
from tui.screens.base import BaseScreen, ScreenContext
from tui.text.cells import drawable
from tui.widgets.message_bar import KeyHint


class _WholeCellScrollBar(ScrollBarRender):
    """A scroll bar without block characters, which some terminals draw two cells wide."""

    VERTICAL_BARS = [" "] * 8


ScrollBar.renderer = _WholeCellScrollBar


def plain(text: str) -> Content:
    """Wrap text for one of Textual's widgets, so that nothing in it is taken for markup."""
    return Content("\n".join(map(drawable, text.split("\n"))))


class Dialog(BaseScreen, ModalScreen[None], inherit_bindings=False):
    """A bordered box over the screen before it, with the message bar underneath."""

    hides_dialogs = True

    def __init__(self, context: ScreenContext, title: str) -> None:
        super().__init__(context)
        self._title = title

    def compose(self) -> ComposeResult:
        # Two boxes of different heights, one on the other, would look like a broken frame.
        self.set_class(
            self.hides_dialogs and isinstance(self.app.screen_stack[-2], Dialog), "-opaque"
        )
        contents: list[Widget] = []
        with self.reporting_faults():
            contents += self.contents()
        box = Vertical(*contents, classes="box")
        box.border_title = plain(self._title)
        yield box
        yield self.message_bar

    def contents(self) -> ComposeResult:
        raise NotImplementedError

    def close(self) -> None:
        """Go back to the screen before, unless another has taken this one's place."""
        if self.app.screen is self:
            self.dismiss()
            self.terminal_app.hold_keys()


class ConfirmScreen(Dialog):
    """A question that only `y` answers with yes, so that a stray key does no harm.

    Any other letter or digit than `n` is more likely the start of the next call than an answer.
    With `passes_letters`, it therefore also goes on to the screen underneath, as does the `:` that
    begins a command.
    """

    hides_dialogs = False

    def __init__(
        self,
        context: ScreenContext,
        question: str,
        on_yes: Callable[[], None],
        passes_letters: bool = False,
        on_no: Callable[[], None] | None = None,
    ) -> None:
        super().__init__(context, "")
        self._question, self._on_yes, self._passes_letters = question, on_yes, passes_letters
        self._on_no = on_no

    def contents(self) -> ComposeResult:
        yield Static(plain(f"{self._question} (y/n)"))

    def key_hints(self) -> Sequence[KeyHint]:
        return [("y", _("Yes")), (_("Any other key"), _("No"))]

    def press(self, key: str) -> None:
        self.close()
        letter = without_ime(key).lower()
        if letter == "y":
            self._on_yes()
        elif letter == "n" and self._on_no:
            self._on_no()
        elif self._passes_letters:
            self.context.notifier.notify(_("Nothing was changed."))
            is_in_call = len(letter) == 1 and letter.isascii() and letter.isalnum()
            if letter == ":" or (is_in_call and letter != "n"):
                self.terminal_app.put_back(key)
