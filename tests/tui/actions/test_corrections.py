"""Editing, deleting and undoing, and the clock."""

from datetime import timedelta

import pytest

from logs.storage.folders import state_folder
from logs.submission.profile import read_profile
from tests.support import MIYAGI, jst, qso
from tests.terminal import DOWN, ESC, UP


def three():
    return [qso(f"JA1AA{c}", "54ME", f"2024-05-05 08:3{n}") for n, c in enumerate("ABC")]


def times(op):
    return [f"{q.jst:%H:%M}" for q in op.book.qsos]


def test_correcting_the_first_of_two_dupes_makes_the_second_score(start):
    op = start().type("ja1aaa 54me\rja1aaa 55me\r")
    assert "3 x 1 = 3" in op.text
    op.type(f"{UP}{UP}\r\x7fb\r")
    assert op.logged("call") == ["JA1AAB", "JA1AAA"]
    assert "6 x 2 = 12" in op.text
    assert "dupe" not in op.text


@pytest.mark.parametrize(
    ("typed", "fields", "expected"),
    [
        ("call ja1zzz/3", "call", "JA1ZZZ/3"),
        ("rcvd 579 33mej", "rst_rcvd rcvd", "579 33MEJ"),
        ("sent 26me", "rst_sent sent", "599 26ME"),
        ("mode ssb", "mode rst_sent rst_rcvd", "SSB 59 59"),
        ("freq 21025.5", "band hz", "21 21025500"),
        ("operator ja2one", "operator", "JA2ONE"),
        ("claimed no", "unclaimed", "True"),
        ("time 0831", "jst", "2024-05-05 08:31:00+09:00"),
    ],
)
def test_any_field_can_be_set_by_command(start, typed, fields, expected):
    assert start(qsos=[qso()]).type(f":edit {typed}\r").logged(*fields.split()) == [expected]


@pytest.mark.parametrize(
    ("typed", "problem"),
    [
        ("edit band 8", "'8' is not one of"),
        ("edit 4 band 7", "There is no QSO 4"),
        ("edit colour red", "'colour' is not one of"),
        ("edit time 2460", "is not a time"),
        ("edit call ja1sss 13", "no spaces"),
        ("edit call -", "is not a callsign"),
        ("shift 1-3 5", "is not a shift"),
        ("delete all", "Type it like"),
        ("exprot", "Did you mean export?"),
        ("undo 3", "takes nothing"),
    ],
)
def test_a_bad_command_names_the_cause_and_changes_nothing(start, typed, problem):
    op = start(qsos=three())
    revision = op.book.revision
    assert problem in op.type(f":{typed}\r").notice
    assert op.book.revision == revision


def test_a_run_is_changed_at_once_and_undone_at_once(start):
    op = start(qsos=three()).type(f"{UP} {UP}\r21\tssb\tja2one\t\t+1:05\r")
    assert op.logged("band", "mode", "operator") == ["7 CW ", *["21 SSB JA2ONE"] * 2]
    assert times(op) == ["08:30", "09:36", "09:37"]
    assert op.type(":undo\r").logged("band", "mode", "rst_sent") == ["7 CW 599"] * 3
    assert op.type(":redo\r").logged("band") == ["7", "21", "21"]


def test_an_edit_keeps_what_was_typed_when_it_is_refused(start):
    op = start(qsos=three()).type(":edit 1\r/2\t\t\t\x158\r")
    assert "JA1AAA/2" in op.text
    assert "'8' is not one of" in op.text
    assert op.type(ESC).logged("call")[0] == "JA1AAA"


def test_search_finds_calls_and_memos_and_leaves_the_entry_alone(start):
    op = start(qsos=[*three(), qso("JH2XYZ", memo="山頂")]).type(f"ja9{UP}aab")
    assert ("JA1AAB" in op.text, "JA1AAC" in op.text) == (True, False)
    assert "JH2XYZ" in op.type("\x17山頂").text
    assert "Call JA9 " in op.type(f"\x17{DOWN}").entry


def test_delete_asks_and_can_be_taken_back_in_two_ways(start):
    op = start(qsos=three()).type(f"{UP}-")
    assert "Delete JA1AAC 08:32? (y/n)" in op.text
    assert len(op.type("\r").book.qsos) == 3
    assert op.type("-y\t:delete 1\ry").logged("call") == ["JA1AAB"]
    assert op.type(":undo\r").logged("call") == ["JA1AAA", "JA1AAB"]
    assert len(op.type(":deleted\r\r").book.qsos) == 3


@pytest.mark.parametrize("page", ["", UP])
def test_no_single_key_quits_or_changes_the_log(start, page):
    op = start(qsos=three())
    sequences = [f"\x1b[{n}~" for n in range(1, 25)]
    for key in [*map(chr, range(128)), *sequences]:
        op.type(page + key + ESC * 3 + "\x15")
        assert (op.has_quit, op.book.qsos) == (False, op.book.qsos[:3]), repr(key)
        assert op.logged("call") == ["JA1AAA", "JA1AAB", "JA1AAC"], repr(key)
    assert op.type(":quit\r").has_quit


