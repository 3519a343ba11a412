"""City numbers, and lists of their names."""

from rules.model.cities import is_city_number, read_city_list


def test_the_form_of_a_city_number():
    assert all(map(is_city_number, ("0102", "47001", "100123")))
    assert not any(map(is_city_number, ("10", "4801", "0002", "1000", "10000", "10101", "100100")))


def test_a_city_list_in_several_layouts():
    text = (
        "A title\n  1002   Hachioji   八王子\n* 1017   Tanashi  田無\n"
        '"10002","西多摩郡",gun\n１００１０１\tオホーツク\x1b\n9901 Nowhere'
    )
    assert read_city_list(text) == {
        "1002": ("Hachioji", "八王子"),
        "10002": ("西多摩郡", "西多摩郡"),
        "100101": ("オホーツク", "オホーツク"),
    }
