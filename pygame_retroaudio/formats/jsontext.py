"""JSON as people save it: in any common encoding, with comments and trailing commas."""

import codecs
import json
import math
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import accumulate

from ..errors import FormatError, LimitError
from ..limits import MEGABYTE
from ..text import printable
from .source import Source, Warn

MAX_BYTES = 16 * MEGABYTE
MAX_NESTING = 64
MAX_VALUES = 2_000_000

# UTF-32 comes first: its little-endian mark starts with UTF-16's.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
    codecs.BOM_UTF8: "utf-8",
}
# JSON starts with an ASCII character, so its zero bytes give away an unmarked wide encoding.
_ZEROS = {
    rb"[^\0]\0\0\0": "utf-32-le",
    rb"\0\0\0[^\0]": "utf-32-be",
    rb"[^\0]\0": "utf-16-le",
    rb"\0[^\0]": "utf-16-be",
}
_WESTERN = {0xDC00 + byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(128, 256)}
# In these, the second byte of a character can look like a backslash, and so escape a string's closing quote.
_DOUBLE_BYTE_PAGES = ("cp932", "gbk", "cp950")

# Neither pattern can fail once begun, so neither backtracks and the cost stays linear.
_STRING = r'"[^"\\\n]*(?:\\.[^"\\\n]*)*+"?'
_COMMENT = r"//[^\n]*|/\*(?s:.*?)(?:\*/|\Z)"
_ODD_SPACE = r"[\0\x0b\x0c\x1a\xa0\u2000-\u200b\u2028\u2029\u202f\u3000\ufeff]"
_NOT_BRACKETS = re.compile(rf'(?:{_STRING}|{_COMMENT}|[^"/\[\]{{}}]+|/)++')
_LOOSE = re.compile(rf"({_STRING})|{_COMMENT}|{_ODD_SPACE}+")
_TRAILING_COMMA = re.compile(rf"({_STRING})|,(?=\s*[\]}}])")
_OPENING = re.compile(rf'(?:\s|{_ODD_SPACE})*(?:\{{\s*(?:["\'“”„/#}}\w]|{_ODD_SPACE}|\Z)|\[|//|/\*|```)')
_OBJECT = re.compile(rf"(?:\s|{_ODD_SPACE}|//[^\r\n]*|(?s:/\*.*?\*/)|```\w*)*+\{{")
_DEPTH_CHANGE = {"[": 1, "{": 1, "]": -1, "}": -1}


def looks_like_json(head: bytes) -> bool:
    """Whether a file that starts with `head` is meant to be JSON, valid or not."""
    text = text_of(head)
    # A tracker module starts with its title, which may well start with a bracket.
    binary = re.search(r"[\0-\x08\x0e-\x19]", text.rstrip("\0\ufffd"))
    return not binary and _OPENING.match(text) is not None


def opens_object(head: bytes) -> bool:
    """Whether the first thing in it, after any comments, is a brace."""
    return _OBJECT.match(text_of(head)) is not None


def text_of(head: bytes) -> str:
    """The start of a file as text, well enough to tell its kind by."""
    return head.decode(marked_encoding(head) or "utf-8", "replace").lstrip("\ufeff")


def parse(source: Source, warn: Warn) -> object:
    """The file's content as plain dicts, lists, strings and finite numbers."""
    data, name = source.read(MAX_BYTES, "split it into smaller files"), source.name
    encoding = marked_encoding(data)
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding not in (None, "utf-8"):
            raise FormatError(
                f"{name}: byte {error.start}: the {encoding.upper()} text is damaged or cut short; "
                "save it again as UTF-8"
            ) from None
        return _parse_code_page(data.removeprefix(codecs.BOM_UTF8), name, warn)
    return _parse_text(text, name)


def child_path(path: str, key: str | int) -> str:
    """The JSON path of a member or an item, safe to show."""
    if isinstance(key, int):
        return f"{path}[{key}]"
    return f"{path}.{printable(key[:60])}" if key.isidentifier() else f"{path}[{key[:60]!r}]"


def is_remark(key: str) -> bool:
    """Whether `key` is one of those that people use for comments in strict JSON."""
    return key.startswith(("_", "$", "//")) or key == "comment"


def marked_encoding(data: bytes) -> str | None:
    """The encoding that the start of a text file shows, by a byte order mark or by its zero bytes."""
    marked = (encoding for mark, encoding in _MARKS.items() if data.startswith(mark))
    evident = (encoding for zeros, encoding in _ZEROS.items() if re.match(zeros, data))
    return next(marked, None) or next(evident, None)


def _parse_code_page(data: bytes, name: str, warn: Warn) -> object:
    def parse_as(page: str, text: str) -> object:
        value = _parse_text(text, name)
        warn(f"{name}: it is not UTF-8, so the code page {page} was assumed; save it as UTF-8 to be sure")
        return value

    try:
        # Whatever is valid UTF-8 is kept, for a file that was edited in two encodings.
        return parse_as("cp1252", data.decode("utf-8", "surrogateescape").translate(_WESTERN))
    except FormatError:
        for page in _DOUBLE_BYTE_PAGES:
            with suppress(FormatError, UnicodeDecodeError):
                return parse_as(page, data.decode(page))
        raise


