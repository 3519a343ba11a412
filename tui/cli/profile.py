"""The `noroshi profile` command, which shows or changes the station profile."""

import click

from logs.journal.summary_fields import STATION_FIELDS
from logs.submission.profile import read_profile, update_profile
from rules.common.i18n import _
from tui.cli.common import say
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
