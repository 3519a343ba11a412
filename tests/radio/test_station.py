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
from tests.radio.helpers import Watched, running, until
from tests.support import ROOT


async def test_sim_shows_the_cw_letter_by_letter() -> None:
    async with running("sim", "sim", wait=False) as station:
        assert station.up and station.reading == RigState(7_012_500, "CW")
        station.tune(430_100_000, None)
        station.tune(None, "FM")
        station.send("te <ar>")
        await station.finishes()
        await station.shows(430_100_000, "FM")
        assert list(dict.fromkeys(station.texts))[-4:] == ["T", "TE", "TE ", "TE <AR>"]
        station.play(1)
        assert (station.sending, station.sent_text) == (True, "")
        station.stop()
        assert not station.sending


async def test_unsent_text_shrinks_as_the_cw_goes_out() -> None:
    async with running(None, "sim") as station:
        station.send("te <ar>")
        assert (station.sent_text, station.unsent_text) == ("", "TE <AR>")
        await station.finishes()
        announced = set(zip(station.texts, station.unsent_texts, strict=True))
        assert {("T", "E <AR>"), ("TE", " <AR>"), ("TE ", "<AR>"), ("TE <AR>", "")} <= announced


async def test_more_queued_cw_is_announced_at_once_and_a_stop_empties_it() -> None:
    async with running(None, "sim", wpm=5) as station:
        station.send("0")  # five seconds, in which nothing else changes
        await until(lambda: station.unsent_texts[-1:] == ["0"])
        station.send("K")
        await until(lambda: station.unsent_texts[-1] == "0 K")
        station.stop()
        await until(lambda: station.unsent_texts[-1] == "")
        assert station.sent_text == ""


async def test_on_change_is_for_real_changes_only() -> None:
    async with running("sim", "sim") as station:
        await until(lambda: station.readings)
        announced = len(station.readings)
        station.stop()
        station.set_speed(station.wpm)
        station.tune(7_012_500, "CW")
        station.send(";")
        await asyncio.sleep(0.05)
        assert len(station.readings) == announced
        station.set_speed(99)
        assert len(station.readings) == announced  # never from inside a call
        await until(lambda: len(station.readings) == announced + 1)
        assert station.wpm == 60


async def test_no_hardware_at_all() -> None:
    async with running() as station:
        assert (station.rig_link, station.keyer_link, station.reading) == (None, None, None)
        station.tune(7_000_000, "CW")
        station.send("CQ")
        assert (station.take_notice(), station.take_notice()) == (
            "Not sent: no keyer is set up.",
            "",
        )
        station.play(1)
        assert not (station.can_play or station.sending)


async def test_the_queue_is_capped() -> None:
    async with running(None, "sim") as station:
        for _press in range(30):
            station.send("CQ TEST JA2ZZZ")
        await station.says("too much")


def test_release_is_safe_before_the_start_and_after_the_loop() -> None:
    station = Watched("sim", "sim")
    station.release()

    async def crash() -> None:
        station.start()
        station.send("CQ")

    asyncio.run(crash())
    station.release()
    assert not station.sending


def test_voice_needs_a_rig_with_memories_and_can_be_switched_off() -> None:
    assert Watched("ic-705:/dev/x", None).can_play
    assert not Watched("ic-705:/dev/x", None, voice=False).can_play
    assert not Watched("ft-817:/dev/x", None).can_play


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

    monkeypatch.setattr(i18n, "_catalogue", None)
    i18n.use_translations(Shouting())
    assert Watched("k3:/dev/x", None).problem == "CONNECTING TO THE RIG."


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
