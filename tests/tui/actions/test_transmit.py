"""Enter sends the message, the message keys, auto-CQ, and the rig."""

from dataclasses import replace

import pytest

from radio.sim import simulate
from rules.common.errors import NoroshiError
from tests.support import AOMORI, JLRS, MIE, qso
from tests.terminal import DOWN, ESC, F1, F2, UP

QUICK_CQ = '[radio]\nwpm = 60\n[messages]\ncq = "E"\n[sending]\ncq_gap_ms = 200\ncq_repeats = 3'


def test_running_enter_leads_through_the_qso(start):
    op = (start(keyer="sim").ready()).type("\rja1abc\r\r54me\r")
    assert op.sent == ["CQ ME TEST JA2ZZZ JA2ZZZ", "JA1ABC 5NN 25ME", "NR?", "TU JA2ZZZ"]
    assert op.logged("call", "rcvd") == ["JA1ABC 54ME"]


def test_searching_enter_calls_until_answered_but_not_a_dupe(start):
    op = start(qsos=[qso("JA1OLD")], keyer="sim").ready()
    op.type("+ja1old\r\x15ja1abc\r\r 54me\r")
    assert op.sent == ["JA2ZZZ", "JA2ZZZ", "5NN 25ME"]
    assert "S&P" in op.title
    assert "RUN" in op.type(F1).title


@pytest.mark.parametrize(
    ("setup", "call"),
    [
        (replace(MIE, category="XC1", exchange="25MEJ"), "CQ MEJ TEST"),
        (replace(MIE, category="XD1", exchange="25"), "CQ MEX TEST"),
        (AOMORI, "CQ AMA TEST"),
        (replace(JLRS, category="OM", exchange=""), "CQ YLO TEST"),
    ],
)
def test_the_cq_is_the_contests_own(start, setup, call):
    assert (start(setup, keyer="sim").ready()).type(F1).sent[0].startswith(call + " JA")


def test_a_corrected_call_is_sent_again_and_repeats_are_for_the_qso_just_logged(start):
    op = start(keyer="sim").ready()
    op.type(f":rst 559\rja1abc\r54me\t\x7fd\r{F2}")
    assert op.sent == ["JA1ABC 55N 25ME", "JA1ABD TU JA2ZZZ", "JA1ABD 55N 25ME"]


def test_a_call_with_a_gap_is_asked_for(start):
    assert (start(keyer="sim").ready()).type("ja1?\r").sent == ["JA1?"]


def test_logging_without_sending_and_free_text(start):
    op = start(keyer="sim").ready()
    op.type("ja1abc 54\\:esm off\rja1bbb\r54\r:cw pse qrs {call}\r")
    assert (op.logged("call"), op.sent) == (["JA1ABC", "JA1BBB"], ["pse qrs JA1BBB"])
    assert "Unknown macro" in op.type(":cw {him}\r").notice


@pytest.mark.parametrize(
    ("setup", "sent"),
    [(AOMORI, "5NN O2O3"), (replace(MIE, exchange="90ME"), "5NN 90ME")],
)
def test_cut_numbers_never_touch_a_lettered_code(start, setup, sent):
    settings = '[sending]\ncut = "0=O 9=N"\ncut_number = true'
    assert (start(setup, keyer="sim", settings=settings).ready()).type(":number\r").sent == [sent]


@pytest.mark.parametrize("stop", [ESC, "\x03", "*"])
def test_stop_is_at_once_and_erases_nothing(start, stop):
    op = (start(keyer="sim").ready()).type("ja1abc\r54")
    assert op.hardware.sending
    op.type(stop)
    assert not op.hardware.sending
    assert (op.draft.call, op.draft.rcvd) == ("JA1ABC", "54")


def test_the_esc_that_stops_does_not_end_an_edit(start):
    op = (start(qsos=[qso()], keyer="sim").ready()).type(f"{UP}\r{F1}{ESC}")
    assert (op.hardware.sending, "save the QSO" in op.text) == (False, True)
    assert "save the QSO" not in op.type(ESC).text


def test_speed_goes_up_and_down(start):
    op = start(keyer="sim").ready()
    assert "28 wpm" in op.type("]]]\x1b[6~").title
    assert "from 5 to 60" in op.type(":speed 99\r").notice


def test_auto_cq_is_capped(start):
    op = (start(keyer="sim", settings=QUICK_CQ).ready()).type(":autocq\r")
    op.until(lambda: "ended after 3 calls" in op.notice)
    assert op.sent == ["E"] * 3


def test_any_key_ends_auto_cq_and_is_typed(start):
    op = (start(keyer="sim", settings=QUICK_CQ).ready()).type(":autocq\rj")
    assert (op.sent, op.draft.call, op.session.radio.sender.cq_count) == (["E"], "J", 0)
    assert op.session.radio.sender._next_cq is None


def test_on_phone_the_call_is_a_prompt_and_the_keys_play_voice_memories(start):
    op = (start(rig="sim").ready()).type("ssb\r")
    assert op.notice.startswith("Say: CQ All Mie")
    op.type(f"\r{F1}{F2}ja1abc 54\r")
    assert op.sent == [1, 2]
    assert op.logged("mode", "rst_rcvd") == ["SSB 59"]


def test_with_no_keyer_a_message_key_says_so(start):
    assert "no keyer" in start().type(F1).notice


def test_the_zlog_preset_and_own_keys(start):
    settings = '[keys]\npreset = "zlog"\nf12 = "cw QRZ?"\n"ctrl+b" = "21"'
    op = start(keyer="sim", settings=settings + "\n[sending]\nesm = false").ready()
    op.type(f"\x02ja1abc\t54me{DOWN}\x1b[24~")
    assert op.sent == ["JA1ABC 5NN 25ME", "TU JA2ZZZ", "QRZ?"]
    assert op.logged("band") == ["21"]


