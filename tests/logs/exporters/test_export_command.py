"""`noroshi export`, as an operator meets it."""

from dataclasses import replace

from tests.logs.importers.helpers import read
from tests.support import MIE, MIYAGI, make_book, qso


def test_export_keeps_advice_and_the_check_off_standard_output(noroshi, tmp_path):
    run = noroshi("export", make_book(tmp_path, MIE, [qso(), qso("JA1BBB", "5X")]).path)
    assert run.out.startswith("<SUMMARYSHEET") and run.out.endswith("</LOGSHEET>\n")
    for expected in ("log-contest@jarl-mie.com", "Subject: JA2ZZZ", "2024-05-31", "E-mail"):
        assert expected in run.err
    assert "noroshi check" in run.err


def test_export_refuses_what_it_cannot_do(noroshi, tmp_path):
    log = make_book(tmp_path).path
    assert "Did you mean cabrillo?" in noroshi("export", log, "--format", "cabrilo", status=1).err
    for encoding in ("klingon", "base64", "undefined"):
        assert encoding in noroshi("export", log, "--encoding", encoding, status=1).err
    assert "is a journal" in noroshi("export", log, "-o", log, status=1).err


def test_a_single_band_and_1200up_are_two_files(noroshi, tmp_path):
    qsos = [
        qso("JA7AAA", "02C", "2027-01-16 18:01", sent="03W"),
        qso("JA7BBB", "02W", "2027-01-16 18:02", "1200", "FM", sent="03W"),
    ]
    log = make_book(tmp_path, replace(MIYAGI, category="7"), qsos).path
    noroshi("export", log, "-o", "entry.txt")
    sheets = [read((tmp_path / n).read_bytes(), MIYAGI) for n in ("entry.txt", "entry-1200UP.txt")]
    assert [(s.category_code, s.claimed_score, [q.call for q in s.qsos]) for s in sheets] == [
        ("7", 1, ["JA7AAA"]),
        ("1200UP", 3, ["JA7BBB"]),
    ]
    piped = noroshi("export", log)
    assert piped.out.count("<SUMMARYSHEET") == 1 and "--category 1200UP" in piped.err
