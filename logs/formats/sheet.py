"""What a reader makes of a file, whatever its format."""

from dataclasses import dataclass, field
from typing import NamedTuple

from rules.qso import Qso


class Unreadable(NamedTuple):
    line: int
    cause: str


@dataclass
class Sheet:
    qsos: list[Qso] = field(default_factory=list)
    unreadable: list[Unreadable] = field(default_factory=list)
    summary: dict[str, str] = field(default_factory=dict)
    """By JARL's tag names."""
