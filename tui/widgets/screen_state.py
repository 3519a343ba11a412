"""What the panels of the operating screen show."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from tui.commands.command_line import CommandLine
from tui.operating.entry_hints import EntryHints
from tui.operating.log_browser import LogBrowser
from tui.operating.row_editor import RowEditor
from tui.operating.session import Session
from tui.widgets.panel import Panel

if TYPE_CHECKING:
    from tui.operating.keyboard_cw import KeyboardCw


@dataclass
class ScreenState:
    """The session, and where on the operating screen the keys go.

    They go to the first that is open of keyboard CW, the command line, the editor and the browser,
    and otherwise to the entry line.
    """

    session: Session
    hints: EntryHints
    command_line: CommandLine | None = None
    editor: RowEditor | None = None
    browser: LogBrowser | None = None
    view_action: str = ""
    """What Enter does in the open view. Empty if there is none, or if something is typed."""
    is_wide: bool = False
    shows_log: bool = True

    @property
    def keyboard(self) -> "KeyboardCw | None":
        return self.session.radio.sender.keyboard

    @property
    def is_on_entry_line(self) -> bool:
        return not (self.keyboard or self.command_line or self.editor or self.browser)


class StatePanel(Panel):
    """A panel of the operating screen."""

    def __init__(self, state: ScreenState) -> None:
        super().__init__()
        self.state, self.session, self.book = state, state.session, state.session.book

    @property
    def multipliers_version(self) -> tuple[int, int]:
        """Changes whenever the worked multipliers may have, but not with every QSO."""
        corrections = self.book.revision - len(self.book.qso_states)
        return corrections, self.book.scorer.total.multipliers
