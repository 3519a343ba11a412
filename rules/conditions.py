"""The keys that limit a rule in a rule file: bands, modes, classes and periods."""

from rules.bands import CONTEST_BANDS, MODES, PHONE_MODES, band_named
from rules.contest import Period, When
from rules.dates import contest_time
from rules.errors import not_one_of
from rules.exchange import Exchange
from rules.strict import Table
from rules.words import _

CONDITIONS = ("bands", "modes", "my", "their", "their_kind")
SCOPES = ("band", "mode")

_MODE_WORDS = {"phone": PHONE_MODES} | {mode.lower(): (mode,) for mode in MODES}


def read_bands(table: Table, key: str = "bands") -> frozenset[str]:
    """Bands and ranges of bands. A range leaves out 3.8 MHz and the WARC bands."""
    bands = set()
    for word in table.words(key):
        ends = [band_named(end) or "" for end in word.split("-")]
        if len(ends) == 1 and ends[0]:
            bands.add(ends[0])
        elif len(ends) == 2 and all(end in CONTEST_BANDS for end in ends):
            low, high = sorted(map(CONTEST_BANDS.index, ends))
            bands.update(CONTEST_BANDS[low : high + 1])
        else:
            raise table.error(key, not_one_of(word, CONTEST_BANDS))
    return frozenset(bands)


def read_modes(table: Table) -> frozenset[str]:
    return frozenset(
        mode for word in table.words("modes", _MODE_WORDS) for mode in _MODE_WORDS[word]
    )


def read_when(table: Table, exchange: Exchange) -> When:
    kinds = {code.kind for part in exchange.parts.values() for code in part.codes.values()}
    return When(
        bands=read_bands(table),
        modes=read_modes(table),
        my=frozenset(table.words("my", exchange.classes)),
        their=frozenset(table.words("their", exchange.classes)),
        their_kind=frozenset(table.words("their_kind", sorted(kinds - {""}))),
    )


def read_periods(table: Table) -> tuple[Period, ...]:
    periods = []
    for row in table.tables("periods"):
        row.only("from", "to", "bands", "modes")
        begins, ends = row.read("from", contest_time), row.read("to", contest_time)
        if ends <= begins:
            raise row.error("to", _("A period must end after it begins."))
        periods.append(Period(begins, ends, When(read_bands(row), read_modes(row))))
    return tuple(periods)
