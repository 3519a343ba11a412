"""The CSV for Turbo HAMLOG, and importing it again."""

import csv
import io
import random
from dataclasses import replace
from datetime import timedelta

import pytest

from logs.exporters.exporting import export
from logs.exporters.pipeline import prepare_exports
from logs.importers.detect import read_bytes
from logs.importers.read_options import ReadOptions
from logs.journal.entry_settings import EntrySettings
from logs.journal.snapshot import LogSnapshot
from logs.submission.submission import Submission
from rules.loader.catalog import builtin_paths, read_builtin
from rules.model.bands import BANDS, MODES, band_edge, default_rst
from rules.model.entry import Entry
from rules.model.qso import Qso
from rules.scoring.scorer import Scorer
from tests.logs.exporters.helpers import submission_of
from tests.logs.importers.helpers import read, rows
from tests.support import AOMORI, JLRS, MIE, MIYAGI, SAMPLES, make_book, needs_samples, qso
from tui.operating.invented_stations import invented_call, invented_number

ACAG = EntrySettings("acag", 2026, "JA1ZZZ", "XAM", "1002M")
ALL_JA = EntrySettings("all-ja", 2026, "JA1ZZZ", "XAM", "10M")
OITA = EntrySettings("oita", 2026, "JA1ZZZ", "CHECKLOG", "10")
TOKYO = EntrySettings("tokyo", 2026, "JA1ZZZ", "CHECKLOG", "20")
KAMIKAWA = EntrySettings("kamikawa-soya", 2026, "JA1ZZZ", "CHECKLOG", "10")
TOYAMA = EntrySettings("toyama-emergency", 2026, "JA9ZZZ", "CHECKLOG", "氷見市/すずき")
# Turbo HAMLOG's default widths in bytes, by column.
WIDTHS = {0: 20, 3: 3, 4: 3, 5: 7, 6: 4, 7: 6, 11: 28, 12: 54, 13: 54}


def exported(qsos, setup=MIE):
    return export(submission_of(qsos, setup), "hamlog")


def cells(data):
    return list(csv.reader(io.StringIO(data.decode("cp932"))))


def row_of(one, setup=MIE):
    return cells(exported([one], setup).encoded())[0]


def test_a_row_has_fifteen_quoted_fields_in_cp932():
    one = qso("JA7AAA/7", "0202", "2024-07-27 15:01:30", sent="0203", hz=7_012_500, rst_rcvd="579")
    assert exported([one], AOMORI).encoded() == (
        '"JA7AAA/7","2024/07/27","15:01J","599","579","7.0125","CW","0202","","J","",'
        '"青森県弘前市","0202 sent:0203","%第18回 オール青森コンテスト%","0"\r\n'
    ).encode("cp932")


@needs_samples
def test_the_fields_that_another_program_wrote_come_out_the_same():
    data = (SAMPLES / "hamlog-sccrtty.csv").read_bytes()
    qsos = read(data).qsos
    for theirs, ours in zip(cells(data), cells(exported(qsos).encoded()), strict=True):
        assert len(ours) == len(theirs)
        assert [ours[at] for at in (0, 3, 4, 5, 6)] == [theirs[at] for at in (0, 3, 4, 5, 6)]


@pytest.mark.parametrize(
    ("setup", "number", "code", "place"),
    [
        (ACAG, "1002H", "1002", "東京都八王子市"),
        (ACAG, "110101L", "110101", "神奈川県横浜市鶴見区"),
        (ACAG, "35001P", "35001", "広島県安芸郡"),
        (ACAG, "1099M", "", ""),
        (ACAG, "01004M", "", ""),
        (ALL_JA, "106M", "", "北海道石狩"),
        (ALL_JA, "25H", "", "大阪府"),
        (AOMORI, "0210", "0210", "青森県平川市"),
        (AOMORI, "0211", "02001", "青森県上北郡野辺地町"),
        (MIYAGI, "03C", "0603", "宮城県塩竈市"),
        (MIYAGI, "01W", "060101", "宮城県仙台市青葉区"),
        (TOKYO, "106", "100106", "東京都台東区"),
        (TOKYO, "401", "10004", "東京都大島町"),
        (KAMIKAWA, "463", "01074", "北海道勇払郡占冠村"),
        (TOYAMA, "高岡市/山田", "2802", "富山県高岡市"),
        (OITA, "4402", "4402", "大分県別府市"),
        (OITA, "4402KJ", "", ""),
        (MIE, "25ME", "", "三重県"),
        (MIE, "25MEJ", "", ""),
        (MIE, "25", "", ""),
    ],
)
def test_the_code_and_the_place_are_where_the_station_is(setup, number, code, place):
    row = row_of(qso(rcvd=number), setup)
    assert (row[7], row[11]) == (code, place)


