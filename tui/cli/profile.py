"""The `noroshi profile` command, which shows or changes the station profile."""

import click

from logs.journal.summary_fields import STATION_FIELDS
from logs.submission.profile import read_profile, update_profile
from rules.checks.declarations import SITE_KEYS
from rules.common.i18n import _
from tui.cli.common import say, warn
from tui.text.cells import columns


def _flag(key: str) -> str:
    return "--" + key.replace("_", "-")


@click.command(
    "profile",
    help=_("Show or change what goes on every summary sheet. An empty value clears a field."),
    params=[
        click.Option([_flag(key)], help=_(field.label)) for key, field in STATION_FIELDS.items()
    ],
)
def command(**given: str | None) -> None:
    if changes := {key: value for key, value in given.items() if value is not None}:
        update_profile(changes)
    profile = {key: value.replace("\n", " ") for key, value in read_profile().items()}
    say(
        *columns(
            [(_flag(k), _(field.label), profile.get(k, "")) for k, field in STATION_FIELDS.items()]
        )
    )
    if any(changes.get(key) for key in SITE_KEYS):
        warn(
            _("The place and the power supply go into the logs that have none of their own."),
            _("To keep them with one log: noroshi entry LOG --declare place=..."),
        )