@pytest.mark.parametrize(
    ("settings", "problem"),
    [
        ('[keys]\nf1 = "qc"', "line 2: keys.f1: 'qc' is not one of"),
        ('[keys]\na = "cq"', "cannot be given an action"),
        ('[keys]\npresets = "zlog"', "Did you mean preset?"),
        ('[messages]\ntu = "TU {mee}"', "Did you mean me?"),
        ('[sending]\ncut = "0O"', "Write cut numbers like"),
        ("[sending]\ncq_repeats = 500", "from 1 to 50"),
        ("[radio]\nwpm = 300", "line 2: radio.wpm"),
        ('[radio]\nrig = "ic-999:/dev/x"', "Unknown rig"),
        ("[transverters]\n1300 = 1", "is not one of"),
    ],
)
def test_a_bad_setting_is_named(start, settings, problem):
    with pytest.raises(NoroshiError) as raised:
        start(settings=settings)
    assert problem in str(raised.value)


def test_the_rig_is_followed_moved_lost_and_found(start, tmp_path):
    with simulate("ic-705", tmp_path / "rig") as rig:
        op = start(rig=rig.spec).ready()
        rig.turn(21_050_000, "CW")
        op.until(lambda: "21.0500 CW" in op.title)
        op.type("ja1aaa 54\r144 fm\r")
        op.until(
            lambda: op.hardware.rig_state.mode == "FM" and op.session.radio.tuning.band == "144"
        )
        assert op.book.entry.contest.in_segment("144", "FM", op.hardware.rig_state.hz)
        rig.unplug()
        op.until(lambda: "RIG DOWN" in op.lines[0])
        op.type("ja1bbb 54\r430\rja1ccc 54\r")
        assert op.logged("band", "mode") == ["21 CW", "144 FM", "430 FM"]
        assert [q.hz is None for q in op.book.qsos] == [False, False, True]
        rig.plug()
        op.until(lambda: "rig ok" in op.lines[0] and op.session.radio.tuning.band == "144")
        assert "logged on its 144 MHz FM" in op.notice


def test_a_transverter_adds_its_offset(start):
    op = start(rig="sim", settings="[transverters]\n1200 = 1150000").ready()
    op.type("1294100\r")
    op.until(lambda: op.hardware.rig_state.hz == 144_100_000)
    op.type("ja1aaa 54\r144\r")
    op.until(lambda: op.hardware.rig_state.hz != 144_100_000)
    assert op.type("ja1bbb 54\r").logged("band") == ["1200", "144"]
    assert op.book.qsos[0].hz == 1_294_100_000


@pytest.mark.parametrize(
    ("style", "sent"), [("", ["JA1AAA 5NN 25ME", "TU JA2ZZZ"]), ("+", ["JA2ZZZ", "5NN 25ME"])]
)
def test_space_before_enter_does_not_skip_the_first_message(start, style, sent):
    op = (start(qsos=[qso("JA1AAA", band="21")], keyer="sim").ready()).type(f"7\r{style}")
    assert len(op.type("ja1aaa \r").book.qsos) == 1
    assert (len(op.type("\r").book.qsos), op.sent) == (2, sent)


def test_a_slip_for_a_band_and_a_paper_log_send_nothing(start):
    op = (start(keyer="sim").ready()).type(f"43o\r\x15:paper\r{F1}0830 ja1aaa 54\r:me\r")
    assert (op.sent, len(op.book.qsos)) == ([], 1)


@pytest.mark.parametrize("page", [UP, "?", ":", ":edit\r", ":profile\r", ":logs\r", ":delete\r"])
def test_the_printable_stop_key_works_on_every_page(start, page):
    op = (start(qsos=[qso()], keyer="sim").ready()).type(F1 + page)
    assert op.hardware.sending
    assert not op.type("*").hardware.sending


def test_esm_and_the_call_as_sent_outlive_a_drop(start):
    op = (start(keyer="sim").ready()).type("ja1ttt\r12")
    op.quit()
    op = (start(path=op.book.path, keyer="sim").ready()).type("\t\x7fx\r:esm off\r")
    assert op.sent == ["JA1TTX TU JA2ZZZ"]
    op.quit()
    op = (start(path=op.book.path, keyer="sim").ready()).type("ja1uuu 12\r")
    assert (op.sent, "ESM off" in op.title) == ([], True)


def test_turning_the_dial_ends_auto_cq_and_another_band_ends_the_message(start, tmp_path):
    with simulate("ic-705", tmp_path / "rig") as rig:
        rig.turn(7_020_000, "CW")
        op = (start(rig=rig.spec, keyer="rig", settings="[radio]\nwpm = 6").ready()).type(
            ":autocq\r"
        )
        assert op.session.radio.sender.cq_count == 1
        rig.turn(7_021_000, "CW")
        op.until(lambda: op.session.radio.sender.cq_count == 0)
        assert op.hardware.sending
        rig.turn(21_055_000, "CW")
        op.until(lambda: op.session.radio.tuning.band == "21")
        assert not op.hardware.sending


@pytest.mark.parametrize(
    ("band", "low", "high"),
    [("1200", 1260, 1300), ("2400", 2400, 2450), ("10.4g", 10450, 10500), ("77g", 77500, 78000)],
)
def test_a_typed_band_tunes_within_japans_allocation(start, band, low, high):
    op = (start(rig="sim").ready()).type(f"{band}\r")
    op.until(lambda: op.hardware.rig_state.hz > 10**9)
    assert low < op.hardware.rig_state.hz / 1e6 < high
