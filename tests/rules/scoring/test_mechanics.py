"""Groups of modes, the better of two dupes, a second place, continents and bonuses."""

import pytest

from rules.checks.operator_numbers import changed_operator_numbers
from rules.checks.qso_checks import qso_findings
from rules.common.errors import NoroshiError
from rules.model.continents import continent_abroad
from rules.scoring.scorer import Scorer, ZeroReason
from tests.rules.helpers import at, own_entry
from tui.text.describe import score_sum
from tui.text.describe_rules import rule_lines

BY_MODE = 'points = [{ modes = "cw", points = 3 }, { points = 1 }]\n'
TWO_PLACES = 'once_per = ["band", "their_place", "my_place"]\nnumber_may_change = true'
BONUS = 'declare = "hill"\ndeclarations.hill = { name = "Hill", statement = "山", bonus = 1000%s }'


def scored(mine, qsos):
    scorer = Scorer(mine, qsos)
    return [(v := scorer.verdict(qso)).zero_reason or v.points for qso in qsos]


@pytest.mark.parametrize(
    ("modes", "counting"),
    [
        ('["cw", "phone"]', "FM"),
        ('["phone", "dv"]', "FM DV C4FM DMR"),
        ('["phone", "D-STAR"]', "FM DV"),
        ('["sstv", "dmr"]', "DMR SSTV"),
        ('"data"', "PSK31 ATV"),
        ('"digital"', "SSTV FT8 PSK31 ATV"),
    ],
)
def test_the_modes_that_a_word_stands_for(modes, counting):
    mine = own_entry(f"modes = {modes}")
    tried = ["FM", "DV", "C4FM", "DMR", "SSTV", "FT8", "PSK31", "ATV", "SMOKE"]
    qsos = [at(mine, 10, f"JA1AA{chr(65 + n)}", "10", "430", m) for n, m in enumerate(tried)]
    points = scored(mine, qsos)
    assert [mode for mode, got in zip(tried, points, strict=True) if got == 1] == counting.split()


def test_a_station_is_no_dupe_in_a_mode_that_would_beat_its_qso():
    mine = own_entry(BY_MODE + 'counting_qso = "best"')
    phone, cw = at(mine, 10, "JA1AAA", "10", mode="SSB"), at(mine, 11, "JA1AAA", "10")
    scorer = Scorer(mine, [phone])
    assert (scorer.dupe_sheet("7", "AM"), scorer.dupe_sheet("7", "CW")) == ([phone], [])
    assert (scorer.dupe_of(cw), scorer.replaced_by(cw)) == (None, phone)
    assert scorer.preview(cw)[1] == 2
    scorer.add(cw)
    assert scorer.worked_before("JA1AAA", "7", "SSB") is scorer.verdict(phone).dupe_of is cw
    (finding,) = qso_findings(scorer, [phone, cw])
    assert (finding.qso, finding.values["mode"]) == (phone, "CW")
    scorer.remove(cw)
    assert scorer.verdict(phone).points == 1


def test_the_qso_in_cw_may_count_although_the_points_are_equal():
    mine = own_entry('counting_qso = "cw"')
    qsos = [at(mine, 10 + n, "JA1AAA", "10", mode=m) for n, m in enumerate(("SSB", "CW", "CW"))]
    assert scored(mine, qsos) == [ZeroReason.DUPE, 1, ZeroReason.DUPE]


@pytest.mark.parametrize(
    ("again", "result"),
    [
        ({"operator": "JA8AAA/8"}, 1),
        ({"sent": "A2"}, 1),
        ({"operator": "JA8AAA"}, ZeroReason.DUPE),
        ({"operator": "JA8BBB/8"}, ZeroReason.DUPE),
    ],
)
def test_everyone_counts_again_from_a_second_place_but_no_multiplier(again, result):
    mine = own_entry(TWO_PLACES, call="JA8AAA")
    qsos = [at(mine, 10, "JA1AAA", "10"), at(mine, 11, "JA1AAA", "10", **again)]
    assert scored(mine, qsos) == [1, result]
    assert Scorer(mine, qsos).total.multipliers == 1


@pytest.mark.parametrize(("text", "count"), [("", 1), ("number_may_change = true", 0)])
def test_an_operator_may_change_the_number_where_the_rules_allow_it(text, count):
    mine = own_entry(text)
    qsos = [at(mine, 10 + n, "JA1AAA", "10", sent=f"A{n}", operator="JA8AAA") for n in (1, 2)]
    assert len(list(changed_operator_numbers(mine, qsos, "JA8AAA"))) == count


@pytest.mark.parametrize(
    ("call", "continent"),
    [
        *(("W1AW", "NA"), ("KH6ABC", "OC"), ("KH6ABC/4", "NA"), ("JA1ABC/KH2", "OC")),
        *(("UA3AAA", "EU"), ("UA9AAA", "AS"), ("UA3AAA/0", "AS"), ("HL1AAA", "AS")),
        *(("EA8AAA", "AF"), ("EA1AAA", "EU"), ("PY2AAA", "SA"), ("DU1AAA", "OC")),
        *(("JA1ABC", ""), ("JD1BAA", ""), ("W1AW/JA1", ""), ("W1AW/MM", "")),
    ],
)
def test_the_continent_is_where_the_station_operates(call, continent):
    assert continent_abroad(call) == continent


@pytest.mark.parametrize(
    ("more", "answer", "written"),
    [
        ("", "yes", "2 x 2 + 1000 = 1,004"),
        (', bonus_to = "points"', "yes", "(2 + 1000) x 2 = 2,004"),
        ("", "no", "2 x 2 = 4"),
    ],
)
def test_a_bonus_is_shown_in_the_sum(more, answer, written):
    mine = own_entry(BONUS % more, declared={"hill": answer})
    qsos = [at(mine, 10, "JA1AAA", "10"), at(mine, 10, "JA1BBB", "11")]
    assert score_sum(Scorer(mine, qsos)) == written


@pytest.mark.parametrize(("text", "kinds"), [("", ["odd_report"]), ("cross_mode = true", [])])
def test_a_cross_mode_qso_may_have_an_rst(text, kinds):
    mine = own_entry(text)
    qsos = [at(mine, 10, "JA1AAA", "10", mode="SSB", rst_sent="599")]
    assert [finding.kind for finding in qso_findings(Scorer(mine, qsos), qsos)] == kinds


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('once_per = "mode"\nmode_groups = ["ssb am", "fm"]', "mode (CW, SSB/AM, FM)"),
        ('counting_qso = "best"', "the one with the most points counts"),
        (TWO_PLACES, "place from which it operates and place from which you operate"),
        (BONUS % "", "1,000 is added to the score if you declare: Hill"),
        ("cross_mode = true", "Log it as phone"),
    ],
)
def test_the_rules_are_put_in_words(text, words):
    mine = own_entry(text)
    assert words in "\n".join(rule_lines(mine.contest, mine.edition))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('mode_groups = ["ssb fm", "fm"]', "'FM' is defined twice"),
        ('once_per = "my_place"', "goes with 'number_may_change'"),
        ('categories = [{ code = "ALL", both_calls = true }]', "goes with 'swl'"),
        ('declarations.hill = { name = "Hill", bonus = 5 }', "goes with 'statement'"),
        ('points = [{ points = 1, unless = { my = "inside", modes = "cw" } }]', "cannot be mixed"),
    ],
)
def test_a_key_that_cannot_work_is_refused(text, words):
    with pytest.raises(NoroshiError, match=words):
        own_entry(text)
