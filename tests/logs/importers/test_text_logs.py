"""JARL's e-log and the log-sheet layouts of other loggers."""

import re
from datetime import UTC
from email.message import EmailMessage

import pytest

from logs.importers.detect import read_bytes
from logs.importers.read_options import ReadOptions
from rules.common.errors import NoroshiError
from tests.logs.importers.helpers import read, rows
from tests.support import AOMORI, JLRS, MIE, MIYAGI

ONE = "05-05 08:01 7 CW JA2AAA 599/45 599/54ME"
HEADING = "DATE (JST) TIME   BAND MODE  CALLSIGN      SENTNo      RCVDNo      Mlt    Pts"
ROW = "2024-05-05 08:01    7  CW    JA2AAA        599 45      599 54ME    54      3"
LOG = f"""<SUMMARYSHEET VERSION=R2.1>
<CONTESTNAME>オール三重33コンテスト</CONTESTNAME>
<CATEGORYCODE>XD1</CATEGORYCODE>
<CALLSIGN>JA1ZZZ</CALLSIGN>
<TOTALSCORE>8</TOTALSCORE>
<ADDRESS>〒100-0000
東京都見本区</ADDRESS>
<NAME>見本 花子</NAME>
<REGCLUBNUMBER>10-1-123</REGCLUBNUMBER>
<REGCLUBNAME>見本クラブ</REGCLUBNAME>
</SUMMARYSHEET>
<LOGSHEET TYPE="some logger">
{HEADING}
{ROW}
2024-05-05 11:59  144  FM    JA2BBB/2      59  45      57  00MEJ   00      1
</LOGSHEET>
"""
BOTH = [ONE, "05-05 11:59 144 FM JA2BBB/2 59/45 57/00MEJ"]

DIALECTS = {
    "standard": f"{HEADING}\n{ROW}",
    "zlog tabs": "DATE(JST)\tTIME\tBAND\tMODE\tCALLSIGN\tSENTNo\tRCVNo\n"
    "2024-05-05\t08:01\t7\tCW\tJA2AAA\t599 45\t599 54ME\t54\t3\tTX#1",
    "zlog tabs in UTC": "DATE(UTC)\tTIME\tBAND\tMODE\tCALLSIGN\tSENTNo\tRCVNo\tMulti\tPoints\n"
    "2024-05-04\t23:01\t7\tCW\tJA2AAA\t599 45\t599 54ME\t54\t3",
    "zlog all": "zLog for Windows\n"
    "2024/05/05 08:01 JA2AAA       599 45      599 54ME    54    -     7    CW   3  %%JA1ZZZ%%",
    "zlog text": "mon day time  callsign      sent         rcvd      multi   MHz mode pts memo\n"
    "  5   5 0801 JA2AAA     59945        59954ME          54     7  CW  3",
    "hltst": "DATE(JST)  TIME   MHz   Mode  CALLSIGN   SENTNo      RCVNo       Multi  PT\n"
    "----------------------------------------\n"
    "2024-05-05 08:01     7  CW    JA2AAA     599 45      599 54ME    54     3",
    "miyagi sample": "MM/DD HH:MM CallSign Rst Sent Rst Rcv Multi P Ope MHz Mode\n-----\n"
    "05/05 08:01 JA2AAA     599 45      599 54ME    54     3          7 CW",
    "from hamlog": "24/05/05,08:01J,7.025,CW,JA2AAA,59945,59954ME,2101,3",
    "commas": "2024-05-05,08:01,7,CW,JA2AAA,599,45,599,54ME,54,3",
    "commas under a short heading": "DATE,TIME,BAND,MODE,CALLSIGN,SENTNo,RCVDNo,Mlt,Pts\n"
    "2024-05-05,08:01,7,CW,JA2AAA,599,45,599,54ME,54,3",
    "transmitter": f"{HEADING}\n{ROW} 1",
    "call first": "JA2AAA 2024-05-05 08:01 7 CW 599 45 599 54ME 54 3",
    "mode before band": "2024-05-05 08:01 JA2AAA 599 45 599 54ME CW 7 3",
    "points after the mode": "DATE TIME CALLSIGN SENTNo RCVDNo BAND MODE Mlt Pts\n"
    "2024-05-05 08:01 JA2AAA 599 45 599 54ME 7 CW 54 3",
    "blank multiplier": "2024-05-05,08:01,7,CW,JA2AAA,599,45,599,54ME,,3",
    "wrapped by mail": f"{HEADING}\n{ROW[:-12]}\n54      3",
}
WITHOUT_POINTS = {
    "ctestwin text": "Worked 1 stations\n\n"
    "   1  5/ 5 0801 JA2AAA      7MHz    CW   59945        59954ME",
    "single spaces": "2024-05-05 08:01 7 CW JA2AAA 599 45 599 54ME",
    "spaced unit": "2024年5月5日(日) 8時01分 7 MHz CW JA2AAA 599 45 599 54 ME",
    "cut numbers": "2024.5.5 0801 7M CW JA2AAA 5NN45 5NN54ME",
    "month name": "5 May 2024 8:01 AM 40m CW JA2AAA 599 45 599 54ME",
    "utc mark": "2024-05-04T23:01:00Z 7025 CW JA2AAA 599 45 599 54ME",
    "cabrillo in UTC": "QSO: 7000 CW 2024-05-04 2301 JA1ZZZ 599 45 JA2AAA 599 54ME",
    "received first": "DATE TIME BAND MODE CALL RCVD SENT\n"
    "2024-05-05 08:01 7 CW JA2AAA 599 54ME 599 45",
    "tabs to align": "DATE (JST) TIME\tBAND\tMODE\tCALLSIGN\tSENTNo\tRCVDNo\n"
    "2024-05-05 08:01\t7\tCW\tJA2AAA\t\t599 45\t\t599 54ME",
}


