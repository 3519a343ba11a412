"""A hand-written settings file keeps all but the values that are changed."""

import pytest

from tui.settings_writer import write_settings

BEFORE = """\
# 移動運用の設定
theme = "dark"   # for the tent

[radio]
rig = "sim"  # until the cable comes

# My own messages
[messages]
cq = "CQ {me}"
"""
AFTER = """\
# 移動運用の設定
theme = "light"   # for the tent
language = "ja"

[radio]
rig = "none"  # until the cable comes
wpm = 30

# My own messages
[messages]
cq = "CQ {me}"

[sending]
cut = "0=O"
"""
CHANGES = {
    "theme": "light",
    "language": "ja",
    "radio.rig": "none",
    "radio.wpm": 30,
    "sending.cut": "0=O",
}


@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp932"])
def test_comments_encoding_and_line_ends_stay(tmp_path, encoding, line_end):
    path = tmp_path / "settings.toml"
    path.write_text(BEFORE, encoding, newline=line_end)
    write_settings(path, CHANGES)
    assert path.read_bytes() == AFTER.replace("\n", line_end).encode(encoding)


def test_the_comment_of_a_removed_value_stays(tmp_path):
    path = tmp_path / "settings.toml"
    path.write_text("[radio]\nciv_address = 164  # the spare rig\n")
    write_settings(path, {"radio.civ_address": None})
    assert path.read_text() == "[radio]\n# civ_address = 164  # the spare rig\n"


def test_a_linked_file_stays_linked_and_private(tmp_path):
    path, target = tmp_path / "settings.toml", tmp_path / "dotfile"
    target.write_text('theme = "dark"')
    target.chmod(0o600)
    path.symlink_to(target)
    write_settings(path, {"theme": "light"})
    assert path.is_symlink()
    assert (target.read_text(), target.stat().st_mode & 0o777) == ('theme = "light"\n', 0o600)
