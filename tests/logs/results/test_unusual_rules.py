"""The results of contests with names, bonuses, shared category codes and cross-mode QSOs."""

import pytest

from tests.logs.results.helpers import Event
from tests.rules.helpers import BASE


@pytest.mark.parametrize(
    ("copied", "kinds"),
    [("タカオカ/やまだ", set()), ("高岡市/山田", set()), ("高岡市/ヤマノ", {"miscopied_number"})],
)
def test_a_name_is_miscopied_only_if_it_surely_differs(committee, copied, kinds):
    committee.event = Event("toyama-emergency", "2026-01-10")
    committee.receive("JA9AAA", "IN-SM", "高岡市/ヤマダ", "19:00 144 FM JA9BBB 富山市/モリ")
    committee.receive("JA9BBB", "IN-SM", "富山市/モリ", f"19:00 144 FM JA9AAA {copied}")
    assert {finding[1] for finding in committee.findings()} == kinds


def test_a_bonus_is_taken_from_the_comments(committee):
    committee.event = Event("shimane", "2026-06-21")
    claim = (
        "設置場所以外の市郡で既設の無線設備と電源を使わずに移動運用し、移動得点を加算しています。"
    )
    committee.receive("JA4AAA/4", "1C", "3201", "09:00 7 CW JA1CCC 10", comments=claim)
    committee.receive("JA4BBB", "1C", "3202", "09:00 7 CW JA1CCC 10")
    assert committee.each("score") == {"JA4AAA/4": 1001, "JA4BBB": 1}


def test_categories_that_share_a_code_are_told_apart_by_name(committee):
    committee.event = Event("iburi-hidaka", "2026-07-25")
    name = "個人局HF電信マルチバンド部門"
    committee.receive("JA8AAA", "管内", "0105", "09:00 7 CW JA1CCC 10", categoryname=name)
    assert committee.each("category") == {"JA8AAA": "IN-HFCW"}


def test_a_cross_mode_qso_stands_only_where_it_is_logged_as_phone(committee, tmp_path):
    (tmp_path / "base.toml").write_text("cross_mode = true\n" + BASE, "utf-8")
    committee.event = Event(str(tmp_path / "base.toml"), "2027-03-13")
    committee.receive("JA1AAA", "ALL", "10", "10:00 7 SSB JA1BBB 11")
    committee.receive("JA1BBB", "ALL", "11", "10:00 7 CW JA1AAA 10")
    assert committee.findings() == {("JA1BBB", "other_band", 5)}
