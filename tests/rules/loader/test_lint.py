"""Valid rule files that would give another score than their author means."""

import pytest

from rules.loader.lint import lint_rules
from rules.loader.rulefile import read_contest
from rules.scoring.scorer import Scorer, ZeroReason
from tests.rules.helpers import at, changed, own_entry

INSIDE, REST = '{ their = "inside", points = 5 }', "{ points = 1 }"
CALL = '{ their_call = "JL3ZKV", points = 9 }'
TOWN = '{ received = { town = "A1" }, points = 6 }'
TAKEN = "Earlier rows take every QSO of points row"


def queried(text):
    contest = read_contest(changed(text))
    return lint_rules(contest, contest.edition(2027))


def points(*rows):
    return f"points = [{', '.join(rows)}]"


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ((INSIDE, CALL, REST), "fits points rows 1 and 2 gets the points of row 1"),
        ((TOWN, CALL, REST), "fits points rows 1 and 2"),
        (('{ modes = "cw", points = 2 }', TOWN, REST), "fits points rows 1 and 2"),
        ((INSIDE, TOWN, REST), f"{TAKEN} 2"),
        (('{ received = { town = "A*" }, points = 2 }', TOWN, REST), f"{TAKEN} 2"),
        ((INSIDE, '{ their = "outside", points = 1 }', CALL), f"{TAKEN} 3"),
        (('{ modes = "cw", points = 2 }', '{ modes = "phone", points = 3 }', REST), f"{TAKEN} 3"),
        (('{ bands = "1.9", plus = 1 }', REST), "No QSO of this contest fits points row 1"),
        (('{ received = { town = "C*" }, points = 2 }', REST), "No QSO of this contest fits"),
        (('{ their = "outside", received = { town = "A1" }, points = 2 }', REST), "No QSO of"),
        (
            ('{ received = { town = "A1 A2" }, points = 2 }', '{ their = "outside", points = 1 }'),
            "No points row fits some QSOs, such as inside with inside sending 'B1'",
        ),
        ((CALL,), "No points row fits"),
    ],
)
def test_a_row_out_of_reach_or_a_gap_is_queried(rows, words):
    (doubt,) = queried(points(*rows))
    assert words in doubt


@pytest.mark.parametrize(
    "rows",
    [(CALL, TOWN, INSIDE, REST), ('{ their = "outside", points = 2 }', TOWN, REST)],
)
def test_rows_in_a_right_order_are_not(rows):
    assert queried(points(*rows)) == []


def test_a_city_number_under_its_class_is_out_of_reach():
    parts = 'parts = { town.table = "cities", area.table = "areas" }\n'
    city = '{ received = { town = "2301" }, points = 6 }'
    assert queried(parts + points(INSIDE, city, REST)) == [f"{TAKEN} 2. Move it up."]
    assert queried(parts + points(city, INSIDE, REST)) == []


def test_a_qso_that_no_row_fits_is_not_blamed_on_the_station():
    entry = own_entry(points(TOWN, '{ their = "outside", points = "invalid" }'))
    qsos = [at(entry, 10, "JA1AAA", "B1"), at(entry, 11, "JA1BBB", "10")]
    assert [Scorer(entry, qsos).verdict(qso).zero_reason for qso in qsos] == [
        ZeroReason.POINTS,
        ZeroReason.CLASS,
    ]


def test_a_part_that_gives_no_multiplier_is_queried():
    (doubt,) = queried('multipliers = { of = "area" }')
    assert "'town' is sent but gives no multiplier" in doubt


def test_a_letter_that_sets_the_points_need_give_no_multiplier():
    text = """
    parts = { area.table = "areas", age.codes = "A-J" }
    classes.any.sends = "{area}{age}"
    multipliers = { of = "area" }
    """
    assert "'age' is sent but gives no multiplier" in queried(text)[0]
    assert queried(text + points('{ received = { age = "A-C" }, points = 2 }', REST)) == []


def test_too_many_cases_are_said_to_be_untried():
    rows = [f'{{ received = {{ town = "{n}-{n + 1} {n}? {n}??" }}, plus = 1 }}' for n in range(99)]
    parts = 'parts = { town.codes = "1000-5999", area.table = "areas" }\n'
    assert "too many" in queried(parts + points(*rows, REST))[0]


def test_a_stray_word_among_numbers_is_queried():
    (doubt,) = queried('parts = { town.codes = "JCC 2301-2309", area.table = "areas" }')
    assert "'JCC' is the only code" in doubt


def test_a_code_without_a_multiplier_is_not_in_the_grid():
    entry = own_entry('multipliers = { of = "town", without = "A2" }')
    assert entry.multiplier_values(entry.multipliers[0]) == ("A1", "B1")
