"""Rigs and a WinKeyer simulated on pseudo-terminals, for tests and benchmarks.

    with simulate("ic-705", folder / "rig") as rig:
        run("noroshi", "open", log, "--rig", rig.spec, "--keyer", "rig")

They are written from the protocol descriptions and share no parsing with the drivers.
"""

from pathlib import Path

from radio.cat.models import MODELS
from radio.sim.ascii import KenwoodSim, YaesuSim
from radio.sim.device import Device, RigSim
from radio.sim.icom import IcomSim
from radio.sim.lines import KeyLines
from radio.sim.winkeyer import WinKeyerSim
from radio.sim.yaesu_binary import YaesuBinarySim

__all__ = ["Device", "KeyLines", "RigSim", "WinKeyerSim", "simulate"]

_SIMULATORS: dict[str, type[RigSim]] = {
    "icom": IcomSim,
    "yaesu_binary": YaesuBinarySim,
    "yaesu": YaesuSim,
    "kenwood": KenwoodSim,
}


def simulate(model: str, path: Path) -> RigSim:
    """A rig that appears at path on entering a `with` block."""
    row = MODELS[model]
    return _SIMULATORS[row.protocol](row, path)
