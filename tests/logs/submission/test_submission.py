"""What a log declares, and the entries that it makes."""

from dataclasses import replace

import pytest

from logs.journal.entry_settings import EntrySettings
from logs.journal.snapshot import LogSnapshot
from logs.journal.summary_fields import declaration_prompts
from logs.submission.submission import Submission, submissions_of
from rules.common.errors import NoroshiError
from tests.rules.helpers import at
from tests.support import AOMORI, JLRS, MIE, MIYAGI, make_book

FIELD = EntrySettings("field-day", 2026, "JA1ABC/1", "CA", "10P")
CLUB = {"club_number": "02-1-1", "club_name": "試験クラブ"}


@pytest.mark.parametrize(
    ("setup", "category", "declared", "comments"),
    [
        (AOMORI, "ACS", {"age": "７１", "comments": "TNX"}, "年齢: 71歳\nTNX"),
        (AOMORI, "AMO", {"age": "71", "yl": "yes"}, ""),
        (AOMORI, "AMN", {"licence_date": "2023/1/5"}, "局免許年月日: 2023-01-05"),
        (AOMORI, "AYL", {"yl": "はい"}, "YL局です。"),
        (AOMORI, "AMS", {"operators": "JA7AAA 一郎 2級"}, "運用者: JA7AAA 一郎 2級"),
        (AOMORI, "AMO", CLUB, "登録クラブ番号: 02-1-1\n登録クラブ名称: 試験クラブ"),
        (MIE, "XA1", CLUB, ""),
        (MIYAGI, "Jr", {"birth_date": "2005-01-17"}, "22歳以下(21歳)"),
        (replace(MIYAGI, year=2025), "Jr", {"birth_date": "2005-01-17"}, "生年月日: 2005-01-17"),
        (JLRS, "YL", {"sticker": "no"}, ""),
        (
            JLRS,
            "YL",
            {"sticker": "YES"},
            "参加ステッカーを希望します。 Participant sticker requested.",
        ),
    ],
)
def test_declarations_go_where_the_organiser_wants(tmp_path, setup, category, declared, comments):
    book = make_book(tmp_path, replace(setup, category=category, declared=declared).checked())
    assert Submission.of(LogSnapshot.of(book), {}).comments == comments


@pytest.mark.parametrize(
    ("setup", "category", "needed", "optional"),
    [
        (AOMORI, "ACS", ["age"], ["club_number", "club_name"]),
        (AOMORI, "AYL", ["yl"], ["club_number", "club_name"]),
        (AOMORI, "CHECKLOG", [], []),
        (MIYAGI, "Jr", ["age"], []),
        (MIYAGI, "FC", ["operators"], []),
        (MIYAGI, "7", [], ["also"]),
        (JLRS, "YL", [], ["sticker"]),
        (replace(JLRS, year=2025), "YL", [], ["sticker", "category_code"]),
        (FIELD, "CA", ["power_supply"], ["club_number", "club_name", "coefficient"]),
    ],
)
def test_the_form_asks_what_the_category_declares(setup, category, needed, optional):
    questions = declaration_prompts(setup.entry(category))
    assert [question.key for question in questions if question.needed] == needed
    assert [question.key for question in questions if not question.needed] == optional
    for question in questions:
        for choice in question.choices:
            declared = {question.key: choice}
            assert (
                replace(setup, category=category, declared=declared).checked().declared == declared
            )


@pytest.mark.parametrize(
    ("setup", "declared", "words"),
    [
        (FIELD, {"coefficient": "3"}, "not one of: 1, 2"),
        (MIE, {"coefficient": "2"}, "cannot be declared"),
        (MIYAGI, {"also": "FA"}, "not one of: none"),
        (JLRS, {"stiker": "yes"}, "Did you mean sticker"),
    ],
)
def test_a_wrong_declaration_is_refused(setup, declared, words):
    with pytest.raises(NoroshiError, match=words):
        replace(setup, declared=declared).checked()


def test_the_coefficient_is_written_only_where_there_is_one(tmp_path):
    setups = MIE, FIELD, replace(FIELD, declared={"coefficient": "2"})
    books = [make_book(tmp_path, setup, name=f"{n}.jsonl") for n, setup in enumerate(setups)]
    assert [Submission.of(LogSnapshot.of(book), {}).coefficient for book in books] == ["", "1", "2"]


@pytest.mark.parametrize(
    ("own", "also", "asked", "files"),
    [
        ("7", "", None, {"7": (1, "7 50"), "1200UP": (12, "1200 2400")}),
        ("7", "", "1200up", {"1200UP": (12, "1200 2400")}),
        ("7", "none", None, {"7": (1, "7 50 1200 2400")}),
        ("7", "", "FA", {"FA": (32, "7 50 1200 2400")}),
        ("FA", "", None, {"FA": (32, "7 50 1200 2400")}),
        ("1200UP", "", None, {"1200UP": (12, "7 50 1200 2400")}),
        ("1200UP", "50", None, {"1200UP": (12, "7 1200 2400"), "50": (1, "50")}),
    ],
)
def test_a_single_band_and_1200up_are_two_files(tmp_path, own, also, asked, files):
    setup = replace(MIYAGI, category=own, declared={"also": also}).checked()
    bands = ("7", "50", "1200", "2400")
    qsos = [at(setup.entry(), 19 + n, "JA1AAA", "10", band) for n, band in enumerate(bands)]
    assert files == {
        one.category_code: (one.scorer.score, " ".join(qso.band for qso in one.qsos))
        for one in submissions_of(LogSnapshot.of(make_book(tmp_path, setup, qsos)), {}, asked)
    }
