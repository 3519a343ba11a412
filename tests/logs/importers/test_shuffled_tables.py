"""One log, written with its columns in any order, under any headings, in any encoding."""

import csv
import io
import random
from datetime import UTC, timedelta
from itertools import pairwise

import pytest

from logs.format_names import WAVELENGTHS
from logs.importers.column_mapping import parse_mappings
from logs.importers.detect import read_bytes
from logs.importers.read_options import ReadOptions
from rules.model.bands import band_edge, default_rst
from tests.support import AOMORI, JLRS, MIE, MIYAGI, qso

HEADINGS = {
    "date": ["Date", "日付", "月日", "QSO Date", "Datum"],
    "time": ["Time", "時刻", "交信時間", "When"],
    "band": ["Band", "バンド", "周波数", "QRG", "Bd"],
    "mode": ["Mode", "モード", "電波型式", "Md"],
    "call": ["Call", "Callsign", "コールサイン", "相手局", "Station worked", "Who"],
    "sent": ["Sent", "送信ナンバー", "My No", "His No", "Exch S", "Gave"],
    "rcvd": ["Rcvd", "受信ナンバー", "His No", "My No", "Exchange", "Got", "備考"],
    "rst_sent": ["RST sent", "送信RST", "RST"],
    "rst_rcvd": ["RST rcvd", "受信RST", "RST"],
    "portable": ["Portable", "移動", "/"],
    "count": ["No.", "#", "番号", "Nr", "STX", "Serial"],
    "own": ["Station", "My call", "自局", "Operator"],
    "points": ["Pts", "得点", "Pkt"],
    "power": ["Power", "W", "出力"],
    "name": ["Name", "名前", "Op name"],
    "invalid": ["無効", "Invalid"],
}
EXTRAS = ("count", "own", "points", "power", "name", "invalid")
ENCODINGS = ("utf-8", "utf-8-sig", "cp932", "euc_jp", "utf-16", "iso2022_jp")


def invented(chance, setup):
    """Between 4 and 30 valid QSOs in the contest's first hours."""
    entry = setup.entry()
    exchange, modes = entry.contest.exchange, entry.contest.modes & {"CW", "SSB", "FM"}
    time, qsos = entry.hours("7", "CW")[0][0], []
    for count in range(chance.choice([4, 5, 8, 30])):
        time += timedelta(minutes=chance.randint(1, 7))
        call = f"J{chance.choice('AEHR')}{chance.randint(0, 9)}Q{chr(65 + count % 26)}X"
        call += chance.choice(["", "", "", "/2"])
        classes = [one for one in exchange.classes if any(exchange.numbers_of(one))]
        numbers = [n for n in exchange.numbers_of(chance.choice(classes), "7") if n]
        mode = chance.choice(sorted(modes))
        one = qso(call, chance.choice(numbers), band=chance.choice(["7", "21", "50"]), mode=mode)
        qsos.append(one._replace(time=time, sent=entry.sent))
    return qsos


def written(chance, setup, qsos):
    """The QSOs as rows of cells, with headings or without."""
    sign, zone = chance.choice([None, None, " ", "-", "/", ""]), chance.choice([None, None, UTC])
    day = chance.choice(["%Y-%m-%d", "%Y/%m/%d", "%y/%m/%d", "%m月%d日", "%Y%m%d"])
    clock = chance.choice(["%H:%M", "%H%M", "%H:%M:%S", "%H.%M"])
    band = chance.choice([str, WAVELENGTHS.get, lambda b: str(band_edge(b) // 1000 + 60)])
    is_portable_apart, has_dittos = chance.random() < 0.2, chance.random() < 0.2
    rows = []
    for count, one in enumerate(qsos, 1):
        time, rst = one.time.astimezone(zone) if zone else one.jst, default_rst(one.mode)
        row = {"date": time.strftime(day), "time": time.strftime(clock), "band": band(one.band)}
        row |= {"mode": one.mode, "call": one.call, "sent": one.sent, "rcvd": one.rcvd}
        if sign is None:
            row |= {"rst_sent": rst, "rst_rcvd": rst}
        else:
            row |= {side: rst + sign + row[side] for side in ("sent", "rcvd")}
        if is_portable_apart:
            row |= {"call": one.call[:6], "portable": one.call[6:]}
        row |= {"count": str(count), "own": setup.call, "points": chance.choice("113")}
        rows.append(row | {"power": "50", "name": chance.choice(["山田", ""]), "invalid": "なし"})
    names = [name for name in rows[0] if name not in EXTRAS or chance.random() < 0.4]
    chance.shuffle(names)
    table = [[row[name] for name in names] for row in rows]
    if has_dittos:
        table[1:] = [
            [
                "〃" if cell and cell == upper else cell
                for cell, upper in zip(row, above, strict=True)
            ]
            for above, row in pairwise(table)
        ]
    headings = [chance.choice(HEADINGS[name]) for name in names]
    return table if chance.random() < 0.2 else [headings, *table]


def saved(chance, table):
    text = io.StringIO()
    quoting = chance.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
    writer = csv.writer(text, delimiter=chance.choice(",,;\t"), quoting=quoting)
    writer.writerows([["コンテストログ"], []][: chance.choice([0, 0, 2])] + table)
    return text.getvalue().encode(chance.choice(ENCODINGS))


def fields(one):
    return one.time, one.band, one.mode, one.call, one.sent, one.rcvd, one.unclaimed


def check(seed):
    chance = random.Random(seed)
    setup = chance.choice([MIE, MIE, AOMORI, MIYAGI, JLRS])
    entry, qsos = setup.entry(), invented(chance, setup)
    data = saved(chance, written(chance, setup, qsos))

    def read(**options):
        parsed = read_bytes(data, "file", entry.contest, entry.edition, ReadOptions(**options))
        assert parsed.unreadable == []
        assert list(map(fields, parsed.qsos)) == list(map(fields, qsos)), parsed.mappings
        return parsed

    (mapping,) = read(entry=entry).mappings
    assert read(mappings=parse_mappings(mapping.text)).mappings[0].text == mapping.text


@pytest.mark.parametrize("start", range(0, 60, 20))
def test_the_reading_is_the_log_and_the_printed_mapping_gives_it_again(start):
    for seed in range(start, start + 20):
        check(seed)
