"""The table of rigs whose clock can be read."""

from typing import NamedTuple


class ClockItems(NamedTuple):
    """The numbers of an Icom's menu items for its clock, which differ from model to model."""

    date: bytes
    time: bytes
    offsets: tuple[bytes, ...]
    """The UTC offset. Where sources disagree, it is the item whose reply has the right form."""
    has_gps: bool = False


CLOCKS = {
    "ic-705": ClockItems(b"\x01\x65", b"\x01\x66", (b"\x01\x70", b"\x01\x69"), has_gps=True),
    "ic-7300": ClockItems(b"\x00\x94", b"\x00\x95", (b"\x00\x96",)),
    "ic-9700": ClockItems(b"\x01\x79", b"\x01\x80", (b"\x01\x84",)),
}
