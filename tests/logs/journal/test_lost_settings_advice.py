"""The command that is suggested for a log without settings can be pasted into a shell."""

import subprocess

import pytest

from logs.journal import lost_settings
from logs.journal.events import Event
from logs.journal.log_state import LogState
from logs.journal.stored_settings import SettingsLostError


@pytest.mark.parametrize("text", ["A&B", "C(1)", "$(echo X)", "X;Y", "two words"])
def test_what_survives_in_the_journal_stays_text_in_the_suggested_command(tmp_path, text):
    state, path = LogState(), tmp_path / "my log.jsonl"
    survived = {"call": text, "category": text, "exchange": text}
    state.take([Event("entry", set=survived, id="1", clock=2)])
    lines = lost_settings.advice(SettingsLostError(path, state))
    command = next(line for line in lines if line.startswith("noroshi entry"))
    script = f"noroshi() {{ printf '%s\\n' \"$@\"; }}; {command}"
    shell = subprocess.run(["sh", "-c", script], capture_output=True, text=True, check=True)
    assert shell.stdout.splitlines() == [
        *("entry", str(path), "--contest", "ID", "--year", "YEAR"),
        *("--call", text, "--category", text, "--exchange", text),
    ]
