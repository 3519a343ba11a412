"""The entry line, its verdict and the panels."""

import errno
from dataclasses import replace

import pytest

from logs.journal.entry_settings import EntrySettings
from tests.support import AOMORI, JLRS, MIE, MIYAGI, jst, qso
from tui.diagnostics import diagnostics_path

AOMORI_ON, MIYAGI_ON = "2024-07-27 15:30", "2027-01-16 18:30"


@pytest.mark.parametrize(
    ("typed", "report"),
    [("25ME", "599"), ("59925ME", "599"), ("579 25 me", "579"), ("５７９２５ｍｅ", "579")],
)
def test_the_exchange_may_be_typed_in_any_usual_way(start, typed, report):
    op = start().type(f"ja1abc {typed}\r")
    assert op.logged("call", "rst_rcvd", "rcvd", "rst_sent", "sent", "band", "mode") == [
        f"JA1ABC {report} 25ME 599 25ME 7 CW"
    ]
    assert op.book.qsos[0].time == jst("2024-05-05 08:42")
    assert "3 x 1 = 3" in op.text
    assert op.entry == "Call RST 599 Rcvd"


def test_full_width_keys_are_their_twins_and_a_memo_stays_japanese(start):
    op = start().type("ｊａ１ａｂｃ・２\u3000５４\r：ｍｅｍｏ\u3000山頂から ＱＲＰ\r")
    assert op.logged("call", "rcvd", "memo") == ["JA1ABC/2 54 山頂から ＱＲＰ"]
    assert "Japanese input" in op.type("じゃ").notice
    assert op.draft.call == ""


def test_the_warning_of_japanese_input_outlasts_the_rest_of_the_call(start):
    op = start().type("じゃ１あｂｃ")  # ja1abc, as an IME delivers it
    assert "Japanese input" in op.notice
    assert "Japanese input" not in op.type("\x15ja1abc").notice


def test_the_verdict_tells_points_multiplier_and_gain(start):
    op = start(qsos=[qso("JA1AAA", "54ME"), qso("JA2AAA", "71ME", band="144")])
    verdict = "New multiplier 71! 3 points, score +15."
    assert op.type("7\rja2aaa").verdict == verdict
    assert op.type(" 71me").verdict == verdict
    assert op.checks[:2] == ["JA2AAA worked on 144 (71ME); needed on 7", "Age 71 needed on 7"]
    assert "9 x 3 = 27" in op.type("\r").text


def test_a_dupe_is_named_first_whatever_else_there_is_to_say_and_is_logged(start):
    op = start(qsos=[qso("JA2AAA", "54ME")])
    for keys in ("ja2aaa/3", " ", "55me", "x", "\x7f"):
        assert op.type(keys).verdict.startswith("DUPE: worked 08:30 on 7 MHz CW.")
    assert "Sent 54ME before" in op.notice
    assert op.type("\r").log_rows[-1].endswith("JA2AAA/3 55ME 0 dupe")


def test_an_invalid_qso_says_why(start):
    op = start(replace(MIE, category="XD1", exchange="25"))
    assert op.type("ja1aaa 54").verdict == "0 points: a station that you may not work."
    op.time.passes(hours=4)
    assert op.verdict == "0 points: outside the contest period."
    assert "ended" in op.lines[0]


def test_a_code_shows_its_place_and_an_unknown_one_its_neighbours(start):
    op = start(AOMORI, at=AOMORI_ON)
    assert op.type("ja7aaa 0217").entry.endswith("Rokkasho")
    assert op.type("\x17201").verdict == "Unknown number."
    assert op.checks[1].startswith("Near 0201 Aomori")


def test_a_mistyped_number_is_queried_once_and_a_missing_one_asked_for(start):
    op = start().type("ja1aaa 5ME\r")
    assert ("Enter again logs it" in op.notice, op.book.qsos) == (True, [])
    op.type("\rja1bbb\r\r\r\r")
    assert "Type the number from JA1BBB" in op.notice
    op.type("-\r")
    assert op.logged("call", "rcvd") == ["JA1AAA 5ME", "JA1BBB "]


def test_a_changed_mistake_is_queried_afresh(start):
    assert start().type("ja1aaa 5ME\rx\r").book.qsos == []


