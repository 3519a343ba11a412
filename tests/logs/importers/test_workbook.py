"""Excel workbooks: as programs write them, and ones that are made to swell."""

import io
import subprocess
import sys
import zipfile
from datetime import date, time

import openpyxl
import pytest
from openpyxl.utils.datetime import MAC_EPOCH

from logs.importers import workbook
from rules.common.errors import NoroshiError
from tests.logs.importers.helpers import read, rows

USUAL = "schemas.openxmlformats.org/{}/2006"
STRICT = "purl.oclc.org/ooxml/{}"
HEADINGS = ["日付", "時刻", "バンド", "モード", "コールサイン", "受信"]
QSO = "05-05 08:01 1.9 CW JA2AAA / /07"


def make_workbook(prologue="", before="", after="", row=5, listed=1, namespace=USUAL):
    """Headings in row 2, with furigana, and one QSO. `before` and `after` surround the rows."""
    main = f'xmlns="http://{namespace.format("spreadsheetml")}/main"'
    links = f"http://{namespace.format('officeDocument')}/relationships"
    package = "http://schemas.openxmlformats.org/package/2006"
    kind = "application/vnd.openxmlformats-officedocument.spreadsheetml"
    strings = "".join(f"<si><t>{word}</t><rPh><t>ヨミ</t></rPh></si>" for word in [*HEADINGS, "CW"])
    strings += '<si><r><t>JA2</t></r><r><rPr><family val="99"/></rPr><t>AAA</t></r></si>'
    heading = "".join(f'<c r="{c}2" t="s"><v>{n}</v></c>' for n, c in enumerate("ABCDFG"))
    cells = (
        f'<c r="A{row}"><v>45417</v></c><c r="B{row}"><v>0.33402777777777781</v></c>'
        f'<c r="C{row}"><v>1.8999999999999999</v></c><c r="D{row}" t="s"><v>6</v></c>'
        f'<c r="F{row}" t="s"><v>7</v></c><c r="G{row}"><f>3+4</f><v>7</v></c>'
    )
    sheets = "".join(f'<sheet name="S{n}" sheetId="{n + 1}" r:id="one"/>' for n in range(listed))
    parts = {
        "[Content_Types].xml": (
            f'<Types xmlns="{package}/content-types">'
            f'<Override PartName="/xl/workbook.xml" ContentType="{kind}.sheet.main+xml"/>'
            f'<Override PartName="/xl/sharedStrings.xml" ContentType="{kind}.sharedStrings+xml"/>'
            "</Types>"
        ),
        "xl/_rels/workbook.xml.rels": (
            f'<Relationships xmlns="{package}/relationships">'
            f'<Relationship Id="one" Type="{links}/worksheet" Target="worksheets/sheet1.xml"/>'
            "</Relationships>"
        ),
        "xl/workbook.xml": (
            f'<workbook {main} xmlns:r="{links}"><sheets>{sheets}</sheets><definedNames>'
            '<definedName name="_xlnm.Print_Titles" localSheetId="0">#N/A</definedName>'
            "</definedNames></workbook>"
        ),
        "xl/sharedStrings.xml": f"{prologue}<sst {main}>{strings}</sst>",
        "xl/worksheets/sheet1.xml": (
            f'<?xml version="1.0"?>\n<worksheet {main}>{before}<sheetData>'
            f'<row r="2">{heading}</row><row r="{row}">{cells}</row></sheetData>{after}</worksheet>'
        ),
    }
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as book:
        for name, xml in parts.items():
            book.writestr(name, xml)
    return data.getvalue()


def test_workbook():
    assert rows(make_workbook()) == [QSO]
    assert list(read(make_workbook()).lines.values()) == [5]


@pytest.mark.parametrize(
    "oddity",
    [
        {"namespace": STRICT},
        {"before": '<dimension ref="A1"/>'},
        {"before": '<sheetPr synchVertical="1"/>'},
        {
            "after": '<autoFilter ref="A2:G5"><filterColumn colId="0"><customFilters>'
            '<customFilter operator="notEqual" val=" "/></customFilters>'
            "</filterColumn></autoFilter>"
        },
        {"row": 1_048_576},
    ],
    ids=["strict", "wrong size", "unknown setting", "filter", "last row"],
)
def test_nothing_but_the_cells_matters(oddity):
    assert rows(make_workbook(**oddity)) == [QSO]


@pytest.mark.parametrize("setting", [{}, {"epoch": MAC_EPOCH}, {"iso_dates": True}], ids=str)
def test_formatted_dates_and_a_sheet_with_no_log(setting):
    book, data = openpyxl.Workbook(), io.BytesIO()
    for name, value in setting.items():
        setattr(book, name, value)
    book.active.append(["A cover page"])
    book.create_sheet()
    log = book.create_sheet()
    log.append([*HEADINGS, "無効"])
    log.append([date(2024, 5, 5), time(8, 1), 1.9, "CW", "JA2AAA", 7, False])
    log.append([date(2024, 5, 5), 802, 7, "CW", "JA2BBB", 61, True])
    log["B3"].number_format = "hh:mm"
    book.save(data)
    assert rows(data.getvalue()) == [QSO, "X 05-05 08:02 7 CW JA2BBB / /61"]
    assert [note for note in read(data.getvalue()).notes if "Sheet" in note] == [
        "Sheet 1 holds no log."
    ]


def test_a_workbook_that_would_swell_is_refused(monkeypatch):
    monkeypatch.setattr(workbook, "MAX_FILE", 1 << 20)
    monkeypatch.setattr(workbook, "MAX_LINES", 10_000)
    with pytest.raises(NoroshiError, match="unpacks to more than the limit of 1 MB"):
        read(make_workbook(" " * (1 << 20)))
    for trick in (
        {"prologue": '<!DOCTYPE sst [<!ENTITY a "b">]>'},
        {"row": 10**9},
        {"listed": 5000},
    ):
        with pytest.raises(NoroshiError, match="not an Excel workbook"):
            read(make_workbook(**trick))


def test_openpyxl_is_loaded_only_for_a_workbook():
    code = "import sys, logs.importers.importing, tui.cli.results; print('openpyxl' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "False\n"
