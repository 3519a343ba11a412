"""JARL's e-log as it is written."""

import re
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from logs.exporters.exporting import export
from logs.journal.entry_settings import EntrySettings
from rules.common.errors import NoroshiError
from tests.logs.exporters.helpers import submission_of
from tests.logs.importers.helpers import read
from tests.support import AOMORI, JLRS, MIE, MIYAGI, qso

QSOS = [
    qso("JA2AAA", "54ME", "2024-05-05 08:01"),
    qso("JA2BBB/2", "54MEJ", "2024-05-05 08:03", mode="SSB"),
    qso("JA2AAA", "54ME", "2024-05-05 08:09", mode="SSB"),
    qso("JA1CCC", "07", "2024-05-05 09:00", "10.1G", "FM"),
    qso("JA1DDD", "08", "2024-05-05 09:01", unclaimed=True),
]
EVERYTHING = {
    **dict.fromkeys(("phone", "licence_class", "equipment", "place", "power_supply"), "x"),
    **dict.fromkeys(("club_number", "club_name", "comments", "guest"), "x"),
    "age": "71",
    "licence_date": "2022-01-10",
}
R21 = (
    "CONTESTNAME CATEGORYCODE CALLSIGN OPCALLSIGN TOTALSCORE ADDRESS NAME TEL EMAIL LICENSEDATE "
    "AGE POWER OPPLACE POWERSUPPLY COMMENTS REGCLUBNUMBER OATH DATE SIGNATURE"
)


def tags(text):
    return re.findall(r"<([A-Z]+)[ >]", text)[1:-1]


@pytest.mark.parametrize("version", ["jarl-r1.0", "jarl-r2.0", "jarl-r2.1"])
def test_the_operators_of_the_qsos_are_listed_once_each(version):
    crew = ["JA2YYY", "JH2XXX", "JA2YYY", "", "JH2XXX"]
    qsos = [one._replace(operator=name) for one, name in zip(QSOS, crew, strict=True)]
    text = export(submission_of(qsos, replace(MIE, category="XA4")), version).text
    assert "<MULTIOPLIST>JA2YYY, JH2XXX</MULTIOPLIST>" in text


def test_a_whole_r10_file():
    assert export(submission_of(QSOS)).text.splitlines() == [
        "<SUMMARYSHEET VERSION=R1.0>",
        "<CONTESTNAME>第47回 オール三重33コンテスト</CONTESTNAME>",
        "<CATEGORYCODE>XA1</CATEGORYCODE>",
        f"<CATEGORYNAME>{MIE.entry().category.name.ja}</CATEGORYNAME>",
        "<CALLSIGN>JA2ZZZ</CALLSIGN>",
        "<SCORE BAND=7MHz>2,4,1</SCORE>",
        "<SCORE BAND=10.1GHz>1,1,1</SCORE>",
        "<SCORE BAND=TOTAL>3,5,2</SCORE>",
        "<TOTALSCORE>10</TOTALSCORE>",
        "<ADDRESS>〒514-0000 三重県津市見本町1-2</ADDRESS>",
        "<NAME>見本 太郎</NAME>",
        "<EMAIL>ja2zzz@example.org</EMAIL>",
        "<POWER>50</POWER>",
        "<POWERTYPE>定格出力</POWERTYPE>",
        "<OATH>私は、JARL制定のコンテスト規約および電波法令にしたがい運用した結果、"
        "ここに提出するサマリーシートおよびログシートなどが事実と相違ないものであることを、"
        "私の名誉において誓います。</OATH>",
        "<DATE>2024年5月12日</DATE>",
        "<SIGNATURE>見本 太郎</SIGNATURE>",
        "</SUMMARYSHEET>",
        '<LOGSHEET TYPE="Noroshi">',
        "DATE (JST) TIME   BAND MODE  CALLSIGN      SENTNo      RCVDNo      Mlt    Pts",
        "2024-05-05 08:01    7  CW    JA2AAA        599 25ME    599 54ME    54      3",
        "2024-05-05 08:03    7  SSB   JA2BBB/2      59  25ME    59  54MEJ   -       1",
        "2024-05-05 08:09    7  SSB   JA2AAA        59  25ME    59  54ME    -       0",
        "2024-05-05 09:00 10.1G FM    JA1CCC        59  25ME    59  07      07      1",
        "X 2024-05-05 09:01    7  CW    JA1DDD        599 25ME    599 08      -       0",
        "</LOGSHEET>",
    ]


