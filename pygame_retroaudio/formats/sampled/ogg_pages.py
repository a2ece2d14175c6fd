"""Ogg's pages and packets, and the streams that they make up."""

import struct
import zlib
from collections.abc import Iterator
from itertools import chain, islice, takewhile
from typing import NamedTuple

from .container import Container, last_before

CONTINUED, FIRST, LAST = 1, 2, 4
_HEADER = struct.Struct("<4sBBqIIIB")
_MAGIC = b"OggS\0"
_FULL = 255  # a segment of this size does not end its packet
_MAX_PAGE_BYTES = _HEADER.size + 255 + 255 * _FULL
_SEARCH_BYTES = 1 << 13
_MAX_PACKET_FRAMES = 5760
_MAX_PACKET_BYTES = 4 << 20
_MIRRORED = bytes(int(f"{byte:08b}"[::-1], 2) for byte in range(256))


class Page(NamedTuple):
    flags: int
    granule: int
    """The stream's clock at the end of the last packet that ends on this page."""
    serial: int
    sequence: int
    lacing: bytes
    body: bytes
    offset: int = 0
    end: int = 0

    @property
    def packet_count(self) -> int:
        """How many packets end on this page."""
        return len(self.lacing) - self.lacing.count(_FULL)

    def is_plausible_after(self, previous: "Page") -> bool:
        """Whether its packets can fill the time between the two pages' clocks."""
        return 0 <= self.granule - previous.granule <= len(self.lacing) * _MAX_PACKET_FRAMES

    def without_segments(self, count: int) -> "Page":
        """The page less its first segments, which end a packet."""
        body = self.body[sum(self.lacing[:count]) :]
        return self._replace(flags=self.flags & ~CONTINUED, lacing=self.lacing[count:], body=body)

    def packed(self) -> bytes:
        header = _HEADER.pack(
            b"OggS", 0, self.flags, self.granule, self.serial, self.sequence, 0, len(self.lacing)
        )
        page = header + self.lacing + self.body
        return page[:22] + _checksum(page).to_bytes(4, "little") + page[26:]


class Packet(NamedTuple):
    data: bytes
    page: Page
    """The page that it ends on."""
    segments: int
    """How many of that page's segments are used up with it."""


class Bitstream:
    """The pages with one serial number, from `first` up to the offset `end`."""

    def __init__(self, file: Container, first: Page, end: int) -> None:
        self.file, self.first, self.end = file, first, end

    def pages(self, offset: int) -> Iterator[Page]:
        return (page for page in read_pages(self.file, offset, self.end) if page.serial == self.first.serial)

    def packets(self, page: Page, segments: int = 0) -> Iterator[Packet]:
        """The packets after the first `segments` of `page`. Of a huge one, which is cover art, only the start."""
        data: bytes | None = b""
        sequence = page.sequence
        for each in chain([page], self.pages(page.end)):
            if each.sequence != sequence:
                self.file.warn(f"byte {each.offset}: the page before this one is damaged or missing")
                data = None if each.flags & CONTINUED else b""
            sequence = each.sequence + 1
            start = end = sum(each.lacing[:segments])
            for index in range(segments, len(each.lacing)):
                end += each.lacing[index]
                if each.lacing[index] < _FULL:
                    if data is not None:
                        yield Packet(data + each.body[start:end], each, index + 1)
                    data, start = b"", end
            if data is not None and len(data) < _MAX_PACKET_BYTES:
                data += each.body[start:]
            segments = 0

    def headers(self, count: int) -> list[Packet]:
        """The first packets."""
        packets = list(islice(self.packets(self.first), count))
        if len(packets) < count:
            raise self.file.cut_short("inside its headers")
        return packets

    def ending(self) -> tuple[Page, Page | None]:
        """The last two pages that end a packet."""
        pages = self._last_pages()
        last = next(pages, self.first)
        # Some encoders never mark the end, so only part of a page shows that there was more.
        if not last.flags & LAST and last.end < self.end and _MAGIC.startswith(self.file.peek(last.end, 4)):
            following = _page_at(self.file, last.end)
            if not (following and following.serial == last.serial and following.flags & LAST):
                self.file.warn_cut_short("before its last page of sound")
        return last, next(pages, None)

    def page_before(self, granule: int, start: int, end: int) -> Page | None:
        """A page between two offsets whose clock is at most `granule`, and nearly the last such."""

        def find(offset: int) -> Page | None:
            return next((page for page in self.pages(offset) if page.packet_count), None)

        return last_before(
            None, range(start, end), find, lambda page: page.offset < end and page.granule <= granule
        )

    def _last_pages(self) -> Iterator[Page]:
        end, size = self.end, _SEARCH_BYTES
        while end > self.first.offset:
            start = max(self.first.offset, end - size)
            data = self.file.peek(start, end - start + len(_MAGIC) - 1)
            found = len(data)
            while (found := data.rfind(_MAGIC, 0, found)) >= 0:
                page = _page_at(self.file, start + found)
                if page and page.serial == self.first.serial and page.packet_count:
                    yield page
            end, size = start, min(2 * size, 1 << 18)


