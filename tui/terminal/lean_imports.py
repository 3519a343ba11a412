"""Imports asyncio and Textual without the parts that Noroshi does not use, for a faster start."""

import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from importlib import import_module
from types import ModuleType
from typing import Any

# Textual imports these for its command palette, for downloads and for its own error reports.
_UNUSED_BY_APP = (
    "difflib",
    "mimetypes",
    "platformdirs",
    "rich.panel",
    "rich.table",
    "rich.tree",
    "textual.command",
)


def import_asyncio_without_tls() -> None:
    """Import asyncio as on a Python without `ssl`, which saves 4 MB. Only a sync can need TLS."""
    with _in_place_of({"ssl": None}):
        import_module("asyncio")


def import_textual() -> None:
    """Import Textual's app, and put off each of its unused imports until it is called."""
    with _in_place_of({name: _LazyModule(name) for name in _UNUSED_BY_APP}):
        import_module("textual.app")


class _LazyModule(ModuleType):
    """Stands in for a module whose names are only called or subclassed."""

    def __getattr__(self, name: str) -> type:
        if name.startswith("__"):
            raise AttributeError(name)

        def call_real(_cls: type, *args: Any, **kwargs: Any) -> Any:
            return getattr(import_module(self.__name__), name)(*args, **kwargs)

        return type(name, (), {"__new__": call_real})


@contextmanager
def _in_place_of(stand_ins: Mapping[str, Any]) -> Iterator[None]:
    """Answer imports with stand-ins during a block. A module that is loaded already stays."""
    missing = {name: module for name, module in stand_ins.items() if name not in sys.modules}
    sys.modules.update(missing)
    try:
        yield
    finally:
        for name in missing:
            del sys.modules[name]
