"""Several Pis, through a real nats-server on loopback."""

import json
import shutil
import subprocess
import sys
from dataclasses import replace
from datetime import timedelta

import nats
import pytest

from logs.journal import events
from logs.journal.logbook import Logbook, system_time
from logs.sync.nats_stream import stream_name
from logs.sync.peers import Peers
from logs.sync.presence import PositionInfo
from rules.common.errors import NoroshiError
from tests.logs.helpers import (
    CLUB,
    TOKEN,
    NatsServer,
    WiFi,
    calls,
    copy_of,
    join,
    joined,
    state,
    until,
)
from tests.support import ROOT, make_book, qso


def find(book, call):
    return next(found for found in book.qsos if found.call == call)


async def test_three_positions_agree_after_every_kind_of_break(tmp_path, server, sync, first):
    a, wifi = first, await WiFi(server).start()
    await sync(a)
    b, c = joined(tmp_path / "pi2", server.url), joined(tmp_path / "pi3", server.url)
    peers_b = await sync(b, wifi.url)
    assert state(a) == state(b) == state(c)

    # The link is cut. Both sides log, edit and delete, some of it the same QSOs.
    wifi.cut()
    a.delete([find(a, "JA1AAA")])
    a.change({find(a, "JA1BBB").id: {"rcvd": "33ME"}})
    a.log(qso("JA2AAA", "40ME"))
    b.change({find(b, "JA1AAA").id: {"memo": "edited, not knowing that it was deleted"}})
    b.change({find(b, "JA1BBB").id: {"memo": "from b"}})
    b.log(qso("JA2BBB", "41", band="21"))
    await until(lambda: peers_b.sync_status.unsent == 3)

    # The third position is a process, and is killed while it logs.
    c.delete([find(c, "JA1CCC")])
    command = [
        sys.executable,
        ROOT / "tests/logs/headless_position.py",
        c.path,
        "pi3",
        "9999",
        server.url,
    ]
    victim = subprocess.Popen(command, stdout=subprocess.PIPE, text=True)
    try:
        await until(lambda: any(found.band == "430" for found in a.qsos))
    finally:
        victim.kill()
    shown = victim.communicate()[0].split()

    # The server dies, and comes back with nothing.
    server.kill(lose_store=True)
    a.log(qso("JA3AAA", "42ME"))
    b.delete([b.log(qso("JA3BAD", "43ME"))])
    server.start()
    wifi.mend()
    c = Logbook(c.path, "pi3")
    victims = {found.id for found in c.qsos if found.band == "430"}
    await sync(c)
    await until(lambda: state(a) == state(b) == state(c) and len(a.qsos) == len(victims) + 4)
    wifi.close()

    assert victims >= set(shown) and victims <= {found.id for found in a.qsos}
    assert [x for x in calls(a) if x.startswith("JA")] == ["JA1BBB", "JA2AAA", "JA2BBB", "JA3AAA"]
    assert sorted(found.call for found in a.deleted()) == ["JA1AAA", "JA1CCC", "JA3BAD"]
    assert (find(a, "JA1BBB").rcvd, find(a, "JA1BBB").memo) == ("33ME", "from b")
    # Mie stations are 3 points and others 1; the ages are 33, 40, 42 on 7, 41 on 21, 54 on 430.
    stations = len({found.call for found in a.qsos if found.band == "430"})
    assert a.scorer.score == (3 + 3 + 3 + 1 + 3 * stations) * 5
    for book in (a, b, c):
        assert state(Logbook(book.path)) == state(a)
        logged = [line[:32] for line in book.path.read_text().split("\n") if '"logged"' in line]
        assert len(logged) == len(set(logged))
        assert TOKEN not in book.path.read_text()


async def test_a_new_pi_gets_the_current_settings_and_a_refilled_log(tmp_path, server, sync, first):
    first.change_settings(replace(CLUB, exchange="61ME"))
    peers = await sync(first)
    server.kill(lose_store=True)
    await until(lambda: not peers.sync_status.ok)
    server.start()
    await until(lambda: peers.sync_status == (True, "", 0))
    new = joined(tmp_path / "pi2", server.url)
    assert state(new) == state(first) and new.settings.exchange == "61ME"
    assert new.log_id == first.log_id and not new.warnings


async def test_any_pi_can_refill_the_server_with_anothers_qsos(tmp_path, server, sync, first):
    peers = await sync(first)
    survivor = joined(tmp_path / "pi2", server.url)
    await peers.close()
    server.kill(lose_store=True)
    server.start()
    await sync(survivor)
    replacement = joined(tmp_path / "pi3", server.url)
    await sync(replacement)
    await until(lambda: state(replacement) == state(first))


