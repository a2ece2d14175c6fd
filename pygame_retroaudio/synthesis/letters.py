"""Cuts text into the characters that a reader sees, and guesses how each one sounds.

The guess comes from a character's Unicode name, such as HIRAGANA LETTER KA, which serves for nearly every script and
never changes.
"""

import re
import unicodedata
from collections.abc import Iterator
from functools import lru_cache
from typing import Literal, NamedTuple, TypeAlias

Onset: TypeAlias = Literal["", "hiss", "breath", "tap", "hum"]
Mark: TypeAlias = Literal["space", "silent", "comma", "stop", "exclamation", "question"]


class Letter(NamedTuple):
    role: Literal["consonant", "vowel", "syllable", "either", "emoji"]
    """An "either" is a syllable or else closes the one before it, as in scripts that leave vowels unwritten."""
    onset: Onset = ""
    vowel: str = ""
    """One of "aeiou"."""


VOWELS = "aeiou"

_JOINER = "\u200d"
_VIRAMA_CLASS = 9
# What belongs to the character before it, though Unicode does not class it as a mark: joiners, the Thai and Lao AM,
# the later parts of a Hangul syllable, half-width voicing marks, skin tones and the tags in a flag.
_ATTACHED = re.compile(
    "[\u200c\u200d\u0e33\u0eb3\u1160-\u11ff\ud7b0-\ud7ff\uff9e\uff9f\U0001f3fb-\U0001f3ff\U000e0020-\U000e007f]"
)
_FLAG_HALF = re.compile("[\U0001f1e6-\U0001f1ff]")
_EMOJI_BLOCKS = range(0x1F000, 0x1FB00)  # also those that are newer than this Python

_VOWEL_LETTERS = {
    letter: vowel
    for vowel, letters in {
        "a": "aæəαаяәաაאעاىع",  # noqa: RUF001
        "e": "eœɛεеэєեէըე",  # noqa: RUF001
        "i": "iıηιυиыіիიייي\u06cc",  # noqa: RUF001
        "o": "oøɔοωоёөոօოו",  # noqa: RUF001
        "u": "uуюүұւუو",  # noqa: RUF001
    }.items()
    for letter in letters
}
_ONSETS: dict[str, Onset] = {
    **dict.fromkeys("SZXJ", "hiss"),
    **dict.fromkeys("HF", "breath"),
    **dict.fromkeys("PTKCQDG", "tap"),
    **dict.fromkeys("MNLRWVYB", "hum"),
}
_ALPHABETS = {"LATIN", "GREEK", "CYRILLIC", "ARMENIAN", "GEORGIAN"}
_FEW_VOWELS = {"ARABIC", "HEBREW", "SYRIAC", "THAI", "LAO"}
_VOWEL_POINTS = {
    **dict.fromkeys(["FATHA", "FATHATAN", "PATAH", "QAMATS", "HAN-AKAT"], "a"),
    **dict.fromkeys(["TSERE", "SEGOL"], "e"),
    **dict.fromkeys(["KASRA", "KASRATAN", "HIRIQ"], "i"),
    "HOLAM": "o",
    **dict.fromkeys(["DAMMA", "DAMMATAN", "QUBUTS"], "u"),
}
_DIGRAPHS = {"AE": "e", "EO": "o", "EU": "u"}
_DIGITS = ("ZE", "WA", "TU", "FI", "FO", "FA", "SI", "SE", "E", "NA")
_SPELLING = re.compile(r"\b(?:LETTER|SYLLABLE|SYLLABICS|CHARACTER) (?:SMALL |FINAL |SARA )?(\S+)")
_MARKS: dict[str, Mark] = {
    "INVERTED": "silent",
    **dict.fromkeys(["QUESTION", "INTERROBANG"], "question"),
    "EXCLAMATION": "exclamation",
    **dict.fromkeys(["FULL STOP", "DANDA", "ELLIPSIS", "SOF PASUQ", "SHAD", "KHAN", "SIGN SECTION"], "stop"),
    **dict.fromkeys(["COMMA", "COLON", "DASH", "HORIZONTAL BAR"], "comma"),
}


