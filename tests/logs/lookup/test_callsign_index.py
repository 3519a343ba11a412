import pytest
from hypothesis import given
from hypothesis import strategies as st

from logs.lookup.callsign_index import CallsignIndex, read_master
from rules.common.errors import NoroshiError
from rules.model.exchange import one_edit_apart

calls = st.text("AB1", min_size=1, max_size=6)


@given(st.lists(calls, max_size=60), st.lists(calls, max_size=8), st.text("AB1", max_size=6))
def test_the_list_agrees_with_a_plain_search(first, later, piece):
    found = CallsignIndex(first)
    for call in later:
        found.add(call)
    everyone = sorted({*first, *later})
    assert len(found) == len(everyone)
    assert list(found.matching(piece)) == [call for call in everyone if piece in call]
    if len(piece) > 2:
        assert found.one_away(piece) == [c for c in everyone if one_edit_apart(c, piece)]


def test_n_plus_1_finds_each_kind_of_slip():
    near = ["AJ1ABC", "JA1AB", "JA1ABCD", "JA1ACB", "JA1XBC", "JH1ABC"]
    assert CallsignIndex([*near, "JA1ABC", "JH2ABC", "JA1A"]).one_away("JA1ABC") == near


@pytest.mark.parametrize("encoding", ["utf-8-sig", "cp932", "utf-16"])
def test_a_master_list_is_read_however_it_was_saved(tmp_path, encoding):
    path = tmp_path / "list"
    path.write_bytes("# 一覧\r\n\r\nｊａ１ａｂｃ\r\n jh2xyz\t25\r\nJA3AAA,10\r\n".encode(encoding))
    assert list(read_master(path).matching("")) == ["JA1ABC", "JA3AAA", "JH2XYZ"]


def test_a_table_of_calls_may_have_a_title_and_its_calls_in_any_column(tmp_path):
    path = tmp_path / "list"
    path.write_text('Members\n# by JA9ZZZ,\nName,No,Call\nTaro,54ME,"JA1AAA/2"\nHana,08,7K1BBB\n')
    assert list(read_master(path).matching("")) == ["7K1BBB", "JA1AAA/2"]


def test_a_missing_master_list_is_named(tmp_path):
    with pytest.raises(NoroshiError, match="absent"):
        read_master(tmp_path / "absent")
