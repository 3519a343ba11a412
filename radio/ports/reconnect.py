"""Keeps a port open for those who use it, through unplugging and everything else."""

import asyncio
from collections.abc import Awaitable, Callable, Sequence
from typing import Any, Protocol

from radio.errors import RadioError
from radio.i18n import _
from radio.ports.channel import Channel

# Long enough for a Yaesu to forget half a command, short enough to take over from a dead logger.
RETRY_SECONDS = 0.4

Opener = Callable[[], Awaitable[Channel]]


class User(Protocol):
    async def serve(self, channel: Channel) -> None:
        """Use the channel until cancelled. Raising has it closed and opened again."""

    def down(self, problem: str) -> None: ...


async def keep_open(opener: Opener, users: Sequence[User]) -> None:
    while True:
        try:
            channel = await opener()
        except Exception as error:
            for user in users:
                user.down(_describe(error))
        else:
            await _share(channel, users)
        await asyncio.sleep(RETRY_SECONDS)


async def _share(channel: Channel, users: Sequence[User]) -> None:
    tasks = [asyncio.create_task(user.serve(channel)) for user in users]
    problem = _("The port is closed.")
    try:
        endings: list[asyncio.Future[Any]] = [channel.lost, *tasks]
        done, _running = await asyncio.wait(endings, return_when=asyncio.FIRST_COMPLETED)
        for ending in done:
            error = ending.exception()
            problem = _describe(error) if error else ending.result()
    finally:
        for user in users:
            user.down(problem)
        for task in tasks:
            task.cancel()
        await finish(_close(channel, tasks))


async def _close(channel: Channel, tasks: list[asyncio.Task[None]]) -> None:
    await asyncio.gather(*tasks, return_exceptions=True)
    await channel.close()


async def finish(work: Awaitable[object]) -> None:
    """See work through even when cancelled, so that quitting never leaves a port locked."""
    future = asyncio.ensure_future(work)
    try:
        await asyncio.shield(future)
    except asyncio.CancelledError:
        await asyncio.wait([future])
        raise


def _describe(error: BaseException) -> str:
    if isinstance(error, RadioError):
        return str(error)
    # Even a bug in a driver must only cost the link.
    return _("Unexpected fault: {error}").format(error=ascii(error))
