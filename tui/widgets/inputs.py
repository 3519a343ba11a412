"""Textual's Input and Select, with the keys that the rest of Noroshi uses."""

from collections.abc import Sequence
from typing import ClassVar

from rich.cells import cell_len
from textual import events
from textual.binding import Binding, BindingType
from textual.content import Content
from textual.widgets import Input, Select

from rules.common.i18n import _
from tui.operating.text_field import without_ime
from tui.terminal.terminal_app import FaultTolerant
from tui.text.cells import drawable


class TextInput(Input, FaultTolerant):
    """A one-line input. The terminal's own cursor is used, so that an input method follows it."""

    BINDINGS: ClassVar[list[BindingType]] = [Binding("ctrl+u,ctrl+w", "clear", show=False)]

    def __init__(self, value: str = "", limit: int = 0, placeholder: str = "") -> None:
        super().__init__(value, placeholder, max_length=limit, select_on_focus=False, compact=True)
        self.cursor_blink = False

    @property
    def cursor_cell(self) -> tuple[int, int]:
        x, y = self.content_region.offset
        return x + cell_len(self.value[: self.cursor_position]) - self.scroll_offset.x, y

    def action_clear(self) -> None:
        self.clear()


class ChoiceInput(Select[str], FaultTolerant, inherit_bindings=False):
    """A choice from a list. Left and Right step through it, and a letter picks by its initial.

    Space changes a yes-or-no choice, and opens a longer list.
    """

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("left", "step(-1)", show=False),
        Binding("right", "step(1)", show=False),
    ]

    def __init__(self, choices: Sequence[str], value: str) -> None:
        # A value that the rules no longer offer is kept until the operator changes it.
        self._choices = list(dict.fromkeys([*choices, value]))
        options = [(Content(drawable(choice) or "-"), choice) for choice in self._choices]
        super().__init__(options, value=value, allow_blank=False, compact=True)

    def action_step(self, step: int) -> None:
        place = self._choices.index(str(self.value)) + step
        self.value = self._choices[place % len(self._choices)]

    def on_key(self, event: events.Key) -> None:
        if self.expanded or not event.character:
            return
        event.stop()
        letter = without_ime(event.character).lower()
        if letter != " ":
            named = {"y": _("yes"), "n": _("no")}.get(letter)
            fitting = (
                one for one in self._choices if one == named or one.lower().startswith(letter)
            )
            self.value = next(fitting, self.value)
        elif self._choices[2:]:
            self.action_show_overlay()
        else:
            self.action_step(1)
