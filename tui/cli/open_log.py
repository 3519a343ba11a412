"""`noroshi open` opens a log on the operating screen."""

import os
import re

import click

from logs.journal.entry_settings import checked_call
from logs.journal.logbook import MAIN_POSITION
from logs.storage.folders import journal_path
from logs.storage.permissions import access_problem
from logs.sync.sync_url import check_url
from rules.common.errors import NoroshiError
from rules.common.i18n import _
from rules.common.text import half_width
from tui.cli.common import debug_option, existing_journal, gpsd_option
from tui.launch import new_switcher, show
from tui.operating.position_lock import MAX_POSITION, OpenOptions
from tui.settings import Settings

rig_option = click.option(
    "--rig",
    default="",
    metavar="SPEC",
    help=_("MODEL:DEVICE[:BAUD], rigctld:HOST:PORT, sim or none."),
)
keyer_option = click.option(
    "--keyer",
    default="",
    metavar="SPEC",
    help=_(
        "rig, dtr:DEVICE, rts:DEVICE, winkeyer:DEVICE, cwdaemon:HOST:PORT, gpio:LINE, sim or none."
    ),
)


@click.command("open", help=_("Open a log on the logging screen."))
@click.argument("log")
@rig_option
@keyer_option
@click.option("--operator", metavar="CALL", help=_("Who is operating, in a multi-operator entry."))
@click.option("--position", metavar="NAME", help=_("Your place, when several share the log."))
@click.option("--sync", default="", metavar="URL", help=_("Share the log through nats://HOST."))
@click.option("--join", is_flag=True, help=_("Use the server's log of this name; rename this one."))
@click.option("--replace", is_flag=True, help=_("Share this log in place of the server's."))
@click.option(
    "--cluster", default="", metavar="HOST:PORT", help=_("Fill the band map from a DX cluster.")
)
@gpsd_option
@debug_option
@click.pass_obj
def command(
    settings: Settings,
    log: str,
    rig: str,
    keyer: str,
    operator: str | None,
    position: str | None,
    sync: str,
    join: bool,
    replace: bool,
    cluster: str,
    gpsd: str,
) -> None:
    position = _checked_position(position, is_shared=bool(sync))
    call = checked_call(operator) if operator else ""
    if (join and replace) or ((join or replace) and not sync):
        raise NoroshiError(_("Give either --join or --replace, together with --sync."))
    if not os.access(journal_path(log), os.R_OK) and (denied := access_problem(journal_path(log))):
        raise NoroshiError(denied)
    switcher = new_switcher(settings, will_sync=bool(sync))
    if sync:
        check_url(sync)
        from tui.cli.joining import prepare_shared_log

        path = existing_journal(log) if replace else journal_path(log)
        if notice := prepare_shared_log(path, sync, join, replace):
            switcher.notifier.notify(notice, sticky=True)
    switcher.open_at_start(
        OpenOptions(existing_journal(log), position, rig, keyer, sync, gpsd, cluster), call
    )
    show(switcher)


def _checked_position(typed: str | None, is_shared: bool) -> str:
    if typed is None:
        # On several Pis, "main" would be everybody's name.
        return os.uname().nodename.partition(".")[0][:MAX_POSITION] if is_shared else MAIN_POSITION
    name = half_width(typed).strip()
    if not re.fullmatch(rf"[\w. +-]{{1,{MAX_POSITION}}}", name):
        message = _("A position's name has 1 to {limit} letters and digits, like run or 430.")
        raise NoroshiError(message.format(limit=MAX_POSITION))
    return name
