"""The entry line in its frame, which shows the verdict and says what Enter will do."""

from collections.abc import Sequence

from textual.geometry import Size

from rules.common.i18n import _
from rules.model.bands import band_label
from tui.operating.entry_hints import zero_text
from tui.operating.log_browser import LogBrowser
from tui.operating.text_field import TextField
from tui.operating.tuning import frequency_text
from tui.text.lines import Line, StyledText, TextStyle, graphic, join, line
from tui.widgets.fields import draw_field
from tui.widgets.screen_state import ScreenState, StatePanel

_FRAMED_FROM = 3
_ENTER_CELLS = 25
_FIXED_WIDTHS = {"time": 6, "rst": 3}
_WIDEST_FIELD, _NARROWEST_FIELD = 12, 7


class EntryFrame(StatePanel):
    """Its height decides its form.

    With 3 rows the verdict shares the bottom border with the Enter hint, and with 4 it has a row
    of its own. With fewer there is no frame: only the entry line and the verdict.
    """

    def __init__(self, state: ScreenState) -> None:
        super().__init__(state)
        self.overflow: list[StyledText] = []
        """The remarks of the verdict that did not fit, for the message bar."""
        self._shows_reading = False

    def draw(self, width: int, height: int) -> list[Line]:
        enter = line(f"Enter: {self._enter_label()}", self._enter_style)
        row = self._input_row(width, height)
        if height < _FRAMED_FROM:
            verdict = self._verdict(width)
            both = join(verdict, " " * bool(verdict.cells), enter)
            return [row, both if both.cells <= width or not verdict.cells else verdict]
        top = self._border("╭╮", _spaced(self._title()), _spaced(self._note()), width)
        if height == _FRAMED_FROM:
            # The hint begins in one place, so that only its last words change.
            hint = join(enter, " ", graphic("─" * (_ENTER_CELLS - enter.cells), self._style))
            verdict = self._verdict(width - max(hint.cells, _ENTER_CELLS) - 8)
            return [top, row, self._border("╰╯", _spaced(verdict), join(" ", hint), width)]
        verdict = self._inside(self._verdict(width - 4), width)
        place = line(self.state.hints.place if self.state.is_on_entry_line else "")
        place = Line() if place.text in row.text else _spaced(place)
        return [top, row, verdict, self._border("╰╯", _spaced(enter), place, width)]

    def redraw_input(self, size: Size) -> dict[int, Line]:
        """Draw only the row that is typed into, which needs no lookup, and return it."""
        y, row = int(size.height >= _FRAMED_FROM), self._input_row(*size)
        self.replace_row(y, row)
        return {y: row}

    def _input_row(self, width: int, height: int) -> Line:
        """Draw the row that is typed into, and place the cursor."""
        state, is_framed = self.state, height >= _FRAMED_FROM
        room = width - 4 if is_framed else width - 1
        if keyboard := state.keyboard:
            row, column = _keyboard_line(keyboard.sent, keyboard.waiting, room)
        elif state.command_line:
            row, column = _prompt(":", state.command_line.field, room)
        elif state.editor and not state.shows_log:
            name = state.editor.focus
            row, column = _prompt(f"{name} ", state.editor.fields[name], room)
        elif state.browser and not state.editor:
            row, column = _prompt(_("Search:") + " ", state.browser.search, room)
        else:
            row, column = self._fields(room)
        if state.editor and state.shows_log:
            row, self.cursor = row.restyled(TextStyle.FADED), None
        else:
            self.cursor = (column + 2, 1) if is_framed else (column, 0)
        return self._inside(row, width) if is_framed else row.fit(width)

    @property
    def _style(self) -> TextStyle:
        if self.state.is_on_entry_line:
            return self.state.hints.style
        if self.state.keyboard:
            return TextStyle.WARNING  # every letter transmits
        return TextStyle.FRAME if self.state.command_line else TextStyle.FADED

    @property
    def _enter_style(self) -> TextStyle:
        return TextStyle.FRAME if self._style is TextStyle.FADED else self._style

    def _inside(self, row: Line, width: int) -> Line:
        side = graphic("│", self._style)
        return join(side, " ", row.fit(width - 3), side)

    def _border(self, corners: str, left: Line, right: Line, width: int) -> Line:
        if left.cells + right.cells > width - 4:
            left, right = left.fit(min(left.cells, width - 4)), Line()
        style, rule = self._style, "─" * (width - 4 - left.cells - right.cells)
        ends = graphic(corners[0] + "─", style), graphic("─" + corners[1], style)
        return join(ends[0], left, graphic(rule, style), right, ends[1])

    def _fields(self, room: int) -> tuple[Line, int]:
        entry, hints = self.session.entry, self.state.hints
        draft = entry.draft
        labels, widths, gap = _field_layout(entry.field_names, draft.focus, room)
        row, cursor = Line(), 0
        for name, cells in widths.items():
            field, column = draw_field(draft.fields[name], cells)
            if name == "rst" and not draft.rst:
                field = line(hints.report).fit(cells)
            elif name == "call" and hints.spotted_call and draft.is_empty:
                offered = line(f"{hints.spotted_call}?", TextStyle.PREFILL)
                field = offered.fit(cells, TextStyle.FIELD)
            elif name == "rcvd" and hints.prefill and not entry.has_number:
                field = line(f"{hints.prefill}?", TextStyle.PREFILL).fit(cells, TextStyle.FIELD)
            row = join(row, " " * gap * bool(row.cells), line(labels[name], TextStyle.STRONG))
            if name == draft.focus:
                cursor = row.cells + column
            row = join(row, field)
        reading = line(hints.reading, TextStyle.STRONG)
        self._shows_reading = room - row.cells > max(_NARROWEST_FIELD, reading.cells + 1)
        if self._shows_reading:
            row = join(row, "  ", reading, " " * bool(reading.cells), hints.place)
        return row, cursor

    def _verdict(self, room: int) -> Line:
        """Join as many whole remarks as fit, and keep the others in `overflow`."""
        verdict, self.overflow = Line(), []
        for remark in self._remarks():
            longer = join(verdict, " " * bool(verdict.cells), line(*remark))
            if longer.cells <= room and not self.overflow:
                verdict = longer
            elif verdict.cells or self.state.shows_log or remark.style is TextStyle.PLAIN:
                self.overflow.append(remark)
            else:
                verdict = longer  # cut short, since there is no room for a message bar
        return verdict

    def _remarks(self) -> Sequence[StyledText]:
        state = self.state
        if state.is_on_entry_line:
            reading = "" if self._shows_reading else state.hints.reading
            first = [StyledText(reading, TextStyle.STRONG)] if reading else []
            return [] if state.view_action else first + state.hints.verdict
        if keyboard := state.keyboard:
            by_word, by_letter = _("Space sends each word."), _("Each letter is sent at once.")
            return [StyledText(by_word if keyboard.is_by_word else by_letter)]
        return self._about_chosen(state.browser) if state.browser and not state.command_line else []

    def _about_chosen(self, browser: LogBrowser) -> list[StyledText]:
        if not browser.qsos:
            return [
                StyledText(_("No QSO matches.") if browser.search.text else _("The log is empty."))
            ]
        qso = browser.qsos[browser.row]
        if not self.state.shows_log:
            return [StyledText(f"{qso.call} {qso.rcvd}", TextStyle.STRONG)]
        verdict = self.book.scorer.verdict(qso)
        if verdict.dupe_of:
            text = _("Dupe of #{number}.").format(number=self.book.index(verdict.dupe_of) + 1)
            return [StyledText(text, TextStyle.WARNING)]
        return (
            [StyledText(zero_text(verdict.zero_reason), TextStyle.WARNING)]
            if verdict.zero_reason
            else []
        )

    def _enter_label(self) -> str:
        state = self.state
        if state.keyboard:
            return _("go back")
        if state.command_line:
            if action := state.command_line.action:
                return _("run :{command}").format(command=action.name)
            return _("run a command") if state.command_line.field.text.strip() else _("go back")
        if state.editor:
            return _("save the QSO")
        if state.browser:
            count = len(state.browser.selected_rows)
            many = _("edit {count} QSOs").format(count=count)
            return many if count > 1 else _("edit this QSO") if count else _("go back")
        return state.view_action or state.hints.enter

    def _title(self) -> Line:
        if browser := self.state.browser:
            found = (
                _("{count} found").format(count=len(browser.qsos)) if browser.search.text else ""
            )
            return line(f"{_('Log')}  {found}".strip(), TextStyle.STRONG)
        entry, radio = self.session.entry, self.session.radio
        tuning, sender = radio.tuning, radio.sender
        parts = [
            f"{frequency_text(tuning.hz) if tuning.hz else band_label(tuning.band)} {tuning.mode}"
        ]
        if tuning.is_split and tuning.receive_hz:
            parts.append(f"SPLIT RX {frequency_text(tuning.receive_hz)}")
        if entry.paper_time:
            parts.append(_("paper log, {time}").format(time=f"{entry.paper_time:%m-%d %H:%M}"))
        elif entry.transmits:
            parts.append(_("RUN") if sender.is_running else _("S&P"))
            if tuning.mode == "CW" and sender.can_send:
                parts.append(f"{radio.hardware.wpm} wpm")
            if sender.could_use_esm and not sender.esm:
                parts.append(_("ESM off"))
        return line("  ".join(parts), TextStyle.STRONG)

    def _note(self) -> Line:
        """Show what else goes into this QSO: the operator, a changed report and a memo."""
        draft, operator = self.session.entry.draft, self.session.operator.call
        report = draft.rst_sent and _("sending {number}").format(number=draft.rst_sent)
        parts = (operator and f"OP {operator}", report, draft.memo and _("Memo"))
        return line("  ".join(filter(None, parts)))


