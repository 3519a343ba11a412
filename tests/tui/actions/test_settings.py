"""The first run, and the commands that change a setting and remember it."""

import tomllib

import pytest
from serial.tools.list_ports_common import ListPortInfo

from radio.ports import discovery
from radio.sim import WinKeyerSim, simulate
from tests.terminal import ESC
from tui.operating.first_run import is_first_run, keep_due
from tui.settings import settings_path

CTRL_T = "\x14"


def stored(operator):
    operator._loop.run_until_complete(operator.switcher.settings.saved())
    return tomllib.loads(settings_path().read_text())


def plug_in(monkeypatch, **products):
    """Make simulated devices appear as USB ports with those product names."""
    infos = [ListPortInfo(str(device.path), True) for device in products.values()]
    for info, product in zip(infos, products, strict=True):
        info.product = product.replace("_", "-")
    monkeypatch.setattr(discovery, "comports", lambda: infos)


def test_the_first_run_offers_what_is_plugged_in_and_its_test_transmits_nothing(
    start, tmp_path, monkeypatch
):
    with simulate("ic-705", tmp_path / "rig") as rig, WinKeyerSim(tmp_path / "keyer") as keyer:
        plug_in(monkeypatch, IC_705=rig, WinKeyer=keyer)
        operator = (
            start(path="", is_first_run=True).wait_for("language").type("en\r").wait_for("IC-705")
        )
        operator.type("705\r").type("WinKeyer /\r").wait_for("[ Test ]")
        assert rig.received == keyer.received == b""

        operator.type(CTRL_T).wait_for("answers: 7010.00 kHz CW", "nothing was sent")
        for device in (rig, keyer):
            assert device.received
            assert (device.keyed, device.air.waiting, device.air.played) == ("", 0, [])
            assert not device.transmitting
        assert b"\x1c\x00\x01" not in rig.received  # CI-V for PTT on

        operator.type("\r").wait_for("which contest?")
    radio = {"rig": f"{rig.spec}:19200", "keyer": keyer.spec}
    assert stored(operator) == {"language": "en", "radio": radio}
    assert not is_first_run()


def test_the_first_questions_can_be_skipped_for_good(start):
    start(path="", is_first_run=True).wait_for("language").type(ESC).wait_for("which contest?")
    assert not is_first_run()
    assert not settings_path().exists()


def test_only_settings_that_the_demo_wrote_leave_the_first_questions_due(home, monkeypatch):
    keep_due()
    settings_path().parent.mkdir(parents=True)
    settings_path().write_text('theme = "light"')
    assert is_first_run()
    monkeypatch.setenv("XDG_STATE_HOME", str(home / "elsewhere"))
    assert not is_first_run()


def test_rig_and_messages_take_effect_at_once_and_are_stored(start, tmp_path):
    operator = start()
    with simulate("ic-705", tmp_path / "rig") as rig:
        operator.type(f":rig {rig.spec} rig\r").ready().wait_for("7.0100 CW")
        operator.type(":messages cq e {me}\r:cq\r").until(lambda: rig.keyed.startswith("E"))
        assert "TX E JA2ZZZ" in operator.text
        assert "cannot be sent" in operator.type("*:messages tu ありがとう\r").notice
        assert "write {me}" in operator.type(":messages tu TU $M\r").notice
        operator.type(":messages tu\r").wait_for("CW messages").type("\x1573\r")
        operator.type(":rig none\r")
    assert not operator.hardware.rig_status
    assert stored(operator) == {
        "radio": {"rig": "none", "keyer": "none"},
        "messages": {"cq": "e {me}", "tu": "73"},
    }


@pytest.mark.parametrize(
    ("text", "mode", "reason"),
    [('theme = "dark"\n', 0o444, "is read-only"), ("them = 1\n", 0o644, "line 1")],
)
def test_a_change_that_cannot_be_stored_holds_until_the_end(start, text, mode, reason):
    settings_path().parent.mkdir(parents=True)
    settings_path().write_text(text)
    settings_path().chmod(mode)
    operator = start(size=(200, 24)).type(":theme\r").wait_for("Not saved")
    assert reason in operator.notice
    assert operator.app.theme == "ansi-light"
    assert settings_path().read_text() == text
