"""The parts of the operating page, each a function from the desk to lines."""

from bisect import bisect_left
from datetime import datetime, timedelta
from operator import attrgetter

from rules.common.i18n import _
from rules.model.bands import band_label, in_band_order, mode_group
from rules.model.entry import Entry
from rules.model.qso import JST, Qso
from rules.scoring.scorer import Tally
from tui.drawing import Line, Look, bar, flow, join, line, spread
from tui.operating.advice import advice
from tui.operating.desk import Desk
from tui.operating.times import duration
from tui.pages import qso_rows
from tui.text.cells import fit, pad_left
from tui.text.describe import score_sum

_RATE_MINUTES = 10
_CALL_CELLS = 8


def top_bar(desk: Desk, width: int, _height: int) -> list[Line]:
    entry, now, links = desk.book.entry, desk.clock(), []
    if rig := desk.station.rig_link:
        links.append(_("rig ok") if rig.ok else _("RIG DOWN"))
    if sync := desk.crew.link:
        state = _("sync ok") if sync.ok else _("SYNC DOWN")
        links.append(state + (f" +{sync.unsent}" if sync.unsent else ""))
    clock = (
        f"{now.astimezone(JST):%H:%M} JST",
        _time_left(entry, desk.dial.band, desk.dial.mode, now),
    )
    right = "  ".join((*clock, *links))
    own = "  ".join(
        filter(None, (desk.book.setup.call, entry.category.code, desk.number_to_send()))
    )
    room = width - line(f"{own}{right}").cells - 6
    title = line(entry.title, Look.BAR)
    title = (
        title
        if title.cells <= room
        else line(str(entry.contest.name), Look.BAR).fit(room, Look.BAR)
    )
    return [join(line(" ", Look.BAR), title, bar(f" {own}", right, width - title.cells - 1))]


def _time_left(entry: Entry, band: str, mode: str, now: datetime) -> str:
    if entry.practice:
        return _("PRACTICE")
    minute = now.replace(second=0, microsecond=0)
    hours = entry.hours(band, mode) or [(now, entry.contest.ends(entry.edition))]
    for begins, ends in hours:
        if now < begins:
            return _("starts in {time}").format(time=duration(begins - minute))
        if now < ends:
            return _("{time} left").format(time=duration(ends - minute))
    return _("ended")


def recent(desk: Desk, width: int, height: int) -> list[Line]:
    book = desk.book
    digits = max(len(str(len(book.qsos))), 3)
    shown = range(max(len(book.qsos) - height + 1, 0), len(book.qsos))
    rows = [qso_rows.row(book.scorer, book.qsos[n], n + 1, width, digits) for n in shown]
    return [qso_rows.heading(width, digits), *rows]


def dupe_sheet(desk: Desk, width: int, height: int) -> list[Line]:
    spot, piece = desk.spot, desk.draft.call
    title = line(_("Dupe sheet, {where}").format(where=dupe_scope(desk)), Look.HEADING)
    count = line(str(desk.known.stations_on(spot)), Look.HEADING)
    dupe = desk.book.scorer.worked_before(piece, *spot)
    calls = (
        call_cell(qso.call, Look.BAD if qso is dupe else Look.PLAIN)
        for qso in desk.known.dupe_sheet(spot, piece)
    )
    return [spread(title, count, width - 1), *flow(calls, width, height - 1)]


def dupe_scope(desk: Desk) -> str:
    per, dial = desk.book.entry.contest.once_per, desk.dial
    modes = {"cw": "CW", "phone": _("phone"), "digital": _("digital")}
    band = band_label(dial.band) if "band" in per else _("all bands")
    if "exact_mode" in per:
        return f"{band} {dial.mode}"
    return f"{band} {modes[mode_group(dial.mode)]}" if "mode" in per else band


def call_cell(text: str, look: Look = Look.PLAIN) -> Line:
    """Padded to whole columns, so that calls line up."""
    cell = line(text, look)
    return cell.fit((cell.cells // _CALL_CELLS + 1) * _CALL_CELLS)


def partial_check(desk: Desk, width: int, height: int) -> list[Line]:
    """The last row is for N+1 whenever that finds anything."""
    known, dial, piece = desk.known, desk.dial, desk.draft.call

    def entry_for(call: str) -> Line:
        earlier = known.earlier(call, dial.band)
        if not earlier:
            return call_cell(call)
        source = f"({earlier.qso.band})" if earlier.qso else ""
        return call_cell(" ".join(filter(None, (call, earlier.number, source))))

    near = [line(f"{call} ") for call in known.one_away(piece)]
    last = flow([line("N+1 ", Look.HEADING), *near], width, 1) if near else []
    rows = height - 1 - len(last)
    found = flow(map(entry_for, known.partial(piece, desk.spot)), width, rows)
    title = line(_("Other bands, history and master list"), Look.HEADING)
    return [title, *found, *[Line()] * (rows - len(found)), *last]


def score_table(desk: Desk, width: int, _height: int) -> list[Line]:
    scorer, here, now, width = desk.book.scorer, desk.dial.band, desk.clock(), width - 1
    tallies = {here: Tally()} | scorer.bands
    bands = in_band_order(set(tallies))
    cell = max(len(str(scorer.total.points)), *map(len, bands), 4) + 1
    room = (width - 7) // cell - 1
    first = max(0, min(bands.index(here) - room // 2, len(bands) - room))
    shown = {band: tallies[band] for band in bands[first : first + room]} | {_("All"): scorer.total}
    heads = "".join(pad_left(band, cell) for band in shown) + ("+" if len(bands) > room else "")
    lines = [line(fit(_("Band"), 6) + heads, Look.HEADING)]
    for label, name in ((_("QSOs"), "qsos"), (_("Points"), "points"), (_("Mults"), "multipliers")):
        numbers = (f"{getattr(tally, name):>{cell}}" for tally in shown.values())
        lines.append(line(fit(label, 6) + "".join(numbers)))
    total = line(_("Score {sum}").format(sum=score_sum(scorer)), Look.FIELD)
    rate = _("{rate}/h").format(rate=hourly_rate(desk.book.qsos, now, _RATE_MINUTES))
    label = _("Last {minutes} min:").format(minutes=_RATE_MINUTES)
    rate_line = line(f" {label} {rate}")
    fits = total.cells + rate_line.cells <= width
    return [*lines, spread(total, rate_line if fits else line(f" {rate}"), width)]


def other_positions(desk: Desk, width: int, height: int) -> list[Line]:
    """One to a line, or with too few lines only their bands."""
    others = desk.crew.others
    if len(others) > height:
        items = (join(line(one.position[:6], Look.HEADING), f":{one.band} ") for one in others)
        return flow(items, width, height)
    return [
        join(
            line(one.position, Look.HEADING),
            f": {band_label(one.band)} {one.mode}" if one.band else ":",
            f" {one.operator}",
        )
        for one in others
    ]


def verdict(desk: Desk, width: int, _height: int) -> list[Line]:
    """A remark that does not fit whole is left out, unless it is the first."""
    text = Line()
    for words, look in advice(desk):
        longer = join(text, " ", line(words, look))
        text = longer if longer.cells <= width or not text.cells else text
    return [text]


def hourly_rate(qsos: list[Qso], now: datetime, minutes: int) -> int:
    """Counted in whole minutes, so that it changes no oftener than the clock."""
    end = now.replace(second=0, microsecond=0) + timedelta(minutes=1)
    first, last = (
        bisect_left(qsos, time, key=attrgetter("time"))
        for time in (end - timedelta(minutes=minutes), end)
    )
    return (last - first) * 60 // minutes
