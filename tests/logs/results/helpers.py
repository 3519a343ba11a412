"""Small submitted logs, and the command that judges them."""

from pathlib import Path
from typing import NamedTuple

import pytest


class Event(NamedTuple):
    contest: str
    day: str


MIE = Event("all-mie-33", "2024-05-05")
MIE_1998 = Event("all-mie-33", "1998-08-09")
AOMORI = Event("all-aomori", "2024-07-28")
MIYAGI = Event("all-miyagi", "2025-01-19")
JLRS = Event("jlrs-party-cw", "2024-10-06")

# Invented, in the form of cty.dat.
COUNTRIES = """
Eastland:  1:  1:  AS:  0.0:  0.0:  0.0:  K:
    K,W,N(3)[6],=KH6OLD;
Far Isles:  1:  1:  OC:  0.0:  0.0:  0.0:  KH6:
    KH6,KG4,W9,
    =W1FAR(31);
Peninsula:  1:  1:  AS:  0.0:  0.0:  0.0:  HL:
    HL;
Peninsula Tip:  1:  1:  AS:  0.0:  0.0:  0.0:  *HL5:
    HL5;
"""


def call_of(n, area=1):
    """Calls that are far from one another."""
    return f"JA{area}" + "".join(chr(65 + k % 24) for k in (n, n // 24, 5 * n + n // 24))


class Committee:
    def __init__(self, noroshi, folder):
        self._noroshi, self.folder, self.event = noroshi, folder, MIE
        folder.mkdir()

    def receive(self, call, category, sent, *rows, name=None, **tags):
        """A row is `TIME BAND MODE CALL NUMBER [POINTS]`. The first is on line 5."""
        tags = {"callsign": call, "categorycode": category} | tags
        summary = "".join(f"<{k.upper()}>{v}</{k.upper()}>" for k, v in tags.items() if v != "")
        lines = ["<SUMMARYSHEET VERSION=R1.0>", summary, "</SUMMARYSHEET>", "<LOGSHEET TYPE=ZLOG>"]
        for row in rows:
            time, band, mode, worked, rcvd, *points = row.split()
            rst = "599" if mode == "CW" else "59"
            own = sent if category.endswith(("D5", "SWL")) else f"{rst} {sent or '-'}"
            words = (self.event.day, time, band, mode, worked, own, rst, rcvd)
            lines.append(" ".join([*words, *(["-", *points] if points else [])]))
        path = self.folder / (name or f"{call.replace('/', '_')}-{category}.txt")
        path.write_text("\n".join([*lines, "</LOGSHEET>"]), "utf-8")
        return path

    def scoring(self, call, category, sent, qsos, band="7", rcvd="54ME", **tags):
        """A log of so many QSOs with stations that send none."""
        rows = [f"09:00 {band} CW JR{call_of(n + 30, 9)[2:]} {rcvd}" for n in range(qsos)]
        return self.receive(call, category, sent, *rows, **tags)

    def run(self, *more, status=0):
        arguments = ("results", self.folder, "--contest", self.event.contest, *more)
        return self._noroshi(*arguments, status=status)

    def results(self, *more):
        return self.run("--json", *more).json

    def each(self, key, *more):
        return {entry["call"]: entry[key] for entry in self.results(*more)["entries"]}

    def findings(self, *more):
        """Each as (call, kind) or (call, kind, line)."""
        return {
            (call, finding["kind"], *([finding["line"]] if "line" in finding else []))
            for call, findings in self.each("findings", *more).items()
            for finding in findings
        }


@pytest.fixture
def committee(noroshi, tmp_path, monkeypatch):
    monkeypatch.setattr("logs.results.input_files.INSTALLED_COUNTRY_FILE", Path("/absent"))
    return Committee(noroshi, tmp_path / "received")
