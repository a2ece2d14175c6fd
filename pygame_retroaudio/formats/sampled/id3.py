"""ID3v2 tags, versions 2.2 to 2.4, read as fields of the form b"NAME=value"."""

import re
import zlib
from collections.abc import Callable, Iterator
from functools import partial
from typing import TypeAlias

from ..tags import MAX_FIELD_BYTES, MAX_FIELDS
from .container import Container

ID3_MAGIC = re.compile(rb"ID3[\2-\4]")

_HEADER_BYTES = 10
_MAX_TAGS = 16
_MAX_UNSYNCHRONISED_BYTES = 1 << 24
_UNSYNCHRONISED, _EXTENDED, _FOOTER = 0x80, 0x40, 0x10
# A user-defined frame starts with a name of its own.
_NAMES = {
    **dict.fromkeys((b"TT2", b"TIT2"), b"TITLE"),
    **dict.fromkeys((b"TP1", b"TPE1"), b"ARTIST"),
    **dict.fromkeys((b"TAL", b"TALB"), b"ALBUM"),
    **dict.fromkeys((b"TCR", b"TCOP"), b"COPYRIGHT"),
    **dict.fromkeys((b"TXX", b"TXXX"), b""),
}
# For each version, the flags of a frame that put bytes before its text, and how many.
_PREFIXES = {2: {}, 3: {0x80: 4, 0x20: 1}, 4: {0x40: 1, 0x01: 4}}
_COMPRESSED = {2: 0, 3: 0x80, 4: 0x08}
_ENCRYPTED = {2: 0, 3: 0x40, 4: 0x04}
_FRAME_UNSYNCHRONISED = 0x02

_Peek: TypeAlias = Callable[[int, int], bytes]


def after_id3(file: Container, offset: int) -> int:
    """Past any tags that start at `offset`."""
    while size := _tag_bytes(file.peek(offset, _HEADER_BYTES)):
        offset += size
    return offset


def id3_fields(file: Container, offset: int = 0) -> Iterator[bytes]:
    """The text frames of the tags that start at `offset`, in UTF-8."""
    for _ in range(_MAX_TAGS):
        header = file.peek(offset, _HEADER_BYTES)
        if not (size := _tag_bytes(header)):
            return
        version, flags = header[3], header[5]
        peek: _Peek = file.peek
        body = range(offset + _HEADER_BYTES, offset + size)
        if flags & _UNSYNCHRONISED and version < 4:
            data = _resynchronise(file.peek(body.start, min(len(body), _MAX_UNSYNCHRONISED_BYTES)))
            peek, body = partial(_slice, data), range(len(data))
        yield from _frames(peek, body, version, flags)
        offset += size


def _tag_bytes(header: bytes) -> int:
    """The size of the whole tag, or 0 if this is no tag's header."""
    if len(header) < _HEADER_BYTES or not ID3_MAGIC.match(header):
        return 0
    return _seven_bit_number(header[6:]) + _HEADER_BYTES * (2 if header[5] & _FOOTER else 1)


def _frames(peek: _Peek, body: range, version: int, tag_flags: int) -> Iterator[bytes]:
    number = _seven_bit_number if version == 4 else int.from_bytes
    width, header_bytes = (3, 6) if version == 2 else (4, 10)
    offset = body.start
    if tag_flags & _EXTENDED:
        offset += number(peek(offset, 4)) + 4 * (version == 3)
    for _ in range(MAX_FIELDS):
        header = peek(offset, header_bytes)
        name, size = header[:width], number(header[width : 2 * width])
        start = offset + header_bytes
        if version == 4 and not _may_end_frame(peek, body, start + size):
            size = int.from_bytes(header[4:8])  # some writers keep the plain numbers of version 3
        offset = start + size
        if offset > body.stop or len(header) < header_bytes or not name.rstrip(b"\0 ").isalnum():
            return
        if name in _NAMES and size <= MAX_FIELD_BYTES:
            flags = 0 if version == 2 else header[9]
            data = peek(start, size)
            if version == 4 and (flags & _FRAME_UNSYNCHRONISED or tag_flags & _UNSYNCHRONISED):
                data = _resynchronise(data)
            text = _utf8(_unpack(data, version, flags))
            if not _NAMES[name]:
                yield text.replace(b"\0", b"=", 1)
            else:  # only version 4 has lists of values; before it, what follows a NUL means nothing
                yield _NAMES[name] + b"=" + (text if version == 4 else text.partition(b"\0")[0])


def _unpack(data: bytes, version: int, flags: int) -> bytes:
    """A frame's encoding and text, or nothing if they cannot be had."""
    if flags & _ENCRYPTED[version]:
        return b""
    data = data[sum(size for flag, size in _PREFIXES[version].items() if flags & flag) :]
    try:
        return (
            zlib.decompressobj().decompress(data, MAX_FIELD_BYTES) if flags & _COMPRESSED[version] else data
        )
    except zlib.error:
        return b""


def _utf8(data: bytes) -> bytes:
    """Text of one byte a letter is left as it is, since UTF-8 is often labelled as Latin-1."""
    encoding, text = data[:1], data[1:]
    if encoding in (b"\1", b"\2"):
        # Each string of a frame may start with a byte order mark.
        is_big = text.startswith(b"\xfe\xff") or (encoding == b"\2" and not text.startswith(b"\xff\xfe"))
        decoded = text[: len(text) // 2 * 2].decode("utf-16-be" if is_big else "utf-16-le", "replace")
        text = decoded.replace("\ufeff", "").encode()
    return text.rstrip(b"\0")


def _resynchronise(data: bytes) -> bytes:
    """Takes out the zeros that were put in so that no part of a tag looks like an MP3 frame."""
    return data.replace(b"\xff\0", b"\xff")


def _slice(data: bytes, offset: int, count: int) -> bytes:
    return data[offset : offset + count]


def _may_end_frame(peek: _Peek, body: range, offset: int) -> bool:
    """Whether another frame, the padding or the tag's end comes there."""
    following = peek(offset, min(_HEADER_BYTES, body.stop - offset))
    return following[:4].isalnum() or not any(following)


def _seven_bit_number(data: bytes) -> int:
    return sum((byte & 0x7F) << 7 * place for place, byte in enumerate(reversed(data)))
