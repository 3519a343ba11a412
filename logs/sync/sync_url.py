"""Parses the URL of a NATS server, and keeps its token out of messages."""

import json
import os
import re
from contextlib import suppress
from dataclasses import dataclass, field
from importlib.util import find_spec
from pathlib import Path
from urllib.parse import unquote, urlsplit

from logs.storage.atomic_file import WriteError, replace_file
from logs.storage.folders import state_folder
from rules.common.errors import NoroshiError
from rules.common.i18n import _

TOKEN_VARIABLE = "NOROSHI_SYNC_TOKEN"
MAX_URL = 1_000
PORT = 4222

_CREDENTIALS = re.compile(r"(?i)\b((?:nats|tls)://)\S*@")
_HOST = re.compile(r"([a-z0-9_-]{1,63}\.)*[a-z0-9_-]{1,63}\.?|[0-9a-f:.]+")
_MIN_SECRET_LENGTH = 4  # hiding a shorter one would shred every message

_secrets: set[str] = set()


@dataclass(frozen=True)
class ServerAddress:
    """A NATS server's address and credentials."""

    scheme: str
    address: str
    """HOST:PORT"""
    user: str = ""
    secret: str = field(default="", repr=False)
    """The token, or the user's password."""


def parse_sync_url(url: str) -> ServerAddress:
    """Parse a sync URL, or raise NoroshiError.

    A missing token is taken from the environment, or else is the one remembered for that server.
    """
    # The URL is never quoted: in a mistyped one, any part may be the token.
    invalid = NoroshiError(_("Write the sync address as nats://HOST or nats://TOKEN@HOST:PORT."))
    if len(url) > MAX_URL or not url.isprintable():
        raise invalid
    try:
        parts = urlsplit(url)
        host, port = parts.hostname or "", parts.port
    except ValueError:
        raise invalid from None
    extra = parts.path.strip("/") or parts.query or parts.fragment
    if parts.scheme not in ("nats", "tls") or not _HOST.fullmatch(host) or extra or port == 0:
        raise invalid
    user, secret = unquote(parts.username or ""), unquote(parts.password or "")
    address = (f"[{host}]" if ":" in host else host) + f":{port or PORT}"
    if not secret:
        user, secret = "", user or _environment_token() or _remembered().get(address, "")
    _secrets.add(secret)
    return ServerAddress(parts.scheme, address, user, secret)


def remember_token(server: ServerAddress) -> None:
    """Keep a token that came from the environment, which the next login will not have."""
    if server.secret and server.secret == _environment_token() and not server.user:
        tokens = _remembered()
        if tokens.get(server.address) != server.secret:
            data = json.dumps(tokens | {server.address: server.secret}).encode()
            with suppress(WriteError):  # with nowhere to keep it, logging still goes on
                replace_file(_tokens_path(), data, mode=0o600)


def check_url(url: str) -> None:
    """Raise NoroshiError if nothing could ever be replicated with this URL. Uses no network."""
    parse_sync_url(url)
    if find_spec("nats") is None:
        raise NoroshiError(_("--sync needs the package nats-py. Install Noroshi's extra 'sync'."))


def without_secret(text: str) -> str:
    """Return a text or URL with every known token and password removed."""
    text = _CREDENTIALS.sub(r"\1", text)
    for secret in sorted({*_secrets, _environment_token()}, key=len, reverse=True):
        if len(secret) >= _MIN_SECRET_LENGTH:
            text = text.replace(secret, "***")
    return text


def _environment_token() -> str:
    return os.environ.get(TOKEN_VARIABLE, "").strip()


def _tokens_path() -> Path:
    return state_folder() / "sync-tokens.json"


def _remembered() -> dict[str, str]:
    """Return the remembered tokens, by HOST:PORT."""
    with suppress(OSError, ValueError, AttributeError):
        return {key: str(token) for key, token in json.loads(_tokens_path().read_bytes()).items()}
    return {}
