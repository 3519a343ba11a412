"""A form: labelled fields, one under another, with Save and Cancel."""

from collections.abc import Awaitable, Callable, Mapping, Sequence
from typing import ClassVar, NamedTuple

from rich.cells import cell_len
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal, VerticalScroll
from textual.widgets import Button, Label, Static

from rules.common.errors import NoroshiError
from rules.common.i18n import _
from rules.common.text import half_width
from tui.screens.base import ScreenContext
from tui.screens.dialogs import ConfirmScreen, Dialog, plain
from tui.terminal.painter import Cell
from tui.widgets.inputs import ChoiceInput, TextInput
from tui.widgets.message_bar import KeyHint

_LONGEST_VALUE = 2_000
_ROWS_BESIDE_FIELDS = 12  # the border, the note, the buttons and labels that wrap


class FormField(NamedTuple):
    """One row of a form. With `choices` it is a list, and otherwise a line of text."""

    key: str
    label: str
    value: str = ""
    note: str = ""
    choices: tuple[str, ...] = ()
    check: Callable[[str], object] = str
    """Raises NoroshiError for a value that cannot be saved."""
    applies: Callable[[Mapping[str, str]], bool] = lambda _values: True
    """Whether the field is shown and checked, given the form's values."""
    follows: Callable[[Mapping[str, str]], str] | None = None
    """Gives the field's value from the form's choices, until the operator changes it."""
    on_edit: Callable[[], None] = lambda: None
    """Called when the text is edited, even if it ends up as it was."""
    preview: Callable[[Mapping[str, str]], str] | None = None
    """Says what the text would be saved as, given the form's values. Shown above the note."""


class Form(NamedTuple):
    """What a form asks. `save` gets the values by key; its NoroshiError keeps the form open."""

    title: str
    fields: Sequence[FormField]
    save: Callable[[dict[str, str]], None]
    intro: Sequence[str] = ()
    is_filled_in_turn: bool = False
    """Whether Enter goes on to the next field, and saves only in the last."""
    test: Callable[[dict[str, str]], Awaitable[str]] | None = None
    """Tries the values out and returns a report. With it, the form has a Test button."""


def yes_no_field(key: str, label: str, value: bool, note: str) -> FormField:
    choices = (_("no"), _("yes"))
    return FormField(key, label, choices[value], note, choices)


def is_yes(text: str) -> bool:
    return text == _("yes")


def typed_number(text: str, allowed: range) -> int:
    """Return a field's whole number, or raise NoroshiError."""
    digits = half_width(text)
    if not (digits.isdecimal() and len(digits) < 10 and int(digits) in allowed):
        message = _("Expected a number from {low} to {high}.")
        raise NoroshiError(message.format(low=allowed[0], high=allowed[-1]))
    return int(digits)


def changed_values(fields: Sequence[FormField], values: Mapping[str, str]) -> dict[str, str]:
    return {one.key: values[one.key] for one in fields if values[one.key] != one.value.strip()}


class _Scroller(VerticalScroll, can_focus=False, inherit_bindings=False):
    """Scrolls without taking Up and Down, which move between the fields."""


