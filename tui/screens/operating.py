"""The operating screen, built round the entry line."""

from collections.abc import Callable, Sequence

from textual.app import ComposeResult
from textual.containers import Horizontal, Vertical

from rules.common.i18n import N_, _
from rules.common.text import code_text
from rules.model.calls import is_plausible
from rules.model.qso import Qso
from tui.commands.command_line import ArgumentChoices, CommandLine
from tui.commands.keymap import keys_of
from tui.commands.table import KeyScope
from tui.operating import esm
from tui.operating.entry_hints import EntryHints, entry_hints
from tui.operating.log_browser import LogBrowser
from tui.operating.row_editor import RowEditor
from tui.operating.session import Session
from tui.operating.text_field import without_ime
from tui.screens.base import BaseScreen, ScreenContext
from tui.text.lines import TextStyle
from tui.widgets.band_map_panel import BandMapPanel
from tui.widgets.checks_panel import ChecksPanel
from tui.widgets.dupe_sheet import DupeSheetPanel
from tui.widgets.entry_frame import EntryFrame
from tui.widgets.log_table import LogTable
from tui.widgets.message_bar import KeyHint
from tui.widgets.multiplier_grid import MultiplierGrid
from tui.widgets.multiplier_matrix import MatrixPanel
from tui.widgets.positions import PositionsPanel
from tui.widgets.rate_graph import RateGraph
from tui.widgets.score_panel import ScorePanel
from tui.widgets.screen_state import ScreenState
from tui.widgets.status_bar import StatusBar
from tui.widgets.viewer import View, Viewer, scroll_steps

_SENDING_HINTS = {"cq": "CQ", "exchange": N_("Exch"), "tu": "TU", "mycall": N_("Me")}
_MAP_HINTS = {"nextspot": N_("Next spot"), "cqfreq": N_("CQ freq")}
_OTHER_HINTS = {"find": N_("Edit"), "dupes": N_("Dupes"), "mults": N_("Mults"), "help": N_("Help")}
_COMMAND_KEYS = (":", ",")
_SPEED_COMMANDS = ("faster", "slower")
_VIEW_KEYS = ("escape", "up", "down", "pageup", "pagedown")
_CLOSING_KEYS = ("enter", "escape", "backspace", "tab", "?", "q", "Q")  # no call begins with Q


