"""Parses lists of codes as rule sheets print them. Anything ambiguous raises ValueError."""

import re
from itertools import pairwise
from unicodedata import normalize

from rules.common.i18n import _
from rules.common.text import code_text

MAX_CODE_LENGTH = 10

_JAPANESE = r"[^\W\x00-\x7f]"
_WORD = r"[A-Za-z0-9]+(?:[-/'][A-Za-z0-9]+)*"
_RANGE_SIGN = r"(?<=[A-Z0-9]) ?[-~〜‐–—−ー―] ?(?=[A-Z0-9]+(?![A-Za-z0-9]))"
_NOTE_MARK = r"(?<=\S)[※*][0-9]?(?=[ ,、)]|$)"
_UNCLEAR = r"[※*~〜]|(?<=[A-Z0-9]) ?[.・·]{2,} ?(?=[A-Z0-9]+\b)"
_HEADING = r"^(?:別?表|別紙|注|Table|Note)$|ナンバー|番号|コード|一覧|廃止"
_SMALL_WORDS_IN_NAMES = ("of", "the", "and", "shi", "gun", "ku", "cho", "son")


def parse_code_line(line: str) -> list[tuple[str, str]]:
    """Return each code or range on a line with its name, which may precede, follow or be absent."""
    text = " ".join(normalize("NFKC", line).partition("#")[0].split())
    text = re.sub(_RANGE_SIGN, "-", re.sub(_NOTE_MARK, "", text))
    excerpt = line.strip()[:60]
    if sign := re.search(_UNCLEAR, text):
        problem = _("In '{line}', '{sign}' is unclear. Put # before a note; a range is like 01-09.")
        raise ValueError(problem.format(line=excerpt, sign=sign[0].strip()))
    found = _codes_in(text, excerpt)
    codes = [code[0] for code in found]
    edges = [0, *(edge for code in found for edge in code.span()), len(text)]
    gaps = [_name(text[begins:ends]) for begins, ends in list(pairwise(edges))[::2]]
    if not any(gaps):
        words = [code for code in codes if code.isalpha() and len(code) > 3]
        if words and any(map(str.isdigit, codes)):
            problem = _("In '{line}', '{word}' may be a name. Write names with small letters.")
            raise ValueError(problem.format(line=excerpt, word=words[0]))
        return [(code, "") for code in codes]
    names, spare = (gaps[:-1], gaps[-1]) if gaps[0] else (gaps[1:], "")
    if spare or not all(names) or any(re.search(_HEADING, name) for name in names):
        problem = _("In '{line}', give each code one name. Put # before a heading or a note.")
        raise ValueError(problem.format(line=excerpt))
    return list(zip(codes, names, strict=True))


def expand_range(written: str, limit: int) -> list[str]:
    """Return the codes of a range like `0401-0412`, `A01-A12` or `16001F-16001I`, or one code."""
    text = code_text(written)
    if text.isascii() and text.isalnum() and len(text) <= MAX_CODE_LENGTH:
        return [text]
    for sign in "~〜–":
        text = text.replace(sign, "-")
    ends = re.fullmatch(r"([A-Z]{0,5})([0-9]{1,10})([A-Z]{0,5})-\1([0-9]{1,10})\3", text)
    if ends and (numbers := range(int(ends[2]), int(ends[4]) + 1)):
        if len(numbers) > limit:
            raise ValueError(_("There may be at most {limit} of these.").format(limit=limit))
        return [ends[1] + str(number).zfill(len(ends[2])) + ends[3] for number in numbers]
    ends = re.fullmatch(r"([A-Z0-9]{0,9})([A-Z])-\1([A-Z])", text)
    if ends and ends[2] <= ends[3]:
        return [ends[1] + chr(letter) for letter in range(ord(ends[2]), ord(ends[3]) + 1)]
    if "-" in text:
        problem = _("'{word}' is not a range. Write both ends in full: 2301-2304, A01-A12 or A-J.")
        raise ValueError(problem.format(word=written))
    if not re.fullmatch(f"[A-Z0-9/]{{1,{MAX_CODE_LENGTH}}}", text):
        problem = _("'{word}' is not a code of up to {limit} letters and digits, nor a range.")
        raise ValueError(problem.format(word=written, limit=MAX_CODE_LENGTH))
    return [text]


def _codes_in(text: str, excerpt: str) -> list[re.Match[str]]:
    """Find the words of a line that are codes and not names."""
    codes = []
    for word in re.finditer(_WORD, text):
        if word[0] == word[0].upper():
            codes.append(word)
        elif _is_code_in_small_letters(word[0], among_japanese=not text.isascii()):
            problem = _("In '{line}', write '{word}' in capitals if it is a code.")
            raise ValueError(problem.format(line=excerpt, word=word[0]))
    # Between two kanji, 2302 is a code in 2301大津市2302彦根市, and 23 is none in 100 東京23区.
    enclosed = {m.span() for m in re.finditer(f"(?<={_JAPANESE}){_WORD}(?={_JAPANESE})", text)}
    lengths = {len(code[0]) for code in codes if code.span() not in enclosed}
    short = [code for code in codes if code.span() in enclosed and len(code[0]) < 3]
    if (unclear := next((code for code in short if len(code[0]) in lengths), None)) is not None:
        problem = _(
            "In '{line}', '{word}' may be a code or part of a name. "
            "Put spaces around a code, and write a number in a name in kanji."
        )
        raise ValueError(problem.format(line=excerpt, word=unclear[0]))
    return [code for code in codes if code not in short]


def _is_code_in_small_letters(word: str, among_japanese: bool) -> bool:
    if re.search("[0-9]", word):
        return True
    if among_japanese:
        return word.islower() or len(word) < 3
    return word.islower() and len(word) < 4 and word not in _SMALL_WORDS_IN_NAMES


def _name(gap: str) -> str:
    """Return the name in the text between two codes, without the punctuation around it."""
    found = re.search(r"\w(?:.*\w)?", re.sub("[ :,、]+", " ", gap))
    name = found[0] if found else ""
    return name + ")" * (name.count("(") > name.count(")"))
