"""The `[radio]` and `[transverters]` settings, with what the command line puts in their place."""

from dataclasses import dataclass, fields, replace
from typing import Any, Self

from radio.errors import RadioError
from radio.factory import check_combination
from radio.spec import KeyerSpec, RadioOptions, RigSpec, parse_keyer, parse_rig
from rules.common.errors import NoroshiError, not_one_of
from rules.common.i18n import _
from rules.loader.toml_table import TomlTable
from rules.model.bands import BANDS, band_edge, band_named

NONE = "none"

_KINDS = {"civ_address": int, "gpio_chip": str, "gpio_ptt_line": int}


@dataclass(frozen=True)
class RadioSettings:
    """Which rig and keyer to use, with their options and the transverter offsets in Hz."""

    rig: RigSpec | None
    keyer: KeyerSpec | None
    options: RadioOptions
    transverters: dict[str, int]

    @classmethod
    def read(cls, settings: TomlTable, rig: str = "", keyer: str = "") -> Self:
        """Read the settings. A `rig` or `keyer` from the command line replaces theirs."""
        kinds = {f.name: _KINDS.get(f.name, type(f.default)) for f in fields(RadioOptions)}
        table = settings.table("radio").only("rig", "keyer", *kinds)
        values: dict[str, Any] = {key: table.get(key, kinds[key]) for key in table if key in kinds}
        for key in table:
            try:
                if key in values:
                    RadioOptions(**{key: values[key]})
                elif (text := table.get(key, str)) not in ("", NONE):
                    (parse_rig if key == "rig" else parse_keyer)(text)
            except RadioError as error:
                raise table.error(key, str(error)) from error
        rig, keyer = rig or table.get("rig", str, ""), keyer or table.get("keyer", str, "")
        return cls(
            parse_rig(rig) if rig.lower() not in ("", NONE) else None,
            parse_keyer(keyer) if keyer.lower() not in ("", NONE) else None,
            RadioOptions(**values),
            _offsets(settings.table("transverters")),
        )

    def checked(self) -> Self:
        """Return these settings, or raise NoroshiError if they can never work together."""
        try:
            check_combination(self.rig, self.keyer, self.options)
        except RadioError as error:
            raise NoroshiError(str(error)) from error
        return self

    def connects_like(self, other: Self) -> bool:
        """Whether the two differ in nothing but the CW speed."""
        return replace(self, options=replace(self.options, wpm=other.options.wpm)) == other

    @property
    def rig_text(self) -> str:
        return str(self.rig or NONE)

    @property
    def keyer_text(self) -> str:
        return str(self.keyer or NONE)

    @property
    def devices(self) -> list[str]:
        """The ports in use. GPIO lines are named as paths too, so that each has one spelling."""
        names = (spec.device for spec in (self.rig, self.keyer) if spec and spec.device)
        return [f"/{name}" if name.startswith("gpio:") else name for name in names]


def _offsets(table: TomlTable) -> dict[str, int]:
    offsets = {}
    for key in table:
        band = band_named(key)
        if band is None:
            raise table.error(key, not_one_of(key, BANDS))
        offsets[band] = table.get(key, int) * 1000
        if not -(10**9) < offsets[band] < band_edge(band) + 10**8:
            raise table.error(key, _("Give the offset in kHz: the air's frequency less the rig's."))
    return offsets
