"""The shipped rule files against the organisers' sheets."""

import csv
import unicodedata
from datetime import date

import pytest

from rules.checks.examples import run_examples
from rules.loader.catalog import FOLDER, current_edition, read_builtin, rule_sets, rules_of_year
from rules.loader.lint import lint_rules
from rules.loader.toml_table import TomlTable
from rules.scoring.scorer import Scorer, ZeroReason
from tests.rules.helpers import at, entry
from tests.support import ROOT, SAMPLES, jst

FILES = sorted(FOLDER.glob("*.toml"))
REFERENCE = SAMPLES.parent / "reference"
needs_tables = pytest.mark.skipif(not REFERENCE.is_dir(), reason="the source tables are absent")


def rules(contest, year):
    return rules_of_year(rule_sets(contest), year)


def each(*pieces):
    """Every code made of one word from each piece; `_` is the empty word."""
    codes = [""]
    for piece in pieces:
        codes = [code + word.strip("_") for code in codes for word in piece.split()]
    return set(codes)


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.name)
def test_a_files_worked_examples_hold(path):
    file = TomlTable.parse(path.read_text(encoding="utf-8"), path.name)
    contest = read_builtin(path)
    outcomes = run_examples(contest, file)
    assert outcomes
    assert [failure for outcome in outcomes for failure in outcome.failures] == []
    assert contest.id == path.name.partition(".")[0]
    assert lint_rules(contest, contest.edition(contest.years[0])) == []


@pytest.mark.parametrize("path", [*FILES, FOLDER.parent / "tables/areas.tsv"], ids=lambda p: p.name)
def test_no_name_has_a_character_of_disputed_width(path):
    text = path.read_text(encoding="utf-8")
    assert [c for c in text if unicodedata.east_asian_width(c) == "A"] == []


def test_no_contest_is_named_in_the_engine():
    code = " ".join(path.read_text().lower() for path in (ROOT / "rules").rglob("*.py"))
    assert [name for name in ("aomori", "miyagi", "jlrs", "acag", "mie-33") if name in code] == []


ALL_JA = (
    each("P", "A 19 35 7 21 28 50 N MA")
    | each("C X", "A 19 35 7 14 21 28 50", "H M P")
    | each("C X", "S MAH MAM M2H M2M")
    | {"XMJ", "XSWL"}
)
UHF = "144 430 1200 2400 5600 10G"
CODES = {
    ("all-mie-33", 2024): each("X C", "A C D", "1 4 5 2-1.9 2-3.5 2-7 2-21 2-50 2-144")
    | each("XB1 CB1 XA3 XC3 XD3"),
    ("all-mie-33", 1998): each("X C", "1 2 3 4 5 6 7 8 9 10 11 12 13"),
    ("all-aomori", 2024): each("A X C W", "35 7 14 21 28 50 144 430 1200 MH MV MO")
    | each("A X", "MN CS YL MS"),
    ("all-miyagi", 2025): each("_ X", "CA FA Jr 1.8 3.5 7 14 21 28 50 144 430 1200UP SWL FC"),
    ("jlrs-party-cw", 2024): {"OM", "YL"},
    ("jlrs-party-phone", 2024): {"OM", "YL"},
    ("all-ja", 2026): ALL_JA,
    ("acag", 2026): ALL_JA | each("C X", UHF),
    ("6m-and-down", 2026): each("PA PN PD PMA XMJ XSWL") | each("C X", f"A 50 {UHF} S P MA"),
    ("field-day", 2026): each("PA PN PMA XMJ XSWL")
    | each("C X", f"A 19 35 7 14 21 28 50 {UHF} S P AR MA M2"),
}


@pytest.mark.parametrize(("contest", "year"), CODES)
def test_the_category_codes_are_the_sheets(contest, year):
    found = rules(contest, year)
    check_log = "CHKLOG" if contest == "all-miyagi" else "CHECKLOG"
    assert set(found.categories) == CODES[contest, year] | {check_log}
    assert found.category("checklog").code == check_log


PHONE = "SSB FM AM"


