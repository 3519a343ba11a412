from rules.common.errors import not_one_of, suggestion


def test_the_nearest_word_is_suggested_as_it_is_spelt():
    assert suggestion("xa11", ["XA1", "CHECKLOG"]) == " Did you mean XA1?"
    assert suggestion("zzz", ["XA1", "CHECKLOG"]) == ""


def test_a_similar_word_is_suggested_but_a_similar_number_is_not():
    assert not_one_of("bnad", ["band"]) == "'bnad' is not one of: band. Did you mean band?"
    assert not_one_of("2303", ["2301"]) == "'2303' is not one of: 2301."
