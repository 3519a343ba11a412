import asyncio
import gettext
import subprocess
import sys
from typing import Any

import pytest

from radio import i18n
from radio.controller import RadioController
from radio.errors import RadioError
from radio.spec import RadioOptions, parse_keyer, parse_rig
from radio.status import RigState
from tests.radio.helpers import RecordingController, running, until
from tests.support import ROOT


async def test_sim_shows_the_cw_letter_by_letter() -> None:
    async with running("sim", "sim", wait=False) as controller:
        assert controller.up and controller.rig_state == RigState(7_012_500, "CW")
        controller.tune(430_100_000, None)
        controller.tune(None, "FM")
        controller.send("te <ar>")
        await controller.finishes()
        await controller.shows(430_100_000, "FM")
        assert list(dict.fromkeys(controller.texts))[-4:] == ["T", "TE", "TE ", "TE <AR>"]
        controller.play(1)
        assert (controller.sending, controller.sent_text) == (True, "")
        controller.stop()
        assert not controller.sending


async def test_unsent_text_shrinks_as_the_cw_goes_out() -> None:
    async with running(None, "sim") as controller:
        controller.send("te <ar>")
        assert (controller.sent_text, controller.unsent_text) == ("", "TE <AR>")
        await controller.finishes()
        announced = set(zip(controller.texts, controller.unsent_texts, strict=True))
        assert {("T", "E <AR>"), ("TE", " <AR>"), ("TE ", "<AR>"), ("TE <AR>", "")} <= announced


async def test_more_queued_cw_is_announced_at_once_and_a_stop_empties_it() -> None:
    async with running(None, "sim", wpm=5) as controller:
        controller.send("0")  # five seconds, in which nothing else changes
        await until(lambda: controller.unsent_texts[-1:] == ["0"])
        controller.send("K")
        await until(lambda: controller.unsent_texts[-1] == "0 K")
        controller.stop()
        await until(lambda: controller.unsent_texts[-1] == "")
        assert controller.sent_text == ""


async def test_on_change_is_for_real_changes_only() -> None:
    async with running("sim", "sim") as controller:
        await until(lambda: controller.readings)
        announced = len(controller.readings)
        controller.stop()
        controller.set_speed(controller.wpm)
        controller.tune(7_012_500, "CW")
        controller.send(";")
        await asyncio.sleep(0.05)
        assert len(controller.readings) == announced
        controller.set_speed(99)
        assert len(controller.readings) == announced  # never from inside a call
        await until(lambda: len(controller.readings) == announced + 1)
        assert controller.wpm == 60


async def test_no_hardware_at_all() -> None:
    async with running() as controller:
        assert (controller.rig_status, controller.keyer_status, controller.rig_state) == (
            None,
            None,
            None,
        )
        controller.tune(7_000_000, "CW")
        controller.send("CQ")
        assert (controller.take_notice(), controller.take_notice()) == (
            "Not sent: no keyer is set up.",
            "",
        )
        controller.play(1)
        assert not (controller.can_play or controller.sending)


async def test_the_queue_is_capped() -> None:
    async with running(None, "sim") as controller:
        for _press in range(30):
            controller.send("CQ TEST JA2ZZZ")
        await controller.says("too much")


def test_release_is_safe_before_the_start_and_after_the_loop() -> None:
    controller = RecordingController("sim", "sim")
    controller.release()

    async def crash() -> None:
        controller.start()
        controller.send("CQ")

    asyncio.run(crash())
    controller.release()
    assert not controller.sending


def test_voice_needs_a_rig_with_memories_and_can_be_switched_off() -> None:
    assert RecordingController("ic-705:/dev/x", None).can_play
    assert not RecordingController("ic-705:/dev/x", None, voice=False).can_play
    assert not RecordingController("ft-817:/dev/x", None).can_play


@pytest.mark.parametrize(
    ("rig", "keyer", "options", "says"),
    [
        (None, "rig", {}, "needs a rig"),
        ("ft-817:/dev/x", "rig", {}, "cannot send CW"),
        ("ft-991a:/dev/x", "rig", {}, "overwrite_keyer_memory"),
        ("ic-705:/dev/x", "winkeyer:/dev/x", {}, "port of its own"),
        ("ts-590:/dev/x", "rts:/dev/x", {"cat_rts": True}, "cat_rts"),
        ("ts-590:/dev/x", "dtr:/dev/x", {"cat_rts": True, "ptt": True}, "cat_rts"),
        (None, "gpio:17", {"ptt": True}, "gpio_ptt_line"),
    ],
)
def test_hopeless_combinations(
    rig: str | None, keyer: str, options: dict[str, Any], says: str
) -> None:
    with pytest.raises(RadioError, match=says):
        RadioController(
            parse_rig(rig) if rig else None, parse_keyer(keyer), RadioOptions(**options), print
        )


def test_messages_are_translated(monkeypatch: pytest.MonkeyPatch) -> None:
    class Shouting(gettext.NullTranslations):
        def gettext(self, message: str) -> str:
            return message.upper()

    monkeypatch.setattr(i18n, "_translations", None)
    i18n.use_translations(Shouting())
    assert RecordingController("k3:/dev/x", None).problem == "CONNECTING TO THE RIG."


def test_only_what_is_needed_is_imported() -> None:
    script = """if True:
        import sys
        from radio.spec import *
        assert not {"asyncio", "serial"} & set(sys.modules)
        from radio.controller import RadioController
        RadioController(parse_rig("sim"), parse_keyer("sim"), RadioOptions(), print)
        print(*sys.modules)
    """
    loaded = subprocess.check_output([sys.executable, "-c", script], cwd=ROOT, text=True).split()
    assert "radio.controller" in loaded
    assert not {"serial", "radio.guard.client", "radio.cat.transport", "radio.keyers.line"} & set(
        loaded
    )
