"""The manual's rule files run, and it leaves out no key."""

import re

import pytest

from logs.journal.summary_fields import ENTRY_FIELDS, STATION_FIELDS
from rules.checks.examples import run_examples
from rules.loader.awards import AMONG, PER
from rules.loader.catalog import FOLDER
from rules.loader.declarations import STANDARD
from rules.loader.dupes import COUNTING_QSOS, PLACES, SCOPES
from rules.loader.lint import lint_rules
from rules.loader.rulefile import FORMATS, read_contest
from rules.loader.toml_table import TomlTable
from rules.scoring.qso_value import SOURCES
from rules.scoring.scorer import ZeroReason
from tests.rules.helpers import RECIPES, TUTORIAL, changed, toml_blocks
from tests.support import ROOT

REFERENCE = (ROOT / "docs" / "rule-reference.md").read_text(encoding="utf-8")
JAPANESE = "\n".join(toml_blocks("rule-tutorial.ja.md"))
TITLES = re.findall("(?m)^### (.*)", REFERENCE.partition("## Recipes")[2])


@pytest.mark.parametrize(
    "file",
    [
        TomlTable.parse(TUTORIAL, "tutorial"),
        TomlTable.parse(JAPANESE, "ja"),
        *map(changed, RECIPES),
    ],
    ids=["tutorial", "Japanese tutorial", *TITLES],
)
def test_a_worked_example_in_the_manual_holds(file):
    contest = read_contest(file)
    outcomes = run_examples(contest, file)
    assert outcomes
    assert [failure for outcome in outcomes for failure in outcome.failures] == []
    assert [d for d in lint_rules(contest, contest.edition(2027)) if "No category" not in d] == []


def test_the_reference_names_every_key_and_word(monkeypatch):
    accepted, only = set(), TomlTable.only

    def recording(table, *keys):
        # In these the keys are the file's own names.
        if table._key_path[-1:] not in (("received",), ("sent",), ("declare",)):
            accepted.update(keys)
        return only(table, *keys)

    monkeypatch.setattr(TomlTable, "only", recording)
    files = [TomlTable.parse(path.read_text("utf-8"), path.name) for path in FOLDER.glob("*.toml")]
    for file in (*files, *map(changed, RECIPES)):
        run_examples(read_contest(file), file)
    assert len(accepted) > 80
    zeros = {zero.value for zero in ZeroReason} - {"unclaimed"}
    words = (
        accepted
        | {*SCOPES, *PLACES, *COUNTING_QSOS, *SOURCES, *FORMATS, *STANDARD, *AMONG, *PER}
        | zeros
    )
    assert [word for word in words if not re.search(f"`{word}( = true)?`", REFERENCE)] == []


def test_the_standard_declarations_are_those_that_a_log_keeps():
    assert set(STANDARD) == {*ENTRY_FIELDS, *STATION_FIELDS}


def test_the_entry_page_names_every_finding():
    page = (ROOT / "docs" / "entry.md").read_text(encoding="utf-8")
    sources = [*(ROOT / "rules").rglob("*.py"), *(ROOT / "logs/submission").glob("*check*.py")]
    sources = [path for path in sources if path.parent.name != "results"]
    code = " ".join(path.read_text(encoding="utf-8") for path in sources)
    makers = r"\bFinding\(\s*[\w. ]+,\s+|(?:_wrong_category|_please_declare)\(\s*"
    kinds = set(re.findall(rf'(?:{makers})"(\w+)"', code))
    assert len(kinds) > 25
    words = {*kinds, *(zero.value for zero in ZeroReason)}
    assert [word for word in words if f"`{word}`" not in page] == []
