"""What the number field makes of the things that operators type."""

import random
from itertools import islice

import pytest

from rules.loader.catalog import contest_ids, rule_sets
from rules.model.bands import default_rst
from rules.model.typed_exchange import ExchangeReader
from tests.rules.helpers import own_entry

SERIAL = 'parts.n.digits = "1-6"\nclasses.any.sends = "{n}"\nmultipliers = []'
CALL = "JA2CCC"


def read(contest, typed, mode="CW", band="7"):
    rules = own_entry(SERIAL, sent="1").contest if contest == "serial" else rule_sets(contest)[-1]
    return ExchangeReader(rules.exchange, rules.exchange.classes, band, mode).read(typed, CALL)


def as_logged(reading, mode):
    assert reading.is_valid, reading
    return f"{reading.call or CALL} {reading.rst or default_rst(mode)} {reading.number}".strip()


@pytest.mark.parametrize(
    ("contest", "typed", "logged"),
    [
        ("all-ja", "5NN2TM", "599 20M"),
        ("all-ja", "ENN20M", "599 20M"),
        ("all-ja", "5NN TNM", "599 09M"),
        ("all-ja", "e7n aoah", "579 101H"),
        ("all-ja", "T9M", "599 09M"),
        ("all-mie-33", "4OME", "599 40ME"),
        ("all-mie-33", "ENNEEMEJ", "599 55MEJ"),
        ("all-mie-33", "NN", "599 99"),
        ("all-miyagi", "T2GO", "599 02GO"),
        ("all-aomori", "5NN O2O2", "599 0202"),
        ("acag", "5NNATTAATM", "599 100110M"),
        ("jlrs-party-cw", "ENNM", "599 M"),
        ("jlrs-party-cw", "E7N", "579"),
        ("serial", "5NNTTA", "599 001"),
        # Typed again
        ("all-mie-33", "55 56", "599 56"),
        ("all-mie-33", "59 25ME", "599 25ME"),
        ("all-mie-33", "579 25ME 26 ME", "579 26ME"),
        ("all-mie-33", "57925ME 2TME", "579 20ME"),
        ("all-mie-33", "599 579 25ME", "579 25ME"),
        ("all-mie-33", "25ME25ME", "599 25ME"),
        ("all-ja", "20M 21M 22H", "599 22H"),
        ("all-ja", "20M 579", "579 20M"),
        ("all-ja", "20M T9M", "599 09M"),
        # Names
        ("all-aomori", "hirosaki", "599 0202"),
        ("all-aomori", "弘前", "599 0202"),
        ("all-aomori", "579 ひろさき", "579 0202"),
        ("all-aomori", "hirosa", "599 0202"),
        ("all-aomori", "hachinohe hirosaki", "599 0202"),
        ("all-miyagi", "tome", "599 12C"),
        ("all-ja", "tokyo m", "599 10M"),
        ("all-ja", "5NN saitamaP", "599 13P"),
        ("all-ja", "東京Ｍ", "599 10M"),
        ("acag", "hiroshima fuchu h", "599 3509H"),
    ],
)
def test_cw_is_read_as_it_was_meant(contest, typed, logged):
    assert as_logged(read(contest, typed), "CW") == f"{CALL} {logged}"


@pytest.mark.parametrize(
    ("typed", "logged"),
    [("55 56", "55 56"), ("60 56", "59 56"), ("599 25", "59 25"), ("57 25 26", "57 26")],
)
def test_on_phone_only_two_digits_are_a_report(typed, logged):
    assert as_logged(read("all-mie-33", typed, "SSB"), "SSB") == f"{CALL} {logged}"


@pytest.mark.parametrize(
    ("typed", "logged"),
    [
        ("20M JA2CCD", "JA2CCD 599 20M"),
        ("JA2CCD 20M", "JA2CCD 599 20M"),
        ("579 2TM 7K1ABC/2", "7K1ABC/2 579 20M"),
        ("20M JA2CCD JA2CCE", "JA2CCE 599 20M"),
        ("20M JA2CCD 21M", "JA2CCD 599 21M"),
        ("20M /2", "JA2CCC/2 599 20M"),
        ("20M W1XYZ", "W1XYZ 599 20M"),
    ],
)
def test_a_call_beside_the_number_corrects_the_call(typed, logged):
    assert as_logged(read("all-ja", typed), "CW") == logged


