"""Spreadsheets, Hamlog's CSV and zLog's."""

import pytest

from rules.common.errors import NoroshiError
from tests.logs.importers.helpers import read, rows
from tests.support import AOMORI, JLRS, MIYAGI

ONE = "05-05 08:01 7 CW JA2AAA 599/45 599/54ME"
HEADING = "Date,Time,Band,Mode,Call,Sent,Rcvd"
ROW = "2024-05-05,08:01,7,CW,JA2AAA,599 45,599 54ME"
APART = "2024-05-05,08:01,7,CW,JA2AAA,599,45,599,54ME"

TABLES = {
    "plain": f"{HEADING}\n{ROW}",
    "semicolons": f"sep=;\n{HEADING}\n{ROW}".replace(",", ";"),
    "tabs": f"{HEADING}\n{ROW}".replace(",", "\t"),
    "title, blanks and a total": f"My log,,\n,,\n{HEADING}\n,,,,\n{ROW}\n,,,,\nTotal,,,,1",
    "japanese": "月日,時刻(JST),バンド,モード,コールサイン,送信RST,送信NR,受信RST,受信ナンバー\n"
    + APART,
    "unsided reports": f"Date,Time,MHz,Mode,Callsign,RST,NR,RST,NR\n{APART}",
    "merged headings": f"Date,Time,Band,Mode,Call sign,Sent,,Received,\n{APART}",
    "two rows of headings": "日付,時間,周波数,型式,相手局,送信,,受信,\n"
    f",,,,,RST,No.,RST,No.\n{APART}",
    "adif names": "CALL,QSO_DATE,TIME_ON,BAND,MODE,RST_SENT,STX_STRING,RST_RCVD,SRX_STRING,TZ\n"
    "JA2AAA,20240504,230100,40M,CW,599,45,599,54ME,UTC",
    "another order": "No.,Rcvd,My call,Call,Sent,Mode,Freq (kHz),Date/time (UTC)\n"
    '1,59954me,JA1ZZZ,ja2aaa,59945,cw,"7,025",2024/5/4 23:01',
    "month and day": "月,日,時分,バンド,モード,コールサイン,送信,受信\n"
    "5,5,801,7,CW,JA2AAA,59945,59954ME",
    "hamlog's headings": f"Date,Time,Freq,Mode,交信相手,His,His No,My,My No\n{APART}",
    "no date": "Time,Band,Mode,Call,Sent,Rcvd\n8:01,7.0,CW,JA2AAA,599 45,599 54ME",
    "amounts": "Date,Time,Band,Mode,Call,RSTs,ExSent,RSTr,ExRcvd\n"
    "45417,0.334027778,7.0,CW,JA2AAA,599.0,45.0,599.0,54ME",
    "kept as text": f'{HEADING}\n2024-05-05,08:01,7,CW,JA2AAA,"=""59945""",599 54ME',
    "zlog": '\ufeff"Date","Time","TimeZone","CallSign","RSTSent","NrSent","RSTRcvd","NrRcvd",'
    '"Serial","Mode","Band","Points","Operator","Memo","Dupe","Freq","Invalid"\n'
    '2024/05/04,23:01:30,UTC,"JA2AAA",599,"45",599,"54ME",1,"CW","7",3,"","",False,"7025.0",False',
}


@pytest.mark.parametrize("name", TABLES)
def test_table(name):
    assert rows(TABLES[name]) == [ONE]


@pytest.mark.parametrize(
    "spelling",
    [
        *("2024/10/5", "2024.10.05", "20241005", "24/10/05", "2024年10月5日", "10月5日(土)"),
        *("R6.10.5", "令和6年10月5日", "10/5/2024", "5/10/2024", "05.10.24", "10/5", "45570"),
        *("5-Oct-24", '"Oct 5, 2024"', "5 October 2024", "5-Oct", "２０２４－１０－０５"),
        *("2024-10-05 00:00:00", '"Saturday, October 5, 2024"'),
    ],
)
def test_date_spellings(spelling):
    text = f"{HEADING}\n{spelling},13:01,7,CW,JA2AAA,599 Y,599 M"
    assert rows(text, JLRS) == ["10-05 13:01 7 CW JA2AAA 599/Y 599/M"]


@pytest.mark.parametrize(
    ("spelling", "expected"),
    [
        *((text, "05-05 08:01") for text in ("801", "0801J", "8:01:59", "8時1分", "午前8:01")),
        *((text, "05-05 20:01") for text in ("8:01 PM", "11:01U", "1101Z", "12:01+01:00")),
        ("12:05 AM", "05-05 00:05"),
        ("5", "05-05 00:05"),
        ("24:05", "05-06 00:05"),
    ],
)
def test_time_spellings(spelling, expected):
    assert rows(f"{HEADING}\n{ROW.replace('08:01', spelling)}")[0][:11] == expected


@pytest.mark.parametrize(
    ("spelling", "band", "hz"),
    [
        ("1.8", "1.9", None),
        ("3.50", "3.5", None),
        ("7,025", "7", 7_025_000),
        ("7025.5", "7", 7_025_500),
        ("7.0255MHz", "7", 7_025_500),
        ("14025000", "14", 14_025_000),
        ("10m", "28", None),
        ("10", "10", None),
        ("433.00", "430", 433_000_000),
        ("2400.0", "2400", None),
        ("1.295,12", "1200", 1_295_120_000),
        ("5.600", "5600", None),
        ("1295", "1200", None),
        ("1.2GHz", "1200", None),
        ("10G", "10.1G", None),
    ],
)
def test_band_spellings(spelling, band, hz):
    (qso,) = read(f"{HEADING}\n{ROW}".replace(",", ";").replace(";7;", f";{spelling};")).qsos
    assert (qso.band, qso.hz) == (band, hz)


