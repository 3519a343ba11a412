"""Small invented logs with model-worked scores, through the command line."""

import csv

import pytest

from tests.support import CASES

ROWS = list(csv.DictReader((CASES / "expected.tsv").read_text().splitlines(), delimiter="\t"))
FIGURES = ("qsos", "points", "multipliers", "score")
each_case = pytest.mark.parametrize("row", ROWS, ids=lambda row: f"{row['file']}-{row['category']}")


def new(noroshi, name, row):
    options = (f"--{key}={row[key]}" for key in ("contest", "year", "category", "exchange"))
    noroshi("new", name, "--call", "JA1ZZZ", *options)


@each_case
def test_a_case_scores_as_worked_out(noroshi, row):
    new(noroshi, "case", row)
    noroshi("import", "case", CASES / row["file"])
    score = noroshi("score", "case", "--json").json
    assert [score[figure] for figure in FIGURES] == [int(row[figure]) for figure in FIGURES]
    assert sum(band["points"] for band in score["bands"].values()) == score["points"]


@each_case
@pytest.mark.parametrize("version", ["jarl-r1.0", "jarl-r2.0", "jarl-r2.1"])
def test_export_then_import_gives_the_same_log(noroshi, row, version):
    new(noroshi, "first", row)
    new(noroshi, "second", row)
    noroshi("import", "first", CASES / row["file"])
    noroshi("export", "first", "--format", version, "-o", "sent.txt")
    noroshi("import", "second", "sent.txt")
    assert noroshi("export", "second").out == noroshi("export", "first").out
    assert " 0 added" in noroshi("import", "first", "sent.txt").out
