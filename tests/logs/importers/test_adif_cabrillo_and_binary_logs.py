"""Cabrillo, ADIF and the binary logs, built here from their descriptions."""

import struct
from datetime import datetime

import pytest

from tests.logs.importers.helpers import read, rows
from tests.support import JLRS, jst

ONE = "05-05 08:01 7 CW JA2AAA 599/45 599/54ME"


def cabrillo(*lines):
    return "\n".join(["START-OF-LOG: 3.0", "CALLSIGN: K1ZZZ", *lines, "END-OF-LOG:"])


@pytest.mark.parametrize(
    ("exchange", "expected"),
    [
        ("599 - JA1AAA 599 M", "599/ 599/M"),
        ("599 JA1AAA 599 M", "599/ 599/M"),
        ("599 JA1AAA 599 M 0", "599/ 599/M"),
        ("599 Y JA1AAA 579", "599/Y 579/"),
        ("599 JA1AAA 599", "599/ 599/"),
        ("599Y JA1AAA 599M 1", "599/Y 599/M"),
        ("Y JA1AAA M", "/Y /M"),
    ],
)
def test_cabrillo_exchanges(exchange, expected):
    text = cabrillo(f"QSO: 14055 CW 2024-10-05 0301 K1ZZZ {exchange}")
    assert rows(text, JLRS) == [f"10-05 12:01 14 CW JA1AAA {expected}"]


def test_cabrillo_bands_modes_and_marks():
    starts = ("QSO: 1800 PH", "qso: 432 fm", "X-QSO: 1.2G RY", "QSO: 50125 CW")
    text = cabrillo(*(f"{start} 2024-05-04 2301 K1ZZZ 59 45 JA2AAA 59 54 ME" for start in starts))
    assert [(q.band, q.hz, q.mode, q.unclaimed, q.rcvd) for q in read(text).qsos] == [
        ("1.9", None, "SSB", False, "54ME"),
        ("430", None, "FM", False, "54ME"),
        ("1200", None, "RTTY", True, "54ME"),
        ("50", 50_125_000, "CW", False, "54ME"),
    ]


def test_cabrillo_header_in_a_western_code_page():
    text = cabrillo("NAME: José Müller", "CLAIMED-SCORE: 1,234", "CATEGORY-OPERATOR: CHECKLOG")
    parsed = read(text.encode("cp1252"))
    assert (parsed.call, parsed.summary["NAME"]) == ("K1ZZZ", "José Müller")
    assert (parsed.claimed_score, parsed.category_code) == (1234, "CHECKLOG")


def test_cabrillo_faults_are_named():
    good = "QSO: 7000 CW 2024-05-04 2301 K1ZZZ 599 45 JA2AAA 599 54ME"
    parsed = read(cabrillo(good, good.replace("7000", "LIGHT"), "QSO: 7000 CW", good[5:]))
    assert [line for line, _cause in parsed.unreadable] == [4, 5, 6]
    assert len(parsed.qsos) == 1


RECORD = "<call:6>JA2AAA<qso_date:8:d>20240504 <time_on:4>2301 <band:3>40M <mode:2>CW "
NUMBERS = "<rst_sent:3>599 <stx_string:2>45 <rst_rcvd:3>599 <srx_string:4>54ME <eor>\n"


@pytest.mark.parametrize(
    ("encoding", "length"), [("utf-8", 8), ("utf-8", 22), ("cp932", 15), ("cp932", 8)]
)
def test_adif_lengths_in_characters_or_bytes(encoding, length):
    text = f"{RECORD}<comment:{length}>三重県 津市移動{NUMBERS}".encode(encoding)
    assert rows(text) == [ONE]
    assert read(text).qsos[0].memo == "三重県 津市移動"


def test_adif_values_may_hold_tags():
    parsed = read(f"header <EOH>{RECORD}<comment:17>a <EOR> <CALL:1>b {NUMBERS}")
    assert [qso.memo for qso in parsed.qsos] == ["a <EOR> <CALL:1>b"]


