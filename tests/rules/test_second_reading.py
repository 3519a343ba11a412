"""Scores the logs in second_reading/ by the shipped rule files.

Each log was worked by a model from the organiser's text, without sight of the rule file, so a
difference shows that one of the two has misread the text. A file is named after its rule file.
"""

from pathlib import Path

import pytest

from rules.checks.examples import run_examples
from rules.loader.catalog import builtin_paths, read_builtin
from rules.loader.toml_table import TomlTable

READINGS = sorted((Path(__file__).parent / "second_reading").glob("*.toml"))
SHIPPED = {path.name: path for path in builtin_paths()}


@pytest.mark.parametrize("path", READINGS, ids=lambda path: path.stem)
def test_the_rule_file_agrees_with_a_second_reading(path):
    logs = TomlTable.parse(path.read_text(encoding="utf-8"), path.name).only("examples")
    outcomes = run_examples(read_builtin(SHIPPED[path.name]), logs)
    failures = [f"{outcome.about}: {line}" for outcome in outcomes for line in outcome.failures]
    assert outcomes
    assert not failures, "\n".join(failures)
