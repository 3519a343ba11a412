from collections import Counter
from datetime import timedelta
from decimal import Decimal
from math import prod

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rules.model.qso import Qso
from rules.scoring.scorer import Scorer, ZeroReason
from tests.rules.helpers import at, entry, own_entry

TANGLED = """
once_per = ["band", "exact_mode", "day"]
bands_as_one = "144-430"
points = [{ their_call = "*/2", plus = 1 }, { their = "inside", points = 2 }, { points = 1 }]
multipliers = [
  { of = ["town", "area"], per = ["band", "mode"] },
  { of = "last_letter", per = "contest", group = 2, counts = 2 },
  { of = ["day", "band"], their = "inside", group = 3 },
]
"""
BEST = """
counting_qso = "best"
once_per = ["band", "their_place"]
points = [{ modes = "cw", points = 3 }, { their = "inside", points = 2 }, { points = 1 }]
"""
BOTH_CALLS = """
multipliers = [{ of = "call" }]
categories = [{ code = "ALL", swl = true, both_calls = true }]
"""
ENTRIES = {
    "best": (own_entry(BEST), 22, ["A1", "A2", "10", "X"]),
    "both calls": (own_entry(BOTH_CALLS), 22, ["A1", "10", "X"]),
    "mie": (entry("all-mie-33", 2024, "XD1", "25"), 7, ["30ME", "31ME", "30MEJ", "30", "X"]),
    "miyagi": (entry("all-miyagi", 2025, "FA", "01W"), 32, ["01W", "02C", "10", "11", "06"]),
    "jlrs": (entry("jlrs-party-cw", 2024, "YL", "Y"), 11, ["M", "Y", "", "X"]),
    "tangled": (own_entry(TANGLED), 22, ["A1", "A2", "10", "X"]),
}
MIE = entry("all-mie-33", 2024, "XA1", "25ME")


def changes(mine, first_hour, numbers):
    """Few ids, calls and times, so that edits, dupes and ties are common."""
    start = mine.edition.midnight + timedelta(hours=first_hour)
    qso = st.builds(
        Qso,
        id=st.sampled_from("abcdefghij"),
        time=st.integers(0, 5).map(lambda hours: start + timedelta(hours=hours)),
        band=st.sampled_from(["7", "7", "144", "430", "18"]),
        mode=st.sampled_from(["CW", "CW", "SSB", "FM"]),
        call=st.sampled_from(["JA1AAA", "JA1AAA/2", "JA1AAB", "JH2CCA"]),
        rcvd=st.sampled_from(numbers),
        working=st.sampled_from(["JA1AAB", "JH2CCA", "JR3DDA", "JR3DDB"]),
        unclaimed=st.sampled_from([False] * 7 + [True]),
    )
    return st.lists(
        st.tuples(st.sampled_from(["put"] * 3 + ["delete", "preview"]), qso), min_size=8
    )


def state(scorer, qsos):
    sheets = [set(scorer.dupe_sheet(q.band, q.mode, q.time)) for q in qsos]
    worked = [
        scorer.worked(m, q.band, q.mode, q.time) for m in scorer.entry.multipliers for q in qsos
    ]
    return [scorer.verdict(q) for q in qsos], scorer.bands, scorer.factors, sheets, worked


@pytest.mark.parametrize("name", ENTRIES)
@settings(max_examples=30)
@given(data=st.data())
def test_scoring_as_it_goes_equals_scoring_from_scratch(name, data):
    mine = ENTRIES[name][0]
    scorer, log = Scorer(mine), {}
    for action, qso in data.draw(changes(*ENTRIES[name])):
        if action == "preview":
            qso = qso._replace(id="new")
            with_it = Scorer(mine, [*log.values(), qso])
            assert scorer.preview(qso) == (with_it.verdict(qso), with_it.score - scorer.score)
            continue
        if qso.id in log:
            scorer.remove(log.pop(qso.id))
        if action == "put":
            scorer.add(log.setdefault(qso.id, qso))
    qsos = sorted(log.values(), key=lambda qso: qso.order)
    assert state(scorer, qsos) == state(Scorer(mine, qsos), qsos)
    assert scorer.score == prod(scorer.factors)


@given(changes(*ENTRIES["miyagi"]))
def test_the_scorer_agrees_with_a_plain_reading_of_one_sheet(steps):
    mine = ENTRIES["miyagi"][0]
    qsos = list({qso.id: qso for _action, qso in steps}.values())
    stations, places, points = set(), set(), 0
    for qso in sorted(qsos, key=lambda qso: qso.order):
        station = qso.call.split("/")[0], qso.band, qso.mode == "CW"
        is_valid = qso.band != "18" and qso.rcvd != "06" and qso.jst.hour < 12
        if is_valid and not qso.unclaimed and station not in stations:
            stations.add(station)
            places.add((qso.band, qso.rcvd))
            points += 1 if qso.band == "7" else 2
    assert Scorer(mine, qsos).score == points * len(places)


def test_correcting_the_first_of_two_dupes_makes_the_second_score():
    first, second = at(MIE, 8, "JA2AAA", "54ME"), at(MIE, 9, "JA2AAA/2", "54ME", mode="SSB")
    scorer = Scorer(MIE, [first, second])
    assert scorer.verdict(second).dupe_of == first
    scorer.remove(first)
    scorer.add(first._replace(call="JA2AAB"))
    assert scorer.verdict(second)[:2] == (3, ())
    assert scorer.factors == (6, 1)