def _parse_text(text: str, name: str) -> object:
    text = text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n")
    check_size(text, name)
    with suppress(json.JSONDecodeError):
        return _Decoder(name).read(text)
    text = _TRAILING_COMMA.sub(_blank, _LOOSE.sub(_blank, text))
    try:
        return _Decoder(name).read(text)
    except json.JSONDecodeError as error:
        raise FormatError(f"{name}: line {error.lineno}, column {error.colno}: {_diagnose(error)}") from None


def check_size(text: str, name: str) -> None:
    """Refuses text that would overwhelm the decoder, which recurses and builds an object for every value."""
    if sum(map(text.count, ",[{/")) + text.count('"') // 2 > MAX_VALUES:
        raise LimitError(f"{name}: it holds over {MAX_VALUES:,} values; split it into smaller files")
    brackets = _NOT_BRACKETS.sub("", text)
    if max(accumulate(map(_DEPTH_CHANGE.__getitem__, brackets)), default=0) > MAX_NESTING:
        raise LimitError(f"{name}: it is nested over {MAX_NESTING} deep; look for brackets left open")


def _blank(match: re.Match[str]) -> str:
    """Keeps a string, and turns anything else to spaces so that lines and columns stay true."""
    if match[1]:
        return match[1].replace("\t", r"\t")
    return "\n".join(" " * len(line) for line in match[0].split("\n"))


def _diagnose(error: json.JSONDecodeError) -> str:
    before, after = error.doc[: error.pos].rpartition("\n")[2][-200:], error.doc[error.pos :][:200]
    if not error.doc.strip():
        return "the file is empty; it should hold a JSON object"
    if error.msg.startswith("Unterminated") or not error.doc[error.pos :].strip():
        return "the text stops too soon; close every quote, bracket and comment, or restore the whole file"
    if re.search(r"[0-9],\Z", before) and re.match(r"[0-9]", after):
        return "a number has a decimal comma; write a point, as in 0.5"
    if re.search("[“”„\u2018\u2019«»]", before + after[:1]):
        return 'curly quotes cannot delimit text; type straight ones (")'
    if "escape" in error.msg:
        return "a backslash starts an escape; in a path, write / instead"
    if "control character" in error.msg:
        return "text runs past the end of its line or holds a control character; close its quote"
    if after.startswith("'"):
        return 'single quotes cannot delimit text; use double ones (")'
    if after.startswith("```"):
        return "a Markdown code fence is not JSON; remove the lines with backticks"
    if after.startswith("#"):
        return "# does not start a comment; use //"
    if error.msg.startswith("Extra data"):
        return "more follows the end of the JSON; remove it, or a closing bracket that comes too early"
    if re.match(r"(?i)(true|false|none|null)\b", after) and "value" in error.msg:
        return "this word is spelled another way in JSON; write true, false or null"
    if re.match(r"[+.\u2212\u2013]", after) or (before[-1:].isdigit() and after[0].isalnum()):
        return "this is not a JSON number; write it as in 5, -5 or 0.5, with no unit"
    if "delimiter" in error.msg:
        missing = "a colon" if ":" in error.msg else "a comma or a closing bracket"
        return f"{missing} is missing before {after[0]!r}; add it"
    if after[0].isalpha():
        return "a word has no quotes; put double quotes around it"
    return f"{after[0]!r} does not belong here; remove it, or add the value that is missing"


@dataclass
class _Flaw:
    """Takes the place of a bad value in the tree, since the decoder's hooks are not told where they are."""

    problem: str


class _Decoder:
    def __init__(self, name: str) -> None:
        self._name = name
        self._flawed = False

    def read(self, text: str) -> object:
        value = json.loads(
            text,
            object_pairs_hook=self._object,
            parse_int=self._integer,
            parse_float=self._float,
            parse_constant=self._float,
        )
        if self._flawed and (flaw := next(_flaws(value, "$"), None)):
            raise FormatError(f"{self._name}: {flaw}")
        return value

    def _flaw(self, problem: str) -> _Flaw:
        self._flawed = True
        return _Flaw(problem)

    def _object(self, pairs: list[tuple[str, object]]) -> dict[str, object]:
        members = dict(pairs)
        if len(members) < len(pairs):
            for key, value in pairs:
                if value != members[key] and not is_remark(key):
                    members[key] = self._flaw("it is given twice, with different values; keep one")
        return members

    def _integer(self, text: str) -> object:
        return int(text) if len(text) < 19 else self._float(text)

    def _float(self, text: str) -> object:
        value = float(text)
        if math.isfinite(value):
            return value
        return self._flaw(f"{text[:20]} is not a finite number; write an ordinary one")


def _flaws(value: object, path: str) -> Iterator[str]:
    if isinstance(value, _Flaw):
        yield f"{path}: {value.problem}"
    elif isinstance(value, dict | list):
        for key, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield from _flaws(item, child_path(path, key))
