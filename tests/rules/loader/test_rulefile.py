"""Rule files that are wrong, odd or hostile."""

import re
import tomllib
from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rules.checks.examples import run_examples
from rules.common.errors import NoroshiError
from rules.loader.lint import lint_rules
from rules.loader.rulefile import read_contest, read_rules
from rules.loader.toml_table import TomlTable
from tests.rules.helpers import BASE, RECIPES, TUTORIAL, changed
from tui.text.describe_rules import rule_lines


@pytest.mark.parametrize(
    ("right", "wrong", "words"),
    [
        ("min_bands", "min_band", "Did you mean min_bands?"),
        ('works = "inside"', 'works = "insdie"', "Did you mean inside?"),
        ('their = "inside"', "their = true", "Expected text"),
        ('place = "FN"', 'place = "FM"', "'FM' is not one of"),
        ('without = "28"', 'without = "82"', "'82' is not one of"),
        ('bands = "3.5-430"', 'bands = "3.5-440"', "'3.5-440' is not a band or a range"),
        ('"2nd Sunday of March"', '"2nd weekend of March"', "3rd Saturday of January"),
        ('to = "day 1 16:00"', 'to = "16h"', "Write a time"),
        ("points = 2", 'points = "two"', "Write a whole number"),
        ('sends = "{area}"', 'sends = "{aera}"', "Did you mean area?"),
        ('code = "{side}CW"', 'code = "{side}A"', "'IA' is defined twice"),
        ('code = "{side}S"', 'code = "{side}{band}"', "needs the key each_band"),
        ('subject = "{call}"', "domestic = true", "above the file's first [heading]"),
        ('format = "jarl-r1.0"', "format = jarl", "not valid TOML"),
    ],
)
def test_a_fault_is_named_with_its_line(right, wrong, words):
    line = TUTORIAL[: TUTORIAL.index(right)].count("\n") + 1
    with pytest.raises(NoroshiError, match=re.escape(words)) as raised:
        read_rules(TUTORIAL.replace(right, wrong, 1), "mine.toml")
    assert re.match(rf"mine.toml.* line {line}\b", str(raised.value))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('points = [{ points = 1 }, { modes = "cw", points = 2 }]', "narrower row first"),
        ('source = { publisher = "A", title = "B" }', "source[1].year: This key is needed"),
        ('source = { publisher = "A", title = "B", year = 2026, url = "a.example" }', "https://"),
        ("points = [{ plus = 1 }]", "must give a number of points"),
        ("points = [{ points = 1, times = 2 }]", "one of: points, plus, times"),
        ('periods = [{ from = "12:00", to = "09:00" }]', "must end after"),
        ('parts.town = { digits = 2, codes = "A" }', "A part has one of"),
        ('parts.town.codes = "A1 A1"', "defined twice"),
        ('parts.town.codes = "A1 北町 A2"', "give each code one name"),
        ('parts.town = { letters = 2, serial = "log" }', "goes with 'digits'"),
        ('categories = [{ code = "A", bands = "1.9" }]', "is left with no"),
        ('categories = [{ code = "A", also = "B" }]', "'B' is not one of"),
        ('category_parts.p."\\u001b" = {}\ncategories = [{ code = "{p}" }]', "plain text"),
        ('categories = [{ code = "A", declare = "licence" }]', "Did you mean licence_"),
        ('submit.check_log = "ALL"', "must not be a category's"),
        ('start = "2027-03-13"', "without quotes"),
        ('start = "5 May"\ndeadline = 2027-05-31', "goes with one date as"),
        ("deadline = 2027-03-01", "before the contest"),
        ("segments = [{ from = 7010, to = 14000 }]", "two frequencies of one band"),
        ('id = "../x"', "short name"),
        ('parts.town.codes = "0-9999999999"', "at most 5000"),
        ('parts.town.digits = "1-99999"', "at most 100"),
        (f'name = "{"x" * 501}"', "500 characters"),
    ],
)
def test_a_rule_that_cannot_be_meant_is_refused(text, words):
    with pytest.raises(NoroshiError, match=re.escape(words)):
        read_contest(changed(text))


def test_a_family_too_large_is_refused_before_it_is_made():
    rows = ", ".join(f"{n} = {{}}" for n in range(99))
    parts = "".join(f"category_parts.{name} = {{ {rows} }}\n" for name in "abcde")
    with pytest.raises(NoroshiError, match="at most 1000"):
        read_contest(changed(parts + 'categories = [{ code = "{a}{b}{c}{d}{e}" }]'))


@pytest.mark.parametrize(
    "text",
    [
        "a." * 400_000 + "a = 1",
        "a = " + "[" * 500_000,
        "\n" * 900_000 + "nmae = 1",
        "a．" * 300_000 + "a = 1",
    ],
    ids=len,
)
def test_a_file_made_to_be_slow_is_refused(text):
    with pytest.raises(NoroshiError, match=r"^big\.toml"):
        read_rules(text, "big.toml")


