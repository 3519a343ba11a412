"""What the message keys send: the `[messages]` and `[sending]` settings, macros and cut numbers."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Self

from rules.common.errors import not_one_of
from rules.common.i18n import _
from rules.loader.toml_table import TomlTable
from rules.model.exchange import Exchange

MACROS = ("cq", "me", "call", "rst", "number")
# In the order of the function keys, which is also that of the rig's voice memories.
STOCK = {
    "cq": "{cq} {me} {me}",
    "exchange": "{call} {rst} {number}",
    "tu": "TU {me}",
    "me": "{me}",
    "his": "{call}",
    "number": "{rst} {number}",
    "again": "NR?",
    "worked": "{call} QSO B4",
}
RANGES = {"cq_gap_ms": range(200, 60_001), "cq_repeats": range(1, 51)}

_MACRO = re.compile(r"\{([^{}]*)\}")


def zlog_macro_problem(text: str) -> str:
    """Return advice for a message with zLog's macros, which would be keyed as plain letters."""
    if "$" not in text:
        return ""
    return _("In place of zLog's $M $C $R $X, write {me} {call} {rst} {number}.")


def expand(text: str, values: Mapping[str, str]) -> str:
    """Fill in the macros of a message. Raises ValueError for an unknown one."""
    unknown = [name for name in _MACRO.findall(text) if name.lower() not in values]
    if unknown:
        raise ValueError(_("Unknown macro.") + " " + not_one_of(unknown[0], values))
    return " ".join(_MACRO.sub(lambda macro: values[macro[1].lower()], text).split())


@dataclass(frozen=True)
class MessageSettings:
    """The texts of the messages, and the settings for ESM, cut numbers and auto-CQ."""

    messages: Mapping[str, str]
    esm: bool
    cut: Mapping[int, str]
    cut_number: bool
    cq_gap_ms: int
    cq_repeats: int

    @classmethod
    def read(cls, settings: TomlTable) -> Self:
        own = settings.table("messages").only(*STOCK)
        for name in own:
            own.read(name, lambda text: expand(text, dict.fromkeys(MACROS, "")))
        table = settings.table("sending").only(
            "esm", "cut", "cut_number", "cq_gap_ms", "cq_repeats"
        )
        return cls(
            messages={name: own.get(name, str, text) for name, text in STOCK.items()},
            esm=table.get("esm", bool, True),
            cut=table.read("cut", cut_table) if "cut" in table else cut_table("9=N"),
            cut_number=table.get("cut_number", bool, False),
            cq_gap_ms=table.number("cq_gap_ms", RANGES["cq_gap_ms"], 3_000),
            cq_repeats=table.number("cq_repeats", RANGES["cq_repeats"], 15),
        )

    def report(self, rst: str) -> str:
        return rst.translate(self.cut)

    def number(self, number: str, exchange: Exchange, band: str) -> str:
        """Apply the cut numbers, except beside letters or where they spell another number."""
        cut = number.translate(self.cut)
        is_safe = number.isdigit() and not exchange.number(cut, band)
        return cut if self.cut_number and is_safe else exchange.in_morse(number)


def cut_table(text: str) -> dict[int, str]:
    pairs = text.upper().replace(",", " ").split()
    if not all(re.fullmatch("[0-9]=[A-Z]", pair) for pair in pairs):
        raise ValueError(_('Write cut numbers like "0=O 1=A 9=N".'))
    return {ord(pair[0]): pair[2] for pair in pairs}