class FormScreen(Dialog):
    """Shows a form. Esc asks before it discards a change."""

    AUTO_FOCUS = ""
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("tab,down", "move(1)"),
        Binding("shift+tab,up", "move(-1)"),
        Binding("enter", "enter"),
        Binding("ctrl+s", "save"),
        Binding("ctrl+t", "test"),
        Binding("pageup", "scroll_note(-1)"),
        Binding("pagedown", "scroll_note(1)"),
    ]

    def __init__(self, context: ScreenContext, form: Form, first_key: str = "") -> None:
        super().__init__(context, form.title)
        self._form = form
        self._inputs = [
            ChoiceInput(one.choices, one.value)
            if one.choices
            else TextInput(one.value, _LONGEST_VALUE)
            for one in form.fields
        ]
        self._labels = {"test": _("Test")} if form.test else {}
        self._labels |= {"save": _("Save"), "cancel": _("Cancel")}
        self._buttons = [
            Button(plain(f"[ {label} ]"), id=name, compact=True)
            for name, label in self._labels.items()
        ]
        self._followed = {one.key: one.value for one in form.fields}
        for button in self._buttons:
            button.active_effect_duration = 0
        self._problem, self._note = Static(id="problem"), Static(id="note")
        self._notes = _Scroller(self._problem, self._note, id="notes")
        keys = [one.key for one in form.fields]
        self._row = keys.index(first_key) if first_key in keys else 0
        """The focused field. The buttons are the rows after the last field."""

    def contents(self) -> ComposeResult:
        fields, rows = self._form.fields, []
        label_cells = max(cell_len(one.label) for one in fields) + 2
        for one, widget in zip(fields, self._inputs, strict=True):
            label = Label(plain(one.label))
            label.styles.width = label_cells
            rows.append(Horizontal(label, widget, classes="row"))
        intro = [Static(plain("\n".join(self._form.intro)), id="intro")] if self._form.intro else []
        yield _Scroller(*intro, *rows, id="fields")
        yield self._notes
        yield Horizontal(*self._buttons, id="buttons")

    def key_hints(self) -> Sequence[KeyHint]:
        count = len(self._inputs)
        if self._row >= count:
            return [("Tab", _("Move")), ("Enter", [*self._labels.values()][self._row - count])]
        is_choice = bool(self._form.fields[self._row].choices)
        return [
            ("Tab", _("Move")),
            ("Space", _("Change")) if is_choice else ("Ctrl+U", _("Clear")),
            ("Ctrl+T", _("Test")) if self._form.test else ("Ctrl+S", _("Save")),
            ("Enter", _("Next field") if self._enter_moves_on else _("Save")),
            ("Esc", _("Cancel")),
        ]

    def cursor_cell(self) -> Cell | None:
        focused = self.focused
        if isinstance(focused, TextInput) and self.can_view_entire(focused):
            return focused.cursor_cell
        return None

    def press(self, key: str) -> str | None:
        # Not a binding, so that the way out does not depend on the focused widget.
        if key == "escape" and not any(
            isinstance(w, ChoiceInput) and w.expanded for w in self._inputs
        ):
            self._cancel()
            return None
        return key

    def on_mount(self) -> None:
        rows = len(self._form.intro) + len(self._form.fields) + _ROWS_BESIDE_FIELDS
        self.query_one(".box").styles.max_height = rows
        self.on_select_changed()
        self._focus_row(self._row)

    def on_select_changed(self) -> None:
        values = self._values()
        for one, widget in zip(self._form.fields, self._inputs, strict=True):
            if one.follows and values[one.key] == self._followed[one.key]:
                widget.value = self._followed[one.key] = one.follows(values)
                if isinstance(widget, TextInput):
                    widget.action_end()
            if isinstance(widget.parent, Horizontal):
                widget.parent.display = one.applies(values)

    def on_input_changed(self, event: TextInput.Changed) -> None:
        for one, widget in zip(self._form.fields, self._inputs, strict=True):
            if widget is event.input and event.value != one.value:
                one.on_edit()
            if widget is event.input and widget is self.focused and one.preview:
                self._show_problem("")
                self._show_note()

    def on_input_submitted(self) -> None:
        self.action_enter()

    def on_button_pressed(self, event: Button.Pressed) -> None:
        if event.button.id == "save":
            self.action_save()
        elif event.button.id == "test":
            self.action_test()
        else:
            self.close()

    def action_move(self, step: int) -> None:
        count = len(self._inputs)
        rows = [*self._shown_rows(), *range(count, count + len(self._buttons))]
        self._focus_row(rows[(rows.index(self._row) + step) % len(rows)])

    def action_scroll_note(self, pages: int) -> None:
        self._notes.scroll_relative(y=pages * self._notes.size.height, animate=False)

    def action_enter(self) -> None:
        if not self._enter_moves_on:
            self.action_save()
        elif self._is_valid(self._row):
            self.action_move(1)

    def action_save(self) -> None:
        if all(map(self._is_valid, self._shown_rows())):
            try:
                self._form.save(self._values())
            except NoroshiError as error:
                self._show_problem(str(error))
            else:
                self.close()

    def action_test(self) -> None:
        if self._form.test and all(map(self._is_valid, self._shown_rows())):
            self._note.update(plain(_("Testing...")))
            work: Callable[[], Awaitable[None]] = self._run_test
            self.run_worker(work, exclusive=True)

    async def _run_test(self) -> None:
        assert self._form.test
        try:
            self._note.update(plain(await self._form.test(self._values())))
        except NoroshiError as error:
            self._focus_row(self._row)
            self._show_problem(str(error))

    def _shown_rows(self) -> list[int]:
        values = self._values()
        return [row for row, one in enumerate(self._form.fields) if one.applies(values)]

    def _cancel(self) -> None:
        if changed_values(self._form.fields, self._values()):
            self.app.push_screen(
                ConfirmScreen(self.context, _("Discard your changes?"), self.close)
            )
            self.terminal_app.hold_keys()
        else:
            self.close()

    @property
    def _enter_moves_on(self) -> bool:
        return self._form.is_filled_in_turn and self._row < len(self._inputs) - 1

    def _values(self) -> dict[str, str]:
        pairs = zip(self._form.fields, self._inputs, strict=True)
        return {one.key: str(widget.value).strip() for one, widget in pairs}

    def _is_valid(self, row: int) -> bool:
        """Check one field. If it is wrong, go to it and say why."""
        field = self._form.fields[row]
        try:
            field.check(self._values()[field.key])
        except NoroshiError as error:
            self._focus_row(row)
            self._show_problem(str(error))
            return False
        self._show_problem("")
        return True

    def _show_problem(self, text: str) -> None:
        """Show the first line as the error, and the rest in place of the field's note."""
        first, _break, rest = text.partition("\n")
        self._problem.update(plain(first))
        self._problem.display = bool(first)
        if rest:
            self._note.update(plain(rest))
        self._notes.scroll_home(animate=False)

    def _show_note(self) -> None:
        texts = []
        for one in self._form.fields[self._row : self._row + 1]:
            texts = [one.preview(self._values()) if one.preview else "", one.note]
        self._note.update(plain("\n".join(filter(None, texts))))

    def _focus_row(self, row: int) -> None:
        self._row = row
        self._show_note()
        for index, widget in enumerate(self._inputs):
            if widget.parent:
                widget.parent.set_class(index == row, "-current")
        self.set_focus([*self._inputs, *self._buttons][row], scroll_visible=False)

    def update_panels(self) -> None:
        super().update_panels()
        # After every layout, since a longer note or a smaller terminal may hide the field.
        if self._row < len(self._inputs) and self._inputs[self._row].is_mounted:
            row = self._inputs[self._row].parent
            assert isinstance(row, Horizontal)
            scroller = self.query_one("#fields")
            scroller.scroll_to_region(row.virtual_region, animate=False, immediate=True)
