"""Ranks, awards, clubs and disqualification, by the organisers' sheets."""

import pytest

from tests.logs.results.helpers import AOMORI, COUNTRIES, JLRS, MIE_1998, MIYAGI, Event, call_of
from tests.rules.helpers import BASE

MEMBER = " (if a JARL member)"


def test_equal_scores_share_a_rank_and_its_award(committee):
    for call, qsos in (("JA1AAA", 1), ("JA1BBB", 3), ("JA1CCC", 3), ("JA1DDD", 2)):
        committee.scoring(call, "XD1", "40", qsos, totalscore=100)
    committee.scoring("JA1EEE", "CD1", "40", 1)
    keys = ("call", "category", "claimed", "score", "rank", "awards")
    assert [[entry[key] for key in keys] for entry in committee.results()["entries"]] == [
        ["JA1BBB", "XD1", 100, 9, 1, ["1st place"]],
        ["JA1CCC", "XD1", 100, 9, 1, ["1st place"]],
        ["JA1DDD", "XD1", 100, 6, 3, []],
        ["JA1AAA", "XD1", 100, 3, 4, []],
        ["JA1EEE", "CD1", None, 3, 1, ["1st place"]],
    ]


def test_a_large_category_has_five_places_and_the_33rd(committee):
    for n in range(34):
        committee.scoring(call_of(n), "XD1", "40", 34 - n)
    places = ["1st place", "2nd place", "3rd place", "4th place", "5th place"]
    expected = {call_of(n): [place] for n, place in enumerate(places)}
    won = {call: awards for call, awards in committee.each("awards").items() if awards}
    assert won == expected | {call_of(32): ["Special award: 33rd place"]}
    committee.scoring(call_of(32), "XD1", "40", 3)
    results = committee.results()
    assert sum(bool(entry["awards"]) for entry in results["entries"]) == 5
    assert "a tie at rank 32" in results["notes"][0]


def test_only_ranked_logs_count_as_entrants(committee):
    for n in range(11):
        committee.scoring(call_of(n), "XD1", "40", 11 - n)
    assert committee.each("awards")[call_of(1)] == ["2nd place"]
    assert committee.each("awards", "--set", call_of(9), "status=check_log")[call_of(1)] == []


def test_no_award_goes_to_a_log_that_scores_nothing(committee):
    committee.receive("JA1AAA", "XD1", "40", "13:00 7 CW JA2BBB 54ME")
    assert committee.each("awards") == {"JA1AAA": []}
    assert "outside the contest period" in committee.each("findings")["JA1AAA"][0]["problem"]


@pytest.mark.parametrize(
    ("event", "code", "band", "rcvd", "has_them"),
    [
        (None, "XD2-50", "50", "54ME", True),
        (None, "CD2-144", "144", "54ME", True),
        (None, "XD2-7", "7", "54ME", False),
        (MIE_1998, "C10", "430", "54MIE", True),
        (MIE_1998, "C7", "430", "54MIE", False),
    ],
)
def test_call_area_winners_are_in_the_top_half(committee, event, code, band, rcvd, has_them):
    committee.event = event or committee.event
    calls = ("7L3AAA", "JA1BBB", "JA1CCC/3", "JA4DDD", "JA5EEE", "JA6FFF", "JA7GGG", "JA8HHH")
    for n, call in enumerate([*calls, "JA9III"]):
        committee.scoring(call, code, "40", 9 - n, band, rcvd)
    won = {c: a for c, awards in committee.each("awards").items() for a in awards if "area" in a}
    areas = {"7L3AAA": 1, "JA1CCC/3": 3, "JA4DDD": 4} if has_them else {}
    assert won == {call: f"1st place in call area {area}" for call, area in areas.items()}


def test_each_country_outside_japan_has_a_winner(committee, tmp_path):
    entrants = {"JA1AAA": 9, "K6BBB": 4, "W1CCC": 5, "KH6/JA1DDD": 1, "JD1EEE": 2, "ZZ9FFF": 3}
    for call, qsos in entrants.items():
        committee.scoring(call, "CD1" if call == "K6BBB" else "XD1", "40", qsos)
    assert "No cty.dat" in committee.results()["notes"][0]
    (tmp_path / "cty.dat").write_text(COUNTRIES)
    results = committee.results("--cty", "cty.dat")
    assert {e["call"]: e["awards"] for e in results["entries"] if e["awards"]} == {
        "JA1AAA": ["1st place"],
        "K6BBB": ["1st place"],
        "W1CCC": ["1st place in Eastland (unconfirmed)"],
        "KH6/JA1DDD": ["1st place in Far Isles (unconfirmed)"],
    }
    assert results["notes"] == ["The country file gives no country for: ZZ9FFF."]


