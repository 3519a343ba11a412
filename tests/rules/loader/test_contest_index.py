"""The index of the built-in contests."""

import runpy
import shutil
from dataclasses import fields

import pytest

from rules.loader import catalog, contest_index
from rules.loader.contest_index import builtin_outlines, index_text
from rules.model.contest import ContestOutline
from tests.rules.helpers import TUTORIAL
from tests.support import ROOT


@pytest.fixture
def parsed(monkeypatch):
    """Records the rule files that are asked for."""
    names, read = [], catalog.read_builtin
    monkeypatch.setattr(catalog, "read_builtin", lambda path: names.append(path.name) or read(path))
    return names


def facts(contest):
    found = {field.name: getattr(contest, field.name) for field in fields(ContestOutline)}
    return found | {"periods": [period[:2] for period in contest.periods]}


def test_the_index_and_the_page_are_up_to_date():
    runpy.run_path(str(ROOT / "scripts" / "contests"))["main"](["--check"])


def test_a_current_index_gives_what_the_files_say_without_parsing_them(
    tmp_path, monkeypatch, parsed
):
    monkeypatch.setattr(contest_index, "INDEX", tmp_path / "index.json")
    contest_index.INDEX.write_text(index_text(), encoding="utf-8")
    parsed.clear()
    outlines = builtin_outlines()
    assert (parsed, sorted(outlines)) == ([], catalog.contest_ids())
    for key, sets in outlines.items():
        assert [*map(facts, sets)] == [*map(facts, catalog.rule_sets(key))]


@pytest.mark.parametrize("index", ["stale", "absent", "damaged"])
def test_a_changed_added_or_removed_file_is_listed_as_it_is(tmp_path, monkeypatch, index):
    old, new = tmp_path / "old", tmp_path / "new"
    old.mkdir()
    for name in ("acag.toml", "all-ja.toml"):
        shutil.copy(catalog.FOLDER / name, old)
    monkeypatch.setattr(catalog, "FOLDER", old)
    monkeypatch.setattr(contest_index, "INDEX", tmp_path / "index.json")
    if index != "absent":
        contest_index.INDEX.write_text(index_text() if index == "stale" else "{", encoding="utf-8")
    new.mkdir()
    (new / "all-ja.toml").write_bytes((old / "all-ja.toml").read_bytes().replace(b"ALL", b"ANY"))
    (new / "all-toyama.toml").write_text(TUTORIAL, encoding="utf-8")
    monkeypatch.setattr(catalog, "FOLDER", new)
    names = {key: sets[0].name.en for key, sets in builtin_outlines().items()}
    assert names == {"all-ja": "ANY JA", "all-toyama": "All Toyama"}


def test_no_two_files_of_a_contest_are_for_one_year():
    for sets in map(catalog.rule_sets, catalog.contest_ids()):
        years = [year for contest in sets for year in contest.years]
        assert len(years) == len(set(years)), sets[0].id
