"""City numbers: their format, and the table that comes with Noroshi."""

import re
from collections import Counter

import pytest

from rules.model import city_table
from rules.model.cities import city_doubt, is_city_number
from rules.model.place_spelling import search_key
from tests.support import SAMPLES

OTHER_LIST = SAMPLES.parent / "reference" / "jcc-jcg-ku.tsv"


def test_the_form_of_a_city_number():
    assert all(map(is_city_number, ("0102", "47001", "100123")))
    assert not any(map(is_city_number, ("10", "4801", "0002", "1000", "10000", "10101", "100100")))


def test_the_table_has_jarls_counts_and_three_names_for_each_number():
    numbers = city_table.current_numbers()
    assert Counter(map(len, numbers)) == {4: 772, 5: 379, 6: 194}
    cities = [city_table.city(number) for number in numbers]
    for language in (0, 1):
        assert len({city.name[language] for city in cities}) == len(numbers)
    for number, (name, kana, _status) in zip(numbers, cities, strict=True):
        assert is_city_number(number)
        assert re.fullmatch("[ぁ-ん ]+", kana)
        english = search_key(name.en.partition(" (")[0])
        assert english in (key := search_key(kana), key.removesuffix("si")) or len(number) == 6


@pytest.mark.skipif(not OTHER_LIST.exists(), reason="the other logger's list is absent")
def test_the_table_agrees_with_another_loggers_list():
    rows = OTHER_LIST.read_text(encoding="utf-8").splitlines()[1:]
    ours = {
        number: re.sub(r"\(.+[都道府県]\)", "", city_table.city(number).name.ja)
        for number in city_table.current_numbers()
    }
    assert ours == dict(row.split("\t")[:2] for row in rows)


def test_numbers_that_no_station_should_send():
    assert city_doubt("109999", {}) == "No city, gun or ward has the number 109999."
    assert city_doubt("180201", {}) == "180201 (Hamamatsu Naka-ku) is abolished."
    assert city_doubt("0101", {}) == "0101 needs two more digits, for the ward."
    assert [city_doubt(n, {}) for n in ("0616", "180208", "180209", "2731", "4037")] == [""] * 5


def test_a_users_list_overrules_the_table():
    assert [city_doubt(n, {"109999", "180201"}) for n in ("109999", "180201", "1002")] == [""] * 3
    tokyo_cities = {n for n in city_table.current_numbers("10") if len(n) == 4} - {"1002"}
    assert city_doubt("1002", tokyo_cities) == "1002 is not in your city list."
    assert city_doubt("10002", tokyo_cities) == city_doubt("2002", tokyo_cities) == ""
