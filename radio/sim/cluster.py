"""A DX cluster on loopback, for tests and benchmarks."""

import socket
import threading
from contextlib import suppress
from typing import Self


def spot_line(
    call: str, khz: float, spotter: str = "JA1ZZA-#", comment: str = "CW 14 dB 22 WPM CQ"
) -> bytes:
    """Return a spot in the columns that DXSpider and the Reverse Beacon Network use."""
    return f"DX de {spotter + ':':10}{khz:8.1f}  {call:12} {comment:30} 0842Z\r\n".encode()


class ClusterSim:
    """A simulated DX cluster on the loopback address.

    It listens while in a `with` block, greets each client, and keeps what the clients send.
    """

    def __init__(self, greeting: bytes = b"Please enter your call: ") -> None:
        self.greeting = greeting
        self.received = bytearray()
        self.connections = 0
        self._server = socket.create_server(("127.0.0.1", 0))
        self.spec = f"127.0.0.1:{self._server.getsockname()[1]}"
        """The address as `--cluster` takes it."""
        self._clients: list[socket.socket] = []

    def __enter__(self) -> Self:
        threading.Thread(target=self._accept, daemon=True).start()
        return self

    def __exit__(self, *error: object) -> None:
        self._server.shutdown(socket.SHUT_RDWR)
        self._server.close()
        self.hang_up()

    def send(self, data: bytes) -> None:
        """Send bytes to every client. This blocks while one of them is behind."""
        for client in list(self._clients):
            with suppress(OSError):
                client.sendall(data)

    def hang_up(self) -> None:
        clients, self._clients = self._clients, []
        for client in clients:
            with suppress(OSError):
                client.shutdown(socket.SHUT_RDWR)

    def _accept(self) -> None:
        with suppress(OSError):
            while True:
                client, _address = self._server.accept()
                self._clients.append(client)
                self.connections += 1
                threading.Thread(target=self._serve, args=(client,), daemon=True).start()

    def _serve(self, client: socket.socket) -> None:
        with client, suppress(OSError):
            client.sendall(self.greeting)
            while data := client.recv(4096):
                self.received += data
