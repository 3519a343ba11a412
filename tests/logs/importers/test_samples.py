"""Files that other programs wrote, against the counts that came with them."""

import re

import pytest

from tests.logs.importers.helpers import brief, read
from tests.support import SAMPLES, needs_samples

pytestmark = needs_samples


def listed():
    if not SAMPLES.is_dir():
        return []
    text = (SAMPLES / "SOURCES.md").read_text(encoding="utf-8")
    return re.findall(r"(?m)^\| `([^`]+)` \|.*\| (\d+) \| (\w+) \| (\w+) \|", text)


def sample(name):
    return read((SAMPLES / name).read_bytes())


def test_every_log_is_listed():
    logs = {path.name for path in SAMPLES.iterdir() if path.is_file()} - {"SOURCES.md"}
    assert {name for name, *_rest in listed()} == logs


@pytest.mark.parametrize(("name", "count", "first", "last"), listed())
def test_count_and_first_and_last_call(name, count, first, last):
    parsed = sample(name)
    assert parsed.unreadable == []
    assert (len(parsed.qsos), parsed.qsos[0].call, parsed.qsos[-1].call) == (
        int(count),
        first,
        last,
    )


def test_one_log_in_three_formats_and_two_zones():
    text, binary, cabrillo = map(
        sample, ("jarl-r10-zlogall-ja8.em", "zlog-ja8.zlox", "cabrillo-zlog-ja8.cbr")
    )
    assert list(map(brief, binary.qsos)) == list(map(brief, cabrillo.qsos))
    assert [brief(q).removeprefix("X ") for q in binary.qsos] == list(map(brief, text.qsos))
    assert sum(qso.unclaimed for qso in binary.qsos) == 1
    assert (text.call, text.claimed_score) == ("JR8PPG", 108402)
    assert sum(text.claimed_points.values()) == 1246


def test_adif_and_hamlog_agree_on_time_band_and_call():
    adif, hamlog = (
        [brief(qso).split()[:5] for qso in sample(name).qsos]
        for name in ("n1mm-sccrtty.adi", "hamlog-sccrtty.csv")
    )
    assert adif == hamlog
    assert adif[0][:3] == ["08-25", "21:05", "14"]
    assert sample("n1mm-sccrtty.adi").qsos[0].rcvd == "1995"


def test_ctestwin_and_zlog_text_agree():
    def fields(qso):
        return f"{qso.jst:%m-%d %H:%M}", qso.band, qso.mode, qso.call, qso.rst_rcvd, qso.rcvd

    binary = [fields(q) for q in sample("ctestwin-allja1.lg8").qsos if q.mode[:2] != "FT"]
    assert sorted(binary) == sorted(map(fields, sample("zlog-text-allja1.txt").qsos))


def test_blank_numbers_do_not_shift_the_fields():
    numbers = [(qso.sent, qso.rcvd) for qso in sample("jarl-r10-ctestwin.txt").qsos]
    assert numbers[:5] == [("11L", "25H"), ("", "P"), ("P", ""), ("P", "P"), ("", "")]


def test_rows_marked_invalid_in_a_utc_log():
    parsed = sample("zlog-utc-wpx.zlox")
    assert sum(qso.unclaimed for qso in parsed.qsos) == 3
    # The first record holds 45057.53569 days, which is 12:51 on 11 May 2023.
    assert parsed.qsos[0].time.isoformat()[:16] == "2023-05-11T12:51"


def test_an_exchange_with_no_report_is_all_number():
    first = sample("cabrillo-n1mm-yarc.log").qsos[0]
    assert (first.rst_sent, first.sent, first.rst_rcvd, first.rcvd) == ("", "19NY", "", "045FL")