def test_a_date_that_the_contest_does_not_settle():
    parsed = read(f"{HEADING}\n{ROW.replace('2024-05-05', '1/2/2024')}\n{ROW}")
    cause = "'1/2/2024' could be 2024-01-02 or 2024-02-01. Write it like 2024-05-05."
    assert parsed.unreadable == [(2, cause)]


def test_a_time_that_fits_both_days_needs_its_date():
    text = "Time,Band,Mode,Call,Rcvd\n18:30,7,CW,JA7AAA,02C\n15:00,7,CW,JA7BBB,02C"
    parsed = read(text, MIYAGI)
    assert [f"{qso.jst:%m-%d}" for qso in parsed.qsos] == ["01-16"]
    assert "no date" in parsed.unreadable[0].cause


def test_lost_zeros_come_back_only_where_the_number_is_invalid():
    numbers = ("201", "3", "102", "999")
    text = "\n".join([HEADING, *(f"7/27,15:01,7,CW,JA7AAA,203,{n}" for n in numbers)])
    parsed = read(text, AOMORI)
    assert [qso.rcvd for qso in parsed.qsos] == ["0201", "03", "102", "999"]
    assert {qso.sent for qso in parsed.qsos} == {"0203"}
    assert "leading zero" in parsed.messages()[0]


def test_empty_columns_after_the_last_heading_change_nothing():
    text = f"{HEADING},,\n5/5,8:01,7,SSB,JA2AAA,25ME,54,,\n5/5,8:01,7,SSB,JA2BBB,25ME,59,,"
    assert [qso.rcvd for qso in read(text).qsos] == ["54", "59"]


def test_dittos_are_filled_and_said():
    text = f"{HEADING}\n{ROW}\n,08:02,〃,,JA2BBB,599 45,599 33"
    assert rows(text)[1] == "05-05 08:02 7 CW JA2BBB 599/45 599/33"
    assert read(text).messages()[0].startswith("file, line 3: A missing date, band or mode")


def test_a_stray_quote_swallows_no_row():
    text = f'{HEADING},Memo\n{ROW},"5 element\n{ROW},"two\nlines"\n{ROW},12" dish'
    assert [qso.memo for qso in read(text).qsos] == ["5 element", "two lines", '12" dish']


def test_a_row_with_no_call_is_named():
    parsed = read(f"{HEADING}\n{ROW}\n{ROW.replace('JA2AAA', '')}")
    assert parsed.unreadable == [(3, "The row has no callsign.")]


def test_a_missing_mode_column_is_needed_only_where_there_is_a_choice():
    text = "Date,Time,Band,Call,Rcvd\n10/5,13:01,7,JA2AAA,M"
    assert rows(text, JLRS) == ["10-05 13:01 7 CW JA2AAA / /M"]
    with pytest.raises(NoroshiError, match="no column for the mode"):
        read(text)


@pytest.mark.parametrize(
    "fields",
    [
        '"599","599","7","CW","2101","","J","見本","津市","{}","","0"',
        '"599","599","7.025","CW","2101","","J","","","25ME","%三重33% NR:{}","0"',
        '"599","599","7","CW","2101","","J","","","59925ME 599{}","5W 2回目","0"',
        "599,599,7,CW,{},,J,,,,,0",
        '"59925ME","599{}","7","CW","2101","","J","","","","","0"',
    ],
    ids=["remarks 1", "remarks 2", "both numbers", "code", "report"],
)
@pytest.mark.parametrize("record_number", ["", "12,"])
def test_hamlog_numbers_are_found_wherever_they_are(fields, record_number):
    text = "\r\n".join(
        f'{record_number}"{call}",{when},{fields.format(number)}'
        for call, when, number in (
            ("JA2AAA", '"24/05/05","08:01J"', "54ME"),
            ("JA1BBB", '"2024/05/04","23:02U"', "07"),
        )
    )
    parsed = read(text.encode("cp932"))
    assert [(f"{q.jst:%y%m%d %H%M}", q.call, q.rst_rcvd, q.rcvd) for q in parsed.qsos] == [
        ("240505 0801", "JA2AAA", "599", "54ME"),
        ("240505 0802", "JA1BBB", "599", "07"),
    ]


def test_hamlog_with_the_number_in_another_place_in_each_row():
    ends = ("599,7,CW,2101,,J,,,54ME,", "599,7,CW,,,J,,,tnx,33ME", "59918MEJ,7,CW,,,J,,,,")
    text = "\n".join(f"JA2AAA,24/05/05,08:01J,599,{end},0" for end in ends)
    assert [qso.rcvd for qso in read(text).qsos] == ["54ME", "33ME", "18MEJ"]


@pytest.mark.parametrize("calls", ["Heard,Working", "受信局,相手局", "Call,QSO with"])
def test_a_listeners_table(calls):
    text = f"Date,Time,Band,Mode,{calls},RST,Number\n5/5,8:01,7,CW,JA2AAA,JA1BBB,599,54ME"
    assert rows(text) == ["05-05 08:01 7 CW JA2AAA JA1BBB 599/54ME"]