def test_a_word_that_is_no_call_is_queried(start):
    op = start().type("ssv 54\r")
    assert ("not a callsign" in op.notice, op.book.qsos) == (True, [])


def test_an_empty_exchange_is_space_enter(start):
    op = start(JLRS, at="2024-10-05 13:00").type("ja1aaa\r")
    assert op.book.qsos == []
    op.type("\rjh3bbb \rje2ccc m\r")
    assert op.logged("call", "rcvd") == ["JA1AAA ", "JH3BBB ", "JE2CCC M"]
    assert "JA1 JE2 JH3" in op.text


@pytest.mark.parametrize(
    ("keys", "place"),
    [
        ("430\rfm\r", "430 FM None"),
        ("21025\r", "21 CW 21025000"),
        ("144 ssb\r", "144 SSB None"),
        (",433.04\r:fm\r", "430 FM 433040000"),
        ("7025\r1.9\r", "1.9 CW None"),
        ("144 fm\r7\r", "7 SSB None"),
    ],
)
def test_band_frequency_and_mode_are_typed_as_a_call(start, keys, place):
    assert start().type(keys + "ja1aaa 54\r").logged("band", "mode", "hz") == [place]


@pytest.mark.parametrize("keys", ["7005\r", ":qsy 7005\r", "7005\rj"])
def test_a_frequency_outside_the_segment_is_warned_of_at_once(start, keys):
    assert "outside the contest's CW segment. 7.010-7.040" in start().type(keys).notice


def test_a_frequency_inside_the_segment_is_confirmed(start):
    assert start().type("7005\r7025\r").notice.strip() == "7 MHz CW"


def test_a_prefill_is_marked_replaced_by_typing_and_kept_from_other_stations(start):
    op = start(qsos=[qso("JA2AAA", "71ME", band="144"), qso("JA2BBB", "33ME", band="144")])
    assert "Rcvd 71ME? from 144 MHz" in op.type("7\rja2aaa ").entry
    op.type("\t\x7fx \r")
    assert ("Type the number" in op.notice, len(op.book.qsos)) == (True, 2)
    op.type("\x15ja2aaa \rja2bbb 34me\r")
    assert op.logged("call", "rcvd")[2:] == ["JA2AAA 71ME", "JA2BBB 34ME"]


def test_backspace_declines_a_prefill(start):
    earlier = [qso("JA1AAA", "Y", time="2024-10-05 12:30", band="21")]
    op = start(JLRS, earlier, at="2024-10-05 13:00").type("ja1aaa \x7f\r")
    assert op.logged("rcvd") == ["Y", ""]


def test_a_portable_call_prefers_its_own_number(start):
    earlier = [
        qso("JA7AAA/7", "0217", "2024-07-27 15:01", "21"),
        qso("JA7AAA", "0201", "2024-07-27 15:02", "14"),
    ]
    op = start(AOMORI, earlier, at=AOMORI_ON)
    assert "Rcvd 0217? " in op.type("ja7aaa/7 ").entry
    assert "Rcvd 0201? " in op.type("\x15ja7aaa ").entry


def test_the_dupe_sheet_filters_and_follows_every_change(start):
    calls = ("JA2AAB", "JA2ABC", "JH1XYZ")
    op = start(qsos=[*map(qso, calls), qso("JA2AZZ", band="21"), qso("JA2AXY/2")])

    def sheet():
        return op.checks[1].split()

    assert sheet() == ["JA2AAB", "JA2ABC", "JA2AXY/2", "JH1XYZ"]
    assert op.type("2a").checks == ["Dupes JA2AAB JA2ABC JA2AXY/2"]
    assert "Known JA2AZZ 54ME" in op.type("\x15ja2a").checks
    op.type("\x15ja0new 54\r:edit 1 band 21\r")
    assert sheet() == ["JA0NEW", "JA2ABC", "JA2AXY/2", "JH1XYZ"]
    op.type("21\r")
    assert sheet() == ["JA2AAB", "JA2AZZ"]


def test_partial_check_and_n_plus_1_use_the_master_list(start, tmp_path):
    master = tmp_path / "master.scp"
    master.write_bytes(b"# made up\r\nJH1XYZ\r\nja1abd\r\nJA1ABC 10\r\n")
    op = start(settings=f'master_scp = "{master}"')
    op.until(lambda: len(op.session.log.calls.master))
    assert op.type("1ab").checks == ["Known JA1ABC JA1ABD"]
    assert "N+1 JH1XYZ" in op.type("\x15jh1xyw").checks
    assert op.type("=").draft.call == "JH1XYZ"
    assert "JA1ABD" in op.type("\x15ja1?bd").text


