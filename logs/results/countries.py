"""Finds the DXCC country of a call in the country file, cty.dat."""

import re

from rules.common.errors import NoroshiError
from rules.common.i18n import _
from rules.common.text import one_line
from rules.model.calls import home_call, is_at_sea_or_aloft, is_portable, operating_prefix

_FIELDS = 9
# A whole call has `=` before it. Zones and the like follow in brackets.
_ALIAS = re.compile(r"=?[A-Z0-9/]+")


class Countries:
    """Holds the prefixes and calls of a country file, each with its country."""

    def __init__(self, text: str, source: str) -> None:
        self._names: dict[str, str] = {}
        for country in text.split(";"):
            fields = [field.strip() for field in country.split(":")]
            # A star marks a place that only some contests count apart, such as Sicily.
            if len(fields) == _FIELDS and not fields[7].startswith("*"):
                name = one_line(fields[0].rpartition("\n")[2])[:60]
                aliases = (_ALIAS.match(alias.strip()) for alias in fields[8].split(","))
                self._names.update((alias[0], name) for alias in aliases if alias)
        if not self._names:
            problem = _("{source} is not a country file in the form of cty.dat.")
            raise NoroshiError(problem.format(source=source))

    def of(self, call: str) -> str | None:
        """Return a call's country; None for an unknown prefix, or a station at sea or aloft."""
        if listed := self._names.get("=" + call):
            return listed
        if is_at_sea_or_aloft(call):
            return None
        if not is_portable(call) and (listed := self._names.get("=" + home_call(call))):
            return listed
        where = operating_prefix(call)
        # Guantanamo Bay has only the KG4 calls with two letters after them.
        if re.fullmatch("KG4([A-Z]|[A-Z]{3})", where):
            where = "K"
        prefixes = (where[:length] for length in range(len(where), 0, -1))
        return next((self._names[prefix] for prefix in prefixes if prefix in self._names), None)
