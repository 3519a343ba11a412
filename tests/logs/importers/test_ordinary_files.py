"""Ordinary files in which a wrong reading lies beside the right one, from `tests/cases/import`."""

import csv
from dataclasses import replace

import pytest

from logs.journal.logbook import Logbook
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
