"""Strict reading of TOML: every fault is reported with its place, and no key is ignored."""

import re
import tomllib
from collections.abc import Callable, Collection, Iterator
from contextlib import suppress
from datetime import date
from typing import Any, Self, TypeVar, cast

from rules.common.errors import NoroshiError, not_one_of, suggestion
from rules.common.i18n import N_, Name, _
from rules.common.text import one_line

T = TypeVar("T")
Place = tuple[str | int, ...]

_KINDS: dict[type, str] = {
    str: N_("text in quotes"),
    int: N_("a whole number"),
    bool: N_("true or false"),
    date: N_("a date like 2027-01-16"),
    list: N_("a list in [brackets]"),
    dict: N_("a table"),
}
_NEEDED: Any = object()
_MOST_ROWS = 5_000
_MOST_DOTS = 100
_LONGEST_TEXT = 500


class TomlTable:
    def __init__(self, values: dict[str, Any], source: str, text: str, place: Place = ()) -> None:
        self._values, self._source, self._text, self._place = values, source, text, place
        self._top_keys: list[str] = []

    @classmethod
    def parse(cls, text: str, source: str) -> Self:
        # tomllib's time grows with the square of a dotted key's length.
        for number, line in enumerate(text.split("\n"), 1):
            if line.count(".") + line.count("．") > _MOST_DOTS and line.lstrip()[0] != "#":
                message = _("{source}, line {line}: a line may have at most {limit} dots.")
                raise NoroshiError(message.format(source=source, line=number, limit=_MOST_DOTS))
        with suppress(ValueError, RecursionError):
            return cls(tomllib.loads(text), source, text)
        # Imported late: a file that is right needs none of it.
        from rules.loader.toml_errors import plain_toml, syntax_fault

        mended = plain_toml(text)
        try:
            return cls(tomllib.loads(mended), source, mended)
        except (ValueError, RecursionError) as error:
            raise NoroshiError(syntax_fault(error, text, source)) from error

    def __contains__(self, key: str) -> bool:
        return key in self._values

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def is_blank(self, key: str) -> bool:
        return not self._values.get(key)

    def holds(self, key: str, kind: type) -> bool:
        return type(self._values.get(key)) is kind

    def only(self, *keys: str) -> Self:
        if not self._place:
            self._top_keys[:] = keys
        for key in self._values:
            if key not in keys:
                if key in self._top_keys and not suggestion(key, keys):
                    raise self.error(key, _("Move this key above the file's first [heading]."))
                known = " " + _("The keys here are: {keys}.").format(keys=", ".join(keys))
                raise self.error(key, _("Unknown key.") + (suggestion(key, keys) or known))
        return self

    def get(self, key: str, kind: type[T], default: T = _NEEDED) -> T:
        if key not in self._values:
            if default is _NEEDED:
                raise self.error(key, _("This key is needed."))
            return default
        return self._checked(key, self._values[key], kind)

    def number(self, key: str, allowed: range, default: int = _NEEDED) -> int:
        value = self.get(key, int, default)
        if key in self and value not in allowed:
            message = _("Expected a number from {low} to {high}.")
            raise self.error(key, message.format(low=allowed[0], high=allowed[-1]))
        return value

    def word(self, key: str, known: Collection[str], default: str = _NEEDED) -> str:
        value = self.get(key, str, default)
        if key in self and value not in known:
            raise self.error(key, not_one_of(value, known))
        return value

    def words(self, key: str, known: Collection[str] | None = None) -> list[str]:
        """A list of texts or numbers; one stands for a list of one, and absence for none."""
        values = [
            str(word) if type(word) in (int, float) else self._checked(key, word, str)
            for word in self._list(key)
        ]
        for word in values:
            if known is not None and word not in known:
                raise self.error(key, not_one_of(word, known))
        return values

    def items(self, key: str) -> list[str]:
        """As `words`, for values that have no spaces: `"A, B C"` is three."""
        texts = self.words(key)
        if all(map(str.isalnum, texts)):
            return texts
        items = [item for text in texts for item in re.findall(r"[^\s,、，・;]+", text) or [text]]
        self.at_most(key, len(items), _MOST_ROWS)
        return items

    def lines(self, key: str) -> list[str]:
        """As `words`, with a text of many lines taken line by line."""
        texts = (text.splitlines() if type(text) is str else [text] for text in self._list(key))
        return self._child({key: [line for lines in texts for line in lines]}).words(key)

    def read(self, key: str, reader: Callable[[str], T]) -> T:
        """Text turned into a value by `reader`, whose ValueError gets this key's place."""
        try:
            return reader(self.get(key, str))
        except ValueError as error:
            raise self.error(key, str(error)) from error

    def name(self, key: str, default: Name = _NEEDED) -> Name:
        """One text for both languages, or `{ en = "...", ja = "..." }`."""
        if key not in self and default is not _NEEDED:
            return default
        if not isinstance(self._values.get(key), dict):
            return Name(self.get(key, str), self.get(key, str))
        return self.table(key).only("en", "ja").both_languages()

    def both_languages(self) -> Name:
        english = self.get("en", str, self.get("ja", str) if "en" not in self else "")
        return Name(english, self.get("ja", str, english))

    def table(self, key: str) -> "TomlTable":
        return self._child(self.get(key, dict, {}), key)

    def tables(self, key: str, limit: int = _MOST_ROWS, short_for: str = "") -> list["TomlTable"]:
        """A list of tables, or one. With `short_for`, a bare text is a table of that one key."""
        rows = (
            {short_for: row} if short_for and isinstance(row, str) else row
            for row in self._list(key, limit)
        )
        return [self._child(self._checked(key, row, dict), key, n) for n, row in enumerate(rows, 1)]

    def named_tables(self, key: str, limit: int = _MOST_ROWS) -> dict[str, "TomlTable"]:
        parent = self.table(key)
        self.at_most(key, len(parent._values), limit)
        return {name: parent.table(name) for name in parent}

    def at_most(self, key: str, count: int, limit: int) -> None:
        if count > limit:
            raise self.error(key, _("There may be at most {limit} of these.").format(limit=limit))

    def error(self, key: str, problem: str) -> NoroshiError:
        place = (*self._place, key)
        path = "".join(f"[{s}]" if isinstance(s, int) else f".{s}" for s in place).lstrip(".")
        if line := _assigned_on(place, self._text) or _line_of(place, self._text):
            where = _("{source}, line {line}").format(source=self._source, line=line)
            return NoroshiError(f"{where}: {path}: {problem}")
        return NoroshiError(f"{self._source}: {path}: {problem}")

    def _checked(self, key: str, value: object, kind: type[T]) -> T:
        # Not isinstance: true is no number, and a time is no date.
        if type(value) is not kind:
            if kind is int and isinstance(value, str) and value.strip().isdecimal():
                raise self.error(key, _("Write the number without quotes."))
            raise self.error(key, _("Expected {kind}.").format(kind=_(_KINDS[kind])))
        if not isinstance(value, str):
            return value
        if len(value) > _LONGEST_TEXT:
            raise self.error(key, _("The limit is {limit} characters.").format(limit=_LONGEST_TEXT))
        return cast(T, one_line(value))

    def _list(self, key: str, limit: int = _MOST_ROWS) -> list[Any]:
        value = self._values.get(key, [])
        values = value if isinstance(value, list) else [value]
        self.at_most(key, len(values), limit)
        return values

    def _child(self, values: dict[str, Any], *steps: str | int) -> "TomlTable":
        child = TomlTable(values, self._source, self._text, (*self._place, *steps))
        child._top_keys = self._top_keys
        return child