def test_an_invalid_qso_makes_no_later_one_a_dupe():
    qsos = [at(MIE, 7, "JA2AAA", "54ME"), at(MIE, 8, "JA2AAA", "5ME"), at(MIE, 9, "JA2AAA", "54ME")]
    scorer = Scorer(MIE, qsos)
    assert [scorer.verdict(qso).zero_reason for qso in qsos] == [
        ZeroReason.PERIOD,
        ZeroReason.NUMBER,
        None,
    ]


def test_a_preview_with_a_logged_id_leaves_the_log_as_it_was():
    qso = at(MIE, 8, "JA2AAA", "54ME")
    scorer = Scorer(MIE, [qso])
    scorer.preview(qso._replace(rcvd="30"))
    assert (scorer.verdict(qso).multipliers, scorer.score) == (("54",), 3)


def test_a_preview_compares_no_more_qsos_in_a_long_log_than_in_a_short(monkeypatch):
    looked, read = Counter(), Qso.sequence.__get__
    for size in (10, 3000):
        scorer = Scorer(MIE, [at(MIE, 8, f"JA2A{n}", "54ME", sequence=n) for n in range(size)])
        with monkeypatch.context() as patch:
            patch.setattr(
                Qso, "sequence", property(lambda q, n=size: looked.update([n]) or read(q))
            )
            assert scorer.preview(at(MIE, 9, "JA3BBB", "54ME"))[1] == 3
    assert 0 < looked[3000] == looked[10]


def test_a_check_log_and_a_practice_log():
    check_log = MIE.in_category("CHECKLOG")
    assert Scorer(check_log, [at(MIE, 8, "JA2AAA", "54ME")]).score == 0
    practice = own_entry(practice=True)
    assert Scorer(practice, [at(practice, 900, "JA2AAA", "10")]).score == 1


@pytest.mark.parametrize(
    ("rounding", "scores"), [("down", [1, 4, 10]), ("up", [2, 5, 11]), ("nearest", [1, 5, 10])]
)
def test_a_fractional_coefficient_is_rounded_once(rounding, scores):
    text = f'coefficient = {{ choices = [1, 1.125], rounding = "{rounding}" }}'
    mine = own_entry(text, declared={"coefficient": "1.125"})
    qsos = [at(mine, 10, f"JA1AA{n}", f"1{n}") for n in range(3)]
    assert [Scorer(mine, qsos[:n]).score for n in (1, 2, 3)] == scores
    assert Scorer(mine, qsos).factors == (3, 3, Decimal("1.125"))


def test_with_no_multipliers_the_score_is_the_points():
    mine = own_entry("multipliers = []\npoints = 2")
    scorer = Scorer(mine, [at(mine, 10, "JA1AAA", "10"), at(mine, 11, "JA1BBB", "11")])
    assert (scorer.factors, scorer.score) == ((4,), 4)


def test_a_station_counts_again_in_each_period():
    mine = own_entry(
        'once_per = ["band", "period"]\n'
        'periods = [{ from = "09:00", to = "10:00" }, { from = "10:00", to = "11:00" }]'
    )
    qsos = [at(mine, hours, "JA1AAA", "10") for hours in (9, 9.9, 10)]
    scorer = Scorer(mine, qsos[:2])
    assert scorer.worked_before("JA1AAA", "7", "CW") == qsos[0]
    assert scorer.worked_before("JA1AAA", "7", "CW", qsos[2].time) is None
    assert scorer.preview(qsos[2])[0].points == 1


def test_points_by_what_i_sent_in_that_qso_and_by_my_call_area():
    text = """points = [
        { sent = { town = "B1" }, points = 4 }, { same = "call_area", points = 2 }, { points = 1 }
    ]"""
    mine = own_entry(text, call="7L3ABC")
    qsos = [at(mine, 9, "JA3AAA", "10", sent="B1"), *(at(mine, 9, f"JA{n}BBB", "10") for n in "13")]
    scorer = Scorer(mine, qsos)
    assert [scorer.verdict(qso).points for qso in qsos] == [4, 2, 1]


@pytest.mark.parametrize(("within", "on_21"), [("log", "2004Y"), ("band", "2001Y")])
def test_the_next_serial_follows_the_highest_sent(within, on_21):
    text = f"""
    parts.serial = {{ digits = "3-4", serial = "{within}" }}
    classes.any.sends = "{{serial}}Y"
    multipliers = []
    """
    mine = own_entry(text, sent="2001Y")
    scorer, qsos = Scorer(mine), []
    for n in range(3):
        qsos.append(at(mine, 9, f"JA1AA{n}", "001Y", sent=scorer.next_sent("7")))
        scorer.add(qsos[-1])
    scorer.remove(qsos[0])
    scorer.preview(at(mine, 9, "JA1BBB", "001Y", sent="2004Y"))
    assert [qso.sent for qso in qsos] == ["2001Y", "2002Y", "2003Y"]
    assert (scorer.next_sent("7"), scorer.next_sent("21")) == ("2004Y", on_21)
    assert scorer.next_sent("7", own="001Y") == "2004Y"