def clubs(committee, *more):
    keys = ("number", "name", "score", "rank", "awards")
    return [[club[key] for key in keys] for club in committee.results(*more)["clubs"]]


def test_a_mie_club_counts_one_multi_operator_entry(committee):
    club = {"regclubnumber": "21-1-5", "regclubname": "津クラブ"}
    committee.scoring("JA2YAA", "XA4", "54ME", 5, multioplist="JA2HHH", **club)
    committee.scoring("JA2YBB", "XA4", "54ME", 4, multioplist="JA2III", **club)
    committee.scoring("JA2CCC", "XA1", "54ME", 2, regclubnumber="２１－１－００５")
    committee.scoring("JA2DDD", "CA1", "54ME", 1, regclubname="津 クラブ")
    committee.scoring("JA2EEE", "XA1", "54ME", 7, regclubnumber="21-1-9")
    committee.scoring("JA2FFF", "XA1", "54ME", 9, regclubnumber="-", regclubname="なし")
    committee.scoring("JA2GGG", "XA1", "54ME", 9, regclubnumber="21-1-9,21-1-5")
    assert clubs(committee) == [
        ["21-1-5", "津クラブ", 24, 1, ["1st place"]],
        ["21-1-9", "", 21, 2, []],
    ]
    assert committee.findings() == {("JA2YBB", "club"), ("JA2GGG", "club")}
    assert clubs(committee, "--set", "JA2GGG", "club_number=21-1-9")[0][:3] == ["21-1-9", "", 48]


def test_in_1998_a_club_counts_individuals_only(committee):
    committee.event = MIE_1998
    committee.scoring("JA2YAA", "X5", "54MIE", 5, rcvd="33MIE", regclubnumber="21-1-5")
    committee.scoring("JA2CCC", "X1", "54MIE", 2, rcvd="33MIE", regclubnumber="21-1-5")
    assert clubs(committee) == [["21-1-5", "", 2, 1, ["1st place"]]]


def test_an_aomori_club_counts_all_and_may_be_named_in_the_comments(committee):
    committee.event = AOMORI
    club = {"regclubnumber": "02-4-1", "comments": "登録クラブ名称: 弘前クラブ", "rcvd": "10"}
    for call, code in (("JA7YAA", "AMS"), ("JA7YBB", "AMS"), ("JA7CCC", "C7")):
        committee.scoring(call, code, "0201", 2, **club)
    assert clubs(committee) == [["02-4-1", "弘前クラブ", 6, 1, ["1st place (unconfirmed)"]]]
    assert committee.each("awards")["JA7CCC"] == ["1st place" + MEMBER]


def with_dupes(committee, logged, dupes, first="1", again="1", **tags):
    committee.event = AOMORI
    rows = [f"09:00 7 CW {call_of(n)} 10 {first}" for n in range(logged - dupes)]
    rows += [f"10:00 7 CW {call_of(n)} 10 {again}" for n in range(dupes)]
    committee.receive("JA7AAA", "C7", "0201", *rows, **tags)
    (entry,) = committee.results()["entries"]
    return entry["status"], [f["level"] for f in entry["findings"] if f["kind"] == "dupes"]


@pytest.mark.parametrize(
    ("logged", "dupes", "more", "expected"),
    [
        (50, 1, {}, ("ranked", [])),
        (49, 1, {}, ("disqualified", ["error"])),
        (20, 10, {"again": "0"}, ("ranked", [])),
        (20, 10, {"first": "0"}, ("ranked", [])),
        (20, 2, {"first": "", "again": "", "totalscore": 18}, ("ranked", [])),
        (20, 2, {"first": "", "again": "", "totalscore": 20}, ("disqualified", ["error"])),
        (20, 2, {"first": "", "again": "", "totalscore": 36}, ("ranked", ["warning"])),
        (20, 2, {"first": "", "again": ""}, ("ranked", ["warning"])),
    ],
)
def test_claimed_dupes_over_two_percent_disqualify(committee, logged, dupes, more, expected):
    assert with_dupes(committee, logged, dupes, **more) == expected


def test_the_committee_can_overrule_a_disqualification(committee):
    with_dupes(committee, 10, 1)
    assert committee.each("awards") == {"JA7AAA": []}
    assert committee.each("rank", "--set", "ja7aaa", "status=ranked") == {"JA7AAA": 1}


