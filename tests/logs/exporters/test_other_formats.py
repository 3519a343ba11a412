"""Cabrillo, ADIF, CSV and paper, read back by programs that are not ours."""

import csv
import io
import re
import subprocess
from dataclasses import replace
from datetime import UTC
from html.parser import HTMLParser

import adif_io
import pytest
from cabrillo.parser import parse_log_text

from logs.exporters.exporting import export
from logs.exporters.spreadsheet import csv_text, safe_cell
from rules.common.errors import NoroshiError
from rules.model.bands import CONTEST_BANDS
from tests.logs.exporters.helpers import submission_of
from tests.support import JLRS, MIE, MIYAGI, qso, require

ABROAD = replace(JLRS, call="K1ZZZ", category="OM", exchange="")
PARTY = [
    qso("JA1AAA", "M", "2024-10-05 12:01", "14", sent="", hz=14_055_400, memo="a <b> c"),
    qso("JA1BBB", "", "2024-10-06 08:59", "430", sent="", operator="K1YYY"),
    qso("JA1CCC", "Y", "2024-10-06 09:00", "1.9", "AM", sent="", unclaimed=True, memo="移動"),
]


def test_cabrillo():
    address = "1 Sample Street, Apartment 12, Exampleville, Massachusetts 00000"
    summary = submission_of(PARTY, ABROAD, name="José Weiß", address=address, sticker="yes")
    log = parse_log_text(export(summary).encoded().decode("ascii"))
    assert (log.callsign, log.name, log.claimed_score) == ("K1ZZZ", "Jose Weiss", 5)
    assert (log.category_operator, log.category_band) == ("SINGLE-OP", "ALL")
    assert (log.category_mode, log.category_power) == ("CW", "LOW")
    assert " ".join(log.address) == address and max(map(len, log.address)) <= 45
    assert "sticker" in log.soapbox[0]
    assert [
        (q.freq, q.mo, f"{q.date:%d %H%M}", q.dx_call, q.dx_exch, q.valid) for q in log.qso
    ] == [
        ("14055", "CW", "05 0301", "JA1AAA", ["599", "M"], True),
        ("432", "CW", "05 2359", "JA1BBB", ["599", "-"], True),
        ("1800", "PH", "06 0000", "JA1CCC", ["59", "Y"], False),
    ]


@pytest.mark.parametrize("setup", [MIE, MIYAGI])
def test_every_category_is_valid_cabrillo(setup):
    bands = set()
    for code in setup.entry().contest.categories:
        text = export(submission_of([], replace(setup, category=code)), "cabrillo").text
        bands.add(parse_log_text(text).category_band)
    assert {"ALL", "160M", "40M", "2M"} <= bands


def test_cabrillo_says_what_it_cannot_hold_and_takes_no_forged_line():
    comments = "hi\nEND-OF-LOG:\nQSO: 7000 CW 2024-10-05 0301 K1ZZZ 599 - JA9XXX 599 M"
    result = export(submission_of(PARTY, ABROAD, name="見本\nCLAIMED-SCORE: 99", comments=comments))
    log = parse_log_text(result.text)
    assert (len(log.qso), log.claimed_score) == (3, 5)
    assert "NAME, ADDRESS" in result.notes[0]


def test_adif():
    result = export(submission_of(PARTY, ABROAD), "adif")
    (first, second, third), header = adif_io.read_from_string(result.encoded().decode("ascii"))
    assert header["ADIF_VER"].startswith("3.1.")
    assert [adif_io.time_on(r) for r in (first, second, third)] == [
        q.time.astimezone(UTC) for q in PARTY
    ]
    expected = {"CALL": "JA1AAA", "BAND": "20m", "FREQ": "14.0554", "MODE": "CW"}
    expected |= {"SRX_STRING": "M", "STATION_CALLSIGN": "K1ZZZ", "COMMENT": "a <b> c"}
    assert {name: first[name] for name in expected} == expected
    assert (second["BAND"], second["OPERATOR"], third["MODE"]) == ("70cm", "K1YYY", "AM")
    assert "1 QSO" in result.notes[0]


def test_every_contest_band_in_cabrillo_and_adif():
    summary = submission_of(
        [qso(band=band, time=f"2024-05-05 08:{n:02}") for n, band in enumerate(CONTEST_BANDS)]
    )
    assert " ".join(q.freq for q in parse_log_text(export(summary, "cabrillo").text).qso) == (
        "1800 3500 7000 14000 21000 28000 50 144 432 1.2G 2.3G 5.7G 10G 10G 24G 47G 75G 134G 241G"
    )
    records, _header = adif_io.read_from_string(export(summary, "adif").text)
    assert " ".join(record["BAND"] for record in records) == (
        "160m 80m 40m 20m 15m 10m 6m 2m 70cm 23cm 13cm 6cm 3cm 3cm 1.25cm 6mm 4mm 2mm 1mm"
    )


def test_a_listeners_log_is_marked():
    heard = qso("JA7AAA", "02C", "2027-01-16 18:01", working="JA1BBB", sent="", rst_sent="")
    summary = submission_of([heard], replace(MIYAGI, category="SWL"))
    log = parse_log_text(export(summary, "cabrillo").text)
    assert (log.category_transmitter, log.qso[0].de_call) == ("SWL", "JA1BBB")
    assert adif_io.read_from_string(export(summary, "adif").text)[0][0]["SWL"] == "Y"
    assert "<td>JA1BBB</td>" in export(summary, "paper").text


