"""What a rule file decides in the results: ties, confirmation, awards by place and moves."""

import pytest

from tests.logs.results.helpers import Event
from tests.rules.helpers import BASE


@pytest.fixture
def under(committee, tmp_path):
    """Gives the committee the reference's base rules, with more top-level keys and tables."""

    def rules(top="", tables="", categories='code = "ALL"'):
        path = tmp_path / "rules.toml"
        text = BASE.replace('code = "ALL"', categories)
        path.write_text(f"{top}\n{text}\n{tables}", "utf-8")
        committee.event = Event(str(path), "2027-03-13")
        return committee

    return rules


def qsos_at(*times):
    return [f"{time} 7 CW JR9{'XYZ'[n] * 3} A1" for n, time in enumerate(times)]


@pytest.mark.parametrize(
    ("ties", "ranks"),
    [
        ([], [1, 1, 1, 1]),
        (["earlier_last_qso"], [1, 1, 3, 3]),
        (["earlier_last_qso", "earlier_first_qso"], [2, 1, 4, 3]),
        (["earlier_last_qso", "shorter_time"], [1, 2, 3, 4]),
        (["earlier_last_qso", "lower_power"], [2, 1, 4, 3]),
        (["earlier_first_qso", "later_last_qso"], [3, 2, 4, 1]),
    ],
)
def test_equal_scores_are_parted_as_the_rules_say(under, ties, ranks):
    committee = under(f"ties = {ties}", "[[awards]]\ntop = 1")
    # Neither a dupe nor a QSO out of the period is a log's last.
    spare = ("20:00 7 CW JR9XXX A1", "08:00 7 CW JR9ZZZ A1")
    committee.receive("JA1AAA", "ALL", "10", *qsos_at("09:30", "10:00"), *spare, power=50)
    committee.receive("JA1BBB", "ALL", "10", *qsos_at("09:00", "10:00"), power=5)
    committee.receive("JA1CCC", "ALL", "10", *qsos_at("10:30", "11:00"))
    committee.receive("JA1DDD", "ALL", "10", *qsos_at("09:00", "11:00"), power=100)
    entries = committee.results()["entries"]
    assert [e["rank"] for e in entries] == sorted(ranks)
    assert [e["rank"] for e in sorted(entries, key=lambda e: e["call"])] == ranks
    assert all(bool(e["awards"]) == (e["rank"] == 1) for e in entries)


def test_more_qsos_win_a_tie_and_the_loser_is_told(under):
    committee = under('ties = ["earlier_last_qso", "more_qsos"]')
    committee.receive("JA1AAA", "ALL", "10", "09:00 7 CW JR9AAA A1", "10:00 7 CW JR9BBB A2")
    committee.receive("JA1BBB", "ALL", "10", *(f"10:00 7 CW JR9A{c}{c} A1" for c in "KLMN"))
    assert committee.each("rank") == {"JA1BBB": 1, "JA1AAA": 2}
    assert "JA1BBB has the same score, and is ranked higher for more QSOs." in committee.run().out


def three_logs(committee):
    """JA1AAA has six QSOs with four multipliers on 7 MHz. The first two are confirmed."""
    committee.receive(
        *("JA1AAA", "ALL", "10", "09:00 7 CW JA9BBB A1", "09:01 7 CW JA9CCC A2"),
        *("09:02 7 CW JA9DDD B1", "09:03 7 CW JR3EEE 25", "09:04 7 CW JR6FFF A1"),
        *("09:05 7 CW JE9GGG A1", "09:30 7 CW JA9CCC A2"),
        totalscore=24,
    )
    committee.receive("JA9BBB", "CHECKLOG", "A1", "09:00 7 CW JA1AAA 11")
    committee.receive("JA9CCC", "ALL", "A2", "09:30 7 CW JA1AAA 10")
    committee.receive("JA9DDD", "ALL", "A1", "09:02 7 CW JA1AAA 10")
    committee.receive("JE9GGG", "ALL", "A1", "09:05 21 CW JA1AAA 10")
    return committee


