"""A QSO shown as logged is on the disk, whatever happens to the process, the file or the card."""

import errno
import fcntl
import os
import random
import shutil
import signal
import subprocess
import sys
import time
from collections import Counter
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from logs.journal.logbook import Logbook
from logs.storage.atomic_file import WriteError
from logs.submission.profile import profile_path, read_profile
from rules.common.errors import NoroshiError
from rules.model.qso import Qso
from tests.logs.helpers import calls
from tests.support import MIE, ROOT, jst, make_book, qso

FORMAT_1 = ROOT / "tests/logs/format-1"
THREE = ["JA1AAA", "JA1BBB", "JA1CCC"]


@pytest.fixture
def book(tmp_path):
    book = make_book(tmp_path)
    for call in THREE:
        book.log(qso(call, memo="鈴鹿"))
    return book


@pytest.fixture
def unsynced(monkeypatch):
    """For tests of thousands of files, which are about reading them."""
    monkeypatch.setattr(os, "fdatasync", lambda descriptor: None)


def goes_on(path, content):
    """Opens this content and logs a QSO. Returns the log as it was opened."""
    path.unlink()
    path.write_bytes(content)
    opened, book = Logbook(path), Logbook(path)
    book.log(qso("JA9NEW"))
    assert calls(Logbook(path)) == calls(book) == [*calls(opened), "JA9NEW"]
    assert path.read_bytes().startswith(content), "damage is never erased"
    return opened


def test_kill_9_loses_no_qso_that_was_shown(tmp_path):
    path, chance, shown = make_book(tmp_path).path, random.Random(2), set()
    for _round in range(4):
        command = [sys.executable, ROOT / "tests/logs/headless_position.py", path]
        victims = [
            subprocess.Popen([*command, name, "99999"], stdout=subprocess.PIPE) for name in "abc"
        ]
        try:
            for victim in victims:
                shown.add(os.read(victim.stdout.fileno(), 25).decode().strip())
            for victim in victims:
                time.sleep(chance.uniform(0, 0.03))
                victim.kill()
        finally:
            for victim in victims:
                victim.kill()
                shown.update(victim.communicate()[0].decode().split())
        book = Logbook(path)
        assert shown <= {found.id for found in book.qsos}
        steps = Counter(found.memo for found in book.qsos if found.memo.startswith("step"))
        assert set(steps.values()) <= {7}
    assert len(shown) >= 12


def test_a_qso_is_synced_before_it_is_shown(book, monkeypatch):
    seen = []

    def sync(descriptor):
        seen.append((b"JA9NEW" in book.path.read_bytes(), "JA9NEW" in calls(book)))

    monkeypatch.setattr(os, "fdatasync", sync)
    book.log(qso("JA9NEW"))
    assert seen == [(True, False)]


def test_cut_at_every_byte_of_the_last_lines(book, unsynced):
    whole = book.path.read_bytes()
    ends = [index for index, byte in enumerate(whole) if byte == 10]
    for size in range(ends[2], len(whole) + 1):
        opened = goes_on(book.path, whole[:size])
        assert calls(opened) == THREE[: sum(size >= end for end in ends[2:])]
        assert bool(opened.warnings) == (size not in ends and size - 1 not in ends)


def test_a_step_cut_anywhere_is_whole_or_absent(book, unsynced):
    before = book.path.stat().st_size
    book.log_many(lambda: [qso("JA2AAA"), qso("JA2BBB")])
    whole = book.path.read_bytes()
    committed = whole.index(b"\n", whole.index(b'"commit"'))
    for size in [*range(before, len(whole), 5), committed - 1, committed]:
        opened = goes_on(book.path, whole[:size])
        assert calls(opened) == THREE + ["JA2AAA", "JA2BBB"] * (size >= committed)
    assert "cut short" in goes_on(book.path, whole[: committed - 1]).warnings[-1]


@pytest.mark.parametrize(("lost", "kept"), [(0, 3), (1, 3), (40, 2)])
def test_a_nul_filled_tail(book, lost, kept):
    whole = book.path.read_bytes()
    opened = goes_on(book.path, whole[: len(whole) - lost] + bytes(4096))
    assert calls(opened) == THREE[:kept] and "damaged" in opened.warnings[0]


