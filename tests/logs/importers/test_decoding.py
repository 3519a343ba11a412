"""Text files, however an editor saved them."""

import tomllib

import pytest

from rules.common.errors import NoroshiError
from rules.common.text import code_text, decode
from rules.loader.toml_errors import plain_toml

TEXT = '# 移動運用の設定\nname = "オール三重33コンテスト"\n'
ENCODINGS = ("utf-8", "utf-8-sig", "cp932", "euc_jp", "iso2022_jp", "utf-16", "utf-16-le", "utf-32")


@pytest.mark.parametrize("encoding", ENCODINGS)
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r", "\r\r\n"])
def test_encodings_and_line_ends(encoding, line_end):
    assert decode(TEXT.replace("\n", line_end).encode(encoding), "file") == TEXT


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("NAME: ﾐﾎﾝ ﾀﾛｳ", "cp932"),
        ("髙﨑①", "cp932"),
        ("三重,山田,上野,山下", "euc_jp"),
        ("①三重県のクラブ", "euc_jis_2004"),
        ("José Müller", "cp1252"),
        ("José Müller", "utf-8"),
    ],
)
def test_texts_that_another_encoding_would_also_take(text, encoding):
    assert decode(text.encode(encoding), "file") == text


def test_windows_signs_in_a_mail():
    assert decode(b"\x1b$B-!;0=E\x1b(B", "file") == "①三重"


def test_damage_is_named_by_its_line():
    with pytest.raises(NoroshiError, match="file, line 3: not text"):
        decode(TEXT.encode() + b"\x81\n", "file")


def test_invisible_characters_are_no_part_of_a_call():
    assert code_text("\ufeffｊａ\u200bØ\u00adabc") == "JA0ABC"


def test_toml_typed_with_an_ime_on():
    typed = (
        "［radio］　＃ it's ”mine”\n"
        "　speed　＝\u00a0２８\n"
        "rig = ”ic-705”\n"
        'name = "全角　＝ \\"“Ａ”" # ＝\n'
        "note = '''\n１　＃'''\n"
    )
    assert tomllib.loads(plain_toml(typed)) == {
        "radio": {"speed": 28, "rig": "ic-705", "name": '全角　＝ "“Ａ”', "note": "１　＃"}
    }
