"""Completing commands."""

import pytest

from tui.commands.command_line import parse_command
from tui.commands.table import FIRST_COMMANDS
from tui.operating.tuning import typed_qsy


@pytest.mark.parametrize(
    ("keys", "line"),
    [
        (":che\t", ":check"),
        (":del\t", ":delete"),
        (":ex\t", ":exchange"),
        (":ex\t\t", ":export"),
        (":ex\t\t\t", ":exchange"),
        (":ex\x1b[Z", ":export"),
        (":exp\tca\t", ":export cabrillo"),
        (":edit 3 rs\t", ":edit 3 rst_"),
        (":check xa2-1.\t", ":check XA2-1.9"),
        (":zz\t", ":zz"),
        ("：ｃｈｅ\t", ":check"),
    ],
)
def test_tab_completes_a_command_and_its_argument(start, keys, line):
    assert start().type(keys).entry == line


def test_the_commands_are_listed_as_they_are_typed(start):
    op = start().type("ja1:")
    assert op.checks[0].startswith("again answer autocq back band check")
    assert op.type("d").checks == ["delete deleted downband dupes"]
    assert op.type("u").checks == [":dupes", "The dupe sheet by call area"]
    assert op.type("\x7f\x7f\x7f").entry == "Call JA1 RST 599 Rcvd"


def test_a_short_form_of_version_0_1_still_names_its_command():
    starts = {name[:length] for name in FIRST_COMMANDS for length in range(1, len(name))}
    named = {s: [name for name in FIRST_COMMANDS if name.startswith(s)] for s in starts}
    unique = {s: names[0] for s, names in named.items() if len(names) == 1 and not typed_qsy(s)}
    assert {"me": "memo", "ba": "back"}.items() <= unique.items()
    assert {start: parse_command(start)[0].name for start in unique} == unique
