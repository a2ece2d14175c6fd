"""Changes values in a JSON file's text, and leaves its comments, layout and unknown fields as they are.

The engine has already accepted the file, so nothing here checks it.
"""

from __future__ import annotations

import json
import re
from collections.abc import Sequence
from contextlib import suppress
from typing import Any, NamedTuple

JsonPath = Sequence[str | int]

_STRING = r'"(?:[^"\\\r\n]|\\.)*"'
_COMMENT = r"//[^\r\n]*|/\*(?s:.*?)(?:\*/|\Z)"
_TOKEN = re.compile(rf"{_COMMENT}|({_STRING}|[\[\]{{}},:]|[-+.0-9A-Za-z]+)")
_REMARKS = ("_", "$", "//")
# An empty one of these means the same as none. An empty "fm" does not.
_GROUPS = ("pitch", "effects", "shaping")


class Member(NamedTuple):
    """Where a member of an object, or an item of a list, is in the text."""

    key: str | int
    start: int
    value_start: int
    end: int
    comma: int | None


def encoding_of(data: bytes) -> str:
    """A codec that gives back the same bytes, if it is used with "surrogateescape"."""
    for wide in ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be"):
        if re.match(r"[\ufeff\t-~]", data[:4].decode(wide, "replace")):
            return wide
    # In these code pages, half of a character can look like a backslash, which hides the end of a string.
    for page in ("utf-8", "cp932", "gbk", "cp950"):
        with suppress(UnicodeError):
            if '"' not in _TOKEN.sub("", data.decode(page, "surrogateescape")):
                return page
    return "utf-8"


def members(text: str) -> list[Member]:
    """What is directly inside the first bracket. Keys are folded, since the engine reads "Slide_Time" too."""
    found: list[Member] = []
    tokens: list[re.Match[str]] = []
    depth = 0
    for token in _TOKEN.finditer(text):
        depth -= token[1] in ("]", "}")
        if depth == 0 or (depth == 1 and token[1] == ","):
            if tokens:
                has_key = len(tokens) > 2 and tokens[1][1] == ":"
                key = _folded(json.loads(tokens[0][1], strict=False)) if has_key else len(found)
                comma = token.start() if token[1] == "," else None
                found.append(
                    Member(key, tokens[0].start(), tokens[2 * has_key].start(), tokens[-1].end(), comma)
                )
            tokens = []
        elif token[1]:
            tokens.append(token)
        depth += token[1] in ("[", "{")
    return found


def children(text: str) -> dict[str | int, str]:
    """The text of each value that is directly inside the first bracket."""
    return {member.key: text[member.value_start : member.end] for member in members(text)}


def patch(text: str, old: Any, new: Any, path: JsonPath = ()) -> str:
    """`text`, with what differs between the objects `old` and `new` changed in the one at `path`."""
    for step in reversed(path):
        old, new = {step: old}, {step: new}
    if old.get("type") != new.get("type") and "wavetable" not in old:
        text = _patch_member(text, "wavetable", None, None)  # one that the old wave ignored
    for key in old | new:
        if old.get(key) != new.get(key):
            text = _patch_member(text, key, old.get(key), new.get(key))
    return text


def _patch_member(text: str, key: str | int, old: Any, new: Any) -> str:
    found = [member for member in members(text) if member.key == _folded(key)]
    if not found:
        return text if new is None else _add(text, key, new)
    for member in reversed(found):  # a key may be given twice
        value = text[member.value_start : member.end]
        if value[0] in "{[" and (isinstance(new, dict) or key in _GROUPS):
            value = patch(value, old or {}, new or {})
        elif value[0] == "[" and new and old and len(new) == len(old) == len(members(value)):
            value = patch(value, dict(enumerate(old)), dict(enumerate(new)))
        elif _holds_more(value, old) or (new is None and _has_comment(text[member.start : member.end])):
            # A leading _ makes it a remark, which the engine ignores.
            text = f'{text[: member.start]}"_{text[member.start + 1 :]}'
            return _patch_member(text, key, old, new)
        elif new is None:
            return _patch_member(_remove(text, member), key, old, new)
        else:
            value = json.dumps(new)
        text = text[: member.value_start] + value + text[member.end :]
    return text


def _has_comment(text: str) -> bool:
    return any(not token[1] for token in _TOKEN.finditer(text))


def _holds_more(value: str, known: Any) -> bool:
    """Whether a value's text holds a comment, or anything else that is not among what is `known`."""
    if (value[0] == "[" and known is None) or _has_comment(value):
        return True
    fields = {_folded(key): held for key, held in known.items()} if isinstance(known, dict) else {}
    inside = children(value).items() if value[0] == "{" else ()
    return any(key not in fields or _holds_more(text, fields[key]) for key, text in inside)


def _add(text: str, key: str | int, value: Any) -> str:
    """Puts it last, laid out like the member before it."""
    entry = f"{json.dumps(key)}: {json.dumps(value)}"
    if not (found := members(text)):
        return text.replace("{", "{" + entry, 1)
    last = found[-1]
    line_start = re.search(r"(\r\n|\r|\n)[ \t]*\Z", text[: last.start])
    end = last.end if last.comma is None else last.comma + 1
    comment = re.match(r"[ \t]*//[^\r\n]*", text[end:]) if line_start else None
    after = end + len(comment[0]) if comment else end
    comma = "," * (last.comma is None)
    return (
        text[:end] + comma + text[end:after] + (line_start[0] if line_start else " ") + entry + text[after:]
    )


def _remove(text: str, member: Member) -> str:
    """Takes out a member and one comma. The comments around it stay."""
    found = members(text)
    before, after = text[: member.start], text[member.end :]
    if member.comma is not None:
        after = text[member.end : member.comma] + text[member.comma + 1 :]
    elif len(found) > 1 and (comma := found[-2].comma) is not None:
        before = before[:comma] + before[comma + 1 :]
    return (before.rstrip() if re.match(r"[\r\n]", after) else before) + after


def _folded(key: str | int) -> str | int:
    return key if isinstance(key, int) or key.startswith(_REMARKS) else re.sub(r"[\s_-]", "", key).lower()
