"""Values as a club member copies them from a rule sheet: read rightly, or refused by name."""

import json
import re
from datetime import date, timedelta

import pytest

from rules.common.errors import NoroshiError
from rules.loader.rulefile import read_contest, read_rules
from tests.rules.helpers import BASE, changed, own_entry

TWO_CITIES = {"2301": "大津市", "2302": "彦根市"}
FOUR = dict.fromkeys(("2301", "2302", "2303", "2304"), "")
HIGH = "1200 2400 5600 10.1G 10.4G 24G 47G 77G 135G 249G"


def contest(text):
    return read_contest(changed(text))


def pasted(line):
    parts = contest(f'parts.area.table = "areas"\nparts.town.codes = "{line}"').exchange.parts
    return {text: code.name.ja for text, code in parts["town"].codes.items()}


@pytest.mark.parametrize(
    ("line", "codes"),
    [
        ("熱海市（AT） 三島市：MI", {"AT": "熱海市", "MI": "三島市"}),
        ("2301 大津市 2302彦根市 2303 長浜市", TWO_CITIES | {"2303": "長浜市"}),
        ("大津市 2301※ 彦根市 2302", TWO_CITIES),
        ("大津市※1 2301 彦根市 2302*", TWO_CITIES),
        ("大津市・・・2301 彦根市…2302", TWO_CITIES),
        ("大津市(2301) 彦根市(2302)", TWO_CITIES),
        ("2301(大津市)、2302【彦根市】", TWO_CITIES),
        ("2301大津市2302彦根市", TWO_CITIES),
        ("2301 - 大津市 / 2302=彦根市", TWO_CITIES),
        ("2301大津市", {"2301": "大津市"}),
        ("2301 大津市 # 2305 は廃止", {"2301": "大津市"}),
        ("0134 伊達市（北海道） 100 東京23区", {"0134": "伊達市(北海道)", "100": "東京23区"}),
        ("IM Isle of Man", {"IM": "Isle of Man"}),
        ("2301〜2304 23002", FOUR | {"23002": ""}),
        ("2301～2304", FOUR),
        ("２３０１ － ２３０４", FOUR),
        ("A-J", dict.fromkeys("ABCDEFGHIJ", "")),
        ("W08-W10", {"W08": "", "W09": "", "W10": ""}),
    ],
)
def test_a_pasted_table_is_read(line, codes):
    assert pasted(line) == codes


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("大津市 ot 彦根市 HK", "write 'ot' in capitals"),
        ("Otsu ot Hikone HK", "write 'ot' in capitals"),
        ("03w 03GS", "write '03w' in capitals"),
        ("表 1 JCC ナンバー", "Put # before a heading"),
        ("表1", "Put # before a heading"),
        ("JCC ナンバー", "Put # before a heading"),
        ("大津市 2301 2302 彦根市", "give each code one name"),
        ("2301 OTSU 2302 HIKONE", "'OTSU' may be a name"),
        ("2301 大津市 ※2305は欠番", "'※' is unclear"),
        ("2301 大津市 〜 2304 草津市", "'〜' is unclear"),
        ("2301…2304", "'...' is unclear"),
        ("10 東京23区", "'23' may be a code or part of a name"),
        ("2301〜04", "'2301-04' is not a range"),
        ("J-A", "'J-A' is not a range"),
    ],
)
def test_a_pasted_line_that_is_unclear_is_refused(line, words):
    with pytest.raises(NoroshiError, match=re.escape(words)):
        pasted(line)


@pytest.mark.parametrize(
    ("written", "bands"),
    [
        ("10G", "10.1G 10.4G"),
        ("10GHz帯", "10.1G 10.4G"),
        ("10.1G", "10.1G"),
        ("2400-10G", "2400 5600 10.1G 10.4G"),
        ("10G-24G", "10.1G 10.4G 24G"),
        ("7～430", "7 14 21 28 50 144 430"),
        ("７－４３０", "7 14 21 28 50 144 430"),
        ("7 MHz 〜 21 MHz", "7 14 21"),
        ("430-", f"430 {HIGH}"),
        ("1200UP", HIGH),
        ("1200MHz以上", HIGH),
        ("14, 144", "14 144"),
        ("7・21、50 144", "7 21 50 144"),
    ],
)
def test_bands(written, bands):
    assert contest(f'bands = "{written}"').bands == set(bands.split())


def test_each_band_keeps_10g_and_a_band_and_up_together():
    made = contest('categories = { code = "S{band}", each_band = "430, 10G, 135GUP" }').categories
    assert {code: one.bands for code, one in made.items() if not one.check_log} == {
        **{"S430": {"430"}, "S10G": {"10.1G", "10.4G"}, "S135GUP": {"135G", "249G"}}
    }


def test_modes():
    assert contest('modes = "電信, FM, D-STAR"').modes == {"CW", "FM", "DV"}


def test_01_is_hokkaido_among_the_areas():
    def areas(limit):
        text = f'parts.town.codes = "A1"\nparts.area = {{ table = "areas", {limit} }}'
        return contest(text).exchange.parts["area"].values

    assert areas('without = "01"') == tuple(f"{n:02}" for n in range(2, 49))
    assert areas("only = [1, 2]") == ("02", *map(str, range(101, 115)))


