"""A user's list of city numbers, in the layouts that people and spreadsheets write."""

import pytest

from logs.storage.folders import config_folder
from logs.user_rules import city_list
from rules.model import city_table
from rules.model.city_list import read_city_list

TWO = {"0202": "弘前市", "10002": "西多摩郡"}


def japanese(text):
    names, unread = read_city_list(text)
    assert unread == []
    return {number: name.ja for number, name in names.items()}


def test_a_list_like_jarls():
    text = (
        "A title\n  1002   Hachioji   八王子\n* 1017   Tanashi  田無\n"
        '"10002","西多摩郡",gun\n１００１０１\tオホーツク\x1b\n9901 Nowhere'
    )
    assert read_city_list(text).names == {
        "1002": ("Hachioji", "八王子"),
        "10002": ("西多摩郡", "西多摩郡"),
        "100101": ("オホーツク", "オホーツク"),
    }


@pytest.mark.parametrize(
    "text",
    [
        "弘前市 0202\n西多摩郡　１０００２",
        "名前,番号\n弘前市,0202\n西多摩郡,10002\n,\n合計,2",
        "市郡区リスト 2024\n2024年4月1日現在\n\n弘前市\t0202\n西多摩郡\t10002",
        "都道府県;読み;名前;JCC/JCG\n青森県;ひろさきし;弘前市;0202\n東京都;にしたまぐん;西多摩郡;10002",
        "No,名前,番号,人口\n1001,弘前市,0202,160000\n1002,西多摩郡,10002,2002",
        '弘前市,="0202",2006-02-27\n西多摩郡,\'10002,1878/11/02',
        "弘前市(0202)、西多摩郡(10002)",
        "0202弘前市 10002西多摩郡",
        "| 弘前市 | JCC#0202 |\n| 西多摩郡 | JCG#10002 |",
        "弘前市,0202,\n田無市,1017,消滅\n# 八王子市,1002\n西多摩郡,10002,",
        "弘前市,202\n西多摩郡,10002.0",
    ],
)
def test_layouts(text):
    assert japanese(text) == TWO


def test_english_names_beside_a_prefecture_and_a_ward_after_its_city():
    text = "Aomori,Hirosaki,0202\nAomori,Aomori,0201\nSapporo Chuo-ku,札幌市,中央区,010101"
    assert read_city_list(text).names == {
        "0202": ("Hirosaki", "Hirosaki"),
        "0201": ("Aomori", "Aomori"),
        "010101": ("Sapporo Chuo-ku", "札幌市中央区"),
    }


def test_the_whole_table_comes_back_from_a_spreadsheet_that_dropped_the_zeros():
    names = {n: city_table.city(n).name.ja for n in city_table.current_numbers()}
    rows = (f"{row},{name},{int(n)}" for row, (n, name) in enumerate(names.items(), 1))
    assert japanese("\n".join(rows)) == names
    assert japanese("阿寒,1001\n八王子,1002") == {"01001": "阿寒", "1002": "八王子"}


def test_a_list_that_gives_nothing_or_only_a_part_is_reported():
    config_folder().mkdir(parents=True)
    files = {
        "Cities.csv": "名前,番号\r\n弘前市,0202\r\n八王子市,\r\n立川市,9903".encode("utf-16"),
        "cities-areas.txt": "宗谷 101\n青森県 02".encode("euc_jp"),
        "cities.xlsx": b"PK\x03\x04",
    }
    for name, data in files.items():
        (config_folder() / name).write_bytes(data)
    names, problems = city_list()
    assert list(names) == ["0202"]
    assert [problem.removeprefix(f"{config_folder()}/") for problem in problems] == [
        "Cities.csv, line 3: no valid city number with a name. 2 lines are skipped.",
        "cities-areas.txt has no line with a city number and a name, like '1002 Hachioji'.",
        "cities.xlsx is not a text file. Save it as CSV.",
    ]
