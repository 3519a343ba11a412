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
            "nomulti on\nspecialcalls YAA\nspecialcallpt 9\nspcallmatch partial\nexit 1\npt7 22",
            {"7 CW JA1YAA 1": "9", "7 CW JA1BBB 1": "1"},
        ),
    ],
)
def test_a_definition_scores_as_it_says(tmp_path, lines, rows):
    entry, _conversion = converted(written(tmp_path, lines))
    assert scored(entry, rows) == list(rows.values())


def test_what_is_lost_is_said_in_the_file_too(tmp_path):
    path = written(tmp_path, "dat gone\ncty on\ncounthigh on\nnovel 1\nstarttime 12\nperiod 18")
    entry, conversion = converted(path)
    for word in ("gone.dat", "cty", "counthigh", "novel"):
        assert word in " ".join(conversion.lost)
        assert word in conversion.text
    assert (entry.contest.id, entry.contest.name.ja) == ("my-test", "オール試験")
    assert entry.contest.periods[0][:2] == (timedelta(hours=12), timedelta(hours=30))
    assert entry.unconfirmed and not entry.edition.confirmed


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
VALUES = ["towns", "on", "-3", "99", "0:", '"\\', "1,A,,", "-------------", "E3?1", "../x", "２"]


@given(st.lists(st.tuples(st.sampled_from(KEYS.split()), st.sampled_from(VALUES)), max_size=8))
def test_any_definition_gives_a_valid_rule_file(tmp_path, pairs):
    entry, _conversion = converted(written(tmp_path, "\n".join(map(" ".join, pairs))))
    assert entry.contest.points


@needs_samples
@pytest.mark.parametrize(
    ("name", "rows"),
    [
        ("aomori", {"7 CW A 0240": "1 0240", "7 SSB A 0240": "1", "1.9 CW B 10": "band"}),
        ("mie33", {"7 CW A 54ME": "3 54", "7 SSB A 54ME": "dupe", "7 CW B 54MEJ": "1"}),
        ("miyagi", {"7 CW A 02GO": "1 02GO", "144 AM A 10": "2 10", "24G FM A 10": "3 10"}),
        ("jlrsom", {"7 CW JA1AAA/3 M": "5 JA1", "7 CW JH1BBB Y": "1 JH1"}),
        ("jlrsyl", {"7 CW JA1AAA Y": "5 JA1", "7 CW JH1BBB -": "1 JH1"}),
    ],
)
def test_zlogs_own_definitions(name, rows):
    entry, _conversion = converted(SAMPLES / "zlog-cfg" / f"{name}.cfg")
    assert scored(entry, rows) == list(rows.values())