@pytest.mark.parametrize("number", range(1, 6))
@pytest.mark.parametrize("junk", [b"\0" * 30, b'\xff"', b"[" * 9999], ids=["nul", "bytes", "deep"])
def test_any_one_damaged_line_costs_only_itself(book, number, junk):
    lines = book.path.read_bytes().split(b"\n")
    lines[number - 1] = junk + lines[number - 1][30:]
    opened = goes_on(book.path, b"\n".join(lines))
    assert calls(opened) == [call for line, call in enumerate(THREE, 3) if line != number]
    assert opened.warnings[0].startswith(f"Line {number} ")
    assert (opened.settings, opened.log_id) == (MIE, book.log_id)


def test_a_damaged_line_end_costs_nothing(book):
    head, _end, last = book.path.read_bytes()[:-1].rpartition(b"\n")
    assert calls(goes_on(book.path, head + b"\0" + last + b"\n")) == THREE


def test_any_bytes_between_lines_leave_the_rest(book, unsynced):
    lines = book.path.read_bytes().split(b"\n")

    @given(st.binary(max_size=60), st.integers(0, len(lines)))
    def check(junk, place):
        content = b"\n".join([*lines[:place], junk, *lines[place:]])
        assert calls(goes_on(book.path, content)) == THREE

    check()


@pytest.mark.parametrize("call", ["open", "write", "fdatasync"])
@pytest.mark.parametrize("code", [errno.ENOSPC, errno.EROFS, errno.EIO])
def test_a_failed_write_changes_nothing_and_says_why(book, monkeypatch, call, code):
    before, entry, real = book.path.read_bytes(), qso("JA9NEW"), getattr(os, call)

    def half(descriptor, data):
        patch.setattr(os, "write", fail)
        return real(descriptor, data[:20])

    def fail(*_arguments):
        raise OSError(code, os.strerror(code))

    with monkeypatch.context() as patch, pytest.raises(WriteError, match=f"^{os.strerror(code)}"):
        patch.setattr(os, call, half if call == "write" else fail)
        book.log(entry)
    assert calls(book) == THREE and book.path.read_bytes() == before
    book.log(entry)
    assert calls(Logbook(book.path)) == [*THREE, "JA9NEW"]


REAL_DISK = """
import subprocess, sys
from pathlib import Path
from logs.storage.atomic_file import WriteError
from tests.support import *

card = Path(sys.argv[1])
def mount(options):
    subprocess.run(["mount", "-t", "tmpfs", "-o", options, "card", card], check=True)
def fill():
    for count in range(999):
        try:
            book.log(qso())
        except WriteError as error:
            return print(str(error).partition(":")[0], book.qsos == Logbook(book.path).qsos)
mount("size=16k")
book = make_book(card)
fill()
mount("remount,size=32k,ro")
fill()
mount("remount,rw")
print(book.log(qso("JA9NEW")) in Logbook(book.path).qsos, Logbook(book.path).warnings)
"""


def test_a_disk_that_is_really_full_and_then_read_only(tmp_path):
    private = ["unshare", "--map-root-user", "--mount"]
    trial = [*private, "mount", "-t", "tmpfs", "card", tmp_path]
    if not shutil.which("unshare") or subprocess.run(trial, capture_output=True).returncode:
        pytest.skip("needs a mount namespace")
    command = [*private, sys.executable, "-c", REAL_DISK, tmp_path]
    run = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    expected = ["No space left on device True", "Read-only file system True", "True []"]
    assert run.stdout.splitlines() == expected, run.stderr


def test_a_failed_write_never_takes_another_positions_qso_with_it(book, monkeypatch):
    other = Logbook(book.path, "other")

    def stall(descriptor):
        monkeypatch.undo()
        other.log(qso("JA2AAA"))
        raise OSError(errno.EIO, "stalled")

    monkeypatch.setattr(os, "fdatasync", stall)
    with pytest.raises(WriteError):
        book.log(qso("JA9NEW"))
    assert "JA2AAA" in calls(Logbook(book.path))


