"""The category codes and number tables of regional contests, against the organisers' rules."""

import pytest

from tests.rules.loader.test_builtin_contests import each, rules
from tests.support import SAMPLES, needs_samples

HF = "1.9 3.5 7 14 21 28"
VU = "50 144 430 1200"
CODES = {
    "all-kumamoto": each("K G", "F", f"{HF} {VU} M SWL SM") | each("K G", "C", f"{HF} M MQ SWL SM"),
    "all-saitama": each("S X", "-S", f"A 19 35 7 14 21 28 {VU} HF VU WL") | each("S-MA X-MA"),
    "kyoto": each("I O", f"A B C 19 35 7 14 21 28 {VU} 2400 5600 M SWL"),
    "iwate-winter": each("7 144", "KN TK"),
    "hiroshima-was": each("N- G-", f"M 1.8 3.5 7 14 21 28 {VU} MM SWL") | {"N-MVU"},
    "kanagawa-emergency": each("K X", f"A HL V U 35 7 {VU}"),
    "nagasaki": each("N A", "K G S", "HFCW HFPH HFCP UVPH"),
    "wakayama": each("N G", "C X", f"{HF} HF {VU} VU") | each("N G", "P7 PHF XMA") | {"SWL"},
    "all-tohoku": each("_ X", "CA FA 1.8 3.5 7 14 21 28 50 144 430 1200UP MA SWL") | {"HF", "VU"},
    "tokyo": each("1 2", "C X Y", "A 21 28 50 144") | each("1 2", "XSWL YSWL"),
    "tokyo-cw": each("1C 2C", "A 35 7 14 21 28 50 144 430 SWL"),
    "tokyo-uhf": each("1 2", "X Y", "A 430 1200 SWL") | each("1X 2X", "2400 5600 10G"),
    "yamagata-sakuranbo": each("Y X", "ALL HF HHF 1.9 3.5 7 50 144 430 VU YL J") | {"YC"},
    "yamanashi": each("Y- O-", "1 2 3 4"),
    "all-ja8": each("H G", "W X", "01 02 03 04 06 08 10 11") | each("HX GX", "12 21 22"),
    "tochigi": each("C P", "50 144 430") | each("XVUHF XSHF XMA"),
}


@pytest.mark.parametrize("contest", CODES)
def test_the_category_codes_are_the_organisers(contest):
    found = rules(contest, 2026)
    assert set(found.categories) - {found.check_log.code} == CODES[contest]


def test_tokyos_three_contests_have_the_same_numbers():
    tables = [
        {part.id: dict(part.codes) for part in rules(contest, 2026).exchange.parts.values()}
        for contest in ("tokyo", "tokyo-cw", "tokyo-uhf")
    ]
    assert tables[0] == tables[1] == tables[2]
    assert {part: len(codes) for part, codes in tables[0].items()} == {
        "municipality": 62,
        "area": 46,
    }


@needs_samples
def test_a_real_all_ja8_log_gets_the_points_that_zlog_gave_it(noroshi):
    # The hours were different in 2022, so they are not applied.
    options = "--call", "JA8AAA", "--category", "HX01", "--exchange", "106E", "--practice"
    noroshi("new", "old", "--contest", "all-ja8", "--year", "2022", *options)
    noroshi("import", "old", SAMPLES / "zlog-ja8.zlox")
    # zLog's summary has 87 multipliers. It gave none for 112, which was worked twice on 7 MHz.
    assert "1246 x 88" in noroshi("score", "old").out
