"""Reads JARL's standard log sheet, with or without its multiplier and points columns."""

import re
from datetime import UTC, datetime, tzinfo

from logs.events import new_id
from logs.formats.sheet import Sheet, Unreadable
from rules.bands import band_named, mode_named
from rules.entry import Entry
from rules.qso import JST, YEARS, Qso
from rules.text import half_width, one_line
from rules.words import _

_ROW = re.compile(
    r"(?P<x>X )?(?P<date>\d{4}-\d\d-\d\d \d\d?:\d\d) (?P<band>\S+) (?P<mode>\S+) (?P<call>\S+) "
    r"(?P<rst_sent>[1-5][1-9][1-9]?|-) (?:(?P<sent>\S+) )?(?P<rst_rcvd>[1-5][1-9][1-9]?|-)"
    r"(?: (?P<rcvd>\S+))??(?: \S+ \d+)?"
)


def read(text: str, entry: Entry) -> Sheet:
    sheet = Sheet(summary=dict(re.findall(r"<([A-Z]+)>([^<]*)</\1>", text)))
    zone: tzinfo = JST
    inside, unclaimed = "<LOGSHEET" not in text.upper(), False
    for number, raw in enumerate(text.split("\n"), 1):
        line = " ".join(one_line(half_width(raw)).upper().split())
        if line.startswith(("<LOGSHEET", "</LOGSHEET")):
            inside = line[1] != "/"
        elif inside and line.startswith("DATE"):
            zone = UTC if "UTC" in line else JST
        elif inside and line == "#CHECKLOG":
            unclaimed = True
        elif inside and line:
            try:
                sheet.qsos.append(_qso(line, zone, unclaimed, entry))
            except ValueError as error:
                sheet.unreadable.append(Unreadable(number, str(error)))
    return sheet


def _qso(line: str, zone: tzinfo, unclaimed: bool, entry: Entry) -> Qso:
    row = _ROW.fullmatch(line)
    if not row:
        raise ValueError(_("not a row of a JARL log sheet"))
    time = datetime.strptime(row["date"], "%Y-%m-%d %H:%M").replace(tzinfo=zone)
    band = band_named(row["band"])
    if band is None or time.year not in YEARS:
        raise ValueError(_("the band or the year is not valid"))
    fields = {"sent": entry.sent, "rcvd": ""} | {k: v for k, v in row.groupdict().items() if v}
    rst_sent, sent, rst_rcvd, rcvd = (
        fields[name].strip("-") for name in ("rst_sent", "sent", "rst_rcvd", "rcvd")
    )
    mode = mode_named(row["mode"]) or row["mode"]
    qso = Qso(new_id(), time, band, mode, row["call"], rcvd, sent, rst_rcvd, rst_sent)
    return qso._replace(unclaimed=unclaimed or bool(row["x"]))
