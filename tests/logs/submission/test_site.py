"""The place and the power supply stay with their contest."""

import json
import os
import subprocess
import sys

import pytest

from logs.journal.entry_settings import EntrySettings
from logs.journal.logbook import Logbook
from logs.storage.folders import journal_path
from logs.submission.profile import profile_path, read_profile
from logs.submission.site import site_of

FIELD_DAY = (
    "--contest",
    "field-day",
    "--call",
    "JA1ZZZ/1",
    "--category",
    "XA",
    "--exchange",
    "10P",
)
ACAG = ("--contest", "acag", "--call", "JA1ZZZ/1", "--category", "XAM", "--exchange", "1002M")
SITE = {"place": "高尾山", "power_supply": "battery"}
IN_PROFILE = ("profile", "--place", "高尾山", "--power-supply", "battery")
DECLARED = ("--declare", "place=高尾山", "--declare", "power_supply=battery")
RELEASED_PROFILE = json.dumps({"station": {"1": {"version": 1, "name": "見本", **SITE}}})


def site(log):
    return site_of(Logbook(journal_path(log)))


def released_files():
    """A Field Day log and a profile, as a release left them that kept the place in the profile."""
    profile_path().parent.mkdir(parents=True)
    profile_path().write_text(RELEASED_PROFILE)
    Logbook.create(journal_path("fd"), EntrySettings("field-day", 2026, "JA1ZZZ/1", "XA", "10P"))


@pytest.mark.parametrize(
    "steps",
    [
        [("new", "fd", *FIELD_DAY, *DECLARED)],
        [("new", "fd", *FIELD_DAY), IN_PROFILE],
        [IN_PROFILE, ("new", "fd", *FIELD_DAY)],
        [("profile", "--place", "typo"), ("new", "fd", *FIELD_DAY), IN_PROFILE],
        None,
    ],
)
def test_the_next_contest_does_not_get_them_unasked(noroshi, steps):
    for step in steps or released_files() or ():
        noroshi(*step)
    assert "<OPPLACE>高尾山</OPPLACE>" in noroshi("export", "fd").out
    made = noroshi("new", "acag", *ACAG)
    assert "Not carried over from fd" in made.err
    assert "noroshi entry acag '--declare=place=高尾山'" in made.err
    exported = noroshi("export", "acag").out
    assert ("高尾山" in exported, "battery" in exported) == (False, False)
    # A place for a later contest reaches that one, and no longer the first.
    noroshi("profile", "--place", "筑波山")
    assert (site("fd"), site("acag")) == (SITE, {"place": "筑波山"})
    assert "From the station profile, not this log: Place" in noroshi("export", "acag").err
    noroshi("entry", "acag", "--declare", "place=")
    assert (site("acag"), read_profile()["place"]) == ({}, "筑波山")


def test_the_flags_answer_in_advance(noroshi):
    noroshi(*IN_PROFILE)
    noroshi("new", "fd", *FIELD_DAY, "--no-carry-over")
    assert site("fd") == {}
    noroshi("entry", "fd", *DECLARED)
    noroshi("new", "acag", *ACAG, "--carry-over", "--declare", "place=筑波山")
    assert site("acag") == SITE | {"place": "筑波山"}
    assert Logbook(journal_path("acag")).undoable() is None


def test_a_place_put_in_the_profile_ahead_of_a_log_is_for_that_log(noroshi):
    noroshi("new", "acag", *ACAG, "--declare", "place=筑波山")
    noroshi(*IN_PROFILE)
    assert "Carried over from Station profile" in noroshi("new", "fd", *FIELD_DAY).err
    assert site("fd") == SITE


def test_damaged_files_do_not_keep_a_log_from_being_made(noroshi):
    released_files()
    profile_path().write_text("{")
    journal_path("junk").write_text("junk")
    assert "carried" not in noroshi("new", "acag", *ACAG).err.lower()
    assert profile_path().read_text() == "{"


def test_a_terminal_is_asked():
    released_files()
    keyboard, terminal = os.openpty()
    os.write(keyboard, "ｙ\n".encode())
    program = "import os; os.login_tty(0); from tui.cli import main; main()"
    subprocess.run(
        [sys.executable, "-c", program, "new", "acag", *ACAG],
        **dict.fromkeys(("stdin", "stdout", "stderr"), terminal),
        check=True,
        timeout=60,
    )
    assert b"Carry these over from fd? [y/N]" in os.read(keyboard, 4096)
    os.close(keyboard)
    os.close(terminal)
    assert site("acag") == SITE