@pytest.mark.parametrize(
    ("contest", "year", "code", "classes", "bands", "modes"),
    [
        ("all-mie-33", 2024, "CC2-1.9", "native", "1.9", "CW"),
        ("all-mie-33", 2024, "XD2-144", "outside", "144", f"CW {PHONE}"),
        ("all-mie-33", 1998, "X2", "inside", "1.9 3.5 7", f"CW {PHONE}"),
        ("all-mie-33", 1998, "C9", "outside", "14 21 28", "CW"),
        ("all-mie-33", 1998, "C10", "outside", "50 144 430 1200", "CW"),
        ("all-aomori", 2024, "WMH", "outside", "3.5 7 14 21 28", "CW"),
        ("all-aomori", 2024, "AMV", "inside", "50 144 430 1200", f"CW {PHONE}"),
        ("all-aomori", 2024, "C35", "inside", "3.5", "CW"),
        ("all-miyagi", 2025, "X1.8", "outside", "1.9", f"CW {PHONE}"),
        ("all-ja", 2026, "PA", "any", "1.9 3.5 7 21 28 50", PHONE),
        ("all-ja", 2026, "C19P", "any", "1.9", "CW"),
        ("acag", 2026, "C10G", "any", "10.1G 10.4G 24G 47G 77G 135G 249G", "CW"),
        ("6m-and-down", 2026, "X430", "any", "430", f"CW {PHONE} DV C4FM DMR"),
    ],
)
def test_a_category_has_its_class_bands_and_modes(contest, year, code, classes, bands, modes):
    category = rules(contest, year).category(code)
    assert category.classes == (classes,)
    assert (category.bands, category.modes) == (set(bands.split()), set(modes.split()))


@pytest.mark.parametrize(
    ("contest", "year", "start", "deadline", "confirmed"),
    [
        ("all-mie-33", 1998, "08-08", "08-31", True),
        ("all-mie-33", 2027, "05-05", "05-31", False),
        ("all-aomori", 2024, "07-27", "08-05", True),
        ("all-miyagi", 2025, "01-18", "02-03", True),
        ("all-miyagi", 2027, "01-16", "02-01", False),
        ("jlrs-party-phone", 2024, "09-28", "10-27", False),
        ("jlrs-party-cw", 2025, "10-04", None, True),
        ("jlrs-party-cw", 2027, "10-02", None, False),
        ("all-ja", 2027, "04-24", "05-05", False),
        ("6m-and-down", 2027, "07-03", "07-14", False),
        ("field-day", 2027, "08-07", "08-18", False),
        ("acag", 2026, "10-10", "10-21", True),
        ("acag", 2027, "10-09", "10-20", False),
    ],
)
def test_an_editions_dates(contest, year, start, deadline, confirmed):
    edition = rules(contest, year).edition(year)
    assert edition.start == date.fromisoformat(f"{year}-{start}")
    assert edition.deadline == (deadline and date.fromisoformat(f"{year}-{deadline}"))
    assert edition.confirmed is confirmed


@pytest.mark.parametrize(
    ("now", "year", "number"),
    [
        ("2026-12-21 12:00", 2027, 48),
        ("2027-01-17 12:59", 2027, 48),
        ("2027-01-17 13:00", 2028, 49),
    ],
)
def test_the_edition_is_the_one_running_else_the_next(now, year, number):
    edition = current_edition(rule_sets("all-miyagi"), jst(now))[1]
    assert (edition.year, edition.number) == (year, number)


@pytest.mark.parametrize(
    ("station", "rcvd", "band", "windows"),
    [
        (("all-mie-33", 2024, "XA1", "25ME"), "30", "7", [(8, 12)]),
        (("all-mie-33", 1998, "X1", "25MIE"), "30", "7", [(21, 24), (30, 36)]),
        (("all-mie-33", 1998, "X13", "00MIE"), "30", "7", [(30, 36)]),
        (("all-aomori", 2024, "AMO", "0201"), "10", "7", [(15, 24), (29, 36)]),
        (("all-miyagi", 2025, "FA", "01W"), "10", "430", [(18, 36)]),
        (("all-miyagi", 2025, "FA", "01W"), "10", "1200", [(18, 37)]),
        (("jlrs-party-cw", 2024, "OM", ""), "M", "7", [(12, 36)]),
        (("acag", 2026, "XAM", "1002M"), "2002M", "7", [(21, 45)]),
        (("field-day", 2026, "XA", "10M"), "20M", "7", [(21, 39)]),
    ],
)
def test_the_first_and_last_minutes(station, rcvd, band, windows):
    mine = entry(*station)
    for begins, ends in windows:
        hours = (begins - 1 / 60, begins, ends - 1 / 60, ends)
        verdicts = [Scorer(mine).preview(at(mine, h, "JA2AAA", rcvd, band))[0] for h in hours]
        assert [verdict.zero_reason is None for verdict in verdicts] == [False, True, True, False]


