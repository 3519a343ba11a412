"""The `noroshi doctor` command, which checks the hardware, clock, terminal and files."""

import asyncio
import os
import shutil
from collections.abc import Iterator

import click

from logs.backup.usb_copy import check_separate_device
from logs.lookup.callsign_index import DEBIAN_MASTER, read_master
from logs.storage.folders import logs_folder
from radio.doctor import Diagnosis, check_devices, list_ports
from rules.common.errors import NoroshiError
from rules.common.i18n import _
from rules.model.qso import JST
from tui.cli.common import debug_option, say
from tui.cli.open_log import keyer_option, rig_option
from tui.commands.keymap import read_keymap
from tui.language import shows_kanji
from tui.operating.clock import is_synchronised, machine_clock
from tui.operating.clock_text import source_text
from tui.operating.messages import MessageSettings
from tui.operating.radio_settings import RadioSettings
from tui.settings import Settings, settings_path
from tui.text.screen_sizes import FULL_SIZE, SMALLEST_FRAMED

_MIN_FREE_BYTES = 20 << 20


@click.command("doctor", help=_("Check ports, rig, keyer, clock and terminal. Nothing is sent."))
@rig_option
@keyer_option
@debug_option
@click.pass_obj
def command(settings: Settings, rig: str, keyer: str) -> None:
    hardware = RadioSettings.read(settings.file, rig, keyer)
    MessageSettings.read(settings.file)
    read_keymap(settings.file)
    sections = {
        _("Serial ports"): _check_ports(),
        _("Rig and keyer"): _check_radio(hardware),
        _("Clock"): _check_clock(),
        _("Terminal"): _check_terminal(),
        _("Files"): _check_files(settings),
    }
    all_ok = True
    for title, results in sections.items():
        say(title)
        for result in results:
            all_ok &= result.ok
            say(f"  {'ok' if result.ok else '!!'}  {result.text}")
            if result.advice:
                say(f"      {result.advice}")
    if not all_ok:
        raise SystemExit(1)


def _check_ports() -> Iterator[Diagnosis]:
    ports = list_ports()
    for port in ports:
        text = f"{port.stable_name or port.device}  {port.description}".strip()
        yield Diagnosis(True, text, port.suggestion)
    if not ports:
        yield Diagnosis(
            True, _("None found."), _("Check that the rig is on and its cable carries data.")
        )
    if os.geteuid() and not _is_in_group("dialout"):
        advice = _("To use a port: sudo usermod -aG dialout $USER, then log in again.")
        yield Diagnosis(not ports, _("You are not in the group dialout."), advice)


def _is_in_group(name: str) -> bool:
    import grp

    return any(group.gr_name == name and group.gr_gid in os.getgroups() for group in grp.getgrall())


def _check_radio(hardware: RadioSettings) -> Iterator[Diagnosis]:
    if hardware.rig or hardware.keyer:
        yield from asyncio.run(check_devices(hardware.rig, hardware.keyer, hardware.options))
    else:
        advice = _("Give --rig and --keyer, or set them under [radio] in {path}")
        yield Diagnosis(True, _("None is set."), advice.format(path=settings_path()))


def _check_clock() -> Iterator[Diagnosis]:
    clock = machine_clock()
    now = f"{clock().astimezone(JST):%Y-%m-%d %H:%M:%S}"
    if clock.is_confirmed:
        yield Diagnosis(True, f"{now} JST", source_text(clock, is_synchronised()))
    elif is_synchronised():
        yield Diagnosis(True, _("{time} JST, synchronised.").format(time=now))
    else:
        advice = _("A Pi loses the time when it is off. If this is wrong, use :time in the logger.")
        yield Diagnosis(True, _("{time} JST, not synchronised.").format(time=now), advice)


def _check_terminal() -> Iterator[Diagnosis]:
    columns, rows = shutil.get_terminal_size(FULL_SIZE)
    fits = columns >= SMALLEST_FRAMED[0] and rows >= SMALLEST_FRAMED[1]
    text = f"{columns}x{rows}, TERM={os.environ.get('TERM', '')}"
    yield Diagnosis(
        fits, text, "" if fits else _("Below 40x12, little more than the entry line is shown.")
    )
    if not shows_kanji():
        advice = _("For Japanese, use a UTF-8 locale and a terminal other than the Linux console.")
        yield Diagnosis(True, _("Names are shown in Roman letters."), advice)
    if os.environ.get("TMUX"):
        advice = _("Put set -s escape-time 10 in ~/.tmux.conf, or stop with Ctrl+C.")
        yield Diagnosis(True, _("tmux may hold Esc back for half a second."), advice)


def _check_files(settings: Settings) -> Iterator[Diagnosis]:
    folder = next(path for path in (logs_folder(), *logs_folder().parents) if path.exists())
    free = shutil.disk_usage(folder).free
    text = _("Logs go to {path}: {size} MB free.").format(path=logs_folder(), size=free >> 20)
    if not os.access(folder, os.W_OK):
        yield Diagnosis(False, text, _("That folder cannot be written."))
    else:
        yield Diagnosis(free > _MIN_FREE_BYTES, text)
    if settings.backup:
        try:
            check_separate_device(settings.backup, folder)
            yield Diagnosis(True, _("Backup to {path}").format(path=settings.backup))
        except NoroshiError as error:
            yield Diagnosis(False, _("Backup: {reason}").format(reason=error))
    master = settings.master_scp or DEBIAN_MASTER
    try:
        yield Diagnosis(
            True, _("{path}: {count} calls.").format(path=master, count=len(read_master(master)))
        )
    except NoroshiError as error:
        advice = _("Partial check works without it. The package hamradio-files has one.")
        yield Diagnosis(not settings.master_scp, str(error), advice)
