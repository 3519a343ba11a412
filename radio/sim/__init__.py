"""Rigs and a WinKeyer simulated on pseudo-terminals, for tests and benchmarks.

They are written from the protocol descriptions and share no parsing with the drivers.
"""

from pathlib import Path

from radio.rig_models import MODELS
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
    """Return a simulated rig, whose port appears at `path` on entering a `with` block."""
    row = MODELS[model]
    return _SIMULATORS[row.protocol](row, path)
