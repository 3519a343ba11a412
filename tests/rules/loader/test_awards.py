"""Awards in rule files, ranks, and countries."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from logs.results.award_text import award_lines, award_title, disqualify_lines
from logs.results.countries import Countries
from logs.results.entrant import Entrant
from logs.results.input_files import INSTALLED_COUNTRY_FILE, read_countries
from logs.results.ranking import ranks
from rules.common.errors import NoroshiError
from rules.loader.catalog import rule_sets, rules_of_year
from rules.loader.rulefile import read_contest
from tests.logs.results.helpers import COUNTRIES
from tests.rules.helpers import RECIPES, changed, own_entry


@pytest.mark.parametrize(
    ("contest", "year", "code", "places", "members_only"),
    [
        ("all-mie-33", 2024, "XA1", {1: 1, 10: 1, 11: 3, 30: 3, 31: 5, 500: 5}, False),
        ("all-mie-33", 1998, "C13", {10: 1, 11: 3, 30: 3, 31: 5}, False),
        ("all-aomori", 2024, "W7", {5: 1, 6: 2, 10: 2, 11: 3, 99: 3}, True),
        ("all-miyagi", 2025, "1200UP", {10: 1, 11: 3, 20: 3, 21: 5}, True),
        ("all-miyagi", 2025, "XSWL", {10: 1, 11: 2, 20: 2, 21: 3}, True),
        ("jlrs-party-cw", 2024, "OM", {3: 3, 99: 3}, False),
        ("jlrs-party-phone", 2024, "YL", {3: 3, 99: 3}, False),
    ],
)
def test_places_go_by_the_number_of_entrants(contest, year, code, places, members_only):
    awards = rules_of_year(rule_sets(contest), year).awards
    usual = (a for a in awards if a.top and not a.per and a.among == "category")
    (award,) = (a for a in usual if code in (a.categories or [code]))
    assert {entrants: award.last_place(entrants) for entrants in places} == places
    assert award.members_only == members_only


@given(st.lists(st.integers(0, 9), max_size=40))
def test_a_rank_is_one_more_than_the_number_of_better_scores(scores):
    entry = own_entry()
    ranked = ranks([Entrant("", entry, [], score=score) for score in scores])
    expected = [(1 + sum(other > score for other in scores), score) for score in scores]
    assert [(rank, entrant.score) for rank, entrant in ranked] == sorted(expected)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("awards = [{ name = 'x' }]", "one of: top, place"),
        ("awards = [{ top = 1, place = 3 }]", "one of: top, place"),
        ("awards = [{ top = { many = 3 } }]", r"awards\[1\].top.many: Expected a number"),
        ("awards = [{ place = 1.5 }]", "Expected a number"),
        ("awards = [{ top = 1, categories = 'AL' }]", "Did you mean ALL"),
        ("awards = [{ top = 1, classes = 'inside' }]", "No category is for these"),
        ("awards = [{ top = 1, per = 'callarea' }]", "call_area"),
        ("awards = [{ top = 1, among = 'clubs', per = 'country' }]", "does not take"),
        ("awards = [{ top = 1, member_only = true }]", "Did you mean members_only"),
        ("disqualify = { dupes_percent = 200 }", "from 0 to 99"),
    ],
)
def test_a_faulty_award_is_named(text, cause):
    with pytest.raises(NoroshiError, match=cause):
        read_contest(changed(text))


def test_the_awards_are_said_in_words():
    contest = read_contest(changed(next(text for text in RECIPES if "[clubs]" in text)))
    assert [*award_lines(contest), *disqualify_lines(contest)] == [
        "In each category: 1st place with 1 to 5 entrants; the top 2 with 6 to 10 entrants; "
        "the top 3 with 11 or more.",
        "  Only in: IN",
        "  For JARL members only, which a log does not show.",
        "In each category: 7th place. (Lucky seven)",
        "In each category: 1st place.",
        "  Only in: OUT",
        "  Each call area has its own.",
        "  Only within the top 50 % of entrants.",
        "Among the clubs: the top 3.",
        "A club's score is the sum of its entries' scores.",
        "  Only its best multi-operator entry counts.",
        "  Only its best 10 single-operator entries count.",
        "Two entries from one station.",
        "Dupes claimed for points that are over 2 % of a band's QSOs.",
    ]
    titles = [award_title(contest.awards[-1], place) for place in (11, 22, 113)]
    assert titles == ["11th place", "22nd place", "113th place"]


def test_rules_check_prints_the_awards(noroshi):
    out = noroshi("rules", "check", "all-miyagi").out
    assert "For JARL members only" in out and "unless the categories may be entered" in out


@pytest.mark.parametrize(
    ("country", "calls"),
    [
        ("Eastland", "K6AAA N1AA/QRP KH6OLD KH6AAA/W6 KG4ABC W9AAA/1 W1FAR/W2"),
        ("Far Isles", "KH6AAA KH6/JA1AAA W1AW/KH6 W1FAR W1FAR/P KG4AB W1AW/9"),
        ("Peninsula", "HL1AAA HL5AAA"),
        (None, "K6AAA/MM ZZ9AAA"),
    ],
)
def test_a_call_has_the_country_where_it_operates(country, calls):
    countries = Countries(COUNTRIES, "cty.dat")
    assert {call: countries.of(call) for call in calls.split()} == dict.fromkeys(
        calls.split(), country
    )


@pytest.mark.skipif(not INSTALLED_COUNTRY_FILE.exists(), reason="needs hamradio-files")
def test_the_installed_country_file_is_found():
    found = map(read_countries(None).of, ("IT9AAA", "KH0/JA1AAA", "UA3AAA/0", "BV2AA"))
    assert list(found) == ["Italy", "Mariana Islands", "Asiatic Russia", "Taiwan"]
