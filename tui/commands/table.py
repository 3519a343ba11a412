"""The one table of actions. Key bindings, typed commands, help and the manual all come from it."""

from enum import Enum, auto
from typing import NamedTuple

from rules.common.i18n import N_


class KeyScope(Enum):
    """Where an action's key works. Its typed command works wherever one can be typed."""

    ENTRY_LINE = auto()
    OPERATING_SCREEN = auto()
    ANYWHERE = auto()


class Action(NamedTuple):
    """Something that the operator can do. tui.actions has a function for each, by name."""

    name: str
    help: str
    keys: str = ""
    takes: str = ""
    """What may be typed after the name."""
    scope: KeyScope = KeyScope.OPERATING_SCREEN

    @property
    def usage(self) -> str:
        return f":{self.name} {self.takes}".strip()


def _entry(name: str, text: str, keys: str = "", takes: str = "") -> Action:
    return Action(name, text, keys, takes, KeyScope.ENTRY_LINE)


def _anywhere(name: str, text: str, keys: str = "", takes: str = "") -> Action:
    return Action(name, text, keys, takes, KeyScope.ANYWHERE)


GROUPS: dict[str, tuple[Action, ...]] = {
    N_("Logging"): (
        _entry("next", N_("Go to the next field"), "tab"),
        _entry("back", N_("Go to the field before"), "shift+tab"),
        _entry("log", N_("Log, and send nothing"), "\\"),
        _entry("wipe", N_("Clear the entry"), "ctrl+u"),
        _entry("unwipe", N_("Bring the cleared entry back")),
        _entry("take", N_("Take the first call or number offered"), "="),
        _anywhere("qsy", N_("Change band, frequency or mode"), takes="7025 cw"),
        Action("band", N_("Go up to the next band"), "ctrl+n", "[BAND]"),
        Action("downband", N_("Go down to the next band"), "ctrl+p"),
        Action("mode", N_("Go to the next mode"), "ctrl+o", "[MODE]"),
        Action("return", N_("Go back to the last frequency"), "ctrl+r"),
        Action("rst", N_("Send this report in this QSO"), takes="579"),
        Action("memo", N_("Note on this QSO, or on the last"), takes="TEXT"),
        Action("sent", N_("Send this number from now on"), takes="NUMBER"),
        Action("paper", N_("Type in a paper log; again ends it"), takes="[TIME]"),
    ),
    N_("Sending"): (
        _anywhere("stop", N_("Stop sending; so do Esc and Ctrl+C"), "*"),
        _anywhere("cq", N_("Call CQ, and run"), "f1"),
        _anywhere("exchange", N_("Send their call and your number"), "f2"),
        _anywhere("tu", N_("Send thanks"), "f3"),
        _anywhere("mycall", N_("Send your call"), "f4"),
        _anywhere("hiscall", N_("Send their call"), "f5"),
        _anywhere("number", N_("Send your number"), "f6"),
        _anywhere("again", N_("Ask for their number again"), "f7"),
        _anywhere("worked", N_("Tell them that it is a dupe"), "f8"),
        _entry("autocq", N_("Repeat CQ until any key"), "f9"),
        _anywhere("cw", N_("Send any text"), takes="TEXT"),
        _entry("keyboard", N_("Keyboard CW: send as you type"), "ctrl+k"),
        _entry("answer", N_("Send the exchange, or go to the next field")),
        _entry("thank", N_("Log and send, even with ESM off")),
        _anywhere("swap", N_("Change between Run and S&P"), "+"),
        _anywhere("run", N_("Run: stay and call CQ")),
        _anywhere("sp", N_("S&P: tune around and call others")),
        _anywhere("esm", N_("Whether Enter sends the messages"), takes="[on|off]"),
        _anywhere("faster", N_("CW 2 WPM faster"), "pageup ]"),
        _anywhere("slower", N_("CW 2 WPM slower"), "pagedown ["),
        _anywhere("speed", N_("Set the CW speed"), takes="WPM"),
    ),
    N_("Band map"): (
        _entry("spot", N_("Store the typed call at this frequency"), "@", "[FREQ CALL]"),
        Action("unspot", N_("Take a station off the map"), takes="[CALL]"),
        Action("map", N_("The spots of this band"), "ctrl+f"),
        _entry("nextspot", N_("Up to the next needed station"), ">", "[mult]"),
        _entry("prevspot", N_("Down to the next needed station"), "<", "[mult]"),
        _entry("cqfreq", N_("Back to your CQ frequency, and run"), "^"),
        Action("cluster", N_("Take spots from a DX cluster"), takes="[HOST:PORT]"),
    ),
    N_("Correcting"): (
        _entry("find", N_("Scroll and search the log"), "up", "[TEXT]"),
        Action("edit", N_("Edit; or set one field: band 21"), takes="[N-M]"),
        Action("delete", N_("Delete, after asking"), takes="[N-M]"),
        Action("deleted", N_("List deleted QSOs, to restore one")),
        Action("undo", N_("Take back your last change"), "ctrl+z"),
        Action("redo", N_("Take back the undo"), "ctrl+y"),
        Action("shift", N_("Move the times of QSOs"), takes="[N-M] +5"),
        Action("time", N_("Set the clock, or confirm it"), takes="0842|ok|rig"),
    ),
    N_("Looking"): (
        Action("help", N_("This help"), "?"),
        Action("dupes", N_("The dupe sheet by call area"), "ctrl+d"),
        Action("mults", N_("Multipliers on all bands"), "ctrl+t", "[NAME]"),
        Action("needed", N_("Known calls that are likely new multipliers")),
        Action("score", N_("The score of every band")),
        Action("warnings", N_("Every warning, in full")),
        _anywhere("redraw", N_("Draw the screen afresh"), "ctrl+l"),
    ),
    N_("Several operators"): (
        Action("op", N_("Change operator; - for none"), takes="CALL [NR]"),
        Action("crew", N_("Who is on which band")),
        Action("say", N_("A line to the other positions"), takes="TEXT"),
    ),
    N_("Settings"): (
        Action("rig", N_("Choose and test the rig and the keyer"), takes="[RIG KEYER]"),
        Action("messages", N_("CW messages, cut numbers, auto-CQ"), takes="[cq TEXT]"),
        Action("lang", N_("Change the language"), takes="[en|ja]"),
        _anywhere("theme", N_("Change between dark and light"), takes="[light]"),
    ),
    N_("The log as a whole"): (
        Action("profile", N_("Your name, address and station")),
        Action("entry", N_("Category, number and declarations")),
        Action("check", N_("Check the entry against the rules"), takes="[CATEGORY]"),
        Action("export", N_("Write the file to send in"), takes="[FORMAT]"),
        Action("copy", N_("Put that text on your clipboard"), takes="[FORMAT]"),
        Action("logs", N_("Open or make another log")),
        _anywhere("quit", N_("Quit; everything is saved already"), "ctrl+q"),
    ),
}
ACTIONS = {action.name: action for group in GROUPS.values() for action in group}
FIRST_COMMANDS = frozenset(
    """
    again answer autocq back check copy cq crew cw delete deleted dupes edit entry esm
    exchange export faster find help hiscall log logs memo mults mycall next number op paper
    profile qsy quit redo redraw rst run say score sent shift slower sp speed stop swap take
    thank theme time tu undo unwipe warnings wipe worked
    """.split()  # noqa: SIM905
)
"""Those of version 0.1. A short form that named one, as `:me` did, goes on naming it."""
