"""A form: labelled fields, one under another."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from rules.common.errors import NoroshiError
from rules.common.i18n import _
from tui.drawing import Frame, Line, Look, bar, join, line
from tui.operating.field import Field, ascii_twin
from tui.pages.dialogs import draw_field, paragraphs, scrolled
from tui.pages.stack import Page, Stack
from tui.text.cells import fit
from tui.text.cells import width as cells_in

_LONGEST_VALUE = 2_000
_WIDEST_LABEL = 36


class Row(NamedTuple):
    key: str
    label: str
    value: str = ""
    note: str = ""
    choices: tuple[str, ...] = ()
    check: Callable[[str], object] = str
    """Raises NoroshiError to keep Enter from moving on."""


def yes_or_no(key: str, label: str, value: bool, note: str = "") -> Row:
    choices = (_("no"), _("yes"))
    return Row(key, label, choices[value], note, choices)


def is_yes(value: str) -> bool:
    return value == _("yes")


class Form(Page):
    """`save` gets every value; its NoroshiError is shown and the form stays open.

    Enter saves at once or, in a form to be filled `in_turn`, moves on until the last field.
    """

    def __init__(
        self,
        stack: Stack,
        title: str,
        rows: Sequence[Row],
        save: Callable[[dict[str, str]], None],
        in_turn: bool = False,
        intro: Sequence[str] = (),
    ) -> None:
        self.stack, self._title, self._rows, self._save = stack, title, rows, save
        self._in_turn, self._intro = in_turn, intro
        self._fields = [Field(row.value, _LONGEST_VALUE) for row in rows]
        self._place, self._top, self._problem = 0, 0, ""

    def press(self, key: str) -> bool:
        count = len(self._rows)
        if key == "escape" or (key == "enter" and self._place == count):
            self.stack.close(self)
        elif key == "enter":
            self._enter()
        elif key in ("tab", "down", "up", "shift+tab"):
            self._place = (self._place + (-1 if key in ("up", "shift+tab") else 1)) % (count + 1)
        elif self._place == count:
            return len(key) == 1
        else:
            return self._edit(self._rows[self._place], self._fields[self._place], key)
        return True

    def _edit(self, row: Row, field: Field, key: str) -> bool:
        if not row.choices:
            return field.press("ctrl+w" if key == "ctrl+u" else key)
        key, choices = ascii_twin(key).lower(), row.choices
        if key in (" ", "left", "right"):
            place = choices.index(field.text) if field.text in choices else -1
            field.set(choices[(place + (-1 if key == "left" else 1)) % len(choices)])
        elif len(key) == 1:
            named = {"y": _("yes"), "n": _("no")}.get(key)
            fitting = (c for c in choices if c == named or c.lower().startswith(key))
            field.set(next(fitting, field.text))
        return len(key) == 1 or key in ("left", "right")

    def _enter(self) -> None:
        values = {r.key: f.text.strip() for r, f in zip(self._rows, self._fields, strict=True)}
        row, self._problem = self._rows[self._place], ""
        try:
            row.check(values[row.key])
            if self._in_turn and self._place < len(self._rows) - 1:
                self._place += 1
            else:
                self._save(values)
                self.stack.close(self)
        except NoroshiError as error:
            self._problem = str(error)

    def draw(self, width: int, height: int) -> Frame:
        head = [bar(self._title, "", width), *self._indented(self._intro, width), Line()]
        note = self._rows[self._place].note if self._place < len(self._rows) else ""
        if (
            self._place < len(self._rows)
            and cells_in(self._rows[self._place].label) > _WIDEST_LABEL
        ):
            note = f"{self._rows[self._place].label}\n{note}"
        first, _break, rest = self._problem.partition("\n")
        foot = [Line(), *self._indented([first], width, Look.BAD)] if first else []
        foot += [Line(), *self._indented([note], width)] if note else []
        foot += self._indented([rest], width) if rest else []
        rows = min(len(self._rows) + 1, max(height - len(head) - max(len(foot), 3), 5))
        self._top = scrolled(self._top, self._place, len(self._rows) + 1, rows)
        labels = min(max(cells_in(row.label) for row in self._rows), _WIDEST_LABEL)
        body, cursor = [], None
        for place in range(self._top, self._top + rows):
            mark = " > " if place == self._place else "   "
            if place == len(self._rows):
                look = Look.BAR if place == self._place else Look.PLAIN
                body.append(join(mark, line(f"[ {_('Cancel')} ]", look)))
                continue
            text, column = draw_field(self._fields[place], width - labels - 8)
            left, right = "<>" if self._rows[place].choices else "[]"
            body.append(join(mark, fit(self._rows[place].label, labels), f" {left}", text, right))
            if place == self._place:
                cursor = (labels + 5 + column, len(head) + place - self._top)
        return Frame([*head, *body, *foot], cursor)

    def _indented(self, texts: Sequence[str], width: int, look: Look = Look.PLAIN) -> list[Line]:
        return [join(" ", one) for one in paragraphs(texts, width - 2, look)]

    def hints(self) -> str:
        if self._place == len(self._rows):
            return _("Enter Cancel   Up/Down Move")
        moves_on = self._in_turn and self._place < len(self._rows) - 1
        enter = _("Enter Next") if moves_on else _("Enter Save")
        edit = _("Space Change") if self._rows[self._place].choices else _("Ctrl+U Clear")
        return "   ".join((enter, _("Up/Down Move"), edit, _("Esc Cancel")))
