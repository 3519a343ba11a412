import pytest

from rules.common.errors import NoroshiError
from rules.scoring.scorer import Scorer
from tests.rules.helpers import entry


def test_a_number_that_suits_every_band_replaces_the_old_one():
    scorer = Scorer(entry("all-mie-33", 2024, "XA1", "25ME"))
    assert scorer.numbers_after_change("30ME", "599 41me") == "41ME"


def test_bands_that_need_another_format_keep_their_number():
    scorer = Scorer(entry("field-day", 2026, "XA", "10M,100110M"))
    own = scorer.numbers_after_change("", "100116P")
    assert [scorer.next_sent(band, own) for band in ("7", "2400")] == ["10M", "100116P"]
    own = scorer.numbers_after_change(own, "11L")
    assert [scorer.next_sent(band, own) for band in ("7", "2400")] == ["11L", "100116P"]


def test_a_number_that_the_category_cannot_send_is_refused():
    scorer = Scorer(entry("all-mie-33", 2024, "XA1", "25ME"))
    with pytest.raises(NoroshiError, match="not a number that category XA1 sends"):
        scorer.numbers_after_change("", "25XX")