@pytest.mark.parametrize(("setup", "at"), [(AOMORI, AOMORI_ON), (MIYAGI, MIYAGI_ON), (MIE, "")])
def test_every_multiplier_is_in_view_at_80x24(start, setup, at):
    op = start(setup, at=at or "2024-05-05 08:42")
    entry = op.book.entry
    values = [v for m in entry.multipliers for v in entry.multiplier_values(m, "7")]
    rows = [*op.lines[2:12], *op.lines[15:20] * (setup != MIE)]
    shown = " ".join(row[48:] for row in rows if "needed" not in row).split()
    assert len(values) > 90
    assert sorted(shown) == sorted(values)


def test_a_worked_multiplier_becomes_a_dot_in_its_place_on_both_views(start):
    op = start(AOMORI, at=AOMORI_ON)
    before = op.lines[4]
    assert "0216[0217]0218" in op.type("ja7aaa 0217").lines[4]
    assert op.type("\r").lines[4] == before.replace("0217", "   .")
    row = next(line for line in op.type(":mults\r ").lines if "0217 Rokkasho" in line)
    assert row.partition("Rokkasho")[2].split()[:3] == ["+", ".", "+"]


def test_the_top_line_has_the_clock_and_the_time_left(start):
    op = start(AOMORI, at="2024-07-27 23:18")
    assert "23:18 JST  0:42 left" in op.lines[0]
    op.time.passes(hours=1)
    assert "starts in 4:42" in op.lines[0]


def test_the_rate_counts_the_last_ten_minutes(start):
    times = ("08:32", "08:33", "08:40", "08:42")
    op = start(qsos=[qso(f"JA1AA{n}", time=f"2024-05-05 {t}") for n, t in enumerate(times)])
    assert "Last 10 min: 18/h" in " ".join(op.text.split())


def test_the_full_dupe_sheet_goes_by_call_area(start):
    op = start(qsos=map(qso, ("JA0AAA", "JA1BBB/3", "7K4CCC", "JH1AAA", "W1AW"))).type(":dupes\r")
    assert [line.split() for line in op.lines[3:14] if line.split()[1:]] == [
        ["1", "JH1AAA", "7K4CCC"],
        ["3", "JA1BBB/3"],
        ["0", "JA0AAA"],
        ["DX", "W1AW"],
    ]


