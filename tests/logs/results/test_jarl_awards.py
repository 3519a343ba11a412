"""Awards that join categories, count each call area apart or hold only in some years."""

import pytest

from logs.results.award_text import award_lines
from rules.common.errors import NoroshiError
from rules.loader.catalog import builtin_rules
from rules.loader.rulefile import read_rules
from tests.logs.results.helpers import Event, call_of
from tests.rules.helpers import BASE

ALL_JA = Event("all-ja", "2026-04-26")
SIX_AND_DOWN = Event("6m-and-down", "2026-07-05")


def winners(committee):
    return {
        call: [award.partition(" (")[0] for award in awards]
        for call, awards in committee.each("awards").items()
        if awards
    }


def test_the_power_categories_are_ranked_together_three_times(committee):
    committee.event = ALL_JA
    # 20 entrants give two places, the 10 with M or P one, and the 5 with P none.
    for n, letter in enumerate("HHMP" + "H" * 8 + "MP" * 4):
        committee.scoring(call_of(n), f"C7{letter}", f"10{letter}", max(1, 5 - n), rcvd="28M")
    assert winners(committee) == {
        call_of(0): ["All powers: 1st place", "1st place in call area 1"],
        call_of(1): ["All powers: 2nd place"],
        call_of(2): ["Up to 100 W: 1st place", "1st place in call area 1"],
        call_of(3): ["1st place in call area 1"],
    }


def test_each_call_area_has_its_own_tenth(committee):
    committee.event = SIX_AND_DOWN
    # The nine in area 1 all beat the ten in area 3, and are too few for a place of their own.
    for n in range(9):
        committee.scoring(call_of(n), "C1200", "10M", 3, "1200", "28M")
    for n in range(10):
        committee.scoring(call_of(n + 9, 3), "C1200", "25M", 1 + (n == 4), "1200", "28M")
    assert winners(committee) == {call_of(13, 3): ["1st place in call area 3"]}


def test_a_listener_adds_nothing_to_a_club(committee):
    committee.event, club = ALL_JA, {"regclubnumber": "10-1-123"}
    committee.scoring("JA1AAA", "C7M", "10M", 2, rcvd="28M", **club)
    committee.receive("JA1BBB", "XSWL", "JA3CCC", "09:00 7 CW JA9DDD 28M", **club)
    results = committee.results()
    assert [entry["score"] for entry in results["entries"]] == [2, 1]
    assert [(club["calls"], club["score"]) for club in results["clubs"]] == [(["JA1AAA"], 2)]


@pytest.mark.parametrize(("year", "awards"), [(2024, []), (2026, ["1st place in call area 3"])])
def test_natives_of_mie_have_call_area_winners_from_2026(committee, year, awards):
    committee.event = Event("all-mie-33", f"{year}-05-05")
    for n, call in enumerate(("JA1AAA", "JA3BBB", "JA4CCC", "JA5DDD")):
        committee.scoring(call, "CC2-144", "40MEJ", 4 - n, "144")
    assert committee.each("awards")["JA3BBB"] == awards
    assert "  From 2026 on." in award_lines(builtin_rules("all-mie-33", year))


@pytest.mark.parametrize("contest_id", ["all-ja", "6m-and-down", "field-day", "acag"])
def test_every_category_has_jarls_top_tenth(contest_id):
    contest = builtin_rules(contest_id, 2026)
    codes = {code for code, category in contest.categories.items() if not category.check_log}
    tenths = [award for award in contest.awards if award.top_percent == 10]
    assert {code for award in tenths for code in award.categories or codes} - {"CHECKLOG"} == codes


@pytest.mark.parametrize(
    ("keys", "problem"),
    [
        ("count_apart = true", "needs per"),
        ('code_endings = "Q9"', "ends with 'Q9'"),
        ('code_endings = "L"\namong = "contest"', "in each category"),
        ('categories = "Q9*"', r"no category 'Q9\*'"),
    ],
)
def test_a_wrong_award_is_refused(keys, problem):
    with pytest.raises(NoroshiError, match=problem):
        read_rules(f"{BASE}\n[[awards]]\ntop = 1\n{keys}", "rules.toml")
