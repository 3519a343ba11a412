"""Ordinary files in which a wrong reading lies beside the right one, from `tests/cases/import`."""

import csv
import re
from dataclasses import replace

import pytest

from logs.journal.logbook import Logbook
from rules.common.errors import NoroshiError
from tests.logs.importers.helpers import read
from tests.support import CASES, MIE, make_book

FOLDER = CASES / "import"
SETUP = replace(MIE, year=2025, call="JA2QQQ", exchange="45ME")
with (FOLDER / "expected.tsv").open(encoding="utf-8") as file:
    EXPECTED = list(csv.reader(file, delimiter="\t"))[1:]
NAMES = sorted({row[0] for row in EXPECTED})


def fields(qso):
    assert f"{qso.jst:%Y-%m-%d}" == "2025-05-05" and not qso.unclaimed
    return [f"{qso.jst:%H:%M}", qso.band, qso.mode, qso.call, qso.sent, qso.rcvd]


def expected(name):
    return [row[1:] for row in EXPECTED if row[0] == name]


@pytest.mark.parametrize("name", NAMES)
def test_import(noroshi, tmp_path, name):
    log = make_book(tmp_path, SETUP).path
    noroshi("import", log, FOLDER / name)
    assert list(map(fields, Logbook(log).qsos)) == expected(name)


@pytest.mark.parametrize("name", NAMES)
def test_an_organiser_gets_the_same_without_knowing_the_call_or_the_number(name):
    parsed = read((FOLDER / name).read_bytes(), SETUP)
    assert parsed.unreadable == []
    assert [fields(qso._replace(sent=qso.sent or "45ME")) for qso in parsed.qsos] == expected(name)


def table(heading, *rows):
    """One QSO for each row, on 7 MHz in CW with JA1AAA, JA2AAA and so on, a minute apart."""
    lines = (f"9:0{n},JA{n}AAA,7,CW,{row}" for n, row in enumerate(rows, 1))
    return "\n".join([f"Time,Call,Band,Mode,{heading}", *lines])


def adif(*records):
    common = {"QSO_DATE": "20250505", "BAND": "40m", "MODE": "CW"}
    return "".join(
        "".join(f"<{name}:{len(value)}>{value}" for name, value in fields.items()) + "<EOR>\n"
        for n, record in enumerate(records, 1)
        for fields in [common | {"CALL": f"JA{n}AAA", "TIME_ON": f"000{n}"} | record]
    )


def sides(content):
    parsed = read(content, SETUP)
    assert parsed.unreadable == []
    return [f"{one.rst_sent}/{one.sent} {one.rst_rcvd}/{one.rcvd}" for one in parsed.qsos]


NUMBERS = {
    "prefectures under any heading": table("X,Y", "13,54", "20,61", "25,33"),
    "a count from 51": table("Exch,Number", "54,51", "61,52", "33,53"),
    "the age again": adif(*({"AGE": age, "COMMENT": age} for age in ("54", "61", "33"))),
    "both counted": adif(
        *(
            {"STX": n, "SRX": n, "NOTES": age}
            for n, age in zip("123", ("54", "61", "33"), strict=True)
        )
    ),
}


@pytest.mark.parametrize("name", NUMBERS)
def test_the_ages_are_found_beside_other_valid_numbers(name):
    assert sides(NUMBERS[name]) == ["/ /54", "/ /61", "/ /33"]


def test_a_prefecture_or_a_row_number_alone_is_no_age():
    for content in (adif({"STATE": "10"}, {"STATE": "20"}), table("No.", "1", "2")):
        assert sides(content) == ["/ /", "/ /"]


@pytest.mark.parametrize(
    "cell",
    ["59+20 54", "5/9 54", "５９－５４", "59 - 54", "59(54)", "59+10dB 54", "59・54", "59+/54"],
)
def test_signs_after_a_report(cell):
    assert sides(table("Rcvd", cell).replace("CW", "SSB")) == ["/ 59/54"]


def test_a_report_goes_with_the_number_of_the_same_owner():
    content = table("His No,His RST,My No,My RST", "71ME,579,45ME,599", "64,559,45ME,5.99E+02")
    assert sides(content) == ["599/45ME 579/71ME", "599/45ME 559/64"]


def test_sent_and_received_may_head_the_reports():
    content = table("Sent,Rcvd,Notes", "59,59,41", "59,57,22", "59,59,63").replace("CW", "SSB")
    assert sides(content) == ["59/ 59/41", "59/ 57/22", "59/ 59/63"]


def test_a_text_log_may_have_the_received_number_first():
    rows = (f"2025-05-05 09:0{n} 7 CW JA{n}AAA 599 5{n * n} 599 45ME" for n in (1, 2, 3))
    assert sides("\n".join(rows)) == [f"599/45ME 599/{age}" for age in (51, 54, 59)]


def test_the_next_field_of_adif_or_a_named_column_has_no_letters_of_the_number():
    assert sides(adif({"SRX_STRING": "54", "APP_X_FLAG": "ME"})) == ["/ /54"]
    assert sides(table("Rcvd,Name", "54,ME")) == ["/ /54"]


def test_quotes_typed_as_ditto_marks():
    content = table("Sent,Rcvd", "45ME,54", '",61').replace('A,7,CW,"', 'A,",","')
    assert sides(content) == ["/45ME /54", "/45ME /61"]


def test_a_count_of_qsos_is_no_sent_number_in_cabrillo_either():
    rows = (f"QSO: 7000 CW 2025-05-05 000{n} JA2QQQ 599 000{n} JA{n}AAA 599 54" for n in (1, 2, 3))
    assert sides("\n".join(rows)) == ["599/ 599/54"] * 3


def test_a_table_takes_the_zone_that_fits_unless_it_names_one():
    content = table("Rcvd", "54", "61").replace("9:0", "5/5 0:0")
    assert [one.jst.hour for one in read(content, SETUP).qsos] == [9, 9]
    stated = read(content.replace("Time", "Time (JST)"), SETUP)
    assert [one.jst.hour for one in stated.qsos] == [0, 0] and stated.fitting_zone == "UTC"


def test_tlf_with_a_note_a_frequency_and_a_blank_number():
    parsed = read(
        "; Node A, 04-May-25 a note\n"
        " 10SSB 05-May-25 00:46 0002A JR3QTK         59   59   60ME          60      3  28560.5\n"
        "160CW  05-May-25 00:47 0003  JR3QTL         599  599                        0\n"
        " 40CW  05-May-25 00:48 0004  JR3QTM",
        SETUP,
    )
    assert [(q.band, q.hz, q.rcvd) for q in parsed.qsos] == [
        ("28", 28_560_500, "60ME"),
        ("1.9", None, ""),
    ]
    assert list(parsed.claimed_points.values()) == [3, 0]
    assert [row.line for row in parsed.unreadable] == [4]


def test_adx_with_a_programs_field_cut_short_or_with_entities():
    text = (FOLDER / "xml.adx").read_text("utf-8")
    own = '<APP PROGRAMID="N1MM" FIELDNAME="EXCHANGE1">\\1</APP><COMMENT_INTL>Q&A 津</COMMENT_INTL>'
    parsed = read(re.sub("<SRX_STRING>(.*)</SRX_STRING>", own, text)[:-100], SETUP)
    assert [(one.rcvd, one.memo) for one in parsed.qsos] == [("83ME", "Q&A 津"), ("08", "Q&A 津")]
    assert "cut short" in parsed.unreadable[0].cause
    with pytest.raises(NoroshiError, match="entities"):
        read(text.replace("<ADX>", '<!DOCTYPE ADX [<!ENTITY a "b">]>\n<ADX>'))
