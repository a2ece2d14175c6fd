"""Loop points in tags: Vorbis comments, ID3v2 and APE."""

import re
import struct
from collections.abc import Iterable, Iterator

from .codec import Loop
from .container import Container

ID3_MAGIC = re.compile(rb"ID3[\2-\4]")
_TAG = re.compile(rb"LOOP[-_]?(START|LENGTH|END)=\s*(\d[\d:.]{0,30})\s*", re.IGNORECASE)
_TIME = re.compile(rb"(?:(?:(\d+):)?(\d+):)?(\d+(?:\.\d*)?)")
_MAX_TAGS = 10_000
_MAX_TAG_BYTES = 256
_ID3_EXTENDED, _ID3_FOOTER = 0x40, 0x10


def loop_in(tags: Iterable[bytes], sample_rate: int) -> Loop | None:
    """The loop that tags of the form NAME=value state, in frames. A damaged tag states nothing."""
    points = {}
    for text in tags:
        if (tag := _TAG.fullmatch(text)) and (time := _TIME.fullmatch(tag[2])):
            points[tag[1].upper()] = _frames(time, sample_rate)
    if not points:
        return None
    first = points.get(b"START", 0)
    if length := points.get(b"LENGTH"):
        return first, first + length
    return first, points.get(b"END") or None


def vorbis_comments(block: bytes) -> Iterator[bytes]:
    """The tags of Vorbis, Opus and FLAC."""
    offset = 4 + int.from_bytes(block[:4], "little")
    count = int.from_bytes(block[offset : offset + 4], "little")
    offset += 4
    for _ in range(min(count, _MAX_TAGS)):
        start = offset + 4
        offset = start + int.from_bytes(block[offset:start], "little")
        if offset > len(block):
            return
        if offset - start <= _MAX_TAG_BYTES:
            yield block[start:offset]


def after_id3(file: Container, offset: int) -> int:
    """Past any ID3v2 tags that start at `offset`."""
    while len(header := file.peek(offset, 10)) == 10 and ID3_MAGIC.match(header):
        offset += _seven_bit_number(header[6:]) + (20 if header[5] & _ID3_FOOTER else 10)
    return offset


def id3_tags(file: Container) -> Iterator[bytes]:
    """The user-defined text frames of the ID3v2 tag that a file starts with."""
    header = file.peek(0, 14)
    if len(header) < 14 or not header.startswith(b"ID3"):
        return
    version, offset, end = header[3], 10, 10 + _seven_bit_number(header[6:10])
    number = _seven_bit_number if version == 4 else int.from_bytes
    name, header_bytes = (b"TXX", 6) if version == 2 else (b"TXXX", 10)
    if header[5] & _ID3_EXTENDED:
        offset += number(header[10:]) + 4 * (version == 3)
    for _ in range(_MAX_TAGS):
        frame = file.peek(offset, header_bytes)
        if offset >= end or not frame[: len(name)].isalnum():
            return
        size = number(frame[len(name) : 2 * len(name)])
        if frame.startswith(name) and size <= _MAX_TAG_BYTES:
            body = file.peek(offset + header_bytes, size)
            codec = {b"\1": "utf-16", b"\2": "utf-16-be"}.get(body[:1], "latin-1")
            text = body[1:].decode(codec, "replace").rstrip("\0").replace("\0", "=", 1)
            yield text.encode("ascii", "ignore")
        offset += header_bytes + size


def ape_tags(file: Container) -> Iterator[bytes]:
    """The items of the APE tag that a file ends with."""
    end = file.size - (128 if file.peek(file.size - 128, 3) == b"TAG" else 0)
    footer = file.peek(end - 32, 32)
    if not footer.startswith(b"APETAGEX"):
        return
    size, count = struct.unpack_from("<II", footer, 12)
    offset = end - size
    for _ in range(min(count, _MAX_TAGS)):
        item = file.peek(offset, _MAX_TAG_BYTES)
        size = int.from_bytes(item[:4], "little")
        name, found, value = item[8:].partition(b"\0")
        if not found:
            return
        yield name + b"=" + value[:size]
        offset += 9 + len(name) + size


def _seven_bit_number(data: bytes) -> int:
    return sum((byte & 0x7F) << 7 * place for place, byte in enumerate(reversed(data)))


def _frames(time: re.Match[bytes], sample_rate: int) -> int:
    """A whole number counts frames; anything else is [[hours:]minutes:]seconds."""
    if time[0].isdigit():
        return int(time[0])
    hours, minutes, seconds = (float(part or 0) for part in time.groups())
    return round((3600 * hours + 60 * minutes + seconds) * sample_rate)
