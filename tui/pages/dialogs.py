"""The small pages that others are built from: a question, a command line, a text and a list."""

from collections.abc import Callable, Sequence
from typing import Generic, TypeVar

from rules.common.i18n import _
from rules.common.text import half_width
from tui.drawing import Frame, Line, Look, bar, join, line
from tui.operating.field import Field, ascii_twin
from tui.pages.stack import Page, Stack
from tui.text.cells import width as cells_in
from tui.text.cells import wrap

T = TypeVar("T")


def draw_field(field: Field, cells: int, look: Look = Look.FIELD) -> tuple[Line, int]:
    """The part of a field that is in view, and the cursor's column in it."""
    start = max(0, field.cursor - cells)
    while line(field.text[start : field.cursor]).cells >= cells > 0:
        start += 1
    column = line(field.text[start : field.cursor]).cells
    return line(field.text[start:], look).fit(cells), column


def moved(key: str, place: int, count: int, page: int) -> int | None:
    """Where a moving key leads in a list; None for any other key."""
    steps = {"up": -1, "down": 1, "pageup": -page, "pagedown": page, "home": -count, "end": count}
    steps |= {"left": -page, "right": page}
    return max(0, min(place + steps[key], count - 1)) if key in steps else None


def scrolled(top: int, place: int, count: int, rows: int) -> int:
    """The first row to show, moved no more than it takes to keep `place` in view."""
    return max(0, min(max(top, place - rows + 1), place, count - rows))


class _Overlay(Page):
    """Asks on one line, and leaves the page under it in view."""

    def __init__(self, stack: Stack) -> None:
        self.stack, self._under = stack, stack.pages[-1]

    def draw(self, width: int, height: int) -> Frame:
        return self._under.draw(width, height)


class Confirm(_Overlay):
    def __init__(self, stack: Stack, text: str, act: Callable[[], None]) -> None:
        super().__init__(stack)
        self._text, self._act = text, act

    def press(self, key: str) -> bool:
        self.stack.close(self)
        if ascii_twin(key).lower() == "y":
            self._act()
        else:
            self.stack.tell(_("Nothing was changed."))
        return True

    def question(self, width: int) -> Frame:
        text = line(self._text, Look.WARNING)
        asked = join(" ", text.fit(min(text.cells, width - 9)), " (y/n) ")
        return Frame([asked], (asked.cells, 0))

    def hints(self) -> str:
        return _("y Yes   any other key No")


class Prompt(_Overlay):
    def __init__(
        self, stack: Stack, run: Callable[[str], None], hint: Callable[[str], str], text: str = ""
    ) -> None:
        super().__init__(stack)
        self._run, self._hint, self._field = run, hint, Field(text, limit=300)

    def press(self, key: str) -> bool:
        if key in ("enter", "escape") or (key == "backspace" and not self._field.text):
            self.stack.close(self)
            if key == "enter" and self._field.text.strip():
                self._run(self._field.text)
            return True
        if key == "ctrl+u":
            self._field.set("")
            return True
        return self._field.press(key)

    def question(self, width: int) -> Frame:
        text, column = draw_field(self._field, width - 3)
        return Frame([join(" :", text)], (column + 2, 0))

    def hints(self) -> str:
        return self._hint(self._field.text)


class Reader(Page):
    """A text to scroll through. `content` is asked again when `version` or the width changes."""

    def __init__(
        self,
        stack: Stack,
        title: str,
        content: Callable[[int], Sequence[Line]],
        version: Callable[[], object] = lambda: None,
    ) -> None:
        self.stack, self._title, self._content, self._version = stack, title, content, version
        self._lines: Sequence[Line] = ()
        self._made_for: object = None
        self._top, self._rows = 0, 1

    def press(self, key: str) -> bool:
        key = ascii_twin(key)
        tops = max(len(self._lines) - self._rows, 0) + 1
        top = moved("pagedown" if key == " " else key, self._top, tops, self._rows)
        if top is not None:
            self._top = top
        elif key in ("enter", "escape", "backspace", "tab", "q", "Q", "?"):
            self.stack.close(self)
        else:
            return len(key) == 1 and key not in ":,"
        return True

    def draw(self, width: int, height: int) -> Frame:
        if (wanted := (width, self._version())) != self._made_for:
            self._lines, self._made_for = self._content(width - 2), wanted
        self._rows, count = height - 1, len(self._lines)
        self._top = scrolled(self._top, self._top, count, self._rows)
        shown = self._lines[self._top : self._top + self._rows]
        where = f"{self._top + 1}-{self._top + len(shown)}/{count}" if count > self._rows else ""
        return Frame([bar(self._title, where, width), *(join(" ", one) for one in shown)])

    def hints(self) -> str:
        return _("Up/Down Scroll   Space Next page   Enter or Esc Back")


def paragraphs(texts: Sequence[str], width: int, look: Look = Look.PLAIN) -> list[Line]:
    return [line(part, look) for text in texts for part in wrap(text, width)]


def show_text(stack: Stack, title: str, texts: Sequence[str]) -> None:
    stack.push(Reader(stack, title, lambda width: paragraphs(texts, width)))


class Chooser(Page, Generic[T]):
    """A list to pick from. Typing narrows it."""

    def __init__(
        self, stack: Stack, title: str, items: Sequence[tuple[str, T]], pick: Callable[[T], None]
    ) -> None:
        self.stack, self._title, self._all, self._pick = stack, title, items, pick
        self._items = items
        self._filter = Field(limit=40)
        self._place, self._top, self._rows = 0, 0, 1

    def press(self, key: str) -> bool:
        if (place := moved(key, self._place, len(self._items), self._rows)) is not None:
            self._place = place
        elif key == "enter":
            if self._items:
                self._pick(self._items[self._place][1])
        elif key == "escape" or (key == "backspace" and not self._filter.text):
            if len(self.stack.pages) > 1:
                self.stack.close(self)
        elif self._filter.press(key):
            self._narrow()
        else:
            return False
        return True

    def _narrow(self) -> None:
        words = half_width(self._filter.text).lower().split()
        found = [item for item in self._all if all(word in item[0].lower() for word in words)]
        # A code typed in full comes first, though longer codes contain it.
        self._items = sorted(found, key=lambda item: item[0].lower().split()[:1] != words)
        self._place = 0

    def draw(self, width: int, height: int) -> Frame:
        self._rows, count = height - 2, len(self._items)
        self._top = scrolled(self._top, self._place, count, self._rows)
        label = " " + _("Type to narrow the list:") + " "
        text, column = draw_field(self._filter, 40)
        lines = [bar(self._title, f"{min(self._place + 1, count)}/{count}", width)]
        lines.append(join(label, text))
        for place, (words, _item) in list(enumerate(self._items))[self._top :][: self._rows]:
            chosen = place == self._place
            lines.append(bar(f"> {words}", "", width) if chosen else line(f"   {words}"))
        return Frame(lines, (cells_in(label) + column, 1))

    def hints(self) -> str:
        back = "   " + _("Backspace or Esc Back") if len(self.stack.pages) > 1 else ""
        return _("Up/Down Move   Enter Choose") + back
