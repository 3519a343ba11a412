"""Tests the numbers that are shown to an entrant as examples."""

import pytest

from tests.rules.helpers import own_entry


@pytest.mark.parametrize(("prefecture", "sample"), [("18", "1803"), ("25", "2503"), ("27", "2702")])
def test_the_sample_city_is_one_without_wards(prefecture, sample):
    parts = (
        f'parts.town = {{ table = "cities", only = "{prefecture}" }}\nparts.area.table = "areas"'
    )
    assert own_entry(parts, sent="10").contest.exchange.parts["town"].sample == sample
