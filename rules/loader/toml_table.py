"""Strict reading of TOML: every error names its file, line and key, and no key is ignored."""

import re
import tomllib
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import suppress
from datetime import date
from typing import Any, Self, TypeVar, cast

from rules.common.errors import NoroshiError, not_one_of, suggestion
from rules.common.i18n import N_, Name, _
from rules.common.text import one_line

T = TypeVar("T")
KeyPath = tuple[str | int, ...]

_TYPE_NAMES: dict[type, str] = {
    str: N_("text in quotes"),
    int: N_("a whole number"),
    bool: N_("true or false"),
    date: N_("a date like 2027-01-16"),
    list: N_("a list in [brackets]"),
    dict: N_("a table"),
}
_REQUIRED: Any = object()
_MAX_ROWS = 5_000
_MAX_DOTS = 100
_MAX_TEXT_LENGTH = 500


class TomlTable:
    """One table of a TOML file, with typed getters that validate what they return.

    A getter without a default makes its key required. All raise NoroshiError.
    """

    def __init__(
        self, values: dict[str, Any], source: str, text: str, key_path: KeyPath = ()
    ) -> None:
        self._values, self._source, self._text, self._key_path = values, source, text, key_path
        self._top_keys: list[str] = []

    @classmethod
    def parse(cls, text: str, source: str) -> Self:
        """Parse a file's text to its top table. `source` names the file in errors."""
        # tomllib's time grows with the square of a dotted key's length.
        for number, line in enumerate(text.split("\n"), 1):
            if line.count(".") + line.count("．") > _MAX_DOTS and line.lstrip()[0] != "#":
                message = _("{source}, line {line}: a line may have at most {limit} dots.")
                raise NoroshiError(message.format(source=source, line=number, limit=_MAX_DOTS))
        with suppress(ValueError, RecursionError):
            return cls(tomllib.loads(text), source, text)
        # Imported late: a valid file needs none of it.
        from rules.loader.toml_errors import describe_syntax_error, plain_toml

        repaired = plain_toml(text)
        try:
            return cls(tomllib.loads(repaired), source, repaired)
        except (ValueError, RecursionError) as error:
            raise NoroshiError(describe_syntax_error(error, text, source)) from error

    def changed(self, changes: Mapping[str, object]) -> Self:
        """Return a copy with other values, which are given as for `with_changes`."""
        values = with_changes(self._values, changes)
        return type(self)(values, self._source, self._text, self._key_path)

    def __contains__(self, key: str) -> bool:
        return key in self._values

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def is_blank(self, key: str) -> bool:
        """Whether a key is absent or has an empty value."""
        return not self._values.get(key)

    def holds(self, key: str, kind: type) -> bool:
        """Whether a key has a value of exactly this type."""
        return type(self._values.get(key)) is kind

    def only(self, *keys: str) -> Self:
        """Reject any key other than these, and return the table."""
        if not self._key_path:
            self._top_keys[:] = keys
        for key in self._values:
            if key not in keys:
                if key in self._top_keys and not suggestion(key, keys):
                    raise self.error(key, _("Move this key above the file's first [heading]."))
                known = " " + _("The keys here are: {keys}.").format(keys=", ".join(keys))
                raise self.error(key, _("Unknown key.") + (suggestion(key, keys) or known))
        return self

    def get(self, key: str, kind: type[T], default: T = _REQUIRED) -> T:
        if key not in self._values:
            if default is _REQUIRED:
                raise self.error(key, _("This key is needed."))
            return default
        return self._checked(key, self._values[key], kind)

    def number(self, key: str, allowed: range, default: int = _REQUIRED) -> int:
        value = self.get(key, int, default)
        if key in self and value not in allowed:
            message = _("Expected a number from {low} to {high}.")
            raise self.error(key, message.format(low=allowed[0], high=allowed[-1]))
        return value

    def word(self, key: str, known: Collection[str], default: str = _REQUIRED) -> str:
        """Return a text that must be one of `known`."""
        value = self.get(key, str, default)
        if key in self and value not in known:
            raise self.error(key, not_one_of(value, known))
        return value

    def words(self, key: str, known: Collection[str] | None = None) -> list[str]:
        """Return a list of texts or numbers as texts. A lone value is a list of one."""
        values = [
            str(word) if type(word) in (int, float) else self._checked(key, word, str)
            for word in self._list(key)
        ]
        for word in values:
            if known is not None and word not in known:
                raise self.error(key, not_one_of(word, known))
        return values

    def items(self, key: str) -> list[str]:
        """Like `words`, but also split each text at spaces and commas: `"A, B C"` is three."""
        values = self.words(key)
        if all(map(str.isalnum, values)):
            return values
        items = [item for text in values for item in re.findall(r"[^\s,、，・;]+", text) or [text]]
        self.at_most(key, len(items), _MAX_ROWS)
        return items

    def lines(self, key: str) -> list[str]:
        """Like `words`, but also split each text into its lines."""
        values = (text.splitlines() if type(text) is str else [text] for text in self._list(key))
        return self._child({key: [line for lines in values for line in lines]}).words(key)

    def read(self, key: str, reader: Callable[[str], T]) -> T:
        """Parse a text with `reader`, and report its ValueError at this key."""
        try:
            return reader(self.get(key, str))
        except ValueError as error:
            raise self.error(key, str(error)) from error

    def name(self, key: str, default: Name = _REQUIRED) -> Name:
        """Read a Name, given as one text or as `{ en = "...", ja = "..." }`."""
        if key not in self and default is not _REQUIRED:
            return default
        if not isinstance(self._values.get(key), dict):
            return Name(self.get(key, str), self.get(key, str))
        return self.table(key).only("en", "ja").both_languages()

    def both_languages(self) -> Name:
        """Read this table's `en` and `ja` as a Name. Either stands in for the other."""
        english = self.get("en", str, self.get("ja", str) if "en" not in self else "")
        return Name(english, self.get("ja", str, english))

    def table(self, key: str) -> "TomlTable":
        """Return a sub-table, which is empty if the key is absent."""
        return self._child(self.get(key, dict, {}), key)

    def tables(self, key: str, limit: int = _MAX_ROWS, short_for: str = "") -> list["TomlTable"]:
        """Return a list of tables. With `short_for`, a bare text is a table of that one key."""
        rows = (
            {short_for: row} if short_for and isinstance(row, str) else row
            for row in self._list(key, limit)
        )
        return [self._child(self._checked(key, row, dict), key, n) for n, row in enumerate(rows, 1)]

    def named_tables(self, key: str, limit: int = _MAX_ROWS) -> dict[str, "TomlTable"]:
        """Return the sub-tables of a table, by name."""
        parent = self.table(key)
        self.at_most(key, len(parent._values), limit)
        return {name: parent.table(name) for name in parent}

    def at_most(self, key: str, count: int, limit: int) -> None:
        """Raise an error at `key` if `count` is over `limit`."""
        if count > limit:
            raise self.error(key, _("There may be at most {limit} of these.").format(limit=limit))

    def error(self, key: str, problem: str) -> NoroshiError:
        """Return an error, to be raised, that names the file, line and path of a key."""
        key_path = (*self._key_path, key)
        path = "".join(f"[{s}]" if isinstance(s, int) else f".{s}" for s in key_path).lstrip(".")
        if line := _line_of_key(key_path, self._text) or _line_of_heading(key_path, self._text):
            where = _("{source}, line {line}").format(source=self._source, line=line)
            return NoroshiError(f"{where}: {path}: {problem}")
        return NoroshiError(f"{self._source}: {path}: {problem}")

    def _checked(self, key: str, value: object, kind: type[T]) -> T:
        # Not isinstance: true is no number, and a time is no date.
        if type(value) is not kind:
            if kind is int and isinstance(value, str) and value.strip().isdecimal():
                raise self.error(key, _("Write the number without quotes."))
            raise self.error(key, _("Expected {kind}.").format(kind=_(_TYPE_NAMES[kind])))
        if not isinstance(value, str):
            return value
        if len(value) > _MAX_TEXT_LENGTH:
            raise self.error(
                key, _("The limit is {limit} characters.").format(limit=_MAX_TEXT_LENGTH)
            )
        return cast(T, one_line(value))

    def _list(self, key: str, limit: int = _MAX_ROWS) -> list[Any]:
        value = self._values.get(key, [])
        values = value if isinstance(value, list) else [value]
        self.at_most(key, len(values), limit)
        return values

    def _child(self, values: dict[str, Any], *steps: str | int) -> "TomlTable":
        child = TomlTable(values, self._source, self._text, (*self._key_path, *steps))
        child._top_keys = self._top_keys
        return child


