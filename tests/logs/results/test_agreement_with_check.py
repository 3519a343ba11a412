"""The entrant's check and the organiser's results find the same faults, at the same levels."""

import random
from pathlib import Path

import pytest

from logs.exporters.exporting import export
from logs.results.entrant_builder import entrants_of
from logs.results.overrides import Overrides
from logs.results.single_log import score_and_check
from tests.logs.importers.helpers import read
from tests.logs.submission.helpers import (
    ALL_JA,
    AOMORI,
    FIELD,
    JLRS,
    MIE,
    MIYAGI,
    PROFILE,
    book_of,
    but,
    check,
)

SHARED_KINDS = {
    *("sent", "sent_changed", "operators", "guest", "missing", "incomplete", "station", "age"),
    *("licence_date", "power", "coefficient", "needs", "segment", "calling_frequency", "abroad"),
    *("stay", "empty"),
}
# An entry, other categories for it, and numbers that it should not send.
ENTRIES = [
    (MIE, ["XA4", "CA1", "XA2-7"], ["26ME", "25", "25MEJ", "2ME"]),
    (AOMORI, ["AMS", "AMN", "ACS", "AYL", "CMO"], ["0201", "10", "0299"]),
    (MIYAGI, ["FC", "Jr", "144"], ["01W", "10"]),
    (JLRS, ["OM"], ["Y"]),
    (ALL_JA, ["XM2M", "XMAM", "CAM"], ["11M", "10H", "10L"]),
    (FIELD, ["CA"], ["11P"]),
]
DECLARATIONS = {
    "operators": ["JA1AAA", "JA1AAA 2アマ、JA1BBB 3アマ"],
    "guest": ["JA1AAA", "JA7ABC"],
    "age": ["15", "71"],
    "birth_date": ["1950-01-02", "2010-01-02"],
    "licence_date": ["2001-01-01", "2023-01-01"],
    "power": ["500"],
    "comments": ["TNX", "2アマです"],
}


def both_verdicts(book):
    """What each side finds. The file is JARL's, with the fields that only other formats carry."""
    (checked,) = check(book, PROFILE, book.entry.category.code).entries
    parsed = read(export(checked.submission, "jarl-r2.1").encoded(), book.settings)
    parsed.qsos = [
        row._replace(operator=logged.operator, hz=logged.hz)
        for row, logged in zip(parsed.qsos, checked.submission.qsos, strict=True)
    ]
    contest, edition = book.entry.contest, book.entry.edition
    (entrant,) = entrants_of(Path("log"), parsed, contest, edition, Overrides([], contest, edition))
    score_and_check(entrant)
    return [
        sorted(
            (f.kind, f.level.value, f"{f.qso.jst:%H:%M}" if f.qso else f.field)
            for f in findings
            if f.kind in SHARED_KINDS
        )
        for findings in (checked.findings, entrant.findings)
    ]


def faulty_log(folder, chance):
    setup, categories, numbers = chance.choice(ENTRIES)
    declared = {key: chance.choice(v) for key, v in DECLARATIONS.items() if chance.random() < 0.3}
    if setup is FIELD and chance.random() < 0.5:
        declared["coefficient"] = "2"
    call = chance.choice([setup.call] * 4 + ["JA7YAA", "8J7ABC", "K6ABC"])
    setup = but(setup, declared, call=call, category=chance.choice([setup.category, *categories]))
    faults = [
        {"sent": chance.choice(numbers)},
        {"operator": chance.choice([call, "JA1AAA", "JA1BBB/1", "Taro"])},
        {"operator": "JA1AAA"},
        {"hz": 7_195_000},
        {"band": "430", "mode": "FM", "hz": 433_000_000},
        {"band": "21"},
        {"band": "28"},
        {"call": "K6STU"},
        {"unclaimed": True, "sent": chance.choice(numbers)},
    ]
    qsos = [{"call": f"JA3A{letter * 2}"} for letter in "ABCDEF"]
    for one, fault in zip(qsos, chance.sample(faults, chance.randint(0, 6)), strict=False):
        one.update(fault)
    book = book_of(folder, setup, *qsos)
    if chance.random() < 0.2:
        book.delete([qso for qso in book.qsos if qso.mode != "CW"])
    return book


def test_check_and_results_agree_on_random_faulty_logs(tmp_path):
    seen = set()
    for seed in range(400):
        book = faulty_log(tmp_path / str(seed), random.Random(seed))
        entrant, organiser = both_verdicts(book)
        if check(book, PROFILE).entries[0].submission.comments:
            entrant = [(k, "warning" if k == "missing" else level, at) for k, level, at in entrant]
        assert entrant == organiser, seed
        seen.update(kind for kind, _level, _at in entrant)
    assert seen == SHARED_KINDS


@pytest.mark.parametrize(
    ("setup", "qsos", "found"),
    [
        (AOMORI, [{"sent": "0201"}], [("sent_changed", "error", "16:02")]),
        (MIE, [{"sent": "26ME"}], [("sent_changed", "warning", "09:02")]),
        (MIE, [{"sent": "25"}], [("sent", "error", "09:02")]),
        (
            but(ALL_JA, exchange="10M,21=11M"),
            [{"band": "21"}],
            [("sent_changed", "error", "22:02")],
        ),
        (but(ALL_JA, exchange="10M,21=10L"), [{"band": "21"}], []),
        (AOMORI, [{"call": "K6STU"}], [("abroad", "error", "16:02")]),
        (
            MIE,
            [{"operator": "JA2ABC"}, {"operator": "JA2XYZ"}],
            [("operators", "error", "category")],
        ),
        (MIE, [{"operator": "JA2ABC"}, {"operator": "JA2ABC/2"}], []),
        (MIYAGI, [{"operator": "Taro"}], []),
        (but(MIYAGI, {"guest": "JA7ABC"}), [], []),
        (but(MIE, {"operators": "JA2AAA JA2BBB"}), [], []),
    ],
)
def test_the_level_that_both_give(tmp_path, setup, qsos, found):
    assert both_verdicts(book_of(tmp_path, setup, *qsos)) == [found, found]


def test_only_the_organiser_is_milder_about_a_log_with_comments(tmp_path):
    book = book_of(tmp_path, but(AOMORI, {"comments": "TNX"}, category="ACS"))
    assert both_verdicts(book) == [[("missing", "error", "age")], [("missing", "warning", "age")]]


@pytest.mark.parametrize(
    ("listed", "level"),
    [
        ("JA1AAA JA1BBB", "warning"),
        ("JA1BBB JA1CCC", "error"),
    ],
)
def test_a_summary_may_name_one_guest_beside_the_station(committee, listed, level):
    committee.scoring("JA1AAA", "XD1", "40", 1, multioplist=listed)
    (finding,) = committee.each("findings")["JA1AAA"]
    assert (finding["kind"], finding["level"]) == ("operators", level)
