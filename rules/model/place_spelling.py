"""Reduces the spellings of a place name, in romaji, kana or kanji, to one search key.

Each function keeps line breaks, so that a whole table can be converted in one call.
"""

import re
from functools import lru_cache
from unicodedata import normalize

_SYLLABLES = {
    "": "あいうえお",
    "k": "かきくけこ",
    "g": "がぎぐげご",
    "s": "さしすせそ",
    "z": "ざじずぜぞ",
    "t": "たちつてと",
    "d": "だぢづでど",
    "n": "なにぬねの",
    "h": "はひふへほ",
    "b": "ばびぶべぼ",
    "p": "ぱぴぷぺぽ",
    "m": "まみむめも",
    "r": "らりるれろ",
}
_HIRAGANA = {
    kana: consonant + vowel
    for consonant, row in _SYLLABLES.items()
    for kana, vowel in zip(row, "aiueo", strict=True)
} | dict(
    # Capitals stand for the small kana and the long-vowel bar, which change a neighbour.
    zip(
        "やゆよわゐゑをんゔぁぃぅぇぉゃゅょっー",
        re.findall(r"\w+", "ya yu yo wa i e o n bu a i u e o Ya Yu Yo Q L"),
        strict=True,
    )
)
_KATAKANA_OFFSET = ord("ア") - ord("あ")
_KANA = {
    ord(kana) + offset: romaji
    for kana, romaji in _HIRAGANA.items()
    for offset in (0, _KATAKANA_OFFSET)
} | {ord("ー"): "L"}
# Old and variant forms of kanji, and the forms that are compared.
_KANJI_FORMS = str.maketrans(
    "竈竃龍檜鰺條﨑嵜髙邊邉澤嶋舘諫曾檮惠驒國廣濱萬藝舊與瀧眞冨",
    "釜釜竜桧鯵条崎崎高辺辺沢島館諌曽梼恵騨国広浜万芸旧与滝真富",
)
_JOINING_KE = re.compile("[ケヶヵがガ]")
_LONG_MARKS = str.maketrans(
    {
        mark: vowel * 2
        for vowel in "aiueo"
        for mark in normalize("NFC", f"{vowel}\u0304{vowel}\u0302")
    }
)
_NOT_LETTERS = re.compile(r"[^\w\n]|_")
# The order matters: each replacement sees the result of those before it.
_TO_KUNREI = (
    ("shi", "si"),
    ("sh", "sy"),
    ("cch", "tch"),
    ("chi", "ti"),
    ("ch", "ty"),
    ("cy", "ty"),
    ("tsu", "tu"),
    ("fu", "hu"),
    ("ji", "zi"),
    ("jy", "zy"),
    ("j", "zy"),
    ("dz", "z"),
    ("di", "zi"),
    ("du", "zu"),
    ("dy", "zy"),
    ("wo", "o"),
    ("mb", "nb"),
    ("mm", "nm"),
    ("mp", "np"),
)
_LONG_OH = re.compile(r"oh(?![aiueoy])")
_REPEATS = re.compile(r"(?<=o)[ou]+|(?<=u)u+|(?<=i)i+|(?<=a)a+|(?<=e)e+|(?<=n)n+")
# Letters that end a half-typed syllable, and how the key may go on.
_UNFINISHED = {
    "sh": ("si", "sy"),
    "ch": ("ti", "ty"),
    "cc": ("tt",),
    "c": ("ti", "ty"),
    "ts": ("tu",),
    "f": ("hu",),
    "d": ("d", "zi", "zu", "zy"),
    "j": ("zi", "zy"),
    "m": ("m", "nb", "nm", "np"),
    "oh": ("oh", "o"),
}


def is_kanji(character: str) -> bool:
    return "\u3400" <= character <= "\u9fff" or character == "々"


def romanise(text: str) -> str:
    """Return the text in small letters, with kana turned into Kunrei romaji. Kanji stay."""
    if text.isascii():
        return text.lower()
    text = normalize("NFKC", text).lower().translate(_LONG_MARKS).translate(_KANJI_FORMS)
    text = (
        _JOINING_KE.sub(_unless_joining, text).translate(_KANA).replace("iY", "y").replace("Y", "y")
    )
    if "Q" in text:
        text = re.sub("Q+([a-z]?)", r"\1\1", text)
    return re.sub("([aiueo]?)L+", r"\1\1", text) if "L" in text else text


def reading(text: str) -> str:
    """Return one spelling for Hepburn, Kunrei and kana, which still tells long vowels apart."""
    return _kunrei(text).replace("ou", "oo")


def search_key(text: str) -> str:
    """Return the key by which names are compared: `Ohta`, `oota`, `Ōta` and `おおた` give `ota`."""
    return _REPEATS.sub("", _kunrei(text))


@lru_cache(maxsize=128)
def whole_keys(romanised: str) -> tuple[str, ...]:
    """Return the keys that a fully typed name may have, the likeliest first."""
    # The h of `ohi` may begin a syllable, as in Ohira, or lengthen the o, as in Ohita.
    spellings = [romanised]
    spellings += (
        romanised[: h.end() - 1] + romanised[h.end() :] for h in re.finditer("oh", romanised)
    )
    return tuple(dict.fromkeys(map(search_key, spellings)))


def unfinished_keys(romanised: str) -> list[str]:
    """Return the starts of keys for text that stops inside a syllable, such as `tosh`."""
    for letters, endings in _UNFINISHED.items():
        if romanised.endswith(letters):
            start = romanised.removesuffix(letters)
            # The added vowel keeps a final `oh` from being read as a long o.
            return [search_key(f"{start}{ending}e")[:-1] for ending in endings]
    return []


def _unless_joining(ke: re.Match[str]) -> str:
    """Drop the ケ between kanji, since 鎌ケ谷, 鎌ヶ谷, 鎌が谷 and 鎌谷 are one name."""
    before, after = ke.string[ke.start() - 1 : ke.start()], ke.string[ke.end() : ke.end() + 1]
    return "" if is_kanji(before) and (is_kanji(after) or not after.strip()) else ke[0]


def _kunrei(text: str) -> str:
    # A space or a hyphen shows that the h of `Oh-ita` belongs to the o.
    text = _NOT_LETTERS.sub("", _LONG_OH.sub("oo", romanise(text)))
    for hepburn, kunrei in _TO_KUNREI:
        text = text.replace(hepburn, kunrei)
    return text
