"""Settles which log `noroshi open --sync` opens, and fetches it from the server if need be."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import click

from logs.journal.logbook import Logbook
from logs.sync import joining
from logs.sync.sync_url import parse_sync_url, remember_token
from rules.common.i18n import _
from tui.terminal.raw_mode import interruptible


def prepare_shared_log(path: Path, url: str, join: bool, replace: bool) -> str:
    """Get the journal at `path` ready to share, and return what to tell the operator, if anything.

    With `join` the server's log of this name wins over the one here, and with `replace` it loses.
    """
    server = parse_sync_url(url)
    remember_token(server)  # already now, since SSH may drop during a long download
    if not path.exists():
        with _progress() as progress:
            joining.fetch_log(path, server, progress)
    elif replace:
        joining.replace_servers_log(Logbook(path), server)
        return _("The server now shares this log as {name}.").format(name=path.stem)
    elif join or joining.is_left_from_rehearsal(path, server):
        with _progress() as progress:
            aside = joining.switch_to_servers_log(Logbook(path), server, progress)
        if aside:
            text = _("This is the server's {name}. The log that was here is now named {other}.")
            return text.format(name=path.stem, other=aside.stem)
    return ""


@contextmanager
def _progress() -> Iterator[joining.Progress]:
    label = _("Fetching the log")
    with interruptible(), click.progressbar(length=100, label=label, file=sys.stderr) as bar:
        yield lambda percent: bar.update(percent - bar.pos)
