"""The manual agrees with the program, and with itself."""

import re
import subprocess
import sys

import pytest

from tests.support import ROOT
from tui.commands.keymap import read_keymap
from tui.operating.messages import STOCK, MessageSettings
from tui.operating.radio_settings import RadioSettings
from tui.settings import Settings

PAGES = sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")])


def test_the_guides_list_the_actions_as_they_are():
    subprocess.run([sys.executable, ROOT / "scripts/manual", "--check"], check=True)


def test_the_example_settings_work_and_the_stock_messages_are_as_documented():
    text = (ROOT / "docs/settings.md").read_text("utf-8")
    file = Settings.parse(re.search("```toml\n(.*?)```", text, re.DOTALL)[1]).file
    assert read_keymap(file)["f12"] == "cw QRZ?"
    assert MessageSettings.read(file).cut_number
    assert RadioSettings.read(file).transverters == {"1200": 1_150_000_000}
    assert [name for name, words in STOCK.items() if f"| `{name}` | `{words}` |" not in text] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_somewhere(page):
    for name, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / name if name else page
        assert target.exists(), name
        if anchor:
            headings = re.findall("(?m)^#+ (.*)", target.read_text("utf-8"))
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]