def test_a_stopped_holder_of_the_lock_stops_nobody(book, monkeypatch):
    hold = "import fcntl,sys; f=open(sys.argv[1]); fcntl.flock(f,fcntl.LOCK_EX); print(); input()"
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-uc", hold, book.path], **pipes) as holder:
        try:
            holder.stdout.readline()
            holder.send_signal(signal.SIGSTOP)
            other = Logbook(book.path, "other")
            book.log(qso("JA2AAA"))
            monkeypatch.setattr(time, "sleep", lambda _s: pytest.fail("it waited a second time"))
            book.log(qso("JA2BBB"))
            assert other.refresh() and calls(other) == [*THREE, "JA2AAA", "JA2BBB"]
            monkeypatch.setattr("logs.journal.journal_file.REQUIRED_LOCK_WAIT", 0)
            with pytest.raises(WriteError, match="locked"):
                book.log_many(lambda: [qso()])
        finally:
            holder.kill()


def test_a_line_that_is_still_being_written_is_not_damage(book, tmp_path):
    line = book.path.read_bytes().splitlines(keepends=True)[-1]
    os.truncate(book.path, book.path.stat().st_size - len(line))
    with book.path.open("ab", buffering=0) as writer:
        fcntl.flock(writer, fcntl.LOCK_EX)
        writer.write(line[:50])
        reader = Logbook(book.path)
        writer.write(line[50:])
    assert reader.refresh() and calls(reader) == THREE and not reader.warnings


def test_what_could_not_be_read_back_is_not_written(book):
    with pytest.raises(NoroshiError, match="1901"):
        book.log(qso(time="1901-06-01 12:00"))
    assert calls(book) == THREE and not Logbook(book.path).warnings


def test_a_newer_format_is_refused_by_name(book):
    book.path.write_bytes(book.path.read_bytes().replace(b'"version":1', b'"version":2'))
    with pytest.raises(NoroshiError, match=r"test\.jsonl is in journal format 2.*Upgrade"):
        Logbook(book.path)


def test_other_files_are_refused_and_left_alone(book, tmp_path):
    (tmp_path / "notes.jsonl").write_text("{}\n")
    with pytest.raises(NoroshiError, match="not a Noroshi journal"):
        Logbook(tmp_path / "notes.jsonl")
    with pytest.raises(NoroshiError, match="already exists"):
        Logbook.create(book.path, MIE)
    assert calls(Logbook(book.path)) == THREE
    os.truncate(book.path, 300 << 20)
    with pytest.raises(NoroshiError, match="limit of 256 MB"):
        Logbook(book.path)


def test_a_journal_of_format_1_opens(tmp_path):
    book = Logbook(Path(shutil.copy(FORMAT_1 / "journal.jsonl", tmp_path)))
    time = jst("2024-05-05 08:01:10")
    numbers = ("54ME", "25ME", "579", "599", 7012500)
    assert book.qsos[0] == Qso(
        "a1", time, "7", "CW", "JA2AAA", *numbers, "JA2ZZZ", "伊勢市", sequence=2
    )
    assert [(q.call, q.rcvd, q.unclaimed) for q in book.qsos[1:]] == [
        ("JA1BBB", "61", False),
        ("JA2DDD", "40ME", True),
    ]
    assert [found.call for found in book.deleted()] == ["JA2CCC"]
    assert (book.settings.category, book.settings.declared) == ("XA4", {"power": "50"})
    assert book.scorer.score == (3 + 1) * 2 and not book.warnings
    assert (book.undoable().id, book.redoable().id) == ("e08", "e0a")


def test_a_journal_of_format_1_opens_with_the_rule_file_that_it_carries(tmp_path):
    book = Logbook(Path(shutil.copy(FORMAT_1 / "own-rules.jsonl", tmp_path)))
    assert calls(book) == ["JH9AAA", "JH9AAA", "JR3BBB", "JR9CCC"]
    assert book.scorer.score == (2 + 2 + 0 + 5) * 2 and not book.warnings


def test_a_profile_of_format_1_opens():
    profile_path().parent.mkdir(parents=True)
    shutil.copy(FORMAT_1 / "profile.json", profile_path())
    assert read_profile() == {
        "name": "狼煙クラブ",
        "email": "club@example.org",
        "power": "50",
        "licence_date": "2001-04-01",
    }
