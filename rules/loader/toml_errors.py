"""TOML as people type it: what can be mended, and plain words for what cannot."""

import re

from rules.common.i18n import N_, _
from rules.common.text import narrow, one_line

_PIECE = re.compile(
    r"""(?P<kept>\"\"\"(?:\\.|[^\\])*?(?:"{3,5}|\\?\Z)|'{3}.*?(?:'{3,5}|\Z)"""
    r"""|"(?:\\.|[^"\\\n])*+"?|'[^'\n]*'?|#[^\n]*)"""
    r"""|[“”＂](?P<quoted>[^"“”＂\n]*)[“”＂]|＃[^\n]*"""
    r"""|(?P<year>\d{4})[-/／－年](?P<month>\d\d?)[-/／－月](?P<day>\d\d?)日?(?![\w-])"""
    r"""|(?P<bare>[\w－-]+)|[^\x00-\x7f]""",
    re.DOTALL,
)
# By the words of tomllib's own message.
_HINTS = {
    "Cannot": N_("A key may stand only once under a heading."),
    "Unclosed": N_("Put a comma between items, and close every bracket."),
    "Illegal character|Unterminated": N_("Close the quotes."),
    "Invalid value|Expected newline": N_("Text goes in quotes, and a list in [brackets]."),
    "Expected '='": N_("A line is a [heading] or has a key, = and a value. Put # before a note."),
}


def plain_toml(text: str) -> str:
    """With the signs, bare words and dates that a Japanese keyboard types. Strings are kept."""

    def mended(piece: re.Match[str]) -> str:
        if piece["quoted"] is not None:
            return f'"{piece["quoted"]}"'
        if piece["year"]:
            return "{:04}-{:02}-{:02}".format(*map(int, piece.group("year", "month", "day")))
        plain = piece["kept"] or narrow(piece[0]).replace("、", ",")
        return f'"{piece[0]}"' if piece["bare"] and not plain.isascii() else plain

    return _PIECE.sub(mended, text)


def syntax_fault(error: Exception, typed: str, source: str) -> str:
    """tomllib's reason, then the line as it was typed and the likely remedy."""
    lines = [_("{source} is not valid TOML: {reason}").format(source=source, reason=error)]
    at = re.search(r"at line ([0-9]+)", str(error))
    line = typed.split("\n")[int(at[1]) - 1] if at else typed.rstrip().rpartition("\n")[2]
    line = one_line(line).strip()[:200]
    hint = next((_(hint) for words, hint in _HINTS.items() if re.match(words, str(error))), "")
    if str(error).startswith("Cannot") and (heading := re.match(r"\[+([^\]]+)\]", narrow(line))):
        hint = _(
            "'{name}' is defined earlier too. If it is a list of rows, "
            "head every one with double brackets: [[{name}]]."
        ).format(name=heading[1])
    return "\n".join([*lines, *(f"  {text}" for text in (line, hint) if text)])
