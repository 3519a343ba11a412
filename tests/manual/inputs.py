"""The logs and files that the manual's examples take for granted."""

import shutil
from pathlib import Path

from logs.journal.entry_settings import EntrySettings
from logs.storage.folders import logs_folder
from tests.rules.helpers import TUTORIAL
from tests.support import AOMORI, MIE, MIYAGI, make_book, qso

FILES = Path(__file__).with_name("files")
LOGS = {
    "mie": (MIE, [qso()]),
    "aomori": (AOMORI, [qso("JA7AAA", "0201", "2024-07-27 15:10", sent="0203")]),
    "miyagi": (MIYAGI, [qso("JA7AAA", "01K", "2027-01-16 18:10", sent="03W")]),
    "field-day-2026": (EntrySettings("field-day", 2026, "JA1ZZZ", "XA", "10M"), []),
}


def provide(word):
    """Make the log or the file that a word of a command names, unless it is there already."""
    name = Path(word).name
    log = name.removesuffix(".jsonl")
    if log in LOGS:
        folder = logs_folder() if word == log else Path(word).expanduser().parent
        path = folder.resolve() / f"{log}.jsonl"
        if path.is_relative_to(Path.home()) and not path.exists():
            make_book(path.parent, *LOGS[log], name=path.name)
    elif not name or name != word.rstrip("/") or Path(name).exists():
        return
    elif name == "all-toyama.toml":
        Path(name).write_text(TUTORIAL, "utf-8")
    elif name in {file.name for file in FILES.iterdir()}:
        (shutil.copytree if (FILES / name).is_dir() else shutil.copy)(FILES / name, name)
