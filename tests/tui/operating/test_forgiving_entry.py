"""The entry line with the slips of a tired operator, and what it shows before Enter."""

from dataclasses import replace

from logs.journal.entry_settings import EntrySettings
from logs.lookup.history import History, PastExchange
from tests.support import AOMORI, JLRS, MIE, qso
from tests.terminal import ESC, UP
from tui.language import choose_language

ALL_JA = EntrySettings("all-ja", 2026, "JA1ZZZ", "XAM", "10M", practice=True)
ACAG = EntrySettings("acag", 2026, "JA1ZZZ", "XAM", "1002M", practice=True)
LEFT, WIPE = "\x1b[D", "\x15"
NEXT_BAND, BAND_DOWN, NEXT_MODE, RETURN = "\x0e", "\x10", "\x0f", "\x12"


def test_what_the_line_makes_of_the_number_is_shown_and_then_logged(start):
    op = start(ALL_JA)
    for keys, shown in [
        ("ja2aaa 5nn2tm", "= 20M Aichi"),
        ("ja2ccc 20m ja2ccd", "= JA2CCD 20M Aichi"),
        ("ja2ddd 55 21m", "= 21M Mie"),
        ("ja1eee\ttokyo h", "= 10H Tokyo"),
        ("ja1fff\t千葉 l", "= 12L Chiba"),
    ]:
        assert shown in op.type(keys).entry
        op.type("\r")
    assert "=" not in op.type("ja2ggg 579 20m").entry
    assert op.logged("call", "rst_rcvd", "rcvd") == [
        "JA2AAA 599 20M",
        "JA2CCD 599 20M",
        "JA2DDD 599 21M",
        "JA1EEE 599 10H",
        "JA1FFF 599 12L",
    ]
    assert "= JA2GGH 20M" in op.resize(40, 12).type(" ja2ggh").text


def test_a_corrected_call_is_checked_for_dupes_and_sent_with_the_thanks(start):
    op = start(qsos=[qso("JA2CCD")], keyer="sim").ready().type("ja2ccc\r")
    assert op.type("54me ja2ccd").verdict.startswith("DUPE")
    assert op.type("\x7fe\r").sent[-1].startswith("JA2CCE TU")
    op.type("ja2fff\r").type(ESC).until(lambda: not op.hardware.sending)
    assert op.type("ja2ffg\r").entry.startswith("Call JA2FFG RST 599 Rcvd")
    assert op.type("61me\r").logged("call", "rcvd")[1:] == ["JA2CCE 54ME", "JA2FFG 61ME"]


def test_a_gap_is_filled_by_typing_on_it(start):
    op = start(ALL_JA).type("ja2aaa 2?m")
    assert op.verdict == "The number has a gap."
    assert "Could be 20M Aichi 21M Mie" in op.checks[1]
    assert "has a gap" in op.type("\r").notice
    op.type("1\r")
    op.type(f"ja2b?b{LEFT}{LEFT}c 20m\r")
    op.type("j?2?dd 20m\rad\r")
    op.type("ja2? 20m\r\x7feee\r")
    assert op.logged("call", "rcvd") == ["JA2AAA 21M", "JA2BCB 20M", "JA2DDD 20M", "JA2EEE 20M"]
    op.type("ja2f?f ?0m\r\r\r:edit call ja2fff\r")
    assert op.logged("call", "rcvd", "unclaimed")[-1] == "JA2FFF ?0M True"
    assert op.type(":edit rcvd\r2\r").logged("rcvd", "unclaimed")[-1] == "20M False"


def test_a_bare_field_name_opens_the_field_and_a_dash_empties_it(start):
    op = start(qsos=[qso(memo="loud"), qso("JA2BBB", memo="weak")])
    assert op.type(":edit rcvd\r").enter == "save the QSO"
    assert op.type("j\r").logged("rcvd") == ["54ME", "54MEJ"]
    assert op.type(":edit 1 rcvd 4ome\r").logged("rcvd")[0] == "40ME"
    assert "Type the new value" in op.type(":edit 1-2 memo\r").notice
    assert op.type(":edit 1 memo -\r").logged("memo") == ["", "weak"]


def test_a_band_outside_the_entry_is_queried_and_one_key_goes_back(start):
    op = start(replace(MIE, category="XA2-7"), rig="sim").ready().type("7025\r18")
    assert (op.verdict, op.enter) == ("18 MHz is not in this contest.", "check the band")
    assert op.type("\r").title.startswith("7.0250 CW")
    assert op.enter == "go to 18 MHz CW"
    assert op.type("\r").title.startswith("18.")
    assert "Ctrl+R Back to 7.0250 CW" in op.text
    op.type(RETURN).until(lambda: op.hardware.rig_state.hz == 7_025_000)
    assert op.type("21").verdict == "21 MHz is outside your category."
    assert "no other band" in op.type(NEXT_BAND).notice


def test_keys_step_through_the_bands_and_the_modes(start):
    op, titles = start().type("ja1a"), []
    for key in (NEXT_BAND, NEXT_MODE, BAND_DOWN, BAND_DOWN, ":mode fm\r", RETURN):
        titles.append(op.type(key).title.partition("  ")[0])
    assert titles == [
        *("14 MHz CW", "14 MHz SSB", "7 MHz SSB"),
        *("3.5 MHz SSB", "3.5 MHz FM", "3.5 MHz SSB"),
    ]
    assert op.draft.call == "JA1A"