def test_a_snapshot_reads_the_other_spellings_of_a_place(tmp_path):
    book = make_book(tmp_path, TOYAMA, [qso(rcvd="タカオカ/山田")])
    (prepared,) = prepare_exports(LogSnapshot.of(book), {}, "hamlog")
    assert '"2802"' in prepared.export.text


def test_a_station_abroad_is_flagged():
    assert [row_of(qso(call))[14] for call in ("K6AAA", "JD1AAA", "JA1AAA/KH2")] == ["8", "0", "8"]


@pytest.mark.parametrize(
    ("band", "hz", "text"),
    [
        ("7", None, "7"),
        ("14", 14_052_370, "14.0523"),
        ("430", 433_000_000, "433.000"),
        ("1200", 1_295_025_000, "1295.02"),
        ("10.1G", 10_120_000_000, "10.1G"),
        ("2400", 432_100_000, "2400"),
        ("475k", None, "0.475"),
    ],
)
def test_the_frequency_is_in_mhz_and_seven_bytes(band, hz, text):
    assert row_of(qso(band=band, hz=hz))[5] == text


def test_a_long_memo_is_cut_between_characters_and_reported():
    result = exported([qso(memo="あ" * 40), qso("JA2BBB", memo="QRP", sequence=1)])
    remarks = [row[12] for row in cells(result.encoded())]
    assert remarks == ["54ME sent:25ME memo:" + "あ" * 17, "54ME sent:25ME memo:QRP"]
    assert result.notes == ["1 memo was cut to fit Remarks1."]


def test_what_the_score_needs_is_never_cut():
    name = "高岡市/" + "あ" * 12
    result = exported([qso(rcvd=name, sent=name, mode="PSK31")], TOYAMA)
    assert [(one.rcvd, one.sent) for one in read(result.encoded(), TOYAMA).qsos] == [(name, name)]
    assert result.notes[0].endswith("Mode 5, Remarks1 68.")


def test_a_character_that_cp932_lacks_comes_back():
    result = exported([qso(rcvd="高岡市/𠮷田", sent="", memo="髙é")], TOYAMA)
    assert cells(result.encoded())[0][12] == "高岡市/<U+20BB7>田 sent: memo:髙<U+00E9>"
    assert "In 1 QSO" in result.notes[0]
    back = read(result.encoded(), TOYAMA).qsos[0]
    assert (back.rcvd, back.memo) == ("高岡市/𠮷田", "髙é")


@pytest.mark.parametrize("text", ["=1+1", "+A1", "@SUM(1)", "-2+3", 'A",=1', "%A%", "<U+0041>"])
def test_text_stays_text(text):
    one = qso(rcvd=text, sent=text, rst_rcvd=text, memo=f"{text}\r\n\x1b", operator=text)
    data = exported([one]).encoded()
    (row,) = cells(data)
    assert len(row) == 15 and data.count(b"\n") == 1 and b"\x1b" not in data
    assert not any(cell.startswith(tuple("=+-@")) for cell in row) and "%" not in row[12]
    back = read(data).qsos[0]
    assert (back.rcvd, back.sent, back.operator) == (text, text, text)


@pytest.mark.parametrize("memo", ["<CALL:5>JA1AA <EOR>", "<SUMMARYSHEET>", "unclaimed sent:11"])
def test_a_memo_is_not_taken_for_anything_else(memo):
    assert rows(exported([qso(memo=memo)]).encoded()) == [
        "05-05 08:30 7 CW JA2AAA 599/25ME 599/54ME"
    ]


def test_rows_come_back_from_turbo_hamlog_among_its_own():
    text = (
        "7,JA2AAA,24/05/05,08:01J,599,599,7.025,CW,,,J*,太郎,三重県,54ME sent:25ME,%三重%,0\n"
        "8,JA2BBB,24/05/04,23:02U,599,599,7,CW,,,J,,,5 sent:25ME unclaimed,%三重% TNX,0\n"
        "9,JA2CCC,24/05/05,08:03J,599,599,7,CW,,,J,,,61,,0\n"
    )
    assert rows(text) == [
        "05-05 08:01 7 CW JA2AAA 599/25ME 599/54ME",
        "X 05-05 08:02 7 CW JA2BBB 599/25ME 599/5",
        "05-05 08:03 7 CW JA2CCC 599/ 599/61",
    ]
    assert [row.line for row in read(text.replace("23:02", "23:72")).unreadable] == [2]


