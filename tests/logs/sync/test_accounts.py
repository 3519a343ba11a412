"""Two Linux accounts on one log. They are bare user ids, so these tests need root."""

import os
import shlex
import subprocess
import sys
import sysconfig
import tempfile
from contextlib import suppress
from functools import cache
from pathlib import Path

import pytest

from logs.journal.logbook import Logbook
from tests.logs.helpers import CLUB, calls
from tests.support import ROOT, make_book
from tests.terminal import Terminal

GROUP, ALICE, BOB = 61000, 61001, 61002
MODULES = {"PYTHONPATH": f"{ROOT}:{sysconfig.get_path('purelib')}"}
NEW = "--contest all-mie-33 --call JA2ZZZ --category XA4 --exchange 25ME --practice"


def account(uid, umask=0o077):
    return {"user": uid, "group": uid, "extra_groups": [GROUP], "umask": umask, "cwd": "/"}


@cache
def usable_python():
    """The tests' own Python may be in root's home, which is closed to other accounts."""
    command = ["-c", "import tui.cli, click"]
    for python in (sys.executable, "/usr/bin/python{}.{}".format(*sys.version_info)):
        with suppress(OSError, subprocess.CalledProcessError):
            subprocess.run([python, *command], check=True, env=MODULES, **account(ALICE))
            return python
    return None


@pytest.fixture
def root():
    """A folder that both accounts can reach, with a home for each."""
    if not usable_python():
        pytest.skip("cannot run Python as another user")
    with tempfile.TemporaryDirectory() as name:
        Path(name).chmod(0o755)
        for uid in (ALICE, BOB):
            Path(name, str(uid)).mkdir()
            os.chown(Path(name, str(uid)), uid, uid)
        yield Path(name)


def run_as(uid, root, *arguments, **more):
    program = (usable_python(), "-c", "from tui.cli import main; main()")
    env = MODULES | {"HOME": str(root / str(uid))}
    return Terminal(arguments, program, env=env, **account(uid), **more)


def test_a_log_in_a_groups_folder_is_shared_whatever_the_umask(root):
    path = root / "club" / "mie.jsonl"
    path.parent.mkdir()
    os.chown(path.parent, 0, GROUP)
    path.parent.chmod(0o770)
    with run_as(ALICE, root, "new", path, *NEW.split(), ready="") as making:
        assert making.wait_for_exit() == 0
    with (
        run_as(ALICE, root, "open", path, "--position", "hf") as hf,
        run_as(BOB, root, "open", path, "--position", "vhf") as vhf,
    ):
        hf.type("7\rJA1AAA 54ME\r")
        vhf.type("144\rJA1BBB 33\r")
        hf.wait_for("JA1BBB", "vhf: 144")
        vhf.wait_for("JA1AAA", "hf: 7")
    assert calls(Logbook(path)) == ["JA1AAA", "JA1BBB"]


def test_a_private_log_names_the_command_that_shares_it(root):
    path = make_book(root / "a", CLUB).path
    path.chmod(0o644)
    os.chown(path, ALICE, GROUP)
    path.parent.chmod(0o1777)
    with run_as(BOB, root, "open", path, size=(160, 24)) as bob:
        bob.wait_for("cannot write the log", command := f"chmod g+rw {path}")
        subprocess.run(shlex.split(command), check=True, **account(ALICE))
        bob.type("JA1BBB 33\r")
        bob.wait_until(lambda: calls(Logbook(path)) == ["JA1BBB"])


@pytest.mark.parametrize(
    ("folder", "file"), [(0o755, 0o600), (0o775, 0o660), (0o777, 0o666), (0o1777, 0o600)]
)
def test_a_new_log_is_no_more_open_than_its_folder(tmp_path, folder, file):
    tmp_path.chmod(folder)
    umask = os.umask(0o077)
    try:
        assert make_book(tmp_path).path.stat().st_mode & 0o777 == file
    finally:
        os.umask(umask)
