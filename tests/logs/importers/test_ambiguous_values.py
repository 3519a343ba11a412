"""Files in which a wrong value lies beside the right one."""

from dataclasses import replace

import pytest

from logs.exporters.exporting import export
from tests.logs.exporters.helpers import submission_of
from tests.logs.importers.helpers import read, rows
from tests.support import AOMORI, JLRS, MIE, qso


def hamlog(*remarks, setup=MIE, mode="CW"):
    day, rst = "24/07/28" if setup is AOMORI else "24/05/05", "599" if mode == "CW" else "59"
    lines = (f'JA2AAA,{day},08:01J,{rst},{rst},7,{mode},,,J,,,"{r}",,0' for r in remarks)
    return read("\n".join(lines), setup)


def numbers(parsed):
    return [one.rcvd for one in parsed.qsos]


@pytest.mark.parametrize(
    ("remark", "number"),
    [
        ("54ME オール三重33コンテスト", "54ME"),
        ("61 All Mie 33 Contest", "61"),
        ("33 All Mie 33 Contest", "33"),
        ("第47回 三重３３ 61", "61"),
        ("Mie 33ME", "33ME"),
        ("All Mie 33 Contest", ""),
        ("Rcvd 61 Sent 45ME", "61"),
        ("受信 55ME 送信 45ME", "55ME"),
        ("R:599 61 S:599 45ME", "61"),
        ("Sent 45ME", ""),
        ("59945 59954ME", "54ME"),
        ("54 ME", "54ME"),
        ("61 50 W TNX 73", "61"),
    ],
)
def test_the_number_in_a_remark(remark, number):
    assert numbers(hamlog(remark)) == [number]


def test_a_report_in_a_remark_is_no_age():
    assert numbers(hamlog("59 61", "59 59", "59", mode="SSB")) == ["61", "59", "59"]


def test_an_edition_is_no_area():
    parsed = hamlog(
        "第18回オール青森コンテスト", "ALL AOMORI 18 TEST", "オール青森 18", setup=AOMORI
    )
    assert numbers(parsed) == ["", "", "18"]
    assert "lines 1, 2: No received number was found" in " ".join(parsed.messages())


def test_of_two_numbers_the_unchanging_one_is_mine_or_else_neither_is_taken():
    assert numbers(hamlog("61 45ME", "45ME 54ME")) == ["61", "54ME"]
    parsed = hamlog("61 45ME")
    assert numbers(parsed) == [""]
    assert "line 1: The received number could be 61 or 45ME" in parsed.messages()[0]


def test_the_number_in_an_adif_comment():
    record = "<call:6>JA2AAA<qso_date:8>20240505<time_on:4>0000<band:3>40m<mode:2>CW"
    assert numbers(read(record + "<comment:15>54ME All Mie 33<eor>")) == ["54ME"]


def test_letters_in_the_column_after_the_number():
    ends = ("59,ME", "54,MEJ", "9,ME", "61,", "62,nice")
    parsed = read("Time,Call,Rcvd,,Band,Mode\n" + "\n".join(f"8:01,JA2AAA,{e},7,CW" for e in ends))
    assert numbers(parsed) == ["59ME", "54MEJ", "09ME", "61", "62"]
    assert parsed.notes["A cell with no heading was passed over."] == [6]


@pytest.mark.parametrize(("others", "side"), [("5961", ("59", "")), ("61", ("", "59"))])
def test_a_bare_59_is_what_the_other_rows_show(others, side):
    parsed = read(f"Time,Call,Band,Mode,Rcvd\n8:00,JA1AAA,7,SSB,{others}\n8:01,JA1BBB,7,SSB,59")
    assert (parsed.qsos[1].rst_rcvd, parsed.qsos[1].rcvd) == side


@pytest.mark.parametrize(
    ("heading", "calls", "gap"),
    [
        ("Station Worked", "JA2AAA", ","),
        ("Station Worked", "JA2AAA", " "),
        ("Call,Worked", "JA2AAA,Y", ","),
        ("Station,Call Worked", "JA1ZZZ,JA2AAA", ","),
    ],
)
def test_a_station_worked_makes_no_listener(heading, calls, gap):
    text = f"Date,Time,{heading},Band,Mode,Sent,Rcvd\n5/5,08:01,{calls},7,CW,59945,59954ME"
    assert rows(text.replace(",", gap)) == ["05-05 08:01 7 CW JA2AAA 599/45 599/54ME"]


@pytest.mark.parametrize("tail", ["54ME 54 3", "599 54ME 54 3", "54ME", "45 599 54ME"])
def test_a_wrapped_row(tail):
    row = "2024-05-05 08:01    7  CW    JA2AAA        599 45 599 54ME" + " 54 3" * (tail[-1] == "3")
    assert rows(row.removesuffix(tail) + "\n" + tail) == ["05-05 08:01 7 CW JA2AAA 599/45 599/54ME"]


@pytest.mark.parametrize(
    ("setup", "day", "times", "days"),
    [
        (AOMORI, "7/27", "2359 500 501", [27, 28, 28]),
        (AOMORI, "7/27", "1500 1100 1510 600", [27, 28, 27, 28]),  # band by band
        (JLRS, "10/5", "1157 1158 2300 1159 1201", [5, 5, 5, 6, 6]),
        (MIE, "5/5", "1100 800", [5, 5]),
    ],
)
def test_a_blank_date_passes_midnight(setup, day, times, days):
    lines = (f"{'' if n else day},{time},JA7AAA,7,CW," for n, time in enumerate(times.split()))
    parsed = read("\n".join(["Date,Time,Call,Band,Mode,Rcvd", *lines]), setup)
    assert [one.jst.day for one in parsed.qsos] == days


@pytest.mark.parametrize("name", ["jarl-r1.0", "jarl-r2.1", "cabrillo"])
def test_a_listener_has_no_power(name):
    listener = submission_of([qso(working="JA1BBB")], replace(MIE, category="XA5"))
    text = export(listener, name).encoded().replace(b"<POWER></POWER>", b"")
    assert b"POWER" not in text and b"POWER" in export(submission_of([qso()]), name).encoded()