def first(committee, *more):
    return next(e for e in committee.results(*more)["entries"] if e["call"] == "JA1AAA")


def test_only_confirmed_qsos_count(under):
    committee = three_logs(under(tables="[cross_check]\nonly_confirmed = true"))
    entry = first(committee)
    assert [entry[key] for key in ("claimed", "score", "confirmed", "removed")] == [24, 4, 2, 5]
    assert {(f["kind"], f["line"]) for f in entry["findings"] if f.get("removed")} == {
        *(("not_in_log", 6), ("miscopied_number", 7), ("no_log", 8), ("no_log", 9)),
        ("other_band", 10),
    }
    assert committee.each("score")["JA9DDD"] == 1
    assert first(committee, "--set", "JA1AAA", "keep=8")["score"] == 9


def test_a_log_without_that_band_confirms_nothing(under):
    categories = 'code = "ALL"\n[[categories]]\ncode = "S21"\nbands = "21"'
    committee = under(tables="[cross_check]\nonly_confirmed = true", categories=categories)
    committee.receive("JA1AAA", "ALL", "10", "09:00 7 CW JA9BBB A1")
    committee.receive("JA9BBB", "S21", "A1", "09:00 21 CW JR3EEE 25")
    assert ("JA1AAA", "not_covered", 5) in committee.findings()
    assert first(committee)["score"] == 0


def test_a_listeners_line_needs_the_log_of_the_station_heard(under):
    categories = 'code = "ALL"\n[[categories]]\ncode = "SWL"\nswl = true'
    committee = under(tables="[cross_check]\nonly_confirmed = true", categories=categories)
    committee.receive("JA9BBB", "ALL", "A1", "09:00 7 CW JR3EEE 25", "09:00 21 CW JR3EEE 25")
    heard = ("09:00 7 CW JA9BBB A1", "09:01 7 CW JA9CCC A2", "12:00 21 CW JA9BBB A1")
    committee.receive("JA1-12345", "SWL", "JR3EEE", *heard)
    assert committee.each("score")["JA1-12345"] == 1


def test_a_confirmed_qso_earns_a_second_point(under):
    committee = three_logs(under(tables="[cross_check]\nconfirmed_plus = 1"))
    entry = first(committee)
    assert [entry[key] for key in ("score", "points", "extra_points", "removed")] == [32, 8, 2, 0]
    assert first(committee, "--remove", "miscopied_number")["score"] == 7 * 3
    assert "(+2 pt by the cross-check)" in committee.run().out


def test_a_deduction_of_no_stated_size_is_left_to_the_committee(under):
    committee = three_logs(under(tables='[cross_check]\nno_log_deduction = "unstated"'))
    assert first(committee)["score"] == 24
    assert ("JA1AAA", "no_log", 8) in committee.findings()
    assert any("--deduct" in note for note in committee.results()["notes"])
    assert not any("--deduct" in note for note in committee.results("--deduct", "1")["notes"])
    assert [first(committee, "--deduct", n)["score"] for n in "019"] == [24, 16, 0]


def test_the_rule_file_can_deduct_and_remove(under):
    rules = '[cross_check]\nno_log_deduction = 1\nremove = "miscopied_number"'
    assert first(three_logs(under(tables=rules)))["score"] == (5 - 2) * 3


def test_without_such_rules_a_missing_log_is_not_reported(under):
    entry = first(three_logs(under()))
    assert (entry["score"], entry["confirmed"], entry["extra_points"]) == (24, None, 0)
    assert "no_log" not in {finding["kind"] for finding in entry["findings"]}