def test_the_tags_of_each_version():
    summary = submission_of(QSOS, **EVERYTHING)
    r10, r20, r21 = (export(summary, f"jarl-r{v}").text for v in ("1.0", "2.0", "2.1"))
    assert tags(r21) == R21.split()
    assert tags(r20) == [tag for tag in R21.split() if tag not in ("LICENSEDATE", "AGE")]
    only_r10 = {"CATEGORYNAME", "SCORE", "LICENSECLASS", "POWERTYPE", "EQUIPMENT", "REGCLUBNAME"}
    assert set(tags(r10)) == set(tags(r20)) | only_r10
    assert "<LICENSEDATE>2022年01月10日</LICENSEDATE>" in r21


@pytest.mark.parametrize(
    ("setup", "name"),
    [
        (MIE, "jarl-r1.0"),
        (AOMORI, "jarl-r2.0"),
        (MIYAGI, "jarl-r2.1"),
        (JLRS, "jarl-r1.0"),
        (replace(JLRS, call="K1ZZZ"), "cabrillo"),
        (replace(JLRS, call="KH0/JA1ZZZ"), "cabrillo"),
        (replace(MIE, call="K1ZZZ"), "jarl-r1.0"),
    ],
)
def test_the_default_is_what_the_organiser_wants(setup, name):
    assert export(submission_of([], setup)).name == name


def test_a_check_log_has_the_organisers_own_code():
    text = export(submission_of([], replace(MIYAGI, category="CHKLOG"))).text
    assert "<CATEGORYCODE>CHKLOG</CATEGORYCODE>" in text
    assert "<TOTALSCORE>0</TOTALSCORE>" in text


@pytest.mark.parametrize("version", ["1.0", "2.0", "2.1"])
def test_the_station_coefficient(version):
    setup = EntrySettings("field-day", 2026, "JA1ZZZ/1", "XA", "10M", declared={"coefficient": "2"})
    qsos = [qso("JA2AAA", "20L", "2026-08-01 21:01", sent="10M")]
    text = export(submission_of(qsos, setup), f"jarl-r{version}").text
    assert "<FDCOEFF>2</FDCOEFF>" in text and "<TOTALSCORE>2</TOTALSCORE>" in text


def test_a_listeners_rows():
    heard = qso("JA7AAA", "02C", "2027-01-16 18:01", working="JA1BBB", sent="", rst_sent="")
    row = export(submission_of([heard], replace(MIYAGI, category="SWL"))).text.splitlines()[-2]
    assert " ".join(row.split()) == "2027-01-16 18:01 7 CW JA7AAA JA1BBB 599 02C 02C 1"


def test_a_file_is_cp932_with_crlf():
    data = export(submission_of(QSOS, name="髙﨑 ①")).encoded()
    assert "<NAME>髙﨑 ①</NAME>\r\n".encode("cp932") in data
    assert data.count(b"\n") == data.count(b"\r\n")


def test_what_cp932_lacks_is_reported():
    result = export(submission_of(QSOS, name="𠮷田"))
    with pytest.raises(NoroshiError, match=r"(?s)CP932 lacks.*𠮷 \(U\+20BB7\): <NAME>.*utf-8"):
        result.encoded()
    assert read(result.encoded("utf-8")).summary["NAME"] == "𠮷田"


FORGERIES = st.lists(
    st.sampled_from(
        [
            *("</NAME>", "<TOTALSCORE>999</TOTALSCORE>", "</SUMMARYSHEET>", "<LOGSHEET>", "&"),
            *("＜/SUMMARYSHEET＞", "＜LOGSHEET＞", "\n", "\r", "\u2028", "\x85", "\x1b[2J", "x"),
            "\n2024-05-05 10:00 7 CW JA9XXX 599 25ME 599 11ME\n",
        ]
    ),
    min_size=1,
    max_size=6,
).map("".join)


@given(FORGERIES, st.sampled_from(["name", "address", "comments", "equipment"]))
def test_no_text_forges_a_tag_or_a_row(text, field):
    written = export(submission_of(QSOS, **{field: f"a{text}"})).text
    assert re.findall("<[^>]*>", written) == re.findall(
        "<[^>]*>", export(submission_of(QSOS, **{field: "a"})).text
    )
    assert not re.search(r"[&\x00-\x09\x0b-\x1f\x85\u2028]", written)
    sheet = read(written)
    assert (len(sheet.qsos), sheet.claimed_score, sheet.unreadable) == (5, 10, [])
