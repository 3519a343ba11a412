"""The category codes and number tables of contests from July to November, against their rules."""

import pytest

from tests.rules.helpers import entry
from tests.rules.loader.test_builtin_contests import each, rules

HF = "3.5 7 14 21 28"
JA9 = each("S", "19 35 7 14 21 28 M") | {"MM"}
CODES = {
    "scalg-6m-cw": each("1 2 3 4 5 6 7"),
    "kagoshima": each("K G", f"MC MCP MP QRP YL 1.9 {HF} 50 VU MMC MMP") | {"KJ"},
    "nara-vuhf": each("N G", "C X", "28 50 144 430 1200 M"),
    "kamikawa-soya": each("K X C W S Y", "HF VU AB") | {"KMO", "XMO"},
    "all-saga": each("K X", "F C", "1 3 7 14 21 28 50 144 430 SM") | {"KFMM", "XFMM"},
    "oshima-hiyama": each("N G", "M HF VU 50 144 430 1200"),
    "all-akita": each("AS GS", f"M H V Q J 1.9 {HF} 50 144 430 1200", "C")
    | each("AS GS", f"M H J {HF}", "P")
    | {"AMMC", "GMMC"},
    "fukuoka": each("L H A VU AB", "F X", "C P CP") | {"MOCP", "MXCP"},
    "gigahertz": each("KML K12 K24 K56 SML", "I O"),
    "xpo": each("C F", "A H 19 35 7 14 21 28 50 144 430 1200 2400 C"),
    "all-tottori": each("TC TX", "A 35 7 14 21 28 50 144 430 1200")
    | each("GCA GXA GC7 GP7 GX7 TP7 GXM TXM"),
    "all-chiba": each("C- X-", f"CW 電話 MIX 1.9 {HF} 7CW 7電話 50 144 430 1200 2400UP")
    | each("C- X-", "ジュニア ニューカマー QRP 社団")
    | {"C-QRP CW", "X-QRP CW"},
    "ja9-hf-phone": JA9,
    "ja9-hf-cw": JA9,
    "all-kyushu": each("K X", "F C", f"1.8 {HF} 50 144 430 SM") | each("K X", "FMM QRP CQRP NEW"),
}


@pytest.mark.parametrize("contest", CODES)
def test_the_category_codes_are_the_organisers(contest):
    found = rules(contest, 2026)
    assert set(found.categories) - {found.check_log.code} == CODES[contest]


@pytest.mark.parametrize(
    ("contest", "category", "sent", "sizes"),
    [
        ("scalg-6m-cw", "1", "85", [76]),
        ("kamikawa-soya", "XAB", "10", [33, 59]),
        ("all-saga", "KCSM", "4101", [20, 60]),
        ("oshima-hiyama", "NM", "0104", [18, 59]),
        ("all-akita", "ASMC", "AK", [25, 60]),
        ("fukuoka", "ABXC", "10", [52, 60]),
        ("all-tottori", "TXA", "3401", [9, 46]),
    ],
)
def test_the_numbers_of_multipliers_are_those_of_the_rules(contest, category, sent, sizes):
    mine = entry(contest, 2026, category, sent)
    assert [len(mine.multiplier_values(m, "50")) for m in mine.multipliers] == sizes
