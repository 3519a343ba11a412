"""Finding a contest's numbers by place name."""

import random
import re
from functools import cache

import pytest

from rules.common.i18n import Name
from rules.loader.catalog import rule_sets
from rules.loader.rulefile import read_contest
from rules.model import city_table
from rules.model.place_search import find_places
from tests.rules.helpers import changed

TO_KATAKANA = {code: code + ord("ア") - ord("あ") for code in range(ord("ぁ"), ord("ゖ"))}


@cache
def exchange_of(contest):
    return rule_sets(contest)[-1].exchange


def found(exchange, text, band=""):
    return find_places(exchange, text, exchange.classes, band)


def exact(exchange, text, band=""):
    return " ".join(place.code for place in found(exchange, text, band) if place.is_exact)


@pytest.mark.parametrize(
    ("contest", "codes", "spellings"),
    [
        ("all-ja", "10", "tokyo,TOUKYOU,tookyoo,Tōkyō,tohkyoh,tokyo-to,とうきょう,東京,東京都"),
        ("all-ja", "22", "kyoto,kyoto fu,きょうとふ,京都,京都府,ｷｮｳﾄ,ｋｙｏｔｏ"),
        ("all-ja", "16", "gunma,gumma,Gunma Prefecture,ぐんま県,群馬ken"),
        ("all-ja", "44", "oita,ooita,ohita,oh-ita,オオイタケン"),
        ("all-ja", "07", "fukushima,hukusima,fukusima-ken"),
        ("all-ja", "104", "okhotsk,おほーつく,ｵﾎｰﾂｸ"),
        ("all-aomori", "0202", "hirosaki,Hirosaki-shi,弘前,弘前市,ひろさきし,青森県弘前市"),
        ("all-aomori", "0217", "rokkasho,rokkasyo mura,六ケ所,六ヶ所村,六ヵ所,上北郡六ヶ所村"),
        ("all-aomori", "0224", "nanbu,nambu,nannbu,nanbu-cho,なんぶちょう"),
        ("all-miyagi", "03C", "shiogama,塩竈,塩釜市"),
        ("all-miyagi", "01W", "aoba,sendai aoba,仙台市青葉区,あおばく"),
        ("all-miyagi", "06GH", "ohira,oohira,ohhira,おおひらむら"),
        ("acag", "100111 1605", "ota,oota,ohta,おおた"),
        ("acag", "1007 3509", "fuchu,hutyuu,府中市"),
        ("acag", "3509", "hiroshima fuchu,fuchu hiroshima,広島県府中市,ひろしまけんふちゅうし"),
        ("acag", "010101", "札幌市中央区,札幌中央,sapporo chuo,北海道札幌市中央区"),
        ("acag", "100102", "tokyo chuo,東京都中央区"),
        ("acag", "01022", "上川郡(十勝),kamikawa tokachi,十勝 上川郡,とかちかみかわ"),
        ("acag", "1225", "鎌ケ谷,鎌ヶ谷市,鎌が谷,kamagaya"),
        ("acag", "2102", "四日市,四日市市,yokkaichi"),
        ("acag", "0119", "mombetsu-shi,monbetusi,Mombetsu City"),
        ("acag", "2719", "おの,小野"),
        ("acag", "2905 19005", "oono,ohno,おおの"),
        ("acag", "11003", "hakone,箱根町,足柄下郡箱根町,はこねまち,kanagawa hakone"),
        ("acag", "2506", "ikeda"),
        ("acag", "11006", "oiso,中郡大磯町"),
        ("acag", "19003", "ikeda gifu,岐阜県池田町"),
        ("acag", "", "hirosak,田無,tokyo,up,M,0202,zzz,-,(,ー"),
    ],
)
def test_spellings(contest, codes, spellings):
    for text in spellings.split(","):
        assert sorted(exact(exchange_of(contest), text).split()) == sorted(codes.split()), text


