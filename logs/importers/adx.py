"""Parses ADX, the XML form of ADIF, into the same records as the tagged form has."""

import re
from xml.parsers import expat

from logs.importers.adif import Record
from rules.common.errors import NoroshiError
from rules.common.i18n import _

START = re.compile(r"<(?:\w{1,20}:)?ADX[\s>]", re.IGNORECASE)

_BARE_AMPERSAND = re.compile(r"&(?!#?\w{1,20};)")
_FORBIDDEN = re.compile(r"[\x00-\x08\x0b-\x1f\ufffe\uffff]")


def records(source: str, text: str) -> list[Record]:
    """Return the records. Where the XML is damaged they end, in one that says so."""
    start = max(0, text.find("<"))
    collector = _Collector(source, lines_before=text.count("\n", 0, start))
    try:
        collector.parser.Parse(_BARE_AMPERSAND.sub("&amp;", _FORBIDDEN.sub("", text[start:])), True)
    except expat.ExpatError:
        fault = _("The XML is damaged or cut short here, so the rest was not read.")
        collector.records.append(Record(collector.line, {}, fault))
    return collector.records


class _Collector:
    """Gathers the fields of each RECORD element as the parser meets them."""

    def __init__(self, source: str, lines_before: int) -> None:
        self.records: list[Record] = []
        self._source, self._lines_before = source, lines_before
        self._record: Record | None = None
        self._name, self._texts = "", list[str]()
        self.parser = expat.ParserCreate()
        self.parser.buffer_text = True
        self.parser.StartElementHandler = self._start
        self.parser.EndElementHandler = self._end
        self.parser.CharacterDataHandler = self._texts.append
        self.parser.EntityDeclHandler = self._refuse_entity

    @property
    def line(self) -> int:
        return self._lines_before + self.parser.CurrentLineNumber

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        self._name = tag.rpartition(":")[2].upper()
        self._texts.clear()
        if self._name == "RECORD":
            self._record = Record(self.line, {})
        elif self._name in ("APP", "USERDEF"):
            named = {key.upper(): value.upper() for key, value in attributes.items()}
            program = f"APP_{named.get('PROGRAMID', '')}_" if self._name == "APP" else ""
            self._name = program + named.get("FIELDNAME", "")

    def _end(self, tag: str) -> None:
        if self._record is None:
            return
        if tag.rpartition(":")[2].upper() == "RECORD":
            self.records.append(self._record)
            self._record = None
            return
        # COMMENT_INTL is the whole text, of which COMMENT has only what ASCII can spell.
        is_wanted = self._name.endswith("_INTL") or self._name not in self._record.fields
        if is_wanted and (value := "".join(self._texts).strip()):
            self._record.fields[self._name.removesuffix("_INTL")] = value

    def _refuse_entity(self, *_declaration: object) -> None:
        # No logger declares entities, and they are the way to make a small file huge.
        message = _("{source} declares XML entities, which a log has no use for.")
        raise NoroshiError(message.format(source=self._source))
