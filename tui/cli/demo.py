"""`noroshi demo` opens a throw-away log with invented QSOs, a simulated rig and stations."""

import random
import tempfile
from collections.abc import Iterator
from datetime import datetime, timedelta
from pathlib import Path

import click

from logs.journal.entry_settings import new_settings
from logs.journal.events import new_id
from logs.journal.logbook import Logbook, system_time
from rules.common.i18n import _
from rules.loader.toml_table import TomlTable
from rules.model.bands import default_rst
from rules.model.entry import Entry
from rules.model.qso import Qso
from tui.launch import new_switcher, show
from tui.operating.invented_stations import invented_call, invented_number
from tui.operating.position_lock import OpenOptions
from tui.settings import Settings

_ENTRY = Path(__file__).parent.parent / "demo.toml"


@click.command("demo", help=_("Try Noroshi on a throw-away log, with a simulated rig and keyer."))
@click.pass_obj
def command(settings: Settings) -> None:
    switcher, now = new_switcher(settings, is_demo=True), system_time()
    # Only now, since this imports asyncio, and `new_switcher` does that in a leaner way.
    from tui.operating.demo_stations import DemoStations

    demo = TomlTable.parse(_ENTRY.read_text(encoding="utf-8"), _ENTRY.name)
    details = {key: demo.get(key, str) for key in ("call", "category", "exchange")}
    entry_settings = new_settings(
        demo.get("contest", str), None, None, now, practice=True, **details
    )
    with tempfile.TemporaryDirectory(prefix="noroshi-demo-") as folder:
        book = Logbook.create(Path(folder, "demo.jsonl"), entry_settings)
        book.log_many(lambda: invented_qsos(book.entry, demo.words("bands"), 48, now))
        session = switcher.open(OpenOptions(book.path, rig="sim", keyer="sim"))
        session.demo = DemoStations(session.entry)
        switcher.notifier.notify(_("Demo: simulated stations answer you. ? is help."), sticky=True)
        show(switcher)


def invented_qsos(entry: Entry, bands: list[str], count: int, until: datetime) -> Iterator[Qso]:
    """Yield the same QSOs every time, a run on each band in turn."""
    dice = random.Random(count)
    stations = [
        (invented_call(dice), invented_number(entry, bands[0], dice)) for _n in range(count)
    ]
    on_band = {band: dice.sample(stations, count) for band in bands}
    for n in range(count):
        band = bands[n * len(bands) // count]
        time = until.replace(microsecond=0) - timedelta(seconds=70 * (count - n))
        call, number = on_band[band][n]
        if not entry.contest.exchange.number(number, band):  # the number may depend on the band
            number = invented_number(entry, band, dice)
        rst = default_rst("CW")
        yield Qso(new_id(), time, band, "CW", call, number, entry.sent, rst, rst)
