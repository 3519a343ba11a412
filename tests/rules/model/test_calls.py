"""The parts of a callsign."""

import pytest

from rules.model.calls import call_area, home_call, home_prefix, is_club, looks_usual, wpx_prefix


@pytest.mark.parametrize(
    ("call", "home", "prefix", "wpx", "area"),
    [
        ("JA1ABC/3", "JA1ABC", "JA1", "JA3", "3"),
        ("JA1ABC/JD1", "JA1ABC", "JA1", "JD1", "1"),
        ("7L3ABC/QRP", "7L3ABC", "7L3", "7L3", "1"),
        ("7L3ABC/0", "7L3ABC", "7L3", "7L0", "0"),
        ("8J120TDC", "8J120TDC", "8J1", "8J120", "1"),
        ("KH0/JA1ABC", "JA1ABC", "JA1", "KH0", None),
        ("PA/N8BJQ", "N8BJQ", "N8", "PA0", None),
    ],
)
def test_a_calls_home_prefixes_and_area(call, home, prefix, wpx, area):
    found = [read(call) for read in (home_call, home_prefix, wpx_prefix, call_area)]
    assert found == [home, prefix, wpx, area]
    assert looks_usual(call)


def test_club_calls_and_odd_calls():
    assert [is_club(call) for call in ("JA1YAA/1", "JR2ZAA", "JA1YL", "JA1AYZ")] == [1, 1, 0, 0]
    assert not any(map(looks_usual, ("JA1A", "JAABC", "JA1ABCD", "7K5ABC", "JA1ABC/")))