async def test_a_refill_by_another_pi_clears_the_count(tmp_path, server, sync, first, monkeypatch):
    peers = await sync(first)
    waiting = joined(tmp_path / "pi2", server.url)
    await peers.close()
    server.kill(lose_store=True)
    server.start()
    monkeypatch.setattr("logs.sync.outbox.MAX_RELAY_DELAY", 999)
    peers = await sync(waiting, wait=False)
    await until(lambda: peers.sync_status == (True, "", 3))
    # With its own header read back and no report pending, only the refill can clear the count.
    replicator = peers._replicator
    await until(lambda: replicator._outbox.read_to and not replicator._state_timer)
    await sync(first)
    await until(lambda: peers.sync_status == (True, "", 0), seconds=10)


async def test_an_event_too_large_for_the_server_holds_up_no_other(tmp_path, server, sync, first):
    first.log(qso("JA2BIG", memo="x" * (1 << 20)))
    first.log(qso("JA2AAA"))
    peers = await sync(first, wait=False)
    await until(lambda: peers.sync_status == (True, "", 1))
    assert "too large" in peers.take_notices()[0]
    assert set(calls(first)) - set(calls(joined(tmp_path / "pi2", server.url))) == {"JA2BIG"}


async def test_a_store_that_lost_its_tail_and_reused_the_numbers(tmp_path, server, sync, first):
    wifi = await WiFi(server).start()
    peers = await sync(first, wifi.url)
    other = joined(tmp_path / "pi2", server.url)
    server.process.terminate()
    server.process.wait()
    shutil.copytree(server.store, tmp_path / "old")
    await until(lambda: not peers.sync_status.ok)
    server.start()
    first.log(qso("JA2LOST"))
    witness = joined(tmp_path / "pi3", server.url)
    watching = await sync(witness)
    await until(lambda: "JA2LOST" in calls(witness))
    await watching.close()
    wifi.cut()
    server.kill(lose_store=True)
    shutil.copytree(tmp_path / "old", server.store)
    server.start()
    other.log(qso("JA2NEW"))
    await sync(other)
    wifi.mend()
    await until(lambda: len(first.qsos) == len(other.qsos) == 5)
    wifi.close()


@pytest.mark.parametrize("accident", ["purge_stream", "delete_stream"])
async def test_a_stream_lost_under_a_live_link_is_refilled(tmp_path, server, sync, first, accident):
    await sync(first)
    other = Logbook(copy_of(first, tmp_path / "pi2"))
    first.log(qso("JA2AAA"))
    witness = joined(tmp_path / "pi3", server.url)
    watching = await sync(witness)
    await until(lambda: "JA2AAA" in calls(witness))
    await watching.close()
    client = await nats.connect(server.url)
    await getattr(client.jetstream(), accident)(stream_name(first.log_id))
    await client.close()
    await sync(other)
    await until(lambda: state(other) == state(first))


async def test_silent_wifi_is_noticed_and_counted(server, sync, first, monkeypatch):
    wifi = await WiFi(server).start()
    monkeypatch.setattr("logs.sync.link_speed.TIMEOUT", 1)
    peers = await sync(first, wifi.url)
    wifi.cut()
    first.log(qso("JA2AAA"))
    await until(
        lambda: "does not answer" in peers.sync_status.problem and peers.sync_status.unsent == 1
    )
    await peers.close()
    # A restart without a link still knows that the first three were sent.
    peers = await sync(Logbook(first.path), wifi.url, wait=False)
    await until(lambda: peers.sync_status.unsent)
    assert peers.sync_status.unsent == 1 and not peers.sync_status.ok
    wifi.mend()
    await until(lambda: peers.sync_status == (True, "", 0))
    wifi.close()


async def test_two_logs_never_mix(tmp_path, server, sync, first):
    await sync(first)
    namesake = make_book(tmp_path / "pi2", CLUB, [qso("JA8AAA")])
    another = make_book(tmp_path / "pi3", CLUB, [qso("JA9AAA")], name="other.jsonl")
    refused = await sync(namesake, wait=False)
    await sync(another)
    await until(lambda: "different log named test" in refused.sync_status.problem)
    assert calls(joined(tmp_path / "pi4", server.url)) == calls(first) and len(first.qsos) == 3
    assert (calls(namesake), calls(another)) == (["JA8AAA"], ["JA9AAA"])


