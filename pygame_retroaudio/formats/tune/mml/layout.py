"""An .mml file: its encoding, its comments, and which lines belong to which channel."""

import re
from collections.abc import Iterator
from contextlib import suppress

from ....errors import LimitError
from ....limits import MEGABYTE
from ...jsontext import marked_encoding
from ...source import HEAD_BYTES
from ..events import CHANNELS
from .text import LINE_BREAK, ChannelText, Passage, excerpt

MAX_BYTES = MEGABYTE

# A sharp follows its note directly.
_COMMENT = re.compile(r"(?<!\S)#|//")
# The only colon in MML is in the old syntax's envelope, x0:7654, where a digit follows it.
_NAME = re.compile(r"([^:@\[\]{}<>\"]{1,60}):(?!\s*[0-9])")
_BINARY = re.compile(r"[\0-\x08\x0e-\x19]")
_ONLY_MML = re.compile(r"(?:@ENV|@VIB|@GLI|[A-GRTQVKYOLX0-9@<>#+.&~:,*{}\[\]\s-])*+", re.IGNORECASE)
_SETTING = re.compile(r"[TQVOL@][0-9]", re.IGNORECASE)
_NOTE_OR_REST = re.compile("[A-GR]", re.IGNORECASE)


def is_mml(head: bytes, suffix: str) -> bool:
    """Text is MML if its name says so, or if it has nothing but MML up to a line with a setting such as T120."""
    text = decode(head)
    if _BINARY.search(text):
        return False
    if suffix == ".mml":
        return True
    lines = [passage.line[passage.start : passage.end] for _, passage in _passages(text)]
    is_whole_file = len(head) < HEAD_BYTES
    if is_whole_file and not any(map(_NOTE_OR_REST.search, lines)):  # such as "level: v2"
        return False
    for line in lines:
        if not _ONLY_MML.fullmatch(line):
            return False
        if _SETTING.search(line):
            return True
    return False


def decode(data: bytes) -> str:
    """The music is ASCII, so a wrong guess at a code page can only misspell a name or a comment."""
    if encoding := marked_encoding(data):
        return data.decode(encoding, "replace").lstrip("\ufeff")
    for encoding in ("utf-8", "cp1252", "cp932"):
        with suppress(UnicodeDecodeError):
            return data.decode(encoding)
    return data.decode("latin-1")


def split_channels(text: str, file_name: str) -> list[ChannelText]:
    """Each line is a channel, but for those that repeat a name, follow a named one, or are indented further."""
    channels: list[tuple[str, list[Passage]]] = []
    named: dict[str, list[Passage]] = {}
    current: list[Passage] = []
    for name, passage in _passages(text):
        if name.casefold() in named:
            current = named[name.casefold()]
        elif name or not (named or (current and _indent(passage) > _indent(current[0]))):
            if len(channels) == CHANNELS:
                raise _too_many_channels(file_name, passage)
            current = []
            channels.append((name, current))
            if name:
                named[name.casefold()] = current
        current.append(passage)
    return [
        ChannelText(file_name, number, name, passages, in_file=True)
        for number, (name, passages) in enumerate(channels, 1)
    ]


def _passages(text: str) -> Iterator[tuple[str, Passage]]:
    """The music on each line that has any, with the name that the line starts with or else ""."""
    for number, line in enumerate(LINE_BREAK.split(text), 1):
        comment = _COMMENT.search(line)
        end = comment.start() if comment else len(line)
        label = _NAME.match(line, len(line) - len(line.lstrip()), end)
        if label:
            yield label[1].strip(), Passage(number, line, label.end(), end)
        elif line[:end].strip():
            yield "", Passage(number, line, 0, end)


def _indent(passage: Passage) -> int:
    line = passage.line[:200].expandtabs()
    return len(line) - len(line.lstrip())


def _too_many_channels(file_name: str, passage: Passage) -> LimitError:
    return LimitError(
        f"{file_name}: line {passage.line_number}: this starts a channel, and a tune has at most {CHANNELS}; "
        f"to go on with the channel above, indent the line\n{excerpt(passage.line, 0)}"
    )
