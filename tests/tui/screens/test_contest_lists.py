"""Choosing a contest and a category on the set-up screens."""

import pytest

from rules.loader.catalog import contest_ids, rule_sets
from tests.terminal import DOWN, ESC
from tui.operating.category_questions import next_question

NEW_LOG = ":logs\rnew log\r"


def reached(contest, categories, asked=0):
    """Return the codes that the answers lead to, short of asking for the whole list."""
    if not (question := next_question(contest, categories, asked)):
        return {category.code for category in categories}
    assert len({answer.text for answer in question.answers}) == len(question.answers)
    return set().union(*(reached(contest, a.categories, a.asked) for a in question.answers[:-1]))


def test_the_questions_lead_to_every_category_of_every_contest():
    for contest in (rules for key in contest_ids() for rules in rule_sets(key)):
        assert reached(contest, list(contest.categories.values())) == set(contest.categories)


@pytest.mark.parametrize(
    ("key", "answers", "codes"),
    [
        ("all-aomori", "outside,One operator,CW only,7 MHz only", "W7"),
        ("all-aomori", "Station in,Several operators", "AMS"),
        ("all-ja", "One operator,CW only,50 MHz only", "C50H C50M C50P"),
        ("all-ja", "Listener", "XSWL CHECKLOG"),
    ],
)
def test_the_answers_leave_the_fitting_categories(key, answers, codes):
    contest = rule_sets(key)[-1]
    left, asked = list(contest.categories.values()), 0
    for word in answers.split(","):
        offered = next_question(contest, left, asked).answers
        _text, left, asked = next(answer for answer in offered if word in answer.text)
    assert (next_question(contest, left, asked), [c.code for c in left]) == (None, codes.split())


def test_the_contest_that_is_on_is_first_and_the_questions_lead_to_the_form(start):
    op = start().type(NEW_LOG)
    assert "All Mie 33" in next(line for line in op.lines if "on now" in line)
    assert "Which is your station?" in op.type("あおもり\r").text
    assert "Which modes?" in op.type(f"{DOWN}\r\r").text
    assert "How many operators?" in op.type(ESC).text
    assert "W7: " in op.type("\rcw only\r7 mhz\r\r").text


@pytest.mark.parametrize("keys", ["x144\r", "\r\rｘ１４４\r"])
def test_a_code_can_be_typed_at_any_question(start, keys):
    assert "X144: " in start().type(f"{NEW_LOG}all-miyagi\r{keys}").text


def test_a_narrow_screen_shows_the_question_in_place_of_the_contest(start):
    op = start(size=(40, 12)).type(f"{NEW_LOG}toyama-emergency\r")
    assert "Which is your station?" in op.lines[0]
