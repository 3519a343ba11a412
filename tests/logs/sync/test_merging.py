"""Journals unite to one log in any order, any number of times."""

import os
import tempfile
from dataclasses import replace
from datetime import timedelta
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from logs.journal.logbook import Logbook, system_time
from logs.sync.merging import merge
from rules.scoring.scorer import Scorer
from tests.logs.helpers import calls, copy_of, state
from tests.support import AOMORI, MIE, make_book, qso

PIS = st.integers(0, 2)
ACTIONS = ("log", "many", "edit", "shift", "delete", "restore", "undo", "setup", "merge")


def act(book, action, number, others):
    new = qso(f"JA{number % 4}AAA", f"{20 + number % 3}ME", f"2024-05-05 08:{number:02}")
    some = book.qsos[number % len(book.qsos) :][:1] if book.qsos else []
    {
        "log": lambda: book.log(new),
        "many": lambda: book.log_many(lambda: [new, qso(band="21")]),
        "edit": lambda: book.change({q.id: {"call": new.call, "rcvd": new.rcvd} for q in some}),
        "shift": lambda: book.change({q.id: {"time": new.time} for q in book.qsos}),
        "delete": lambda: book.delete(some),
        "restore": lambda: book.restore(book.deleted()[:1]),
        "undo": lambda: book.undoable() and book.reverse(book.undoable()),
        "setup": lambda: book.change_settings(replace(book.settings, exchange=f"{20 + number}ME")),
        "merge": lambda: merge(book, [others[number % 3].path]),
    }[action]()


@given(
    st.lists(st.tuples(PIS, st.sampled_from(ACTIONS), st.integers(0, 59)), min_size=5, max_size=25),
    st.lists(st.tuples(PIS, PIS), max_size=5),
    st.randoms(use_true_random=False),
)
def test_any_order_and_repetition_gives_one_log(tmp_path, monkeypatch, actions, trips, chance):
    for sync in ("fsync", "fdatasync"):
        monkeypatch.setattr(os, sync, lambda descriptor: None)
    folder = Path(tempfile.mkdtemp(dir=tmp_path))
    origin = make_book(folder, qsos=[qso("JA1AAA"), qso("JA2AAA")])
    pis = [Logbook(copy_of(origin, folder / name)) for name in "abc"]
    for pi, action, number in actions:
        act(pis[pi], action, number, pis)
    known = {qso_id for book in pis for qso_id in book.qso_states}

    # The same events in one file, shuffled and some repeated, with no merging at all.
    lines = [line for book in pis for line in book.path.read_bytes().splitlines(keepends=True)[1:]]
    lines += chance.sample(lines, 3)
    chance.shuffle(lines)
    with origin.path.open("ab") as file:
        file.truncate(origin.path.read_bytes().index(b"\n") + 1)
        file.writelines(lines)
    union = Logbook(origin.path)

    for to, source in [*trips, (0, 1), (0, 2), (1, 0), (2, 1)]:
        merge(pis[to], [pis[source].path])
    for book in pis:
        assert state(book) == state(union) == state(Logbook(book.path))
        assert book.scorer.score == Scorer(book.entry, book.qsos).score
        assert set(book.qso_states) == known and not book.warnings
    before = pis[0].path.read_bytes()
    merge(pis[0], [book.path for book in pis])
    assert pis[0].path.read_bytes() == before


@pytest.fixture
def pair(tmp_path):
    here = make_book(tmp_path, qsos=[qso("JA1AAA")])
    return here, Logbook(copy_of(here, tmp_path / "stick"), "vhf")


def test_the_command_adds_once_and_leaves_the_other_alone(noroshi, pair):
    here, there = pair
    there.log(qso("JA2BBB", "33ME"))
    there.delete(there.qsos[:1])
    carried = there.path.read_bytes()
    assert noroshi("merge", here.path, there.path).out.splitlines() == [
        f"{there.path}: 1 added, 1 other changes",
        f"{here.path}: 1 in the log, score 3",
    ]
    assert "0 added, 0 other" in noroshi("merge", here.path, there.path).out
    assert calls(Logbook(here.path)) == ["JA2BBB"] and there.path.read_bytes() == carried


def test_an_old_copy_resurrects_nothing(pair):
    here, old = pair
    here.delete(here.qsos)
    merge(here, [old.path])
    assert here.qsos == []


def test_the_later_edit_wins_whatever_the_wall_clocks_say(pair):
    here, there = pair
    there.clock = lambda: system_time() - timedelta(days=400)
    here.change({here.qsos[0].id: {"rcvd": "11ME"}})
    merge(there, [here.path])
    there.change({here.qsos[0].id: {"rcvd": "22ME"}})
    merge(here, [there.path])
    assert here.qsos[0].rcvd == "22ME"


def test_a_merge_heals_a_damaged_line_and_carries_unknown_fields(pair):
    here, there = pair
    here.path.write_bytes(here.path.read_bytes().replace(b'"JA1AAA"', b"\0\0"))
    there.path.write_bytes(there.path.read_bytes().replace(b'"band"', b'"grid":"PM84","band"'))
    here = Logbook(here.path)
    assert here.qsos == []
    merge(here, [there.path])
    assert calls(here) == ["JA1AAA"] and b"PM84" in here.path.read_bytes()


@pytest.mark.parametrize(
    "setup",
    [
        AOMORI,
        *(replace(MIE, **d) for d in ({"call": "JA2YYY"}, {"year": 2025}, {"practice": True})),
    ],
)
def test_a_different_log_stops_the_whole_merge(noroshi, pair, tmp_path, setup):
    here, there = pair
    there.log(qso("JA2BBB"))
    wrong = make_book(tmp_path, setup, [qso("JA9AAA")], name="wrong.jsonl")
    assert "different log" in noroshi("merge", here.path, there.path, wrong.path, status=1).err
    assert calls(Logbook(here.path)) == ["JA1AAA"]


def test_the_same_entry_made_on_each_pi_gives_its_qsos_only(noroshi, pair, tmp_path):
    here = pair[0]
    twin = make_book(tmp_path, replace(MIE, exchange="61ME"), [qso("JA2BBB")], name="twin.jsonl")
    assert "made separately" in noroshi("merge", here.path, twin.path).err
    merged = Logbook(here.path)
    assert (calls(merged), merged.settings, merged.log_id) == (
        ["JA1AAA", "JA2BBB"],
        MIE,
        here.log_id,
    )


def test_what_is_not_a_journal_is_named(noroshi, pair, tmp_path):
    (tmp_path / "log.txt").write_text("2024-05-05 08:30 7 CW JA1AAA 599 25ME 599 54ME\n")
    assert "not a Noroshi journal" in noroshi("merge", pair[0].path, "log.txt", status=1).err
    assert "no log at" in noroshi("merge", pair[0].path, "absent", status=1).err
