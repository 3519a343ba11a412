"""Tables of contests whose numbers are serials, names, grid squares or shaped like calls."""

import pytest

from logs.importers.detect import read_bytes
from logs.importers.read_options import ReadOptions
from logs.journal.entry_settings import EntrySettings
from tests.logs.importers.helpers import read

CALLS = ("JF2XYW", "JH3GUO", "JA3LLX", "JF3NQF")


def numbers(contest, start, heading, *rows, delimiter=","):
    """Returns the sent and received numbers. Each row follows a date, time, band, mode and call."""
    day, hour, band, mode = start.split()
    lines = [f"Date,Time,Band,Mode,Call,{heading}"] if heading else []
    for n, (call, row) in enumerate(zip(CALLS, rows, strict=True)):
        lines.append(f"2026-{day},{hour}{13 * n + 3:02},{band},{mode},{call},{row}")
    settings = EntrySettings(contest, 2026, "JA1AAA", "CHECKLOG", "")
    parsed = read("\n".join(lines).replace(",", delimiter), settings)
    assert [f"{qso.jst:%H}" for qso in parsed.qsos] == [hour] * len(rows)
    return " ".join(f"{qso.sent}>{qso.rcvd}" for qso in parsed.qsos)


@pytest.mark.parametrize("heading", ["", "Got"])
def test_a_number_that_is_shaped_like_a_call(heading):
    found = numbers("kyoto", "02-07 20 3.5 CW", heading, "W07AB", "C05TK", "W02YN", "OSKN")
    assert found == ">W07AB >C05TK >W02YN >OSKN"


def test_serials_in_no_order_are_the_received_ones():
    rows = "599,066", "599,033", "599,102", "599,008"
    assert numbers("all-ja0-7", "03-08 08 7 CW", "受,相手NR", *rows) == ">066 >033 >102 >008"


def test_sent_serials_are_not_times_in_utc():
    rows = (f"599,00{n},599,{rcvd},{n},1" for n, rcvd in enumerate(("020", "085", "076", "011"), 1))
    assert numbers("all-ja0-7", "03-08 08 7 CW", "", *rows) == "001>020 002>085 003>076 004>011"


@pytest.mark.parametrize("heading", ["", "RST,Name,Note", "受信RST,受信ナンバー,備考"])
def test_names_in_any_script_beside_remarks(heading):
    rows = "59,HIRO,", "59,ケン,tnx", "59,山田,QSB", "59,たろう,tnx"
    assert numbers("qso-party", "01-02 10 7 SSB", heading, *rows) == ">HIRO >ケン >山田 >たろう"


def test_a_place_and_a_name_under_an_unknown_heading():
    rows = "朝日町/モリ", "立山町/ABE", "大分県/サトウ", "高岡市/KEN"
    found = numbers("toyama-emergency", "01-10 20 144 FM", "Got", *rows)
    assert found == " ".join(f">{row}" for row in rows)


def test_a_grid_square_behind_a_report_in_db():
    rows = "-10 PM95", "+03 PM74", "-21 QM05", "-07 PM85"
    assert numbers("all-okayama-ft", "09-06 10 7 FT8", "GL", *rows) == ">PM95 >PM74 >QM05 >PM85"


def test_a_count_of_the_rows_after_the_number_is_no_prefecture():
    rows = "01036C,1,1", "31,2,1", "01036C,3,1", "24,4,1"
    found = numbers("okhotsk", "07-18 19 7 CW", "", *rows, delimiter="\t")
    assert found == ">01036C >31 >01036C >24"


def test_names_that_repeat_are_still_the_received_ones():
    entry = EntrySettings("qso-party", 2026, "JA1AAA", "30", "TARO").entry()
    names = ["HIRO", "HIRO", "KEN", "KEN"]
    rows = (f"2026-01-02,10:00,7,SSB,{c},{n},tnx" for c, n in zip(CALLS, names, strict=True))
    data = "\n".join(["Date,Time,Band,Mode,Call,Name,Note", *rows]).encode()
    parsed = read_bytes(data, "file", entry.contest, entry.edition, ReadOptions(entry=entry))
    assert [qso.rcvd for qso in parsed.qsos] == names