@pytest.mark.parametrize(
    ("fields", "rcvd"),
    [
        ("<SRX:1>7", "07"),
        ("<SRX:1>7 <APP_N1MM_EXCHANGE1:4>54ME", "54ME"),
        ("<SRX_STRING:8>599 54ME", "54ME"),
        ("<RST_RCVD:7>59954ME", "54ME"),
        ("<COMMENT:4>54ME", "54ME"),
        ("<COMMENT:3>tnx", ""),
        ("<SRX_STRING:2>54ME", "54ME"),
        ("<SRX_STRING:6>54ME", "54ME"),
    ],
)
def test_adif_received_number(fields, rcvd):
    assert read(f"{RECORD}{fields} <EOR>").qsos[0].rcvd == rcvd


def test_adif_modes_and_frequencies():
    start = "<CALL:6>JA2AAA <QSO_DATE:8>20240504 <TIME_ON:6>230130 "
    ends = (
        "<FREQ:5>7.074 <MODE:4>MFSK <SUBMODE:3>FT4",
        "<BAND:3>3cm <FREQ:7>10450.2 <MODE:3>SSB <SUBMODE:3>USB",
        "<BAND:4>70cm <MODE:12>DIGITALVOICE <SUBMODE:5>DSTAR",
    )
    parsed = read("".join(f"{start}{end} <EOR>" for end in ends))
    assert [(qso.band, qso.hz, qso.mode) for qso in parsed.qsos] == [
        ("7", 7_074_000, "FT4"),
        ("10.4G", 10_450_200_000, "SSB"),
        ("430", None, "DV"),
    ]


def test_adif_faults_are_named():
    whole = RECORD + NUMBERS
    parsed = read(whole + whole.replace("40M", "60M") + RECORD + "\n" + whole + RECORD)
    assert [line for line, _cause in parsed.unreadable] == [2, 3, 5]
    assert len(parsed.qsos) == 2


def zlog(size, zone, *times):
    def record(fields):
        data = bytearray(size)
        for offset, value in fields.items():
            data[offset : offset + len(value)] = value
        return bytes(data)

    def text(value):
        return bytes([len(value.encode("cp932"))]) + value.encode("cp932") + b"xx"

    magic = {0: b"ZLOX" + struct.pack("<i", len(times))} if size == 384 else {}
    records = [record(magic | {8: text("JA1ZZZ"), 84: struct.pack("<h", zone)})]
    for time in times:
        # A hair early, as a sum of floats often is.
        days = (datetime.fromisoformat(time) - datetime.fromisoformat("1899-12-30")).total_seconds()
        fields = {0: struct.pack("<d", days / 86400 - 1e-9), 8: text("JA2AAA"), 21: text("45")}
        fields |= {52: text("54ME"), 84: struct.pack("<HH", 599, 599), 93: b"\2", 159: b"\3"}
        records.append(record(fields | {160: text("JA1YYY"), 175: text("移動")}))
    return b"".join(records)


@pytest.mark.parametrize("size", [256, 384])
@pytest.mark.parametrize(
    ("zone", "time"),
    [(-540, "2024-05-05 08:01"), (0, "2024-05-05 08:01"), (32767, "2024-05-04 23:01")],
)
def test_zlog(size, zone, time):
    data = zlog(size, zone, time)
    assert rows(data) == [ONE]
    parsed = read(data)
    assert (parsed.call, parsed.qsos[0].operator, parsed.qsos[0].memo) == (
        "JA1ZZZ",
        "JA1YYY",
        "移動",
    )
    assert list(parsed.claimed_points.values()) == [3]


def ctestwin(count):
    record = b"JA2AAA\0x".ljust(20, b"x") + b"59945\0".ljust(30, b"x") + b"59954ME".ljust(30, b"\0")
    record += struct.pack("<HH4xq", 0, 2, int(jst("2024-05-05 08:01").timestamp()))
    header = struct.pack("<H", count) + b"\xff\xff\0\0\x08\0CQsoData"
    return header + b"\x01\x80".join([record.ljust(168, b"\0")] * count)


def test_ctestwin():
    assert rows(ctestwin(2) + b"settings" * 50) == [ONE, ONE]


@pytest.mark.parametrize(
    "data",
    [zlog(size, 0, *["2024-05-05 08:01"] * 3) for size in (256, 384)] + [ctestwin(3)],
    ids=["zlo", "zlox", "lg8"],
)
def test_a_cut_binary_log_gives_what_it_has(data):
    parsed = read(data[:-30])
    assert (len(parsed.qsos), parsed.unreadable) == (2, [(3, "The file is cut short here.")])