@pytest.mark.parametrize(
    ("codes", "statuses"),
    [
        (["7", "1200UP"], {"ranked"}),
        (["7", "21"], {"disqualified"}),
        (["FA", "1200UP"], {"disqualified"}),
        (["7", "21", "1200UP"], {"disqualified"}),
        (["FA", "CHKLOG"], {"ranked", "check_log"}),
    ],
)
def test_two_entries_disqualify_but_for_miyagis_exception(committee, codes, statuses):
    committee.event = MIYAGI
    for code, call in zip(codes, ("JA7AAA", "JA7AAA/7", "JA7AAA"), strict=False):
        committee.scoring(call, code, "03W", 1, rcvd="10")
    assert {entry["status"] for entry in committee.results()["entries"]} == statuses


@pytest.mark.parametrize(("count", "status"), [(2, "ranked"), (3, "disqualified")])
def test_entries_that_go_together_are_still_limited_in_number(committee, tmp_path, count, status):
    (tmp_path / "own.toml").write_text(
        f'{BASE}\n[[categories]]\ncode = "S{{band}}"\neach_band = ["7", "50", "144"]\n'
        'also = "S{band}"\nmax_entries = 2\n[disqualify]\ntwo_entries = true'
    )
    committee.event = Event(str(tmp_path / "own.toml"), "2027-03-13")
    for band in ("7", "50", "144")[:count]:
        committee.scoring("JA1AAA", f"S{band}", "A1", 1, band, rcvd="A2")
    assert [entry["status"] for entry in committee.results()["entries"]] == [status] * count


@pytest.mark.parametrize(
    ("dates", "score"), [(("2024年5月10日", "2024/5/9"), 3), (("", "2024/5/9"), 6)]
)
def test_the_later_log_in_a_category_replaces_the_earlier(committee, dates, score):
    for qsos, date in enumerate(dates, 1):
        committee.scoring("JA1AAA", "XD1", "40", qsos, name=f"{qsos}.txt", date=date)
    ranked, replaced = committee.results()["entries"]
    assert (ranked["score"], ranked["rank"], replaced["status"]) == (score, 1, "replaced")


def test_the_rules_make_some_logs_check_logs(committee):
    committee.event = JLRS
    committee.scoring("JA1AAA", "OM", "", 1, rcvd="M")
    committee.scoring("JA1BBB", "OM", "", 9, rcvd="Y")
    committee.scoring("8J1CCC", "OM", "", 9, rcvd="M")
    assert committee.each("status") == dict.fromkeys(("JA1BBB", "8J1CCC"), "check_log") | {
        "JA1AAA": "ranked"
    }


def test_a_wrong_category_is_flagged_and_left_to_the_committee(committee):
    committee.event = MIYAGI
    committee.scoring("JA1AAA", "7", "10", 1, rcvd="03W")
    born = "生年月日 2001年4月1日"
    committee.scoring("JA7BBB", "Jr", "03W", 1, rcvd="10", comments=born, opcallsign="JA7CCC")
    committee.scoring(
        "JA7YAA", "FC", "03W", 1, rcvd="10", opcallsign="JA7CCC", multioplist="JA7CCC"
    )
    assert committee.findings() == {("JA1AAA", "sent"), ("JA7BBB", "age"), ("JA7BBB", "guest")}
    assert set(committee.each("rank").values()) == {1}
    assert committee.each("category", "--set", "JA1AAA", "category=x7")["JA1AAA"] == "X7"


def test_the_rows_behind_a_wrong_claim_are_named(committee):
    rows = ("09:00 7 CW JA2BBB 54ME 1", "09:01 7 CW JA2CCC 54ME 3", "09:02 7 CW JA2CCC 54ME 3")
    committee.receive("JA1AAA", "XD1", "40", *rows, totalscore=7)
    (entry,) = committee.results()["entries"]
    assert (entry["claimed"], entry["score"], entry["zeros"]) == (7, 6, {"dupe": 1})
    assert [(f["line"], f["detail"]) for f in entry["findings"]] == [
        (5, "1 claimed, 3 scored"),
        (7, "3 claimed, 0 scored (dupe)"),
    ]


@pytest.mark.parametrize(("declared", "score"), [("", 1), ("2", 2), ("9", 1)])
def test_a_declared_coefficient_is_applied(committee, declared, score):
    committee.event = committee.event._replace(contest="field-day", day="2026-08-02")
    committee.scoring("JA1AAA/1", "CA", "10M", 1, rcvd="11L", fdcoeff=declared)
    assert committee.each("score") == {"JA1AAA/1": score}
