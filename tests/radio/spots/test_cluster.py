"""The cluster's text, and the client against a mock on loopback."""

import asyncio
import random
import re

import pytest

from radio.errors import RadioError
from radio.sim.cluster import ClusterSim, spot_line
from radio.spots import cluster
from radio.spots.cluster_address import parse_cluster
from radio.spots.cluster_text import MAX_LINE, ClusterText

GOOD = spot_line("JA1ABC", 7012.5)


def read(*pieces):
    text = ClusterText()
    return [(s.call, s.hz, s.mode, s.source) for piece in pieces for s in text.feed(piece, 0)]


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        (
            b"DX de W3LPL-#:   14010.6  SM5DYC       CW 14 dB 22 WPM CQ             1208Z",
            ("SM5DYC", 14_010_600, "CW", "rbn"),
        ),
        (
            b"DX de JA1ZZA-2-#:7012.55 JA1ABC/2 CW -3 dB 22 WPM CQ V 0842Z PM95\x07\x07",
            ("JA1ABC/2", 7_012_550, "CW", "rbn"),
        ),
        (b"DX de JA1ZZA: 7012.5 JA1ABC 14 dB 22 WPM CQ 0842Z", ("JA1ABC", 7_012_500, "", "rbn")),
        (b"login: " + GOOD.strip(), ("JA1ABC", 7_012_500, "CW", "rbn")),
        (b"DX de JA1ZZA: 433040 ja1abc 0842Z", ("JA1ABC", 433_040_000, "", "cluster")),
        (
            "DX de JA1ZZA: 7080.0 JA1ABC 移動 LSB [b]x[/] 0842Z".encode("cp932"),
            ("JA1ABC", 7_080_000, "SSB", "cluster"),
        ),
        (
            b"\xff\xfb\x01\xff\xfa\x18\x01\xff\xf0\x1b[1;32m" + GOOD.strip() + b"\x1b[0m",
            ("JA1ABC", 7_012_500, "CW", "rbn"),
        ),
    ],
)
def test_a_spot_is_read_however_it_is_split(line, expected):
    data = line + b"\r\n"
    assert read(data) == read(*(bytes([byte]) for byte in data)) == [expected]


@pytest.mark.parametrize(
    "line",
    [
        spot_line("JA2IGY", 14100, comment="CW 9 dB 22 WPM NCDXF B"),
        spot_line("JA2IGY", 50010, comment="CW 9 dB 12 WPM BEACON"),
        spot_line("JA1ABD", 7012.5, comment="CW 9 dB 22 WPM CQ B"),
        spot_line("[b]JA1ABD", 7012.5),
        spot_line("JA1\x1b]0;x\x07", 7012.5),
        b"To ALL de JA1ZZA: " + GOOD,
        b"DX de JA1ZZA: 7e9 JA1ABD 0842Z\r\n",
        GOOD.strip() + b" x" * MAX_LINE + b"\r\n",
    ],
)
def test_beacons_busted_calls_and_junk_are_passed_over(line):
    assert [call for call, *_rest in read(line, GOOD)] == ["JA1ABC"]


def test_an_endless_line_takes_no_memory():
    text = ClusterText()
    for _piece in range(500):
        assert not text.feed(GOOD.strip() * 20, 0)
    assert len(text._unread) <= MAX_LINE + 1
    assert len(text.feed(b"\n" + GOOD, 0)) == 1


def test_damaged_lines_give_only_plain_calls():
    dice, text, found = random.Random(1), ClusterText(), []
    for _line in range(2000):
        line = bytearray(GOOD)
        for _fault in range(3):
            line[dice.randrange(len(line))] = dice.randrange(256)
        found += text.feed(bytes(line) + dice.randbytes(dice.randrange(9)) + b"\n", 0)
    assert len(found) > 100
    assert all(re.fullmatch("[A-Z0-9/]+", s.call) and s.mode in ("", "CW") for s in found)


def test_addresses():
    assert parse_cluster(" Node.example:7300 ") == ("Node.example", 7300, "")
    assert parse_cluster("ja2zzz-2@[::1]:23") == ("::1", 23, "JA2ZZZ-2")
    for text in ("node", "node:", ":23", "node:0", "node:70000", "a b:23", "A\r\nDX@node:23"):
        with pytest.raises(RadioError, match="HOST:PORT"):
            parse_cluster(text)


def with_client(sim, scenario):
    """Run a scenario, which gets the client, the calls spotted so far and a way to wait."""

    async def until(condition):
        async with asyncio.timeout(30):
            while not condition():
                await asyncio.sleep(0.002)

    async def main():
        spots = []
        address = parse_cluster(sim.spec)
        client = cluster.ClusterClient(address, lambda: "JA2ZZZ", spots.extend, lambda: None)
        task = asyncio.create_task(client.run())
        try:
            await scenario(client, spots, until)
        finally:
            task.cancel()
            await asyncio.wait([task])

    with sim:
        asyncio.run(main())


@pytest.fixture(autouse=True)
def short_waits(monkeypatch):
    for name, seconds in {"FIRST_RETRY": 0.01, "READ_PAUSE": 0, "PROMPT_SECONDS": 99}.items():
        monkeypatch.setattr(cluster, name, seconds)


@pytest.mark.parametrize(
    "greeting",
    [b"\xff\xfd\x18Welcome\r\nlogin: \xff\xf9", b"Please enter your callsign:\r\n", b"Who?"],
)
def test_it_sends_only_the_call_and_comes_back_after_a_drop(greeting, monkeypatch):
    if greeting == b"Who?":
        monkeypatch.setattr(cluster, "PROMPT_SECONDS", 0.05)
    sim = ClusterSim(greeting)

    async def scenario(client, spots, until):
        for count in (1, 2):
            await until(lambda count=count: sim.received.count(b"\n") == count)
            sim.send(b"\xff\xfd\x01login: \r\n\x05\x1b[6n\r\n" + GOOD)
            await until(lambda count=count: len(spots) == count)
            assert sim.received == b"JA2ZZZ\r\n" * count
            await until(lambda: not client.problem)
            sim.hang_up()

    with_client(sim, scenario)


@pytest.mark.parametrize(("reply", "said"), [(b"password: ", "password"), (b"login: ", "JA2ZZZ")])
def test_a_refused_login_is_explained(reply, said):
    sim = ClusterSim()

    async def scenario(client, _spots, until):
        await until(lambda: sim.received)
        sim.send(b"\r\n" + reply)
        await until(lambda: said in client.problem)
        assert sim.received == b"JA2ZZZ\r\n"

    with_client(sim, scenario)
