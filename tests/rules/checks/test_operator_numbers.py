"""One operator of a multi-operator entry who sends two numbers."""

from dataclasses import replace

import pytest

from logs.journal.entry_settings import EntrySettings
from rules.checks.operators import operator_findings
from tests.support import MIE, make_book, qso

CLUB = replace(MIE, category="XA4")
FIELD_DAY = EntrySettings("field-day", 2026, "JA1YAA/1", "XMA", "10M,100110M")


def log_of(rows):
    """Each row is `OPERATOR NUMBER BAND`, with - for no operator."""
    cells = [row.split() for row in rows.split(", ")]
    return [
        qso(f"JA3AA{chr(65 + n)}", time=f"2024-05-05 08:{n:02}", band=band, sent=sent)._replace(
            operator=who.strip("-")
        )
        for n, (who, sent, band) in enumerate(cells)
    ]


@pytest.mark.parametrize(
    ("setup", "rows", "listed", "found"),
    [
        (CLUB, "JA2AAA 25ME 7, JA2BBB 52ME 7, JA2AAA 25ME 21", "", []),
        (CLUB, "JA2AAA 25ME 7, JA2BBB 30ME 7, JA2AAA/2 52ME 21", "", ["52ME"]),
        (CLUB, "JA2AAA 52ME 7, JA2AAA 25ME 7, JA2AAA 25ME 7", "", ["52ME"]),
        (CLUB, "- 25ME 7, - 30ME 7, JA2BBB 52ME 7", "JA2BBB", []),
        (CLUB, "- 25ME 7, - 30ME 7", "JA2AAA、三重花子", []),
        (CLUB, "- 25ME 7, - 30ME 7, - 52ME 7", "JA2AAA/2（2アマ）、JA2BBB", ["the log"]),
        (FIELD_DAY, "JA1AAA 10M 7, JA1AAA 10L 430, JA1AAA 100110P 2400", "", []),
        (FIELD_DAY, "JA1AAA 10M 7, JA1AAA 11M 430", "", ["11M"]),
    ],
)
def test_an_operator_keeps_to_one_number(setup, rows, listed, found):
    findings = operator_findings(setup.entry(), log_of(rows), {"operators": listed})
    changed = [f for f in findings if f.kind == "sent_changed"]
    assert [f.qso.sent if f.qso else "the log" for f in changed] == found


def test_check_and_results_both_report_it(noroshi, tmp_path):
    path = make_book(tmp_path, CLUB, log_of("JA2AAA 25ME 7, JA2BBB 30ME 7, JA2AAA 52ME 7")).path
    assert "JA2AAA sent 52ME, but 25ME at 05-05 08:00" in noroshi("check", path, status=1).out
    for name in ("jarl-r2.1", "jarl-r1.0", "adif"):
        noroshi("export", path, "--format", name, "-o", "JA2ZZZ.txt")
        results = noroshi(
            *("results", "--contest", "all-mie-33", "--year", 2024, "--json", "JA2ZZZ.txt"),
            *("--set", "JA2ZZZ.txt", "category=XA4"),
        )
        assert '"sent_changed"' in results.out, name