def _assigned_on(place: Place, text: str) -> int | None:
    """tomllib keeps no positions, so each key is given its line's number and read again."""
    steps = "|".join(re.escape(step) for step in place if isinstance(step, str) and step)
    assignment = re.compile(rf"(?<![\w-])({steps})(?=[\"']?[ \t]*=)")
    lines = enumerate(text.split("\n"), 1)
    numbered = (assignment.sub(rf"\1--{n}", line) if "=" in line else line for n, line in lines)
    try:
        value: Any = tomllib.loads("\n".join(numbered))
    except (ValueError, RecursionError):
        return None
    found = None
    for step in place:
        if isinstance(step, int):
            value = value[step - 1] if isinstance(value, list) and value[step - 1 :] else value
        elif isinstance(value, dict):
            key = next(
                (k for k in value if k.rpartition("--")[0] == step and k[-1:].isdigit()), step
            )
            found = found if key == step else key.rpartition("--")[2]
            value = value.get(key)
    return int(found) if found and re.fullmatch("[0-9]{1,9}", found) else None


def _line_of(place: Place, text: str) -> int | None:
    """The heading of the deepest table in `place`, for a key that is not there."""
    text = re.sub(r"(?m)^[ \t]*#.*$", "", text)
    position = None
    for step, following in zip(place, (*place[1:], None), strict=True):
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
