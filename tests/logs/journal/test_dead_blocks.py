"""One dead disk block costs only the lines that it touches, and a merge brings those back."""

import json
import os
import random
import shutil
from dataclasses import replace

import pytest

from logs.journal.logbook import Logbook
from logs.journal.lost_settings import suggest
from logs.journal.stored_settings import SettingsLostError
from logs.sync.merging import merge
from rules.loader.catalog import builtin_rules
from tests.logs.helpers import calls, copy_of, state
from tests.support import AOMORI, MIE, ROOT, make_book, qso

FORMAT_1 = ROOT / "tests/logs/format-1"


@pytest.fixture(autouse=True)
def unsynced(monkeypatch):
    for name in ("fsync", "fdatasync"):
        monkeypatch.setattr(os, name, lambda descriptor: None)


def short(folder):
    book = make_book(folder)
    book.log(qso("JA1AAA"))
    return book


def long(folder):
    """Every kind of event, with an import and a change of category early on."""
    book = make_book(folder, qsos=[qso(f"JA1A{c}") for c in "ABCDEFGHIJKLMNOPQRST"])
    book.change_settings(replace(MIE, category="XA4", declared={"power": "50"}))
    for n, letter in enumerate("ABCDEFGHIJKLMNOPQRSTUVWXYZ"):
        logged = book.log(qso(f"JA2B{letter}", time=f"2024-05-05 09:{n:02}"))
        if n % 5 == 0:
            book.change({logged.id: {"rcvd": "61ME"}})
    book.delete(book.qsos[:2])
    book.restore(book.deleted()[:1])
    return book


def add_repeats(book):
    """Does what the next write to a journal of the first release would do, and nothing else."""
    with book.journal.locked() as writer:
        writer.append()
    book.refresh()


def released(name):
    def opened(folder):
        book = Logbook(copy_of_file(FORMAT_1 / name, folder))
        add_repeats(book)
        return book

    return opened


def copy_of_file(path, folder):
    return shutil.copyfile(path, folder / path.name)


def expected_qsos(content, start, size):
    """The ids of the QSOs that an untouched line logs, edits or restores; and of those touched."""
    kept, touched, offset = set(), set(), 0
    for line in content.splitlines(keepends=True):
        event, first, offset = json.loads(line), offset + line.index(b"{"), offset + len(line)
        if first < start + size and start < offset - 1:
            touched.add(event.get("qso"))
        elif event.get("type") == "logged" or "first" in event:
            kept.add(event["qso"])
    return kept, touched


@pytest.mark.parametrize("size", [512, 4096])
@pytest.mark.parametrize(
    "make",
    [short, long, released("journal.jsonl"), released("own-rules.jsonl")],
    ids=["short", "long", "released", "own rules"],
)
def test_any_block(tmp_path, make, size):
    good, chance = make(tmp_path), random.Random(size)
    content, path = good.path.read_bytes(), tmp_path / "damaged.jsonl"
    starts = [*range(0, len(content), size), *(chance.randrange(len(content)) for _ in range(6))]
    for number, start in enumerate(starts):
        fills = [bytes(size), b"\xff" * size, chance.randbytes(size), b"x" * size]
        for fill in fills if size == 4096 else [fills[number % 4]]:
            damaged = (content[:start] + fill + content[start + size :])[: len(content)]
            path.write_bytes(damaged)
            book, (kept, touched) = Logbook(path), expected_qsos(content, start, size)
            assert book.log_id == good.log_id
            assert replace(book.settings, rules="") == replace(good.settings, rules="")
            assert {key for key, one in book.qso_states.items() if one.qso} == kept
            assert {q for q in good.qsos if q.id not in touched} <= set(book.qsos)
            assert book.warnings or not touched - {None}
            if number % 3 == 0 or size == 4096:
                merge(book, [good.path])
                assert (book.qsos, book.scorer.score) == (good.qsos, good.scorer.score)
                assert path.read_bytes().startswith(damaged), "damage is never erased"
    merge(good, [path])
    assert good.path.read_bytes() == content


