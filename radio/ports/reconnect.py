"""Keeps a port open, and reopens it whenever it is unplugged or fails."""

import asyncio
from collections.abc import Awaitable, Callable, Sequence
from typing import Any, Protocol

from radio.errors import RadioError
from radio.i18n import _
from radio.ports.channel import Channel, traffic

# Long enough for a Yaesu to forget half a command, short enough to take over from a dead logger.
RETRY_SECONDS = 0.4

Opener = Callable[[], Awaitable[Channel]]


class PortClient(Protocol):
    """A rig or keyer that talks over a port."""

    async def serve(self, channel: Channel) -> None:
        """Use the channel until cancelled. Raising has it closed and opened again."""

    def down(self, problem: str) -> None:
        """Record that the port has closed or cannot be opened."""


async def keep_open(opener: Opener, clients: Sequence[PortClient]) -> None:
    """Open the port and let its clients use it, again and again until cancelled."""
    while True:
        try:
            channel = await opener()
        except Exception as error:
            traffic.debug("cannot open a port: %s", _describe(error))
            for client in clients:
                client.down(_describe(error))
        else:
            await _serve_clients(channel, clients)
        await asyncio.sleep(RETRY_SECONDS)


async def _serve_clients(channel: Channel, clients: Sequence[PortClient]) -> None:
    """Run the clients until one fails or the port is lost, and then close the port."""
    tasks = [asyncio.create_task(client.serve(channel)) for client in clients]
    problem = _("The port is closed.")
    try:
        futures: list[asyncio.Future[Any]] = [channel.lost, *tasks]
        done, _running = await asyncio.wait(futures, return_when=asyncio.FIRST_COMPLETED)
        for future in done:
            error = future.exception()
            problem = _describe(error) if error else future.result()
        traffic.debug("giving up a port: %s", problem)
    finally:
        for client in clients:
            client.down(problem)
        for task in tasks:
            task.cancel()
        await run_shielded(_close(channel, tasks))


async def _close(channel: Channel, tasks: list[asyncio.Task[None]]) -> None:
    await asyncio.gather(*tasks, return_exceptions=True)
    await channel.close()


async def run_shielded(work: Awaitable[object]) -> None:
    """Await `work` to its end even when cancelled, so that quitting leaves no port locked."""
    future = asyncio.ensure_future(work)
    try:
        await asyncio.shield(future)
    except asyncio.CancelledError:
        await asyncio.wait([future])
        raise


def _describe(error: BaseException) -> str:
    if isinstance(error, RadioError):
        return str(error)
    # Even a bug in a driver must only cost the connection.
    return _("Unexpected fault: {error}").format(error=ascii(error))