def read_pages(file: Container, offset: int, end: int) -> Iterator[Page]:
    """The whole, undamaged pages that start between two offsets."""
    while offset < end:
        if page := _page_at(file, offset):
            yield page
            offset = page.end
        else:
            found = file.peek(offset + 1, _SEARCH_BYTES + len(_MAGIC)).find(_MAGIC)
            offset += 1 + (found if found >= 0 else _SEARCH_BYTES)


def find_links(file: Container) -> Iterator[list[Bitstream]]:
    """The bitstreams of each link. Links follow each other, and the bitstreams of one are interleaved."""
    start = file.start
    while start < file.size:
        firsts = list(takewhile(lambda page: page.flags & FIRST, read_pages(file, start, file.size)))
        if not firsts:
            return
        start = _link_end(file, firsts)
        yield [Bitstream(file, first, start) for first in firsts]


def _link_end(file: Container, firsts: list[Page]) -> int:
    """Looks at pages ever further apart, and closer again where a bitstream's numbering starts anew.

    Each step is at most half of the way so far, so a next link is met while its numbers are still lower.
    """
    latest = {page.serial: page for page in firsts}
    # The link surely reaches `offset`, and may end before `limit`.
    offset, limit = firsts[-1].end, file.size
    while True:
        step = min(offset - firsts[0].offset, limit - offset) // 2
        if step > _SEARCH_BYTES:
            page = next(read_pages(file, offset + step, limit), None)
            if page is None or not _follows(page, latest.get(page.serial)):
                limit = offset + step
                continue
        else:
            page = next(read_pages(file, offset, file.size), None)
            if page is None or page.flags & FIRST:
                return page.offset if page else file.size
        latest[page.serial], offset = page, page.end
        if offset > limit + _MAX_PAGE_BYTES:
            limit = file.size


def _follows(page: Page, earlier: Page | None) -> bool:
    return (
        earlier is not None and page.sequence > earlier.sequence and not 0 <= page.granule < earlier.granule
    )


def _page_at(file: Container, offset: int) -> Page | None:
    header = file.peek(offset, _HEADER.size + 255)
    if len(header) < _HEADER.size or not header.startswith(_MAGIC):
        return None
    _, _, flags, granule, serial, sequence, checksum, segments = _HEADER.unpack_from(header)
    lacing = header[_HEADER.size : _HEADER.size + segments]
    start, size = offset + _HEADER.size + segments, sum(lacing)
    body = file.peek(start, size)
    if (
        start + size > file.size
        or _checksum(header[:22] + bytes(4) + header[26:27] + lacing + body) != checksum
    ):
        return None
    return Page(flags, granule, serial, sequence, lacing, body, offset, start + size)


def _checksum(page: bytes) -> int:
    """Ogg's CRC is zlib's with the bits mirrored, and without its two inversions."""
    mirrored = zlib.crc32(page.translate(_MIRRORED), 0xFFFFFFFF) ^ 0xFFFFFFFF
    return int.from_bytes(mirrored.to_bytes(4, "little").translate(_MIRRORED), "big")