def test_an_empty_number_stays_empty():
    om = qso("JA1AAA", "", "2024-10-05 12:01", sent="Y")
    assert rows(exported([om], JLRS).encoded(), JLRS) == ["10-05 12:01 7 CW JA1AAA 599/Y 599/"]


def test_the_command_writes_the_whole_log_as_one_file(noroshi, tmp_path):
    setup = replace(MIYAGI, category="7")
    qsos = [
        qso("JA7AAA", "02C", "2027-01-16 18:01", sent="03W"),
        qso("JA7BBB", "02W", "2027-01-16 18:02", "1200", "FM", sent="03W"),
    ]
    log = make_book(tmp_path, setup, qsos).path
    piped = noroshi("export", log, "--format", "hamlog")
    written = noroshi("export", log, "--format", "hamlog", "-o", "cards.csv")
    assert [path.name for path in tmp_path.glob("cards*")] == ["cards.csv"]
    assert piped.raw == (tmp_path / "cards.csv").read_bytes()
    assert [row[11] for row in cells(piped.raw)] == ["宮城県石巻市", "宮城県仙台市宮城野区"]
    assert "Send to" not in written.err
    assert "0 added, 2 already present" in noroshi("import", log, "cards.csv").out
    other = make_book(tmp_path, setup, name="other.jsonl").path
    noroshi("import", other, "cards.csv")
    assert noroshi("score", other, "--json").json == noroshi("score", log, "--json").json


def random_log(entry, dice):
    """Return QSOs of which many count, and the rest have every kind of fault."""
    calls = [invented_call(dice) for _ in range(10)] + ["K6AAA", "JA1AAA", "JA1AAA/3"]
    contest, qsos = entry.contest, []
    for at in range(24):
        is_odd = dice.random() < 0.3
        band = dice.choice(BANDS if is_odd else sorted(entry.bands))
        mode = dice.choice((*MODES, "PSK") if is_odd else sorted(entry.category.modes))
        rcvd = invented_number(entry, band, dice)
        if dice.random() < 0.2:
            rcvd = dice.choice(("", "59", "599" + rcvd[:5], rcvd[1:], "=1"))
        period = dice.choice(contest.periods)
        is_listener, rst = entry.category.swl, default_rst(mode)
        qsos.append(
            Qso(
                str(at),
                entry.edition.midnight + period.begins + timedelta(seconds=dice.randint(-30, 300)),
                *(band, mode, dice.choice(calls), rcvd),
                sent="" if is_listener else entry.sent_on(band, at + 1),
                rst_rcvd=rst,
                rst_sent="" if is_listener else rst,
                hz=dice.choice((None, band_edge(band) + dice.randrange(2_000))),
                operator=dice.choice(("", "", "", "JA1ZZZ/3")),
                memo=dice.choice(("", "", "Rcvd 11 𠮷" * 9)),
                unclaimed=dice.random() < 0.1,
                working=dice.choice(("", *calls)) if is_listener else "",
                sequence=at,
            )
        )
    return sorted(qsos, key=lambda one: one.order)


def entries(contest, dice):
    """Yield an entry in an ordinary category, and in a listeners' one if there is any."""
    edition, exchange = contest.edition(max(contest.rules_of)), contest.exchange
    for is_listener in (False, True):
        choices = [c for c in contest.categories.values() if c.swl == is_listener]
        if choices := [category for category in choices if not category.check_log]:
            category = dice.choice(choices)
            own = "" if is_listener else exchange.sample(exchange.formats(category.classes[0])[0])
            yield Entry(contest, edition, category, own, call="JA1ZZZ")


def test_importing_the_file_gives_the_same_score_in_every_contest():
    scoring = total = 0
    for path in builtin_paths():
        dice, contest = random.Random(path.name), read_builtin(path)
        for entry in entries(contest, dice):
            qsos = random_log(entry, dice)
            before = Scorer(entry, qsos)
            result = export(Submission(entry.call, before, qsos, {}, entry.edition.start), "hamlog")
            data = result.encoded()
            log = read_bytes(data, "file", contest, entry.edition, ReadOptions(entry=entry))
            after = Scorer(entry, log.qsos)
            where = path.name, entry.category.code
            assert list(map(scored_fields, log.qsos)) == list(map(scored_fields, qsos)), where
            assert after.score == before.score, where
            is_too_wide = any(
                len(row[at].encode("cp932")) > width
                for row in cells(data)
                for at, width in WIDTHS.items()
            )
            assert not is_too_wide, where
            scoring, total = scoring + (before.score > 0), total + 1
    assert scoring > 0.8 * total


def scored_fields(one):
    return one._replace(id="", time=one.time.replace(second=0), hz=None, memo="", sequence=0)
