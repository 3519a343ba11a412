"""A real nats-server on loopback, and positions that sync through it."""

import asyncio

import pytest

from logs.sync.peers import Peers
from tests.logs.helpers import CLUB, NatsServer, until
from tests.support import make_book, qso


@pytest.fixture(autouse=True)
def short_timers(monkeypatch):
    monkeypatch.delenv("NOROSHI_SYNC_TOKEN", raising=False)
    monkeypatch.setattr("logs.sync.replicator.RETRY", 0.05)
    monkeypatch.setattr("logs.sync.replicator.HEARTBEAT", 0.2)
    monkeypatch.setattr("logs.sync.outbox.MAX_RELAY_DELAY", 0.2)


@pytest.fixture
def server(tmp_path):
    server = NatsServer(tmp_path / "nats")
    yield server
    server.kill()


@pytest.fixture
async def sync(server):
    """Starts a position's Peers, and unless told not to, waits until it has sent everything."""
    started = []

    async def start(book, url=server.url, wait=True):
        peers = Peers(book, url, lambda: None)
        started.append(peers)
        peers.start()
        await until(lambda: not wait or peers.sync_status == (True, "", 0))
        return peers

    yield start
    await asyncio.gather(*(peers.close() for peers in started))


@pytest.fixture
def first(tmp_path):
    return make_book(tmp_path / "pi1", CLUB, [qso("JA1AAA"), qso("JA1BBB"), qso("JA1CCC")])
