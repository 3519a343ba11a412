from datetime import date, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from rules.common.errors import NoroshiError
from rules.loader.rulefile import read_rules
from rules.loader.zlog.convert import convert
from rules.model.entry import Entry
from rules.scoring.scorer import Scorer
from tests.rules.helpers import at
from tests.support import SAMPLES, needs_samples

TODAY = date(2027, 3, 13)
LIST = 'A title\r\n01 北町\r\n02  南町 "x"\r\n103 Far\r\nend of file\r\n04 Never\r\n'


def converted(path):
    conversion = convert(path, TODAY)
    contest = read_rules(conversion.text, "converted")
    entry = Entry(contest, contest.edition(2027), contest.category("ALL"), "", practice=True)
    return entry, conversion


def written(folder, lines):
    (folder / "TOWNS.DAT").write_bytes(LIST.encode("cp932"))
    path = folder / "My Test.CFG"
    path.write_bytes(("#オール試験\r\nmycall JA1AAA;\r\n" + lines).encode("cp932"))
    return path


def scored(entry, rows):
    """Rows are `band mode call number`, with `-` for no number."""
    fields = [row.split() for row in rows]
    qsos = [
        at(entry, n, call, number.strip("-"), band, mode)
        for n, (band, mode, call, number) in enumerate(fields)
    ]
    verdicts = map(Scorer(entry, qsos).verdict, qsos)
    return [
        v.zero_reason.value if v.zero_reason else " ".join((str(v.points), *v.multipliers))
        for v in verdicts
    ]


@pytest.mark.parametrize(
    ("lines", "rows"),
    [
        (
            "dat towns\nPT7\t1234;\nxpt1200 1012\npower -HHHHHHHHH---",
            {
                **{
                    "7 SSB A 01": "1 01",
                    "7 CW B 01": "2",
                    "7 FM C 02": "3 02",
                    "7 AM A 01": "dupe",
                },
                **{"1200 CW A 103": "12 103", "21 CW A 04": "number", "1.9 CW A 01": "band"},
            },
        ),
        (
            "dat towns.dat\nlocal 0\nlocmin 3\nlpt7 5555\nlcut 1\ncut 1\nmode on\nallphone off",
            {"7 SSB A 01H": "5 01", "7 FM A 01H": "5", "7 CW B 103L": "1 103"},
        ),
        ("dat towns\ntail 2\ncountmultionce on", {"7 CW A 99901": "1 01", "21 CW B 01": "1"}),
        ("cut -2\ndefaultpt 1,1,1,1,3,2", {"7 CW A 45TK": "3 TK", "7 SSB B 46TK": "2"}),
        ("dat towns\nunlistedmulti on", {"7 CW A 77": "1", "7 CW B 01": "1 01"}),
        ("dat towns\nundefmulti on\nwarc on", {"18 CW A 77": "1 77"}),
        ("jarl on\nalphapt2 P10?02", {"7 CW A 10P": "10 10", "7 CW B 10M": "2"}),
        ("pxmulti wpx\nexpt7 4,3", {"7 CW JA1AAA/3 -": "4 JA3", "7 SSB JA1BBB 001": "3 JA1"}),
        (
            "nomulti on\nspecialcalls YAA\nspecialcalls YBB\nspecialcallpt 2,3,4,5,9,8\n"
            "spcallmatch partial\nexit 1\npt7 22",
            {"7 CW JA1YAA 1": "9", "7 FM JA1YBB 1": "8", "14 CW JA1YAA 1": "1", "7 CW B 1": "1"},
        ),
        ("dat towns\nalphapt 1203\nalphapt 325", {"7 CW A 01": "2 01", "7 CW B 103": "25 103"}),
        ("pxmulti normal\nalphapt A0?4B2", {"7 CW JA1AAA A": "4 JA1", "7 CW JA1BBB -": "0"}),
        ("dat towns\npxmulti off\npt7 2345\npt7 67", {"7 AM A 01": "5 01", "7 CW B 77": "number"}),
        (
            "dat towns\nlocal 01\nlocal 10\nlocmin 3\nlcut 2\nlpt7 44",
            {
                "7 CW A 01": "1 01",
                "7 CW B 0105": "4",
                "7 CW C 10399": "4 103",
                "7 CW D 103": "number",
            },
        ),
        (
            "undefmulti on\nlocal 15\nlocmin 4\ncut 1\nlcut 0",
            {"7 CW A 1501": "1 1501", "7 CW B 10M": "1 10", "7 CW C 15M": "1 15"},
        ),
        ("dat towns\nmode on\ncounthigh on\npt7 1211", {"7 SSB A 01": "dupe", "7 CW A 01": "2 01"}),
        ("dat towns\ntail -2", {"7 CW A 0199": "1 01", "7 CW B 103": "number"}),
        ("dat towns\nallowdxnonr on", {"7 CW K1ABC -": "1", "7 CW JA1AAA -": "class"}),
        ("dat towns\npower --H", {"7 CW A 01": "1 01", "14 CW A 01": "band"}),
        (
            "dat towns\npower ------------H-H-H--\npt24g 55\nexpt77g 7",
            {"10.4G CW A 01": "1 01", "10.1G CW A 01": "dupe", "24G CW A 01": "5 01"}
            | {"47G CW A 01": "band", "77G CW A 01": "7 01"},
        ),
    ],
)
def test_a_definition_scores_as_it_says(tmp_path, lines, rows):
    entry, _conversion = converted(written(tmp_path, lines))
    assert scored(entry, rows) == list(rows.values())


