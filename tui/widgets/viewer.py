"""The viewer: a scrolling text above the entry line, for help, the dupe sheet and the like."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from textual.content import Content
from textual.geometry import Region, Size
from textual.scroll_view import ScrollView
from textual.strip import Strip

from rules.common.i18n import _
from tui.terminal.terminal_app import FaultTolerant
from tui.text.lines import Line, TextStyle, join, line
from tui.widgets.panel import PanelScreen


class LinkLine(NamedTuple):
    """A line that the cursor can choose, and what Enter then does."""

    line: Line
    label: str
    follow: Callable[[], None]


ViewLines = Sequence[Line | LinkLine]


@dataclass
class View:
    """What the viewer shows. `content` gets the size, and is asked again when `version` changes."""

    title: str
    content: Callable[[int, int], ViewLines]
    version: Callable[[], Hashable] = lambda: None
    chosen_link: int = 0
    search_key: Callable[[str], bool] = lambda _key: False
    """Gets each key before the entry line does, and tells whether the view's search took it."""
    key_hints: Callable[[], Sequence[tuple[str, str]]] = tuple
    """The keys to show in place of the usual ones, if any."""


def scroll_steps(page: int, count: int) -> dict[str, int]:
    """Return how many rows each moving key goes down a list of `count` rows."""
    steps = {"up": -1, "down": 1, "pageup": -page, "pagedown": page}
    return steps | {"left": -page, "right": page, "home": -count, "end": count}


class Viewer(ScrollView, FaultTolerant, can_focus=False):
    """Shows one view at a time. It never has the focus, since the entry line goes on working."""

    def __init__(self) -> None:
        super().__init__()
        self.view: View | None = None
        self._lines: ViewLines = ()
        self._link_rows: list[int] = []
        self._drawn_for: Hashable = None

    @property
    def link(self) -> LinkLine | None:
        """The chosen link, if it is in view."""
        row = self._link_row
        if row is None or not 0 <= row - self.scroll_offset.y < self.size.height:
            return None
        chosen = self._lines[row]
        return chosen if isinstance(chosen, LinkLine) else None

    def show(self, view: View | None) -> None:
        self.view, self._lines, self._link_rows, self._drawn_for = view, (), [], None
        self._scroll_to_row(0)

    def update_content(self) -> None:
        """Ask the view for its lines, if it or the size has changed."""
        view, (width, height) = self.view, self.size
        if not view or not width or self._drawn_for == (wanted := (view.version(), width, height)):
            return
        self._drawn_for, had_links = wanted, bool(self._link_rows)
        self._lines = view.content(width - 2, height)
        self._link_rows = [row for row, one in enumerate(self._lines) if isinstance(one, LinkLine)]
        self.virtual_size = Size(width, len(self._lines))
        if self._link_rows and not had_links:
            self._choose_link(view.chosen_link)
        self._scroll_to_row(self.scroll_offset.y)

    def search_key(self, key: str) -> bool:
        """Offer a key to the view's search, whose results are shown from the top."""
        is_used = bool(self.view and self.view.search_key(key))
        if is_used:
            self._scroll_to_row(0)
        return is_used

    def press(self, key: str) -> bool:
        """Scroll, move between the links or follow one. Returns False for any other key."""
        top, page = self.scroll_offset.y, self.size.height
        steps = scroll_steps(page, len(self._lines)) | {" ": page}
        if key == "enter" and self.view and self._link_rows:
            if self.link:
                self.link.follow()
            else:
                self._choose_link(self.view.chosen_link)
            return True
        if key not in steps or not self.view:
            return False
        index = self.view.chosen_link + steps[key]
        if key in ("up", "down") and self.link and 0 <= index < len(self._link_rows):
            self._choose_link(index)
            return True
        self._scroll_to_row(top + steps[key])
        top = self.scroll_offset.y
        in_view = [n for n, row in enumerate(self._link_rows) if top <= row < top + page]
        if in_view and not self.link:
            self.view.chosen_link = in_view[0 if steps[key] > 0 or key == "home" else -1]
        return True

    @property
    def enter_label(self) -> str:
        if self.link:
            return self.link.label
        return _("back to the findings") if self._link_rows else _("close this")

    def render_lines(self, crop: Region) -> list[Strip]:
        screen = self.screen
        assert isinstance(screen, PanelScreen)
        with screen.reporting_faults():
            return super().render_lines(crop)
        return [Strip.blank(crop.width)] * crop.height

    def render_line(self, y: int) -> Strip:
        screen, row = self.screen, y + self.scroll_offset.y
        assert isinstance(screen, PanelScreen)
        one = self._lines[row] if row < len(self._lines) else Line()
        text = join(" ", one.line if isinstance(one, LinkLine) else one).fit(self.size.width)
        if row == self._link_row:
            text = join(line(">"), Line(text.text[1:], text.styles[1:])).restyled(
                TextStyle.SELECTED
            )
        return screen.strip(text)

    @property
    def _link_row(self) -> int | None:
        if not (self.view and self._link_rows):
            return None
        return self._link_rows[min(self.view.chosen_link, len(self._link_rows) - 1)]

    def _choose_link(self, index: int) -> None:
        assert self.view
        self.view.chosen_link = min(index, len(self._link_rows) - 1)
        row, page = self._link_rows[self.view.chosen_link], self.size.height
        # With a line to spare on each side, for the heading and the remedy.
        margin = min(2, (page - 1) // 2)
        self._scroll_to_row(min(max(self.scroll_offset.y, row + margin - page + 1), row - margin))

    def _scroll_to_row(self, row: int) -> None:
        count, page = len(self._lines), self.size.height
        top = max(0, min(row, count - page))
        self.set_scroll(None, top)
        shown = f"  {top + 1}-{min(top + page, count)}/{count}" if count > page else ""
        self.border_title = Content(f" {self.view.title}{shown} " if self.view else "")
        self.refresh()
