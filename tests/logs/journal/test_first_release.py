"""A journal can go back and forth between this version and the first release."""

import json
import subprocess
import sys
from dataclasses import replace

import pytest

from logs.journal.logbook import Logbook
from tests.support import CASES, MIE, ROOT, make_book, qso

FIRST_RELEASE = "70ed9e0"


@pytest.fixture
def first_release(tmp_path):
    """Runs the command line of the first release, taken from the history."""
    command = ["git", "-C", ROOT, "archive", FIRST_RELEASE, "rules", "logs", "radio", "tui"]
    try:
        archive = subprocess.run(command, capture_output=True, check=True).stdout
    except (OSError, subprocess.CalledProcessError):
        pytest.skip("needs the project's git history")
    subprocess.run(["tar", "-x"], input=archive, cwd=tmp_path, check=True)

    def run(*arguments):
        program = [sys.executable, "-c", "from tui.cli import main; main()", *arguments]
        return subprocess.run(program, cwd=tmp_path, capture_output=True, text=True, check=True)

    return run


def test_the_first_release_reads_and_extends_a_journal_of_today(first_release, tmp_path):
    book = make_book(tmp_path, replace(MIE, year=2025), [qso("JA1AAA"), qso("JA1BBB")])
    book.change_settings(MIE)
    book.change({book.qsos[0].id: {"rcvd": "61"}})
    book.delete(book.qsos)
    book.restore(book.deleted()[:1])
    scored = first_release("score", book.path, "--json")
    assert (json.loads(scored.stdout)["score"], scored.stderr) == (book.scorer.score, "")
    first_release("import", book.path, CASES / "mie-2024.txt")
    again, scored = Logbook(book.path), first_release("score", book.path, "--json")
    assert (len(again.qsos) > 1, again.warnings) == (True, [])
    assert json.loads(scored.stdout)["score"] == again.scorer.score
