"""Opens the screen. Textual is imported only from here, and only when it is needed."""

import gc
import os
import sys
from typing import TYPE_CHECKING

from rules.common.errors import NoroshiError
from rules.common.i18n import _
from tui.operating.position_lock import recent_positions
from tui.settings import Settings
from tui.terminal.lean_imports import import_asyncio_without_tls, import_textual

if TYPE_CHECKING:
    from tui.log_switcher import LogSwitcher

# While a worker thread is busy, a key waits this long after each system call that it makes.
_THREAD_SWITCH_SECONDS = 0.0005


def new_switcher(
    settings: Settings, is_demo: bool = False, will_sync: bool = False
) -> "LogSwitcher":
    """Check that there is a terminal, and get ready to open a log."""
    if not (os.isatty(0) and os.isatty(1)):
        raise NoroshiError(_("The logging screen needs a terminal. Over SSH, use ssh -t."))
    if not (will_sync or any(options.sync for _used, options in recent_positions())):
        import_asyncio_without_tls()
    from tui.log_switcher import LogSwitcher

    return LogSwitcher(settings, is_demo)


def show(switcher: "LogSwitcher", is_first_run: bool = False) -> None:
    """Run the app until the operator quits."""
    import_textual()
    from tui.app import NoroshiApp

    sys.setswitchinterval(_THREAD_SWITCH_SECONDS)
    # What has been loaded stays, and searching it for garbage again and again would delay keys.
    gc.freeze()
    gc.enable()
    app = NoroshiApp(switcher, when_log_shown=gc.freeze, is_first_run=is_first_run)
    app.run(mouse=False)
    if app.return_code:
        raise SystemExit(app.return_code)


def resume(settings: Settings) -> None:
    from tui.operating.first_run import is_first_run

    switcher = new_switcher(settings)
    switcher.resume()
    show(switcher, not switcher.session and is_first_run())
