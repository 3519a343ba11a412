"""The keys for entries, layouts and results: their errors, and the rules in words."""

import pytest

from rules.checks.eligibility import entry_findings
from rules.common.errors import NoroshiError
from rules.loader.rulefile import read_contest
from rules.scoring.scorer import Scorer
from tests.rules.helpers import at, changed, entry, own_entry
from tui.text.describe_rules import rule_lines


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("ties = 'last'", "earlier_last_qso"),
        ("ties = ['earlier_last_qso', 'later_last_qso']", "not both"),
        ("forbids = 'skimmer'", "rbn"),
        ("also_overlap = 'never'", "single_band"),
        ("cross_check = { only_confirmed = true, remove = 'all' }", "nothing already"),
        ("cross_check.no_log_deduction = 'some'", "unstated"),
        ("needs.different = 'station'", "call_area"),
        ("submit.columns = ['date', 'time', 'call']", "needs the column 'band'"),
        ("submit.columns = ['date', 'date']", "twice"),
        ("submit.columns = ['call', 'date', 'time', 'band', 'mode', 'sent', 'received']", "first"),
        ("submit = { mark_band = true, other_bands = false }", "other_bands"),
        ("categories = [{ code = 'A', rank_by = 'completion' }]", "'needs'"),
        ("categories = [{ code = 'A', not_within = '6m-ish' }]", "not a band"),
        ("categories = [{ code = 'A', also = 'B*' }]", r"'B\*'"),
        ("categories = [{ code = 'A', moves_to = 'B' }, { code = 'B' }]", "only some of"),
        ("awards = [{ top = 1, among = 'clubs', per = 'town' }]", "among clubs"),
        ("awards = [{ top = 1, prefectures = '99' }]", "prefectures"),
    ],
)
def test_a_faulty_key_is_named(text, cause):
    with pytest.raises(NoroshiError, match=cause):
        read_contest(changed(text))


def test_a_pattern_takes_only_the_categories_of_the_same_stations():
    rules = """categories = [
      { code = "I-ALL", classes = "inside", also = "*" }, { code = "I-7", classes = "inside" },
      { code = "O-7", classes = "outside" }, { code = "I-SWL", classes = "inside", swl = true },
    ]"""
    also = {code: c.also for code, c in read_contest(changed(rules)).categories.items() if c.also}
    assert also == {"I-ALL": ("I-7",), "I-7": ("I-ALL",)}


@pytest.mark.parametrize(
    ("different", "count"),
    [("call", 2), ("band", 2), ("mode", 1), ("call_area", 3), ("town", 2), ("area", 0)],
)
def test_a_log_can_need_different_values(different, count):
    worked = (("JA1AAA", "A1", "7"), ("JA1AAA/2", "A1", "21"), ("JA3BBB", "A2", "21"))
    for at_least in range(1, 5):
        own = own_entry(f"needs = {{ different = '{different}', at_least = {at_least} }}")
        scorer = Scorer(own, [at(own, 10, *qso) for qso in worked])
        assert bool(entry_findings(own, scorer, {})) == (at_least > count)


def test_the_rules_say_in_words_what_is_forbidden_and_what_decides():
    contest = read_contest(
        changed(
            """forbids = "self_spotting"
            ties = ["earlier_last_qso", "lower_power"]
            cross_check.confirmed_plus = 1
            submit.order = "band"
            awards = [{ top = 1, per = "town", my = "inside", prefectures = "28" }]
            categories = [
              { code = "A", not_within = "3.5-7" }, { code = "B", forbids = ["rbn", "cluster"] },
            ]"""
        )
    )
    assert set(contest.categories["B"].forbids) == {"self_spotting", "rbn", "cluster"}
    lines = {line.strip() for line in rule_lines(contest, contest.edition(2027), in_full=True)}
    assert lines >= {
        "Forbidden: spotting yourself.",
        "Forbidden in B: spots from a cluster; spots from the RBN or a skimmer.",
        "not with QSOs only on 3.5 MHz, 7 MHz",
        "The rows are grouped by band.",
        "A QSO that the other station's log confirms earns 1 pt more.",
        "Only for: inside",
        "Only for stations in: Toyama",
        "Each has its own: town.",
        "Equal scores are decided by the earlier last QSO, then the lower power.",
    }


def test_the_first_serial_after_letters_need_not_be_typed():
    assert entry("kcwa", 2026, "7", "kt").sent == "KT001"
