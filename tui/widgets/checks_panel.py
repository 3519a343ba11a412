"""The rows under the entry line: the dupe sheet, or the checks of what is being typed."""

from collections.abc import Hashable, Iterable, Iterator
from itertools import chain

from rules.common.i18n import _
from rules.model.bands import band_label
from rules.model.calls import home_call, is_whole_call
from rules.model.qso import Qso
from tui.commands.command_line import CommandLine
from tui.operating.band_scopes import bands_in_use, separate_scopes
from tui.operating.call_lookup import DupeScope
from tui.operating.tuning import frequency_text
from tui.text.describe import entry_lines
from tui.text.lines import Line, TextStyle, flow, join, labelled, line, paragraphs
from tui.widgets.dupe_sheet import CALL_CELLS, call_cell, dupe_sheet_title
from tui.widgets.screen_state import StatePanel

_LEAST_LABEL_CELLS = 9
_CHECK_ROWS = 5


class ChecksPanel(StatePanel):
    """It also lists the completions of a command, and the details of a QSO chosen in the log."""

    def depends_on(self) -> Hashable:
        state, entry = self.state, self.session.entry
        if not state.is_on_entry_line:
            return object()
        lists = id(entry.calls.history), id(entry.calls.master)
        number = state.hints.multipliers, *map(str, state.hints.near_numbers)
        typed = self._typed_call or entry.likely_multipliers.calls_tried
        return self.book.revision, entry.scope, typed, lists, number, state.is_wide

    def draw(self, width: int, height: int) -> list[Line]:
        state, scope, room = self.state, self.session.entry.scope, width - 1
        if state.command_line:
            lines = _completions(state.command_line, room, height)
        elif state.browser:
            lines = (
                _details(
                    state.browser.qsos[state.browser.row],
                    self.book.entry.contest.reports,
                    room,
                    height,
                )
                if state.browser.qsos
                else []
            )
        elif not self._typed_call and state.is_wide and height > 1:
            # The whole dupe sheet is just below.
            about = entry_lines(self.book.entry, self.book.settings.call)[1:]
            lines = self._likely(room, height // 2) + paragraphs(about, room)
        elif not self._typed_call:
            likely = self._likely(room, int(height >= _CHECK_ROWS))
            rows = height - len(likely)
            sheet = self._dupe_sheet(scope, room, rows)[:rows]
            lines = [*sheet, *[Line()] * (rows - len(sheet)), *likely]
        elif height < _CHECK_ROWS:
            lines = self._matches(scope, room, height)
        else:
            lines = self._checks(scope, room, height)
        return [join(" ", one) for one in lines]

    @property
    def _typed_call(self) -> str:
        call = self.session.entry.call
        # Two letters are worth looking up only if they are not a Japanese prefix.
        is_enough = len(call) >= (3 if call.startswith("J") else 2)
        return call if is_enough and not self.state.hints.is_qsy else ""

    def _dupe_sheet(self, scope: DupeScope, room: int, height: int) -> list[Line]:
        calls = self.session.log.calls
        title = dupe_sheet_title(self.book.entry, calls, scope)
        if calls.stations_on(scope) > 2 * (height - 1) * (room // CALL_CELLS):
            # The first few calls of a long sheet say nothing of the rest.
            return [line(f"{title}  :dupes", TextStyle.HEADING)]
        sheet = flow((call_cell(qso.call) for qso in calls.dupe_sheet(scope)), room, height - 1)
        return [line(title, TextStyle.HEADING), *sheet]

    def _checks(self, scope: DupeScope, room: int, height: int) -> list[Line]:
        """Each kind of check keeps its row, so that the eye knows where to find it."""
        rest = room - _label_cells()
        station = self._station(scope, room)
        number = self._near_numbers(room) or self._multipliers(scope, room)
        if len(number) > 2:
            return [*(station or [Line()])[:1], *number]
        dupes = labelled(_label(_("Dupes")), flow(self._dupes(scope), rest, 1))
        top = [*(station or [Line()]), *(number or [Line()]), *(dupes or [Line()])]
        known = labelled(_label(_("Known")), flow(self._known(scope), rest, 1))
        near = labelled(_label("N+1"), flow(self._one_away(), rest, 1))
        return [*top, *(known or [Line()]), *near]

    def _matches(self, scope: DupeScope, room: int, height: int) -> list[Line]:
        """Put the checks on as little as one line."""
        groups = (
            (self._near_heading, self._near_cells(room - _label_cells())),
            (_("Dupes"), self._dupes(scope)),
            (_("Known"), self._known(scope)),
            ("N+1", self._one_away()),
        )
        return flow(chain.from_iterable(_headed(*group) for group in groups), room, height)

    def _station(self, scope: DupeScope, room: int) -> list[Line]:
        """Say where this station has been worked, and on which bands in use it is still needed."""
        call, scorer, entry = self._typed_call, self.book.scorer, self.book.entry
        if not (
            is_whole_call(call) and (len(call) > 4 or home_call(call) in self.book.qsos_by_call)
        ):
            return []
        bands = bands_in_use(scorer, scope)
        scopes = separate_scopes(entry, entry.contest.once_per, bands, scope)
        qsos = {label: scorer.worked_before(call, *one) for label, one in scopes.items()}
        parts = []
        if worked := {label: qso for label, qso in qsos.items() if qso}:
            numbers = " ".join(dict.fromkeys(qso.rcvd for qso in worked.values() if qso.rcvd))
            text = _("worked on {bands}").format(bands=" ".join(worked))
            parts.append(f"{text} ({numbers})" if numbers else text)
        lookup = self.session.log.calls.worked_for_nothing
        zeros = [n for n, one in scopes.items() if n not in worked and lookup(call, one)]
        if zeros:
            parts.append(_("0 points on {bands}").format(bands=" ".join(zeros)))
        if needed := [label for label in qsos if label not in (*worked, *zeros)]:
            parts.append(_("needed on {bands}").format(bands=" ".join(needed)))
        return _sentence(home_call(call), _("; ").join(parts), room)

    def _multipliers(self, scope: DupeScope, room: int) -> list[Line]:
        scorer, lines = self.book.scorer, []
        for multiplier, value in self.state.hints.multipliers:
            bands = [
                band
                for band in bands_in_use(scorer, scope)
                if multiplier in scorer.entry.multipliers_on(band)
            ]
            scopes = separate_scopes(scorer.entry, multiplier.per, bands, scope)
            needed = [
                n for n, one in scopes.items() if value not in scorer.worked(multiplier, *one)
            ]
            text = _("needed on {bands}") if needed else _("worked on {bands}")
            label = f"{multiplier.name} {value}"
            lines += _sentence(label, text.format(bands=" ".join(needed or scopes)), room)
        return lines

    def _near_numbers(self, room: int) -> list[Line]:
        label = _label(self._near_heading)
        rows = _CHECK_ROWS - 1 if self.state.hints.is_incomplete else 1
        rest = room - label.cells
        return labelled(label, flow(self._near_cells(rest), rest, rows))

    @property
    def _near_heading(self) -> str:
        return _("Could be") if self.state.hints.is_incomplete else _("Near")

    def _near_cells(self, room: int) -> Iterator[Line]:
        for one in self.state.hints.near_numbers:
            text = str(one)
            if line(text).cells > room and one.numbers[1:]:  # the name matters more than the list
                text = f"{one.numbers[0]}... {one.name}"
            yield line(f"{text}  ")

    def _likely(self, room: int, rows: int) -> list[Line]:
        """List known stations that would be new multipliers. The search goes on between keys."""
        entry, label = self.session.entry, _label(_("Needed"))
        if not (rows and (here := entry.qso_if_timed())):
            return []

        def cells() -> Iterator[Line]:
            for likely in entry.likely_multipliers.search(here, entry.scope):
                yield line(f"{likely.call} {likely.number}".strip() + "  ", TextStyle.GOOD)
            # This is reached only while the rows have room for more.
            if entry.likely_multipliers.is_searching:
                entry.notifier.changed_after_pause()

        return labelled(label, flow(cells(), room - label.cells, rows))

    def _dupes(self, scope: DupeScope) -> Iterator[Line]:
        dupe = self.book.scorer.worked_before(self._typed_call, *scope)
        if dupe:
            yield call_cell(dupe.call, TextStyle.BAD)
        similar = self.session.log.calls.dupe_sheet(scope, self._typed_call)
        yield from (call_cell(qso.call) for qso in similar if qso is not dupe)

    def _known(self, scope: DupeScope) -> Iterator[Line]:
        """Yield the partial check. A `!` marks a likely new multiplier."""
        entry, calls = self.session.entry, self.session.log.calls
        for call in calls.partial(self._typed_call, scope):
            if calls.worked_for_nothing(call, scope):
                yield call_cell(_("{call} 0 pt").format(call=call), TextStyle.WARNING)
            elif not (previous := calls.previous_exchange(call, scope.band)):
                yield call_cell(call)
            elif (here := entry.qso_if_timed()) and entry.likely_multipliers.given_by(call, here):
                yield call_cell(f"{call} {previous.number}".strip() + "!", TextStyle.GOOD)
            else:
                yield call_cell(f"{call} {previous.number}".strip())

    def _one_away(self) -> Iterator[Line]:
        yield from map(call_cell, self.session.log.calls.one_away(self._typed_call))


def _label_cells() -> int:
    """Return the width of the rows' labels, which is more in Japanese."""
    return max(_LEAST_LABEL_CELLS, line(_("Known")).cells + 1)


def _label(text: str) -> Line:
    label = line(f"{text} ", TextStyle.HEADING)
    return label.fit(max(label.cells, _label_cells()))


def _sentence(label: str, text: str, room: int) -> list[Line]:
    start = _label(label)
    return labelled(start, paragraphs([text], room - start.cells))


def _headed(heading: str, items: Iterable[Line]) -> Iterator[Line]:
    for index, item in enumerate(items):
        yield item if index else join(line(f"{heading} ", TextStyle.HEADING), item)


def _completions(command_line: CommandLine, room: int, height: int) -> list[Line]:
    """List what the typed word could become, and explain the action once it is certain."""
    action, found = command_line.action, command_line.completions()
    typed = command_line.field.text.rpartition(" ")[2]
    if not (action or found):
        return paragraphs(
            [_("Type a command, a band or a frequency. :help lists the commands.")], room
        )
    words = [
        join(line(word, TextStyle.SELECTED if word == typed else TextStyle.PLAIN), " ")
        for word in found
        if not action or found != [action.name]
    ]
    if not action or (words and height < _CHECK_ROWS):
        return flow(words, room, height)
    about = [line(action.usage, TextStyle.STRONG), *paragraphs([_(action.help)], room)]
    if height == 1:
        return [join(about[0], "  ", _(action.help))]
    return about + flow(words, room, max(height - len(about), 0))


def _details(qso: Qso, has_reports: bool, room: int, height: int) -> list[Line]:
    """Describe what the QSO's row in the log has no room for."""
    if not has_reports:
        qso = qso._replace(rst_sent="", rst_rcvd="")
    if height == 1:
        return [line(f"{_('Sent')} {qso.rst_sent} {qso.sent}  {qso.operator} {qso.memo}")]
    text = _("{time} {where}, sent {sent}, received {rcvd}.").format(
        time=f"{qso.jst:%Y-%m-%d %H:%M}",
        where=frequency_text(qso.hz) if qso.hz else band_label(qso.band),
        sent=f"{qso.rst_sent} {qso.sent}".strip(),
        rcvd=f"{qso.rst_rcvd} {qso.rcvd}".strip(),
    )
    extras = ((_("Heard working"), qso.working), ("OP", qso.operator), (_("Memo"), qso.memo))
    notes = (one for label, value in extras if value for one in _sentence(label, value, room))
    return [*paragraphs([text], room), *notes]