def _spaced(text: Line) -> Line:
    return join(" ", text, " ") if text.cells else text


def _prompt(label: str, field: TextField, room: int) -> tuple[Line, int]:
    start = line(label, TextStyle.STRONG)
    text, column = draw_field(field, room - start.cells)
    return join(start, text), start.cells + column


def _keyboard_line(sent: str, waiting: str, room: int) -> tuple[Line, int]:
    """Draw the end of the keyboard CW, with what has gone out highlighted, and give the cursor."""
    label = line("CW ", TextStyle.STRONG)
    text = join(line(sent, TextStyle.SELECTED), line(waiting, TextStyle.FIELD))
    cells = max(room - label.cells, 1)
    start = max(text.cells + 1 - cells, 0)
    text = Line(text.text[start:], text.styles[start:])
    return join(label, text.fit(cells, TextStyle.FIELD)), label.cells + text.cells


def _field_layout(
    names: Sequence[str], focus: str, room: int
) -> tuple[dict[str, str], dict[str, int], int]:
    """Return each field's label and width, and the gap between fields.

    As the room shrinks the gaps go first, then the labels, and last the RST field.
    """
    labels = {"time": _("Time"), "call": _("Call"), "working": _("With"), "rst": "RST"}
    labels = {name: f"{label} " for name, label in (labels | {"rcvd": _("Rcvd")}).items()}
    bare = dict.fromkeys(labels, "")
    without_rst = [name for name in names if name != "rst" or focus == name]
    for shown, texts, gap, least in (
        (names, labels, 3, _WIDEST_FIELD),
        (names, labels, 1, _NARROWEST_FIELD),
        (names, labels | {"rst": ""}, 1, _NARROWEST_FIELD),
        (names, bare, 1, _NARROWEST_FIELD),
        (without_rst, bare, 1, 0),
    ):
        fixed = sum(line(texts[name]).cells + _FIXED_WIDTHS.get(name, 0) + gap for name in shown)
        flexible = [name for name in shown if name not in _FIXED_WIDTHS]
        each, extra = divmod(room + gap - fixed, len(flexible))
        if each >= least:
            break
    widths = {name: _FIXED_WIDTHS.get(name, max(1, min(each, _WIDEST_FIELD))) for name in shown}
    widths["call"] += extra if each < _WIDEST_FIELD else 0
    return texts, widths, gap
