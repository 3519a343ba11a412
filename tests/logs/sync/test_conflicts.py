"""Telling the position whose edit has lost."""

import random
from dataclasses import replace

import pytest

from logs.journal.logbook import Logbook
from logs.sync.conflicts import OwnEdits
from logs.sync.merging import merge
from tests.logs.helpers import CLUB, copy_of, until
from tests.support import jst, qso


@pytest.fixture
def apart(tmp_path, first):
    """Two copies of a log. The second is a step ahead, so that its next edit wins."""
    hf, vhf = Logbook(first.path, "hf"), Logbook(copy_of(first, tmp_path / "pi2"), "vhf")
    vhf.log(qso("JA2AAA", time="2024-05-05 09:00"))
    return hf, vhf, next(one for one in hf.qsos if one.call == "JA1AAA")


def told(edits, book):
    return [edit.describe(book) for edit in edits.take_lost()]


async def test_only_the_loser_is_told_and_only_once(apart, sync):
    hf, vhf, both = apart
    hf.change({both.id: {"rcvd": "33ME", "memo": "kept"}})
    vhf.change({both.id: {"rcvd": "34ME"}})
    loser, winner = OwnEdits(hf), OwnEdits(vhf)
    await sync(hf)
    await sync(vhf)
    await until(lambda: hf.qsos == vhf.qsos)
    assert told(loser, hf) == ["JA1AAA 08:30: rcvd is '34ME' from vhf, not '33ME' from hf."]
    assert told(loser, hf) == told(winner, vhf) == []


def test_merge_names_each_kind_of_conflict_in_both_directions(apart, noroshi):
    hf, vhf, both = apart
    other = next(one for one in hf.qsos if one.call == "JA1BBB")
    for book, minute in ((hf, "08:31"), (vhf, "08:32")):
        book.change({both.id: {"time": jst(f"2024-05-05 {minute}")}})
        book.change_settings(replace(CLUB, declared={"comments": book.position}))
    hf.change({other.id: {"memo": "QSL"}})
    vhf.delete([other])
    carried = copy_of(hf, hf.path.parent / "stick")
    for target, source in ((hf.path, vhf.path), (vhf.path, carried)):
        conflicts = noroshi("merge", target, source).err
        assert "time is '05-05 08:32' from vhf, not '05-05 08:31' from hf" in conflicts
        assert "vhf has deleted JA1BBB 08:30, which hf had changed" in conflicts
        assert "'vhf' from vhf, not 'hf' from hf" in conflicts
        assert conflicts.count("Conflict") == 3
        assert "Conflict" not in noroshi("merge", target, source).err


def test_an_edit_made_after_seeing_the_other_is_no_conflict(apart):
    hf, vhf, both = apart
    hf.change({both.id: {"rcvd": "33ME"}})
    merge(vhf, [hf.path])
    vhf.change({both.id: {"rcvd": "34ME"}})
    assert merge(hf, [vhf.path])[0].conflicts == []


@pytest.mark.parametrize("seed", range(5))
def test_a_position_is_told_of_exactly_the_values_that_it_lost(apart, seed):
    dice, books = random.Random(seed), apart[:2]
    ids, wanted = [one.id for one in books[0].qsos], ({}, {})
    watchers = [OwnEdits(book) for book in books]
    for _ in range(8):
        side, key = dice.randrange(2), (dice.choice(ids), dice.choice(["memo", "rcvd"]))
        wanted[side][key] = value = dice.choice("ABCDEFGHIJ")
        books[side].change({key[0]: {key[1]: value}})
    for book, other, watcher, values in zip(books, books[::-1], watchers, wanted, strict=True):
        merge(book, [other.path])
        lost = {key for key, value in values.items() if getattr(book.get(key[0]), key[1]) != value}
        assert {(edit.loser.qso, edit.field) for edit in watcher.take_lost()} == lost
