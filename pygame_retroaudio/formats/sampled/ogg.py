"""Ogg pages: the tags in the first few, and proof in the last that the file is whole."""

import struct
import zlib
from collections.abc import Iterator
from typing import NamedTuple

from .comments import loop_in_comments
from .container import Container, Facts

_HEADER = struct.Struct("<4sBBqIIIB")
_LONGEST_PAGE = _HEADER.size + 255 + 255 * 255
_MOST_TAG_PAGES = 4096
_MOST_TAG_BYTES = 4 << 20
_END_OF_STREAM = 4
_OPUS_RATE = 48000
_MIRRORED = bytes(int(f"{byte:08b}"[::-1], 2) for byte in range(256))


class _Page(NamedTuple):
    flags: int
    granule: int
    serial: int
    lacing: bytes
    body: bytes
    end: int


def inspect_ogg(file: Container) -> Facts:
    """Checks that the stream has an end, and finds its loop points."""
    first = _page_at(file, 0)
    if first is None:
        raise file.damaged(0, "the first page is damaged or cut short")
    tail = _last_pages(file)
    last = next(tail, None)
    # Some encoders never mark the end, so a file that stops right after a page of sound passes too.
    if last is None or last.granule <= 0 or not (last.flags & _END_OF_STREAM or last.end == file.size):
        raise file.cut_short("before its last page of sound")
    if last.serial != first.serial:
        raise file.damaged(last.end, "the file holds several streams, and only one can play")
    tags = _packet_after(file, first)
    if first.body.startswith(b"OpusHead"):
        return Facts(loop=loop_in_comments(tags[8:], _OPUS_RATE), loop_rate=_OPUS_RATE)
    sample_rate = int.from_bytes(first.body[12:16], "little")
    # libsndfile places a seek by counting back from its page's end, which the last page's trim falsifies.
    before_last = next((page.granule for page in tail if page.granule >= 0), 0)
    return Facts(
        loop=loop_in_comments(tags[7:], sample_rate), last_page_frames=max(1, last.granule - before_last)
    )


def _page_at(file: Container, offset: int) -> _Page | None:
    """The whole, undamaged page that starts here, if one does."""
    header = file.peek(offset, _HEADER.size)
    if len(header) < _HEADER.size:
        return None
    magic, version, flags, granule, serial, _, checksum, segments = _HEADER.unpack(header)
    if magic != b"OggS" or version:
        return None
    lacing = file.peek(offset + _HEADER.size, segments)
    start = offset + _HEADER.size + segments
    body = file.peek(start, sum(lacing))
    if _checksum(header[:22] + bytes(4) + header[26:] + lacing + body) != checksum:
        return None
    end = start + sum(lacing)
    return _Page(flags, granule, serial, lacing, body, end) if end <= file.size else None


def _checksum(page: bytes) -> int:
    """Ogg's CRC is zlib's with the bits mirrored, and without its two inversions."""
    mirrored = zlib.crc32(page.translate(_MIRRORED), 0xFFFFFFFF) ^ 0xFFFFFFFF
    return int.from_bytes(mirrored.to_bytes(4, "little").translate(_MIRRORED), "big")


def _last_pages(file: Container) -> Iterator[_Page]:
    """The pages near the end of the file, last first."""
    start = max(0, file.size - 3 * _LONGEST_PAGE)
    tail = file.peek(start, file.size)
    found = len(tail)
    while (found := tail.rfind(b"OggS", 0, found)) >= 0:
        if page := _page_at(file, start + found):
            yield page


def _packet_after(file: Container, first: _Page) -> bytes:
    """The second packet, which is the tags; only its beginning if cover art makes it huge."""
    packet = bytearray()
    offset = first.end
    for _ in range(_MOST_TAG_PAGES):
        page = _page_at(file, offset)
        if page is None:
            raise file.damaged(offset, "a header page is damaged")
        packet += page.body
        if min(page.lacing, default=255) < 255 or len(packet) > _MOST_TAG_BYTES:
            break
        offset = page.end
    return bytes(packet)
