import pytest

from rules.model.bands import BANDS, band_at
from rules.model.starting_frequency import starting_frequency
from tests.rules.helpers import own_entry


@pytest.mark.parametrize(
    ("band", "mode", "hz"),
    [
        ("7", "CW", 7_015_000),
        ("7", "SSB", 7_065_000),
        ("430", "FM", 432_120_000),
        ("1200", "FM", 1_294_100_000),
        ("18", "CW", 18_078_000),
    ],
)
def test_without_segments_of_its_own_a_contest_uses_jarls_or_the_allocation(band, mode, hz):
    assert starting_frequency(own_entry().contest, band, mode) == hz


def test_a_narrow_segment_of_the_contest_is_entered_in_the_middle():
    contest = own_entry('segments = [{ from = 7020, to = 7024, modes = "CW" }]').contest
    assert starting_frequency(contest, "7", "CW") == 7_022_000


def test_every_band_starts_inside_itself():
    contest = own_entry().contest
    assert tuple(band_at(starting_frequency(contest, band, "CW")) for band in BANDS) == BANDS