def test_a_whole_name_comes_before_the_names_that_begin_with_it():
    first, *others = found(exchange_of("acag"), "tsu")
    assert (first.code, first.name, first.is_exact) == ("2101", ("Tsu", "津市"), True)
    assert "Tsushima (Aichi)" in [place.name.en for place in others]
    assert not any(place.is_exact for place in others)


def test_a_city_with_wards_stands_for_them_all():
    assert exact(exchange_of("acag"), "kawasaki").split() == [f"11030{n}" for n in range(1, 8)]
    assert exact(exchange_of("acag"), "kawasaki-ku") == "110301"
    assert len(exact(exchange_of("all-ja"), "hokkaido").split()) == 14
    assert found(exchange_of("all-miyagi"), "yokohama aoba") == []


def test_only_what_the_classes_send_on_the_band():
    assert exact(exchange_of("field-day"), "aomori", "7") == "02"
    assert exact(exchange_of("field-day"), "aomori", "2400") == "0201"
    assert find_places(exchange_of("all-aomori"), "hirosaki", {"outside"}) == []
    assert found(exchange_of("all-ja"), "over") == []


def test_every_city_is_found_by_each_of_its_names():
    exchange = exchange_of("acag")
    for number in city_table.current_numbers():
        name, kana, _status = city_table.city(number)
        for text in (name.ja, name.en, kana):
            assert number in exact(exchange, text).split(), text


def test_a_place_stays_listed_while_its_name_is_typed():
    exchange = exchange_of("acag")
    for number in random.Random(11).sample(city_table.current_numbers(), 60):
        name, kana, _status = city_table.city(number)
        for text in (name.ja, name.en, kana.translate(TO_KATAKANA)):
            whole = re.split(r" ?\(", text)[0]
            # An input method writes a syllable like ジョ at once.
            for end in (n for n in range(2, len(whole) + 1) if not re.match("[ャュョ]", whole[n:])):
                assert number in [place.code for place in found(exchange, whole[:end])], whole[:end]


@pytest.mark.parametrize("contest", ["all-ja", "all-aomori", "all-miyagi"])
def test_every_place_of_a_contests_own_table_is_found_in_kanji_romaji_and_kana(contest):
    exchange = exchange_of(contest)
    readings = {
        (p.name.rpartition("郡")[2], p.kana.split()[-1]) for p in city_table.municipalities()
    }
    for field in (field for field in exchange.parts.values() if not field.varies):
        for code, (name, *_rest) in field.codes.items():
            assert code in exact(exchange, name.ja).split()
            assert code in exact(exchange, name.en).split()
            if kana := [kana for kanji, kana in readings if kanji == name.ja]:
                assert any(code in exact(exchange, one).split() for one in kana), name


def test_a_rule_file_with_names_in_one_language():
    def own(codes):
        return read_contest(changed(f'parts.area.table = "areas"\nparts.town.codes = {codes}'))

    kanji = own('"A1 大津市 A2 愛荘町 A3 日野 A4 架空村"').exchange
    assert [exact(kanji, text) for text in ("otsu", "あいしょう", "hino-cho", "架空")] == [
        *("A1", "A2", "A3", "A4")
    ]
    romaji = own('{ A1.en = "Shimbashi", A2.en = "Ohta-ku", A3.en = "Port Town" }').exchange
    assert [exact(romaji, text) for text in ("しんばし", "オオタク", "port")] == ["A1", "A2", "A3"]


def test_a_users_city_list_is_searched_with_the_table():
    names = {"1002": Name("Eight Princes", "八王子"), "1099": Name("Shinmachi", "新町市")}
    exchange = exchange_of("acag").with_city_names(names)
    assert found(exchange, "はちおうじ")[0].name == names["1002"]
    assert [exact(exchange, text) for text in ("しんまち", "新町", "弘前")] == [
        "1099",
        "1099",
        "0202",
    ]