def test_csv():
    memo = '=HYPERLINK("x"),三重'
    result = export(submission_of([qso(rcvd="07", memo=memo), qso(rcvd="07")]), "csv")
    data = result.encoded()
    assert data.startswith(b"\xef\xbb\xbf") and result.piped() == data
    rows = csv.DictReader(io.StringIO(data.decode("utf-8-sig"), newline=""))
    dupe, first = sorted(rows, key=lambda row: row["Points"])
    assert (first["Date"], first["Time (JST)"]) == ("2024-05-05", "08:30:00")
    assert (first["Rcvd"], first["Multiplier"], dupe["Reason for 0"]) == ("07\t", "07\t", "dupe")
    assert first["Memo"] + dupe["Memo"] == "'" + memo


@pytest.mark.parametrize("text", ["=1+1", "+1", "-1", "@A1", "＝1+1", " =1", "\t=1", "\r=1", "'=1"])
def test_no_cell_is_a_formula(text):
    assert safe_cell(text).startswith("'")


@pytest.mark.parametrize("text", ["02", "1E5", "1-2", "10-1-12", "1.80", "1/2", "10A", "1" * 16])
def test_text_that_looks_like_a_number_stays_text(text):
    assert safe_cell(text) == text + "\t"


def test_plain_cells_stay_plain():
    assert csv_text([["JA2AAA", "54ME", "599", -3, None]]) == '"JA2AAA","54ME","599","-3",""\n'


class Paper(HTMLParser):
    """Each section's rows as lists of cells, and every element and attribute that is used."""

    def __init__(self, text):
        super().__init__()
        self.sections, self.texts, self.names, self._cell = [], [], set(), False
        self.feed(text)

    def handle_starttag(self, tag, attrs):
        self.names |= {tag, *dict(attrs)}
        if tag == "section":
            self.sections.append([])
            self.texts.append("")
        elif tag == "tr":
            self.sections[-1].append([])
        elif tag in ("td", "th"):
            self.sections[-1][-1].append("")
            self._cell = True

    def handle_endtag(self, tag):
        self._cell &= tag not in ("td", "th")

    def handle_data(self, data):
        if self.texts:
            self.texts[-1] += data
        if self._cell:
            self.sections[-1][-1][-1] += data


def busy_log(count, setup=MIYAGI, **declared):
    """On 7 MHz, with the last QSO a dupe of the first; and one on 430 MHz."""
    calls = [f"JA7A{chr(65 + n // 26)}{chr(65 + n % 26)}" for n in range(count - 1)]
    qsos = [
        qso(call, "02C" if n else "02", f"2027-01-16 {18 + n // 60}:{n % 60:02}", sent="03W")
        for n, call in enumerate([*calls, calls[0]])
    ]
    qsos.append(qso("JA1BBB", "10", "2027-01-16 18:30", "430", "FM", sent="03W"))
    return submission_of(qsos, setup, **declared)


def test_paper_has_the_summary_then_log_sheets_by_band_then_the_dupe_sheet():
    paper = Paper(export(busy_log(100), "paper").text)
    summary, first, second, uhf, _dupes = paper.sections
    assert ["7 MHz", "99", "99", "2"] in summary and ["合計 Total", "100", "101", "3"] in summary
    assert "101 × 3 = 303" in paper.texts[0]
    assert first[1] == ["1", "01/16", "18:00", "JA7AAA", "599 03W", "599 02", "02", "1", "CW", ""]
    assert [row[6] for row in first[1:4]] == ["02", "02C", ""]
    assert (first[-1][1:3], second[-1][1:3], uhf[-1][1:3]) == (["2", "50"], ["0", "49"], ["1", "2"])
    assert second[-2][-3:] == ["0", "CW", "重複 dupe"]
    assert "JA7AAA1\u00a0CW, 100\u00a0CW*" in paper.texts[-1]
    assert len(set(re.findall("JA7A[A-Z]{2}", paper.texts[-1]))) == 99


@pytest.mark.parametrize(("count", "setup"), [(99, MIYAGI), (100, MIE)])
def test_a_dupe_sheet_only_where_it_is_asked_for(count, setup):
    assert "Dupe-check" not in export(busy_log(count, setup), "paper").text


def test_paper_is_self_contained_and_text_stays_text():
    name = "<script>alert(1)</script><img src=x> & co"
    result = export(busy_log(2, name=name), "paper")
    paper = Paper(result.text)
    assert name in paper.texts[0]
    assert not paper.names & {"script", "img", "link", "src", "href"}
    with pytest.raises(NoroshiError, match="always in utf-8"):
        result.encoded("cp932")


def test_paper_prints_one_sheet_on_one_a4_page(tmp_path):
    chromium, pdfinfo = require("chromium", "chromium"), require("pdfinfo", "poppler-utils")
    page, pdf = tmp_path / "log.html", tmp_path / "log.pdf"
    page.write_bytes(export(busy_log(100), "paper").encoded())
    options = ["--headless", "--no-sandbox", "--disable-gpu", "--disable-background-networking"]
    command = [chromium, *options, f"--print-to-pdf={pdf}", page]
    subprocess.run(command, check=True, capture_output=True, timeout=120)
    info = subprocess.run([pdfinfo, pdf], check=True, capture_output=True, text=True).stdout
    assert re.search(r"Pages: +5\n", info) and "(A4)" in info
