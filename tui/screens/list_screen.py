"""A list to choose from."""

import re
from collections.abc import Awaitable, Callable, Sequence
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.widgets import OptionList

from rules.common.i18n import _
from rules.common.text import half_width
from tui.screens.base import ScreenContext
from tui.screens.dialogs import Dialog, plain
from tui.terminal.painter import Cell
from tui.widgets.inputs import TextInput
from tui.widgets.message_bar import KeyHint

ListItem = tuple[str, Callable[[], None]]
"""The text of a row, and what choosing it does."""

MOST_LISTED = 300


class ListScreen(Dialog):
    """A list that typing narrows. Of a very long one, only the first matches are listed.

    Esc calls `skip` if there is one. `load` runs while the list is open, and may call `set_items`.
    """

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("up", "move('cursor_up')"),
        Binding("down", "move('cursor_down')"),
        Binding("pageup", "move('page_up')"),
        Binding("pagedown", "move('page_down')"),
    ]

    def __init__(
        self,
        context: ScreenContext,
        title: str,
        items: Sequence[ListItem],
        can_close: bool = True,
        skip: Callable[[], None] | None = None,
        load: Callable[[], Awaitable[None]] | None = None,
    ) -> None:
        super().__init__(context, title)
        self._skip, self._load = skip, load
        self._items, self._listed, self._can_close = items, items[:0], can_close
        self._filter = TextInput(limit=40, placeholder=_("Type to narrow the list"))
        self._list = OptionList(compact=True)
        self._list.can_focus = False

    def contents(self) -> ComposeResult:
        yield self._filter
        yield self._list

    def key_hints(self) -> Sequence[KeyHint]:
        hints = [("Up/Down", _("Move")), ("Enter", _("Choose"))]
        leave = ("Esc", _("Skip") if self._skip else _("Back"))
        return [*hints, leave] if self._can_close else hints

    def cursor_cell(self) -> Cell | None:
        return self._filter.cursor_cell if self.is_mounted else None

    def press(self, key: str) -> str | None:
        is_empty = not self._filter.value
        if key == "escape" and self._skip:
            self._skip()
            self.terminal_app.hold_keys()
            return None
        if key == "escape" or (key == "backspace" and is_empty):
            if self._can_close and not self._skip:
                self.close()
            return None
        if key in ("home", "end", "left", "right"):
            moves = {"home": "first", "end": "last", "left": "page_up", "right": "page_down"}
            self.action_move(moves[key])
            return None
        return key

    def action_move(self, move: str) -> None:
        if self._listed:
            getattr(self._list, f"action_{move}")()

    def set_items(self, items: Sequence[ListItem]) -> None:
        """Replace the rows. The highlight stays on the row with the same first line."""
        row = self._list.highlighted
        kept = _first_line(self._listed[row]) if row is not None else None
        # Of rows that read the same, it stays on the same one.
        earlier = [_first_line(item) for item in self._listed[:row]].count(kept or "")
        self._items = items
        self.on_input_changed()
        if same := [n for n, item in enumerate(self._listed) if _first_line(item) == kept]:
            self._list.highlighted = same[min(earlier, len(same) - 1)]

    def on_mount(self) -> None:
        self.on_input_changed()
        if self._load:
            self.run_worker(self._load)

    def search(self, text: str) -> list[ListItem]:
        """Return the rows to list for what has been typed, the best first."""
        return matching(self._items, text)

    def on_input_changed(self) -> None:
        found = self.search(self._filter.value)
        self._listed = found[:MOST_LISTED]
        # Padded columns would wrap into ragged lines on a narrow screen.
        is_narrow = self.layout_classes()["-narrow"]
        texts = (
            re.sub(r"(?<=\S) +", " ", text) if is_narrow else text for text, _choose in self._listed
        )
        self._list.set_options(map(plain, texts))
        self._list.highlighted = 0 if found else None
        total = max(len(self._items), len(found))
        self.query_one(".box").border_subtitle = f"{len(self._listed)}/{total}"

    def on_input_submitted(self) -> None:
        if self._list.highlighted is not None:
            self._listed[self._list.highlighted][1]()


def matching(items: Sequence[ListItem], text: str) -> list[ListItem]:
    """Return the rows that contain every word of the text."""
    words = half_width(text).lower().split()
    found = [item for item in items if all(word in item[0].lower() for word in words)]
    # A code typed in full comes first, though longer codes contain it; then first lines.
    found.sort(key=lambda item: not all(word in _first_line(item) for word in words))
    found.sort(key=lambda item: item[0].lower().split()[:1] != words)
    return found


def _first_line(item: ListItem) -> str:
    return item[0].partition("\n")[0].lower()
