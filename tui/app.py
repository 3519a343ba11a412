"""The Textual app. It wires the terminal, the open log, the screens and the actions together."""

import asyncio
import signal
from collections.abc import Callable
from contextvars import copy_context
from typing import Any

from textual.driver import Driver
from textual.reactive import Reactive

from logs.journal.stored_settings import SettingsLostError
from radio.errors import RadioError
from rules.common.errors import NoroshiError
from rules.common.i18n import _
from rules.common.text import one_line
from tui.actions.dispatcher import Dispatcher
from tui.commands.keymap import scope_of
from tui.diagnostics import record
from tui.log_switcher import LogSwitcher
from tui.operating.position_lock import TAKE_OVER, OpenOptions
from tui.operating.session import Session
from tui.operating.stop_keys import StopKeys
from tui.screens.base import BaseScreen, ScreenContext
from tui.screens.operating import OperatingScreen
from tui.settings import Changes
from tui.terminal.driver import Listener, TerminalDriver
from tui.terminal.key_decoder import STOP
from tui.terminal.painter import Cell
from tui.terminal.terminal_app import TerminalApp


class NoroshiApp(TerminalApp):
    """Shows the switcher's open log, or else leads the operator to one."""

    CSS_PATH = "app.tcss"
    # As the default, since changing the theme parses the stylesheet a second time.
    theme: Reactive[str] = Reactive("ansi-dark", init=False)

    def __init__(
        self,
        switcher: LogSwitcher,
        when_log_shown: Callable[[], None] = lambda: None,
        driver_class: type[Driver] = TerminalDriver,
        is_first_run: bool = False,
    ) -> None:
        super().__init__(driver_class)
        self.theme = f"ansi-{switcher.settings.current.theme}"
        self._switcher, self._notifier = switcher, switcher.notifier
        self._when_log_shown, self._is_first_run = when_log_shown, is_first_run
        self._screen_context = ScreenContext(switcher.notifier, switcher.keymap, switcher.settings)
        self._stop_keys = StopKeys(switcher.keymap)
        self._dispatcher: Dispatcher | None = None
        self._is_draw_due = False

    def on_mount(self) -> None:
        # Threads also report changes, and Textual needs the context variables of its own task.
        self._own_context = copy_context()
        self._notifier.on_change = self._draw_soon
        self._switcher.settings.on_change = self._settings_changed
        if self._switcher.session:
            self._show_session()
        elif unopened := self._switcher.unopened:
            self._choose_log()
            self._open_log(unopened)
        elif self._is_first_run:
            from tui.screens.first_run import ask_first_questions

            ask_first_questions(self, self._screen_context, self._choose_log)
        else:
            self._choose_log()
        self.hold_keys()
        if self.terminal:
            self.terminal.choose_graphics(self._switcher.settings.current.line_drawing)
            self.terminal.listen(Listener(self._keys_arrived, self._draw, self._leave))
            self._handle_signals()

    async def on_unmount(self) -> None:
        await self._switcher.close()

    def handle_key(self, key: str) -> str | None:
        if not (passed := self._stop_keys.filter(key)):
            return None
        # An IME delivers ja1 as kana and a full-width 1, which must not erase the kana's refusal.
        self._notifier.key_pressed(keeps_error=not passed.isascii())
        return self.screen.press(passed) if isinstance(self.screen, BaseScreen) else None

    def needs_no_layout(self, key: str) -> bool:
        # So that the call of a station is echoed at once, also while a view is being opened.
        return len(key) == 1 and key.isalnum() and isinstance(self.screen, OperatingScreen)

    def after_keys(self) -> None:
        self._draw(echo_first=True)

    def cursor_cell(self) -> Cell | None:
        return self.screen.cursor_cell() if isinstance(self.screen, BaseScreen) else None

    def report_fault(self, error: Exception) -> None:
        is_expected = isinstance(error, NoroshiError | RadioError)
        self._notifier.error(str(error) if is_expected else record(error))

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        """Enable a key binding only where its action makes sense."""
        if action != "command":
            return True
        screen, scope = self.screen, scope_of(str(parameters[0]))
        return bool(self._dispatcher) and isinstance(screen, BaseScreen) and screen.allows(scope)

    def action_command(self, command: str, key: str) -> None:
        if self._dispatcher:
            self._dispatcher.run(command, key)

    def _show_session(self) -> None:
        session = self._screen_context.session = self._switcher.session
        assert session
        self._stop_keys.sender = session.radio.sender
        screen = self._new_operating_screen(session)
        session.start()
        screen.call_after_refresh(self._when_log_shown)
        screen.call_after_refresh(session.log.load_master_list)

    def _new_operating_screen(self, session: Session) -> OperatingScreen:
        """Show a new operating screen in place of all that are open."""
        self._dispatcher = Dispatcher(session, self._screen_context, self._choose_log, self._leave)
        while self.screen_stack[1:]:
            self.pop_screen()
        self.push_screen(self._dispatcher.screen)
        return self._dispatcher.screen

    def _settings_changed(self, changes: Changes) -> None:
        self.theme = f"ansi-{self._switcher.settings.current.theme}"
        if "language" in changes and (session := self._switcher.session):
            self._new_operating_screen(session)  # the panels keep texts that they have drawn

    def _choose_log(self) -> None:
        from tui.screens.log_setup import LogSetup

        if self._switcher.is_demo:
            raise NoroshiError(_("This is the demo. Quit, and start noroshi by itself."))
        LogSetup(self, self._screen_context, self._open_log, self._leave).start()

    def _open_log(self, options: OpenOptions) -> None:
        try:
            self._switcher.open(options)
        except SettingsLostError as lost:
            from tui.screens.form import FormScreen
            from tui.screens.lost_settings import lost_settings_form

            form = lost_settings_form(lost, lambda: self._open_log(options))
            self.push_screen(FormScreen(self._screen_context, form))
            self.hold_keys()
        else:
            self._show_session()

    def _keys_arrived(self, keys: list[str]) -> None:
        # Stopping the transmitter never waits for the keys before it.
        self.receive_keys(self._stop_keys.stop_early(keys) if self.is_busy else keys)

    def _handle_signals(self) -> None:
        loop = asyncio.get_running_loop()
        for number in (signal.SIGHUP, signal.SIGTERM, signal.SIGINT, signal.SIGQUIT):
            loop.add_signal_handler(number, self._leave)
        loop.add_signal_handler(signal.SIGTSTP, self._keys_arrived, [STOP])
        taken = _("Another Noroshi has taken over this position.")
        loop.add_signal_handler(TAKE_OVER, self._leave, taken)
        loop.set_exception_handler(self._loop_fault)

    def _loop_fault(self, _loop: asyncio.AbstractEventLoop, context: dict[str, Any]) -> None:
        self._notifier.error(record(context.get("exception") or RuntimeError(context["message"])))

    def _leave(self, message: str = "") -> None:
        if session := self._switcher.session:
            session.radio.sender.stop()
            message = "\n".join(filter(None, (message, one_line(session.log.protect()))))
            session.save()
        if self.terminal:
            self.terminal.disable_input()
            self.terminal.exit_message = message and message + "\n"
        self.exit()

    def _draw_soon(self) -> None:
        if not self._is_draw_due:
            self._is_draw_due = True
            asyncio.get_running_loop().call_soon(self._draw_if_due, context=self._own_context)

    def _draw_if_due(self) -> None:
        if self._is_draw_due:
            self._draw()

    def _draw(self, echo_first: bool = False) -> None:
        self._is_draw_due = False
        if self.is_ending:
            return
        if session := self._switcher.session:
            session.save()  # first, so that whatever was shown comes back after a kill
        if self.terminal and self.terminal.is_behind:
            return
        screens = [screen for screen in self.screen_stack if isinstance(screen, BaseScreen)]
        if echo_first and screens and screens[-1].echo():
            self.paint()
        for screen in screens:
            screen.update_panels()
        self.paint()