async def test_malformed_events_are_reported_and_skipped(tmp_path, server, sync, first):
    peers = await sync(first)
    good = events.logged(qso("JA2OK", memo="\x1b[2J"))._replace(id="a1", clock=9, position="x")
    record = json.loads(events.encode(good, system_time()))
    bad = [
        b"\xff\x00 not JSON",
        b"[" * 5000,
        b'{"format":"noroshi-journal","version":9}',
        events.to_line(record | {"id": "a2", "set": record["set"] | {"band": "11"}}),
        events.to_line(record | {"id": "a3", "clock": (1 << 62) - 1}),
        events.to_line(record | {"id": "a4", "type": "entry", "set": {"log": "another"}}),
    ]
    await server.publish(first, "events", b"\n".join([*bad, events.to_line(record)]))
    await server.publish(first, "crew", b"{}")
    notices = []
    await until(lambda: notices.extend(peers.take_notices()) or len(notices) == 2)
    assert "6 malformed events from the network were skipped." in notices
    await until(lambda: len(first.qsos) == 4)
    assert find(first, "JA2OK").memo == " [2J" and not Logbook(first.path).warnings
    assert state(joined(tmp_path / "pi2", server.url)) == state(first)


async def test_positions_on_other_pis_are_seen_heard_and_compared(tmp_path, server, sync, first):
    a = await sync(first)
    b = await sync(joined(tmp_path / "pi2", server.url))
    late = joined(tmp_path / "pi3", server.url, clock=lambda: system_time() - timedelta(hours=2))
    c = await sync(late)
    for peers, band in ((a, "7"), (b, "21"), (c, "21")):
        peers.announce("JA2OP", band, "CW")
    both = [PositionInfo("pi2", "JA2OP", "21", "CW"), PositionInfo("pi3", "JA2OP", "21", "CW")]
    await until(lambda: a.others == both and len(b.others) == 2 and len(c.warnings) == 2)
    assert a.warnings == [] and len(b.warnings) == 1 and "pi3 is on this band" in b.warnings[0]
    assert "behind the other positions" in c.warnings[1]
    b.say("お茶です \x1b[31m")
    notices = []
    await until(lambda: notices.extend(a.take_notices()) or notices)
    assert notices == ["pi2: お茶です  [31m"]
    await c.close()
    await until(lambda: a.others == both[:1])


async def test_two_syncing_positions_on_one_pi_write_each_event_once(tmp_path, server, sync, first):
    await sync(first)
    await sync(Logbook(first.path, "second"))
    far = joined(tmp_path / "pi2", server.url)
    await sync(far)
    far.log_many(lambda: [qso(f"JA{number}X") for number in range(400)])
    sizes = set()
    await until(lambda: sizes.add(len(first.qsos)) or 403 in sizes)
    assert sizes <= {3, 403}, "a step that spans several messages is whole or absent"
    assert first.path.read_text().count('"logged"') == 403


async def test_closing_sends_the_last_qso(tmp_path, server, sync, first, monkeypatch):
    monkeypatch.setattr("logs.sync.replicator.CLOSE_SECONDS", 20)
    peers = await sync(first)
    first.log(qso("JA2END"))
    await peers.close()
    assert "JA2END" in calls(joined(tmp_path / "pi2", server.url))


async def test_joining_says_what_is_wrong(tmp_path, server, sync, first, monkeypatch):
    path, bare = tmp_path / "pi2" / "test.jsonl", f"nats://127.0.0.1:{server.port}"

    def refusal(path, url):
        with pytest.raises(NoroshiError) as raised:
            join(path, url)
        assert not path.exists()
        return str(raised.value)

    assert "Open it with --sync on the first Pi" in refusal(path, server.url)
    await sync(first)
    assert "It has: test." in refusal(path.with_name("tset.jsonl"), server.url)
    assert "token" in refusal(path, bare)
    wrong = refusal(path, server.url.replace(TOKEN, "wrong-secret"))
    assert "token" in wrong and "wrong-secret" not in wrong
    monkeypatch.setenv("NOROSHI_SYNC_TOKEN", TOKEN)
    assert state(joined(path.parent, bare)) == state(first)
    with pytest.raises(NoroshiError, match="already exists"):
        join(path, bare)


def test_a_server_without_jetstream_is_named(tmp_path):
    server = NatsServer(tmp_path / "nats", "--name", "plain")
    try:
        with pytest.raises(NoroshiError, match="no JetStream"):
            join(tmp_path / "test.jsonl", server.url)
    finally:
        server.kill()


def test_a_missing_extra_is_named(monkeypatch, first):
    monkeypatch.setitem(sys.modules, "nats", None)
    with pytest.raises(NoroshiError, match="nats-py"):
        Peers(first, "nats://127.0.0.1", lambda: None)
