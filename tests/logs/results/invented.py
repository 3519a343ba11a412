"""An invented All Mie 33 of 2024, with planted errors. It uses nothing of Noroshi's."""

import random
from collections import defaultdict
from dataclasses import dataclass, field, replace
from pathlib import Path
from string import ascii_uppercase

BANDS = ("3.5", "7", "14", "21", "28", "50", "144", "430")
KINDS = ("not_in_log", "miscopied_call", "miscopied_number")

_LETTERS = ascii_uppercase[:24]
_CATEGORIES = {"ME": "XA1", "MEJ": "XC1", "": "XD1"}


@dataclass(frozen=True)
class Row:
    minute: int
    band: str
    mode: str
    call: str
    age: int
    letters: str
    fault: str = ""


@dataclass
class Station:
    call: str
    age: int
    letters: str
    rows: list[Row] = field(default_factory=list)

    def score(self, without: tuple[str, ...] = ()) -> int:
        rows = [row for row in self.rows if row.fault not in without]
        points = sum(3 if row.letters == "ME" else 1 for row in rows)
        return points * len({(row.band, row.age) for row in rows})


def invent(logs: int, qsos: int, error_rate: float = 0, seed: int = 1) -> list[Station]:
    """The entrants. A quarter as many more are on the air and send no log.

    Every third call is one letter from another, and the clocks differ by up to 4 minutes.
    """
    dice = random.Random(seed)
    calls = _calls(dice, logs + logs // 4)
    taken = set(calls)
    everyone = [
        Station(call, dice.randrange(15, 90), dice.choice(("ME", "ME", "MEJ", "")))
        for call in calls
    ]
    entrants, entered = everyone[:logs], set(calls[:logs])
    worked: defaultdict[str, set[tuple[str, str]]] = defaultdict(set)
    for one in entrants:
        for _try in range(20 * qsos):
            if len(one.rows) >= qsos:
                break
            other, band = dice.choice(everyone), dice.choice(BANDS)
            if other is one or not (one.letters or other.letters) or len(other.rows) >= qsos:
                continue
            if (other.call, band) in worked[one.call]:
                continue
            worked[one.call].add((other.call, band))
            worked[other.call].add((one.call, band))
            minute, mode = dice.randrange(2, 238), dice.choice(("CW", "SSB"))
            mine, theirs = (
                Row(minute + dice.randint(-2, 2), band, mode, s.call, s.age, s.letters)
                for s in (other, one)
            )
            if other.call in entered and dice.random() < error_rate:
                mine = _spoilt(dice, mine, taken)
            one.rows.append(mine)
            if other.call in entered and mine.fault != "not_in_log":
                other.rows.append(theirs)
    for station in entrants:
        station.rows.sort(key=lambda row: row.minute)
    return entrants


def write(stations: list[Station], folder: Path) -> set[tuple[str, int, str]]:
    """Writes JARL logs. Returns the planted errors: whose log, which line and what kind."""
    folder.mkdir(parents=True, exist_ok=True)
    planted = set()
    for n, station in enumerate(stations):
        lines = [
            "<SUMMARYSHEET VERSION=R1.0>",
            f"<CATEGORYCODE>{_CATEGORIES[station.letters]}</CATEGORYCODE>",
            f"<CALLSIGN>{station.call}</CALLSIGN>",
            f"<TOTALSCORE>{station.score()}</TOTALSCORE>",
            f"<REGCLUBNUMBER>21-1-{n % 7 + 1}</REGCLUBNUMBER>",
            f"<REGCLUBNAME>第{n % 7 + 1}無線クラブ</REGCLUBNAME>",
            "</SUMMARYSHEET>",
            "<LOGSHEET TYPE=ZLOG>",
            "DATE (JST) TIME BAND MODE CALLSIGN SENTNo RCVDNo Mlt Pts",
        ]
        for row in station.rows:
            rst, points = "599" if row.mode == "CW" else "59", 3 if row.letters == "ME" else 1
            lines.append(
                f"2024-05-05 {8 + row.minute // 60:02}:{row.minute % 60:02} {row.band} {row.mode} "
                f"{row.call} {rst} {station.age}{station.letters} "
                f"{rst} {row.age}{row.letters} - {points}"
            )
            if row.fault:
                planted.add((station.call, len(lines), row.fault))
        text = "\r\n".join([*lines, "</LOGSHEET>", ""])
        (folder / f"{station.call}.txt").write_bytes(text.encode("cp932"))
    return planted


def _calls(dice: random.Random, count: int) -> list[str]:
    calls: dict[str, None] = {}
    call = ""
    while len(calls) < count:
        if len(calls) % 3 == 2:
            call = call[:-1] + dice.choice(_LETTERS)
        else:
            call = f"J{dice.choice('AEFGHIJKLMNOPQRS')}{dice.randrange(10)}"
            call += "".join(dice.choices(_LETTERS, k=3))
        calls[call] = None
    return dice.sample(list(calls), count)


def _spoilt(dice: random.Random, row: Row, taken: set[str]) -> Row:
    row = replace(row, fault=dice.choice(KINDS))
    if row.fault == "miscopied_number":
        return replace(row, age=row.age + dice.randint(1, 9))
    if row.fault == "not_in_log":
        return row
    call = row.call
    while call in taken:
        at, letter = dice.randrange(3, 6), dice.choice(_LETTERS)
        head, tail = row.call[:at], row.call[at + 1 :]
        swapped = row.call[:4] + row.call[5] + row.call[4]
        call = dice.choice((head + letter + tail, head + tail, swapped))
    taken.add(call)
    return replace(row, call=call)
