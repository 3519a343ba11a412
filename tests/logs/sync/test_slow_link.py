"""The sync through a throttled, lossy link. benchmarks/slow_sync.py does this at full size."""

import asyncio

from logs.journal.logbook import Logbook
from tests.logs.helpers import TOKEN, copy_of, join, state, until
from tests.logs.slow_link import SlowLink
from tests.support import qso


def backlog(book, area, count):
    book.log_many(lambda: [qso(f"JA{area}X{number}") for number in range(count)])


def url_of(link):
    return f"nats://{TOKEN}@127.0.0.1:{link.port}"


async def test_backlogs_that_outlast_the_time_out_cross_on_one_connection(
    tmp_path, server, sync, first, monkeypatch
):
    far = Logbook(copy_of(first, tmp_path / "pi2"), "far")
    backlog(first, 1, 100)
    backlog(far, 2, 30)
    await sync(first)
    monkeypatch.setattr("logs.sync.link_speed.TIMEOUT", 2)
    async with SlowLink(server.port, 20_000, loss=0.03, stall=0.1) as link:
        peers = await sync(far, url_of(link))
        await until(lambda: state(far) == state(first) and len(far.qsos) == 133)
        assert link.connections == 1 and link.carried > 2 * 20_000
        await peers.close()


async def test_a_link_that_keeps_breaking_still_gets_to_the_end(
    tmp_path, server, sync, first, monkeypatch
):
    monkeypatch.setattr("logs.sync.joining.RETRY", 0.01)
    monkeypatch.setattr("logs.sync.nats_stream._BATCH_BYTES", 4_096)
    backlog(first, 1, 200)
    await sync(first)
    path = tmp_path / "pi2" / "test.jsonl"
    async with SlowLink(server.port, 2_000_000, drop_after=30_000) as link:
        await asyncio.to_thread(join, path, url_of(link))
        far = Logbook(path, "far")
        assert state(far) == state(first) and link.connections > 2
        backlog(far, 2, 200)
        peers = await sync(far, url_of(link), wait=False)
        await until(lambda: len(first.qsos) == 403)
        await peers.close()


async def test_a_restart_reads_only_the_news(server, sync, first):
    backlog(first, 1, 500)
    peers = await sync(first)
    await until(lambda: not peers._replicator._outbox._lines)
    await peers.close()
    async with SlowLink(server.port, 2_000_000) as link:
        await (await sync(Logbook(first.path), url_of(link))).close()
        assert link.carried < first.path.stat().st_size / 3
