"""The table of supported rig models."""

from typing import NamedTuple


class RigModel(NamedTuple):
    """A rig model: its CAT protocol, default port settings and features."""

    name: str
    protocol: str  # a module of radio.cat
    baud: int = 0
    stop_bits: int = 1
    speeds: tuple[int, int] | None = None  # WPM range of its keyer; None without CW by CAT
    voice_memories: int = 0  # voice memories that CAT can play
    address: int = 0  # CI-V
    ids: tuple[str, ...] = ()  # answers to `ID;`
    dialect: str = ""  # a row in the protocol module's table of commands

    @property
    def label(self) -> str:
        return self.name.upper()


MODELS = {
    model.name: model
    for model in (
        RigModel("ic-705", "icom", 19200, 1, (6, 48), 8, address=0xA4),
        RigModel("ic-7300", "icom", 19200, 1, (6, 48), 8, address=0x94),
        RigModel("ic-7300mk2", "icom", 19200, 1, (6, 48), 8, address=0xB6),
        RigModel("ic-9700", "icom", 19200, 1, (6, 48), 8, address=0xA2),
        RigModel("ic-7100", "icom", 19200, 1, (6, 48), 0, address=0x88),
        RigModel("ic-905", "icom", 19200, 1, (6, 48), 8, address=0xAC),
        RigModel("ft-817", "yaesu_binary", 4800, 2),
        RigModel("ft-818", "yaesu_binary", 4800, 2),
        RigModel("ft-857", "yaesu_binary", 4800, 2),
        RigModel("ft-897", "yaesu_binary", 4800, 2),
        RigModel("ft-991a", "yaesu", 4800, 2, (4, 60), 5, ids=("0670", "0570"), dialect="991"),
        RigModel("ft-891", "yaesu", 4800, 2, (4, 60), 5, ids=("0135",), dialect="891"),
        RigModel("ftdx10", "yaesu", 38400, 2, (4, 60), 5, ids=("0761",), dialect="891"),
        RigModel("ft-710", "yaesu", 38400, 1, (4, 60), 5, ids=("0800",), dialect="710"),
        RigModel("ts-480", "kenwood", 9600, 1, (10, 60), 3, ids=("020",), dialect="480"),
        RigModel("ts-590", "kenwood", 115200, 1, (4, 60), 4, ids=("021", "023"), dialect="590"),
        RigModel("ts-890", "kenwood", 115200, 1, (4, 60), 6, ids=("024",), dialect="890"),
        RigModel("k3", "kenwood", 38400, 1, (8, 50), 4, ids=("017",), dialect="k3"),
        RigModel("kx3", "kenwood", 38400, 1, (8, 50), 2, ids=("017",), dialect="kx"),
        RigModel("kx2", "kenwood", 38400, 1, (8, 50), 2, ids=("017",), dialect="kx"),
    )
}

# Not rigs, but driven like them. Whatever is behind rigctld refuses what it cannot do.
RIGCTLD = RigModel("rigctld", "rigctld", speeds=(5, 60), voice_memories=8)
SIM = RigModel("sim", "sim", speeds=(5, 60), voice_memories=8)