@pytest.mark.parametrize(
    ("award", "winners"),
    [
        ('per = "town"', {"JA9AAA": "1st place in A1", "JA9CCC": "1st place in A2"}),
        ('my = "outside"', {"JA8DDD": "outside: 1st place"}),
        ('sent = { town = "A2" }\nname = "Port"', {"JA9CCC": "Port: 1st place"}),
        ('prefectures = "10"', {"JD1FFF": "1st place in Tokyo"}),
        (
            'per = "prefecture"',
            {
                "JA9AAA": "1st place in Toyama",
                "JA9BBB": "1st place in Fukui",
                "JA8DDD": "1st place in Hokkaido",
                "JD1FFF": "1st place in Tokyo",
            },
        ),
    ],
)
def test_awards_go_by_the_number_sent_or_the_prefecture(under, award, winners):
    committee = under(tables=f"[[awards]]\ntop = 1\n{award}")
    committee.scoring("JA9AAA", "ALL", "A1", 7, rcvd="A1", opplace="高岡市二上山", address="東京都")
    committee.scoring("JA9BBB", "ALL", "A1", 6, rcvd="A1", address="〒910-0000 福井県福井市1")
    committee.scoring("JA9CCC", "ALL", "A2", 5, rcvd="A1", address="京都府京都市1")
    for call, sent, qsos in (("JA8DDD", "106", 4), ("JA8EEE", "101", 3), ("JD1FFF", "48", 2)):
        committee.scoring(call, "ALL", sent, qsos, rcvd="A1")
    committee.scoring("JA1GGG", "ALL", "10", 1, rcvd="A1")
    assert {call: won[0] for call, won in committee.each("awards").items() if won} == winners
    is_unknown = any("JA9CCC" in note for note in committee.results()["notes"])
    assert is_unknown == (award == 'per = "prefecture"')
    if is_unknown:
        ruled = committee.each("awards", "--set", "JA9CCC", "place=石川")
        assert ruled["JA9CCC"] == ["1st place in Ishikawa"]


def test_winners_can_be_passed_over_and_clubs_win_by_prefecture(under):
    committee = under(
        """awards = [
          { top = 1 },
          { top = 1, per = "call_area", without_winners = true },
          { top = 1, per = "prefecture", among = "clubs" },
        ]"""
    )
    for call, qsos, club in (
        ("JA1AAA", 3, "20-1-1"),
        ("JA1BBB", 2, "20-1-2"),
        ("JA2CCC", 1, "19-1-1"),
    ):
        committee.scoring(call, "ALL", "10", qsos, rcvd="A1", regclubnumber=club)
    results = committee.results()
    assert [entry["awards"] for entry in results["entries"]] == [
        *(["1st place"], ["1st place in call area 1"], ["1st place in call area 2"])
    ]
    won = [club["awards"] for club in results["clubs"]]
    assert won == [["1st place in Aichi"], [], ["1st place in Gifu"]]


MOVING = """code = "ALL"
moves_to = ["CW", "HF"]
[[categories]]
code = "HF"
bands = "3.5-28"
moves_to = "CWHF"
[[categories]]
code = "CW"
modes = "cw"
moves_to = "CWHF"
[[categories]]
code = "CWHF"
modes = "cw"
bands = "3.5-28"
"""


def test_an_entry_moves_to_the_narrowest_category_that_it_fits(under):
    committee = under(tables="[disqualify]\ntwo_entries = true", categories=MOVING)
    cw, phone, vhf = "09:00 7 CW JR9XXX A1", "09:01 7 SSB JR9YYY A1", "09:02 50 CW JR9XXX A1"
    committee.receive("JA1AAA", "ALL", "10", cw, "09:05 7 SSB JR9XXX A1")
    committee.receive("JA1BBB", "ALL", "10", cw, phone)
    committee.receive("JA1CCC", "ALL", "10", cw, vhf)
    committee.receive("JA1DDD", "ALL", "10", cw, name="0-corrected-later.txt")
    committee.receive("JA1DDD", "ALL", "10", phone, vhf)
    entries = committee.results()["entries"]
    ranked = {e["call"]: e["category"] for e in entries if e["status"] == "ranked"}
    assert ranked == {"JA1AAA": "CWHF", "JA1BBB": "HF", "JA1CCC": "CW", "JA1DDD": "ALL"}
    assert ("JA1BBB", "moved") in committee.findings()
    assert committee.each("category", "--set", "JA1AAA", "category=ALL")["JA1AAA"] == "ALL"


