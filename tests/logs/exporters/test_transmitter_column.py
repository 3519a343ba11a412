"""The transmitter column of a two-transmitter entry, in the JARL e-log and in Cabrillo."""

import random
from dataclasses import replace
from datetime import timedelta

import pytest
from cabrillo.parser import parse_log_text

from logs.exporters.exporting import export
from logs.journal.entry_settings import EntrySettings
from logs.journal.logbook import Logbook
from logs.journal.snapshot import LogSnapshot
from logs.submission.submission import Submission
from rules.checks.band_change import early_band_changes
from tests.logs.exporters.helpers import PROFILE, submission_of
from tests.logs.importers.helpers import brief, rows
from tests.support import make_book, qso

TWO = EntrySettings("all-ja", 2025, "JA1ZZZ", "XM2M", "10M")


def at(minute, band):
    call = f"JA3A{chr(65 + minute // 26)}{chr(65 + minute % 26)}"
    first = qso(call, "25M", "2025-04-26 21:00", band, sent="10M")
    return first._replace(time=first.time + timedelta(minutes=minute))


def column(submission):
    """As another program reads it from Cabrillo. The e-log must say the same."""
    log = parse_log_text(export(submission, "cabrillo").text)
    assert log.category_transmitter == "TWO"
    lines = [line for line in export(submission).text.splitlines() if line.startswith("2025-")]
    assert [line.split()[-1] for line in lines] == [f"TX#{row.t}" for row in log.qso]
    return [row.t for row in log.qso]


@pytest.mark.parametrize(
    ("bands_by_minute", "expected"),
    [
        ({1: "7", 2: "21", 3: "7", 4: "21"}, [0, 1, 0, 1]),
        # At minute 20 either may move; the QSO on 7 MHz shows that it was the second.
        ({1: "7", 2: "21", 20: "14", 21: "7", 22: "14"}, [0, 1, 1, 0, 1]),
        ({1: "7", 2: "21", 20: "14", 21: "21", 22: "14"}, [0, 1, 0, 1, 0]),
    ],
)
def test_a_log_of_one_position_is_shared_out_by_band(bands_by_minute, expected):
    assert column(submission_of([at(*one) for one in bands_by_minute.items()], TWO)) == expected


def test_each_position_keeps_its_transmitter_when_they_swap_bands(tmp_path):
    path = make_book(tmp_path, TWO).path
    left, right = Logbook(path, "left"), Logbook(path, "right")
    for book, *when in ((left, 1, "7"), (right, 2, "21"), (right, 20, "7"), (left, 21, "21")):
        book.log(at(*when))
    assert column(Submission.of(LogSnapshot.of(left), PROFILE)) == [0, 1, 1, 0]


@pytest.mark.parametrize("seed", range(10))
def test_each_transmitter_obeys_the_rule_wherever_the_check_passes(seed):
    dice, category = random.Random(seed), TWO.entry().category
    qsos = [at(n, dice.choice(["7", "7", "14", "21", "50"])) for n in dice.sample(range(200), 50)]
    positions = {one.id: dice.choice("abc") for one in qsos}
    submission = replace(submission_of(qsos, TWO), positions=positions)
    too_early = [finding.qso for finding in early_band_changes(category, submission.qsos)]
    numbers = dict(zip(submission.qsos, column(submission), strict=True))
    for transmitter in (0, 1):
        own = [one for one, n in numbers.items() if n == transmitter and one not in too_early]
        assert not list(early_band_changes(replace(category, transmitters=1), own))


@pytest.mark.parametrize("name", ["jarl-r1.0", "jarl-r2.1", "cabrillo"])
def test_the_column_is_not_imported_as_part_of_a_number(name):
    qsos = [at(1, "7"), at(2, "21"), at(3, "14")]
    assert rows(export(submission_of(qsos, TWO), name).text, TWO) == list(map(brief, qsos))


def test_other_categories_have_no_column():
    submission = submission_of([at(1, "7")], replace(TWO, category="XMAM"))
    assert "TX#" not in export(submission).text
    assert parse_log_text(export(submission, "cabrillo").text).qso[0].t is None
