"""A field site on loopback: a real nats-server, Wi-Fi that can be cut, and positions."""

import asyncio
import json
import shutil
import subprocess
import time
from contextlib import suppress
from dataclasses import replace

import nats

from logs.journal.logbook import Logbook
from logs.sync.joining import fetch_log
from logs.sync.nats_stream import stream_name
from logs.sync.sync_url import parse_sync_url
from tests.support import MIE, require

TOKEN = "hilltop-7f3a91"
CLUB = replace(MIE, category="XA4")


async def until(condition, seconds=30):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "it never happened"
        await asyncio.sleep(0.01)


class NatsServer:
    def __init__(self, folder, *options):
        self.folder, self.store, self.port = folder, folder / "store", -1
        self._options = options or ("-js", "-sd", self.store)
        self._program = require("nats-server", "nats-server")
        folder.mkdir()
        self.start()

    @property
    def url(self):
        return f"nats://{TOKEN}@127.0.0.1:{self.port}"

    def start(self):
        """At first the server chooses a free port; after that it keeps it."""
        where = ("-a", "127.0.0.1", "-p", self.port, "--ports_file_dir", self.folder)
        command = (self._program, *self._options, "--auth", TOKEN, *where)
        self.process = subprocess.Popen(list(map(str, command)), stderr=subprocess.DEVNULL)
        ports = self.folder / f"nats-server_{self.process.pid}.ports"
        deadline = time.monotonic() + 30
        while time.monotonic() < deadline and self.process.poll() is None:
            with suppress(OSError, ValueError):
                self.port = int(json.loads(ports.read_text())["nats"][0].rpartition(":")[2])
                return
            time.sleep(0.005)
        self.kill()
        raise AssertionError("nats-server did not start")

    def kill(self, lose_store=False):
        self.process.kill()
        self.process.wait()
        if lose_store:
            shutil.rmtree(self.store)

    async def publish(self, book, subject, *messages):
        client = await nats.connect(self.url)
        for message in messages:
            await client.publish(f"{stream_name(book.log_id)}.{subject}", message)
        await client.flush()
        await client.close()


class WiFi:
    """Carries one Pi's traffic to the server. Cut, it swallows everything, as real Wi-Fi does."""

    def __init__(self, server):
        self._server, self._writers, self.up = server, [], True

    async def start(self):
        self._listener = await asyncio.start_server(self._carry, "127.0.0.1", 0)
        self.url = f"nats://{TOKEN}@127.0.0.1:{self._listener.sockets[0].getsockname()[1]}"
        return self

    def cut(self):
        self.up = False

    def mend(self):
        self._drop()
        self.up = True

    def close(self):
        self._listener.close()
        self._drop()

    def _drop(self):
        while self._writers:
            self._writers.pop().close()

    async def _carry(self, reader, writer):
        self._writers.append(writer)
        with suppress(OSError, asyncio.CancelledError):
            far_reader, far_writer = await asyncio.open_connection("127.0.0.1", self._server.port)
            self._writers.append(far_writer)
            await asyncio.gather(self._pass(reader, far_writer), self._pass(far_reader, writer))
        writer.close()

    async def _pass(self, reader, writer):
        with suppress(OSError):
            while data := await reader.read(1 << 16):
                if self.up:
                    writer.write(data)
        writer.close()


def copy_of(book, folder):
    """The journal as it would be carried to another Pi."""
    folder.mkdir(exist_ok=True)
    return shutil.copyfile(book.path, folder / book.path.name)


def state(book):
    return book.qsos, book.deleted(), book.settings, book.scorer.score


def calls(book):
    return sorted(qso.call for qso in book.qsos)


def join(path, url):
    fetch_log(path, parse_sync_url(url))


def joined(folder, url, **details):
    join(folder / "test.jsonl", url)
    return Logbook(folder / "test.jsonl", folder.name, **details)