def test_a_table_is_read_as_sheets_print_it():
    text = '''
    [parts.area]
    table = "areas"
    only = "02-04"
    [parts.town]
    codes = """
    刈田郡:蔵王町:03GZ, 七ヶ宿町:03GS
    ０２０１　青森市
    X1 North Ward
    7-8
    """
    '''
    parts = read_contest(changed(text)).exchange.parts
    assert parts["area"].values == ("02", "03", "04")
    assert {text: code.name.ja for text, code in parts["town"].codes.items()} == {
        **{"03GZ": "刈田郡 蔵王町", "03GS": "七ヶ宿町", "0201": "青森市"},
        **{"X1": "North Ward", "7": "", "8": ""},
    }


def test_bare_numbers_wide_spaces_and_control_characters():
    text = BASE.replace('bands = "3.5-249G"', "bands\u3000= [3.5, 7]\ndeadline = 2027-03-31")
    contest = read_rules(text.replace('"Base"', '"A\\u001bB"'), "x")
    assert (contest.bands, contest.name.en) == ({"3.5", "7"}, "A B")
    assert contest.edition(2027).deadline == date(2027, 3, 31)


def test_each_band_takes_a_range_of_the_contests_bands():
    text = 'bands = ["7", "21-50"]\ncategories = { code = "S{band}", each_band = "3.5-28" }'
    assert list(read_contest(changed(text)).categories) == ["S7", "S21", "S28", "CHECKLOG"]


def test_segments_of_the_contests_own():
    contest = read_contest(changed('segments = [{ from = 7020, to = 7.03, modes = "cw" }]'))
    assert [contest.in_segment("7", "CW", khz * 1000) for khz in (7019, 7030)] == [False, True]
    assert contest.in_segment("21", "CW", 21_000_500)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('classes.any.sends = "{town}"', "No class sends the part 'area'"),
        ('points = [{ modes = "cw", points = 1 }]', "No points row fits"),
        ('periods = [{ from = "09:00", to = "10:00", bands = "7-249G" }]', "includes 3.5 MHz"),
        ('categories = [{ code = "A", classes = "inside" }]', "open to the class outside"),
        ('categories = [{ code = "A", periods = [{ from = "01:00", to = "02:00" }] }]', "hours"),
        (
            'parts = { town.codes = "09-10", area.table = "areas" }\nneeds = { their = "inside" }',
            "'09' fits the classes inside and outside",
        ),
    ],
)
def test_a_likely_slip_is_queried(text, words):
    contest = read_contest(changed(text))
    assert words in "\n".join(lint_rules(contest, contest.edition(2027)))


def test_an_example_that_is_wrong_fails_in_each_of_its_claims():
    file = changed("""
    [[examples]]
    category = "ALL"
    exchange = "A1"
    qsos = ["09:00 7 CW JH1KLM 10 = 2 10"]
    score = 2
    errors = ["needs"]
    also = { ALL = 1 }
    """)
    failures = run_examples(read_contest(file), file)[0].failures
    assert len(failures) == 4
    assert failures[0].endswith("expected 2 10, but the rules give 1 10")


def places(value, path=()):
    steps = value if isinstance(value, dict) else range(len(value)) if type(value) is list else ()
    return [found for s in steps for found in ((*path, s), *places(value[s], (*path, s)))]


ODD_VALUES = st.sampled_from(
    [
        *(0, -1, 2**70, 1.5, float("nan"), True, date(1, 1, 1), date(9999, 12, 31), None),
        *("", " ", "{", "{town}{town}", "7", "*", "9-1", "²", "start", [], [[]], [""], [{}], {}),
        {"x": 1},
    ]
)


@settings(max_examples=400)
@given(st.sampled_from([TUTORIAL, *RECIPES]), st.integers(0, 10_000), ODD_VALUES)
def test_any_value_anywhere_gives_rules_or_a_clear_error(text, choice, value):
    values = tomllib.loads(BASE) | tomllib.loads(text)
    everywhere = places(values)
    *path, last = everywhere[choice % len(everywhere)]
    parent = values
    for step in path:
        parent = parent[step]
    if value is None:
        del parent[last]
    else:
        parent[last] = value
    file = TomlTable(values, "odd.toml", text)
    try:
        contest = read_contest(file)
        run_examples(contest, file)
    except NoroshiError as error:
        assert str(error).startswith("odd.toml")
    else:
        edition = contest.edition(2027, date(2027, 3, 13))
        assert rule_lines(contest, edition, in_full=True) + lint_rules(contest, edition)


def test_the_source_is_shown_and_names_the_year_of_the_rules():
    source = 'source = { publisher = "A", title = "B", year = 2025, url = "https://a.example/" }'
    contest = read_contest(changed(source))
    lines = rule_lines(contest, contest.edition(2027))
    assert lines[lines.index("Source of these rules") + 1 :][:2] == [
        "  A: B (2025)",
        "    https://a.example/",
    ]
    assert "  The rules of 2027 may differ. Those of 2025 are used." in lines


@pytest.mark.parametrize(
    ("text", "expected"),
    [('prefectures = "22-24"', ("22", "23", "24")), ("prefectures = []", ())],
)
def test_the_home_prefectures(text, expected):
    assert read_contest(changed(text)).prefectures == expected
