"""The manual agrees with the program, and with itself."""

import re
import subprocess
import sys
from dataclasses import fields

import pytest
from PIL import Image

from tests.manual.pages import PAGES, anchors, links
from tests.rules.helpers import toml_blocks
from tests.support import ROOT
from tui.commands.keymap import read_keymap
from tui.operating.messages import STOCK, MessageSettings
from tui.operating.radio_settings import RadioSettings
from tui.settings import Settings


def linked_files(page):
    return {(page.parent / link.name).resolve() for link in links(page.read_text("utf-8"))}


def test_the_guides_list_the_actions_as_they_are():
    subprocess.run([sys.executable, ROOT / "scripts/manual", "--check"], check=True)


def test_the_example_settings_work_and_the_stock_messages_are_as_documented():
    text = (ROOT / "docs/settings.md").read_text("utf-8")
    file = Settings.parse(re.search("```toml\n(.*?)```", text, re.DOTALL)[1]).file
    assert read_keymap(file)["f12"] == "cw QRZ?"
    assert MessageSettings.read(file).cut_number
    assert RadioSettings.read(file).transverters == {"1200": 1_150_000_000}
    assert [name for name, words in STOCK.items() if f"| `{name}` | `{words}` |" not in text] == []


@pytest.mark.parametrize(
    "name", ["settings", "clock", "radio", "radio.ja", "raspberry-pi", "raspberry-pi.ja"]
)
def test_every_piece_of_settings_is_valid(name):
    blocks = toml_blocks(f"{name}.md")
    assert blocks
    for block in blocks:
        file = Settings.parse(block).file
        for read in (read_keymap, MessageSettings.read, RadioSettings.read):
            read(file)


def test_every_general_setting_is_described():
    text = (ROOT / "docs/settings.md").read_text("utf-8")
    assert [f.name for f in fields(Settings) if f"\n| `{f.name}` |" not in text] == ["file"]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_somewhere(page):
    for link in links(page.read_text("utf-8")):
        target = page.parent / link.name if link.name else page
        assert target.exists(), link
        if link.anchor:
            assert link.anchor in anchors(target.read_text("utf-8")), link
        if link.is_picture:
            assert link.text, f"{link.name} needs a description"
        if target.suffix == ".png":
            with Image.open(target) as picture:
                picture.verify()


def test_links_and_anchors_are_read_as_github_reads_them():
    page = "# CW（電信）と `PTT`\n\n## 例\n\n## 例\n\n```sh\n# [no](link)\n```\n\n[a\nb](x.md#例-1)"
    assert anchors(page) == {"cw電信と-ptt", "例", "例-1"}
    assert [link[:2] for link in links(page)] == [("x.md", "例-1")]


def test_every_page_and_picture_can_be_reached_from_the_readme():
    reached, waiting = set(), {ROOT.resolve() / "README.md"}
    while waiting:
        reached |= waiting
        waiting = {f for p in waiting if p.suffix == ".md" for f in linked_files(p)} - reached
    assert {file.resolve() for file in (*PAGES, *ROOT.glob("docs/*.png"))} - reached == set()


@pytest.mark.parametrize("page", [p for p in PAGES if ".ja." in p.name], ids=lambda p: p.name)
def test_a_japanese_page_and_its_english_one_link_to_each_other(page):
    english = page.with_name(page.name.replace(".ja.", "."))
    assert english.resolve() in linked_files(page)
    assert page.resolve() in linked_files(english)
