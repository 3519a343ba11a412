"""A category in which a club may have several operators, and an individual only one."""

import pytest

from rules.checks.operators import operator_findings
from tests.rules.helpers import at, own_entry


@pytest.mark.parametrize(
    ("call", "allowed", "found"),
    [("JA3YAA", "true", []), ("JA3YAA", "false", ["operators"]), ("JA3AAA", "true", ["operators"])],
)
def test_only_a_club_may_log_two_operators(call, allowed, found):
    mine = own_entry(f'categories = [{{ code = "ALL", club_operators = {allowed} }}]', call=call)
    qsos = [
        at(mine, 10, "JH1KLM", "10", operator="JA3AAA"),
        at(mine, 11, "JH1PQR", "10", operator="JA3BBB"),
    ]
    assert [finding.kind for finding in operator_findings(mine, qsos, {})] == found
