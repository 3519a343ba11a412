"""The tests of a callsign's form, from the strictest to the most lenient."""

import pytest

from rules.model import calls

TESTS = {
    "shape": calls.has_call_shape,
    "plausible": calls.is_plausible,
    "own": calls.is_valid_own_call,
    "loggable": calls.is_loggable,
}


@pytest.mark.parametrize(
    ("text", "passed"),
    [
        ("JA1ABC", "shape plausible own loggable"),
        ("KH0/JA1ABC/P", "shape plausible own loggable"),
        ("JA1ABC/", "plausible loggable"),
        ("5NN25ME", "plausible own loggable"),
        ("JA1-12345", "own loggable"),
        ("JA1A?C", "loggable"),
        ("599", "own"),
        ("JA1" + "A" * 18, "plausible"),
        ("", ""),
    ],
)
def test_which_tests_a_text_passes(text, passed):
    assert [name for name, test in TESTS.items() if test(text)] == passed.split()


def test_the_calls_in_a_list_of_operators():
    assert calls.calls_in("ｊａ７ｂｂｂ 2アマ、JA7AAA/7 (1st class), JA7AAA") == [
        "JA7AAA",
        "JA7BBB",
    ]
