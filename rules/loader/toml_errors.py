"""Repairs TOML that was typed on a Japanese keyboard, and explains other syntax errors."""

import re

from rules.common.i18n import N_, _
from rules.common.text import narrow, one_line

_TOKEN = re.compile(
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
    """Turn full-width signs, bare Japanese words and dates into TOML. Strings are kept."""

    def repair(token: re.Match[str]) -> str:
        if token["quoted"] is not None:
            return f'"{token["quoted"]}"'
        if token["year"]:
            return "{:04}-{:02}-{:02}".format(*map(int, token.group("year", "month", "day")))
        plain = token["kept"] or narrow(token[0]).replace("、", ",")
        return f'"{token[0]}"' if token["bare"] and not plain.isascii() else plain

    return _TOKEN.sub(repair, text)


def describe_syntax_error(error: Exception, typed: str, source: str) -> str:
    """Return a message with tomllib's reason, the line as typed and the likely remedy."""
    lines = [_("{source} is not valid TOML: {reason}").format(source=source, reason=error)]
    at = re.search(r"at line ([0-9]+)", str(error))
    line = typed.split("\n")[int(at[1]) - 1] if at else typed.rstrip().rpartition("\n")[2]
    line = one_line(line).strip()[:200]
    hint = next((_(hint) for words, hint in _HINTS.items() if re.match(words, str(error))), "")
    if str(error).startswith("Cannot") and (heading := re.match(r"\[+([^\]]+)\]", narrow(line))):
        hint = _(
            "'{name}' is defined earlier too. Put its lines under one heading. "
            "If it is a list of rows, head every one with double brackets: [[{name}]]."
        ).format(name=heading[1])
    return "\n".join([*lines, *(f"  {text}" for text in (line, hint) if text)])
