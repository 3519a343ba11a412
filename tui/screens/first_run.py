"""The questions of the first run: the language, and then the rig and the keyer."""

from collections.abc import Callable

from textual.app import App

from rules.common.i18n import _, language
from tui.language import shows_kanji
from tui.operating.first_run import mark_done
from tui.screens.base import ScreenContext
from tui.screens.list_screen import ListScreen
from tui.screens.rig_setup import RigSetup
from tui.screens.settings_forms import language_items


def ask_first_questions(app: App[None], context: ScreenContext, then: Callable[[], None]) -> None:
    """Ask, and call `then` when the operator has answered or has skipped the rest with Esc."""

    def finish() -> None:
        mark_done()
        while app.screen_stack[1:]:
            app.pop_screen()
        if not context.notifier.notice:
            context.notifier.notify(_("In a log, :lang and :rig change these at any time."))
        then()

    def choose(code: str) -> None:
        context.settings.change({"language": code})
        app.pop_screen()
        RigSetup(app, context, finish).start()

    items = language_items(choose)
    title = "Noroshi: language" + " / 言語" * shows_kanji()
    in_order = items[::-1] if language() == "ja" else items
    app.push_screen(ListScreen(context, title, in_order, skip=finish))