def tagged(text):
    return f"<LOGSHEET TYPE=some logger>\n{text}\n</LOGSHEET>\n"


@pytest.mark.parametrize("wrap", [str, tagged], ids=["bare", "tagged"])
@pytest.mark.parametrize("name", DIALECTS | WITHOUT_POINTS)
def test_dialect(name, wrap):
    text = wrap((DIALECTS | WITHOUT_POINTS)[name])
    assert rows(text) == [ONE]
    assert list(read(text).claimed_points.values()) == [3] * (name in DIALECTS)


@pytest.mark.parametrize(
    ("setup", "exchange", "expected"),
    [
        (JLRS, "CW JA1AAA        599         599 M       JA1     5", "599/ 599/M"),
        (JLRS, "CW JA1AAA        599 Y       599         JA1     1", "599/Y 599/"),
        (JLRS, "CW JA1AAA 599 Y 599 JA1 1", "599/Y 599/"),
        (JLRS, "CW JA1AAA 599 599 M JA1 5", "599/ 599/M"),
        (JLRS, "CW JA1AAA 599 599 - 0", "599/ 599/"),
        (JLRS, "CW JA1AAA 599 - 599 -", "599/ 599/"),
        (JLRS, "CW JA1AAA 599Y 579", "599/Y 579/"),
        (JLRS, "CW\tJA1AAA\t599 Y\t599 \t\t1", "599/Y 599/"),
        (None, "SSB JA1AAA 59 59 59 59", "59/59 59/59"),
        (None, "SSB JA1AAA 59 59 59 59 59 1", "59/59 59/59"),
        (None, "SSB JA1AAA       59          59  59      59      1", "59/ 59/59"),
        (None, "SSB JA1AAA       59          59  54      -       0", "59/ 59/54"),
        (None, "SSB JA1AAA       59  54      59          -       0", "59/54 59/"),
        (None, "SSB JA1AAA 5959 5759", "59/59 57/59"),
        (None, "SSB JA1AAA 25ME 59", "/25ME /59"),
        (None, "SSB JA1AAA 599 25ME 599 54", "599/25ME 599/54"),
        (None, "CW JA1AAA 599 54ME 54 3", "/ 599/54ME"),
        (None, "CW JA1AAA 599 1001101H599 54ME    54     3", "599/1001101H 599/54ME"),
        (None, "FT8 JA1AAA -10 25ME +03 54", "-10/25ME +03/54"),
        (AOMORI, "CW JA1AAA 599 203 599 2 - 0", "599/0203 599/2"),
        (MIYAGI, "CW JA1AAA 599 03W 599 2 2 1", "599/03W 599/02"),
    ],
)
def test_blank_and_doubtful_fields(setup, exchange, expected):
    text = f"2024-05-05 08:01 7 {exchange}"
    (qso,) = (read(text, setup) if setup else read(text)).qsos
    assert f"{qso.rst_sent}/{qso.sent} {qso.rst_rcvd}/{qso.rcvd}" == expected


