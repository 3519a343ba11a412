"""A throttled, lossy link on loopback, for the tests and the benchmark of the sync."""

import asyncio
import random
import time
from contextlib import suppress

PACKET = 1400


class SlowLink:
    """A proxy in front of a server's port. All connections share `rate` bytes a second, both ways.

    A program never sees TCP lose a packet. It sees the connection stall until the packet has been
    sent again, so that is what `loss`, a share of the packets, does here. After `drop_after` bytes
    a connection is cut in the middle of whatever it was carrying.
    """

    def __init__(self, port, rate, loss=0.0, delay=0.0, stall=0.3, drop_after=None, seed=1):
        self._far_port, self._rate, self._loss = port, rate, loss
        self._delay, self._stall, self._drop_after = delay, stall, drop_after
        self._random, self._free_at, self._tasks = random.Random(seed), 0.0, set()
        self.connections = self.carried = 0

    async def __aenter__(self):
        self._listener = await asyncio.start_server(self._accept, "127.0.0.1", 0)
        self.port = self._listener.sockets[0].getsockname()[1]
        return self

    async def __aexit__(self, *_error):
        self._listener.close()
        for task in self._tasks:
            task.cancel()
        await asyncio.gather(*self._tasks, return_exceptions=True)

    def _accept(self, reader, writer):
        self.connections += 1
        self._tasks.add(asyncio.create_task(self._carry(reader, writer)))

    async def _carry(self, reader, writer):
        tasks, writers, start = [], [writer], self.carried
        try:
            far_reader, far_writer = await asyncio.open_connection("127.0.0.1", self._far_port)
            writers.append(far_writer)
            for source, target in ((reader, far_writer), (far_reader, writer)):
                in_flight = asyncio.Queue()
                tasks.append(asyncio.create_task(self._transmit(source, in_flight, start)))
                tasks.append(asyncio.create_task(self._deliver(in_flight, target)))
            await asyncio.wait(tasks[1::2], return_when=asyncio.FIRST_COMPLETED)
        finally:
            for task in tasks:
                task.cancel()
            for each in writers:
                each.close()

    async def _transmit(self, reader, in_flight, start):
        with suppress(OSError):
            while packet := await reader.read(PACKET):
                self.carried += len(packet)
                if self._drop_after and self.carried - start > self._drop_after:
                    break
                self._free_at = max(self._free_at, time.monotonic()) + len(packet) / self._rate
                wait, stall = self._free_at - time.monotonic(), self._stall
                while self._random.random() < self._loss:
                    wait, stall = wait + stall, stall * 2
                await asyncio.sleep(wait)
                in_flight.put_nowait((time.monotonic() + self._delay, packet))
        in_flight.put_nowait((0, b""))

    async def _deliver(self, in_flight, writer):
        while (item := await in_flight.get())[1]:
            await asyncio.sleep(item[0] - time.monotonic())
            writer.write(item[1])
