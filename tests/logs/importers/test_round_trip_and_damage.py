"""Writing then reading gives the log back, and damage gives a message."""

import random
from dataclasses import replace
from datetime import timedelta
from functools import cache

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from logs.exporters.exporting import FORMATS, export
from rules.common.errors import NoroshiError
from rules.model.bands import BANDS, MODES, band_edge, default_rst
from rules.model.qso import Qso
from tests.logs.exporters.helpers import submission_of
from tests.logs.importers.helpers import read
from tests.logs.importers.test_adif_cabrillo_and_binary_logs import ctestwin, zlog
from tests.logs.importers.test_tables import TABLES
from tests.logs.importers.test_text_logs import DIALECTS, LOG
from tests.logs.importers.test_workbook import make_workbook
from tests.support import CASES, JLRS, MIE, MIYAGI, jst, qso

READ_BACK = [name for name in FORMATS if name != "paper"]
LISTENER = replace(MIYAGI, category="SWL")
CALLS = ["JA2AAA", "7K1BBB/3", "8J120TDC", "KH0/JA1CCC", "W1A", "5B4AAA", "JA1AB", "JAZAAA"]
NUMBERS = ["", "54ME", "59", "599", "00", "02", "0", "1", "02GO", "M", "Y", "CW", "5959", "1E5"]
MEMOS = ["", "=1+1", "'=x", 'a,"b";c', "三重 ビーム", "<EOR>", "<LOGSHEET>", "007", "100%25"]


@st.composite
def logs(draw):
    setup = draw(st.sampled_from([MIE, MIYAGI, JLRS, LISTENER]))
    qsos = []
    for index in range(draw(st.integers(1, 5))):
        band, mode = draw(st.sampled_from(BANDS)), draw(st.sampled_from(MODES))
        reports = st.sampled_from([default_rst(mode)] * 3 + ["339", "41", "599"])
        heard = setup is LISTENER
        time = setup.entry().edition.midnight + timedelta(seconds=draw(st.integers(0, 200_000)))
        qsos.append(
            Qso(
                *(str(index), time, band, mode, draw(st.sampled_from(CALLS))),
                rcvd=draw(st.sampled_from(NUMBERS)),
                sent="" if heard else draw(st.sampled_from(NUMBERS)),
                rst_rcvd=draw(reports),
                rst_sent="" if heard else draw(reports),
                hz=draw(st.sampled_from([None, band_edge(band) + 1_230])),
                operator=draw(st.sampled_from(["", "JA2YYY", "花子"])),
                memo=draw(st.sampled_from(MEMOS)),
                unclaimed=draw(st.booleans()),
                working=draw(st.sampled_from([*CALLS, ""])) if heard else "",
            )
        )
    return setup, qsos


def kept(one, name):
    """What a format holds of a QSO, by its own description."""
    one = one._replace(id="", sequence=0)
    if name in ("adif", "csv"):
        return one
    if name == "hamlog":  # it shortens the frequency and the memo, as its own tests show
        return one._replace(time=one.time.replace(second=0), hz=None, memo="")
    one = one._replace(time=one.time.replace(second=0), operator="", memo="")
    if name != "cabrillo":
        return one._replace(hz=None)
    modes = dict.fromkeys(("AM", "DV", "C4FM", "DMR"), "SSB")
    modes |= dict.fromkeys(("FT8", "FT4", "SSTV"), "DATA")
    band = one.band.replace("10.4G", "10.1G")
    hz = one.hz // 1000 * 1000 if one.hz and one.hz < 30e6 else None
    return one._replace(mode=modes.get(one.mode, one.mode), band=band, hz=hz)


@pytest.mark.parametrize("name", READ_BACK)
@given(log=logs())
@settings(max_examples=50)
def test_write_then_read(name, log):
    setup, qsos = log
    summary = submission_of(qsos, setup)
    parsed = read(export(summary, name).encoded(), setup)
    assert parsed.unreadable == []
    shortened = {"hz": None, "memo": ""} if name == "hamlog" else {}
    assert [one._replace(id="", sequence=0, **shortened) for one in parsed.qsos] == [
        kept(one, name) for one in summary.qsos
    ]
    if name not in ("cabrillo", "hamlog"):
        points = [summary.scorer.verdict(one).points for one in summary.qsos]
        assert list(parsed.claimed_points.values()) == points


def test_our_csv_keeps_a_date_whose_time_would_suit_the_contest_a_day_later():
    early = [
        qso(rcvd="", sent="", time="2027-01-16 00:00", band=band, hz=hz, sequence=at)
        for at, (band, hz) in enumerate([("135k", None)] * 3 + [("21", 21_001_230)])
    ]
    parsed = read(export(submission_of(early, MIYAGI), "csv").encoded(), MIYAGI)
    assert {one.time for one in parsed.qsos} == {jst("2027-01-16 00:00")}


@cache
def whole_files():
    summary = submission_of([qso(memo="三重"), qso("JA1BBB", "07", mode="SSB", hz=7_060_000)])
    start = jst("2024-05-05 08:01").replace(tzinfo=None).isoformat()
    return [
        *(export(summary, name).encoded() for name in ("jarl-r2.1", "cabrillo", "adif", "csv")),
        export(summary, "hamlog").encoded(),
        *(text.encode() for text in (*DIALECTS.values(), *TABLES.values())),
        *(LOG.encode(encoding) for encoding in ("utf-16", "iso2022_jp")),
        b'"JA2AAA","24/05/05","08:01J","599","599","7","CW","","","J","","","54ME","","0"\n' * 2,
        b"Content-Transfer-Encoding: quoted-printable\n\n" + LOG.encode(),
        *(zlog(256, 0, start), zlog(384, 0, start), ctestwin(2), make_workbook()),
    ]


SPLINTERS = [
    *(b"", b"\0", b"\n", b" ", b"\t", b",", b'"', b"<", b">", b":", b"-", b"/", b".", b"0", b"9"),
    *(b"\xff", b"\x1b]52;", b"9" * 30, b"E9", *(text.encode() for text in "²９年\u202e\x9bßİ")),
]


def mutated(data, chance):
    for _ in range(chance.randint(1, 4)):
        at = chance.randrange(len(data) + 1)
        piece = chance.choice([chance.choice(SPLINTERS), chance.randbytes(1), data[at - 9 : at]])
        data = data[:at] + piece + data[at + chance.choice([0, 1, 1, 5, 40]) :]
    return data


def is_read_safely(data):
    """Whether it was read at all. Whatever is said or kept must be fit for a terminal."""
    try:
        parsed = read(data)
    except NoroshiError as error:
        texts, was_read = str(error).split("\n"), False
    else:
        texts, was_read = parsed.messages(), True
        texts += [field for one in parsed.qsos for field in one if isinstance(field, str)]
        texts += [line for value in parsed.summary.values() for line in value.split("\n")]
    assert not {c for c in "".join(texts) if c < " " or "\x7f" <= c <= "\x9f" or c == "\u202e"}
    return was_read


def test_damage_to_an_ordinary_file_gives_no_traceback_either():
    chance, paths = random.Random(12), sorted((CASES / "import").glob("*.[acl]*"))
    outcomes = [is_read_safely(mutated(path.read_bytes(), chance)) for path in paths * 4]
    assert True in outcomes


def test_damage_gives_a_message_and_never_a_traceback():
    chance = random.Random(33)
    outcomes = [is_read_safely(mutated(data, chance)) for data in whole_files() * 40]
    assert set(outcomes) == {True, False}