@pytest.mark.parametrize(
    ("written", "day"),
    [
        *((text, (5, 4)) for text in ("May 4", "May 4th", "4th of May", "５月４日")),
        *(
            (text, (7, 19))
            for text in (
                "third Monday in July",
                "the 3rd Mon of Jul",
                "7月第3月曜日",
                "7月の第三月曜",
            )
        ),
        ("8月3日", (8, 3)),
        ("2月最終土曜日", (2, 27)),
        ("4月第4日曜日 - 1 day", (4, 24)),
    ],
)
def test_days(written, day):
    assert contest(f'start = "{written}"').edition(2027).start == date(2027, *day)


@pytest.mark.parametrize("written", ["soon", "start + 1 day"])
def test_the_first_day_is_not_told_to_count_from_itself(written):
    with pytest.raises(NoroshiError, match=r"like '5 May' or '3rd Saturday of January'\.$"):
        contest(f'start = "{written}"')


@pytest.mark.parametrize(
    ("begins", "ends", "hours"),
    [("day 2 08:00", "09:00", 33), ("21:00", "00:00", 24), ("day 2 21:00", "24:00", 48)],
)
def test_an_end_with_no_day_is_on_the_day_of_its_beginning(begins, ends, hours):
    periods = contest(f'periods = [{{ from = "{begins}", to = "{ends}" }}]').periods
    assert periods[0].ends == timedelta(hours=hours)


def test_toml_as_a_japanese_keyboard_types_it():
    text = BASE.replace('", "phone', '"、"phone').replace("classes.inside", "classes.県内")
    text = text.replace("2027-03-13", "2027/7/19").replace("{town}", "｛town｝")
    read = read_rules(text.replace('"Base"', '"滋賀　2027/7/19、夏"'), "x")
    assert read.edition(2027).start == date(2027, 7, 19)
    assert read.modes == {"CW", "SSB", "FM", "AM"}
    assert read.exchange.number("A1").station_class.id == "県内"
    assert read.name.ja == "滋賀　2027/7/19、夏"


@pytest.mark.parametrize(
    ("more", "words"),
    [
        ('[multipliers]\nof = "day"', "double brackets: [[multipliers]]"),
        ("[submit]\n[submit]", "Put its lines under one heading."),
        ('code = "B"', "only once under a heading"),
        ("name = all bands", "name = all bands\n  Text goes in quotes"),
        ('modes = ["cw" "fm"]', "Put a comma between items"),
    ],
)
def test_a_fault_of_syntax_is_explained(more, words):
    with pytest.raises(NoroshiError, match=re.escape(words)):
        read_rules(f"{BASE}{more}\n", "x")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('points = "6"', "without quotes"),
        ('points = [{ points = "6" }]', "without quotes"),
        ('classes.inside.sends = "town"', "in braces: '{town}'"),
        ('bands = "7-440"', 'a range like "7-430" or a list like ["7", "21"]'),
        ('categories = [{ code = "A", bands = "1.9" }]', "The contest has: 3.5 MHz - 249 GHz"),
        ('periods = [{ from = "21:00", to = "15:00" }]', "write 'day 2 15:00'"),
        ('submit.subject = "{call} {name}"', "'name' is not one of: call, call_lower, category"),
        ('needs = { their_call = "/QRP" }', "like '*/QRP'"),
        ('needs = { their_call = "8J" }', "like '8J*'"),
        ('needs = { received = { number = "Z9" } }', "No class sends 'Z9'"),
        ('multipliers = { of = "town", without = "Z9" }', "'Z9' is not one of"),
    ],
)
def test_a_refusal_names_the_remedy(text, words):
    with pytest.raises(NoroshiError, match=re.escape(words)):
        contest(text)


@pytest.mark.parametrize("calls", ["JL3ZKV JA3YAA", "JL3ZKV、JA3YAA", ["jl3zkv, ja3yaa"]])
def test_several_calls_in_one_text(calls):
    when = contest(f"needs = {{ their_call = {json.dumps(calls)} }}").needs[0].conditions
    assert when.their_call.sets == ({"JL3ZKV", "JA3YAA"},)


SEPARATED = """
parts = { place.codes = "W04", initials.letters = 2, low.digits = "1-2", high.digits = "1-2" }
classes.inside.sends = ["{place}/{initials}", "{low}/{high}"]
classes.outside.sends = "9{low}"
multipliers = { of = "number" }
"""


@pytest.mark.parametrize("typed", ["W04/TK", "W04TK", "W04 TK", "599 W04 TK", "599w04tk"])
def test_a_separator_may_be_left_out(typed):
    entry = own_entry(SEPARATED, sent=typed)
    assert entry.sent == "W04/TK"
    assert entry.contest.exchange.split(typed, "CW") == ("599", "W04/TK")


POSTAL_CODE = """
parts = { district.codes = "210-259", town.digits = 4, area.table = "areas" }
classes.inside.sends = "{district}{town}"
classes.outside.sends = "{area}"
multipliers = { of = "number" }
"""


@pytest.mark.parametrize("typed", ["2310021", "231-0021", "２３１－００２１", "59 231-0021"])
def test_a_hyphen_between_two_parts_is_dropped(typed):
    entry = own_entry(POSTAL_CODE, sent=typed)
    assert entry.sent == "2310021"
    assert entry.contest.exchange.split(typed, "SSB") == ("59", "2310021")


@pytest.mark.parametrize("typed", ["23-10021", "231--0021", "2310021-", "1-0"])
def test_a_hyphen_elsewhere_is_no_number(typed):
    assert contest(POSTAL_CODE).exchange.number(typed) is None


def test_a_separator_stays_where_it_tells_two_readings_apart():
    exchange = contest(SEPARATED).exchange
    assert exchange.number("1234").text == "12/34"
    assert exchange.number("123") is None
    assert exchange.number("91").station_class.id == "outside"
