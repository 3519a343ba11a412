"""How findings are worded and grouped, and the test of a call that the entry line shares."""

import subprocess
import sys

import pytest

from rules.checks.call_checks import call_warning
from rules.checks.eligibility import station_findings
from rules.checks.findings import Consequence, Finding, Level, Wording, grouped
from tests.rules.helpers import entry
from tests.support import qso
from tui.language import choose_language


@pytest.mark.parametrize("language", ["en", "ja"])
def test_the_consequence_does_not_depend_on_the_language(language):
    choose_language(language)
    special = entry("all-miyagi", 2026, "FA", "03W", call="8J7ABC")
    club = entry("all-aomori", 2024, "AMO", "0203", call="JA7YAA")
    consequences = [f.consequence for one in (special, club) for f in station_findings(one, {})]
    assert consequences == [Consequence.CHECK_LOG, Consequence.NONE]


def test_the_committee_reads_its_own_wording_and_no_advice_to_the_entrant():
    (age,) = station_findings(entry("all-aomori", 2024, "ACS", "0203"), {"age": "69"})
    assert (age.kind, age.values["age"], age.remedy) == ("age", 69, "Choose another category.")
    assert age.problem == "Category ACS is for ages from 70, and yours is 69."
    shown = age.for_committee()
    assert shown.problem == "Category ACS is for ages from 70, and the operator is 69."
    assert (shown.level, shown.remedy) == (Level.ERROR, "")


def test_an_empty_sentence_stays_empty_in_japanese():
    choose_language("ja")
    finding = Finding(Level.NOTE, "reading", Wording("{text}"), {"text": "a {brace}"})
    assert (finding.problem, finding.remedy, finding.detail) == ("a {brace}", "", "")


def test_only_one_problem_in_several_qsos_is_a_group():
    late, early = (Finding(Level.ERROR, "period", Wording(text)) for text in ("Late.", "Early."))
    findings = [one._replace(qso=qso()) for one in (late, early, late)] + [late, late]
    assert [len(group) for group in grouped(findings)] == [2, 1, 1, 1]


@pytest.mark.parametrize(
    ("call", "kind"),
    [("JA1ABC/3", "own_call"), ("JA1ABCD", "odd_call"), ("JA1", "odd_call"), ("K6STU", None)],
)
def test_a_call_that_is_probably_mistyped(call, kind):
    assert call_warning(call, "JA1ABC/1") == kind


def test_the_test_of_a_call_loads_no_other_check():
    code = "import sys, rules.checks.call_checks; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert [m for m in loaded if m.startswith(("rules.checks.", "rules.scoring"))] == [
        "rules.checks.call_checks"
    ]
