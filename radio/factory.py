"""Builds the rig and keyer objects from their specs, importing only the drivers that are needed."""

import os
from collections.abc import Callable, Coroutine
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from radio.cat.rig import Rig
from radio.cat.voice_memory import VoiceMemory
from radio.errors import RadioError
from radio.i18n import _
from radio.keyers.base import Keyer
from radio.spec import KeyerSpec, RadioOptions, RigSpec
from radio.status import StatusEvents

if TYPE_CHECKING:
    from radio.ports.reconnect import Opener, PortClient

Job = Callable[[], Coroutine[None, None, None]]


class Devices(NamedTuple):
    """The configured devices, and the jobs that must run to keep them connected."""

    rig: Rig | None
    keyer: Keyer
    voice: VoiceMemory | None
    jobs: list[Job]


def build_devices(
    rig_spec: RigSpec | None,
    keyer_spec: KeyerSpec | None,
    options: RadioOptions,
    events: StatusEvents,
) -> Devices:
    """Build the devices without opening any port. A rig and a keyer may share one port."""
    check_combination(rig_spec, keyer_spec, options)
    rig = Rig(rig_spec.model, options, events) if rig_spec else None
    voice = (
        VoiceMemory(rig, options, events)
        if rig and rig.model.voice_memories and options.voice
        else None
    )
    keyer, port = _build_keyer(keyer_spec, rig, options, events)
    ports = [port] if port else []
    jobs: list[Job] = []
    if rig and rig.model.protocol == "sim":
        jobs.append(rig.run_simulated)
    elif rig and rig_spec:
        shared = ports.pop()[1] if share_port(rig_spec, keyer_spec) else []
        ports.append((_rig_opener(rig_spec, options), [rig, *shared]))
    if ports:
        from radio.ports.reconnect import keep_open

        jobs += [partial(keep_open, opener, clients) for opener, clients in ports]
    return Devices(rig, keyer, voice, jobs)


def share_port(rig: RigSpec | None, keyer: KeyerSpec | None) -> bool:
    """Whether the rig and the keyer name the same serial port."""
    if not (rig and keyer and rig.device and keyer.device):
        return False
    return os.path.realpath(rig.device) == os.path.realpath(keyer.device)


def check_combination(rig: RigSpec | None, keyer: KeyerSpec | None, options: RadioOptions) -> None:
    """Raise RadioError for a combination of rig, keyer and options that can never work."""
    if keyer is None:
        return
    if keyer.kind == "rig":
        _check_rig_keyer(rig, options)
    if keyer.kind == "gpio" and options.ptt and options.gpio_ptt_line in (None, keyer.line):
        raise RadioError(_("PTT with GPIO keying needs gpio_ptt_line set to a second line."))
    if share_port(rig, keyer):
        if keyer.kind == "winkeyer":
            raise RadioError(_("A WinKeyer needs a port of its own, not the rig's."))
        if options.cat_rts and (keyer.kind == "rts" or options.ptt):
            raise RadioError(_("cat_rts holds RTS high, so RTS cannot also be key or PTT."))


def _check_rig_keyer(rig: RigSpec | None, options: RadioOptions) -> None:
    if rig is None:
        raise RadioError(_("The keyer 'rig' needs a rig: set one, or choose another keyer."))
    if rig.model.speeds is None:
        problem = _("The {rig} cannot send CW by CAT: use dtr, rts, winkeyer or gpio.")
        raise RadioError(problem.format(rig=rig.model.label))
    if rig.model.protocol == "yaesu" and not options.overwrite_keyer_memory:
        problem = _("CW by CAT erases {rig} keyer memory 1: set overwrite_keyer_memory.")
        raise RadioError(problem.format(rig=rig.model.label))


def _rig_opener(spec: RigSpec, options: RadioOptions) -> "Opener":
    if spec.device is None:
        from radio.ports.network import connect

        return partial(connect, "rigctld", spec.host, spec.port)
    from radio.ports.serial_port import open_serial

    stop_bits = spec.model.stop_bits_at(spec.baud)
    return partial(open_serial, spec.device, spec.baud, stop_bits, rts=options.cat_rts)


def _build_keyer(
    spec: KeyerSpec | None, rig: Rig | None, options: RadioOptions, events: StatusEvents
) -> "tuple[Keyer, tuple[Opener, list[PortClient]] | None]":
    """Return the keyer and, if it has a port, that port's opener and clients."""
    if spec is None:
        return Keyer(options, events), None
    if spec.kind == "sim":
        from radio.keyers.paced import SimKeyer

        return SimKeyer(options, events), None
    if spec.kind == "rig" and rig:
        from radio.keyers.cat import CatKeyer

        return CatKeyer(rig, options, events), None
    if spec.kind == "cwdaemon":
        from radio.keyers.cwdaemon import CwdaemonKeyer

        daemon = CwdaemonKeyer(spec, options, events)
        return daemon, (daemon.open, [daemon])
    if spec.kind == "winkeyer":
        from radio.keyers.winkeyer import WinKeyer

        winkeyer = WinKeyer(spec, options, events)
        return winkeyer, (winkeyer.open, [winkeyer])
    from radio.keyers.line import LineKeyer

    line = LineKeyer(spec, options, events)
    return line, (line.open, [line])