@pytest.mark.parametrize(
    ("contest", "typed"),
    [
        ("all-ja", "A5MX"),
        ("all-ja", "20M T9X"),
        ("all-ja", "NNM"),
        ("all-ja", "saitam"),
        ("all-aomori", "0303"),
        ("all-aomori", "弘法"),
        ("all-mie-33", "25 2X"),
    ],
)
def test_other_text_is_neither_a_number_nor_a_call(contest, typed):
    reading = read(contest, typed)
    assert (reading.is_valid, reading.call) == (False, "")


@pytest.mark.parametrize(
    ("contest", "typed", "offered"),
    [
        ("all-ja", "20", ["20H 20M 20L 20P Aichi"]),
        ("all-ja", "5NN2T", ["20H 20M 20L 20P Aichi"]),
        ("all-ja", "21M 20", ["20H 20M 20L 20P Aichi"]),
        ("all-ja", "aichi", ["20H 20M 20L 20P Aichi"]),
        ("all-ja", "20?", ["20H Aichi", "20M Aichi", "20L Aichi", "20P Aichi"]),
        ("all-ja", "?8M", ["08M Niigata", "18M Shizuoka", "28M Toyama", "38M Ehime"]),
        ("all-mie-33", "25M", ["25ME", "25MEJ"]),
        ("all-aomori", "020?", ["0201 Aomori", "0202 Hirosaki"]),
        ("acag", "1001", ["100101 Chiyoda", "100102 Chuo"]),
        ("acag", "fuchu m", ["1007M Fuchu", "3509M Fuchu"]),
        ("acag", "anan m", ["3704M Anan", "1919M Gujo"]),
    ],
)
def test_what_fits_no_single_number_lists_those_that_it_could_be(contest, typed, offered):
    reading = read(contest, typed)
    shown = [str(candidate) for candidate in reading.candidates[: len(offered)]]
    assert not reading.is_valid
    assert [one[: len(start)] for one, start in zip(shown, offered, strict=True)] == offered


def random_numbers(exchange, band, chance):
    """Yield valid numbers of every format, including those that are too many to list."""
    for fmt in (fmt for one in exchange.classes for fmt in exchange.formats(one, band)):
        for _each in range(12 if fmt.parts else 1):
            values = {}
            for field in (exchange.parts[field_id] for field_id in fmt.parts):
                by_shape = {"digits": "0159", "letters": "TONAEJ", "text": "TONAEヤ山"}
                letters = by_shape.get(field.shape, "59TONAEJ")
                typed = "".join(chance.choices(letters, k=chance.choice(field.lengths)))
                listed = list(field.values or field.named_codes)
                values[field.id] = chance.choice(listed) if listed else typed
            yield fmt.fill(values)


@pytest.mark.parametrize("contest_id", contest_ids())
def test_no_valid_number_of_a_shipped_contest_is_ever_changed(contest_id):
    chance, tried = random.Random(contest_id), 0
    for contest in rule_sets(contest_id):
        exchange, bands = contest.exchange, sorted(contest.bands)
        for band in {bands[0], chance.choice(bands), "2400" if "2400" in bands else bands[0]}:
            listed = (n for one in exchange.classes for n in exchange.numbers_of(one, band))
            numbers = {*islice(listed, 400), *random_numbers(exchange, band, chance)}
            for mode in ("CW", "SSB"):
                reader = ExchangeReader(exchange, exchange.classes, band, mode)
                for number in sorted(numbers):
                    for typed in (number.lower(), f"{default_rst(mode)} {number}"):
                        reading = reader.read(typed, CALL)
                        assert (reading.number, reading.call) == (number, ""), (typed, mode)
                        tried += reading.is_valid
    assert tried


def test_any_text_is_read_without_a_fault_and_a_valid_reading_is_a_number():
    chance = random.Random(11)
    pieces = [*"0123459TONAEMHJ?/-. ", "5NN", " JA1ABC ", "tokyo", "弘前", "ｶﾞ", "{", "é"]
    for contest in ("all-ja", "all-mie-33", "all-miyagi", "acag", "jlrs-party-cw"):
        exchange = rule_sets(contest)[-1].exchange
        for _each in range(150):
            typed = "".join(chance.choices(pieces, k=chance.randint(1, 7)))
            reading = read(contest, typed, chance.choice(["CW", "SSB"]))
            assert not reading.is_valid or exchange.number(reading.number, "7"), typed
