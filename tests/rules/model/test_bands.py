"""Spellings of bands and frequencies."""

from rules.model.bands import band_named, band_range, bands_in_words, frequency_named


def test_bands_as_people_write_them():
    assert [band_named(text) for text in ("1.8MHz", "1.2g", "10", "10G")] == [
        *("1.9", "1200", "10", "10.1G")
    ]
    assert band_range("3.5-14") == ("3.5", "7", "14")
    assert bands_in_words(frozenset(("1.9", "3.5", "7", "21"))) == "1.9 MHz - 7 MHz, 21 MHz"
    assert [frequency_named(text) for text in ("7025.5", "433.04", "9")] == [
        *(7_025_500, 433_040_000, None)
    ]
