"""What the screen does with split, a band change and the paddle, on simulated hardware."""

from logs.journal.entry_settings import EntrySettings
from radio.sim import WinKeyerSim, simulate
from tests.support import qso

ALL_JA = EntrySettings("all-ja", 2026, "JA1ZZZ", "XAM", "10M", practice=True)
QUICK_CQ = '[radio]\nwpm = 48\n[messages]\ncq = "E"\n[sending]\ncq_gap_ms = 500\n'


def test_a_typed_band_change_sets_the_sideband(start, tmp_path):
    with simulate("ic-705", tmp_path / "rig") as rig:
        rig.turn(7_100_000, "LSB")
        op = start(ALL_JA, rig=rig.spec).ready().type("14\r")
        op.until(lambda: (rig.hz // 10**6, rig.mode) == (14, "USB"))
        op.type("7090\r").until(lambda: (rig.hz, rig.mode) == (7_090_000, "LSB"))


def test_split_is_shown_and_the_transmit_frequency_is_logged_and_checked(start, tmp_path):
    with simulate("ts-590", tmp_path / "rig") as rig:
        rig.split, rig.other_hz = True, 7_012_000
        op = start(ALL_JA, rig=rig.spec, keyer="rig", settings=QUICK_CQ).ready()
        op.wait_for("7.0120 CW  SPLIT RX 7.0100").type(":autocq\r")
        rig.turn(7_015_000)
        op.wait_for("RX 7.0150").until(lambda: op.session.radio.sender.cq_count > 1)
        op.type(":esm\r7020\r").wait_for("7.0120 CW  SPLIT RX 7.0200")
        assert op.type("ja2aaa 20m\r").logged("hz") == ["7012000"]
        rig.other_hz = 7_040_010
        op.wait_for("7.04001 is outside the contest's CW segment")
        rig.other_hz = 14_060_000
        op.wait_for("the rig transmits on 14 MHz")


def test_going_back_in_split_tunes_the_receiver_to_where_it_was(start, tmp_path):
    with simulate("ts-590", tmp_path / "rig") as rig:
        rig.split, rig.other_hz = True, 7_012_000
        op = start(ALL_JA, rig=rig.spec).ready().wait_for("SPLIT RX 7.0100")
        op.type("7020\r").wait_for("SPLIT RX 7.0200")
        op.type(":return\r").wait_for("7.0120 CW  SPLIT RX 7.0100")
        rig.split, rig.hz = False, 14_060_000
        op.wait_for("14.0600 CW").type("7\r").until(lambda: rig.hz < 8_000_000)
        assert rig.hz == 7_010_000


def test_no_frequency_is_logged_where_the_rig_cannot_tell_it_in_split(start, tmp_path):
    with simulate("ic-7000", tmp_path / "rig") as rig:
        rig.split = True
        op = start(ALL_JA, rig=rig.spec).wait_for("7 MHz CW  SPLIT RX 7.0100")
        assert op.type("ja2aaa 20m\r").logged("band", "hz") == ["7 None"]


def test_the_paddle_ends_auto_cq_during_a_call_and_between_calls(start, tmp_path):
    with WinKeyerSim(tmp_path / "keyer") as keyer:
        settings = '[radio]\nwpm = 48\n[messages]\ncq = "00"\n[sending]\ncq_gap_ms = 30000\n'
        op = start(ALL_JA, keyer=keyer.spec, settings=settings).ready()
        sender = op.session.radio.sender
        for is_sending, status in ((True, b"\xc6"), (False, b"\xc2")):
            op.type(":autocq\r").until(lambda wanted=is_sending: op.hardware.sending == wanted)
            assert sender.cq_count == 1
            keyer.emit(status + b"\xc0")
            op.until(lambda: not sender.is_on_air)


def test_check_keeps_the_digits_that_put_a_qso_outside_its_segment(start):
    op = start(ALL_JA, [qso("JA2AAA", "20M", band="21", hz=21_049_990)])
    op.resize(80, 70).type(":check\r").wait_for("21049.99 kHz")