def test_setting_the_clock_offers_to_shift_only_what_it_logged(start):
    op = start(qsos=[qso("JA1OLD", time="2024-05-05 08:01")])
    op.type("ja1aaa 54\r:paper\r0805 ja1ppp 54\r:paper\r")
    op.time.passes(minutes=3)
    op.type("ja1bbb 54\r:time 1015\r")
    assert "Shift by +1:30 what the old clock timed: 2 QSOs, JA1AAA to" in op.text
    op.type("yja1ccc 54\r")
    assert times(op) == ["08:01", "08:05", "10:12", "10:15", "10:15"]
    assert ("10:15 JST" in op.lines[0], op.notice) == (True, "")


def test_a_jump_is_reported_and_can_be_shifted_for(start):
    op = start().type("ja1aaa 54\r")
    op.time.now += timedelta(hours=2)
    op.until(lambda: "The clock changed by +2:00" in op.notice)
    assert times(op.type("ja1bbb 54\r:shift\ry")) == ["10:42", "10:42"]


def test_the_operators_time_runs_on_when_the_network_sets_the_system_clock(start):
    op = start().type(":time 1042\r")
    op.time.now += timedelta(hours=2)
    assert times(op.type("ja1aaa 54\r")) == ["10:42"]


def test_a_doubtful_clock_is_reported_until_it_is_vouched_for(start, monkeypatch):
    op = start(qsos=[qso(time="2024-05-05 11:00")])
    assert "behind the last QSO" in op.notice
    monkeypatch.setattr("tui.operating.clock_monitor.is_synchronised", lambda: False)
    op = start()
    op.until(lambda: "not synchronised" in op.notice)
    assert op.type(":time ok\rj").notice == ""


def test_the_profile_and_entry_forms_feed_the_export(start):
    op = start(qsos=three()).type(":profile\r三重 太郎\r津市\rnot a mail\r")
    assert "Give an address like" in op.text
    op.type("\x15a@example.org\r50" + "\r" * 11)
    assert read_profile()["name"] == "三重 太郎"
    op.type(":entry\r\t\x15xa2-7\r:export\r").wait_for("Send to:")
    text = op.book.path.with_suffix(".txt").read_bytes().decode("cp932")
    assert "<NAME>三重 太郎</NAME>" in text
    assert "<CATEGORYCODE>XA2-7</CATEGORYCODE>" in text
    assert "<TOTALSCORE>9</TOTALSCORE>" in text


def test_an_edit_that_costs_the_points_says_so(start):
    assert "0 points: unknown" in start(qsos=three()).type(":edit rcvd 99xx\r").text


def test_a_clock_set_wrongly_and_then_rightly_shifts_each_qso_by_its_own_error(start):
    op = start().type("ja1aaa 54\r:time 1142\rnja1bbb 54\r:time 0942\ry")
    assert times(op) == ["09:42", "09:42"]


@pytest.mark.parametrize(
    ("clock", "typed", "meant"),
    [
        ("2026-12-21 21:00", "1/16-2105", "2027-01-16 21:05"),
        ("2027-01-16 23:58", "0003", "2027-01-17 00:03"),
        ("2027-01-15 22:00", "1730", "2027-01-16 17:30"),
        ("2027-03-01 00:03", "2358", "2027-02-28 23:58"),
    ],
)
def test_a_day_or_year_left_out_is_the_contests_or_else_the_nearest(start, clock, typed, meant):
    assert start(MIYAGI, at=clock).type(f":time {typed}\ry").session.clock() == jst(meant)


def test_the_time_that_was_set_holds_in_the_next_log(start):
    start().type(":time 1042\r")
    assert times(start().type("ja1aaa 54\r")) == ["10:42"]


def test_the_last_qso_is_never_another_positions(start):
    hf = start(position="hf").type("ja1aaa 54\rja1bbb 54\r")
    start(path=hf.book.path, position="vhf").type("ja1ccc 54\r")
    hf.until(lambda: len(hf.book.qsos) == 3 and hf.session.log.peers.others)
    hf.until(lambda: hf.lines[22].strip() == "vhf: 7 MHz CW")
    assert hf.type(":delete\ry:edit call ja1xxx\r").logged("call") == ["JA1XXX", "JA1CCC"]
    assert "no QSO for that" in hf.type(":delete\ry:delete\r").notice


def test_after_a_power_cut_the_journal_wins_over_an_older_note(start):
    op = start().type("21\r")
    (note,) = state_folder().glob("seats/*.json")
    older = note.read_bytes()
    op.type("ja1\x15144\rfm\r:op jh2aaa 31me\rja1aaa 54\r")
    op.quit()
    note.write_bytes(older)
    op = start(path=op.book.path).type("ja1bbb 55\r")
    assert op.logged("band", "mode", "operator", "sent") == ["144 FM JH2AAA 31ME"] * 2