class OperatingScreen(BaseScreen):
    """Routes keys to the entry line, the log, the command line, keyboard CW or the open view."""

    AUTO_FOCUS = ""

    def __init__(
        self,
        session: Session,
        context: ScreenContext,
        run_command: Callable[[str], None],
        argument_choices: ArgumentChoices,
    ) -> None:
        super().__init__(context)
        self._session, self._run, self._argument_choices = session, run_command, argument_choices
        self.state = state = ScreenState(session, EntryHints(""))
        self.viewer, self._status_bar = Viewer(), StatusBar(state)
        self._log_table, self._grid = LogTable(state), MultiplierGrid(state)
        self._frame = EntryFrame(state)
        self.message_bar.remarks = lambda: self._frame.overflow
        self._after_edit: Callable[[], None] | None = None
        self._has_just_edited = False
        self._last_key, self._needs_echo = "", False

    def compose(self) -> ComposeResult:
        state = self.state
        yield self._status_bar
        with Horizontal(id="body"):
            with Vertical(id="main"):
                yield Horizontal(self._log_table, self._grid, id="upper")
                yield self.viewer
                yield self._frame
                with Vertical(id="bottom"):
                    if stations := self._session.demo:
                        from tui.widgets.demo_panel import DemoPanel

                        yield DemoPanel(state, stations, self.context.keymap)
                    yield Horizontal(ChecksPanel(state), ScorePanel(state, self._grid), id="lower")
                    yield DupeSheetPanel(state)
                    yield self.message_bar
            side = BandMapPanel, MatrixPanel, RateGraph, PositionsPanel
            yield Vertical(*(panel(state) for panel in side), id="side")

    def open_view(self, view: View) -> None:
        """Show a view in place of the log. The entry line goes on working."""
        self.back_to_entry_line()
        self.viewer.show(view)

    def browse(self, start: Qso | None, search: str = "") -> None:
        """Move the cursor into the log."""
        self.back_to_entry_line()
        self.state.browser = LogBrowser(self._session.book, start, search)

    def edit(self, qso: Qso, field: str = "call", then: Callable[[], None] | None = None) -> None:
        """Open a QSO in its own row. `then` is called once the edit is saved or dropped."""
        self.browse(qso)
        editor = RowEditor(self._session.book, qso, field, self._session.operator.number)
        self.state.editor, self._after_edit = editor, then

    def back_to_entry_line(self) -> None:
        self.state.browser = self.state.editor = None
        if self.viewer.view:
            self.viewer.show(None)

    def press(self, key: str) -> str | None:
        state, plain = self.state, without_ime(key)
        previous, self._last_key, self._needs_echo = without_ime(self._last_key), key, True
        follows_edit, self._has_just_edited = self._has_just_edited, False
        if follows_edit and key == "tab" and self._session.entry.draft.is_empty:
            return None  # it means "leave the log", and would send the next call to the RST field
        if state.keyboard:
            is_used = self._keyboard_cw_key(plain)
        elif state.command_line:
            is_used = self._command_key(state.command_line, key)
        elif state.editor:
            is_used = self._editor_key(state.editor, key)
        elif plain in _COMMAND_KEYS and not self._is_in_a_time(plain):
            state.command_line, is_used = CommandLine(self._argument_choices), True
        elif state.browser:
            is_used = self._browser_key(state.browser, key, previous)
        else:
            is_used = (
                self.viewer.search_key(plain) or self._view_key(plain) or self._entry_key(plain)
            )
        return plain if not is_used and plain in self.context.keymap else None

    def echo(self) -> bool:
        key, self._needs_echo = self._last_key if self._needs_echo else "", False
        if key == "enter" and (region := self.region_of(self._log_table)):
            self.paint_rows(self._log_table, region, self._log_table.redraw(region.size))
        elif (len(key) == 1 or key == "backspace") and (region := self.region_of(self._frame)):
            self.paint_rows(self._frame, region, self._frame.redraw_input(region.size))
        else:
            return False
        return True

    def update_panels(self) -> None:
        state = self.state
        with self.reporting_faults():
            state.hints = entry_hints(self._session.entry)
        with self.reporting_faults():
            self.viewer.update_content()
        view_has_enter = self.viewer.view and self._session.entry.draft.is_empty
        state.view_action = self.viewer.enter_label if view_has_enter else ""
        super().update_panels()

    def on_screen_suspend(self) -> None:
        # Left open behind a question, the line would take the Esc that is meant for that.
        self._session.radio.sender.keyboard = None

    def allows(self, scope: KeyScope) -> bool:
        if self.state.keyboard or self.state.command_line or self.state.editor:
            return scope is KeyScope.ANYWHERE
        return scope is not KeyScope.ENTRY_LINE or not self.state.browser

    def layout_classes(self) -> dict[str, bool]:
        classes = super().layout_classes() | {"-viewing": bool(self.viewer.view)}
        classes["-has-peers"] = classes["-wide"] and bool(self._session.log.peers.others)
        band_map = self._session.band_map
        classes["-has-spots"] = bool(classes["-wide"] and band_map and band_map.has_had_spots)
        classes["-no-log"] = self.app.size.height < 4
        has_room = self.app.size.height > 5 and not self.viewer.view
        classes["-demo"] = bool(self._session.demo) and has_room
        is_small = classes["-narrow"] or classes["-short"]
        self._status_bar.shows_score = is_small
        self._grid.spare_rows = 0 if is_small else 5
        self.message_bar.shows_positions = not classes["-wide"]
        self.state.is_wide, self.state.shows_log = classes["-wide"], not classes["-no-log"]
        return classes

    def message_rows(self, classes: dict[str, bool]) -> tuple[int, int]:
        demo_rows = (2 if classes["-narrow"] else 1) if classes["-demo"] else 0
        height = self.app.size.height - demo_rows
        if classes["-tiny"]:
            return 0, max(height - (2 if classes["-no-log"] else 3), 0)
        if classes["-short"] and classes["-viewing"]:
            return 1, height - 7
        if classes["-short"] or classes["-viewing"]:
            return 2, height - 7
        return 3, 7

    def key_hints(self) -> Sequence[KeyHint]:
        state, back = self.state, ("Esc", _("Back"))
        if state.keyboard:
            return [("Backspace", _("Take back")), ("Enter", _("Back")), ("Esc", _("Stop"))]
        if state.command_line:
            return [("Tab", _("Complete")), back]
        if state.editor:
            return [("Ctrl+U", _("Clear")), ("Tab", _("Next field")), ("Esc", _("Cancel"))]
        if state.browser:
            return [("Space", _("Mark a run")), ("Up/Down", _("Move")), ("-", _("Delete")), back]
        if self.viewer.view:
            usual = [("Space", _("Next page")), ("Up/Down", _("Move")), back]
            return self.viewer.view.key_hints() or usual
        hints, tuning = [], self._session.radio.tuning
        if tuning.previous and tuning.is_just_moved:
            where = tuning.describe(tuning.previous)
            keys = keys_of(self.context.keymap, "return") or [":return"]
            hints.append((keys[0], _("Back to {where}").format(where=where)))
        if self._session.band_map and not self._session.radio.sender.is_running:
            hints += map(self._key_hint, _MAP_HINTS.items())
        if self._session.radio.sender.can_send:
            hints += [*map(self._key_hint, _SENDING_HINTS.items()), ("Esc", _("Stop"))]
        return [*hints, *map(self._key_hint, _OTHER_HINTS.items()), (":quit", "")]

    def _key_hint(self, action: tuple[str, str]) -> KeyHint:
        keys = keys_of(self.context.keymap, action[0])
        return (keys[0], _(action[1])) if keys else (f":{action[0]}", "")

    def _is_in_a_time(self, key: str) -> bool:
        """Whether a colon is part of a paper log's time."""
        draft = self._session.entry.draft
        is_begun = draft.focus == "time" and bool(draft.fields["time"].text)
        return key == ":" and is_begun and not self.state.browser

    def _entry_key(self, key: str) -> bool:
        entry, last = self._session.entry, self._session.operator.last_qso
        if key == "enter":
            esm.next_step(entry).run()
            if self.viewer.view and (qso := self._session.operator.last_qso) and qso is not last:
                # The view hides the log, where the QSO would otherwise be seen.
                text = _("Logged {call} {number}").format(call=qso.call, number=qso.rcvd)
                self.context.notifier.notify(text, TextStyle.GOOD)
            return True
        # In a QSO, ? stands for a character that was missed; by itself it asks for help.
        is_gap = key == "?" and entry.draft.focus in ("call", "rst", "rcvd") and entry.draft.call
        return (key not in self.context.keymap or bool(is_gap)) and entry.press(key)

    def _view_key(self, key: str) -> bool:
        """Offer a key to the view. While something is typed, it takes only Esc and scrolling."""
        if not (self.viewer.view and (self._session.entry.draft.is_empty or key in _VIEW_KEYS)):
            return False
        if self.viewer.press(key):
            self.terminal_app.hold_keys()  # a link may have opened a form
        elif key in _CLOSING_KEYS:
            self.back_to_entry_line()
        else:
            return False
        return True

    def _keyboard_cw_key(self, key: str) -> bool:
        sender, command = self._session.radio.sender, self.context.keymap.get(key)
        if key == "enter" or command == "keyboard":
            sender.close_keyboard()
            return True
        return command not in _SPEED_COMMANDS and bool(
            sender.keyboard and sender.keyboard.press(key)
        )

    def _command_key(self, command_line: CommandLine, key: str) -> bool:
        text = command_line.field.text
        if key in ("enter", "escape") or (key == "backspace" and not text):
            self.state.command_line = None
            if key == "enter" and text.strip():
                self._run(text)
            return True
        return command_line.press(key)

    def _editor_key(self, editor: RowEditor, key: str) -> bool:
        if key not in ("enter", "escape", "ctrl+s"):
            return editor.press(key)
        if key != "escape":
            self.context.notifier.notify(*editor.save())
        self.back_to_entry_line()
        self._has_just_edited = True
        if self._after_edit:
            self._after_edit()
        return True

    def _browser_key(self, browser: LogBrowser, key: str, previous: str) -> bool:
        """Move in the log, or type into the search. Letters never change a QSO here."""
        plain, count = without_ime(key), len(browser.qsos)
        steps = scroll_steps(max(self._log_table.size.height - 1, 1), count)
        call = code_text(browser.search.text)
        is_at_end = browser.row >= count - 1 and not browser.has_mark
        leaves = {} if browser.search.text else {"backspace": True, "down": is_at_end}
        if plain in (" ", "enter") and not count:
            self._leave_search(call, " " if plain == " " else "")
        elif previous == " " and len(plain) == 1 and plain.isalnum() and is_plausible(call):
            self._leave_search(call, " " + plain)  # a worked call, Space and now its number
        elif key in ("escape", "tab") or leaves.get(key):
            self.back_to_entry_line()
        elif key in steps:
            browser.move(steps[key])
        elif plain == " ":
            browser.toggle_mark()
        elif plain in ("enter", "delete", "-"):
            self._run("edit" if key == "enter" else "delete")
            browser.clear_mark()
        else:
            return plain != "?" and browser.edit_search(key)
        return True

    def _leave_search(self, call: str, keys: str) -> None:
        """Go back to the entry line. A callsign in the search was meant for it, and comes along."""
        entry = self._session.entry
        self.back_to_entry_line()
        if is_plausible(call):
            entry.wipe()
            entry.draft.focus = "call"
            for key in call + keys:
                entry.press(key)
