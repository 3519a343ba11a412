import pytest

from rules.common.errors import NoroshiError
from rules.common.text import code_text, narrow, one_line, read_file, with_txt_fallback


@pytest.mark.parametrize("typed", ["ja0abc/3", "ＪＡ０ＡＢＣ・３", " JAØ ABC/3\n"])
def test_a_call_has_one_stored_spelling(typed):
    assert code_text(typed) == "JA0ABC/3"


def test_narrow_leaves_japanese_alone():
    assert narrow("ＪＡ１　コード・①") == "JA1 コード・①"


def test_control_characters_become_spaces():
    assert one_line("a\x1b[2J\nb\u202e") == "a [2J b "


def test_a_name_to_which_notepad_added_txt_is_found(tmp_path):
    path, with_txt = tmp_path / "rules.toml", tmp_path / "rules.toml.txt"
    with_txt.touch()
    assert with_txt_fallback(path) == with_txt
    path.touch()
    assert with_txt_fallback(path) == path


def test_a_file_is_read_up_to_its_limit(tmp_path):
    path = tmp_path / "list"
    path.write_bytes(b"12345")
    assert read_file(path, 5) == b"12345"
    with pytest.raises(NoroshiError, match="larger than the limit"):
        read_file(path, 4)
