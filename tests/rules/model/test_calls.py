"""The parts of a callsign."""

import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from logs.lookup.callsign_index import DEBIAN_MASTER
from logs.results.input_files import read_countries
from rules.loader.catalog import builtin_rules
from rules.model import calls
from rules.model.call_parts import parse_call
from rules.model.calls import call_area, home_call, home_prefix, is_club, looks_usual, wpx_prefix
from rules.model.conditions import CodeSet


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


@pytest.mark.parametrize(
    ("endings", "places", "area"),
    [
        ("Q QRP QRPP P M A MG ME MIE TK HS AM YL LH J SOTA 70 MG/QRP W1AW JH1ABC", [], "7"),
        ("1 1Q 1QRP 1QRPP QRP/1 1/QRP 1/Q Q/1 QRP1 1P P1 1M 1MG 1/MG P/1/QRP", ["1"], "1"),
        ("2Q 2QRP 2P 2M 2ME", ["2"], "2"),
        ("7Q 7QRP 7MG 7/MG P7", ["7"], "7"),
        ("8Q 8P", ["8"], "8"),
        ("JD1 JD1/QRP JD1Q JD1QRP QRP/JD1", ["JD1"], "1"),
        ("JR6 JR6/P", ["JR6"], "6"),
    ],
)
def test_what_follows_a_japanese_call_leaves_it_in_japan(endings, places, area):
    for call in (f"JH7QRQ/{ending}" for ending in endings.split()):
        found = home_call(call), calls.portable_places(call), call_area(call), wpx_prefix(call)[2]
        assert found == ("JH7QRQ", places, area, area), call
        assert calls.is_japanese(call), call
        assert calls.has_call_shape(call), call
        assert looks_usual(call), call
        assert not calls.is_at_sea_or_aloft(call), call


@pytest.mark.parametrize(
    ("call", "home", "place", "area"),
    [
        ("JA1ABC/KH2", "JA1ABC", "KH2", None),
        ("JA1ABC/KH2/QRP", "JA1ABC", "KH2", None),
        ("7Q/JH7QRQ", "JH7QRQ", "7Q", None),
        ("JH7QRQ/7Q7", "JH7QRQ", "7Q7", None),
        ("JA1ABC/9V", "JA1ABC", "9V", None),
        ("JA1ABC/9M2", "JA1ABC", "9M2", None),
        ("JA1ABC/P4", "JA1ABC", "P4", None),
        ("JA1ABC/DL", "JA1ABC", "DL", None),
        ("JA1ABC/VK9X", "JA1ABC", "VK9X", None),
        ("M/JA1ABC", "JA1ABC", "M", None),
        ("MM/JA1ABC/P", "JA1ABC", "MM", None),
        ("W1AW/7Q", "W1AW", "7Q", None),
        ("W1AW/HS", "W1AW", "HS", None),
        ("W1AW/4", "W1AW", "4", None),
        ("K1AB/VP2E", "K1AB", "VP2E", None),
        ("K2CD/VP2E", "K2CD", "VP2E", None),
        ("VP2E/K1AB", "K1AB", "VP2E", None),
        ("K1A/VP2V", "K1A", "VP2V", None),
        ("AA7V/VP2V", "AA7V", "VP2V", None),
        ("N2A/C6A", "N2A", "C6A", None),
        ("JA1/W1AW", "W1AW", "JA1", "1"),
        ("W1AW/JA1", "W1AW", "JA1", "1"),
        ("JA1/W1AW/2Q", "W1AW", "2", "2"),
        ("7K3/W1AW", "W1AW", "7K3", "1"),
        ("JD1M/JI2AMA", "JI2AMA", "JD1M", "1"),
        ("JD1BHH/6", "JD1BHH", "6", "6"),
        ("8J120TDC/3", "8J120TDC", "3", "3"),
    ],
)
def test_a_station_away_from_home(call, home, place, area):
    assert (home_call(call), calls.portable_places(call)[-1], call_area(call)) == (
        home,
        place,
        area,
    )
    assert calls.is_japanese(call) == (area is not None)
    assert not calls.is_at_sea_or_aloft(call)


def test_ships_and_aircraft_are_in_no_country():
    assert all(map(calls.is_at_sea_or_aloft, ("JA1ABC/MM", "JA1ABC/MM/QRP", "W1AW/AM")))


def test_a_rule_for_qrp_stations_takes_every_way_of_signing_it():
    qrp = CodeSet(("*/QRP",), (), (), ("*/QRP",))
    endings = ["QRP", "Q", "1QRP", "7Q", "QRP/1", "1/QRP", "JD1Q", "JD1QRP", "QRP1"]
    assert all(qrp.has_call(f"JA1ABC/{ending}") for ending in endings)
    assert not any(map(qrp.has_call, ("JA1QRP", "JA1QRP/1", "7Q/JA1ABC", "W1AW/7Q", "JA1ABC/P")))


@given(st.text("JAKQRPMV1270/", max_size=14))
def test_any_half_typed_call_can_be_taken_apart(call):
    assert home_call(call) in call.split("/")
    assert call_area(call) in (None, *"0123456789")
    assert all(place in call for place in calls.portable_places(call))
    assert wpx_prefix(call)


@pytest.mark.skipif(not DEBIAN_MASTER.exists(), reason="needs hamradio-files")
def test_the_master_list_agrees_with_the_country_file():
    listed = [call for call in DEBIAN_MASTER.read_text().split("\n") if call[:1].isalnum()]
    listed = [call.strip() for call in listed]
    plain = {call for call in listed if "/" not in call}
    countries, japan = read_countries(None), ("Japan", "Ogasawara", "Minami Torishima")
    # The calls that could be mistaken are those with a stroke, and the neighbours of JA and 7J.
    for call in (call for call in listed if "/" in call or call[0] in "J78"):
        country = countries.of(call)
        if country != "Antarctica":  # 8J1RL
            assert calls.is_japanese(call) == (country in japan), call
        # A part that the list also has by itself is a station's own call.
        known = [part for part in call.split("/") if part in plain and len(part) > 3]
        assert len(known) != 1 or home_call(call) == known[0], call
        if re.fullmatch("[A-Z0-9]{5,}/[0-9]", call) and calls.is_japanese(call):
            assert call_area(call) == call[-1], call
    for home in sorted(filter(calls.is_japanese, plain))[::10]:
        for ending, area in (("Q", call_area(home)), ("7Q", "7"), ("MG", call_area(home))):
            call = f"{home}/{ending}"
            assert (home_call(call), call_area(call)) == (home, area)
            assert countries.of(call) in (*japan, countries.of(home)), call
    homes = (call for call in plain if looks_usual(call) and not call.startswith("VP2"))
    for home in sorted(homes)[::20]:
        for call in (f"{home}/VP2E", f"VP2E/{home}"):
            assert (home_call(call), countries.of(call)) == (home, "Anguilla")


def test_no_abbreviation_of_a_prefecture_or_region_is_taken_for_a_country():
    fields = builtin_rules("kcwa", 2026).exchange.parts.values()
    abbreviations = next(field.codes for field in fields if "TK" in field.codes)
    assert [code for code in abbreviations if parse_call(f"JA8ABC/{code}").places] == []
    assert parse_call("JA1ABC/OH").places == ("OH",)