def test_an_edit_keeps_its_qso_alive(tmp_path):
    book = short(tmp_path)
    book.change({book.qsos[0].id: {"rcvd": "61ME"}})
    book.path.write_bytes(book.path.read_bytes().replace(b'"logged"', bytes(8)))
    assert Logbook(book.path).qsos == book.qsos


def test_the_settings_are_repeated_through_a_long_log_with_no_further_sync(tmp_path, monkeypatch):
    book, syncs = make_book(tmp_path), []
    monkeypatch.setattr(os, "fdatasync", syncs.append)
    for _ in range(150):
        book.log(qso())
    content = book.path.read_bytes()
    assert len(syncs) == 150 and 3 <= content.count(b'"contest"') <= 5
    assert book.undoable().events[0].qso == book.qsos[-1].id
    book.path.write_bytes(bytes(24 << 10) + content[24 << 10 :])
    assert Logbook(book.path).settings == MIE


def test_a_repeat_that_is_read_late_is_not_what_undo_takes_back(tmp_path):
    path = copy_of_file(FORMAT_1 / "journal.jsonl", tmp_path)
    book = Logbook(path)
    add_repeats(book)
    size, step = path.stat().st_size, book.undoable()
    add_repeats(book)
    assert path.stat().st_size == size
    path.write_bytes(path.read_bytes().replace(b'"commit"', bytes(8), 2))
    assert (Logbook(path).undoable(), Logbook(path).qsos) == (step, book.qsos)


@pytest.fixture
def lost(tmp_path):
    """A log as the first release wrote it, with its first block dead; and a good copy."""
    book = make_book(tmp_path, replace(MIE, declared={"power": "50"}))
    for n in range(30):
        book.log(qso(f"JA{n % 10}A{'ABC'[n // 10]}", time=f"2024-05-05 09:{n:02}"))
    content = book.path.read_bytes().replace(b" " * 4096, b"")
    book.path.write_bytes(content)
    good = Logbook(copy_of(book, tmp_path / "stick"))
    book.path.write_bytes(bytes(4096) + content[4096:])
    return book.path, good


def test_with_no_settings_left_the_qsos_suggest_them(noroshi, lost):
    with pytest.raises(SettingsLostError) as error:
        Logbook(lost[0])
    guess = suggest(error.value)
    assert guess[:6] == ("all-mie-33", "2024", "", "", "25ME", False)
    assert "XA1" in guess.categories and "XA2-21" not in guess.categories


def test_the_suggestion_reads_only_the_rules_of_contests_at_that_time(lost, monkeypatch):
    asked = []
    monkeypatch.setattr(
        "logs.journal.lost_settings.builtin_rules",
        lambda contest, year: asked.append(contest) or builtin_rules(contest, year),
    )
    with pytest.raises(SettingsLostError) as error:
        Logbook(lost[0])
    assert suggest(error.value).contest == "all-mie-33" and asked == ["all-mie-33"]


@pytest.mark.parametrize("size", [4096, 1 << 20, 0], ids=["one block", "all", "emptied"])
def test_merge_repairs_a_log_that_has_lost_its_settings(noroshi, lost, size):
    path, good = lost
    content = path.read_bytes()
    path.write_bytes((bytes(size) + content[size:])[: len(content) if size else 0])
    assert "settings were restored" in noroshi("merge", path, good.path).err
    assert (state(Logbook(path)), Logbook(path).log_id) == (state(good), good.log_id)


def test_merge_takes_what_only_the_damaged_copy_has(noroshi, lost):
    path, good = lost
    good.path.write_bytes(b"".join(good.path.read_bytes().splitlines(keepends=True)[:4]))
    assert "damaged" in noroshi("merge", good.path, path).err
    assert calls(Logbook(good.path))[-1] == "JA9AC"


def test_merge_never_gives_a_damaged_log_another_logs_settings(noroshi, lost, tmp_path):
    other, before = make_book(tmp_path, AOMORI, name="other.jsonl"), lost[0].read_bytes()
    assert "no file given is a copy" in noroshi("merge", lost[0], other.path, status=1).err
    assert "different log" in noroshi("merge", lost[0], lost[1].path, other.path, status=1).err
    assert "different log" in noroshi("merge", other.path, lost[0], status=1).err
    assert lost[0].read_bytes() == before