def test_a_full_disk_keeps_the_entry_and_says_why(start, monkeypatch):
    def full(_descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    op = start(keyer="sim").ready()
    with monkeypatch.context() as broken:
        broken.setattr("os.fdatasync", full)
        op.type("ja2aaa 54me\r")
        assert op.notice.startswith("NOT LOGGED: No space left on device")
        assert ("JA2AAA" in op.entry, op.sent) == (True, [])
        assert op.type("\x7fe").notice.startswith("NOT LOGGED")
    assert op.type("\r").logged("call") == ["JA2AAA"]
    assert op.notice == ""


def test_a_paper_log_is_typed_with_its_times_across_midnight(start):
    op = start(AOMORI, at="2024-08-01 20:00")
    op.type(":paper\r1501 ja1aaa 10\r ja1bbb 11\r07 ja1ccc 12\r21\r2359 ja1ddd 13\r")
    op.type("0502 ja1eee 14\r48 ja1eff 14\r47 ja1fef 14\r1 ja1fff 15\r2560 ja1ggg 16\r")
    assert "not a time" in op.notice
    assert [f"{q.jst:%d %H:%M} {q.band}" for q in op.book.qsos] == [
        *("27 15:01 7", "27 15:01 7", "27 15:07 7"),
        *("27 23:59 21", "28 05:02 21", "28 05:47 21", "28 05:48 21", "28 06:01 21"),
    ]
    op.type("\x15:paper\rja1hhh 17\r")
    assert op.book.qsos[-1].time == jst("2024-08-01 20:00")


def test_a_listener_logs_both_calls(start):
    op = start(EntrySettings("all-mie-33", 2024, "JA2-12345", "XA5"), keyer="sim")
    op.type("144 fm\rja2aaa ja1bbb 54me\rcw\r:cq\r")
    assert op.logged("mode", "call", "working", "rcvd", "sent") == ["FM JA2AAA JA1BBB 54ME "]
    assert op.type(":paper\r0830 ja2bbb ja1ccc 33me").entry.endswith("JA1CCC RST 599 Rcvd 33ME")
    assert (op.book.scorer.score > 0, op.sent) == (True, [])


def test_each_operator_sends_their_own_number(start):
    op = start(replace(MIE, category="XA4"))
    op.type(":op ja2one 61me\rja1aaa 54\r:op ja2two\rja1bbb 54\r:op ja2one\rja1ccc 54\r")
    assert op.logged("operator", "sent") == ["JA2ONE 61ME", "JA2TWO 25ME", "JA2ONE 61ME"]
    assert "not a number that category XA4 sends" in op.type(":op ja2two 61\r").notice


def test_a_wiped_entry_comes_back(start):
    op = start().type("ja1aaa 54\x15")
    assert "JA1AAA" not in op.entry
    assert "JA1AAA" not in op.type("\x15").entry
    assert op.type(":unwipe\r\r").logged("call", "rcvd") == ["JA1AAA 54"]


def test_a_fault_in_a_panel_is_recorded_and_logging_goes_on(start, monkeypatch):
    op = start()
    op.expects_fault = True
    monkeypatch.setattr("tui.widgets.multiplier_grid._row", lambda *_: 1 / 0)
    op.type("ja1aaa 54\r")
    assert op.grid[0].startswith("Unexpected ZeroDivisionError")
    assert "1 x 1 = 1" in op.text
    assert "ZeroDivisionError" in diagnostics_path().read_text()


def test_a_number_that_goes_by_the_band_and_an_open_set_by_prefecture(start):
    op = start(EntrySettings("field-day", 2026, "JA1ZZZ/1", "XA", "10M"), at="2026-08-01 21:30")
    op.type("ja1aaa 11m\r2400\rj")
    assert "Your number does not fit this band" in op.notice
    op.type("\x15:sent 100110p\rja1aaa 120101p\rja1bbb 1102l\r7\rja1ccc 106h\r\r2400\r")
    assert op.logged("sent") == ["10M", "100110P", "100110P", "10M"]
    assert "Kanagawa 1102 Chiba 120101" in op.grid


SERIALS = """
id = "marathon"
name = "Marathon"
start = 2024-05-05
periods = [{ from = "day 1 00:00", to = "day 2 24:00" }]
bands = "7"
modes = "cw"
once_per = "day"
points = 1
multipliers = []
parts.serial = { digits = 3, serial = "log" }
classes.all.sends = "{serial}"
categories = [{ code = "A", name = "All" }]
"""


def test_serials_count_up_and_a_station_counts_again_the_next_day(start):
    op = start(
        EntrySettings("marathon", 2024, "JA1ZZZ", "A", "001", rules=SERIALS), keyer="sim"
    ).ready()
    op.type("ja1aaa 007\rja1bbb\r")
    op.book.log(qso("JA1FAR", "001", sent="002"))
    assert op.type("001\rja1aaa").verdict.startswith("DUPE")
    assert op.logged("call", "sent")[1:] == ["JA1AAA 001", "JA1BBB 002"]
    op.time.passes(days=1)
    assert (op.verdict, op.checks, "?" in op.type(" ").entry) == (
        "",
        ["JA1AAA needed on all bands", "Known JA1AAA"],
        False,
    )


def test_a_call_with_a_gap_is_claimed_only_once_it_is_mended(start):
    op = start().type("ja2l?l 22me\r\r")
    assert (op.logged("call"), op.book.scorer.score) == (["JA2L?L"], 0)
    assert op.type(":edit call ja2lll\r").book.scorer.score == 3


def test_a_number_typed_twice_on_phone_is_not_taken_for_a_report(start):
    op = start().type("ssb\rja2ttt 2525me\r")
    assert ("really 25?" in op.notice, op.book.qsos) == (True, [])


def test_the_entrys_new_number_replaces_one_set_by_command(start):
    op = start().type(":sent 26me\r:entry\r\t\t\x1527me\rja1aaa 54\r")
    assert op.logged("sent") == ["27ME"]
