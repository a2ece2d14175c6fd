"""The tags that an MP3 or WavPack file ends with: APE, and then ID3v1."""

import struct
from collections.abc import Iterator

from ..tags import MAX_FIELD_BYTES, MAX_FIELDS, Tags, padded_field, tags_in
from .container import Container

_ID3_BYTES, _ENHANCED_BYTES, _APE_FOOTER_BYTES = 128, 227, 32
_ID3_NAMES = (b"TITLE", b"ARTIST", b"ALBUM")
_ID3_COMMENT = slice(97, 127)
_MAX_NAME_BYTES = 256
_APE_NOT_TEXT = 0x06


def trailing_tags(file: Container) -> Tags:
    """APE's come first, since ID3v1 cuts its text short."""
    return tags_in(ape_fields(file)).filled_from(tags_in(_id3v1_fields(file)))


def ape_fields(file: Container) -> Iterator[bytes]:
    """The text items of the APE tag, in the form b"NAME=value"."""
    end = _before_lyrics(file, file.size - sum(map(len, _id3v1_blocks(file))))
    footer = file.peek(end - _APE_FOOTER_BYTES, _APE_FOOTER_BYTES)
    if not footer.startswith(b"APETAGEX"):
        return
    size, count = struct.unpack_from("<II", footer, 12)
    offset = end - size
    for _ in range(min(count, MAX_FIELDS)):
        item = file.peek(offset, 8 + _MAX_NAME_BYTES)
        name, found, _ = item[8:].partition(b"\0")
        if not found:
            return
        size, flags = struct.unpack_from("<II", item)
        start = offset + 9 + len(name)
        if (offset := start + size) > end:
            return
        if size <= MAX_FIELD_BYTES and not flags & _APE_NOT_TEXT:
            yield name + b"=" + file.peek(start, size)


def _id3v1_blocks(file: Container) -> tuple[bytes, bytes]:
    """The tag, and the enhanced one that may come before it. Each is empty if it is not there."""
    data = file.peek(max(file.size - _ID3_BYTES - _ENHANCED_BYTES, 0), _ID3_BYTES + _ENHANCED_BYTES)
    tag, enhanced = data[-_ID3_BYTES:], data[:-_ID3_BYTES]
    # An APE tag can be of such a size that its own signature lies there.
    if len(tag) < _ID3_BYTES or not tag.startswith(b"TAG") or tag.startswith(b"TAGEX"):
        return b"", b""
    return tag, enhanced if len(enhanced) == _ENHANCED_BYTES and enhanced.startswith(b"TAG+") else b""


def _id3v1_fields(file: Container) -> Iterator[bytes]:
    """Each has 30 bytes, and 60 more in an enhanced tag."""
    tag, enhanced = _id3v1_blocks(file)
    for index, name in enumerate(_ID3_NAMES):
        yield padded_field(name, tag[3 + 30 * index :][:30] + enhanced[4 + 60 * index :][:60])
    yield padded_field(b"COPYRIGHT", tag[_ID3_COMMENT])  # as pygame reads it


def _before_lyrics(file: Container, end: int) -> int:
    """Where the Lyrics3 block starts, if one ends at `end`."""
    footer = file.peek(end - 15, 15)
    return end - 15 - int(footer[:6]) if footer.endswith(b"LYRICS200") and footer[:6].isdigit() else end