@pytest.mark.parametrize(
    ("station", "hours", "points"),
    [
        (("all-mie-33", 2024, "XA1", "25ME"), 9, {"30ME": 3, "30MEJ": 1, "30": 1}),
        (("all-mie-33", 2024, "XB1", "00ME"), 9, {"30ME": 3, "30MEJ": 1, "30": 1}),
        (("all-mie-33", 2024, "XC1", "25MEJ"), 9, {"30ME": 3, "30MEJ": 1, "30": 1}),
        (("all-mie-33", 2024, "XD1", "25"), 9, {"30ME": 3, "30MEJ": 1, "30": ZeroReason.CLASS}),
        (("all-mie-33", 1998, "X12", ""), 22, {"30MIE": 1, "30": ZeroReason.CLASS}),
        (
            ("all-aomori", 2024, "XMO", "10"),
            16,
            {"0210": 1, "0211": 2, "0217": 3, "11": ZeroReason.CLASS},
        ),
        (("all-miyagi", 2025, "SWL", ""), 19, {"02GO": 1, "02": 1, "2": ZeroReason.NUMBER}),
        (("jlrs-party-cw", 2024, "OM", ""), 13, {"M": 5, "Y": 1, "": ZeroReason.CLASS}),
        (("jlrs-party-cw", 2024, "YL", "Y"), 13, {"M": 5, "Y": 5, "": 1}),
        (("jlrs-party-cw", 2024, "YL", "M"), 13, {"M": 5, "Y": 5, "": 1}),
        (("all-ja", 2026, "XSWL", ""), 22, {"48P": 1, "114H": 1, "10X": ZeroReason.NUMBER}),
    ],
)
def test_points_by_both_classes(station, hours, points):
    mine = entry(*station)
    qsos = {number: at(mine, hours, "JA2AAA", number, working="JA3BBB") for number in points}
    verdicts = {number: Scorer(mine).preview(qso)[0] for number, qso in qsos.items()}
    assert {number: v.zero_reason or v.points for number, v in verdicts.items()} == points


def test_the_multipliers_that_each_side_can_get():
    def sizes(*station, band="7"):
        mine = entry(*station)
        return [len(mine.multiplier_values(m, band)) for m in mine.multipliers_on(band)]

    assert sizes("all-aomori", 2024, "AMO", "0201") == [40, 60]
    assert sizes("all-aomori", 2024, "XMO", "10") == [40]
    assert sizes("all-miyagi", 2025, "FA", "01W") == [39, 60]
    assert sizes("all-mie-33", 2024, "XD1", "25") == [100]
    assert sizes("field-day", 2026, "XA", "10M") == [61]
    assert sizes("field-day", 2026, "XA", "10M", band="2400") == [0]


def test_city_numbers_are_grouped_by_prefecture():
    mine = entry("acag", 2026, "XAM", "1002M")
    groups = [mine.multiplier_group(mine.multipliers[0], n) for n in ("010101", "10002", "4701")]
    assert groups == ["Hokkaido", "Tokyo", "Okinawa"]


def table(name):
    text = (REFERENCE / name).read_text(encoding="utf-8")
    return list(csv.DictReader(text.splitlines(), delimiter="\t"))


@needs_tables
@pytest.mark.parametrize("name", ["aomori", "miyagi"])
def test_the_municipalities_are_those_of_the_source_table(name):
    codes = rules(f"all-{name}", 2026).exchange.parts["municipality"].codes
    rows = table(f"{name}.tsv")
    assert {code: found.name.ja for code, found in codes.items()} == {
        row["code"]: row["name_ja"] for row in rows
    }
    if name == "aomori":
        assert [code.kind for code in codes.values()] == [row["kind"] for row in rows]


@needs_tables
def test_every_real_city_number_has_the_form():
    exchange = rules("acag", 2026).exchange
    rows = table("jcc-jcg-ku.tsv")
    assert len(rows) > 1000
    assert [row for row in rows if not exchange.number(row["code"] + "M")] == []
