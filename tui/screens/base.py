"""What every screen has: the key bindings, a message bar, and classes for the terminal's size."""

from collections.abc import Sequence
from dataclasses import dataclass

from textual.binding import Binding

from tui.commands.keymap import Keymap
from tui.commands.table import KeyScope
from tui.operating.notifier import Notifier
from tui.operating.session import Session
from tui.operating.settings_store import SettingsStore
from tui.terminal.terminal_app import add_bindings, textual_key
from tui.text.screen_sizes import (
    ALL_CHECKS_FROM,
    GRID_ABOVE_LOG_FROM,
    SMALLEST_FRAMED,
    TWO_COLUMNS_FROM,
    WIDE_FROM,
)
from tui.widgets.message_bar import KeyHint, MessageBar
from tui.widgets.panel import PanelScreen


@dataclass
class ScreenContext:
    """What all screens share. There is no session until a log has been opened."""

    notifier: Notifier
    keymap: Keymap
    settings: SettingsStore
    session: Session | None = None


class BaseScreen(PanelScreen, inherit_bindings=False):
    """A screen of Noroshi. Its own bindings come first, then those made from the key map."""

    def __init__(self, context: ScreenContext) -> None:
        super().__init__()
        self.context = context
        self.message_bar = MessageBar(context.notifier, context.session, self.key_hints)
        self._layout_state: object = None
        add_bindings(
            self,
            (
                Binding(textual_key(key).key, f"app.command({command!r}, {key!r})", show=False)
                for key, command in context.keymap.items()
            ),
        )

    def press(self, key: str) -> str | None:
        """Act on a key at once, or else return it for the focused widget and the bindings."""
        return key

    def echo(self) -> bool:
        """Draw only the letter just typed or the QSO just logged. False if there is neither."""
        return False

    def allows(self, scope: KeyScope) -> bool:
        """Whether the keys of the key map that have this scope work now."""
        return scope is KeyScope.ANYWHERE

    def key_hints(self) -> Sequence[KeyHint]:
        return ()

    def layout_classes(self) -> dict[str, bool]:
        """Return the CSS classes that decide the layout, and whether each applies."""
        width, height = self.app.size
        return {
            "-tiny": width < SMALLEST_FRAMED[0] or height < SMALLEST_FRAMED[1],
            "-narrow": width < TWO_COLUMNS_FROM,
            "-tall": height >= GRID_ABOVE_LOG_FROM,
            "-short": height < ALL_CHECKS_FROM,
            "-wide": width >= WIDE_FROM[0] and height >= WIDE_FROM[1],
        }

    def message_rows(self, classes: dict[str, bool]) -> tuple[int, int]:
        """Return the message bar's usual height, and the most that it may grow to."""
        return 1, max(self.app.size.height // 3, 1)

    def update_layout(self) -> None:
        """Set the classes and the message bar's height. Keys wait for a changed layout."""
        classes, bar = self.layout_classes(), self.message_bar
        bar.usual_rows, bar.most_rows = self.message_rows(classes)
        rows = bar.rows_needed(bar.outer_size.width or self.app.size.width)
        if self._layout_state != (classes, rows):
            self._layout_state = classes, rows
            self.update_classes(classes)
            bar.styles.height = rows
            self.terminal_app.hold_keys()

    def update_panels(self) -> None:
        super().update_panels()
        if self.is_mounted:
            self.update_layout()

    def on_mount(self) -> None:
        self.update_layout()
        changed = self.context.notifier.changed
        self.screen_layout_refresh_signal.subscribe(self, lambda _: changed(), immediate=True)

    def on_screen_resume(self) -> None:
        self.context.notifier.changed()