def test_what_is_lost_is_said_in_the_file_too(tmp_path):
    path = written(tmp_path, "dat gone\ncty on\ncoeff on\nnovel 1\nstarttime 12\nperiod 18")
    entry, conversion = converted(path)
    for word in ("gone.dat", "cty", "coeff", "novel"):
        assert word in " ".join(conversion.lost)
        assert word in conversion.text
    assert (entry.contest.id, entry.contest.name.ja) == ("my-test", "オール試験")
    assert entry.contest.periods[0][:2] == (timedelta(hours=12), timedelta(hours=30))
    assert entry.unconfirmed and not entry.edition.confirmed


@pytest.mark.parametrize(
    ("lines", "said"),
    [
        ("dat gone", "ANY text counts as a multiplier"),
        ("power HHH", "ANY text counts as a multiplier"),
        ("dat towns\npt144 222", "pt144: FM or AM is not given"),
        ("dat towns\nspecialcalls JA1YAA\nspecialcallpt 9", "specialcallpt needs a CW and a phone"),
        ("dat towns\ncut 1:", "cut: '1:' is not a number"),
        ("dat towns\ntail 2", "left out: 103."),
        ("dat towns\nlocal 9\nlcut -1", "may be cut in either way"),
        ("undefmulti on\nlocal 9\nlcut 2", "local numbers are cut like the others"),
        ("dat towns\nusemulti2 on", "usemulti2: A second multiplier"),
    ],
)
def test_where_the_file_may_differ_from_what_was_meant_is_named(tmp_path, lines, said):
    assert said in " ".join(converted(written(tmp_path, lines))[1].lost)


def test_every_log_of_a_file_without_its_list_says_so(tmp_path):
    entry, _conversion = converted(written(tmp_path, "dat gone"))
    assert "ANY text counts" in " ".join(map(str, entry.unconfirmed))
    assert converted(written(tmp_path, "undefmulti on"))[1].lost == []


def test_codes_on_one_line_are_one_multiplier_and_a_serial_counts_up(tmp_path):
    (tmp_path / "pair.dat").write_text("title\n10,TK Tokyo\n")
    entry, _conversion = converted(written(tmp_path, "dat pair"))
    assert scored(entry, ["7 CW A TK", "7 CW B 10"]) == ["1 10", "1"]
    entry, _conversion = converted(written(tmp_path, "pxmulti wpx\nserial all\nsendnr $S"))
    assert entry.contest.exchange.parts["serial"].serial == "log"


def test_the_file_says_how_to_split_its_one_list(tmp_path):
    _entry, conversion = converted(written(tmp_path, "dat towns\nspecialcalls 8J,JA1YAA"))
    comments = " ".join(conversion.text.replace("#", "").split())
    assert "split it into a part for each" in comments and 'of = ["town", "area"]' in comments
    assert conversion.lost == ["specialcalls: these are not whole calls: 8J."]


