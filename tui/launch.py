"""Opens the screen. Only this module leads to Textual."""

import gc
import os
from typing import TYPE_CHECKING

from rules.common.errors import NoroshiError
from rules.common.i18n import _
from tui.settings import Settings

if TYPE_CHECKING:
    from tui.session import Session


def new_session(settings: Settings, is_demo: bool = False) -> "Session":
    if not (os.isatty(0) and os.isatty(1)):
        raise NoroshiError(_("The logging screen needs a terminal. Over SSH, use ssh -t."))
    # Starting makes much and drops little; the app turns the collector on again.
    gc.disable()
    from tui.session import Session

    return Session(settings, is_demo)


def show(session: "Session") -> None:
    from tui.terminal.app import NoroshiApp

    app = NoroshiApp(session.stack, session.start, session.finish)
    app.run(mouse=False)
    if app.return_code:
        raise SystemExit(app.return_code)


def resume(settings: Settings) -> None:
    session = new_session(settings)
    session.resume()
    show(session)