def with_changes(values: Mapping[str, Any], changes: Mapping[str, object]) -> dict[str, Any]:
    """Return a table's values with changes, by names like `radio.wpm`. None removes a key."""
    new = dict(values)
    for name, value in changes.items():
        key, _dot, rest = name.partition(".")
        if rest:
            inner = new.get(key)
            new[key] = with_changes(inner if isinstance(inner, dict) else {}, {rest: value})
        elif value is None:
            new.pop(key, None)
        else:
            new[key] = value
    return new


def _line_of_key(key_path: KeyPath, text: str) -> int | None:
    """Return the number of the line that sets a key, or None.

    tomllib keeps no positions, so each key gets its line number appended and is parsed again.
    """
    steps = "|".join(re.escape(step) for step in key_path if isinstance(step, str) and step)
    assignment = re.compile(rf"(?<![\w-])({steps})(?=[\"']?[ \t]*=)")
    lines = enumerate(text.split("\n"), 1)
    numbered = (assignment.sub(rf"\1--{n}", line) if "=" in line else line for n, line in lines)
    try:
        value: Any = tomllib.loads("\n".join(numbered))
    except (ValueError, RecursionError):
        return None
    found = None
    for step in key_path:
        if isinstance(step, int):
            value = value[step - 1] if isinstance(value, list) and value[step - 1 :] else value
        elif isinstance(value, dict):
            key = next(
                (k for k in value if k.rpartition("--")[0] == step and k[-1:].isdigit()), step
            )
            found = found if key == step else key.rpartition("--")[2]
            value = value.get(key)
    return int(found) if found and re.fullmatch("[0-9]{1,9}", found) else None


def _line_of_heading(key_path: KeyPath, text: str) -> int | None:
    """Return the line of the deepest heading in a path, for a key that is absent."""
    text = re.sub(r"(?m)^[ \t]*#.*$", "", text)
    position = None
    for step, following in zip(key_path, (*key_path[1:], None), strict=True):
        if isinstance(step, int):
            continue
        key = rf"[\"']?{re.escape(step)}[\"']?[ \t]*"
        start = position or 0
        headers = list(re.compile(rf"\[\[(?:[\w-]+\.)*{key}\]\]").finditer(text, start))
        if isinstance(following, int) and len(headers) >= following:
            position = headers[following - 1].end()
        elif found := re.compile(rf"(?m)(?:^|[\[.{{,])[ \t]*{key}(?=[=.\]])").search(text, start):
            position = found.end()
    return None if position is None else text.count("\n", 0, position) + 1
