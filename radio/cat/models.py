"""The rigs with a native driver, one row each."""

from typing import NamedTuple


class Model(NamedTuple):
    name: str
    protocol: str  # a module of radio.cat
    baud: int = 0
    stop_bits: int = 1
    speeds: tuple[int, int] | None = None  # WPM range of its keyer; None without CW by CAT
    voices: int = 0  # voice memories that CAT can play
    address: int = 0  # CI-V
    ids: tuple[str, ...] = ()  # answers to `ID;`
    dialect: str = ""  # a row in the protocol module's table of commands

    @property
    def label(self) -> str:
        return self.name.upper()


MODELS = {
    model.name: model
    for model in (
        Model("ic-705", "icom", 19200, 1, (6, 48), 8, address=0xA4),
        Model("ic-7300", "icom", 19200, 1, (6, 48), 8, address=0x94),
        Model("ic-7300mk2", "icom", 19200, 1, (6, 48), 8, address=0xB6),
        Model("ic-9700", "icom", 19200, 1, (6, 48), 8, address=0xA2),
        Model("ic-7100", "icom", 19200, 1, (6, 48), 0, address=0x88),
        Model("ic-905", "icom", 19200, 1, (6, 48), 8, address=0xAC),
        Model("ft-817", "yaesu_binary", 4800, 2),
        Model("ft-818", "yaesu_binary", 4800, 2),
        Model("ft-857", "yaesu_binary", 4800, 2),
        Model("ft-897", "yaesu_binary", 4800, 2),
        Model("ft-991a", "yaesu", 4800, 2, (4, 60), 5, ids=("0670", "0570"), dialect="991"),
        Model("ft-891", "yaesu", 4800, 2, (4, 60), 5, ids=("0135",), dialect="891"),
        Model("ftdx10", "yaesu", 38400, 2, (4, 60), 5, ids=("0761",), dialect="891"),
        Model("ft-710", "yaesu", 38400, 1, (4, 60), 5, ids=("0800",), dialect="710"),
        Model("ts-480", "kenwood", 9600, 1, (10, 60), 3, ids=("020",), dialect="480"),
        Model("ts-590", "kenwood", 115200, 1, (4, 60), 4, ids=("021", "023"), dialect="590"),
        Model("ts-890", "kenwood", 115200, 1, (4, 60), 6, ids=("024",), dialect="890"),
        Model("k3", "kenwood", 38400, 1, (8, 50), 4, ids=("017",), dialect="k3"),
        Model("kx3", "kenwood", 38400, 1, (8, 50), 2, ids=("017",), dialect="kx"),
        Model("kx2", "kenwood", 38400, 1, (8, 50), 2, ids=("017",), dialect="kx"),
    )
}

# Not rigs, but driven like them. Whatever is behind rigctld refuses what it cannot do.
RIGCTLD = Model("rigctld", "rigctld", speeds=(5, 60), voices=8)
SIM = Model("sim", "sim", speeds=(5, 60), voices=8)
