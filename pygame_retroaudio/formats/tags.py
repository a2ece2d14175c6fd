"""What a sound file says about itself. Each kind of tag is read as fields of the form b"NAME=value"."""

import re
from collections.abc import Iterable, Iterator
from typing import Literal, NamedTuple

MAX_FIELDS = 10_000
MAX_FIELD_BYTES = 4096

_CONTROLS = re.compile(r"[\0-\x1f\x7f-\x9f]+")
_INFO_NAMES = {
    b"INAM": b"TITLE",
    b"IART": b"ARTIST",
    b"IPRD": b"ALBUM",
    b"IALB": b"ALBUM",
    b"ICOP": b"COPYRIGHT",
    b"BCPR": b"COPYRIGHT",
}


class Tags(NamedTuple):
    """Each is one line of text, or "" if the file does not say."""

    title: str = ""
    artist: str = ""
    album: str = ""
    copyright: str = ""

    def filled_from(self, other: "Tags") -> "Tags":
        """These, with the other's in place of those that are empty."""
        return Tags(*(own or spare for own, spare in zip(self, other, strict=True)))


NO_TAGS = Tags()
_NAMES = {name.upper().encode(): name for name in Tags._fields}


def tags_in(fields: Iterable[bytes]) -> Tags:
    """Several values for one name, in separate fields or between NULs, are joined with commas."""
    found: dict[str, dict[str, None]] = {}
    for field in fields:
        key, _, values = field.partition(b"=")
        if name := _NAMES.get(key.upper()):
            lines = filter(None, map(_line, values.split(b"\0")))
            found.setdefault(name, {}).update(dict.fromkeys(lines))
    if not found:
        return NO_TAGS
    return Tags(**{name: ", ".join(lines)[:MAX_FIELD_BYTES] for name, lines in found.items()})


def padded_field(name: bytes, value: bytes) -> bytes:
    """A field for a value that ends at its first NUL, after which writers leave anything."""
    return name + b"=" + value[:MAX_FIELD_BYTES].partition(b"\0")[0]


def vorbis_comments(block: bytes) -> Iterator[bytes]:
    """The fields of Vorbis, Opus and FLAC."""
    offset = 4 + int.from_bytes(block[:4], "little")
    count = int.from_bytes(block[offset : offset + 4], "little")
    offset += 4
    for _ in range(min(count, MAX_FIELDS)):
        start = offset + 4
        offset = start + int.from_bytes(block[offset:start], "little")
        if offset > len(block):
            return
        if offset - start <= MAX_FIELD_BYTES:
            yield block[start:offset]


def info_fields(body: bytes, order: Literal["big", "little"]) -> Iterator[bytes]:
    """The fields in the body of a WAV's LIST chunk."""
    offset = 4 if body.startswith(b"INFO") else len(body)
    while offset + 8 <= len(body):
        name, start = body[offset : offset + 4], offset + 8
        offset = start + int.from_bytes(body[offset + 4 : start], order)
        if name in _INFO_NAMES and offset <= len(body):
            yield padded_field(_INFO_NAMES[name], body[start:offset])
        # An odd-sized value should be padded, and not every writer knows.
        offset += body[offset : offset + 1] == b"\0"


def _line(value: bytes) -> str:
    """The older kinds of tag name no encoding. What is not UTF-8 is most often from Windows."""
    try:
        text = value.decode()
    except UnicodeDecodeError:
        text = value.decode("cp1252", "replace")
    return _CONTROLS.sub(" ", text).replace("\ufeff", "").strip()
