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
    # For a rig that may answer only with RTS high: its menu item for that, or "" if it has none.
    rts_menu: str | None = None
    two_stop_bits_at: int = 0  # the baud rate at which it needs a second stop bit
    pause: float = 0.0  # seconds that it needs after each text command, or each CI-V byte
    may_be_misnamed: bool = False  # it is accepted under the name of another rig of its protocol

    @property
    def label(self) -> str:
        return self.name.upper()

    def stop_bits_at(self, baud: int) -> int:
        return 2 if baud == self.two_stop_bits_at else self.stop_bits


_ICOM = RigModel("", "icom", 19200, 1, (6, 48), 8)
_PLAIN_ICOM = _ICOM._replace(speeds=None, voice_memories=0)
_XIEGU = _PLAIN_ICOM._replace(address=0xA4, dialect="x6100", pause=0.003)
_YAESU = RigModel("", "yaesu", 4800, 2, (4, 60), 5, dialect="891", rts_menu="CAT RTS")
_KENWOOD = RigModel("", "kenwood", 9600, 1, (10, 60), 3, dialect="480", rts_menu="")
_ELECRAFT = RigModel("", "kenwood", 38400, 1, (8, 50), 2, ids=("017",), dialect="kx")
# Settings files may name a relative of these rigs, because that is how they used to be connected.
_LATER_YAESU = _YAESU._replace(may_be_misnamed=True)

MODELS = {
    name: model._replace(name=name)
    for name, model in {
        "ic-705": _ICOM._replace(address=0xA4),
        "ic-7300": _ICOM._replace(address=0x94),
        "ic-7300mk2": _ICOM._replace(address=0xB6, dialect="7100"),
        "ic-7610": _ICOM._replace(address=0x98, dialect="9700"),
        "ic-9700": _ICOM._replace(address=0xA2, dialect="9700"),
        "ic-7100": _ICOM._replace(address=0x88, dialect="7100", voice_memories=0),
        "ic-905": _ICOM._replace(address=0xAC),
        "ic-9100": _PLAIN_ICOM._replace(address=0x7C, dialect="9100"),
        "ic-910": _PLAIN_ICOM._replace(address=0x60, dialect="910"),
        "ic-7200": _PLAIN_ICOM._replace(address=0x76, dialect="7200"),
        "ic-7000": _PLAIN_ICOM._replace(address=0x70, dialect="7000"),
        "ic-706mkiig": _PLAIN_ICOM._replace(address=0x58, dialect="7000"),
        "ic-703": _PLAIN_ICOM._replace(address=0x68, dialect="7000"),
        "g90": _XIEGU._replace(dialect="g90", pause=0.0),
        "x6100": _XIEGU,
        "x6200": _XIEGU,
        **dict.fromkeys(
            ("ft-817", "ft-818", "ft-857", "ft-897"), RigModel("", "yaesu_binary", 4800, 2)
        ),
        "ft-991a": _YAESU._replace(ids=("0670", "0570"), dialect="991", rts_menu="033 CAT RTS"),
        "ft-891": _YAESU._replace(ids=("0650", "0135"), rts_menu="05-08 CAT RTS"),
        "ftdx10": _YAESU._replace(baud=38400, ids=("0761",), dialect="dx10"),
        "ft-710": _YAESU._replace(baud=38400, stop_bits=1, ids=("0800",), dialect="710"),
        "ftdx101": _LATER_YAESU._replace(baud=38400, ids=("0681", "0682"), dialect="dx10"),
        "ftx-1": _LATER_YAESU._replace(
            baud=38400, stop_bits=1, ids=("0840",), dialect="x1", pause=0.05
        ),
        "ft-450d": _LATER_YAESU._replace(ids=("0244", "0241"), dialect="450", voice_memories=0),
        "ts-480": _KENWOOD._replace(ids=("020",), two_stop_bits_at=4800),
        "ts-2000": _KENWOOD._replace(ids=("019",), two_stop_bits_at=4800, may_be_misnamed=True),
        "ts-590": _KENWOOD._replace(
            baud=115200, speeds=(4, 60), voice_memories=4, ids=("021", "023"), dialect="590"
        ),
        "ts-890": RigModel("", "kenwood", 115200, 1, (4, 60), 6, ids=("024",), dialect="890"),
        "qmx": RigModel("", "kenwood", 9600, ids=("020",), dialect="qmx"),
        "k3": _ELECRAFT._replace(voice_memories=4, dialect="k3"),
        "kx3": _ELECRAFT,
        "kx2": _ELECRAFT,
    }.items()
}
OTHER_NAMES = {"ftdx101d": "ftdx101", "ftdx101mp": "ftdx101", "ft-450": "ft-450d"}
OTHER_NAMES |= {"ic-706mk2g": "ic-706mkiig"}

# Not rigs, but driven like them. Whatever is behind rigctld refuses what it cannot do.
RIGCTLD = RigModel("rigctld", "rigctld", speeds=(5, 60), voice_memories=8)
SIM = RigModel("sim", "sim", speeds=(5, 60), voice_memories=8)
