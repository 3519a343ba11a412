"""Builders that many tests share."""

import json
import os
import shutil
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

import pytest

from logs.journal.entry_settings import EntrySettings
from logs.journal.events import new_id
from logs.journal.logbook import Logbook
from rules.model.qso import JST, Qso

ROOT = Path(__file__).parent.parent
CASES = ROOT / "tests" / "cases"
SAMPLES = ROOT.parent / "shared" / "samples"

MIE = EntrySettings("all-mie-33", 2024, "JA2ZZZ", "XA1", "25ME")
AOMORI = EntrySettings("all-aomori", 2024, "JA7ZZZ", "AMO", "0203")
MIYAGI = EntrySettings("all-miyagi", 2027, "JA7ZZZ", "FA", "03W")
JLRS = EntrySettings("jlrs-party-cw", 2024, "JA1ZZZ", "YL", "Y")

needs_samples = pytest.mark.skipif(not SAMPLES.is_dir(), reason="other loggers' files are absent")


class Run(NamedTuple):
    raw: bytes
    raw_err: bytes

    @property
    def out(self):
        return self.raw.decode()

    @property
    def err(self):
        return self.raw_err.decode()

    @property
    def json(self):
        return json.loads(self.raw)


def jst(text):
    return datetime.fromisoformat(text).replace(tzinfo=JST)


def qso(call="JA2AAA", rcvd="54ME", time="2024-05-05 08:30", band="7", mode="CW", **fields):
    rst = "599" if mode == "CW" else "59"
    usual = {"sent": "25ME", "rst_sent": rst, "rst_rcvd": rst}
    return Qso(new_id(), jst(time), band, mode, call, rcvd, **(usual | fields))


def make_book(folder, setup=MIE, qsos=(), name="test.jsonl"):
    book = Logbook.create(folder / name, setup)
    book.log_many(lambda: qsos)
    return book


def lacking(reason):
    """Skips a test that this machine cannot run, unless all of them must run."""
    give_up = pytest.fail if os.environ.get("NOROSHI_REQUIRE_PEERS") else pytest.skip
    give_up(reason)


def require(program, package):
    """The path of a program that a test is checked against."""
    path = shutil.which(program, path=os.environ["PATH"] + ":/usr/sbin:/sbin")
    if path is None:
        lacking(f"needs the Debian package {package}")
    return path