@pytest.mark.parametrize(
    ("row", "sides"),
    [
        (" 10   5 1301 JA1AAA     599          599M         JA1      7  CW  5", "599/ 599/M"),
        (" 10   5 1301 JA1AAA     599Y         599          JA1      7  CW  5", "599/Y 599/"),
        ("2024/10/05 13:01 JA1AAA    599         599         -     -     7    CW   5", "599/ 599/"),
        (
            "2024/10/05 13:01 JA1AAA    599 Y       599         JA1   -     7    CW   5",
            "599/Y 599/",
        ),
        ("10/05 13:01 JA1AAA     599 Y       599         JA1    5 JA1YYY   7 CW", "599/Y 599/"),
        ("  12 10/ 5 1301 JA1AAA      7MHz    CW   599          599Y", "599/ 599/Y"),
    ],
)
def test_no_number_in_the_other_layouts(row, sides):
    assert rows(row, JLRS) == [f"10-05 13:01 7 CW JA1AAA {sides}"]


def test_a_loggers_own_number_is_not_mended():
    text = "<LOGSHEET TYPE=ZLOG>\n2027-01-16 18:01 7 CW JA1AAA 599 03W 599 2 - 0\n</LOGSHEET>"
    assert read(text, MIYAGI).qsos[0].rcvd == "2"


def test_zlog_all_with_marks_operator_and_memo():
    text = (
        "X 2024/05/05 08:01 JA2AAA       599         599 100110H 100110-     7    CW   0  "
        "%%JA1ZZZ%%     TX#1 ビーム、CW 7 で"
    )
    (qso,) = read(text).qsos
    assert (qso.unclaimed, qso.sent, qso.rcvd) == (True, "", "100110H")
    assert (qso.operator, qso.memo) == ("JA1ZZZ", "ビーム、CW 7 で")


def test_check_log_marks():
    later = ROW.replace("08:01", "08:09")
    cabrillo = WITHOUT_POINTS["cabrillo in UTC"]
    parsed = read(tagged(f"X {ROW}\n{ROW}\n#CHECKLOG\n{later}\n{cabrillo}"))
    assert [qso.unclaimed for qso in parsed.qsos] == [True, False, True, True]


def test_a_listeners_row():
    text = (
        "2024-05-05 08:01 7 CW JA2AAA JA1ZZZ/1 599 54ME\n2024-05-05 08:01 7 SSB JA1ZZZ JA2AAA 5959"
    )
    assert rows(text) == [
        "05-05 08:01 7 CW JA2AAA JA1ZZZ/1 599/54ME",
        "05-05 08:01 7 SSB JA1ZZZ JA2AAA 59/59",
    ]


def test_cabrillo_lines_in_jst_between_jarl_tags():
    text = tagged("QSO: 7000 CW 2024-05-05 0801 JA1ZZZ 599 45 JA2AAA 599 54ME")
    assert rows(text) == [ONE]
    assert "read as JST" in read(text).messages()[0]


def test_summary_fields():
    parsed = read(LOG)
    assert (parsed.format, parsed.call, parsed.category_code) == ("JARL R2.1", "JA1ZZZ", "XD1")
    assert (parsed.claimed_score, parsed.club_number, parsed.club_name) == (
        8,
        "10-1-123",
        "見本クラブ",
    )
    assert parsed.summary["ADDRESS"] == "〒100-0000\n東京都見本区"
    assert [(parsed.lines[q.id], parsed.claimed_points[q.id]) for q in parsed.qsos] == [
        (14, 3),
        (15, 1),
    ]


def full_width(text):
    return text.translate({code: code + 0xFEE0 for code in range(0x21, 0x7F)} | {0x20: 0x3000})


SAVED = {
    **{
        name: lambda text, name=name: text.encode(name)
        for name in ("utf-8-sig", "cp932", "euc_jp", "iso2022_jp", "utf-16", "utf-16-be", "utf-32")
    },
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "cr": lambda text: text.replace("\n", "\r"),
    "lower case": str.lower,
    "full width": full_width,
    "blank rows": lambda text: text.replace("\n2024", "\n\n \n2024"),
    "no-break spaces": lambda text: text.replace("  ", "\u00a0 "),
    "indented": lambda text: text.replace("\n", "\n  "),
    "quoted in a reply": lambda text: "Thanks.\n\n> " + text.replace("\n", "\n> "),
    "in a mail": lambda text: (
        f"From: a@example.org\nSubject: JA1ZZZ\n\nよろしく\n{text}\n73 JA1ZZZ"
    ),
    "end tag on the last row": lambda text: text.replace("\n</LOG", "</LOG"),
    "no tags but the first": lambda text: re.sub("</SUMMARYSHEET>|</?LOGSHEET.*>", "", text),
    "twice": lambda text: text + text,
    "end of file mark": lambda text: text + "\x1a",
    "coloured": lambda text: text.replace("JA2AAA", "\x1b[31mJA2AAA\x1b[0m"),
}


