"""The standing warnings: what is wrong, for as long as it is."""

from datetime import timedelta

from rules.common.i18n import _
from tui.operating.desk import Desk
from tui.operating.times import signed


def cautions(desk: Desk) -> list[str]:
    """The gravest first."""
    links = ((_("Rig"), desk.station.rig_link), (_("Keyer"), desk.station.keyer_link))
    found = [
        desk.write_problem,
        *(f"{name}: {link.problem}" for name, link in links if link and link.problem),
        *desk.dial.warnings(desk.book.entry),
        _own_number(desk),
        *desk.crew.warnings,
        desk.backup.problem if desk.backup else "",
        desk.crew.link.problem if desk.crew.link else "",
        *(text for text in desk.book.warnings if text not in desk.seen_damage),
        _clock(desk),
        _practice(desk),
        desk.list_problem,
    ]
    return [text for text in found if text]


def _clock(desk: Desk) -> str:
    clock, qsos = desk.clock, desk.book.qsos
    if clock.errors:
        text = _("The clock changed by {by}. :shift moves earlier QSOs; :time ok does not.")
        return text.format(by=signed(timedelta(seconds=next(iter(clock.errors.values())))))
    if clock.is_vouched_for or desk.paper or desk.is_demo:
        return ""
    if qsos and qsos[-1].time > clock() + timedelta(minutes=2):
        return _("The clock is behind the last QSO. Set it with :time 0842, or :time ok.")
    if not desk.is_synchronised:
        return _("The clock is not synchronised. Set it with :time 0842, or :time ok.")
    return ""


def _own_number(desk: Desk) -> str:
    entry, band = desk.book.entry, desk.dial.band
    exchange, class_id = entry.contest.exchange, entry.station_class.id
    if entry.category.swl or band not in entry.bands or entry.category.check_log:
        return ""
    if exchange.is_sent_by(desk.number_to_send(), class_id, band):
        return ""
    text = _("Your number does not fit this band; :sent sets it. {form}")
    return text.format(form=exchange.describe(class_id, band))


def _practice(desk: Desk) -> str:
    entry = desk.book.entry
    if entry.practice and not desk.is_demo and entry.contest.is_on(entry.edition, desk.clock()):
        return _("The contest is on, but this log is for practice. See :entry or :logs.")
    return ""