def test_another_kind_of_file_is_refused(tmp_path):
    (tmp_path / "x.cfg").write_text("[section]\nkey = value\n")
    with pytest.raises(NoroshiError, match="not a zLog contest definition"):
        convert(tmp_path / "x.cfg", TODAY)


KEYS = "dat cut tail jarl local locmin lpt7 pt7 xpt50 expt7 alphapt power specialcalls pxmulti #"
KEYS += " lcut ltail undefmulti unlistedmulti nomulti allowdxnonr specialcallpt warc"
VALUES = ["towns", "on", "-3", "99", "0:", '"\\', "1,A,,", "-------------", "E3?1", "../x", "２"]


@given(st.lists(st.tuples(st.sampled_from(KEYS.split()), st.sampled_from(VALUES)), max_size=8))
def test_any_definition_gives_a_valid_rule_file(tmp_path, pairs):
    entry, _conversion = converted(written(tmp_path, "\n".join(map(" ".join, pairs))))
    assert entry.contest.points


@given(
    st.lists(st.integers(0, 2), min_size=2, max_size=2),
    st.sampled_from(["0", "01", "1", "02,10"]),
    st.integers(0, 5),
    st.lists(st.tuples(st.sampled_from(["01", "02", "103", "7"]), st.text("0129", max_size=3))),
)
def test_a_number_gives_the_multiplier_that_zlog_cuts_out(tmp_path, cuts, local, least, numbers):
    lines = f"dat towns\ncut {cuts[0]}\nlcut {cuts[1]}\nlocal {local}\nlocmin {least}"
    entry, _conversion = converted(written(tmp_path, lines))
    for number in map("".join, numbers):
        is_local = number.startswith(tuple(local.split(","))) and len(number) >= least
        code = number[: max(0, len(number) - cuts[is_local])]
        expected = f"1 {code}" if code in ("01", "02", "103") else "number"
        assert scored(entry, [f"7 CW A {number}"]) == [expected]


@needs_samples
def test_a_real_log_gets_the_score_that_zlog_gave_it(noroshi):
    noroshi("rules", "convert", SAMPLES / "zlog-cfg/ja8.cfg", "-o", "ja8.toml")
    options = "--call", "JA8AAA", "--category", "ALL", "--exchange", "106D", "--practice"
    noroshi("new", "old", "--contest", "./ja8.toml", *options)
    noroshi("import", "old", SAMPLES / "zlog-ja8.zlox")
    shown = " ".join(noroshi("score", "old").out.split())
    # From zLog's summary of this log. On 7 MHz the summary leaves out a QSO that the file counts.
    assert "3.5 MHz 3 19 3" in shown
    assert "14 MHz 3 16 3 21 MHz 61 360 27 28 MHz 11 66 8 50 MHz 6 34 3 430 MHz 1 5 1" in shown


@needs_samples
@pytest.mark.parametrize(
    ("name", "rows"),
    [
        ("aomori", {"7 CW A 0240": "1 0240", "7 SSB A 0240": "1", "1.9 CW B 10": "band"}),
        ("mie33", {"7 CW A 54ME": "3 54", "7 SSB A 54ME": "dupe", "7 CW B 54MEJ": "1"}),
        ("miyagi", {"7 CW A 02GO": "1 02GO", "144 FM A 10": "2 10", "24G FM A 10": "3 10"}),
        ("xpo", {"7 CW 8K3EXPO 25": "10 25", "430 FM JA3XPO 25": "10 25", "7 CW K1ABC -": "1"}),
        ("ja8", {"7 CW A 101J": "10 101", "7 CW B 101Y": "5", "7 CW C 102X": "0 102"}),
        ("tochigi", {"50 CW A 1501": "1 1501", "50 CW B 15004": "1 15004", "50 CW C 1002": "1"}),
        ("jlrsom", {"7 CW JA1AAA/3 M": "5 JA1", "7 CW JH1BBB Y": "1 JH1"}),
        ("jlrsyl", {"7 CW JA1AAA Y": "5 JA1", "7 CW JH1BBB -": "1 JH1"}),
    ],
)
def test_zlogs_own_definitions(name, rows):
    entry, _conversion = converted(SAMPLES / "zlog-cfg" / f"{name}.cfg")
    assert scored(entry, rows) == list(rows.values())
