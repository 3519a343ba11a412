"""Connections to rigctld, cwdaemon, gpsd and a DX cluster."""

import asyncio
import socket
import threading
from concurrent.futures import Future
from contextlib import suppress
from typing import Any

from radio.errors import RadioError
from radio.i18n import _
from radio.ports.channel import Channel

CONNECT_SECONDS = 3.0


async def connect(name: str, host: str, port: int, *, datagrams: bool = False) -> Channel:
    """Connect by TCP, or UDP with `datagrams`. `name` is the service's, for error messages."""
    sock = await open_socket(name, host, port, datagrams=datagrams)
    return Channel(sock.fileno(), sock.close, _nobody_at(name, host, port), name)


async def open_socket(name: str, host: str, port: int, *, datagrams: bool = False) -> socket.socket:
    """Like `connect`, but return the non-blocking socket itself."""
    kind = socket.SOCK_DGRAM if datagrams else socket.SOCK_STREAM
    try:
        addresses = await _look_up(host, port, kind)
    except (OSError, UnicodeError) as error:
        raise RadioError(_("The host {host} is not known.").format(host=host)) from error
    # IPv4 first: cwdaemon has nothing else, and a datagram socket connects to anything.
    for family, _kind, _protocol, _name, address in sorted(addresses, key=lambda row: row[0]):
        with suppress(OSError):
            return await _connect_socket(socket.socket(family, kind), address)
    raise RadioError(_nobody_at(name, host, port))


def _nobody_at(name: str, host: str, port: int) -> str:
    return _("No {name} is listening at {host}:{port}.").format(name=name, host=host, port=port)


async def _look_up(host: str, port: int, kind: int) -> list[Any]:
    """Resolve a host name in a thread of its own.

    With one of asyncio's threads, quitting would wait for a silent name server.
    """
    found: Future[list[Any]] = Future()
    found.set_running_or_notify_cancel()

    def look_up() -> None:
        try:
            found.set_result(socket.getaddrinfo(host, port, type=kind))
        except Exception as error:
            found.set_exception(error)

    threading.Thread(target=look_up, daemon=True).start()
    return await asyncio.wrap_future(found)


async def _connect_socket(sock: socket.socket, address: tuple[object, ...]) -> socket.socket:
    try:
        sock.setblocking(False)
        async with asyncio.timeout(CONNECT_SECONDS):
            await asyncio.get_running_loop().sock_connect(sock, address)
        if sock.type == socket.SOCK_STREAM:  # a stop must not wait for an acknowledgement
            sock.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    except BaseException:
        sock.close()
        raise
    return sock
