"""The line under the entry: what the QSO being typed would be worth, the gravest thing first."""

from rules.common.errors import NoroshiError
from rules.common.i18n import _, ngettext
from rules.model.bands import band_label, mode_group, usual_report
from rules.model.calls import home_call, looks_usual
from rules.model.qso import Qso
from rules.scoring.scorer import ZeroReason
from tui.drawing import Look
from tui.operating.desk import Desk
from tui.operating.entering import drafted, move_in, prefill

Remark = tuple[str, Look]

_NEAR_SHOWN = 4


def advice(desk: Desk) -> list[Remark]:
    if to := move_in(desk.draft):
        where = f"{band_label(to.band or desk.dial.band)} {to.mode or desk.dial.mode}"
        return [(_("Enter changes to {where}.").format(where=where), Look.PLAIN)]
    try:
        qso = drafted(desk)
    except NoroshiError as error:
        return [] if desk.draft.focus == "time" else [(str(error), Look.BAD)]
    scorer, remarks = desk.book.scorer, list[Remark]()
    first = scorer.worked_before(qso.call, qso.band, qso.mode, qso.time) if qso.call else None
    if first:
        text = _("DUPE: worked {time} on {band} {mode}.")
        when = f"{first.jst:%H:%M}"
        remarks.append(
            (text.format(time=when, band=band_label(first.band), mode=first.mode), Look.BAD)
        )
    if zero := scorer.excluded(qso):
        remarks.append((_zero(zero), Look.WARNING))
    if not qso.call:
        return remarks or _phone_call(desk)
    if not qso.unclaimed and (qso.rcvd or desk.draft.focus == "rcvd"):
        remarks += _number(desk, qso, counts=not (first or zero))
    return remarks + _station(desk, qso)


def _zero(zero: ZeroReason) -> str:
    return _("0 points: {reason}.").format(reason=zero.reason)


def _phone_call(desk: Desk) -> list[Remark]:
    call = str(desk.book.entry.station_class.phone_cq)
    is_calling = desk.sender.is_running and desk.transmits
    if call and is_calling and mode_group(desk.dial.mode) == "phone":
        return [(_("Say: {call}").format(call=call), Look.PLAIN)]
    return []


def _number(desk: Desk, qso: Qso, counts: bool) -> list[Remark]:
    exchange = desk.book.entry.contest.exchange
    number = exchange.number(qso.rcvd, qso.band)
    if number is None:
        return _unknown(desk, qso) if qso.rcvd else []
    remarks = []
    if guess := prefill(desk):
        source = band_label(guess.qso.band) if guess.qso else guess.year
        text = _("Pre-fill {number} from {source}.").format(number=qso.rcvd, source=source)
        remarks.append((text, Look.GUESS))
    elif (earlier := desk.known.earlier(qso.call, qso.band)) and earlier.number != qso.rcvd:
        source = band_label(earlier.qso.band) if earlier.qso else earlier.year
        text = _("Sent {number} before ({source}).")
        remarks.append((text.format(number=earlier.number or "-", source=source), Look.WARNING))
    if counts:
        remarks += _worth(desk, qso)
    place = exchange.place(number)
    return [*remarks, (place, Look.PLAIN)] if place else remarks


def _worth(desk: Desk, qso: Qso) -> list[Remark]:
    verdict, gain = desk.book.scorer.preview(qso)
    if verdict.zero:
        return [(_zero(verdict.zero), Look.BAD)]
    points = ngettext(
        "{points} point, score {gain}.", "{points} points, score {gain}.", verdict.points
    )
    remarks = [(points.format(points=verdict.points, gain=f"{gain:+,}"), Look.PLAIN)]
    if verdict.multipliers:
        text = _("New multiplier {values}!").format(values=" ".join(verdict.multipliers))
        remarks.insert(0, (text, Look.GOOD))
    return remarks


def _unknown(desk: Desk, qso: Qso) -> list[Remark]:
    entry = desk.book.entry
    exchange = entry.contest.exchange
    remarks = [(_("Unknown number.") if len(qso.rcvd) > 1 else "", Look.WARNING)]
    near = exchange.near(qso.rcvd, entry.station_class.works, qso.band) if qso.rcvd[1:] else []
    if near:
        numbers = ((text, exchange.number(text, qso.band)) for text in near[:_NEAR_SHOWN])
        named = (f"{text} {exchange.place(number)}".strip() for text, number in numbers if number)
        remarks.append((_("Near: {numbers}").format(numbers=", ".join(named)), Look.PLAIN))
    return [remark for remark in remarks if remark[0]]


def _station(desk: Desk, qso: Qso) -> list[Remark]:
    remarks = []
    others = desk.book.stations.get(home_call(qso.call), ())
    if bands := dict.fromkeys(other.band for other in others if other.band != qso.band):
        remarks.append((_("Worked on {bands}.").format(bands=", ".join(bands)), Look.PLAIN))
    if home_call(qso.call) == home_call(desk.book.setup.call):
        remarks.insert(0, (_("That is your own call."), Look.WARNING))
    if qso.rst_rcvd != usual_report(qso.mode):
        remarks.append((f"RS(T) {qso.rst_rcvd}", Look.PLAIN))
    if desk.draft.focus != "call" and not looks_usual(qso.call):
        remarks.append((_("Unusual call."), Look.WARNING))
    return remarks
