"""Other years, recommended segments, earned coefficients and numbers that may change."""

from dataclasses import replace
from decimal import Decimal

import pytest

from logs.journal.summary_fields import declaration_prompts
from rules.checks.copy_errors import miscopied_calls
from rules.checks.eligibility import station_findings
from rules.checks.qso_checks import rule_breaches
from rules.checks.sent_numbers import changed_sent_numbers
from rules.loader.codes import expand_range
from rules.scoring.scorer import Scorer
from tests.rules.helpers import at, entry, own_entry

EARNED = """
rules_of = 2026
categories = [{ code = "ALL" }, { code = "TEAM", multi_operator = true }]
[coefficient]
earned = [
  { factor = 1.5, licensed_since = 2024-02-05, single_operator = true },
  { factor = 2.5, max_age = 18, single_operator = true, declare = "birth_date" },
]
"""


@pytest.mark.parametrize(
    ("written", "codes"),
    [
        ("16001F-16001I", "16001F 16001G 16001H 16001I"),
        ("Ｇ０８Ｄ～Ｇ０８Ｅ", "G08D G08E"),
        ("09W-11W", "09W 10W 11W"),
        ("AA-AC", "AA AB AC"),
    ],
)
def test_a_range_may_end_in_a_letter(written, codes):
    assert expand_range(written, 100) == codes.split()


@pytest.mark.parametrize("written", ["16001I-16001F", "16001F-16003I", "01W-05C"])
def test_a_range_runs_upwards_in_one_place(written):
    with pytest.raises(ValueError, match="not a range"):
        expand_range(written, 100)


def test_a_condition_takes_a_range_with_letters():
    mine = own_entry('points = [{ received = { town = "A1-A2" }, points = 5 }, { points = 1 }]')
    previews = (Scorer(mine).preview(at(mine, 10, "JA1AAA", town)) for town in ("A2", "B1"))
    assert [verdict.points for verdict, _gain in previews] == [5, 1]


@pytest.mark.parametrize(
    ("station", "used"),
    [
        (("all-ja", 2023, "XAM", "10M"), 2026),
        (("all-ja", 2026, "XAM", "10M"), None),
        (("all-mie-33", 2015, "XA1", "25ME"), 2024),
        (("all-mie-33", 2030, "XA1", "25ME"), 2026),
        (("all-mie-33", 1995, "X1", "25MIE"), 1998),
    ],
)
def test_another_year_is_usable_and_says_whose_rules_it_has(station, used):
    notes = [note.en for note in entry(*station).unconfirmed if "may differ" in note.en]
    wanted = f"The rules of {station[1]} may differ. Those of {used} are used."
    assert notes == ([wanted] if used else [])


@pytest.mark.parametrize(
    ("station", "level"),
    [
        (("all-mie-33", 2024, "XA1", "25ME"), "warning"),
        (("all-mie-33", 2026, "XA1", "25ME"), "warning"),
        (("all-ja", 2026, "XAM", "10M"), "error"),
        (("all-ja", 2014, "XAM", "10M"), "warning"),
    ],
)
def test_leaving_a_segment_is_an_error_only_where_it_is_known_to_bind(station, level):
    mine = entry(*station)
    (finding,) = rule_breaches(mine, [at(mine, 9, "JA2AAA", "30", hz=7_005_000)])
    assert (finding.kind, finding.level.value) == ("segment", level)


@pytest.mark.parametrize(
    ("station", "numbers", "is_suspect"),
    [
        (("jlrs-party-cw", 2024, "OM", ""), ("M", "Y"), False),
        (("jlrs-party-cw", 2024, "OM", ""), ("M", "M"), True),
        (("all-mie-33", 2024, "XA1", "25ME"), ("54", "54ME"), False),
        (("all-mie-33", 1998, "X1", "25MIE"), ("54MIE", "54"), False),
        (("all-ja", 2026, "XAM", "10M"), ("20H", "20P"), False),
    ],
)
def test_a_similar_call_is_suspect_only_with_the_same_number(station, numbers, is_suspect):
    mine = entry(*station)
    qsos = [at(mine, 9, "JA1KAA", numbers[0], band) for band in ("7", "21")]
    qsos.append(at(mine, 10, "JA1KAB", numbers[1]))
    assert bool(list(miscopied_calls(mine, qsos))) is is_suspect


@pytest.mark.parametrize(("text", "count"), [("", 1), ("number_may_change = true", 0)])
def test_the_rules_may_let_the_own_number_change(text, count):
    mine = own_entry(text)
    qsos = [at(mine, 10, "JA1AAA", "10"), at(mine, 11, "JA1BBB", "10", sent="A2")]
    assert len(list(changed_sent_numbers(mine, qsos))) == count


@pytest.mark.parametrize(
    ("category", "declared", "factor", "level"),
    [
        ("ALL", {}, "1", None),
        ("ALL", {"birth_date": "2008-03-14"}, "2.5", None),
        ("ALL", {"birth_date": "2008-03-13"}, "1", None),
        ("ALL", {"age": "18", "licence_date": "2026-01-01"}, "2.5", None),
        ("ALL", {"licence_date": "2025-02-05"}, "1.5", None),  # a year later than written
        ("ALL", {"licence_date": "2025-02-04"}, "1", None),
        ("TEAM", {"age": "15"}, "1", None),
        ("TEAM", {"age": "15", "coefficient": "2.5"}, "2.5", "error"),
        ("ALL", {"age": "40", "coefficient": "2.5"}, "2.5", "error"),
        ("ALL", {"age": "15", "coefficient": "1"}, "1", "warning"),
    ],
)
def test_a_coefficient_follows_from_the_declarations(category, declared, factor, level):
    mine = own_entry(EARNED, category, declared=declared)
    assert mine.coefficient == Decimal(factor)
    findings = station_findings(mine, declared)
    assert [(f.kind, f.level.value) for f in findings] == [("coefficient", level)] * bool(level)


def test_the_form_asks_for_the_facts_and_needs_those_that_are_used():
    def asked(mine):
        return {prompt.key: prompt.needed for prompt in declaration_prompts(mine)}

    mine = own_entry(EARNED)
    assert asked(mine) == {"birth_date": False, "licence_date": False}
    assert asked(replace(mine, declared={"age": "15"}))["birth_date"]
    assert asked(mine.in_category("TEAM")) == {"operators": True}
