"""Parses the address of a DX cluster, as given on the command line or in the settings."""

import re
from typing import NamedTuple

from radio.errors import RadioError
from radio.i18n import _

_ADDRESS = re.compile(
    r"(?:telnet://)?(?:(?P<login>[a-z0-9/-]{3,20})@)?"
    r"(?P<host>[a-z0-9._-]{1,253}|\[[0-9a-f:.]{2,45}\]):(?P<port>[0-9]{1,5})",
    re.IGNORECASE | re.ASCII,
)


class ClusterAddress(NamedTuple):
    """Where a cluster is, and the call to log in with if that is not the station's."""

    host: str
    port: int
    login: str = ""

    def __str__(self) -> str:
        return f"[{self.host}]:{self.port}" if ":" in self.host else f"{self.host}:{self.port}"


def parse_cluster(text: str) -> ClusterAddress:
    """Parse `HOST:PORT` or `CALL@HOST:PORT`, or raise RadioError."""
    found = _ADDRESS.fullmatch(text.strip())
    if not (found and 0 < int(found["port"]) < 65536):
        raise RadioError(_("A cluster needs HOST:PORT, as in cluster.example.org:7300."))
    login = (found["login"] or "").upper()
    return ClusterAddress(found["host"].strip("[]"), int(found["port"]), login)
