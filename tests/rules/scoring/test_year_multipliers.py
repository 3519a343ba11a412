"""Multipliers that are years, of which those still to come do not count."""

from dataclasses import replace

import pytest

from rules.common.errors import NoroshiError
from rules.scoring.scorer import Scorer
from tests.rules.helpers import at, own_entry

YEARS = """
start = "13 March"
parts.year.digits = 2
classes.any.sends = "{year}"
multipliers = [{ of = "year", years_since = 1951, without = "60" }]
"""


@pytest.mark.parametrize(
    ("year", "counted"), [(1998, "51 98"), (2026, "51 98 99 00 26"), (2027, "51 98 99 00 26 27")]
)
def test_only_past_years_are_multipliers(year, counted):
    mine = own_entry(YEARS, sent="85")
    mine = replace(mine, edition=mine.contest.edition(year))
    numbers = ["50", "51", "60", "98", "99", "00", "26", "27", "28"]
    scores = {n: Scorer(mine, [at(mine, 10, "JH1KLM", n)]).score for n in numbers}
    assert [number for number, score in scores.items() if score] == counted.split()


@pytest.mark.parametrize("of", ["town", "last_letter"])
def test_only_two_digits_can_be_a_year(of):
    with pytest.raises(NoroshiError, match="two digits"):
        own_entry(f'multipliers = [{{ of = "{of}", years_since = 1951 }}]')
