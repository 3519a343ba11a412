"""The sync over a throttled, lossy link, with a backlog in both directions.

    python benchmarks/slow_sync.py [--rate 20000] [--loss 0.02] [--qsos 3000] [--pis 1]

One Pi is beside the server. The others share one link, a proxy on loopback. Each Pi is the real
journal and sync code without a screen.
"""

import argparse
import asyncio
import os
import shutil
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from measure import SETUP, invented_qsos, make_log
from positions import TOKEN, Server, row

from logs.journal.events import new_id
from logs.journal.logbook import Logbook
from logs.sync.joining import fetch_log
from logs.sync.peers import Peers
from logs.sync.sync_url import parse_sync_url

sys.path.append(str(Path(__file__).parents[1]))
from tests.logs.slow_link import SlowLink

LIMIT = 900
"""Seconds after which the sync counts as never settling."""


def add_backlog(book: Logbook, count: int) -> None:
    for qso in invented_qsos(count):
        book.log(qso._replace(id=new_id()))


def started(book: Logbook, url: str) -> Peers:
    peers = Peers(book, url, lambda: None)
    peers.start()
    return peers


async def timed(name: str, link: SlowLink, is_done: Callable[[], bool]) -> None:
    start, carried, connections = time.monotonic(), link.carried, link.connections
    while not is_done() and time.monotonic() - start < LIMIT:
        await asyncio.sleep(0.05)
    seconds = f"{time.monotonic() - start:.1f} s" if is_done() else f"not in {LIMIT} s"
    kilobytes = (link.carried - carried) / 1000
    row(name, f"{seconds} | {kilobytes:,.0f} kB | {link.connections - connections}")


async def measure(folder: Path, server: Server, options: argparse.Namespace) -> None:
    paths = [folder / f"pi{number}" / "club.jsonl" for number in range(options.pis + 1)]
    make_log(paths[0], [], replace(SETUP, category="XA4"))
    for path in paths[1:]:
        path.parent.mkdir()
        shutil.copyfile(paths[0], path)
    books = [Logbook(path, path.parent.name) for path in paths]
    for book in books:
        add_backlog(book, options.qsos if book is books[0] else options.qsos // options.pis)
    total = sum(len(book.qsos) for book in books)
    near = started(books[0], server.url)
    while near.sync_status != (True, "", 0):
        await asyncio.sleep(0.05)
    port = int(server.url.rpartition(":")[2])
    async with SlowLink(port, options.rate, options.loss, delay=0.05) as link:
        url = f"nats://{TOKEN}@127.0.0.1:{link.port}"
        far = [started(book, url) for book in books[1:]]

        def is_settled() -> bool:
            linked = all(peers.sync_status == (True, "", 0) for peers in far)
            return linked and all(len(book.qsos) == total for book in books)

        await timed(f"{options.qsos:,} QSOs each way", link, is_settled)
        add_backlog(books[0], 1)
        total += 1
        await timed("The next QSO", link, is_settled)
        await asyncio.gather(*(peers.close() for peers in far))
        far = [started(book, url) for book in books[1:]]
        await timed("Start again", link, is_settled)
        await asyncio.gather(*(peers.close() for peers in far))
        new = folder / "new" / "club.jsonl"
        joining = asyncio.create_task(asyncio.to_thread(fetch_log, new, parse_sync_url(url)))
        await timed(f"A new Pi fetches {total:,} QSOs", link, joining.done)
        await joining
        books.append(Logbook(new, "new"))
        far = [started(books[-1], url)]
        await timed("It is linked", link, is_settled)
        await asyncio.gather(near.close(), far[0].close())
    if len({tuple(book.qsos) for book in books}) != 1:
        sys.exit("The positions ended with different logs.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--rate", type=int, default=20_000, help="bytes a second, both ways")
    parser.add_argument("--loss", type=float, default=0.02, help="the share of packets lost")
    parser.add_argument("--qsos", type=int, default=3_000)
    parser.add_argument("--pis", type=int, default=1, help="how many share the link")
    options = parser.parse_args()
    print("| Step | Time | Carried | Connections |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as name:
        os.environ["XDG_STATE_HOME"] = name
        server = Server(Path(name) / "nats")
        with server.running():
            asyncio.run(measure(Path(name), server, options))


if __name__ == "__main__":
    main()