@pytest.mark.parametrize("way", SAVED)
def test_however_it_was_saved(way):
    saved = SAVED[way](LOG)
    assert rows(saved) == BOTH
    assert (read(saved).call, read(saved).summary["NAME"]) == ("JA1ZZZ", "見本 花子")


@pytest.mark.parametrize("way", ["base64", "quoted-printable", "attachment", "html"])
def test_a_saved_mail(way):
    mail = EmailMessage()
    mail["Subject"] = "JA1ZZZ"
    if way == "attachment":
        mail.set_content("ログを送ります。")
        mail.add_attachment(LOG.encode("cp932"), "application", "octet-stream", filename="a.txt")
    elif way == "html":
        page = LOG.replace("<", "&lt;").replace("  ", "&nbsp; ").replace("\n", "<br>")
        mail.set_content(f"<html><body>{page}</body></html>", subtype="html")
    else:
        mail.set_content(LOG, cte=way)
    assert rows(mail.as_bytes()) == BOTH
    assert read(mail.as_bytes()).summary["NAME"] == "見本 花子"


def test_a_bare_sheet_in_a_mail_names_what_it_passed_over():
    parsed = read(f"Date: Sun, 5 May 2024 12:30:00 +0900\n\nHere is my log.\n{ROW}\n73 de JA1ZZZ")
    assert (len(parsed.qsos), parsed.unreadable) == (1, [])
    assert parsed.messages() == ["file, lines 1, 3, 5: Passed over as text that is no QSO."]


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        (ROW.replace("05-05", "02-30"), "'2024-02-30' is not a date"),
        (ROW.replace("08:01", "08:61"), "'08:61' is not a time"),
        (ROW.replace("  7  ", "  8  "), "'8' is not a band"),
        (ROW.replace("JA2AAA", "      "), "'599' is not a callsign"),
        ("2024-05-05 08:01 7", "needs a band, a mode and a callsign"),
        ("lost in the post", "No date and time"),
        ("9" * 20_000, "too long"),
    ],
    ids=range(7),
)
@pytest.mark.parametrize("wrap", [str, tagged], ids=["bare", "tagged"])
def test_a_bad_row_costs_only_itself_and_is_named(row, cause, wrap):
    parsed = read(wrap(f"{ROW}\n{row}\n{ROW}"))
    ((line, said),) = parsed.unreadable
    assert (len(parsed.qsos), line) == (2, 2 if wrap is str else 3)
    assert cause in said


def test_a_row_outside_the_tags_is_named():
    assert read(LOG + ROW).unreadable == [(17, "The row is outside the LOGSHEET tags.")]


def test_a_cut_file_is_read_with_a_warning():
    parsed = read(LOG.replace("</LOGSHEET>", ""))
    assert len(parsed.qsos) == 2
    assert "cut short" in parsed.messages()[0]


def test_a_damaged_byte_costs_no_qso():
    parsed = read(LOG.encode().replace("花".encode(), b"\xe8\x8a"))
    assert len(parsed.qsos) == 2
    assert parsed.messages()[0].startswith("file, line 8: Bytes that are no text")


def test_unmarked_utc_is_doubted_and_can_be_stated():
    text = "2024-05-04 23:01 7 CW JA2AAA 599 45 599 54ME"
    assert "would fit the contest as UTC" in read(text).messages()[0]
    assert rows(text, zone=UTC) == [ONE]
    assert rows(f"{HEADING}\n{ROW}", zone=UTC) == [ONE]


def test_a_missing_year_is_the_one_nearest_the_contest():
    text = "12/31 18:01 7 CW JA1AAA 599 03W 599 10\n1/16 18:01 7 CW JA1AAA 599 03W 599 10"
    assert [qso.jst.year for qso in read(text, MIYAGI).qsos] == [2026, 2027]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "is empty"),
        (b"Dear committee,\nthank you.\n", "holds no log"),
        (bytes(range(256)) * 3, "holds no log"),
        (b"%PDF-1.7", "is a PDF"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "Save it as .xlsx or CSV"),
        (b"PK\x03\x04 and no more", "not an Excel workbook"),
        (ROW.replace("08:01", "8:77").encode(), "line 1: '8:77' is not a time"),
    ],
    ids=range(7),
)
def test_what_is_no_log(content, cause):
    with pytest.raises(NoroshiError, match=cause):
        read(content)


def test_hamlogs_own_database_is_refused_with_the_way_to_get_its_qsos():
    entry, data = MIE.entry(), bytes(range(256)) * 3
    with pytest.raises(NoroshiError, match="from Turbo HAMLOG as CSV"):
        read_bytes(data, "Hamlog.HDB", entry.contest, entry.edition, ReadOptions(None))
