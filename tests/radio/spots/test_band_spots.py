"""Merging, moving, replacing and expiring the spots of a band."""

import random

import pytest

from radio.spots.band_spots import MAX_SPOTS, BandSpots
from radio.spots.spot import SKIMMER, Spot, spot_from_row


@pytest.fixture
def spots():
    return BandSpots(lambda call: call.partition("/")[0])


def skimmed(call, hz, spotter="A-#", at=0):
    return Spot(call, hz, "CW", at, SKIMMER, reports=((spotter, hz),))


def listed(spots):
    return [(spot.call, spot.hz) for spot in spots.by_frequency()]


def test_many_skimmers_give_one_spot_at_the_middle_frequency(spots):
    for n, hz in enumerate((7_012_600, 7_012_500, 7_012_000, 7_012_500, 7_012_600)):
        spots.add(skimmed("JA1ABC", hz, f"S{n}-#", at=n))
    for _repeat in range(9):  # one skimmer has one vote
        spots.add(skimmed("JA1ABC", 7_012_000, "S2-#", at=9))
    assert listed(spots) == [("JA1ABC", 7_012_500)]
    assert spots.get("JA1ABC").heard_at == 9
    spots.add(skimmed("JA1ABC/2", 7_020_000))
    assert listed(spots) == [("JA1ABC/2", 7_020_000)]


def test_the_cluster_refreshes_an_operators_spot_or_moves_it_with_its_number(spots):
    spots.add(Spot("JA1ABC", 7_012_520, "CW", 0, number="25ME"))
    spots.add(skimmed("JA1ABC", 7_012_100, at=60))
    assert spots.by_frequency() == [Spot("JA1ABC", 7_012_520, "CW", 60, number="25ME")]
    spots.add(skimmed("JA1ABC", 7_025_000, at=70))
    assert [(spot.hz, spot.number) for spot in spots.by_frequency()] == [(7_025_000, "25ME")]


def test_an_operators_spot_replaces_the_one_on_its_frequency(spots):
    spots.add(Spot("JA1ABD", 7_012_500, "CW", 0))
    spots.add(Spot("JA2AAA", 7_012_700, "CW", 1))
    spots.add(Spot("JA1ABC", 7_012_530, "CW", 2))
    assert listed(spots) == [("JA1ABC", 7_012_530), ("JA2AAA", 7_012_700)]


def test_an_old_spot_that_arrives_late_undoes_nothing(spots):
    first = Spot("JA1ABC", 7_012_500, "CW", 0)
    spots.add(first._replace(is_removed=True, heard_at=5))
    assert not spots.add(first)
    assert listed(spots) == []
    spots.add(first._replace(heard_at=6))
    assert not spots.add(Spot("JA2AAA", 7_012_500, "CW", 3))
    assert listed(spots) == [("JA1ABC", 7_012_500)]


@pytest.mark.parametrize("order", [1, -1])
def test_a_removal_wins_over_its_own_spot_however_the_link_delays_them(spots, order):
    spot = Spot("JA1ABC", 7_012_500, "CW", 8, id="a")
    for one in (spot, spot._replace(heard_at=5, is_removed=True))[::order]:
        spots.add(one)
    assert listed(spots) == []


def test_a_flood_is_limited_and_leaves_the_operators_spots(spots):
    dice = random.Random(1)
    spots.add(Spot("JA1ABC", 7_012_500, "CW", 0))
    for n in range(3000):
        spots.add(skimmed(f"W{n}A", dice.randrange(7_000_000, 7_040_000), at=n))
    assert len(spots.by_frequency()) == MAX_SPOTS + 1
    assert spots.get("JA1ABC")
    assert not spots.get("W2799A")
    spots.expire(before=2999)
    assert [spot.call for spot in spots] == ["W2999A"]


def test_a_row_carries_the_age_to_another_clock():
    spot = Spot("JA1ABC/2", 7_012_500, "CW", 100, number="25ME", qso="abc", id="d")
    assert spot_from_row(spot.to_row(160), 9060) == spot._replace(heard_at=9000)


@pytest.mark.parametrize(
    ("place", "value"),
    [
        (0, "\x1b[2J"),
        (0, ""),
        (1, -1),
        (1, "7"),
        (1, 10**30),
        (3, float("nan")),
        (4, "x"),
        (5, "a\nb"),
    ],
)
def test_a_malformed_row_is_no_spot(place, value):
    row = Spot("JA1ABC", 7_012_500, "CW", 0).to_row(0)
    row[place] = value
    assert spot_from_row(row, 0) is None
    assert spot_from_row(row[:3], 0) is None
