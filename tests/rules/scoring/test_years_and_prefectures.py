"""Points for some years only, city numbers as prefectures, and classes that share a number."""

from dataclasses import replace

import pytest

from rules.common.errors import NoroshiError
from rules.loader.lint import lint_rules
from rules.scoring.scorer import Scorer
from tests.rules.helpers import at, entry, own_entry
from tui.operating.multiplier_search import find_multipliers
from tui.text.describe_rules import rule_lines

BY_YEAR = """
start = "13 March"
points = [{ points = 777, first_year = 2027, last_year = 2028 }, { points = 1 }]
"""
VISITOR = """
classes.inside.sends = "{town}"
classes.outside = { sends = "{area}", works = %s }
classes.visitor.sends = "{town}"
"""


@pytest.mark.parametrize(("year", "points"), [(2026, 1), (2027, 777), (2028, 777), (2029, 1)])
def test_a_points_row_holds_only_in_its_years(year, points):
    mine = own_entry(BY_YEAR)
    mine = replace(mine, edition=mine.contest.edition(year))
    assert Scorer(mine, [at(mine, 10, "JH1KLM", "10")]).score == points
    assert ("777" in "\n".join(rule_lines(mine.contest, mine.edition))) == (points == 777)
    assert lint_rules(mine.contest, mine.edition) == []


def test_a_year_without_a_points_row_is_queried():
    mine = own_entry("points = [{ points = 1, last_year = 2026 }]")
    assert "No points row fits" in lint_rules(mine.contest, mine.edition)[0]


def test_city_numbers_that_count_as_prefectures_are_listed_and_found_as_prefectures():
    mine = entry("all-ja5", 2026, "PMI", "3601")
    prefecture = mine.multipliers[1]
    assert mine.multiplier_values(prefecture, "7") == ("36", "37", "38", "39")
    assert mine.multiplier_name(prefecture, "37") == "Tokushima"
    assert find_multipliers(Scorer(mine), "naruto") == {prefecture: ["37"]}


@pytest.mark.parametrize("of", ["town", "last_letter"])
def test_only_city_numbers_can_count_as_prefectures(of):
    with pytest.raises(NoroshiError, match="city numbers"):
        own_entry(f'multipliers = [{{ of = "{of}", counts_as = "prefecture" }}]')


@pytest.mark.parametrize(("works", "warnings"), [('["inside", "visitor"]', 0), ('"inside"', 1)])
def test_two_classes_may_share_a_number_if_others_treat_them_alike(works, warnings):
    mine = own_entry(VISITOR % works)
    assert len(lint_rules(mine.contest, mine.edition)) == warnings
