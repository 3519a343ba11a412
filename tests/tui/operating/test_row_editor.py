"""Editing a QSO in its own row, and getting back to the entry line."""

import pytest

from tests.support import qso
from tests.terminal import DOWN, ESC, UP


def three():
    return [qso(f"JA1AA{c}", "54ME", f"2024-05-05 08:3{n}") for n, c in enumerate("ABC")]


@pytest.mark.parametrize("size", [(30, 6), (40, 12), (80, 24), (200, 50)])
@pytest.mark.parametrize(
    ("edit", "second"),
    [
        (f"{UP}{UP}\r\x7fx\r", "JA1AAX 54ME"),
        (f"{UP}{UP}\r \x1555\r", "JA1AAB 55"),
        (f"{UP}{UP}\r\r", "JA1AAB 54ME"),
        (f"{UP}{UP}\r\x7fx{ESC}", "JA1AAB 54ME"),
        (f"{UP}aab\r\x7fx\r", "JA1AAX 54ME"),
        (":edit 2\r\x7fx\r", "JA1AAX 54ME"),
        (f"{UP} {UP}\r21\r", "JA1AAB 54ME"),
        (f"{UP} {UP}\r{ESC}", "JA1AAB 54ME"),
    ],
)
def test_after_an_edit_the_next_qso_is_logged(start, size, edit, second):
    op = start(qsos=three(), size=size).type(f"ja9{edit}new 71\r")
    assert op.logged("call", "rcvd") == ["JA1AAA 54ME", second, "JA1AAC 54ME", "JA9NEW 71"]


@pytest.mark.parametrize("size", [(40, 12), (80, 24)])
def test_tab_reaches_every_field_and_the_cursor_is_at_the_end_of_each(start, size):
    op = start(qsos=three(), size=size).type(f"{UP}\r")
    values = (
        "JA1XYZ/2",
        "33MEJ",
        "0831",
        "21",
        "SSB",
        "21350",
        "57",
        "55",
        "26ME",
        "JA2ONE",
        "山頂",
    )
    for value in values:
        op.type("\x15" + value)
        cursor = op.screen.cursor
        cells = (op.screen.buffer[cursor.y][x].data for x in range(cursor.x))
        assert "".join(cells).endswith(value)
        op.type("\t")
    fields = (
        "call",
        "rcvd",
        "jst",
        "band",
        "mode",
        "hz",
        "rst_rcvd",
        "rst_sent",
        "sent",
        "operator",
        "memo",
        "unclaimed",
    )
    assert (
        "JA1XYZ/2 33MEJ 2024-05-05 08:31:00+09:00 21 SSB 21350000 57 55 26ME JA2ONE 山頂 True"
        in op.type(" \r").logged(*fields)
    )


def test_the_next_qso_typed_into_an_open_edit_by_mistake_is_queried(start):
    op = start(qsos=three()).type(f"{UP}\rja9new 71\r")
    assert "Esc keeps JA1AAC" in op.notice
    assert op.type("ja8new 72\r" + ESC).logged("call", "rcvd")[2:] == ["JA1AAC 54ME"]


@pytest.mark.parametrize(
    ("keys", "logged"),
    [
        (f"{UP}ja9new 71\r", "JA9NEW 71"),
        (f"{UP}ja9new\r 71\r", "JA9NEW 71"),
        (f"21\r{UP}ja1aab 71\r", "JA1AAB 71"),
        (f"ja3ha{UP}ja3hb 50\r", "JA3HB 50"),
        (f"{UP}\r\r\tja9new 71\r", "JA9NEW 71"),
        (":delete\rja3nyy 47\r", "JA3NYY 47"),
        (f"{UP}-7k1abc 48\r", "7K1ABC 48"),
        ("\x11ja3nyy 47\r", "JA3NYY 47"),
    ],
)
def test_the_next_qso_typed_into_the_search_or_a_question_is_logged(start, keys, logged):
    assert start(qsos=three()).type(keys).logged("call", "rcvd")[3:] == [logged]


def test_space_still_marks_a_run_among_the_qsos_of_one_station(start):
    op = start(qsos=[qso("JA1AAA"), qso("JA1AAA", band="21")]).type(f"{UP}ja1aaa {UP}")
    assert op.enter == "edit 2 QSOs"


def test_an_edit_and_a_question_can_be_seen_on_the_smallest_screen(start):
    op = start(qsos=three(), size=(24, 3))
    assert "JA1AAC 54ME" in op.type(UP).text
    assert "rcvd 54ME" in op.type("\r\t").text
    assert "Delete JA1AAC" in op.type(ESC + ":delete\r").text


def test_the_log_scrolls_with_the_cursor_and_says_why_a_qso_scores_nothing(start):
    qsos = [
        qso(f"JA1A{a}{b}", time=f"2024-05-05 08:{m}{n}")
        for m, a in enumerate("ABC")
        for n, b in enumerate("ABCDEFGHIJ")
    ]
    op = start(qsos=[*qsos, qso("JA1AAB", time="2024-05-05 08:40")]).type(UP)
    assert op.verdict == "Dupe of #2."
    assert op.type("\x1b[H").log_rows[1].startswith("> 1 08:00")
    assert op.type("\x1b[F" + DOWN).log_rows[-1].startswith("31 08:40")


def test_an_edit_survives_another_positions_changes_to_the_log(start):
    op = start(qsos=three()).type(f"{UP}\r\x7fx")
    other = start(path=op.book.path, position="vhf").type(":edit 3 memo hello\r:delete 1\ry")
    op.until(lambda: len(op.book.qsos) == 2)
    assert op.type("\r").logged("call", "memo") == ["JA1AAB ", "JA1AAX hello"]
    op.type(f"{UP}\r\x7fy")
    other.until(lambda: other.book.qsos[1].call == "JA1AAX").type(":delete 2\ry")
    op.until(lambda: len(op.book.qsos) == 1)
    assert op.type("\r").notice == "That QSO has been deleted."
    assert op.type("ja9new 71\r").logged("call") == ["JA1AAB", "JA9NEW"]
