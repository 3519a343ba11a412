"""Whatever is shown fits: at every size, in every kind of contest and in both languages."""

import unicodedata
from dataclasses import replace
from itertools import cycle

import pytest

from logs.journal.entry_settings import EntrySettings
from rules.common.i18n import _
from rules.loader.catalog import contest_ids, current_edition, rule_sets
from tests.support import MIE, jst, qso
from tests.terminal import ESC, UP
from tui.language import choose_language

SIZES = [(40, 12), (80, 24), (200, 50)]
TWO_MULTIPLIERS = """
id = "two"
name = "Two"
start = 2024-05-05
periods = [{ from = "day 1 00:00", to = "day 1 24:00" }]
bands = "7-10.4G"
modes = "cw"
points = 10
multipliers = [{ of = "city" }, { of = "wpx_prefix" }]
parts.city = { table = "cities" }
classes.all.sends = "{city}"
categories = [{ code = "A", name = "All" }]
"""


def squeezed(text):
    return "".join(text.split())


def one_contest_of_each_look():
    """Most contests are drawn alike, so take one for each mixture of kinds of multiplier."""
    by_look = {}
    for contest in (rule_sets(contest_id)[-1] for contest_id in contest_ids()):
        parts = contest.exchange.parts
        look = {parts[m.of].shape if m.of in parts else m.of for m in contest.multipliers}
        by_look.setdefault(frozenset(look), contest.id)
    return list(by_look.values())


@pytest.mark.parametrize(
    ("contest_id", "language"), [*zip(one_contest_of_each_look(), cycle(["ja", "en"]))]
)
def test_no_screen_has_a_character_of_uncertain_width(start, contest_id, language):
    choose_language(language)
    contest, edition = current_edition(rule_sets(contest_id), jst("2027-01-01 00:00"))
    code = next(iter(contest.categories))
    setup = EntrySettings(contest_id, edition.year, "JA2ZZZ", code, "25ME", practice=True)
    qsos = [qso(memo="①→○ \x1b[2J é 😀")]
    op = start(setup, qsos, rig="sim", keyer="sim", settings='line_drawing = "ascii"')
    pages = ("mults", "score", "entry", "check", "logs")
    for keys in ("ssb\r", "ja2aaa 1", UP, ":edit\r", *(f":{page}\r" for page in pages)):
        text = op.type(keys).finish_jobs().text
        assert not [c for c in text if unicodedata.east_asian_width(c) == "A"]
        op.type(ESC)
    assert op.resize(120, 36).text.count("JA2AAA") >= 2


@pytest.mark.parametrize("language", ["en", "ja"])
@pytest.mark.parametrize("size", SIZES)
def test_two_multipliers_and_a_microwave_band_fit_their_columns(start, size, language):
    choose_language(language)
    op = start(EntrySettings("two", 2024, "JA1ZZZ", "A", "1001", rules=TWO_MULTIPLIERS), size=size)
    row = op.type("10.4g\rja1abc/2 100110\r").log_rows[-1]
    assert (
        row.partition("10.4G ")[2].removeprefix("CW ").startswith("JA1ABC/2 100110 10 100110 JA2")
    )
    assert size[0] < 80 or row.startswith("1 08:42 10.4G CW")
    assert "10.4 GHz" in op.title


@pytest.mark.parametrize("language", ["en", "ja"])
@pytest.mark.parametrize("size", [(30, 10), *SIZES])
def test_no_warning_is_cut_off(start, size, language):
    choose_language(language)
    op = start(replace(MIE, practice=True), [qso("JA2ZZZ")], size=size)
    assert squeezed(op.session.warnings()[0]) in squeezed(op.notice)
    op.type("ja2zzz 55")
    shown = squeezed(
        "".join(
            row[: op.app.screen.message_bar.size.width]
            for row in op.rows_of(type(op.app.screen._frame))
        )
        + op.notice
    )
    remarks = op.app.screen.state.hints.verdict
    assert len(remarks) == 3
    assert [text for text, _style in remarks if squeezed(text) not in shown] == []
    op.type("\x15ja2abc 5x\r")
    query = _("{number} is not a number of this contest. Enter again logs it for 0 points.")
    assert squeezed(query.format(number="5X")) in squeezed(op.notice)


def test_every_size_shows_the_entry_line_and_logs(start):
    op = start(qsos=[qso()])
    sizes = [
        (w, h) for w in (16, 39, 40, 79, 80, 120) for h in (1, 2, 3, 4, 11, 12, 19, 20, 23, 36)
    ]
    for number, size in enumerate(sizes):
        call = f"JA{number % 10}A{'ABCDEF'[number // 10]}"
        assert call in op.resize(*size).type(call).text, size
        assert size[1] < 2 or "DUPE" in op.type(" 54\r" + call).text, size
        op.type("\x15")
    assert len(op.book.qsos) == 1 + sum(height > 1 for _width, height in sizes)


def test_a_larger_terminal_shows_more(start):
    op = start(qsos=[qso(f"JA1A{a}{b}", memo="note") for a in "ABCD" for b in "ABCDE"])
    assert op.text.count("08:30") == 10
    assert op.resize(80, 23).grid[10].startswith("90 91")
    assert "90 91 92" in op.resize(72, 23).text
    assert "90 91 92" in op.resize(45, 36).lines[11]
    text = op.resize(240, 50).text
    assert (text.count("08:30 "), text.count("note")) == (20, 20)
    assert all(title in text for title in ("on all bands", "Dupe sheet", "Rate, QSOs"))


@pytest.mark.parametrize("view", ["?", "\x04", "\x14"])
def test_the_entry_line_works_under_a_view(start, view):
    op = start().type(view + "ja1aaa 54\r")
    assert (op.notice, op.enter) == ("Logged JA1AAA 54", "close this")
    assert op.type("\r").log_rows[-1].startswith("1 08:42")


def test_the_dupe_sheet_by_area_follows_every_change(start):
    op = start(qsos=[qso("JA1AAB"), qso("JA2AAA", band="21")]).type("7\r\x04")
    op.type("jh1aaa 54\rja1aab 54\r")
    assert op.lines[3].split() == ["1", "JH1AAA", "JA1AAB"]
    op.type(":paper\r0801 ja1aab/3 54\r")
    assert [op.lines[3].split(), op.lines[5].split()] == [["1", "JH1AAA"], ["3", "JA1AAB/3"]]
