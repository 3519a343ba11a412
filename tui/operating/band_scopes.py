"""The bands and modes on which a station or a multiplier counts separately."""

from collections.abc import Collection, Iterable

from rules.common.i18n import _
from rules.model.bands import band_label, in_band_order
from rules.model.entry import Entry
from rules.scoring.scorer import Scorer
from tui.operating.call_lookup import DupeScope

_GROUP_LABELS = {"cw": "CW", "phone": "PH", "digital": "DG"}  # as in Cabrillo


def bands_in_use(scorer: Scorer, here: DupeScope) -> list[str]:
    """Return the bands that have a scoring QSO, and the current band, lowest first."""
    return in_band_order({*scorer.bands, here.band})


def separate_scopes(
    entry: Entry, per: Collection[str], bands: Iterable[str], here: DupeScope
) -> dict[str, DupeScope]:
    """Return each scope in which something that counts once `per` band or mode is new again.

    The keys are short labels: `7`, or `7CW` and `7PH` where CW and phone count separately.
    """
    modes = {"": here.mode}
    if "exact_mode" in per:
        modes = {mode: mode for mode in sorted(entry.category.modes)}
    elif "mode" in per:
        groups = {entry.contest.mode_group(mode): mode for mode in sorted(entry.category.modes)}
        modes = {_GROUP_LABELS.get(group, group): mode for group, mode in groups.items()}
    labels = {band: band for band in bands} if "band" in per else {"": here.band}
    return {
        label + letter or _("all bands"): here._replace(band=band, mode=mode)
        for label, band in labels.items()
        for letter, mode in sorted(modes.items())
    }


def scope_name(entry: Entry, here: DupeScope) -> str:
    """Name what the dupe sheet covers, such as `7 MHz` or `7 MHz phone`."""
    per = entry.contest.once_per
    modes = {"cw": "CW", "phone": _("phone"), "digital": _("digital")}
    band = band_label(here.band) if "band" in per else _("all bands")
    if "exact_mode" in per:
        return f"{band} {here.mode}"
    group = entry.contest.mode_group(here.mode)
    return f"{band} {modes.get(group, group)}" if "mode" in per else band
