"""Connections to rigctld and cwdaemon."""

import asyncio
import socket

from radio.errors import RadioError
from radio.i18n import _
from radio.ports.channel import Channel

CONNECT_SECONDS = 3.0


async def connect(name: str, host: str, port: int, *, datagrams: bool = False) -> Channel:
    """Connect by TCP, or UDP with `datagrams`. `name` is the service's, for error messages."""
    lost_message = _("No {name} is listening at {host}:{port}.").format(
        name=name, host=host, port=port
    )
    loop = asyncio.get_running_loop()
    kind = socket.SOCK_DGRAM if datagrams else socket.SOCK_STREAM
    try:
        addresses = await loop.getaddrinfo(host, port, type=kind)
    except (OSError, UnicodeError) as error:
        raise RadioError(_("The host {host} is not known.").format(host=host)) from error
    # IPv4 first: cwdaemon has nothing else, and a datagram socket connects to anything.
    for family, _kind, _protocol, _name, address in sorted(addresses, key=lambda row: row[0]):
        try:
            sock = await _connect_socket(socket.socket(family, kind), address)
        except OSError:
            continue
        return Channel(sock.fileno(), sock.close, lost_message, name)
    raise RadioError(lost_message)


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