def test_only_a_callsign_is_announced_and_a_prefix_needs_no_number(start):
    op = start(JLRS, at="2024-10-05 13:00")
    assert op.type("25 ").verdict == "That is not a callsign."
    assert op.type(WIPE + "jh3a").verdict == "New multiplier JH3!"
    assert op.type("aa m\rjh3bbb").verdict == ""
    assert start().type("5nn25me 54").verdict == "That is not a callsign."


def test_a_place_is_not_pre_filled_across_a_portable_suffix_but_an_age_is(start):
    op = start(ALL_JA, [qso("JA7BBB", "02M", band="21"), qso("JA7CCC/1", "10M", band="21")])
    assert "02M?" in op.type("7\rja7bbb/qrp ").entry
    for call in ("ja7bbb/1", "ja7bbb/7", "ja7bbb/p", "ja7ccc", "ja7ccc/2"):
        assert "?" not in op.type(f"{WIPE}{call} ").entry
    op = start(qsos=[qso("JA1AAA", "54", band="21"), qso("JA2BBB", "61ME", band="21")])
    assert "54?" in op.type("7\rja1aaa/3 ").entry
    assert "?" not in op.type(WIPE + "ja1aaa/2 ").entry  # it may now be in Mie
    assert "?" not in op.type(WIPE + "ja2bbb/1 ").entry


def test_an_incomplete_number_shows_what_it_could_become(start):
    op = start(ALL_JA).type("ja2aaa 20")
    assert (op.verdict, op.checks[1]) == (
        "Incomplete: Power is missing.",
        "Could be 20H 20M 20L 20P Aichi",
    )
    assert op.cell_at("╭").fg == "default"
    assert "20 is incomplete" in op.type("\r").notice
    op = start(ACAG).type("ja1aaa 1001")
    assert op.checks[1].startswith("Could be 100101 Chiyoda")
    op.type(f"{WIPE}ja1aaa fuchu m\r")
    assert ("fits several" in op.notice, op.book.qsos) == (True, [])
    op.type("=\rja1bbb 109999m\r")
    assert ("Enter again logs it." in op.notice, len(op.book.qsos)) == (True, 1)
    assert op.type("\r").logged("rcvd") == ["1007M", "109999M"]
    assert op.book.scorer.score == 4


def test_what_check_would_object_to_is_said_at_once(start):
    op = start(replace(AOMORI, practice=True))
    assert op.type("k1abc").verdict == "Abroad: only stations in Japan count."
    assert op.type(WIPE + "ja1aaa 0202").verdict == "0202 is in area 7; the call is not."
    assert op.type(" /7").verdict.startswith("New multiplier 0202!")


def test_the_ten_minute_rule_is_shown_before_the_qso(start):
    op = start(replace(ALL_JA, category="XM2M"))
    op.type("7\rja2aaa 20m\r").time.passes(minutes=3)
    op.type("21\rja2bbb 20m\r28\r")
    assert op.verdict == "10-minute rule: no change of band until 08:52."
    assert op.type(":edit 2 band 7\r").verdict == ""
    op.type(":undo\r").time.passes(minutes=7)
    assert op.verdict == ""


def test_a_station_that_scored_nothing_shows_as_worked(start):
    qsos = [qso("JA1AAA", "54"), qso("JA2BBB", "5X")]
    op = start(replace(MIE, category="XD1", exchange="25"), qsos)
    assert "Known JA1AAA 0 pt" in op.type("ja1a").checks
    assert "Worked 08:30 on 7 MHz, 0 points: a station that you may not" in op.type("aa").text
    assert "0 points: unknown or missing number" in op.type(WIPE + "ja2bbb").text
    assert op.checks[0] == "JA2BBB 0 points on 7"
    assert "Worked" not in op.type(WIPE + "21\rja2bbb").text
    assert "Worked" in op.type(WIPE + "ja1aaa").text


def test_known_stations_with_a_needed_number_are_suggested(start, monkeypatch):
    history = History(["JA2AAB"], [PastExchange("JA2AAB", "33", 2023)])
    monkeypatch.setattr("tui.operating.open_log.read_history", lambda *_arguments: history)
    filler = [qso(f"JA1A{a}{b}", "54", band="21") for a in "ABCDEFGHIJ" for b in "ABCDEFGHIJKL"]
    op = start(qsos=[qso("JA2AAA", "71ME", band="21"), *filler, qso("JA2ZZA", "54ME")])
    op.type("7\r").wait_for("JA2AAB 33")
    assert op.checks[-1] == "Needed JA2AAA 71ME JA2AAB 33"
    assert "Known JA2AAA 71ME! JA2AAB 33!" in op.type("ja2a").checks
    assert "33  JA2AAB" in op.type(WIPE + ":needed\r").text
    assert op.type(ESC + "ja3ccc 71\r").checks[-1] == "Needed JA2AAB 33"
    assert op.type(UP + "-y" + ESC).wait_for("JA2AAA 71ME").checks[-1].count("JA2") == 2


def test_places_of_one_name_are_listed_whole_in_japanese(start):
    choose_language("ja")
    op = start(ACAG).type("ja1aaa fuchu")
    assert "1007H... 府中市(東京都)" in op.text
    assert "3509H... 府中市(広島県)" in op.text
    assert "府中市" not in op.entry
    assert "時刻 バンド モード コール" in " ".join(op.text.split())
