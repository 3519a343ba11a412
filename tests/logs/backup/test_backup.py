"""The USB backup. A folder in /dev/shm is the drive, since it must be another file system."""

import errno
import os
import tempfile
import threading
from pathlib import Path

import pytest

from logs.backup.backup_thread import Backup
from logs.backup.usb_copy import UsbCopy
from logs.journal.logbook import Logbook
from rules.common.errors import NoroshiError
from tests.logs.helpers import calls, copy_of, state, until
from tests.support import AOMORI, make_book, qso


@pytest.fixture
def drives(tmp_path):
    memory = Path("/dev/shm")
    if not memory.is_dir() or memory.stat().st_dev == tmp_path.stat().st_dev:
        pytest.skip("needs a second file system at /dev/shm")
    with tempfile.TemporaryDirectory(dir=memory) as a, tempfile.TemporaryDirectory(dir=memory) as b:
        yield Path(a), Path(b)


@pytest.fixture
def socket(tmp_path, drives):
    """The mount point, with the first stick in it."""
    (tmp_path / "usb").symlink_to(drives[0])
    return tmp_path / "usb"


@pytest.fixture
def book(tmp_path):
    return make_book(tmp_path / "logs", qsos=[qso("JA1AAA"), qso("JA1BBB")])


@pytest.fixture
async def backup(book, socket, monkeypatch):
    monkeypatch.setattr("logs.backup.backup_thread.TICK", 0.05)
    monkeypatch.setattr("logs.backup.backup_thread.DELAY_SECONDS", 0.01)
    monkeypatch.setattr("logs.backup.backup_thread.CLOSE_SECONDS", 30)
    told = []
    backup = Backup(book, socket, lambda: told.append(backup.problem))
    backup.told = told
    backup.start()
    await until(lambda: is_current(socket / "test.jsonl", book))
    yield backup
    await backup.close()


def is_current(path, book):
    try:
        return state(Logbook(path)) == state(book)
    except NoroshiError:
        return False


def swap(socket, drive):
    socket.unlink()
    socket.symlink_to(drive)


async def test_the_copy_follows_every_position_to_the_last_qso(book, socket, backup):
    book.delete(book.qsos[:1])
    await until(lambda: is_current(socket / "test.jsonl", book))
    Logbook(book.path, "vhf").log(qso("JA2END"))
    await backup.close()
    assert calls(Logbook(socket / "test.jsonl")) == ["JA1BBB", "JA2END"] and backup.told == []


async def test_a_pulled_drive_warns_and_catches_up(book, socket, drives, backup, tmp_path):
    swap(socket, tmp_path / "empty")
    book.log(qso("JA2AAA"))
    await until(lambda: "No stick is mounted" in backup.problem)
    (tmp_path / "empty").mkdir()
    await until(lambda: "on the same card" in backup.problem)
    assert is_current(tmp_path / "empty/test.jsonl", book)
    book.log(qso("JA2BBB"))
    swap(socket, drives[0])
    await until(lambda: backup.told[-1] == "" and is_current(socket / "test.jsonl", book))


@pytest.mark.parametrize("fault", ["full", "hung"])
async def test_a_failing_drive_only_warns(book, socket, backup, monkeypatch, fault):
    mended, write, device = threading.Event(), os.write, socket.stat().st_dev

    def failing(descriptor, data):
        if os.fstat(descriptor).st_dev == device and not mended.is_set():
            if fault == "full":
                raise OSError(errno.ENOSPC, "No space left on device")
            mended.wait(60)
        return write(descriptor, data)

    monkeypatch.setattr(os, "write", failing)
    monkeypatch.setattr("logs.backup.backup_thread.HANG_SECONDS", 0.1)
    try:
        book.log(qso("JA2AAA"))
        await until(lambda: {"full": "No space", "hung": "not answer"}[fault] in backup.problem)
        book.log(qso("JA2BBB"))
    finally:
        mended.set()
    await until(lambda: not backup.problem and is_current(socket / "test.jsonl", book))


@pytest.mark.parametrize("there", ["another log", "a fuller copy", "a torn copy", "other file"])
def test_nothing_on_a_swapped_drive_is_lost(book, socket, drives, there):
    drive, path = UsbCopy(book.path, book.log_id, socket), drives[1] / "test.jsonl"
    drive.update()
    if there == "another log":
        make_book(drives[1], AOMORI, [qso("JA7AAA")])
    elif there == "other file":
        path.write_text("shopping list")
    else:
        Logbook(copy_of(book, drives[1])).log(qso("JA7AAA"))
        os.truncate(path, path.stat().st_size - 9 * (there == "a torn copy"))
    before = path.read_bytes()
    swap(socket, drives[1])
    book.log(qso("JA2AAA"))
    drive.update()
    if "copy" in there:
        assert path.read_bytes().startswith(before)
        assert calls(Logbook(path)) == calls(book) + ["JA7AAA"] * (there == "a fuller copy")
    else:
        assert path.read_bytes() == before and is_current(drives[1] / "test-2.jsonl", book)


def test_two_positions_keep_one_copy(book, socket):
    both = [UsbCopy(book.path, book.log_id, socket) for _ in range(2)]
    for call in ("JA2AAA", "JA2BBB"):
        book.log(qso(call))
        for drive in both:
            drive.update()
    (copy,) = socket.iterdir()
    assert sorted(copy.read_text().splitlines()) == sorted(book.path.read_text().splitlines())


def test_a_copy_deleted_from_the_drive_is_made_again(book, socket):
    drive = UsbCopy(book.path, book.log_id, socket)
    drive.update()
    (socket / "test.jsonl").unlink()
    drive.update()
    assert is_current(socket / "test.jsonl", book)


def test_what_only_reached_the_cache_of_a_pulled_drive_is_not_a_copy(book, socket, monkeypatch):
    def gone(*_arguments):
        raise OSError(errno.EIO, "Input/output error")

    drive = UsbCopy(book.path, book.log_id, socket)
    drive.update()
    book.log(qso("JA2AAA"))
    monkeypatch.setattr(os, "fdatasync", gone)
    monkeypatch.setattr(os, "ftruncate", gone)
    for _attempt in range(2):
        with pytest.raises(NoroshiError, match="Input/output"):
            drive.update()
