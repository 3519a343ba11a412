"""Replacing a file whole or not at all."""

import errno
import os

import pytest

from logs.storage.atomic_file import WriteError, replace_file


def test_a_failed_replacement_leaves_the_old_file(tmp_path, monkeypatch):
    def fail(descriptor):
        raise OSError(errno.ENOSPC, "full")

    path = tmp_path / "folder" / "file"
    replace_file(path, b"old")
    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(WriteError):
        replace_file(path, b"new")
    assert [found.read_bytes() for found in path.parent.iterdir()] == [b"old"]
