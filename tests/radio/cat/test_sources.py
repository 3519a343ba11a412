"""The drivers against the bytes of Hamlib, flrig, zLog and the makers' references."""

import asyncio
import contextlib
import termios

import pytest

from radio.guard.guard_process import TRACE_VARIABLE
from radio.keyers import winkeyer
from radio.rig_models import MODELS
from radio.sim import Device, WinKeyerSim, simulate
from radio.sim.ascii import YaesuSim
from radio.sim.icom import IcomSim
from radio.status import RigState
from tests.radio.helpers import free_port, running, together, until
from tests.support import ROOT

hx = bytes.fromhex


class Scripted(Device):
    """A rig that answers the requests of a table, and any other as its protocol refuses."""

    def __init__(self, model, path, replies, is_silent_otherwise=False):
        super().__init__(model, path)
        self.replies, self.is_silent_otherwise = replies, is_silent_otherwise
        self.model = MODELS[model]

    def consume(self, data):
        if self.model.protocol == "yaesu_binary":
            self.answer(self.replies * (len(data) // 5))
            return b""
        is_icom, address = self.model.protocol == "icom", f"{self.model.address:02x}"
        *requests, rest = data.split(b"\xfd" if is_icom else b";")
        for request in requests:
            reply = self.replies.get(request[4:].hex() if is_icom else request.decode())
            if reply or not self.is_silent_otherwise:
                icom_frame = is_icom and hx(f"fefee0{address}{reply or 'fa'}fd")
                self.answer(icom_frame or f"{reply or '?'};".encode())
        return rest


FTX_1 = {"ID": "ID0840", "FT": "FT0", "IF": "IF00000430054020+000000300003"}
FT_450 = {"ID": "ID0244", "VS": "VS0", "IF": "IF00107010000+000000300000"}
YAESU = {"IF": "IF001007010000+000000300000", "OI": "OI001014050000+000000200000"}
YAESU |= {"FA": "FA007010000", "FB": "FB014050000"}
KENWOOD = {"ID": "ID023", "FA": "FA00007010000", "FB": "FB00007012000"}
ICOM = {"03": "030000010700", "04": "040301", "2600": "2600030001"}
CW, SPLIT = RigState(7_010_000, "CW"), RigState(7_010_000, "CW", True, 7_012_000)
C4FM = RigState(145_100_000, "DV")
READINGS = [
    ("ftdx10", YAESU | {"ID": "ID0761", "VS": "VS1"}, RigState(14_050_000, "SSB")),
    ("ft-710", YAESU | {"ID": "ID0800", "VS": "VS1"}, RigState(14_050_000, "SSB")),
    ("ft-710", YAESU | {"ID": "ID0800", "VS": "VS0"}, CW),
    ("ft-891", YAESU | {"ID": "ID0650"}, CW),
    ("ft-891", YAESU | {"ID": "ID0135"}, CW),
    ("ftx-1", FTX_1, RigState(430_054_020, "CW")),
    ("ftx-1", FTX_1 | {"IF": "IF00000430054020+000000H00003"}, RigState(430_054_020, "DV")),
    ("ftx-1", FTX_1 | {"FT": "FT1", "OI": "OI00000145100000+000000I00003"}, C4FM),
    ("ft-450d", FT_450 | {"ST": "ST3"}, CW),
    # These were connected under a relative's name before they had their own.
    ("ft-710", FTX_1, RigState(430_054_020, "CW")),
    ("ft-891", FT_450, CW),
    ("ftdx10", YAESU | {"ID": "ID0681"}, CW),
    ("ts-480", {"ID": "ID019", "IF": "IF00007010000     +000000000030000000"}, CW),
    ("ic-9700", ICOM | {"04": "040501", "07d2": "07d201"}, RigState(7_010_000, "FM")),
    ("ic-7610", ICOM | {"04": "041201"}, RigState(7_010_000, "DATA")),
    ("ic-7300", ICOM | {"2600": "2600130001"}, RigState(7_010_000, "DATA")),
    ("ic-910", ICOM | {"04": "040101", "1a06": "1a0601"}, RigState(7_010_000, "SSB")),
    ("ic-910", ICOM | {"04": "040401"}, RigState(7_010_000, "FM")),
    ("ic-7200", ICOM | {"04": "040101", "1a04": "1a040101"}, RigState(7_010_000, "DATA")),
    ("ft-897", hx("14510000fc"), RigState(145_100_000, "DATA")),
    ("qmx", KENWOOD | {"ID": "ID020", "MD": "MD3", "IF": "IF00007010000+0.000000030000000"}, CW),
    ("ic-705", ICOM | {"0f": "0f01", "1c03": "1c030020010700"}, SPLIT),
    ("ic-9700", ICOM | {"0f": "0f11", "1c03": "1c030020010700"}, CW),
    ("ic-7100", ICOM | {"0f": "0f01", "2501": "25010020010700"}, SPLIT),
    ("ic-7000", ICOM | {"0f": "0f01"}, RigState(7_010_000, "CW", True)),
    ("ts-590", KENWOOD | {"IF": "IF00007010000     +000000000030010000"}, SPLIT),
    ("ts-590", KENWOOD | {"IF": "IF00007012000     +000000000131010000"}, SPLIT),
    ("k3", KENWOOD | {"ID": "ID017", "IF": "IF00007010000     +000000000130010000"}, SPLIT),
    ("ftdx10", YAESU | {"ID": "ID0761", "ST": "ST2", "FB": "FB007012000"}, SPLIT),
    ("ft-991a", YAESU | {"ID": "ID0670", "FT": "FT1", "FB": "FB007012000"}, SPLIT),
]  # fmt: skip


async def test_replies_are_read_as_their_sources_say(tmp_path):
    async def scenario(number, model, replies, expected):
        with Scripted(model, tmp_path / str(number), replies) as rig:
            async with running(rig.spec) as controller:
                assert controller.rig_state == expected, (model, replies)

    await together(*(scenario(number, *row) for number, row in enumerate(READINGS)))


async def test_what_is_wrong_with_a_rig_is_named(tmp_path):
    async def scenario(number, model, replies, said, **options):
        with Scripted(model, tmp_path / str(number), replies, not replies) as rig:
            async with running(rig.spec, wait=False, **options) as controller:
                await until(lambda: controller.problem.endswith(said))

    rows = [
        ("ft-991a", {}, "Disable its 033 CAT RTS, or set cat_rts."),
        ("ft-891", {}, "Disable its 05-08 CAT RTS, or set cat_rts."),
        ("ts-480", {}, "It may need RTS: set cat_rts."),
        ("ic-705", {}, "does not answer."),
        ("ft-991a", {"ID": "ID0650"}, "it is ft-891, not ft-991a."),
        ("ft-891", {"ID": "ID0650", "IF": "IF001007010000+000000Z00000"}, "unknown mode (Z)."),
        ("k3", {"ID": "ID017", "IF": "IF00007010000     +000000000080000000"}, "mode (8)."),
        ("ic-705", ICOM | {"2600": "2600110001"}, "unknown mode (11)."),
        ("ft-817", hx("1451000005"), "unknown mode (05)."),
    ]
    await together(
        *(scenario(number, *row) for number, row in enumerate(rows)),
        scenario("rts", "ft-991a", {}, "does not answer.", cat_rts=True),
    )


async def test_a_rig_that_ignores_the_question_of_split_is_still_followed(tmp_path):
    with Scripted("ic-7300", tmp_path / "rig", ICOM, is_silent_otherwise=True) as rig:
        async with running(rig.spec) as controller:
            await until(lambda: rig.received.count(hx("e003fd")) > 8)
            assert (controller.up, controller.rig_state) == (True, CW)
    assert rig.received.count(hx("e00ffd")) == 2


async def test_split_stays_the_same_while_the_rig_transmits(tmp_path):
    async def scenario(model):
        with simulate(model, tmp_path / model) as rig:
            rig.split, rig.other_hz = True, 7_012_000
            async with running(rig.spec) as controller:
                for is_sending in (True, False):
                    rig.air.ptt, polls = is_sending, len(rig.received)
                    await until(lambda polls=polls: len(rig.received) > polls + 45)
                assert set(filter(None, controller.readings)) == {SPLIT}, model
                rig.split = False
                await controller.shows(7_010_000, "CW")

    models = "ic-705 ic-7100 ic-7610 ts-480 k3 qmx ft-991a ft-891 ftdx101 ft-450d"
    await together(*map(scenario, models.split()))


class OtherMd1(YaesuSim):
    """A Yaesu to which `MD1` means the VFO that is not in use."""

    def _set_vfo_mode(self, vfo, code):
        return super()._set_vfo_mode(f"{(vfo == '1') != self.on_vfo_b:d}", code)


async def test_vfo_b_and_sub_are_moved_and_the_other_is_left_alone(tmp_path):
    async def scenario(rig):
        rig.on_vfo_b, rig.other_mode = True, "AM"
        with rig:
            async with running(rig.spec) as controller:
                assert controller.rig_state == CW
                controller.tune(21_350_000, "SSB")
                await controller.shows(21_350_000, "SSB")
                assert controller.notices == []
        assert (rig.mode, rig.other_hz, rig.other_mode) == ("USB", 14_050_000, "AM"), rig.spec

    models = "ftdx10", "ft-710", "ftdx101", "ftx-1", "ft-450d", "ic-9700", "ic-7610", "qmx"
    rigs = [simulate(model, tmp_path / model) for model in models]
    await together(*map(scenario, [*rigs, OtherMd1(MODELS["ftdx10"], tmp_path / "other")]))
    assert b"FB021350000;" in rigs[0].received


async def test_an_ic_910_that_has_fm_at_04(tmp_path):
    class Odd(IcomSim):
        def _execute(self, body):
            return super()._execute({hx("0605"): hx("ff"), hx("0604"): hx("0605")}.get(body, body))

    with Odd(MODELS["ic-910"], tmp_path / "rig") as rig:
        async with running(rig.spec) as controller:
            controller.tune(145_100_000, "FM")
            await controller.shows(145_100_000, "FM")
    assert hx("1a06") not in rig.received and hx("e026") not in rig.received


@pytest.mark.parametrize(("baud", "has_two"), [(4800, True), (9600, False)])
async def test_a_ts_480_gets_two_stop_bits_at_4800_baud(tmp_path, baud, has_two):
    with simulate("ts-480", tmp_path / "rig") as rig:
        async with running(f"{rig.spec}:{baud}"):
            assert bool(termios.tcgetattr(rig._slave_fd)[2] & termios.CSTOPB) == has_two


async def test_a_ts_480_is_stopped_in_both_reported_ways(tmp_path):
    with simulate("ts-480", tmp_path / "rig") as rig:
        async with running(rig.spec, "rig") as controller:
            controller.send("00000")
            await until(lambda: rig.keyed)
            controller.stop()
            await until(lambda: b"KY" + b" " * 25 + b";KY0;RX;" in rig.received)


async def test_slow_rigs_get_their_pauses(tmp_path, monkeypatch):
    from radio.ports.channel import Channel

    written, write = [], Channel.write
    monkeypatch.setattr(
        Channel, "write", lambda self, data: (written.append(data), write(self, data))
    )
    for model in ("x6100", "ftx-1"):
        with simulate(model, tmp_path / model) as rig:
            async with running(rig.spec) as controller:
                controller.tune(7_020_000, None)
                await controller.shows(7_020_000, "CW")
    assert all(len(data) == 1 or data.count(b";") == 1 for data in written)
    assert b"FA007020000;" in written


@contextlib.asynccontextmanager
async def rigctld_4_6(model, split=0):
    """Yield the address of a server that answers as Hamlib 4.6 does, and the CW that it gets."""
    texts = []

    async def serve(reader, writer):
        async for line in reader:
            command, _space, text = line.decode()[1:-1].partition(" ")
            texts.extend([text] * (command == "b"))
            reply = {
                "\\set_vfo_opt": "set_vfo_opt: 0",
                "\\dump_state": f"dump_state:\n1\n{model}",
                "f": "get_freq:\nFrequency: 7010000",
                "m": "get_mode:\nMode: CW\nPassband: 500",
                "s": f"get_split_vfo:\nSplit: {split}\nTX VFO: VFOB",
                "i": "get_split_freq:\nTX Frequency: 7012000",
                "L": "set_level:",
                "b": f"send_morse: {text}",
            }.get(command, "other:")
            writer.write(f"{reply}\nRPRT 0\n".encode())
        writer.close()

    port = free_port()
    async with await asyncio.start_server(serve, "127.0.0.1", port):
        yield f"rigctld:127.0.0.1:{port}", texts


async def test_text_for_rigctld_is_never_one_character_nor_more_than_twenty():
    async def scenario(model, text, expected):
        async with (
            rigctld_4_6(model, split=1) as (spec, texts),
            running(spec, "rig", wpm=60, overwrite_keyer_memory=True) as controller,
        ):
            assert controller.rig_state == SPLIT
            controller.send(text)
            await controller.finishes()
        assert texts == expected

    await together(
        scenario(1035, "E 5", ["E ", "5 "]),
        scenario(2028, "EEEEEEEEEE EEEEEEEEEEE", ["EEEEEEEEEE ", "EEEEEEEEEEE"]),
    )


def test_the_manuals_rigctld_command_lowers_both_lines():
    text = (ROOT / "docs/radio.md").read_text()
    assert "-C cache_timeout=100,dtr_state=OFF,rts_state=OFF,serial_handshake=None\n" in text


async def test_cwdaemon_raises_ptt_even_with_no_lead_time():
    received = []

    class Daemon(asyncio.DatagramProtocol):
        def datagram_received(self, data, _address):
            received.append(data)

    loop = asyncio.get_running_loop()
    daemon, _protocol = await loop.create_datagram_endpoint(Daemon, ("127.0.0.1", 0))
    port = daemon.get_extra_info("sockname")[1]
    with contextlib.closing(daemon):
        async with running(None, f"cwdaemon:127.0.0.1:{port}", ptt=True, ptt_lead_ms=0):
            assert received[0] == hx("1b6431")


async def test_a_winkeyers_knob_sets_the_speed_but_not_at_the_start(tmp_path):
    with WinKeyerSim(tmp_path / "keyer") as keyer:
        async with running(None, keyer.spec, wpm=24) as controller:
            await until(lambda: keyer.received.count(b"\x15") > 1)
            assert (controller.wpm, hx("050a2800") in keyer.received) == (24, True)
            keyer.emit(bytes([0b10_010110]))
            await until(lambda: (controller.wpm, keyer.air.wpm) == (32, 32))


async def test_a_winkeyer_is_powered_but_another_device_is_not_keyed_for_long(
    tmp_path, monkeypatch
):
    opened, trace, open_serial = [], tmp_path / "trace", winkeyer.open_serial
    monkeypatch.setenv(TRACE_VARIABLE, str(trace))
    monkeypatch.setattr(winkeyer, "ANSWER_SECONDS", 0.01)
    monkeypatch.setattr(
        winkeyer,
        "open_serial",
        lambda *a, **lines: (opened.append(lines), open_serial(*a, **lines))[1],
    )
    with Device("winkeyer", tmp_path / "port") as port:
        async with running(None, port.spec, wait=False):
            await until(lambda: trace.exists() and trace.read_text().endswith("dtr 0\n"))
    assert opened == [{"dtr": True}]
