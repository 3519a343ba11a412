"""TinyDB files that are replaced whole, so that a power cut cannot leave half of one."""

import json
from pathlib import Path
from typing import Any

from tinydb import Storage, TinyDB

from logs.storage.atomic_file import replace_file
from rules.common.errors import NoroshiError
from rules.common.i18n import _
from rules.common.text import decode, read_file

MAX_STORE = 64 << 20


class AtomicStorage(Storage):
    """TinyDB storage in a private JSON file that is validated and replaced atomically."""

    def __init__(self, path: Path) -> None:
        self._path = path

    def read(self) -> dict[str, dict[str, Any]] | None:
        if not self._path.exists():
            return None
        try:
            tables = json.loads(decode(read_file(self._path, MAX_STORE), str(self._path)))
            if not all(
                key.isdecimal() and isinstance(document, dict)
                for table in tables.values()
                for key, document in table.items()
            ):
                raise ValueError(tables)
        except (ValueError, AttributeError, RecursionError) as error:
            message = _("{path} is damaged. Mend it, or move it away to start afresh.")
            raise NoroshiError(message.format(path=self._path)) from error
        return dict(tables)

    def write(self, data: dict[str, dict[str, Any]]) -> None:
        replace_file(self._path, json.dumps(data, ensure_ascii=False).encode(), mode=0o600)


def open_database(path: Path) -> TinyDB:
    return TinyDB(path, storage=AtomicStorage)
