from datetime import timedelta

from logs.journal.rate import hourly_rate
from tests.support import jst, qso

QSOS = [qso(time=f"2024-05-05 {time}") for time in ("08:20", "08:21", "08:25", "08:30", "08:31")]
NOW = jst("2024-05-05 08:30")


def test_the_window_ends_with_the_current_minute():
    assert hourly_rate(QSOS, NOW, 10) == 18
    assert hourly_rate(QSOS, NOW, 60) == 4


def test_the_rate_holds_still_within_a_minute():
    assert hourly_rate(QSOS, NOW + timedelta(seconds=59), 10) == 18


def test_an_empty_log_has_a_rate_of_zero():
    assert hourly_rate([], NOW, 10) == 0