def test_the_first_to_complete_wins_whatever_the_score(under):
    needs = 'needs = { different = "call_area", at_least = 2 }'
    committee = under(
        tables="[[awards]]\ntop = 3", categories=f'code = "ALL"\nrank_by = "completion"\n{needs}'
    )
    one, same, other = "09:00 7 CW JR1XXX 10", "09:01 7 CW JR3YYY/1 11", "7 CW JR2ZZZ 20"
    committee.receive("JA9AAA", "ALL", "A1", one, same, f"10:00 {other}")
    committee.receive("JA9BBB", "ALL", "A1", one, f"09:30 {other}", "11:00 7 CW JR4ZZZ 00")
    committee.receive("JA9CCC", "ALL", "A1", one, same)
    assert [(e["call"], e["completed"], e["awards"]) for e in committee.results()["entries"]] == [
        ("JA9BBB", "2027-03-13 09:30 JST", ["1st place"]),
        ("JA9AAA", "2027-03-13 10:00 JST", ["2nd place"]),
        ("JA9CCC", None, []),
    ]


@pytest.mark.parametrize(
    ("overlap", "second", "bands", "is_allowed"),
    [
        ("any", "HF", "7 21", True),
        ("none", "S7", "21", False),
        ("unused", "S7", "21", True),
        ("unused", "S7", "7 21", False),
        ("single_band", "S7", "7 21", True),
        ("single_band", "S7", "7", False),
        ("single_band", "HF", "7 21", False),
    ],
)
def test_two_entries_may_share_bands_as_the_rules_say(under, overlap, second, bands, is_allowed):
    others = '[[categories]]\ncode = "HF"\nbands = "3.5-28"\n[[categories]]\ncode = "S7"\nbands = 7'
    committee = under(f'also_overlap = "{overlap}"', others, 'code = "ALL"\nalso = "*"')
    committee.receive("JA1AAA", "ALL", "10", *(f"09:00 {b} CW JR9XXX A1" for b in bands.split()))
    committee.receive("JA1AAA", second, "10", "09:00 7 CW JR9XXX A1")
    assert (("JA1AAA", "two_entries") not in committee.findings()) == is_allowed


def test_a_zone_is_confirmed_with_or_without_its_zero(committee):
    committee.event = Event("kcj-topband", "2026-02-14")
    committee.receive("JA1AAA", "CH", "TK", "21:00 1.9 CW K6BBB 3", "21:01 1.9 CW JA3CCC OS")
    committee.receive("K6BBB", "DX", "03", "21:00 1.9 CW JA1AAA TK")
    assert committee.each("score") == {"JA1AAA": 2, "K6BBB": 2}


def test_a_call_area_can_show_that_a_station_is_in_the_prefectures(under):
    committee = under(tables='[[awards]]\ntop = 1\nprefectures = "28-30"')
    committee.scoring("JA9AAA", "ALL", "A1", 1, rcvd="A1")
    assert committee.each("awards") == {"JA9AAA": ["1st place in Toyama, Fukui, Ishikawa"]}


def test_a_serial_apart_from_its_letters_is_confirmed(committee):
    committee.event = Event("kcwa", "2026-12-06")
    path = committee.receive("JA1AAA", "7", "TK 001", "10:00 7 CW JA3BBB KT012 1")
    path.write_text(path.read_text().replace("KT012", "KT 012"))
    committee.receive("JA3BBB", "7", "KT012", "10:00 7 CW JA1AAA TK001")
    assert committee.each("score") == {"JA1AAA": 1, "JA3BBB": 1}


@pytest.mark.parametrize(("needed", "won"), [(3, ["2nd place"]), (4, [])])
def test_an_award_may_need_so_many_entrants(under, needed, won):
    committee = under(f"awards = [{{ place = 2, min_entrants = {needed} }}]")
    for call, qsos in (("JA1AAA", 3), ("JA1BBB", 2), ("JA2CCC", 1)):
        committee.scoring(call, "ALL", "10", qsos, rcvd="A1")
    assert [entry["awards"] for entry in committee.results()["entries"]] == [[], won, []]
