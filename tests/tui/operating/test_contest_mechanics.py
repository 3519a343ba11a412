"""The entry line and the dupe sheet in contests with unusual rules."""

from logs.journal.entry_settings import EntrySettings
from radio.status import RigState


def practice(contest, category, exchange, call="JA1ZZZ"):
    return EntrySettings(contest, 2026, call, category, exchange, practice=True)


def test_a_name_is_typed_in_japanese_and_kept_with_its_long_vowel(start):
    op = start(practice("qso-party", "30", "たろう"))
    op.type("ssb\rja2aaa\t57ジョー\rja2bbb\t山田\r")
    assert op.logged("call", "rst_rcvd", "rcvd") == ["JA2AAA 57 ジョー", "JA2BBB 59 山田"]
    assert op.type(":edit rcvd ルー\r").logged("rcvd")[-1] == "ルー"


def test_a_place_in_romaji_is_a_new_multiplier_in_kanji(start):
    op = start(practice("toyama-emergency", "IN-SM", "富山市 やまだ", "JA9ZZZ"))
    op.type("144 fm\rja9aaa\ttakaoka sato")
    assert "New multiplier 高岡市!" in op.verdict
    assert op.type("\r").logged("rcvd") == ["高岡市/SATO"]


def test_a_better_mode_is_offered_and_then_makes_the_first_qso_the_dupe(start):
    op = start(practice("ja9-vu", "SM", "10")).type("144 fm\rja9aaa\t2801\r")
    assert op.type("ja9aaa").verdict.startswith("DUPE")
    assert op.type("\x15cw\rja9aaa").verdict.startswith("Counts in place of the FM QSO")
    op.type("\t2801\r")
    assert ["dupe" in row for row in op.log_rows[-2:]] == [True, False]
    assert op.book.scorer.score == 3


def test_everyone_is_needed_again_after_moving_to_the_second_place(start):
    op = start(practice("iburi-hidaka", "IN-HF", "0113", "JA8ZZZ"), keyer="sim").ready()
    op.type(":esm off\rja1aaa\t10\r")
    assert op.type("ja1aaa").verdict.startswith("DUPE")
    assert "DUPE" not in op.type("/1").verdict
    assert "DUPE" not in op.type("\x15:op ja8zzz/8\rja1aaa").verdict
    op.type("\t10\r")
    assert op.type("ja1aaa").verdict.startswith("DUPE")
    assert op.book.scorer.factors == (2, 1)
    assert "JA8ZZZ/8" in op.type("\x15:esm on\r\r").sent[-1]


def test_only_a_station_abroad_is_logged_without_a_number(start):
    op = start(practice("miyazaki", "MXA", "4501", "JA6ZZZ"))
    assert "New multiplier NA!" in op.type("k6aaa").verdict
    op.type("\r\r")
    assert "Type the number from JA1AAA" in op.type("ja1aaa\r\r").notice
    assert op.logged("call") == ["K6AAA"]


def test_the_checks_name_the_contests_own_groups_of_modes(start):
    op = start(practice("ai-chikyuhaku", "X430", "20")).type("fm\rja1aaa\t10\rdv\rja1aaa")
    assert "DUPE" not in op.verdict
    assert "worked on 430PH (10); needed on 430CW 430DV" in " ".join(" ".join(op.checks).split())


def test_sstv_holds_while_the_rig_is_in_ssb(start):
    op = start(practice("all-osaka", "SSTV", "10"), rig="sim").ready().type("7171 sstv\r")
    op.until(lambda: op.hardware.rig_state == RigState(7_171_000, "SSB"))
    op.type("ja3aaa\t2503\r")
    assert op.logged("mode", "rst_rcvd", "hz") == ["SSTV 595 7171000"]
