"""Keeps an example away from hosts and serial ports, whatever its settings name."""

import os
import socket
import sys
from pathlib import Path

import serial

REFUSALS = "NOROSHI_TEST_REFUSALS"
"""The variable that names the file in which refusals are noted."""


def isolate(replace=setattr):
    """Refuse the network and serial ports. Noroshi retries quietly, so each refusal is noted."""

    def refuse(*target, **_options):
        with Path(os.environ[REFUSALS]).open("a") as notes:
            print(target, file=notes)
        raise PermissionError("An example may not reach a host or a device.")

    for name in ("connect", "connect_ex", "sendto"):
        replace(socket.socket, name, refuse)
    replace(socket, "getaddrinfo", refuse)
    replace(serial.Serial, "open", refuse)


def shorten_the_wait_for_gpsd(replace=setattr):
    """No gpsd can answer in isolation, so `noroshi time gps` need not keep trying."""
    from tui.cli import time_command

    replace(time_command, "GPS_SECONDS", 1.0)


def main():
    """Run the `noroshi` command in isolation."""
    isolate()
    if "time" in sys.argv:
        shorten_the_wait_for_gpsd()
    from tui.cli import main

    sys.exit(main())
