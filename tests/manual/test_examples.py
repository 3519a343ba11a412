"""The manual's shell examples work. CONTRIBUTING.md says how to write one."""

import os
import re
import select
import socket
from pathlib import Path

import click
import pytest

from tests.manual.isolation import REFUSALS
from tests.manual.pages import PAGES, examples, quoted_commands
from tests.manual.reader import Reader, subcommand
from tests.terminal import Terminal


def _distinct_pages():
    """The pages with examples. A translation with the very same commands would prove no more."""
    pages = {}
    for page in sorted(PAGES, key=lambda page: ".ja." in page.name):
        texts = [re.sub(r"\s+#(?!.*(fails|失敗)).*", "", e.text) for e in examples(read(page))]
        pages.setdefault(tuple(texts), page)
    return [page for texts, page in pages.items() if texts]


def read(page):
    return page.read_text("utf-8")


@pytest.fixture
def reader(tmp_path, monkeypatch, noroshi):
    return Reader(tmp_path, monkeypatch, noroshi)


@pytest.mark.parametrize("page", _distinct_pages(), ids=lambda page: page.name)
def test_the_examples_work_in_order(page, reader):
    for line, text in examples(read(page)):
        try:
            reader.follow(text)
        except (AssertionError, click.UsageError, OSError) as error:
            pytest.fail(f"{page.name}:{line}: {text}\n{error}", pytrace=False)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_commands_that_are_only_quoted_have_real_options(page):
    for text in quoted_commands(read(page)):
        name = text.split()[1]
        known = {"--help", "--version", "--debug"}
        if not name.startswith("-"):
            command = subcommand(name)
            for each in (command, *getattr(command, "commands", {}).values()):
                known |= {word for p in each.params for word in (*p.opts, *p.secondary_opts)}
        assert set(re.findall(r"--[a-z][-a-z]*", text)) <= known, text


def test_examples_are_found_in_lists_and_after_prompts():
    page = (
        "1. Do:\n\n   ```sh\n   # first\n   noroshi new \\\n     mie  # why\n   ls\n   ```\n\n"
        "```console\n$ noroshi time\n18:05\n```\n\n```text\nnoroshi check LOG\n```\n"
    )
    assert examples(page) == [(5, "noroshi new   mie  # why"), (7, "ls"), (11, "noroshi time")]


@pytest.mark.parametrize(
    ("example", "complaint"),
    [
        ("noroshi score no-such-log", "no-such-log"),
        ("noroshi score mie  # fails", "0 == 1"),
        ("noroshi open no-such-log", "no-such-log"),
        ("noroshi open mie --rig sim --gpsd none --keyr sim", "--keyr"),
        ("noroshi open --gpsd none", "missing"),
        ("ssh pi .local/bin/noroshi tiem ok", "tiem"),
        ("echo 1 | sort", "add sort"),
        ("ls /", "leaves the home"),
    ],
)
def test_a_wrong_example_is_caught(reader, example, complaint):
    with pytest.raises((AssertionError, click.UsageError), match=complaint):
        reader.follow(example)


def test_a_listed_command_is_not_run(reader, home):
    reader.follow("echo sudo > written")
    assert not (home / "written").exists()


def test_a_host_that_only_the_settings_name_is_not_contacted(reader, tmp_path, monkeypatch):
    monkeypatch.setattr("tui.cli.time_command.GPS_SECONDS", 0.2)
    with socket.create_server(("127.0.0.1", 0)) as server:
        reader.follow("mkdir -p ~/.config/noroshi")
        setting = f'gpsd = "127.0.0.1:{server.getsockname()[1]}"'
        reader.follow(f"echo '{setting}' > ~/.config/noroshi/settings.toml")
        with pytest.raises(AssertionError, match="tried to reach"):
            reader.follow("noroshi time GPS  # fails")
        refusals = Path(os.environ[REFUSALS])
        refusals.unlink()
        with Terminal(["time", "gps"], [tmp_path / "bin/noroshi"], ready=None) as terminal:
            terminal.wait_until(refusals.exists)
        assert not select.select([server], [], [], 0)[0]