def characters(text: str) -> Iterator[str]:
    """Each with its accents and whatever else must be shown along with it. Together they are the text."""
    start = 0
    for index in range(1, len(text)):
        if not _continues(text, start, index):
            yield text[start:index]
            start = index
    if text:
        yield text[start:]


def _continues(text: str, start: int, index: int) -> bool:
    before, character = text[index - 1], text[index]
    if character < "\u0300":
        return before == "\r" and character == "\n"
    category = unicodedata.category(character)
    return bool(
        category[0] == "M"
        or _ATTACHED.match(character)
        or before == _JOINER
        or (category == "Lo" and unicodedata.combining(before) == _VIRAMA_CLASS)
        or (index == start + 1 and _FLAG_HALF.match(before) and _FLAG_HALF.match(character))
    )


@lru_cache(maxsize=4096)
def sound_of(character: str) -> Letter | Mark:
    """`character` is one of `characters()`."""
    first = character[0]
    category = unicodedata.category(first)
    if first.isspace():
        return "comma" if first in "\n\r\u2028\u2029" else "space"
    if ord(first) in _EMOJI_BLOCKS or category == "So":
        return _by_number(first)._replace(role="emoji")
    if category[0] == "P":
        name = unicodedata.name(first, "")
        return next((mark for word, mark in _MARKS.items() if word in name), "silent")
    if category == "Nd":
        return _syllable(_DIGITS[unicodedata.digit(first)])
    if category in ("Lu", "Ll", "Lt", "Lo"):
        return _letter(character)
    if category == "Lm":  # such as the Japanese mark for a long vowel
        return Letter("consonant")
    return _by_number(first) if category in ("Nl", "No", "Sc", "Co", "Cn") else "silent"


def _letter(character: str) -> Letter:
    composed = unicodedata.normalize("NFKC", character).lower()
    first, base = composed[0], unicodedata.normalize("NFD", composed)[0]
    if vowel := _VOWEL_LETTERS.get(first) or _VOWEL_LETTERS.get(base):
        return Letter("vowel", vowel=_vowel_sign(composed) or vowel)
    if base == "y":
        return Letter("either", "hum", "i")
    name = unicodedata.name(first, "")
    script = name.partition(" ")[0]
    if not (found := _SPELLING.search(name)):
        return _by_number(first)
    spelling = found[1]
    onset = _ONSETS.get(spelling.lstrip("AEIOU")[:1], "")
    if script in _ALPHABETS or unicodedata.combining(composed[-1]) == _VIRAMA_CLASS:
        return Letter("consonant", onset)
    if vowel := _vowel_sign(composed):
        return Letter("syllable", _syllable(spelling).onset, vowel)
    if " SARA " in name or " SMALL Y" in name:
        # Thai writes these before their consonant, so they begin a syllable.
        leads = "\u0e40" <= first <= "\u0e44"
        return Letter("syllable" if leads else "vowel", vowel=_vowel_in(spelling))
    if script in _FEW_VOWELS:
        return Letter("either", onset, _by_number(first).vowel)
    return _syllable(spelling) if _vowel_in(spelling) else Letter("consonant", onset)


def _vowel_sign(character: str) -> str:
    """The vowel that is written above, below or beside a letter, or ""."""
    for sign in character[1:]:
        words = unicodedata.name(sign, "?").split()
        if "VOWEL" in words or "SARA" in words:
            return _vowel_in(words[-1]) or "i"
        if words[-1] in _VOWEL_POINTS:
            return _VOWEL_POINTS[words[-1]]
    return ""


def _vowel_in(spelling: str) -> str:
    found = re.search("AE|EO|EU|[AEIOU]", spelling)
    return _DIGRAPHS.get(found[0], found[0].lower()) if found else ""


def _syllable(spelling: str) -> Letter:
    return Letter("syllable", _ONSETS.get(spelling[0], ""), _vowel_in(spelling))


def _by_number(character: str) -> Letter:
    """Always the same syllable, for a character whose name does not say how it sounds."""
    onset, vowel = divmod(ord(character) * 2654435761 >> 16, len(VOWELS))
    return _syllable("SHTKMNL"[onset % 7] + VOWELS[vowel].upper())
