"""One's own number, given by the name of the place."""

import pytest

from logs.journal.entry_settings import find_rules
from rules.common.errors import NoroshiError
from rules.model.entry import sent_number


def stored(contest_id, category, typed):
    contest = find_rules(contest_id)[-1].contest
    return sent_number(contest, contest.category(category), typed)


@pytest.mark.parametrize(
    ("contest", "category", "typed", "number"),
    [
        ("all-aomori", "AMO", "hirosaki", "0202"),
        ("all-aomori", "AMO", "弘前市", "0202"),
        ("all-miyagi", "FA", "しろいし", "06C"),
        ("all-ja", "XAM", "tokyo M", "10M"),
        ("all-ja", "XAM", "東京Ｍ", "10M"),
        ("all-ja", "XAM", "gifu M,430=gifu L", "19M,430=19L"),
        ("6m-and-down", "XA", "gifu M,2400=gifu P", "19M,2400=1901P"),
        ("6m-and-down", "XA", "tokyo M,hachioji P", "10M,1002P"),
        ("acag", "XAM", "599 fuchu tokyo M", "1007M"),
    ],
)
def test_a_name_is_stored_as_its_number(contest, category, typed, number):
    assert stored(contest, category, typed) == number


@pytest.mark.parametrize(
    ("contest", "category", "typed", "problem"),
    [
        ("acag", "XAM", "fuchu M", r"(?s)several places.*1007M Fuchu \(Tokyo\), 3509M"),
        ("all-ja", "XAM", "tokyo", "(?s)only a part of the number.*10H 10M 10L 10P"),
        ("all-aomori", "AMO", "tokyo", "not a number that category AMO sends"),
        ("all-ja", "XAM", "10M 20M", "not a number that category XAM sends"),
    ],
)
def test_what_is_not_one_number_of_the_category_is_refused(contest, category, typed, problem):
    with pytest.raises(NoroshiError, match=problem):
        stored(contest, category, typed)
