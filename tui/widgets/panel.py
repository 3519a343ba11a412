"""Panels: Line API widgets that redraw only when what they show has changed."""

from collections.abc import Hashable, Iterator
from contextlib import contextmanager
from functools import cached_property
from typing import ClassVar

from rich.segment import Segment
from rich.style import Style
from textual.geometry import Region, Size
from textual.screen import Screen
from textual.strip import Strip

from tui.diagnostics import record
from tui.terminal.painter import Cell, Painter
from tui.terminal.terminal_app import FaultTolerant, TerminalApp, visible_regions
from tui.text.lines import Line, TextStyle, paragraphs

_CLASS_NAMES = {style: "text--" + style.name.lower().replace("_", "-") for style in TextStyle}


class Panel(FaultTolerant):
    """A rectangle of styled lines, with no border or padding. Subclasses draw the lines."""

    def __init__(self) -> None:
        super().__init__()
        self._lines: list[Line] = []
        self._drawn_for: tuple[Hashable, Size] | None = None
        self.cursor: Cell | None = None
        """Where in the panel the operator is typing. `draw` sets it."""

    def depends_on(self) -> Hashable:
        """Return a value that changes whenever the panel must be drawn again."""
        return object()

    def draw(self, width: int, height: int) -> list[Line]:
        """Return the lines. They are cut or padded to the panel's size."""
        raise NotImplementedError

    def redraw(self, size: Size) -> dict[int, Line]:
        """Draw the panel if need be, and return the rows that have changed.

        A fault is shown in the panel itself, so that the others go on working.
        """
        width, height = size
        try:
            wanted = self.depends_on(), size
            if wanted == self._drawn_for:
                return {}
            self._drawn_for, lines = wanted, self.draw(width, height)
        except Exception as error:
            lines = paragraphs([record(error)], width, TextStyle.ALERT)
        old = self._lines
        self._lines = [one.fit(width) for one in [*lines, *[Line()] * height][:height]]
        return {y: one for y, one in enumerate(self._lines) if old[y : y + 1] != [one]}

    def replace_row(self, y: int, row: Line) -> None:
        """Change one row without drawing the rest."""
        self._lines[y : y + 1] = [row]

    def forget(self) -> None:
        """Have the panel drawn afresh when it is next shown."""
        self._drawn_for = None

    def render_line(self, y: int) -> Strip:
        screen = self.screen
        assert isinstance(screen, PanelScreen)
        return screen.strip(self._lines[y])

    def render_lines(self, crop: Region) -> list[Strip]:
        # This bypasses Textual's line cache, which knows nothing of the rows painted directly.
        size = self.outer_size
        if self._drawn_for is None or self._drawn_for[1] != size:
            self.redraw(size)
        return [self.render_line(y).crop(crop.x, crop.right) for y in crop.line_range]


class PanelScreen(Screen[None], FaultTolerant, inherit_bindings=False):
    """A screen with panels. It gives them their colours, and paints their changed rows at once."""

    COMPONENT_CLASSES: ClassVar[set[str]] = set(_CLASS_NAMES.values())

    def __init__(self) -> None:
        super().__init__()
        self._pens: dict[int, str] = {}

    @property
    def terminal_app(self) -> TerminalApp:
        app = self.app
        assert isinstance(app, TerminalApp)
        return app

    @cached_property
    def panels(self) -> list[Panel]:
        return self.walk_children(Panel)

    def update_panels(self) -> None:
        """Bring every visible panel up to date."""
        if not self.is_mounted:
            return
        for panel in self.panels:
            if region := self.region_of(panel):
                self.paint_rows(panel, region, panel.redraw(region.size))
            else:
                panel.forget()

    @contextmanager
    def reporting_faults(self) -> Iterator[None]:
        """Report a fault in a block, and go on after it."""
        try:
            yield
        except Exception as error:
            self.terminal_app.report_fault(error)

    def paint_rows(self, panel: Panel, region: Region, rows: dict[int, Line]) -> None:
        """Give rows straight to the painter, which saves waiting for Textual's next frame."""
        terminal = self.terminal_app.terminal
        if terminal and self.is_active:
            for y, row in rows.items():
                pens = row.styles.translate(self._pen_table(terminal.painter))
                terminal.painter.put(region.x, region.y + y, Line(row.text, pens))
        elif rows:
            panel.refresh(*(Region(0, y, region.width, 1) for y in rows))

    def region_of(self, panel: Panel) -> Region | None:
        """Return where a panel is on the screen, or None if it is hidden."""
        regions = visible_regions(self)(panel)
        return regions[0] if regions and regions[0].area else None

    def cursor_cell(self) -> Cell | None:
        """Return where the terminal's cursor belongs, or None to hide it."""
        for panel in self.panels if self.is_mounted else ():
            if panel.cursor and (region := self.region_of(panel)):
                return region.x + min(panel.cursor[0], region.width - 1), region.y + panel.cursor[1]
        return None

    def strip(self, row: Line) -> Strip:
        """Turn a line into what Textual draws. Behind a dialog, it is faded."""
        row = row if self.is_active else row.restyled(TextStyle.FADED)
        return Strip([Segment(text, self._palette[style]) for text, style in row.runs()], row.cells)

    def notify_style_update(self) -> None:
        super().notify_style_update()
        vars(self).pop("_palette", None)
        self._pens = {}

    @cached_property
    def _palette(self) -> dict[str, Style]:
        base = self.get_component_styles(_CLASS_NAMES[TextStyle.PLAIN]).partial_rich_style
        return {
            style: base + self.get_component_styles(name).partial_rich_style
            for style, name in _CLASS_NAMES.items()
        }

    def _pen_table(self, painter: Painter) -> dict[int, str]:
        if not self._pens:
            self._pens = {ord(k): painter.pens.pen_for(v) for k, v in self._palette.items()}
        return self._pens
