"""The one table of actions. Keys, typed commands, help and the manual all come from it."""

from collections.abc import Callable
from typing import NamedTuple

from rules.common.i18n import N_
from tui.actions import corrections, entry_line, on_air, sending_in, views
from tui.actions.request import Request


class Action(NamedTuple):
    name: str
    act: Callable[[Request], None]
    help: str
    keys: str = ""
    takes: str = ""
    """What may be typed after the name."""
    is_for_entry: bool = False
    """Its key works only while the entry line is in view."""

    @property
    def usage(self) -> str:
        return f":{self.name} {self.takes}".strip()


def _entry(name: str, act: Callable[[Request], None], text: str, keys: str = "") -> Action:
    return Action(name, act, text, keys, is_for_entry=True)


GROUPS: dict[str, tuple[Action, ...]] = {
    N_("Logging"): (
        _entry("next", entry_line.next_field, N_("Go to the next field"), "tab"),
        _entry("back", entry_line.previous_field, N_("Go to the field before"), "shift+tab"),
        _entry("log", entry_line.log_silently, N_("Log, and send nothing"), "\\"),
        _entry("wipe", entry_line.wipe, N_("Clear the entry"), "ctrl+u"),
        _entry("unwipe", entry_line.unwipe, N_("Bring the cleared entry back")),
        _entry("take", entry_line.take_hit, N_("Take the first known call that fits"), "="),
        Action("qsy", entry_line.qsy, N_("Change band, frequency or mode"), takes="7025 cw"),
        Action("rst", entry_line.report, N_("Send this report in this QSO"), takes="579"),
        Action("memo", corrections.memo, N_("Note on this QSO, or on the last"), takes="TEXT"),
        Action("sent", entry_line.own_number, N_("Send this number from now on"), takes="NUMBER"),
        Action("paper", entry_line.paper, N_("Type in a paper log; again ends it"), takes="[TIME]"),
    ),
    N_("Sending"): (
        Action("stop", on_air.stop, N_("Stop sending; so do Esc and Ctrl+C"), "*"),
        Action("cq", on_air.cq, N_("Call CQ, and run"), "f1"),
        Action("exchange", on_air.exchange, N_("Send their call and your number"), "f2"),
        Action("tu", on_air.message("tu"), N_("Send thanks"), "f3"),
        Action("mycall", on_air.own_call, N_("Send your call"), "f4"),
        Action("hiscall", on_air.message("his"), N_("Send their call"), "f5"),
        Action("number", on_air.message("number"), N_("Send your number"), "f6"),
        Action("again", on_air.message("again"), N_("Ask for their number again"), "f7"),
        Action("worked", on_air.message("worked"), N_("Tell them that it is a dupe"), "f8"),
        _entry("autocq", on_air.auto_cq, N_("Repeat CQ until any key"), "f9"),
        Action("cw", on_air.free_text, N_("Send any text"), takes="TEXT"),
        _entry("answer", on_air.answer, N_("Send the exchange, or go to the next field")),
        _entry("thank", entry_line.thank_and_log, N_("Log and send, even with ESM off")),
        Action("swap", on_air.run_or_search(None), N_("Change between Run and S&P"), "+"),
        Action("run", on_air.run_or_search(True), N_("Run: stay and call CQ")),
        Action("sp", on_air.run_or_search(False), N_("S&P: tune around and call others")),
        Action("esm", on_air.esm, N_("Whether Enter sends the messages"), takes="[on|off]"),
        Action("faster", on_air.change_speed(1), N_("CW 2 WPM faster"), "pageup ]"),
        Action("slower", on_air.change_speed(-1), N_("CW 2 WPM slower"), "pagedown ["),
        Action("speed", on_air.speed, N_("Set the CW speed"), takes="WPM"),
    ),
    N_("Correcting"): (
        Action("find", corrections.browse, N_("Scroll and search the log"), "up", "[TEXT]", True),
        Action("edit", corrections.edit, N_("Edit; or set one field: band 21"), takes="[N-M]"),
        Action("delete", corrections.delete, N_("Delete, after asking"), takes="[N-M]"),
        Action("deleted", corrections.deleted, N_("List deleted QSOs, to restore one")),
        Action("undo", corrections.undo, N_("Take back your last change"), "ctrl+z"),
        Action("redo", corrections.redo, N_("Take back the undo"), "ctrl+y"),
        Action("shift", corrections.shift, N_("Move the times of QSOs"), takes="[N-M] +5"),
        Action("time", corrections.set_clock, N_("Set the clock, or confirm it"), takes="0842|ok"),
    ),
    N_("Looking"): (
        Action("help", lambda request: request.control.help(), N_("This help"), "?"),
        Action("dupes", views.dupes, N_("The dupe sheet by call area"), "ctrl+d"),
        Action("mults", views.multipliers, N_("Multipliers on all bands"), "ctrl+t"),
        Action("score", views.score, N_("The score of every band")),
        Action("warnings", views.warnings, N_("Every warning, in full")),
        Action("theme", views.theme, N_("Change between dark and light")),
        Action("redraw", views.redraw, N_("Draw the screen afresh"), "ctrl+l"),
    ),
    N_("Several operators"): (
        Action("op", entry_line.operator, N_("Change operator; - for none"), takes="CALL [NR]"),
        Action("crew", views.crew, N_("Who is on which band")),
        Action("say", views.say, N_("A line to the other positions"), takes="TEXT"),
    ),
    N_("The log as a whole"): (
        Action("profile", views.profile, N_("Your name, address and station")),
        Action("entry", views.entry, N_("Category, number and declarations")),
        Action(
            "check", sending_in.check, N_("Check the entry against the rules"), takes="[CATEGORY]"
        ),
        Action("export", sending_in.export, N_("Write the file to send in"), takes="[FORMAT]"),
        Action("copy", sending_in.copy, N_("Put that text on your clipboard"), takes="[FORMAT]"),
        Action("logs", lambda request: request.control.other_log(), N_("Open or make another log")),
        Action("quit", views.leave, N_("Quit; everything is saved already"), "ctrl+q"),
    ),
}
ACTIONS = {action.name: action for group in GROUPS.values() for action in group}
